"""A sweep beside a shell loop over COREM, and its memory at ten times the points."""

import shutil
from pathlib import Path

from bench import TOP, Bench, print_table

POINTS = 1000
COREM_POINTS = 50
LOOP = """for i in $(seq "$2"); do
  sed "s/'tau','24.0'/'tau','$((i + 10))'/" patch.py > point.py && "$1" point.py || exit
  mv results "kept_$i"
done"""


def measure(bench: Bench, corem: Path | None) -> None:
    script = (bench.folder / "small_patch.py").read_text().replace("'20000'", "'1200'")
    (bench.folder / "patch.py").write_text(script)
    rows = []
    seconds = []
    for points in (POINTS, 10 * POINTS):
        sweep = [str(TOP / "retina"), "sweep", "patch.py", f"--vary=cone.tau=lin:11:60:{points}"]
        cost = (bench.median if points == POINTS else bench.once)(sweep)
        seconds.append(cost.seconds / points)
        rows.append([f"retina sweep, {points} points", seconds[-1], cost.megabytes])
    if corem:
        costs = []
        for threads in "12":
            loop = ["sh", "-c", LOOP, "loop", str(corem), str(COREM_POINTS)]
            costs.append(bench.once(loop, OMP_NUM_THREADS=threads))
            for folder in bench.folder.glob("kept_*"):
                shutil.rmtree(folder)
        cost = min(costs, key=lambda each: each.seconds)
        seconds.append(cost.seconds / COREM_POINTS)
        rows.append([f"COREM in a loop, {COREM_POINTS} points", seconds[-1], cost.megabytes])
    print_table(
        "Sweeps of 25 x 25 cells over 1,200 ms",
        ["Case", "ms per point", "MB", "Against the first row"],
        [
            [str(row[0]), f"{1000 * each:.1f}", f"{row[2]:.1f}", f"{each / seconds[0]:.1f}"]
            for row, each in zip(rows, seconds, strict=True)
        ],
    )
