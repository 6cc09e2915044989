"""Observed lives: who failed when and of what, and who was still working."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pyfmi_driver.errors import InputError
from pyfmi_driver.lifetime.estimate import ShownAsTable

UNNAMED_CAUSE = "failure"


@dataclass(frozen=True)
class RiskTable:
    """For each distinct time, in order: units that reached it, and units that failed at it."""

    time: np.ndarray
    at_risk: np.ndarray
    failures: np.ndarray

    @property
    def leaving(self) -> np.ndarray:
        """Units that failed or were censored at each time."""
        return -np.diff(self.at_risk, append=0.0)


class LifeData(ShownAsTable):
    """Lives, some of them right-censored.

    ``failed`` is true for a failure and false for a unit that still worked at its ``time``; without it, all
    failed. ``count`` is the number of units in each row, ``cause`` labels the failures, and ``unit`` names
    the unit of ``time``.
    """

    def __init__(
        self,
        time: ArrayLike,
        *,
        failed: ArrayLike | None = None,
        count: ArrayLike | None = None,
        cause: Any = None,
        unit: str = "",
    ) -> None:
        self.unit = unit
        self.time = _numbers(time, "time", None)
        size = len(self.time)
        _refuse(~np.isfinite(self.time), self.time, "time", "Give a finite time, or leave the unit out.")
        _refuse(self.time < 0, self.time, "time", "A life cannot be negative.")
        flags = np.ones(size) if failed is None else _numbers(failed, "failed", size)
        _refuse((flags != 0) & (flags != 1), flags, "failed", "Give true or 1 for failed, false or 0 if not.")
        self.failed = flags.astype(bool)
        self.count = np.broadcast_to(1.0, size) if count is None else _numbers(count, "count", size)
        if count is not None:
            whole = (self.count >= 0) & (self.count == np.floor(self.count)) & (self.count < 2**53)
            _refuse(~whole, self.count, "count", "Give a whole number of units, zero or more.")
        self.cause = _causes(cause, self.failed & (self.count > 0))
        self.n = int(self.count.sum())
        self.failures = int(self.count[self.failed].sum())

    def __repr__(self) -> str:
        return f"LifeData(n={self.n}, failures={self.failures}, unit={self.unit!r})"

    def rows(self, selection: np.ndarray | slice) -> "LifeData":
        """The lives in some of the rows."""
        count = self.count[selection]
        return LifeData(
            self.time[selection],
            failed=self.failed[selection],
            count=None if np.all(count == 1) else count,
            cause=self.cause[selection],
            unit=self.unit,
        )

    @cached_property
    def risk_table(self) -> RiskTable:
        if self.n == 0:
            raise InputError("There are no lives to analyse. Give at least one.")
        time = np.unique(self.time[self.count > 0])
        leaving = self.count_at(time, self.count > 0)
        return RiskTable(time, np.cumsum(leaving[::-1])[::-1], self.count_at(time, self.failed))

    def count_at(self, distinct_times: np.ndarray, rows: np.ndarray) -> np.ndarray:
        """The units in ``rows``, a mask, at each of the data's distinct times."""
        rows = rows & (self.count > 0)
        slots = np.searchsorted(distinct_times, self.time[rows])
        return np.bincount(slots, self.count[rows], len(distinct_times)).astype(float, copy=False)

    def failures_by_cause(self) -> dict[str, int]:
        """The commonest cause comes first."""
        known = self.cause.codes >= 0
        totals = np.bincount(self.cause.codes[known], self.count[known], len(self.cause.categories))
        order = np.argsort(-totals, kind="stable")
        return {self.cause.categories[index]: int(totals[index]) for index in order if totals[index]}

    def to_dataframe(self) -> pd.DataFrame:
        columns = {"time": self.time, "failed": self.failed, "count": self.count.astype(np.int64)}
        return pd.DataFrame({**columns, "cause": self.cause})


def _numbers(values: ArrayLike, name: str, size: int | None) -> np.ndarray:
    try:
        if np.asarray(values).dtype.kind in "mM":
            raise TypeError("dates and durations have no unit that is safe to assume")
        numbers = np.asarray(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(f"'{name}' must hold numbers ({error}). Convert it first.") from None
    if numbers.ndim != 1 or size not in (None, len(numbers)):
        raise InputError(
            f"'{name}' has shape {numbers.shape}. Give a flat list, with one value for each life."
        )
    return numbers


def _refuse(wrong: np.ndarray, values: np.ndarray, name: str, advice: str) -> None:
    if wrong.any():
        raise InputError(f"Entry {wrong.argmax() + 1} of '{name}' is {values[wrong.argmax()]:g}. {advice}")


def _causes(cause: Any, failed: np.ndarray) -> pd.Categorical:
    """A label for each failure, and none for the other rows."""
    if cause is None:
        return pd.Categorical.from_codes(failed.astype(np.int8) - 1, [UNNAMED_CAUSE])
    given = pd.Categorical(cause)
    if len(given) != len(failed):
        raise InputError(f"'cause' has {len(given)} entries for {len(failed)} lives. Give one for each.")
    # The extra label at the end is the one that the code -1, for a missing cause, picks.
    labels = [str(label) or UNNAMED_CAUSE for label in given.categories] + [UNNAMED_CAUSE]
    distinct, renumbered = np.unique(labels, return_inverse=True)
    codes = np.where(failed, renumbered.astype(np.int32)[given.codes], np.int32(-1))
    return pd.Categorical.from_codes(codes, distinct.tolist())
