"""The blur beside OpenCV's and CImg's, and a whole retina beside OpenCV's (a different model)."""

import subprocess
import time
import timeit
from functools import partial

import cv2
import numpy
from bench import TOP, Bench, print_table
from scaling import gain_control

WIDTH, HEIGHT = 640, 480


def blur_row(precision: str, sigma: float) -> list[str]:
    command = map(str, [TOP / "build/tests/blur_benchmark", WIDTH, HEIGHT, sigma, precision])
    ours, cimg, traffic = map(float, subprocess.check_output([*command]).split())
    image = numpy.ones((HEIGHT, WIDTH), precision)
    blur = partial(cv2.GaussianBlur, image, (0, 0), sigma, image.copy(), 0, cv2.BORDER_REPLICATE)
    opencv = 1e9 * min(timeit.repeat(blur, number=1, repeat=20)) / (WIDTH * HEIGHT)
    return [precision, f"{sigma:g}", *(f"{each:.2f}" for each in (ours, opencv, cimg, traffic))]


def opencv_retina_seconds(bench: Bench, steps: int) -> float:
    frames = [
        cv2.imread(str(file), cv2.IMREAD_GRAYSCALE)
        for file in sorted((bench.folder / f"inputs/grey_{WIDTH}x{HEIGHT}").iterdir())
    ]
    model = cv2.bioinspired.Retina.create((WIDTH, HEIGHT), False)
    start = time.perf_counter()
    for step in range(steps):
        model.run(frames[step * len(frames) // steps])
    return time.perf_counter() - start


def measure(bench: Bench) -> None:
    cv2.setNumThreads(1)
    print_table(
        f"Blur of {WIDTH} x {HEIGHT} on one thread, ns per pixel",
        ["Precision", "Sigma", "retina", "OpenCV", "CImg", "Moving the bytes"],
        [blur_row(precision, sigma) for precision in ("double", "single") for sigma in (1, 4, 16)],
    )
    cv2.setNumThreads(2)
    steps = 250
    ours = gain_control(f"{WIDTH}x{HEIGHT}", steps, "--precision=single", "--threads=2")
    seconds = {
        "gain_control, the whole process": bench.median(ours).seconds,
        "OpenCV's bioinspired retina, steps only": opencv_retina_seconds(bench, steps),
    }
    print_table(
        f"Two different models, {WIDTH} x {HEIGHT}, grey, single precision, two threads",
        ["Model", "Steps per second"],
        [[model, f"{steps / each:.0f}"] for model, each in seconds.items()],
    )
