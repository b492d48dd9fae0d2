"""How the gain-control retina's cost changes with threads, frames, time and instruction set."""

from pathlib import Path

from bench import Bench, print_table, retina


def gain_control(size: str, steps: int, *options: str) -> list[str]:
    frames = f"Input.path=inputs/grey_{size}"
    settings = [frames, f"SimTime={steps}", "Input.RepeatLastFrame=True"]
    return retina("gain_control.py", *(f"--set={each}" for each in settings), *options)


def instruction_sets() -> list[str]:
    flags = Path("/proc/cpuinfo").read_text().split()
    return [name for name, flag in [("avx512", "avx512vl"), ("avx2", "avx2")] if flag in flags]


def measure(bench: Bench) -> None:
    steps = 250
    rows: list[list[str]] = []

    def add(case: str, seconds: float, pixels: int = 640 * 480) -> None:
        nanoseconds = 1e9 * seconds / (pixels * steps)
        usual_nanoseconds = 1e9 * usual_seconds / (640 * 480 * steps)
        rows.append([case, f"{nanoseconds:.2f}", f"{nanoseconds / usual_nanoseconds:.2f}"])

    usual = gain_control("640x480", steps, "--threads=2")
    usual_seconds = bench.median(usual).seconds
    add("640 x 480, two threads", usual_seconds)
    add("one thread", bench.median(gain_control("640x480", steps, "--threads=1")).seconds)
    add("1920 x 1080", bench.median(gain_control("1920x1080", steps)).seconds, 1920 * 1080)
    add("two runs at once, each", bench.median(usual, [*usual, "-o", "other"]).seconds / 2)
    for name in [*instruction_sets(), "plain"]:
        add(f"RETINA_SIMD={name}", bench.median(usual, RETINA_SIMD=name).seconds)
    print_table("Scaling", ["Case", "ns per pixel and step", "Against the first row"], rows)

    rows = [
        [f"{count}", f"{bench.once(gain_control('160x128', count)).megabytes:.1f}"]
        for count in (500, 50_000)
    ]
    print_table("Memory at 160 x 128", ["Steps", "MB"], rows)
