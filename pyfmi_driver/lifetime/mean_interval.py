"""The interval of a mean, also of values that are skewed, mostly zero, bounded or all alike.

It needs only running sums. The values are replaced by the two values that have their mean, variance and skew.
Each limit is then Clopper and Pearson's for the share of those two, after one imagined run has been added beyond
them, but within the bounds. That run stands for what a few runs have missed, and matters less as they grow.
For zeros and ones between the bounds 0 and 1, this is Clopper and Pearson's own interval.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from pyfmi_driver.lifetime.estimate import Estimate, sample_mean, tail_probability

# The imagined run lies this many gaps between the two values further out, over the number of runs on that side.
# Chosen for the coverage that benchmarks/mean_intervals.py measures.
_REACH = 4.0
# Cochran's rule: Student's interval needs this many values, times the square of their skew.
_VALUES_FOR_A_SKEW = 25
# Values within this share of each other differ by rounding.
ROUNDING = 1e-11
# Modelica.Constants.inf is 1e60, and other tools write the largest float.
_AS_GOOD_AS_INFINITE = 1e37


@dataclass(frozen=True)
class Bounds:
    """What is known of a quantity before any run."""

    low: float = -math.inf
    high: float = math.inf
    #: A count. If all runs are alike, another one is then assumed to differ by one.
    is_count: bool = False
    #: A difference between paired runs. If a few have changed one way, the next may change as far the other way.
    is_change: bool = False

    @classmethod
    def of(cls, limits: Sequence[float | None] | None, *, is_count: bool = False) -> "Bounds":
        """From ``[low, high]`` as in ``summary.json``, where ``None`` is no bound."""
        low, high = limits or (None, None)
        if low is None or low <= -_AS_GOOD_AS_INFINITE:
            low = -math.inf
        if high is None or high >= _AS_GOOD_AS_INFINITE:
            high = math.inf
        return cls(low, high, is_count)

    def of_a_change(self) -> "Bounds":
        width = self.high - self.low
        return Bounds(-width, width, self.is_count, is_change=True)


UNBOUNDED = Bounds()


class _Moments(NamedTuple):
    n: np.ndarray
    mean: np.ndarray
    #: The sums of the squares and of the cubes of the distances from the mean.
    squares: np.ndarray
    cubes: np.ndarray

    def joined(self, other: "_Moments") -> "_Moments":
        n = self.n + other.n
        ours = self.n / np.maximum(n, 1)
        theirs = other.n / np.maximum(n, 1)
        gap = other.mean - self.mean
        squares = self.squares + other.squares + gap**2 * n * ours * theirs
        cubes = self.cubes + other.cubes + gap**3 * n * ours * theirs * (ours - theirs)
        cubes = cubes + 3 * gap * (ours * other.squares - theirs * self.squares)
        return _Moments(n, self.mean + gap * theirs, squares, cubes)

    def mirrored(self) -> "_Moments":
        return _Moments(self.n, -self.mean, self.squares, -self.cubes)

    def two_values(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The lesser and the greater value with these moments, and the number of runs that have the greater."""
        deviation = np.sqrt(self.squares / self.n)
        skew = self.cubes / self.n / deviation**3
        # In this form, a large skew of either sign loses no digits.
        ratio = np.exp(np.arcsinh(skew / 2))
        return self.mean - deviation / ratio, self.mean + deviation * ratio, self.n / (1 + ratio**2)


