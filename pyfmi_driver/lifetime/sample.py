"""Lives in the form that a likelihood needs: each kind of observation apart, with equal rows merged."""

from dataclasses import dataclass

import numpy as np

from pyfmi_driver.lifetime.life_data import LifeData


class NoMaximumError(ArithmeticError):
    """The likelihood has no maximum. The message says why."""


@dataclass(frozen=True)
class Sample:
    """Distinct times of each kind, in order, with the units at each."""

    failure_times: np.ndarray
    failure_counts: np.ndarray
    censored_times: np.ndarray
    censored_counts: np.ndarray
    entry_times: np.ndarray
    entry_counts: np.ndarray
    #: Failures that are only known to lie after a start and by an end.
    interval_starts: np.ndarray
    interval_ends: np.ndarray
    interval_counts: np.ndarray

    @classmethod
    def of(cls, data: LifeData) -> "Sample":
        seen = data.observed
        between = seen & data.in_interval
        spans, slots = np.unique([data.after[between], data.time[between]], axis=1, return_inverse=True)
        return cls(
            *_merged(data.time, data.count, seen & data.failed & ~between),
            *_merged(data.time, data.count, seen & ~data.failed),
            *_merged(data.entry, data.count, seen & (data.entry > 0)),
            spans[0],
            spans[1],
            np.bincount(slots.ravel(), data.count[between], spans.shape[1]),
        )

    @property
    def is_plain(self) -> bool:
        """Whether all units were followed from new, and all failure times are exact."""
        return len(self.entry_times) == len(self.interval_counts) == 0

    @property
    def failures(self) -> float:
        return float(self.failure_counts.sum() + self.interval_counts.sum())

    @property
    def first_failure(self) -> float:
        """The time by which some unit is known to have failed."""
        return float(np.concatenate([self.failure_times[:1], self.interval_ends]).min())

    @property
    def longest(self) -> float:
        return float(
            np.concatenate([self.failure_times[-1:], self.censored_times[-1:], self.interval_ends]).max()
        )

    def check_maximum_exists(self) -> None:
        if self.failures == 0:
            raise NoMaximumError("there are no failures")
        if self.first_failure == 0:
            raise NoMaximumError("some units fail at time zero, which this distribution rules out")
        reached = np.concatenate([self.failure_times[-1:], self.censored_times[-1:], self.interval_starts])
        if self.first_failure < reached.max() * (1 - 1e-12):
            return
        if len(self.interval_counts):
            raise NoMaximumError("all failures may have been at one time, and no unit is known to outlive it")
        if self.failures == 1:
            raise NoMaximumError("the only failure is the longest time")
        raise NoMaximumError("all failures are at one time, and no unit outlived them")


def _merged(times: np.ndarray, counts: np.ndarray, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    distinct = np.unique(times[rows])
    return distinct, np.bincount(np.searchsorted(distinct, times[rows]), counts[rows], len(distinct))
