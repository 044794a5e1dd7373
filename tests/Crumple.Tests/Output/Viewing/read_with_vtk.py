"""Prints, as JSON, what VTK reads from one state of a d3plot or of a .pvd series."""

import json
import pathlib
import sys
from typing import Any
from xml.etree import ElementTree

try:
    from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline
    from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
    from vtkmodules.vtkIOLSDyna import vtkLSDynaReader
    from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader
except ImportError:
    sys.exit(77)


# The times, the parts' names, the grids of one state, and the name of the array of element ids.
Reading = tuple[list[float], list[str], list[Any], str]


def read_d3plot(path: pathlib.Path, state: int) -> Reading:
    reader = vtkLSDynaReader()
    reader.SetFileName(str(path))
    reader.UpdateInformation()
    times = reader.GetOutputInformation(0).Get(vtkStreamingDemandDrivenPipeline.TIME_STEPS())
    reader.UpdateTimeStep(times[state])
    output = reader.GetOutput()
    grids = [output.GetBlock(index) for index in range(output.GetNumberOfBlocks())]
    names = [reader.GetPartArrayName(index).strip() for index in range(reader.GetNumberOfPartArrays())]
    return times, names, [grid for grid in grids if grid], "UserIds"


def read_series(path: pathlib.Path, state: int) -> Reading:
    entries = list(ElementTree.parse(path).iter("DataSet"))
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path.parent / entries[state].attrib["file"]))
    sizes = vtkCellSizeFilter()
    sizes.SetInputConnection(reader.GetOutputPort())
    sizes.Update()
    return [float(entry.attrib["timestep"]) for entry in entries], [], [sizes.GetOutput()], "element_id"


def values(data: Any, place: int) -> dict[str, Any]:
    arrays = (data.GetArray(index) for index in range(data.GetNumberOfArrays()))
    return {array.GetName(): array.GetTuple(place) for array in arrays}


def main(path: pathlib.Path, state: int) -> None:
    times, names, grids, cell_id = (read_series if path.suffix == ".pvd" else read_d3plot)(path, state)
    nodes, cells = {}, {}
    for grid in grids:
        for place in range(grid.GetNumberOfPoints()):
            # By position, since VTK 9.1 misreads the node ids of any single-precision d3plot.
            nodes["%g %g %g" % grid.GetPoint(place)] = values(grid.GetPointData(), place)
        for place in range(grid.GetNumberOfCells()):
            cell = values(grid.GetCellData(), place) | {"type": [grid.GetCellType(place)]}
            cells[int(cell[cell_id][0])] = cell
    json.dump({"times": times, "names": names, "nodes": nodes, "cells": cells}, sys.stdout)


main(pathlib.Path(sys.argv[1]), int(sys.argv[2]))
