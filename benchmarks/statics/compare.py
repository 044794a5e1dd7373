#!/usr/bin/env python3
"""Times Crumple and CalculiX on one frictional indentation. CalculiX's methods race on a small mesh, and the faster ones run the large one."""
import argparse
import csv
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from indentation import Indentation

CRUMPLE = Path(__file__).resolve().parents[2] / "crumple"
METHODS = [("SURFACE TO SURFACE", "ITERATIVE CHOLESKY"), ("NODE TO SURFACE", "ITERATIVE CHOLESKY"),
           ("SURFACE TO SURFACE", "SPOOLES"), ("NODE TO SURFACE", "SPOOLES"), ("MORTAR", "SPOOLES")]
# The order on the small mesh need not hold on the large one, so every method within this factor of the best goes on.
HEAT = 3
AGREEMENT, SPEEDUP = 0.02, 2


class Result(NamedTuple):
    wall: float
    processor: float
    force: float | None


def timed(command: list[str], folder: Path, threads: int, limit: float | None) -> tuple[float, float, bool]:
    """Wall and processor seconds, and whether the command succeeded in time."""
    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    start, before = time.monotonic(), used()
    with (folder / "output.txt").open("w") as output:
        try:
            done = subprocess.run(command, cwd=folder, stdout=output, stderr=subprocess.STDOUT, timeout=limit, check=False,
                                  env=os.environ | {"OMP_NUM_THREADS": str(threads)}).returncode == 0
        except subprocess.TimeoutExpired:
            done = False
    return time.monotonic() - start, used() - before, done


def run_crumple(model: Indentation, folder: Path, threads: int) -> Result:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "deck.k").write_text(model.crumple_deck())
    wall, processor, done = timed([str(CRUMPLE), "run", "deck.k", "-o", "out", "--force", "--threads", str(threads)], folder, threads, None)
    if not done:
        sys.exit(f"Crumple failed:\n{(folder / 'output.txt').read_text()}")
    with (folder / "out" / "contacts.csv").open(newline="") as file:
        return Result(wall, processor, next(float(row["fz"]) for row in csv.DictReader(file) if row["time"] == "1" and row["part"] == "2"))


def run_calculix(model: Indentation, method: tuple[str, str], folder: Path, threads: int, limit: float | None) -> Result:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "deck.inp").write_text(model.calculix_deck(*method))
    wall, processor, done = timed(["ccx", "deck"], folder, threads, limit)
    # The file ends with a heading that gives the time, and the three components of the force.
    words = (folder / "deck.dat").read_text().split() if done else []
    return Result(wall, processor, float(words[-1]) if words and float(words[-4]) == 1 else None)


def show(model: Indentation, name: str, result: Result) -> None:
    force = "no result" if result.force is None else f"{result.force:.0f}"
    print(f"| {model.element_count} | {name} | {result.wall:.1f} | {result.processor:.1f} | {force} |", flush=True)


def race(model: Indentation, methods: list[tuple[str, str]], folder: Path, threads: int, patience: float) -> dict[tuple[str, str], Result]:
    """The methods that finish. Each is stopped at some times the best time so far."""
    finished: dict[tuple[str, str], Result] = {}
    for number, method in enumerate(methods):
        result = run_calculix(model, method, folder / str(number), threads, patience * min(finished.values()).wall if finished else None)
        show(model, f"CalculiX, {', '.join(method).lower()}", result)
        if result.force is not None:
            finished[method] = result
    return finished


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cells", type=int, default=30, help="elements along a side of the block")
    parser.add_argument("--trial-cells", type=int, default=14, help="the same, for the race")
    parser.add_argument("--threads", type=int, default=os.cpu_count() or 1)
    parser.add_argument("--keep", type=Path, help="a folder for the decks and results")
    arguments = parser.parse_args()
    subprocess.run([CRUMPLE, "--version"], check=True, stdout=subprocess.DEVNULL)
    with tempfile.TemporaryDirectory() as temporary:
        root: Path = arguments.keep or Path(temporary)
        print("| Hexahedra | Solver | Wall, s | Processor, s | Force, N |\n|---|---|---|---|---|")
        small, large = Indentation(arguments.trial_cells), Indentation(arguments.cells)
        trials = race(small, METHODS, root / "trial", arguments.threads, HEAT)
        least = min(result.processor for result in trials.values())
        show(large, "Crumple", ours := run_crumple(large, root / "crumple", arguments.threads))
        finals = race(large, [method for method, result in trials.items() if result.processor <= HEAT * least], root / "final", arguments.threads, 1)
    if not finals:
        return 2
    theirs = min(finals.values())
    assert ours.force is not None and theirs.force is not None
    difference = abs(ours.force / theirs.force - 1)
    print(f"\nCrumple is {theirs.wall / ours.wall:.1f} times as fast by the wall and {theirs.processor / ours.processor:.1f} by the processor,"
          f" on {arguments.threads} threads. The forces differ by {difference:.2%}.")
    return 0 if theirs.wall >= SPEEDUP * ours.wall and difference <= AGREEMENT else 1


if __name__ == "__main__":
    sys.exit(main())
