"""How CPU time and memory grow when one dimension of a job is 10 and 100 times the usual."""

import math
import resource
import statistics
from collections.abc import Callable
from pathlib import Path

from bench import TOP, Bench, Cost, print_table, write_movie

FACTORS = (1, 10, 100)
KINDS = (
    "'LinearFilter', '{}', type='Gamma', tau=20, n=2",
    "'GaussFilter', '{}', sigma=2, spaceVariantSigma=False",
    "'SigmoidNonLinearity', '{}', slope=0.01, max=1",
)


def grating(width: int = 32, height: int = 32, steps: int = 500) -> list[str]:
    wave = "period=16, freq=4, Lum=100, Contr=0.5"
    return [
        f"retina.SimTime({steps})",
        f"retina.Input('grating', width={width}, height={height}, {wave})",
    ]


def create(count: int) -> list[str]:
    return [f"retina.Create({KINDS[i % len(KINDS)].format(f'm{i}')})" for i in range(count)]


def trace(source: str, title: str = "trace") -> str:
    return f"retina.Multimeter('temporal', '{title}', '{source}', x=1, y=1)"


def chain(count: int, first_input: str = "'L_cones'") -> list[str]:
    links = [f"retina.Connect('m{i - 1}', 'm{i}')" for i in range(1, count)]
    return [*create(count), f"retina.Connect({first_input}, 'm0')", *links, trace(f"m{count - 1}")]


def long_script(lines: int, _folder: Path) -> list[str]:
    return [*(f"value_{i} = {i} / 7  # A remark." for i in range(lines)), *grating(), *chain(12)]


def modules_in_chain(count: int, _folder: Path) -> list[str]:
    return grating() + chain(count)


def modules_in_steady_loop(count: int, _folder: Path) -> list[str]:
    feedback = f"['L_cones', '-', 'm{count - 1}']"
    return ["retina.InitialValue('steady')", *grating(), *chain(count, feedback)]


def modules_side_by_side(count: int, _folder: Path) -> list[str]:
    links = [f"retina.Connect('L_cones', 'm{i}')" for i in range(count)]
    terms = ", '+', ".join(f"'m{i}'" for i in range(count))
    total = ["retina.Create('Rectifier', 'sum')", f"retina.Connect([{terms}], 'sum')", trace("sum")]
    return grating() + create(count) + links + total


def multimeters(count: int, _folder: Path) -> list[str]:
    return grating() + chain(12) + [trace(f"m{i % 12}", f"t{i}") for i in range(count)]


def frames(count: int, folder: Path) -> list[str]:
    movie = folder / f"frames_{count}"
    write_movie(movie, 32, 32, 1, count)
    return [f"retina.Input('sequence', '{movie.name}')", *chain(12), "retina.Show('m11')"]


def frame_area(pixels: int, _folder: Path) -> list[str]:
    side = round(math.sqrt(pixels))
    return [*grating(side, side, 100), *chain(12), "retina.Show('m11')"]


JOBS: list[tuple[str, int, Callable[[int, Path], list[str]]]] = [
    ("lines of script", 500, long_script),
    ("modules in a chain", 60, modules_in_chain),
    ("modules in a loop that starts steady", 60, modules_in_steady_loop),
    ("modules side by side, summed", 60, modules_side_by_side),
    ("multimeters, each with a figure", 20, multimeters),
    ("frames in a folder", 500, frames),
    ("pixels in a frame", 160 * 160, frame_area),
]


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def cost_of(bench: Bench, script: list[str]) -> Cost:
    """CPU time on one thread, which other work on the machine disturbs least."""
    (bench.folder / "growth.py").write_text("\n".join(script))
    times = []
    for _ in range(bench.runs):
        before = cpu_seconds()
        run = bench.once([str(TOP / "retina"), "growth.py", "--no-display", "--threads=1"])
        times.append(cpu_seconds() - before)
    return Cost(statistics.median(times), run.megabytes)


def measure(bench: Bench) -> None:
    rows = []
    for name, usual, write in JOBS:
        base, *larger = (cost_of(bench, write(usual * factor, bench.folder)) for factor in FACTORS)
        rows.append(
            [
                f"{usual:,} {name}",
                f"{1000 * base.seconds:.0f} ms, {base.megabytes:.0f} MB",
                *(
                    f"{cost.seconds / base.seconds:.1f}, {cost.megabytes / base.megabytes:.1f}"
                    for cost in larger
                ),
            ]
        )
    header = ["Usual job", "CPU time, memory", *(f"Their growth at {n} times" for n in FACTORS[1:])]
    print_table("Growth", header, rows)
