"""The statistics of some variables at each output time over a group of runs. fmu/curves does the work."""

import ctypes
from collections.abc import Sequence
from ctypes import POINTER, c_char_p, c_int, c_size_t, c_void_p
from enum import IntEnum
from functools import cache

import numpy as np

from pyfmi_driver.lifetime.mean_interval import Bounds, RunningMean
from pyfmi_driver.support.toolchain import c_compiler

#: The numbers of bins that a cell may have, the best first.
BINS = (128, 64, 32)
# As in fmu/curves/distribution.h.
_HEADER = ("count", "least", "greatest", "origin", "sum", "squares", "cubes", "centre", "scale", "shift")
_DOUBLES_IN_A_BIN = 3
# Leaving out a run that has ended moves the later ones of its batch.
_MOST_RUNS_AT_ONCE = 1000


class Fill(IntEnum):
    """What a run gives to the times after its end."""

    NOTHING = 0
    LAST_ROW = 1
    ZERO = 2


class _Cells(ctypes.Structure):
    _fields_ = (("memory", c_void_p), ("times", c_size_t), ("columns", c_size_t), ("bins", c_size_t))


@cache
def _library() -> ctypes.CDLL:
    library = ctypes.CDLL(str(c_compiler().own_library("curves")))
    library.cells_add.argtypes = (POINTER(_Cells), c_void_p, c_void_p, c_size_t)
    library.cells_quantiles.argtypes = (POINTER(_Cells), c_void_p, c_size_t, c_void_p)
    library.cells_quantiles.restype = None
    return library


def doubles_in_a_cell(bins: int) -> int:
    return len(_HEADER) + _DOUBLES_IN_A_BIN * bins


class CurveCells:
    """``memory`` is all its state: a cell for each time and each variable."""

    def __init__(self, times: int, variables: int, bins: int = BINS[0]) -> None:
        self.memory = np.zeros((times, variables, doubles_in_a_cell(bins)))
        self._cells = _Cells(self.memory.ctypes.data, times, variables, bins)

    def add(self, runs: Sequence[bytes], fills: Sequence[Fill]) -> None:
        """Each run is as ``RunResult.curves``."""
        for first in range(0, len(runs), _MOST_RUNS_AT_ONCE):
            part = slice(first, first + _MOST_RUNS_AT_ONCE)
            self._add_batch(runs[part], fills[part])

    def _add_batch(self, runs: Sequence[bytes], fills: Sequence[Fill]) -> None:
        count = len(runs)
        pointers = (c_char_p * count)(*runs)
        codes = np.array(fills, c_int)
        if not _library().cells_add(self._cells, pointers, codes.ctypes.data, count):
            raise MemoryError

    def field(self, name: str, variable: int) -> np.ndarray:
        return self.memory[:, variable, _HEADER.index(name)]

    def mean(self, variable: int, bounds: Bounds) -> RunningMean:
        count, origin, least, greatest = (
            self.field(n, variable) for n in ("count", "origin", "least", "greatest")
        )
        powers = [self.field(name, variable) for name in ("sum", "squares", "cubes")]
        return RunningMean.of_sums(count, origin, powers, (least, greatest), bounds)

    def holds_zeros_and_ones(self, variable: int) -> bool:
        """Whether it has been 1, and never anything but 0 or 1."""
        if self.field("least", variable).min() < 0 or self.field("greatest", variable).max() != 1:
            return False
        # The distances from the first value are then 0 or 1 in size, and only so do their squares add up alike.
        starts_whole = np.isin(self.field("origin", variable), (0, 1)).all()
        return bool(
            starts_whole and (abs(self.field("sum", variable)) == self.field("squares", variable)).all()
        )

    def quantiles(self, shares: Sequence[float]) -> np.ndarray:
        """For each time, variable and share."""
        wanted = np.array(shares, float)
        found = np.empty((*self.memory.shape[:2], len(wanted)))
        _library().cells_quantiles(self._cells, wanted.ctypes.data, len(wanted), found.ctypes.data)
        return found
