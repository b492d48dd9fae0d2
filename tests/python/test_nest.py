import runpy
from pathlib import Path

import nest
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import retina

EXAMPLE = Path(__file__).parents[2] / "docs/nest_raster.py"
TAU = 100.0


@pytest.fixture(scope="module")
def module(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("CXXFLAGS", "-Wall -Wextra -Wno-missing-field-initializers -Werror")
        yield retina.nest.build_module()


def restart(module=None, **kernel):
    nest.ResetKernel()
    nest.verbosity = nest.VerbosityLevel.ERROR
    nest.set(**kernel)
    if module:
        nest.Install(module)


def integrators(sources):
    """Neurons that never fire, so that their potential has a closed form."""
    silent = {"tau_m": TAU, "V_th": 1e12, "C_m": 1.0, "E_L": 0.0, "V_m": 0.0}
    neurons = nest.Create("iaf_psc_exp", len(sources), silent)
    nest.Connect(sources, neurons, "one_to_one", {"delay": 1.0})
    return neurons


def potentials(model, end_ms, resolution):
    """Of integrators, once they have had what `noisy` sends before `end_ms`."""
    rates = retina.Retina(model).run(300)["all"].values.reshape(-1, 12)
    starts = np.arange(round(end_ms / resolution)) * resolution
    shares = -TAU * np.expm1(-resolution / TAU) * np.exp((starts - starts[-1]) / TAU)
    return 5 * shares @ rates[(starts / 0.25 + 1e-6).astype(int)]


@pytest.mark.parametrize("resolution", [0.1, 0.25, 1.0])
def test_a_feed_delivers_each_steps_current(noisy, resolution):
    restart(resolution=resolution)
    feed = retina.nest.Feed(retina.Retina(noisy))
    neurons = integrators(feed.currents())
    retina.nest.simulate(33, feed, chunk_ms=7)
    retina.nest.simulate(267, feed)  # Past the script's SimTime.
    # A current acts from the end of the step in which it arrives.
    assert_allclose(neurons.V_m, potentials(noisy, 299 - resolution, resolution), rtol=1e-8)


@pytest.mark.parametrize("threads", [1, 3])
def test_nodes_of_two_retinas_deliver_each_steps_current(noisy, module, threads):
    Path("a.py").write_text(str(noisy))
    Path("b.py").write_text(str(noisy).replace("'weight': 5", "'weight': -10"))
    restart(module, local_num_threads=threads)
    first = integrators(nest.Create("retina", 12, [{"file": "a.py", "port": i} for i in range(12)]))
    corem = nest.Create("corem", 12)
    for port, node in enumerate(corem):
        nest.SetStatus(node, {"port": float(port), "file": "b.py"})
    second = integrators(corem)
    nest.Simulate(33)
    nest.Simulate(267)
    assert_allclose(first.V_m, potentials(noisy, 298.9, 0.1), rtol=1e-8)
    assert_allclose(second.V_m, -2 * potentials(noisy, 298.9, 0.1), rtol=1e-8)


@pytest.mark.parametrize("resolution", [0.1, 1.0])
@pytest.mark.parametrize("name", ["cells", "nerve"])
def test_a_feed_sends_every_spike_at_the_end_of_its_step(noisy, name, resolution):
    restart(resolution=resolution)
    feed = retina.nest.Feed(retina.Retina(noisy))
    generators = feed.spikes(name)
    recorder = nest.Create("spike_recorder")
    nest.Connect(generators, recorder)
    retina.nest.simulate(200, feed, chunk_ms=3)
    senders = np.array(recorder.events["senders"]) - generators[0].global_id
    for cell, train in enumerate(retina.Retina(noisy).run().spikes[name].trains()):
        lags = np.array(recorder.events["times"])[senders == cell] - train
        assert lags.min() > -1e-9 and lags.max() < resolution + 1e-9


def test_a_node_explains_its_faults(module):
    restart(module)
    with pytest.raises(nest.NESTError, match="625 cells"):
        nest.Create("COREM", params={"file": "example_1.py", "port": 625})
    with pytest.raises(nest.NESTError, match="no script or example"):
        nest.Create("retina", params={"file": "none.py"})
    restart(module)
    integrators(nest.Create("retina", params={"file": "example_1.py"}))
    with pytest.raises(RuntimeError, match="the input has ended"):
        nest.Simulate(1300)


def test_both_routes_give_the_examples_spikes(module):
    example = runpy.run_path(str(EXAMPLE))
    cells, times = example["spikes"](example["through_generators"])
    assert_array_equal((cells, times), example["spikes"](example["through_module"], threads=2))
    counts = np.bincount(cells[times > 600], minlength=625).reshape(25, 25)
    assert counts[12, 5] > 1.5 * counts[12, 12] > 2 * counts[0, 0]
    example["draw"](cells, times, "raster.png")
    assert Path("raster.png").stat().st_size > 10_000
