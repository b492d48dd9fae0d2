import threading
import warnings
from collections.abc import Iterable, Mapping
from os import PathLike
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from retina import _core
from retina._errors import ScriptError, ScriptWarning
from retina._model import Model, spell
from retina._results import Results, Spikes, Trace


class Exclusive:
    """Lends the core to one caller at a time, since the GIL does not guard it."""

    def __init__(self, core: _core.Retina) -> None:
        self._core = core
        self._lock = threading.Lock()

    def __enter__(self) -> _core.Retina:
        if not self._lock.acquire(blocking=False):
            raise RuntimeError("this Retina is running; give each thread its own")
        return self._core

    def __exit__(self, *exception: object) -> None:
        self._lock.release()


def id_list(ids: Iterable[str]) -> list[str]:
    return [ids] if isinstance(ids, str) else list(ids)


class Retina:
    """A model in motion. It writes no files and opens no windows.

    Args:
        model: a script, a VirtualRetina XML file, the name of a shipped example, or a Model.
        parameters: values for any names that `--set` takes.
        input: frames that replace the stimulus, as `--input` does.
        fps: their rate.
        steps_per_frame: or how long each is held.
        camera: a (width, height); the stimulus is then the frames that you hand in.
        record: layers to record after every step, as traces shaped (step, y, x).
        layers: those that `layer` can read and whose spikes are kept; by default, every module.
        seed: of all noise.
        threads: at most; 0 for OMP_NUM_THREADS or the cores.
        precision: of the arithmetic.

    Raises:
        ScriptError: with every fault, and the line of each.
    """

    def __init__(
        self,
        model: str | PathLike[str] | Model,
        *,
        parameters: Mapping[str, object] | None = None,
        input: str | PathLike[str] | None = None,
        fps: float | None = None,
        steps_per_frame: float | None = None,
        camera: tuple[int, int] | None = None,
        record: Iterable[str] = (),
        layers: Iterable[str] | None = None,
        seed: int = 0,
        threads: int = 0,
        precision: Literal["double", "single"] = "double",
    ) -> None:
        if precision not in ("double", "single"):
            raise ScriptError(f"'precision' must be 'double' or 'single', not {precision!r}")
        if not 0 <= seed < 2**64:
            raise ScriptError(f"'seed' must be a whole number from 0 up, not {seed!r}")
        if not isinstance(input, str | PathLike | None):
            raise ScriptError("'input' is a path; for arrays, give 'camera' and call step(frame)")
        options = _core.Options()
        options.parameters = {name: spell(value) for name, value in (parameters or {}).items()}
        options.input = input
        options.fps = fps
        options.steps_per_frame = steps_per_frame
        options.camera = None if camera is None else _core.FrameSize(*camera)
        options.record = id_list(record)
        options.layers = None if layers is None else id_list(layers)
        options.seed = seed
        options.threads = threads
        options.single_precision = precision == "single"
        if isinstance(model, Model):
            core = _core.from_text(str(model), options, "<model>")
        else:
            core = _core.from_file(model, options)
        self._core = Exclusive(core)
        self._step_ms = core.step_ms()
        self._warning_count = 0
        self._warn(core)

    def _warn(self, core: _core.Retina) -> None:
        for message in core.warnings()[self._warning_count :]:
            self._warning_count += 1
            warnings.warn(message, ScriptWarning, stacklevel=3)

    def run(self, duration_ms: float | None = None) -> Results:
        """Runs on, and returns what was recorded since the last call.

        Without a duration it ends where the command line would. With one it may pass SimTime, but
        not the input's end. After Ctrl-C or an error, `run(0)` gives what was recorded until then.
        """
        with self._core as core:
            core.run(duration_ms)
            start, end, traces, spikes = core.take_results()
        return Results(
            start,
            end,
            {name: Trace(*fields) for name, fields in traces.items()},
            {name: Spikes(*fields) for name, fields in spikes.items()},
        )

    def step(self, frame: ArrayLike | None = None) -> Results:
        """Runs one step, on `frame` if one is given."""
        if frame is not None:
            self.set_frame(frame)
        return self.run(self._step_ms)

    def set_frame(self, frame: ArrayLike) -> None:
        """Hands the `camera` input a frame, which it holds until the next.

        It is shaped (y, x), or (y, x, 3) in the order red, green, blue. Values are used as they
        are; sRGB and a ConeMosaic take white to be the parameter `Input.white`, by default 255.
        """
        pixels = np.asarray(frame)
        if pixels.ndim not in (2, 3) or pixels.dtype.kind not in "biuf":
            raise ScriptError(
                "a frame holds real numbers, shaped (y, x) or (y, x, 3); "
                f"this is {pixels.dtype}, shaped {pixels.shape}"
            )
        sample = np.uint8 if pixels.dtype == np.uint8 else np.float64
        with self._core as core:
            core.set_frame(np.ascontiguousarray(np.atleast_3d(pixels), sample))
            self._warn(core)

    def reset(self, trial: int = 1) -> None:
        """Returns to time 0, with the noise of this trial."""
        with self._core as core:
            core.reset(trial)

    def layer(self, id: str) -> NDArray[np.float64]:
        """A module after the latest step, shaped (y, x)."""
        with self._core as core:
            return core.layer(id)

    def positions(self, id: str) -> NDArray[np.float64]:
        """Each cell's x and y in degrees, shaped (y, x, 2); NaN where a mosaic has no cell."""
        with self._core as core:
            return core.positions(id)

    def cell_types(self, id: str) -> NDArray[np.uint8]:
        """Of a mosaic, shaped (y, x): 1, 2, 3 for L, M, S; 1, 2 for ON, OFF; 0 for no cell."""
        with self._core as core:
            return core.cell_types(id).astype(np.uint8)

    def output(self) -> NDArray[np.float64]:
        """After the latest step, the cells of the layers connected to 'Output', in one row."""
        with self._core as core:
            return core.output()

    @property
    def output_size(self) -> int:
        """The length of `output()`."""
        with self._core as core:
            return core.output_size()

    @property
    def time_ms(self) -> float:
        """When the next step starts."""
        with self._core as core:
            return core.time_ms()

    @property
    def step_ms(self) -> float:
        """The length of a step."""
        return self._step_ms

    @property
    def frame_size(self) -> tuple[int, int]:
        """The stimulus's width and height."""
        with self._core as core:
            size = core.frame_size()
        return size.width, size.height

    def update(self, image: ArrayLike | None = None) -> None:
        """COREM's name for `step`. What the step records is dropped."""
        self.step(image)

    def getValue(self, row: int, col: int, layer: int = 0) -> float:
        """One cell of the layers connected to 'Output', which count from 0, as in COREM."""
        with self._core as core:
            return core.output_at(row, col, layer)
