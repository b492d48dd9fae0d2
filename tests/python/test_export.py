import neo
import numpy as np
import pynwb
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import retina

TITLE = "it's a/b"


def test_neo_reads_back_what_it_is_given(noisy):
    results = retina.Retina(noisy).run()
    neo.io.PickleIO("block.pkl").write_block(retina.to_neo(results))
    (segment,) = neo.io.PickleIO("block.pkl").read_block().segments
    signals = {signal.name: signal for signal in segment.analogsignals}
    assert_allclose(signals[TITLE].times.rescale("s").magnitude, np.arange(40, 800) / 4000)
    assert_array_equal(signals[TITLE].rescale("Hz").magnitude[:, 0], results[TITLE].values)
    assert_array_equal(signals["all"].magnitude[:, 7], results["all"].values[:, 1, 3])
    assert_array_equal(segment.annotations["spatial"]["row"], results["row"].values)
    assert len(segment.spiketrains) == 24
    for train in segment.spiketrains:
        spikes = results.spikes[train.annotations["layer"]]
        assert_array_equal(
            train.magnitude, spikes.times_ms[spikes.cells == train.annotations["cell"]]
        )


def test_an_nwb_file_is_valid_and_reads_back(noisy):
    results = retina.Retina(noisy).run()
    retina.write_nwb(results, "run.nwb")
    assert pynwb.validate(path="run.nwb") == []
    with pynwb.NWBHDF5IO("run.nwb") as reader:
        file = reader.read()
        series = file.acquisition["it's a_b"]
        assert (series.description, series.unit) == (TITLE, "Hz")
        assert_allclose(series.get_timestamps(), np.arange(40, 800) / 4000)
        assert_array_equal(file.acquisition["all"].data, results["all"].values)
        assert_array_equal(file.get_scratch("row"), results["row"].values)
        units = file.units.to_dataframe()
        assert len(units) == 24
        for unit in units.itertuples():
            spikes = results.spikes[unit.layer]
            assert_allclose(1000 * unit.spike_times, spikes.times_ms[spikes.cells == unit.cell])


@pytest.mark.parametrize("layers", [None, [], ["cells"]])
def test_a_cell_that_an_output_repeats_is_exported_once(noisy, layers):
    noisy.Create("PoissonSpikes", "others")
    noisy.Connect("rate", "others", "Current")
    noisy.Output("spike_times", "both", "both.spk")
    noisy.Connect(["cells", "+", "others"], "both", "Current")
    results = retina.Retina(noisy, layers=layers).run()
    trains = retina.to_neo(results).segments[0].spiketrains
    assert len(trains) == 36
    total = results.spikes["both"].times_ms.size + results.spikes["nerve"].times_ms.size
    assert sum(train.size for train in trains) == total
