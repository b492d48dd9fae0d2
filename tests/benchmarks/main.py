"""Prints the tables of docs/performance.md."""

import argparse
import tempfile
from collections.abc import Callable
from pathlib import Path

import beside_corem
import beside_libraries
import beside_numpy
import beside_virtualretina
import fovea
import growth
import scaling
import sweep
from bench import Bench


def absolute(name: str) -> Path:
    return Path(name).absolute()


def main() -> None:
    parts: dict[str, Callable[[Bench], None]] = {
        "models": lambda bench: beside_corem.measure(bench, options.corem),
        "xml": lambda bench: beside_virtualretina.measure(
            bench, options.virtualretina, options.xml
        ),
        "sta": beside_numpy.measure,
        "fovea": fovea.measure,
        "sweep": lambda bench: sweep.measure(bench, options.corem),
        "scaling": scaling.measure,
        "growth": growth.measure,
        "libraries": beside_libraries.measure,
    }
    parser = argparse.ArgumentParser("tools/benchmark", description=__doc__)
    parser.add_argument("--only", choices=list(parts), action="append", help="repeatable")
    parser.add_argument("--corem", type=absolute, help="COREM's program, which needs a display")
    parser.add_argument(
        "--virtualretina",
        type=absolute,
        action="append",
        default=[],
        help="its program, Retina; repeatable",
    )
    parser.add_argument(
        "--xml",
        type=absolute,
        nargs=2,
        metavar=("MODEL", "FRAMES"),
        help="in the place of our primate model",
    )
    parser.add_argument("--runs", type=int, default=5, help="of retina; the median counts")
    options: argparse.Namespace = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), options.runs)
        for name in options.only or parts:
            parts[name](bench)


if __name__ == "__main__":
    main()
