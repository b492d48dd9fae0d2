"""The LGN cell's response-triggered average, beside the same sums in a NumPy loop over time."""

import time

import numpy
from bench import TOP, Bench, print_table

SIZE, TAPS, TAP_STEPS, FRAME_STEPS = 20, 25, 5, 10


def kernel() -> numpy.ndarray:
    offsets = numpy.arange(SIZE) - SIZE // 2
    squares = offsets**2 + offsets[:, None] ** 2
    space = 17 / 9 * numpy.exp(-squares / 9) - 16 / 225 * numpy.exp(-squares / 225)
    times = TAP_STEPS * numpy.arange(TAPS) + 6
    fast, slow = (
        (c * times / n) ** n * numpy.exp(n - c * times) for c, n in [(0.14, 7), (0.12, 8)]
    )
    return numpy.outer(1.05 * fast - 0.7 * slow, space)


def average_by_loop(steps: int) -> numpy.ndarray:
    weights = kernel()
    frames = numpy.random.default_rng(0).integers(-1, 2, (steps // FRAME_STEPS, SIZE**2)) * 1.0
    lags = TAP_STEPS * numpy.arange(TAPS)
    total = numpy.zeros_like(weights)
    for step in range(TAPS * TAP_STEPS, steps):
        seen = frames[(step - lags) // FRAME_STEPS]
        total += numpy.vdot(weights, seen) * seen
    total /= steps - TAPS * TAP_STEPS
    return total


def measure(bench: Bench) -> None:
    def row(
        name: str, steps: int, seconds: float, memory: str, average: numpy.ndarray
    ) -> list[str]:
        correlation = numpy.corrcoef(average.ravel(), kernel().ravel())[0, 1]
        return [name, f"{steps / 1000:g}", f"{seconds:.2f}", memory, f"{correlation:.3f}"]

    example = (TOP / "retina_scripts/lgn_sta.py").read_text().splitlines()
    lines = (line for line in example if "Multimeter('sta', 'spike'" not in line)
    (bench.folder / "sta.py").write_text("\n".join(lines))
    rows = []
    for steps in (60_000, 600_000):
        cost = bench.median(
            [str(TOP / "retina"), "sta.py", "--no-display", "--no-plots", f"--set=SimTime={steps}"]
        )
        average = numpy.load(bench.folder / "results/response.npy")
        rows.append(row("retina", steps, cost.seconds, f"{cost.megabytes:.1f}", average))
    start = time.perf_counter()
    average = average_by_loop(steps)
    seconds = time.perf_counter() - start
    rows.append(row(f"NumPy, {seconds / cost.seconds:.0f}x as long", steps, seconds, "", average))
    print_table(
        "Triggered average", ["Program", "Noise, s", "s", "MB", "Correlation with the kernel"], rows
    )
