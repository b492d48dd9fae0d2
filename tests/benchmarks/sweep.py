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
    rows: list[tuple[str, float, float]] = []
    for points, precision in [(POINTS, "double"), (POINTS, "single"), (10 * POINTS, "double")]:
        options = [f"--vary=cone.tau=lin:11:60:{points}", f"--precision={precision}"]
        sweep = [str(TOP / "retina"), "sweep", "patch.py", *options]
        cost = (bench.median if points == POINTS else bench.once)(sweep)
        rows.append((f"{points} points, {precision}", cost.seconds / points, cost.megabytes))
    if corem:
        costs = []
        for threads in "12":
            loop = ["sh", "-c", LOOP, "loop", str(corem), str(COREM_POINTS)]
            costs.append(bench.once(loop, OMP_NUM_THREADS=threads))
            for folder in bench.folder.glob("kept_*"):
                shutil.rmtree(folder)
        cost = min(costs, key=lambda each: each.seconds)
        case = f"COREM in a loop, {COREM_POINTS} points"
        rows.append((case, cost.seconds / COREM_POINTS, cost.megabytes))
    print_table(
        "Sweeps of 25 x 25 cells over 1,200 ms",
        ["Case", "ms per point", "MB", "Against the first row"],
        [
            [case, f"{1000 * each:.1f}", f"{megabytes:.1f}", f"{each / rows[0][1]:.1f}"]
            for case, each, megabytes in rows
        ],
    )
