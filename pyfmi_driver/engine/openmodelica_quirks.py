"""What OpenModelica's FMUs need beyond the FMI standard."""

import ctypes
from typing import Any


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
