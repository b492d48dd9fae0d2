"""Results as Neo objects and NWB files."""

import re
import tempfile
import uuid
from datetime import datetime
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from retina._optional import require
from retina._results import Results, Spikes, Trace


def distinct_spikes(results: Results) -> dict[str, Spikes]:
    """Each cell once: under its module, or under an output if not all its modules were kept."""
    repeats: set[str] = set()
    for id, spikes in results.spikes.items():
        is_split = spikes.modules and set(spikes.modules) <= results.spikes.keys()
        repeats.update([id] if is_split else spikes.modules)
    return {id: spikes for id, spikes in results.spikes.items() if id not in repeats}


def to_neo(results: Results) -> Any:
    """A `neo.Block` of one segment.

    A trace over time is an AnalogSignal with a channel for each cell, x fastest. Each cell that
    can fire has a SpikeTrain, annotated with its `layer` and `cell`. Spatial traces, for which Neo
    has no type, are in the segment's annotations, under "spatial".
    """
    neo, quantities = require("neo", "neo"), require("quantities", "neo")
    segment = neo.Segment(spatial={})
    for name, trace in results.traces.items():
        if trace.axis_name != "time_ms":
            segment.annotations["spatial"][name] = trace.values.copy()
        elif trace.axis.size:
            signal = neo.AnalogSignal(
                trace.values.reshape(trace.axis.size, -1),
                units=known_unit(quantities, trace.unit),
                t_start=trace.axis[0] * quantities.ms,
                sampling_period=trace.axis_step * quantities.ms,
                name=name,
                layer_shape=trace.values.shape[1:],
                unit_label=trace.unit,
            )
            segment.analogsignals.append(signal)
    trains = []
    for name, spikes in distinct_spikes(results).items():
        # Rounding can put a spike just outside its step.
        start = spikes.times_ms.min(initial=results.start_ms)
        stop = spikes.times_ms.max(initial=results.end_ms)
        trains += [
            neo.SpikeTrain(times, stop, "ms", t_start=start, layer=name, cell=cell)
            for cell, times in enumerate(spikes.trains())
        ]
    segment.spiketrains = trains
    block = neo.Block()
    block.segments.append(segment)
    return block


def known_unit(quantities: Any, label: str) -> Any:
    """Only a plain name is looked up, since quantities evaluates the text that it is given."""
    unit = getattr(quantities, label, None)
    return unit if isinstance(unit, quantities.UnitQuantity) else quantities.dimensionless


def write_nwb(results: Results, path: str | PathLike[str]) -> None:
    """Writes an NWB file, in which times are in seconds.

    A trace over time is a TimeSeries under `acquisition`, and a spatial one is under `scratch`.
    The `units` table has a row for each cell that can fire, with its `layer` and `cell`.
    """
    pynwb = require("pynwb", "pynwb")
    file = pynwb.NWBFile("A simulated retina", str(uuid.uuid4()), datetime.now().astimezone())
    taken: set[str] = set()
    for title, trace in results.traces.items():
        name = re.sub(r"[/:\\]|^\.?$", "_", title)
        while name in taken:
            name += "_"
        taken.add(name)
        add_trace(pynwb, file, name, title, trace)
    if results.spikes:
        file.units = units_table(pynwb, results)
    with tempfile.TemporaryDirectory(dir=Path(path).parent, prefix=".retina-unfinished-") as folder:
        staged = Path(folder) / "results.nwb"
        with pynwb.NWBHDF5IO(staged, "w") as writer:
            writer.write(file)
        staged.replace(path)


def add_trace(pynwb: Any, file: Any, name: str, title: str, trace: Trace) -> None:
    if trace.axis.size == 0:
        return
    if trace.axis_name != "time_ms":
        file.add_scratch(trace.values, name=name, description=f"{title}, along {trace.axis_name}")
        return
    series = pynwb.TimeSeries(
        name=name,
        description=title,
        data=trace.values,
        unit=trace.unit,
        starting_time=float(trace.axis[0]) / 1000,
        rate=1000 / trace.axis_step,
    )
    file.add_acquisition(series)


def units_table(pynwb: Any, results: Results) -> Any:
    """Built by columns, since adding rows is slow."""
    rows = [
        (layer, cell, times)
        for layer, spikes in distinct_spikes(results).items()
        for cell, times in enumerate(spikes.trains())
    ]
    layers, cells, trains = zip(*rows, strict=True)
    column = pynwb.core.VectorData
    times = column(name="spike_times", description="seconds", data=np.concatenate(trains) / 1000)
    ends = np.cumsum([train.size for train in trains], dtype=np.uint64)
    columns = [
        times,
        pynwb.core.VectorIndex(name="spike_times_index", data=ends, target=times),
        column(name="layer", description="the module or output", data=list(layers)),
        column(name="cell", description="its number there", data=list(cells)),
    ]
    return pynwb.misc.Units(name="units", id=list(range(len(rows))), columns=columns)
