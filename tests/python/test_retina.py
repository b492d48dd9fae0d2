import multiprocessing
import os
import pickle
import signal
import threading
import time
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import retina

EXAMPLES = Path(retina.__file__).parent / "share/retina"


def columns(path):
    return np.loadtxt(path, delimiter=",", skiprows=1, unpack=True)


def endless(size=128):
    model = retina.Model()
    model.Input("grating", width=size, height=size, period=16, freq=4, Lum=100, Contr=0.5)
    model.Create("GaussFilter", "blur", sigma=2)
    model.Connect("L_cones", "blur", "Current")
    model.Multimeter("temporal", "trace", "blur", x=1, y=1)
    return model


@pytest.mark.parametrize("precision", ["double", "single"])
def test_the_example_gives_the_command_lines_arrays(command_line, precision):
    command_line(
        "example_1", "--set=horizontal.tau=9", "--record=bipolar", "--precision", precision
    )
    results = retina.Retina(
        "example_1.py", parameters={"horizontal.tau": 9}, record="bipolar", precision=precision
    ).run()
    assert_array_equal(
        [results["edge"].time_ms, results["edge"].values], columns("results/edge.csv")
    )
    assert_array_equal(results["profile"].values, columns("results/profile.csv")[1])
    assert_array_equal(results["bipolar"].values, np.load("results/bipolar.npy"))


def test_an_xml_model_gives_the_command_lines_spikes(command_line):
    frames = EXAMPLES / "input_sequences/moving_shapes"
    command_line("cat_x_cell.xml", "--input", frames, "--steps-per-frame=4", "--seed=3")
    spikes = retina.Retina("cat_x_cell.xml", input=frames, steps_per_frame=4, seed=3).run().spikes
    cells, seconds = np.loadtxt("results/spikes.spk", comments=["%", "#"], unpack=True)
    assert cells.size > 5
    assert any(
        np.array_equal(each.cells, cells) and np.allclose(each.times_ms, 1000 * seconds, atol=0.01)
        for each in spikes.values()
    )


def test_a_built_model_and_its_trials_are_those_of_its_text(command_line, noisy):
    Path("noisy.py").write_text(str(noisy))
    command_line("noisy.py", "--set=NumTrials=2", "--record=cells", "--format=npy")
    eye = retina.Retina(noisy, record=["cells"])
    for trial in (2, 1):
        eye.reset(trial)
        results = eye.run()
        counts = np.load(f"results/trials/{trial}/cells.npy")
        assert_array_equal(results["cells"].values, counts)
        assert [train.size for train in results.spikes["cells"].trains()] == [*counts.sum(0).flat]
        cells, seconds = np.loadtxt(f"results/trials/{trial}/spikes.spk", comments="%", unpack=True)
        assert_array_equal(results.spikes["nerve"].cells, cells)
        assert_allclose(results.spikes["nerve"].times_ms, 1000 * seconds, rtol=1e-8)


def test_several_short_runs_equal_a_long_one(noisy):
    whole = retina.Retina(noisy).run(250)
    eye = retina.Retina(noisy)
    parts = [eye.run(0), eye.step(), eye.run(9.5), eye.run(100), eye.run(), eye.run(50)]
    assert [part.end_ms for part in parts] == [0, 0.25, 9.75, 109.75, 200, 250]
    for title, trace in whole.traces.items():
        assert_array_equal(np.concatenate([part[title].values for part in parts]), trace.values)
        assert_array_equal(np.concatenate([part[title].axis for part in parts]), trace.axis)
    for name, spikes in whole.spikes.items():
        assert spikes.cells.size > 100
        assert_array_equal(
            np.concatenate([p.spikes[name].times_ms for p in parts]), spikes.times_ms
        )
        assert_array_equal(np.concatenate([p.spikes[name].cells for p in parts]), spikes.cells)
    assert_array_equal(eye.layer("rate"), whole["all"].values[-1])


@pytest.mark.parametrize("form", [np.uint8, np.uint16, np.float32, "strided"])
def test_handed_frames_equal_the_same_frames_from_a_file(command_line, form):
    movie = np.random.default_rng(1).integers(256, size=(30, 20, 26, 3), dtype=np.uint8)
    np.save("movie.npy", movie)
    command_line(
        "example_1",
        "--input=movie.npy",
        "--steps-per-frame=4",
        "--record=ganglion",
        "--set=profile.timeStep=0",
    )
    eye = retina.Retina("example_1", camera=(26, 20))
    frames = np.asfortranarray(movie) if form == "strided" else movie.astype(form)
    for frame, expected in zip(frames, np.load("results/ganglion.npy")[3::4], strict=True):
        eye.update(frame)
        eye.run(3)
        assert_array_equal(eye.layer("ganglion"), expected)
        assert_array_equal(eye.output(), expected.ravel())
        assert eye.getValue(3, 21, 0) == expected[3, 21]


