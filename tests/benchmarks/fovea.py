"""The foveated eye on 4K frames, beside plain loops over its cells."""

import subprocess

from bench import TOP, Bench, print_table, write_movie

CASES = [
    "retina, double",
    "retina, single",
    "retina, double, with the gaze moving in every frame",
    "a plain loop on one thread, with the geometry worked out once",
    "a plain loop that also works out the geometry",
]


def measure(bench: Bench) -> None:
    times = [*map(float, subprocess.check_output(TOP / "build/tests/fovea_benchmark").split())]
    print_table(
        "Cones, parvo and magno from 3840 x 2160 bytes at 74 degrees, decoding aside",
        ["Case", "ms per frame", "Frames per second", "Against the first row"],
        [
            [case, f"{ms:.1f}", f"{1000 / ms:.1f}", f"{ms / times[0]:.1f}"]
            for case, ms in zip(CASES, times, strict=True)
        ],
    )
    frames = 60
    write_movie(bench.folder / "4k", 3840, 2160, 3, frames)
    cost = bench.once([str(TOP / "retina"), "human_fovea.py", "--input", "4k", "--no-display"])
    print(f"\nhuman_fovea.py on {frames} PPM files: {cost.seconds:.1f} s, {cost.megabytes:.0f} MB")
