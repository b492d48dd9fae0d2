import doctest
import re
from pathlib import Path

import retina


def test_the_manuals_python_runs():
    page = (Path(__file__).parents[2] / "docs/python.md").read_text()
    blocks = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    names = {}
    exec("\n".join(blocks), names)
    assert names["results"]["edge"].values.shape == (1200,)
    assert Path("run.nwb").exists()
    assert names["spike_count"] > 0


def test_the_docstrings_example_holds():
    assert doctest.testmod(retina) == (0, 3)
