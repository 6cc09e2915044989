"""What OpenModelica's FMUs need beyond the FMI standard."""

import ctypes
from contextlib import suppress
from typing import Any

from pyfmi_driver.fmi.description import FmuInfo


def own_interval(info: FmuInfo, span: float) -> float:
    """How often OpenModelica's executable would look at the model: at its ``Interval``, and 500 times at least.

    The study's output interval has no say, so that it changes no life.
    """
    interval = info.defaults.get("stepSize") or span
    own_span = info.defaults.get("stopTime", 0.0) - info.defaults.get("startTime", 0.0)
    suits_span = span <= max(own_span, 1e5 * interval)
    return min(span / 500, interval if suits_span else span)


def declared_nominals(info: FmuInfo) -> list[float] | None:
    """Asked for the nominal values of its states, the FMU says 1 for all. Its description has the true ones."""
    if not info.by_openmodelica or not info.states or len(info.state_names) != info.states:
        return None
    return [info.variables[name].nominal for name in info.state_names]


class _FileInfo(ctypes.Structure):
    """The runtime's ``FILE_INFO``: a statement's place in its source."""

    _fields_ = (
        ("filename", ctypes.c_char_p),
        *((name, ctypes.c_int) for name in ("lineStart", "colStart", "lineEnd", "colEnd", "readonly")),
    )


_Terminate = ctypes.CFUNCTYPE(None, _FileInfo, ctypes.c_char_p)


class TerminationFlag:
    """Catches Modelica's ``terminate()``, which in these FMUs otherwise ends in an error or a crash.

    Their runtime calls it through the pointer ``omc_terminate``, which is all that their Windows builds export of
    it. This points that at a function which only takes note. It must live as long as the library is in use.
    """

    def __init__(self, library: Any) -> None:
        self._flag = ctypes.c_int()
        self.message = ""
        with suppress(ValueError, AttributeError):  # not OpenModelica's
            pointer = ctypes.c_void_p.in_dll(library, "omc_terminate")
            self._function = _Terminate(self._take_note)
            pointer.value = ctypes.cast(self._function, ctypes.c_void_p).value

    def _take_note(self, _: _FileInfo, message: bytes | None) -> None:
        self._flag.value = 1
        self.message = (message or b"").decode(errors="replace")

    @property
    def address(self) -> int:
        return ctypes.addressof(self._flag)

    def __bool__(self) -> bool:
        return bool(self._flag.value)
