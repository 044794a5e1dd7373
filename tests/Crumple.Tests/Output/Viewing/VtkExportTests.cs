using Crumple.Output.Vtk;

namespace Crumple.Tests.Output.Viewing;

public sealed class VtkExportTests
{
    [SkippableFact]
    public void VtkReadsTheSeriesWithoutErodedElements()
    {
        using SampleResults results = new SampleResults().WithStates(4);
        Assert.Equal(4, VtkExport.Write(results.Folder, results.PathOf("vtk")));

        var vtk = VtkReading.Of(results.PathOf("vtk/results.pvd"), 3);

        Assert.Equal([0, 0.5, 1, 1.5], vtk.Times);
        Assert.Equal([11, 13, 14, 21, 31, 41], vtk.CellIds);
        Assert.Equal([12, 13, 10, 9, 3, 3], vtk.CellIds.Select(id => vtk.OfCell(id, "type")[0]));
        Assert.Equal([1, 0.5, 0.166667], vtk.CellIds[..3].Select(id => Math.Round(vtk.OfCell(id, "Volume")[0], 6)));
        Assert.Equal([107], vtk.OfNode("1 1 1.75", "node_id"));
        Assert.Equal([0, 0, 0.75], vtk.OfNode("1 1 1.75", "displacement"));
        Assert.Equal([21], vtk.OfNode("1 1 1.75", "contact_pressure"));
        Assert.Equal([6, 6, 9, 12, 15, 18], vtk.OfCell(13, "stress"));
        Assert.Equal(Math.Sqrt(9 + 3 * (144 + 225 + 324)), vtk.OfCell(13, "von_mises")[0], 4);
        Assert.Equal([21.0 / 64], vtk.OfCell(21, "plastic_strain"));
        Assert.Equal([30], vtk.OfCell(21, "part_id"));
        Assert.Equal([3], vtk.OfCell(31, "axial_force"));
    }

    [Fact]
    public void AShorterExportLeavesNoStatesOfALongerOne()
    {
        using SampleResults results = new SampleResults().WithStates(4);
        VtkExport.Write(results.Folder, results.PathOf("vtk"));
        VtkExport.Write(results.WithStates(2).Folder, results.PathOf("vtk"));
        Assert.Equal(["results.pvd", "results_0000.vtu", "results_0001.vtu"], Directory.GetFiles(results.PathOf("vtk")).Select(Path.GetFileName).Order(StringComparer.Ordinal));
    }
}