def test_a_mosaics_positions_mark_its_gaps():
    eye = retina.Retina("human_fovea", camera=(160, 120))
    eye.step(np.full((120, 160, 3), 200, np.uint8))
    has_cell = np.isfinite(eye.positions("cones")[..., 0])
    assert 0 < has_cell.mean() < 1
    assert_array_equal(eye.layer("cones") > 0, has_cell)


def test_an_analysis_that_is_left_out_is_named():
    with pytest.warns(retina.ScriptWarning, match="only the command line records.*ON harmonics"):
        retina.Retina("red_green_opponent")


def test_errors_name_the_line():
    Path("bad.py").write_text(str(endless()).replace("sigma", "sigam"))
    with pytest.raises(retina.ScriptError, match="bad.py:2:.*did you mean 'sigma'") as caught:
        retina.Retina("bad.py")
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (copy.file, copy.line) == ("bad.py", 2)


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda eye: eye.step(np.zeros((3, 4))), "4 wide and 3 high"),
        (lambda eye: eye.step(np.zeros((25, 25, 2))), "1, 3 or 4 channels"),
        (lambda eye: eye.step(np.full((25, 25), np.nan)), "nan at x = 0"),
        (lambda eye: eye.step("photo.png"), "real numbers"),
        (lambda eye: eye.run(-1), "whole number of steps"),
        (lambda eye: eye.run(1e11), "memory"),
        (lambda eye: eye.layer("bipolar"), "after the first step"),
        (lambda eye: eye.layer("bipolr"), "did you mean 'bipolar'"),
        (lambda eye: eye.getValue(0, 0, 1), "no layer 1"),
        (lambda eye: eye.reset(0), "count from 1"),
        (lambda _: retina.Retina("example_1").step(np.zeros((25, 25))), "option 'camera'"),
        (lambda _: retina.Retina("example_1", parameters={"SimTim": 1}), "SimTime"),
        (lambda _: retina.Retina("exampel_1.py"), "did you mean 'example_1.py'"),
    ],
)
def test_misuse_is_explained(misuse, message):
    with pytest.raises(retina.ScriptError, match=message):
        misuse(retina.Retina("example_1", camera=(25, 25)))


def test_what_was_recorded_before_a_nan_is_kept():
    model = retina.Model()
    model.Input("camera", size=(1, 1))
    model.Create("StaticNonLinearity", "root", exponent=0.5)
    model.Connect("red_channel", "root", "Current")
    model.Create("LinearFilter", "late", type="Exp", tau=1)
    model.Connect("red_channel", "late", "Current")
    eye = retina.Retina(model, record="root")
    assert eye.step([[9]])["root"].values.item() == pytest.approx(3)
    with pytest.raises(retina.ScriptError, match="NaN in step 1") as caught:
        eye.step([[-1]])
    assert caught.value.line == 2
    assert eye.run(0).end_ms == 1
    with pytest.raises(retina.ScriptError, match="reset"):
        eye.step([[4]])
    eye.reset()
    assert eye.step([[4]])["root"].values.item() == pytest.approx(2)


def test_other_threads_run_and_ctrl_c_loses_nothing():
    signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job ignores it.
    eye = retina.Retina(endless())

    def interrupt_once_it_runs():  # It could not, if the run held the GIL.
        try:
            while eye.time_ms == 0:
                time.sleep(0.01)
        except RuntimeError:
            time.sleep(0.1)
            os.kill(os.getpid(), signal.SIGINT)

    threading.Timer(0.1, interrupt_once_it_runs).start()
    with pytest.raises(KeyboardInterrupt):
        eye.run(10_000_000)
    results = eye.run(10)
    assert 10 < results.end_ms < 10_000_000
    again = retina.Retina(endless()).run(results.end_ms)
    assert_array_equal(results["trace"].values, again["trace"].values)


def last_value(duration):
    return retina.Retina(endless(256), threads=2).run(duration)["trace"].values[-1]


def test_forked_workers_run_after_the_parent_has():
    expected = last_value(5)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(last_value, [5]).get(60) == expected


def test_cones_have_types_and_warn_once_of_a_doubtful_white():
    model = retina.Model()
    model.Input("camera", size=(8, 8))
    model.Create("ConeMosaic", "cones", fov=0.5)
    eye = retina.Retina(model)
    frame = np.ones((8, 8, 3)) * [0.25, 0.5, 0.75]
    with pytest.warns(retina.ScriptWarning, match="Input.white") as caught:
        eye.step(frame)
        eye.step(frame)
    assert len(caught) == 1
    eye = retina.Retina(model, parameters={"Input.white": 1})
    eye.step(frame)
    assert np.array_equal(eye.layer("cones"), 255 / 4 * eye.cell_types("cones"))
