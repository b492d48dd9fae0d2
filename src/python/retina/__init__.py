"""A retina simulator.

>>> import retina
>>> results = retina.Retina("example_1.py", parameters={"surround_weight": 0.5}).run()
>>> results["edge"].values.shape
(1200,)
"""

from retina import _core, nest
from retina._errors import ScriptError, ScriptWarning
from retina._export import to_neo, write_nwb
from retina._model import Model
from retina._results import Results, Spikes, Trace
from retina._retina import Retina

__version__ = _core.version()
__all__ = [
    "Model",
    "Results",
    "Retina",
    "ScriptError",
    "ScriptWarning",
    "Spikes",
    "Trace",
    "nest",
    "to_neo",
    "write_nwb",
]

# Pickles and tracebacks then name the public place, whatever becomes of the private ones.
for _public in (Model, Results, Retina, ScriptError, ScriptWarning, Spikes, Trace):
    _public.__module__ = __name__
