import os
from collections.abc import Iterable, Mapping, Sequence
from collections.abc import Set as AbstractSet
from numbers import Integral, Real

import numpy as np


def spell(value: object) -> str:
    """A value as a script writes it."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, bool):
        return str(value)
    if isinstance(value, Real):
        return str(int(value)) if isinstance(value, Integral) else spell_float(float(value))
    if isinstance(value, str | os.PathLike):
        text = os.fsdecode(value)
        if "\n" in text or "\r" in text:
            raise ValueError(f"a text in a script cannot hold a line break: {text!r}")
        return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'"
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{spell(key)}: {spell(each)}" for key, each in value.items()) + "}"
    if isinstance(value, AbstractSet):
        raise TypeError("a Python set has no order; write {'name': value}, or a list")
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return "[" + ", ".join(map(spell, value)) + "]"
    raise TypeError(f"a script cannot hold {value!r}")


def spell_float(number: float) -> str:
    if not np.isfinite(number):
        raise ValueError(f"a script's numbers are finite, not {number}")
    return repr(number)


class Model:
    """A script that is built with its own calls. `str(model)` is its text.

    Parameters are given as dictionaries or as keywords. They are checked by `Retina(model)`.
    """

    def __init__(self, text: str = "") -> None:
        """`text` is a script to start from."""
        self._lines = [text.removesuffix("\n")] if text else []

    def __str__(self) -> str:
        return "".join(line + "\n" for line in self._lines)

    def _add(self, statement: str, /, *arguments: object, **parameters: object) -> None:
        every = [*arguments, parameters] if parameters else arguments
        self._lines.append(f"retina.{statement}({', '.join(map(spell, every))})")

    def Input(self, kind: str, /, *arguments: object, **parameters: object) -> None:
        """Chooses the stimulus."""
        self._add("Input", kind, *arguments, **parameters)

    def Create(self, kind: str, id: str, /, *arguments: object, **parameters: object) -> None:
        """Adds a module: a layer of cells."""
        self._add("Create", kind, id, *arguments, **parameters)

    def Connect(
        self, source: str | Sequence[str], target: str, /, *arguments: object, **parameters: object
    ) -> None:
        """Feeds a 'Current' or 'Conductance' port, from an id or a sum such as ['a', '-', 'b']."""
        self._add("Connect", source, target, *arguments, **parameters)

    def Multimeter(
        self, kind: str, title: str, id: str, /, *arguments: object, **parameters: object
    ) -> None:
        """Records a module, a built-in source or 'Input'."""
        self._add("Multimeter", kind, title, id, *arguments, **parameters)

    def Output(self, kind: str, id: str, /, *arguments: object, **parameters: object) -> None:
        """Adds a movie or the spikes of what is connected to `id`."""
        self._add("Output", kind, id, *arguments, **parameters)

    def Show(self, id: str, /, *arguments: object, **parameters: object) -> None:
        """Gives a layer a window, when the command line runs the script."""
        self._add("Show", id, *arguments, **parameters)

    def TempStep(self, ms: float, /) -> None:
        """The length of a step."""
        self._add("TempStep", ms)

    def SimTime(self, ms: float, /) -> None:
        """The length of a run."""
        self._add("SimTime", ms)

    def NumTrials(self, count: int, /) -> None:
        """How many trials the command line runs."""
        self._add("NumTrials", count)

    def PixelsPerDegree(self, pixels: float, /) -> None:
        """The scale of the frame."""
        self._add("PixelsPerDegree", pixels)

    def NRepetitions(self, steps: float, /) -> None:
        """How long each image of a sequence is shown."""
        self._add("NRepetitions", steps)

    def InitialValue(self, value: float | str, /) -> None:
        """What every state starts from: a number, or 'steady'."""
        self._add("InitialValue", value)

    def ColorModel(self, name: str, /) -> None:
        """How colours become cone signals: 'COREM' or 'sRGB'."""
        self._add("ColorModel", name)

    def DisplayDelay(self, ms: float, /) -> None:
        """The pause after each step, while windows are open."""
        self._add("DisplayDelay", ms)

    def DisplayZoom(self, zoom: float, /) -> None:
        """The size of a cell in the live windows."""
        self._add("DisplayZoom", zoom)

    def DisplayWindows(self, count: int, /) -> None:
        """How many live windows stand in a row."""
        self._add("DisplayWindows", count)
