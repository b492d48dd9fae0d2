"""example_1.py drives 625 integrate-and-fire neurons in NEST. Draws their spikes in raster.png.

With --module, the currents come through the extension module in the place of NEST's generators.
"""

import sys
from collections.abc import Callable
from typing import Any

import nest
import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

import retina

SCRIPT = "example_1.py"
SIDE = 25
Route = tuple[Any, Callable[[float], None]]  # The sources of current, and how to simulate.


def through_generators() -> Route:
    feed = retina.nest.Feed(retina.Retina(SCRIPT))
    return feed.currents(), lambda ms: retina.nest.simulate(ms, feed)


def through_module() -> Route:
    nest.Install(retina.nest.build_module())
    cells = [{"file": SCRIPT, "port": port} for port in range(SIDE * SIDE)]
    return nest.Create("retina", len(cells), cells), nest.Simulate


def spikes(
    route: Callable[[], Route], threads: int = 1
) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
    nest.ResetKernel()
    nest.set(local_num_threads=threads, verbosity=nest.VerbosityLevel.WARNING)
    sources, simulate = route()
    neurons = nest.Create("iaf_psc_alpha", SIDE * SIDE, {"I_e": 300.0})
    recorder = nest.Create("spike_recorder")
    nest.Connect(sources, neurons, "one_to_one", {"weight": 8.0})  # pA for each Hz.
    nest.Connect(neurons, recorder)
    simulate(1200.0)
    cells = np.array(recorder.events["senders"]) - neurons[0].global_id
    times = np.array(recorder.events["times"])
    order = np.lexsort((cells, times))
    return cells[order], times[order]


def draw(cells: NDArray[np.int64], times: NDArray[np.float64], file: str) -> None:
    figure = Figure((10, 4), layout="constrained")
    raster, rates = figure.subplots(1, 2, width_ratios=(3, 2))
    raster.plot(times, cells, "k,")
    raster.set(xlabel="Time (ms)", ylabel="Neuron, row by row", xlim=(0, 1200), ylim=(625, 0))
    late = np.bincount(cells[times > 600], minlength=SIDE * SIDE).reshape(SIDE, SIDE) / 0.6
    figure.colorbar(rates.imshow(late), label="Rate after 600 ms (Hz)")
    rates.set(xlabel="x", ylabel="y")
    figure.savefig(file)


if __name__ == "__main__":
    draw(*spikes(through_module if "--module" in sys.argv else through_generators), "raster.png")
