import subprocess
import sys
from pathlib import Path

import pytest

import retina


@pytest.fixture(autouse=True)
def outside_the_checkout(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("DISPLAY", raising=False)


@pytest.fixture
def command_line():
    """The program that the wheel installed."""
    program = Path(sys.executable).with_name("retina")
    return lambda *words: subprocess.run([program, *words, "-q", "--no-plots"], check=True)


@pytest.fixture
def noisy():
    """4 x 3 cells that fire in both ways, at a step that NEST's does not divide."""
    model = retina.Model()
    model.TempStep(0.25)
    model.SimTime(200)
    model.InitialValue(0)
    model.Input("grating", width=4, height=3, period=4, freq=10, Lum=100, Contr=0.9)
    model.Create("LinearFilter", "rate", {"type": "Exp"}, tau=5)
    model.Connect("L_cones", "rate", "Current")
    model.Create("PoissonSpikes", "cells")
    model.Connect("rate", "cells", "Current")
    model.Output("spikes", "nerve", Spike_dist_shape=2)
    model.Connect("rate", "nerve", "Current")
    model.Connect("rate", "Output", "Current", weight=5)
    model.Multimeter("temporal", "it's a/b", "rate", x=3, y=1, startTime=10, unit="Hz")
    model.Multimeter("temporal_all", "all", "rate")
    model.Multimeter("spatial", "row", "rate", timeStep=100, rowcol=True, value=1)
    return model
