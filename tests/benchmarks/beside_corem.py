"""Time, memory and results of whole runs, beside COREM's where it is at hand."""

import array
import statistics
from pathlib import Path

from bench import Bench, print_table, retina

MODELS = ["gain_control", "colour_opponent", "foveated", "small_patch", "single_cell"]
NOISY_MODEL = "ln_analysis"


def movies_of(results: Path) -> dict[str, list[float]]:
    header_bytes = 256
    return {
        file.name: array.array("d", file.read_bytes()[header_bytes:]).tolist()
        for file in results.glob("*.inr")
    }


def error(got: dict[str, list[float]], want: dict[str, list[float]]) -> str:
    """The largest difference, as a share of the signal's range."""
    shares = [
        max(abs(a - b) for a, b in zip(got[name], values, strict=True))
        / (max(values) - min(values))
        for name, values in want.items()
    ]
    return f"{max(shares):.0e}" if shares else ""


def measure(bench: Bench, corem: Path | None) -> None:
    results = bench.folder / "results"
    rows = []
    ratios = []
    for model in [*MODELS, NOISY_MODEL]:
        script = f"{model}.py"
        single = bench.median(retina(script, "--precision", "single"))
        rough = movies_of(results)
        double = bench.median(retina(script))
        exact = movies_of(results)
        row = [model, f"{double.seconds:.3f}", f"{single.seconds:.3f}", error(rough, exact)]
        row.append(f"{double.megabytes:.0f}")
        if corem:
            costs = [bench.once([str(corem), script], OMP_NUM_THREADS=count) for count in "12"]
            theirs = min(costs, key=lambda cost: cost.seconds)
            ratios.append((theirs.seconds / double.seconds, theirs.seconds / single.seconds))
            row += [f"{theirs.seconds:.2f}", f"{theirs.megabytes:.0f}"]
            row += [error(exact, movies_of(results)), *(f"{each:.0f}x" for each in ratios[-1])]
        rows.append(row)
    header = ["Model", "Double, s", "Single, s", "Error of single", "MB"]
    if corem:
        header += ["COREM, s", "COREM, MB", "Difference", "Double", "Single"]
        means = [statistics.geometric_mean(each) for each in zip(*ratios[:-1], strict=True)]
        rows.insert(-1, ["geometric mean", *[""] * 7, *(f"{mean:.0f}x" for mean in means)])
    print_table("Whole runs", header, rows)
