import difflib
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Trace:
    """One recording, shaped (row,) or (row, y, x). `axis` places its rows.

    `axis_name` is "time_ms", or "x" or "y" for a spatial multimeter.
    """

    values: NDArray[np.float64]
    unit: str
    axis: NDArray[np.float64]
    axis_name: str
    axis_step: float

    @property
    def time_ms(self) -> NDArray[np.float64]:
        """When each row's step starts."""
        if self.axis_name != "time_ms":
            raise AttributeError(f"this trace runs along {self.axis_name}; use its axis")
        return self.axis


@dataclass(frozen=True, eq=False)
class Spikes:
    """Spikes in the order of time. Cells count from 0, with x fastest.

    A `spike_times` output repeats the spikes of its `modules`, under its own cell numbers.
    """

    times_ms: NDArray[np.float64]
    cells: NDArray[np.int64]
    cell_count: int
    modules: tuple[str, ...] = ()

    def trains(self) -> list[NDArray[np.float64]]:
        """The times of each cell."""
        ends = np.cumsum(np.bincount(self.cells, minlength=self.cell_count))
        return np.split(self.times_ms[np.argsort(self.cells, kind="stable")], ends)[:-1]


@dataclass(frozen=True, eq=False)
class Results:
    """What a stretch of steps has recorded. `results[title]` is `results.traces[title]`."""

    start_ms: float
    end_ms: float
    traces: dict[str, Trace]
    spikes: dict[str, Spikes]

    def __repr__(self) -> str:
        shapes = {title: trace.values.shape for title, trace in self.traces.items()}
        counts = {id: each.times_ms.size for id, each in self.spikes.items()}
        span = f"from {self.start_ms:g} to {self.end_ms:g} ms"
        return f"<Results {span}: traces {shapes}, spikes {counts}>"

    def __getitem__(self, title: str) -> Trace:
        if title in self.traces:
            return self.traces[title]
        known = difflib.get_close_matches(str(title), self.traces) or list(self.traces)
        raise KeyError(f"there is no trace {title!r}; try one of {known}")

    def __contains__(self, title: object) -> bool:
        return title in self.traces
