"""The survival curve without any assumed distribution, and the figures read from it."""

import math
from bisect import bisect_left
from collections.abc import Callable

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from pyfmi_driver.lifetime.curve import HARMLESS_GAP, PRODUCT_ROUNDING, Curve
from pyfmi_driver.lifetime.estimate import (
    Estimate,
    check_share,
    log_log_limits,
    normal_quantile,
    student_interval,
    tail_probability,
)
from pyfmi_driver.lifetime.life_data import LifeData

_KOLMOGOROV_95 = 1.358


class KaplanMeier(Curve):
    """The product-limit estimate, with Greenwood's variance and log-log pointwise intervals.

    Before the first failure and after the last unit has failed, that variance is zero or undefined, and
    the exact binomial limit takes its place. With late entry, the curve is that of units that reach the
    age ``first_entry``.

    ``data`` holds the lives, and results are in its unit of time. ``confidence`` is the level of the intervals,
    between 0 and 1.
    """

    name = "Kaplan-Meier"

    def __init__(self, data: LifeData, *, confidence: float = 0.95) -> None:
        self._tail = tail_probability(confidence)
        self.confidence = confidence
        self.table = table = data.risk_table
        self.time = self._seen = table.time
        self.first_entry = float(data.entry[data.observed].min())
        self._units, self._is_late = data.n, data.has_late_entry
        #: The share that survives beyond each of ``time``.
        self.survival = np.cumprod(1 - table.failures / table.at_risk)
        #: The variance of the logarithm of ``survival``.
        self.greenwood = np.cumsum(self._variance_steps())
        # With late entry the number at risk may rise again, which says nothing of the time before.
        self._fewest_at_risk = np.minimum.accumulate(table.at_risk) if data.has_late_entry else table.at_risk

    def at(self, times: np.ndarray) -> np.ndarray:
        """The survival at ``times``, in the data's unit, without its limits."""
        return self.band(times)[0]

    def band(self, times: ArrayLike) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Survival with its lower and upper limits at ``times``, in the data's unit; NaN beyond the data."""
        times = np.atleast_1d(np.asarray(times, dtype=float))
        step = np.searchsorted(self.time, times, side="right") - 1
        value = np.where(step < 0, 1.0, self.survival[step])
        lower, upper = log_log_limits(value, value * np.sqrt(self.greenwood[step]), self.confidence)
        reached = self._fewest_at_risk[np.minimum(np.searchsorted(self.time, times), len(self.time) - 1)]
        lower = np.where(value == 1, self._tail ** (1 / reached), np.where(value == 0, 0.0, lower))
        last = min(int(np.count_nonzero(self.survival)), len(self.time) - 1)
        effective_units = self.table.at_risk[last] / (self.survival[last - 1] if last else 1.0)
        at_zero = 1 - self._tail ** (1 / effective_units)
        upper = np.where(value == 1, 1.0, np.where(value == 0, at_zero, upper))
        unknown = np.where((times > self.time[-1]) & (value > 0), np.nan, 0.0)
        return value + unknown, lower + unknown, upper + unknown

    def quantile(self, share: float) -> Estimate:
        """The first time by which ``share`` of the units have failed: 0.1 gives the B10 life.

        The interval is where the survival curve's own intervals contain ``1 - share``.
        """
        check_share(share)
        level = (1 - share) * (1 + PRODUCT_ROUNDING)
        index = bisect_left(self.survival, -level, key=lambda survival: -survival)
        value = self.time[index] if index < len(self.time) else None
        # Before the first failure, the lower limit falls just after each censoring instead of at a time.
        unfailed = self._fewest_at_risk[: bisect_left(self.survival, True, key=lambda left: left < 1) + 1]
        too_few = np.flatnonzero(self._tail ** (1 / unfailed) <= level)
        if len(too_few):
            lower = self.time[too_few[0] - 1] if too_few[0] else 0.0
        else:
            lower = self._first_time_below(level, 1)
        return Estimate(value, self.time[-1] if lower is None else lower, self._first_time_below(level, 2))

    def mean(self, *, up_to: float | None = None) -> Estimate:
        """The mean life, restricted to ``up_to``, in the data's unit, or else to the longest time seen."""
        horizon = self.time[-1] if up_to is None else up_to
        if horizon > self.time[-1] and not self.is_complete:
            return Estimate(None)
        area, error = self.area(horizon)
        if self.is_complete and horizon >= self.time[-1]:
            estimate = student_interval(area, error, self.table.failures.sum() - 1, self.confidence)
            return Estimate(area, estimate.lower and max(0.0, estimate.lower), estimate.upper)
        if error == 0 or area >= horizon:
            # Nothing failed before the horizon, though as many as the binomial limit allows might have.
            reached = self._fewest_at_risk[np.searchsorted(self.time, horizon)]
            return Estimate(area, area * self._tail ** (1 / reached), area)
        # With few failures the time lost is skewed; on the logit scale it is not, and stays within bounds.
        share = area / horizon
        half = normal_quantile(self.confidence) * error / (area * (1 - share))
        return Estimate(area, *(horizon * special.expit(special.logit(share) + np.array([-half, half]))))

    def area(self, horizon: float) -> tuple[float, float]:
        """The area under the curve up to ``horizon``, in the data's unit, and its standard error."""
        widths = np.diff(np.minimum(self.time, horizon), append=horizon)
        remaining = np.cumsum((widths * self.survival)[::-1])[::-1]
        variance = float(np.sum(remaining**2 * self._variance_steps()))
        failures = self.table.failures[self.time <= horizon].sum()
        # Kaplan and Meier's correction, which makes this s²/n when nothing is censored.
        if failures > 1:
            variance *= failures / (failures - 1)
        return float(min(self.time[0], horizon) + remaining[0]), math.sqrt(variance)

    def departure(self, fitted: Callable[[np.ndarray], np.ndarray]) -> tuple[float, bool]:
        """The largest gap to a fitted curve, and whether that leaves Hall and Wellner's 95 % band.

        That band is Kolmogorov's, widened for censoring. It is cautious here, since the fit saw the same data.

        ``fitted`` gives the fit's survival at an array of times.
        """
        units = self._units
        largest, is_poor = 0.0, False
        # Where the curve falls to zero before other units enter, the rest of it means nothing.
        count = min(int(np.count_nonzero(self.survival)) + 1, len(self.time))
        for start in range(0, count, 50_000):
            steps = np.arange(start, min(start + 50_000, count))
            theirs = fitted(self.time[steps])
            after, before = self.survival[steps], np.where(steps > 0, self.survival[steps - 1], 1.0)
            widening = np.maximum(
                after * (1 + units * self.greenwood[steps]),
                before * (1 + units * np.where(steps > 0, self.greenwood[steps - 1], 0.0)),
            )
            # The band assumes that all are at risk at first. With fewer, it must be as wide as for those.
            widening = np.maximum(
                widening, np.sqrt(units / self._fewest_at_risk[steps]) * before * self._is_late
            )
            gap = np.maximum(np.abs(theirs - after), np.abs(theirs - before))
            allowed = np.maximum(_KOLMOGOROV_95 * widening / math.sqrt(units), HARMLESS_GAP)
            largest, is_poor = max(largest, float(gap.max())), is_poor or bool(np.any(gap > allowed))
        return largest, is_poor

    def to_dataframe(self) -> pd.DataFrame:
        survival, lower, upper = self.band(self.time)
        counts = {"at_risk": self.table.at_risk.astype(int), "failures": self.table.failures.astype(int)}
        return pd.DataFrame(
            {"time": self.time, **counts, "survival": survival, "lower": lower, "upper": upper}
        )

    def _variance_steps(self) -> np.ndarray:
        denominator = self.table.at_risk * (self.table.at_risk - self.table.failures)
        return np.divide(self.table.failures, denominator, out=denominator, where=denominator > 0)

    def _first_time_below(self, level: float, limit: int) -> float | None:
        for start in range(0, len(self.time), 50_000):
            times = self.time[start : start + 50_000]
            below = self.band(times)[limit] <= level
            if below.any():
                return float(times[below.argmax()])
        return None
