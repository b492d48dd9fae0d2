"""Drives NEST neurons from a retina: through NEST's own generators, or an extension module."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from retina._errors import ScriptError
from retina._nest_module import build_module
from retina._optional import require
from retina._results import Spikes
from retina._retina import Retina

__all__ = ["Feed", "build_module", "simulate"]


def _nest() -> Any:
    return require("nest", "nest-simulator")


def _whole_part(ratio: NDArray[np.float64]) -> NDArray[np.int64]:
    """The floor, forgiving the rounding in a quotient such as 0.3 / 0.1."""
    return np.floor(ratio + 1e-9 + ratio * 1e-15).astype(np.int64)


class _SpikeLine:
    """A layer's generators, and the spikes that they have yet to be given."""

    def __init__(self, cell_count: int) -> None:
        self.generators = _nest().Create("spike_generator", cell_count)
        self.waiting: list[Spikes] = []

    def load(self, first: int, end: int, resolution: float) -> None:
        """A spike is sent at the end of the NEST step that holds it."""
        if not self.waiting:
            return
        times = np.concatenate([each.times_ms for each in self.waiting])
        cells = np.concatenate([each.cells for each in self.waiting])
        steps = np.maximum(_whole_part(times / resolution), first)
        due, count = steps < end, len(self.generators)
        self.waiting = [Spikes(times[~due], cells[~due], count)]
        trains = Spikes((steps[due] + 1) * resolution, cells[due], count).trains()
        self.generators.set([{"spike_times": np.sort(train)} for train in trains])


class Feed:
    """NEST generators that a retina fills, chunk by chunk, during `simulate`.

    The retina keeps NEST's time, so leave its stepping to the feed. What its multimeters record is
    dropped.
    """

    def __init__(self, retina: Retina) -> None:
        if retina.time_ms != 0:
            raise ScriptError("a feed needs a retina at time 0; reset it")
        self._retina = retina
        self._steps = 0
        self._cell_counts = {id: each.cell_count for id, each in retina.run(0).spikes.items()}
        self._currents: Any = None
        self._spike_lines: dict[str, _SpikeLine] = {}

    def currents(self) -> Any:
        """A step_current_generator for each cell connected to 'Output'. Values count as pA."""
        if self._retina.output_size == 0:
            raise ScriptError("the script connects nothing to 'Output'")
        if self._currents is None:
            self._currents = _nest().Create("step_current_generator", self._retina.output_size)
        return self._currents

    def spikes(self, id: str) -> Any:
        """A spike_generator for each cell of a module that fires, or of a spiking output."""
        if id not in self._cell_counts:
            raise ScriptError(f"{id!r} gives no spikes; these do: {list(self._cell_counts)}")
        if id not in self._spike_lines:
            self._spike_lines[id] = _SpikeLine(self._cell_counts[id])
        return self._spike_lines[id].generators

    def _advance(self, steps: int, keeps_spikes: bool = True) -> None:
        while self._steps < steps:
            spikes = self._retina.step().spikes
            self._steps += 1
            for id, line in self._spike_lines.items():
                if keeps_spikes:
                    line.waiting.append(spikes[id])

    def _load(self, first: int, end: int, resolution: float) -> None:
        """Fills the generators for NEST's steps from `first` up to `end`."""
        step_ms = self._retina.step_ms
        holding = _whole_part(np.arange(first, end) * resolution / step_ms)
        if self._retina.time_ms != self._steps * step_ms or self._steps > holding[0] + 1:
            raise ScriptError("the retina or NEST was reset or stepped elsewhere; make a new feed")
        self._advance(int(holding[0]), keeps_spikes=False)
        if self._currents is not None:
            steps, changes = np.unique(holding, return_index=True)
            values = np.empty((self._retina.output_size, steps.size))
            for column, step in enumerate(steps):
                self._advance(int(step) + 1)
                values[:, column] = self._retina.output()
            # A generator sends an amplitude one step before the time that it is given for.
            times = (first + changes + 1) * resolution
            self._currents.set([{"amplitude_times": times, "amplitude_values": v} for v in values])
        self._advance(math.ceil(end * resolution / step_ms * (1 - 1e-15) - 1e-9))
        for line in self._spike_lines.values():
            line.load(first, end, resolution)


def simulate(duration_ms: float, *feeds: Feed, chunk_ms: float = 100.0) -> None:
    """Takes the place of `nest.Simulate`. The chunks bound the memory, and change no current."""
    if not feeds:
        raise ScriptError("name the feeds to fill, as in simulate(500, feed)")
    nest = _nest()
    resolution = nest.resolution
    steps = round(duration_ms / resolution)
    if steps < 0 or not math.isclose(steps * resolution, duration_ms):
        raise ScriptError(f"{duration_ms} ms is not a whole number of NEST's {resolution} ms steps")
    slice_steps = round(nest.min_delay / resolution)
    chunk = max(round(chunk_ms / nest.min_delay), 1) * slice_steps
    start = round(nest.biological_time / resolution)
    for first in range(start, start + steps, chunk):
        end = min(first + chunk, start + steps)
        for feed in feeds:
            feed._load(first, end, resolution)
        nest.Simulate((end - first) * resolution)
