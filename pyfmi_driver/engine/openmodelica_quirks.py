"""What OpenModelica's FMUs need beyond the FMI standard."""

import ctypes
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


class TerminationFlag:
    """Catches Modelica's ``terminate()``, which in these FMUs otherwise ends in an error or a crash.

    Their runtime calls it through a pointer, and also holds the version that its simulation executables
    use, which only sets a flag. This points the first at the second.
    """

    def __init__(self, library: Any) -> None:
        try:
            self._flag = ctypes.c_int.in_dll(library, "terminationTerminate")
            self._message = ctypes.c_char_p.in_dll(library, "TermMsg")
            gentle = ctypes.cast(library.omc_terminate_simulation, ctypes.c_void_p)
            ctypes.c_void_p.in_dll(library, "omc_terminate").value = gentle.value
        except (ValueError, AttributeError):  # not OpenModelica's, or built without these names
            self._flag, self._message = ctypes.c_int(), ctypes.c_char_p()
        self._flag.value = 0

    @property
    def address(self) -> int:
        return ctypes.addressof(self._flag)

    def __bool__(self) -> bool:
        return bool(self._flag.value)

    @property
    def message(self) -> str:
        return (self._message.value or b"").decode(errors="replace") if self else ""
