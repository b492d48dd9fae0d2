"""A sweep beside a shell loop over COREM, and its memory at ten times the points."""

import shutil
import statistics
from collections import defaultdict
from pathlib import Path

from bench import TOP, Bench, Cost, print_table

POINTS = 1000
COREM_POINTS = 50
LOOP = """for i in $(seq "$2"); do
  sed "s/'tau','24.0'/'tau','$((i + 10))'/" patch.py > point.py && "$1" point.py || exit
  mv results "kept_$i"
done"""


def sweep(bench: Bench, points: int, precision: str = "double") -> Cost:
    options = [f"--vary=cone.tau=lin:11:60:{points}", f"--precision={precision}"]
    cost = bench.once([str(TOP / "retina"), "sweep", "patch.py", *options])
    return Cost(cost.seconds / points, cost.megabytes)


def loop(bench: Bench, corem: Path, threads: str) -> Cost:
    command = ["sh", "-c", LOOP, "loop", str(corem), str(COREM_POINTS)]
    cost = bench.once(command, OMP_NUM_THREADS=threads)
    for folder in bench.folder.glob("kept_*"):
        shutil.rmtree(folder)
    return Cost(cost.seconds / COREM_POINTS, cost.megabytes)


def measure(bench: Bench, corem: Path | None) -> None:
    script = (bench.folder / "small_patch.py").read_text().replace("'20000'", "'1200'")
    (bench.folder / "patch.py").write_text(script)
    costs: dict[str, list[Cost]] = defaultdict(list)
    # In turns, so that a slow spell of the machine meets every case.
    for _ in range(bench.runs):
        for precision in ("double", "single"):
            costs[f"{POINTS} points, {precision}"].append(sweep(bench, POINTS, precision))
        if corem:
            for threads in "12":
                costs[f"COREM in a loop, threads: {threads}"].append(loop(bench, corem, threads))
    costs[f"{10 * POINTS} points, double"].append(sweep(bench, 10 * POINTS))
    times = [1000 * statistics.median(each.seconds for each in runs) for runs in costs.values()]
    print_table(
        "Sweeps of 25 x 25 cells over 1,200 ms",
        ["Case", "ms per point", "MB", "Against the first row"],
        [
            [case, f"{ms:.1f}", f"{runs[0].megabytes:.1f}", f"{ms / times[0]:.1f}"]
            for (case, runs), ms in zip(costs.items(), times, strict=True)
        ],
    )
