"""A temporary folder with movies, in which whole processes are timed."""

import math
import os
import shutil
import statistics
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
TOP = HERE.parent.parent

# Width, height, colours and frames.
MOVIES = {
    "grey_160x128": (160, 128, 1, 56),
    "grey_256x256": (256, 256, 1, 10),
    "grey_640x480": (640, 480, 1, 4),
    "grey_1920x1080": (1920, 1080, 1, 4),
    "colour_320x240": (320, 240, 3, 7),
}


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


class Bench:
    def __init__(self, folder: Path, runs: int) -> None:
        self.folder = folder
        self.runs = runs
        for name, shape in MOVIES.items():
            write_movie(folder / "inputs" / name, *shape)
        shutil.copytree(HERE / "models", folder, dirs_exist_ok=True)
        shutil.copyfile(TOP / "tests/data/corem/ln/script.py", folder / "ln_analysis.py")

    def once(self, *commands: list[str], **environment: str) -> Cost:
        """Runs the commands side by side. The memory is the last one's."""
        shutil.rmtree(self.folder / "results", ignore_errors=True)
        start = time.perf_counter()
        # A child's own peak would include this interpreter's, so GNU time stands between.
        processes = [
            subprocess.Popen(
                ["time", "--format=%M", *command],
                cwd=self.folder,
                env=os.environ | environment,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.PIPE,
                text=True,
            )
            for command in commands
        ]
        messages = [process.communicate()[1] for process in processes]
        seconds = time.perf_counter() - start
        if any(process.returncode for process in processes):
            raise SystemExit(f"{commands} failed:\n{''.join(messages)}")
        return Cost(seconds, int(messages[-1].split()[-1]) / 1024)

    def median(self, *commands: list[str], **environment: str) -> Cost:
        costs = [self.once(*commands, **environment) for _ in range(self.runs)]
        return Cost(
            statistics.median(cost.seconds for cost in costs),
            statistics.median(cost.megabytes for cost in costs),
        )


def retina(script: str, *options: str) -> list[str]:
    return [str(TOP / "retina"), script, "--format", "corem", "--no-display", *options]


def write_movie(folder: Path, width: int, height: int, colours: int, frames: int) -> None:
    """A drifting texture whose rows all differ."""
    folder.mkdir(parents=True)
    size = width * colours
    stripe = bytes(
        round(128 + 80 * math.sin(i / 13) + 45 * math.sin(i * i / 1700)) for i in range(size + 3000)
    )
    header = f"P{5 if colours == 1 else 6}\n{width} {height}\n255\n".encode()
    for frame in range(frames):
        shifts = ((5 * y + y * y // 50 + 3 * frame) % 3000 for y in range(height))
        rows = b"".join(stripe[shift : shift + size] for shift in shifts)
        (folder / f"{frame:02}.{'pgm' if colours == 1 else 'ppm'}").write_bytes(header + rows)


def print_table(title: str, header: list[str], rows: list[list[str]]) -> None:
    print(f"\n{title}\n")
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(row) + " |", flush=True)
