"""Simulation results, from the files of OpenModelica, Dymola and this package."""

from collections.abc import Iterable, Sequence
from os import PathLike
from pathlib import Path
from typing import Protocol

import numpy as np

from pyfmi_driver.errors import InputError
from pyfmi_driver.results.mat_matrices import damaged
from pyfmi_driver.results.mat_reader import MatResult
from pyfmi_driver.results.selection import select_names
from pyfmi_driver.results.trajectory import Trajectory

# Simulators step back by a rounding error around events; single precision makes that this large.
_TIME_ROUNDING = 1e-6


class ResultFile(Protocol):
    """An open result, whatever its format."""

    path: Path
    names: list[str]
    rows: int

    def parameters(self, names: Sequence[str]) -> dict[str, float]: ...

    def read(self, names: Sequence[str], start: int, stop: int) -> tuple[np.ndarray, list[np.ndarray]]: ...

    def describe(self, names: Sequence[str]) -> list[tuple[str, str]]: ...


def read_result(path: str | PathLike[str], variables: str | Iterable[str] | None = None) -> Trajectory:
    """Reads a ``.mat`` or CSV result.

    ``variables`` are names, or patterns with ``*`` and ``?``, of variables and parameters; only these are
    loaded. A file that was cut off gives its whole rows and logs a warning. Aliases share one array.
    """
    result = open_result(path)
    names = select_names(result.names, variables, where=str(path))
    parameters = result.parameters(names)
    varying = [name for name in names if name not in parameters]
    time, values = result.read(varying, 0, result.rows)
    check_time(result.path, time)
    described = dict(zip(names, result.describe(names), strict=True))
    return Trajectory(
        time=time,
        variables=dict(zip(varying, values, strict=True)),
        parameters=parameters,
        units={name: unit for name, (_, unit) in described.items() if unit},
        descriptions={name: text for name, (text, _) in described.items() if text},
    )


def open_result(path: str | PathLike[str]) -> ResultFile:
    """Reads the names in a result file, and leaves its values for later."""
    path = Path(path)
    with path.open("rb") as file:
        head = file.read(32)
    if not head:
        raise InputError(f"{path} is empty. Repeat the simulation that should have written it.")
    if head.startswith(b"MATLAB"):
        raise InputError(
            f"{path} is a MATLAB workspace (level 5 or later), not a result file of OpenModelica or Dymola. "
            "Give the file that the simulation wrote, or save it in MATLAB with the option -v4."
        )
    return MatResult(path)


def check_time(path: Path, time: np.ndarray) -> None:
    """Refuses time stamps that no simulation writes."""
    if not np.isfinite(time).all():
        raise damaged(path, "some of its time stamps are not numbers")
    steps_back = np.flatnonzero(time[1:] < time[:-1])
    before, after = time[steps_back], time[steps_back + 1]
    beyond_rounding = after < before - _TIME_ROUNDING * np.abs(before)
    if beyond_rounding.any():
        first = beyond_rounding.argmax()
        raise damaged(path, f"its time runs backwards, from {before[first]:g} to {after[first]:g} s")