class RunningMean:
    """The mean of independent runs, in memory that does not grow with them.

    Each run gives one number, or an array of them such as a curve. A value that is not finite is left out.
    """

    def __init__(self, bounds: Bounds = UNBOUNDED) -> None:
        self.bounds = bounds
        self._moments = _Moments(*np.zeros(4))
        self._least = np.array(math.inf)
        self._greatest = np.array(-math.inf)

    @classmethod
    def of_sums(
        cls,
        count: np.ndarray,
        origin: np.ndarray,
        powers: Sequence[np.ndarray],
        extremes: tuple[np.ndarray, np.ndarray],
        bounds: Bounds = UNBOUNDED,
    ) -> "RunningMean":
        """``powers`` are the sums of the values' distances from ``origin``, of their squares and of their cubes."""
        total, squares, cubes = powers
        shift = total / np.maximum(count, 1)
        central_squares = np.maximum(squares - shift * total, 0)
        central_cubes = cubes - 3 * shift * squares + 2 * shift**2 * total
        running = cls(bounds)
        running._moments = _Moments(count, origin + shift, central_squares, central_cubes)
        running._least, running._greatest = extremes
        return running

    @property
    def count(self) -> np.ndarray:
        return self._moments.n

    def add(self, runs: ArrayLike) -> None:
        """``runs`` has a run in each row. Many at once cost little more than one."""
        values = np.asarray(runs, dtype=float)
        known = np.isfinite(values)
        least = values.min(axis=0, where=known, initial=math.inf)
        greatest = values.max(axis=0, where=known, initial=-math.inf)
        n = known.sum(axis=0)
        # Measured from one of them, equal values have a spread of exactly zero.
        origin = np.where(n > 0, least, 0.0)
        offsets = np.where(known, values - origin, 0.0)
        shift = offsets.sum(axis=0) / np.maximum(n, 1)
        distances = np.where(known, offsets - shift, 0.0)
        squares = distances * distances
        batch = _Moments(n, origin + shift, squares.sum(axis=0), (squares * distances).sum(axis=0))
        self._moments = self._moments.joined(batch)
        self._least = np.minimum(self._least, least)
        self._greatest = np.maximum(self._greatest, greatest)

    def estimate(self, confidence: float = 0.95) -> Estimate:
        """Of one number for each run."""
        return Estimate(*map(float, self.limits(confidence)))

    def limits(self, confidence: float = 0.95) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The mean, and its lower and upper limit.

        A limit is NaN for a single run, and on a side without a bound if all runs are alike.
        """
        tail = tail_probability(confidence)
        moments = self._moments
        with np.errstate(all="ignore"):
            noise = ROUNDING * np.maximum(np.abs(self._least), np.abs(self._greatest))
            # A model need not keep to the limits that it declares.
            low = np.where(self._least < self.bounds.low - noise, -math.inf, self.bounds.low)
            high = np.where(self._greatest > self.bounds.high + noise, math.inf, self.bounds.high)
            are_alike = self._greatest - self._least <= noise
            upper = self._upper_limit(moments, high, are_alike, tail)
            lower = 0.0 - self._upper_limit(moments.mirrored(), -low, are_alike, tail)
        mean = np.where(moments.n > 0, np.clip(moments.mean, low, high), math.nan)
        return mean, lower, upper

    def limits_of_a_curve(self, confidence: float = 0.95) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """As :meth:`limits`, for values at a row of times.

        Where all runs are alike after the start, another may differ by as much as any two do at some time, but
        within what the curve has reached.
        """
        mean, lower, upper = self.limits(confidence)
        counted = self.count > 1
        widest = np.max(self._greatest - self._least, where=counted, initial=0.0)
        reach = np.where(np.arange(len(mean)) > 0, widest, 0.0)
        unseen_share = 1 - tail_probability(confidence) ** (1 / np.maximum(self.count, 1))
        below = unseen_share * np.clip(mean - self._least.min(), 0, reach)
        above = unseen_share * np.clip(self._greatest.max() - mean, 0, reach)
        lower = np.where(np.isnan(lower) & counted, mean - below, lower)
        upper = np.where(np.isnan(upper) & counted, mean + above, upper)
        return mean, lower, upper

    def _upper_limit(
        self, moments: _Moments, bound: np.ndarray, are_alike: np.ndarray, tail: float
    ) -> np.ndarray:
        unseen = np.where(np.isinf(bound) & self.bounds.is_count, moments.mean + 1, bound)
        if_alike = moments.mean + (unseen - moments.mean) * (1 - tail ** (1 / moments.n))
        if_unlike = _upper_limit_of_unlike(moments, bound, tail, is_change=self.bounds.is_change)
        limit = np.where(are_alike, if_alike, if_unlike)
        return np.where((moments.n > 1) & np.isfinite(limit), np.minimum(limit, bound), math.nan)


def _upper_limit_of_unlike(
    moments: _Moments, bound: np.ndarray, tail: float, *, is_change: bool
) -> np.ndarray:
    lesser, greater, runs_above = moments.two_values()
    imagined = greater + _REACH * (greater - lesser) / runs_above
    if is_change:
        mirrored = 2 * moments.mean - lesser
        imagined = np.maximum(imagined, mirrored)
    imagined = np.minimum(imagined, bound)
    widened = moments.joined(_Moments(np.array(1), imagined, np.array(0.0), np.array(0.0)))
    lesser, greater, runs_above = widened.two_values()
    share = special.betaincinv(runs_above, widened.n - runs_above, 1 - tail)
    return np.maximum(lesser + (greater - lesser) * share, moments.mean)


def mean_estimate(values: ArrayLike, confidence: float = 0.95, bounds: Bounds = UNBOUNDED) -> Estimate:
    """The mean of the finite ones of independent ``values``."""
    running = RunningMean(bounds)
    running.add(values)
    return running.estimate(confidence)


def change_estimate(changes: np.ndarray, confidence: float, bounds: Bounds = UNBOUNDED) -> Estimate:
    """The mean of finite ``changes`` between paired runs, of a quantity that has these ``bounds``.

    It has Student's interval, unless they are too skewed for that, as when few pairs differ or none does.
    """
    if len(changes) < 2:
        return sample_mean(changes, confidence)
    possible = bounds.of_a_change()
    if np.ptp(changes) <= ROUNDING * np.abs(changes).max():
        suits_student = changes.any() or math.isinf(possible.high)
    else:
        standardised = (changes - changes.mean()) / changes.std()
        skew = np.mean(standardised**3)
        suits_student = len(changes) >= _VALUES_FOR_A_SKEW * skew**2
    if suits_student:
        return sample_mean(changes, confidence)
    return mean_estimate(changes, confidence, possible)
