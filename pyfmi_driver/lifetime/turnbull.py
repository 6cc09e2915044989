"""The survival curve of failures that were found at inspections, and the figures read from it."""

import math
import warnings
from bisect import bisect_left
from collections.abc import Callable
from functools import cached_property
from itertools import pairwise

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pyfmi_driver.lifetime.curve import HARMLESS_GAP, PRODUCT_ROUNDING, Curve
from pyfmi_driver.lifetime.estimate import Estimate, check_share, tail_probability
from pyfmi_driver.lifetime.life_data import LifeData
from pyfmi_driver.lifetime.sample import Sample
from pyfmi_driver.lifetime.stepwise_hazard import StepwiseHazard

_MOST_KNOTS = 40
# A fit is held against the whole curve at once, so each point gets a wider interval.
_WHOLE_CURVE_CONFIDENCE = 0.999
# The search leaves traces of probability where there is none. A real step holds far more of one unit than this.
_TRACE = 1e-4


class Turnbull(Curve):
    """The maximum-likelihood survival curve under left, right and interval censoring, and late entry.

    The data tell how far the curve falls in each of some spans, but not where within them. There the estimate is
    a straight line, and the likelihood-ratio limits hold for any course. With late entry, the curve is that of
    units that reach the age ``first_entry``.

    ``data`` holds the lives, and results are in its unit of time. ``confidence`` is the level of the intervals,
    between 0 and 1.
    """

    name = "Turnbull"

    def __init__(self, data: LifeData, *, confidence: float = 0.95) -> None:
        tail_probability(confidence)
        self.confidence = confidence
        data = data.rows(data.observed)
        self._sample, self._units = Sample.of(data), data.n
        self.first_entry = float(data.entry.min())
        self._seen = np.unique([*data.entry, *data.after, *data.time])
        picks = np.linspace(0, len(self._seen) - 1, min(len(self._seen), _MOST_KNOTS)).round().astype(int)
        #: The times in the data, or an even choice of them.
        self.knots = self._seen[picks]
        self.has_all_knots = len(self.knots) == len(self._seen)
        #: Between ``starts[k]`` and ``ends[k]`` the curve falls from ``levels[k]`` to ``levels[k + 1]``.
        self.starts, self.ends, self.levels = _falls(data)
        #: Where the curve begins or ends a fall, and the longest time.
        self.time = np.unique([*self.starts, *self.ends, self._seen[-1]])
        #: The share that survives beyond each of ``time``.
        self.survival = self.at(self.time)

    def at(self, times: np.ndarray) -> np.ndarray:
        """The survival at ``times``, in the data's unit, without its limits; NaN beyond the data."""
        passed = np.searchsorted(self.ends, times, side="right")
        start, end = (np.append(each, np.inf)[passed] for each in (self.starts, self.ends))
        inside = times > start
        with np.errstate(invalid="ignore", divide="ignore"):
            part = np.where(inside, (times - start) / (end - start), 0.0)
        value = self.levels[passed] * (1 - part) + self.levels[passed + inside] * part
        return np.where((times > self._seen[-1]) & (value > 0), np.nan, value)

    def band(self, times: ArrayLike) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Survival with its limits at ``times``, in the data's unit. Each takes a search of its own."""
        times = np.atleast_1d(np.asarray(times, dtype=float))
        value = self.at(times)
        lower, upper = np.array([self._limits(min(time, self._seen[-1])) for time in times]).T
        return value, np.minimum(lower, value), np.maximum(upper, value)

    def quantile(self, share: float) -> Estimate:
        """The time by which ``share`` of the units have failed: 0.1 gives the B10 life.

        The interval is where the survival curve's own intervals contain ``1 - share``.
        """
        check_share(share)
        times = self._seen

        def side(time: float) -> int:
            return self._side_of(time, 1 - share, self.confidence)

        lower = times[max(0, bisect_left(times, 0, key=side) - 1)]
        beyond = bisect_left(times, 1, key=side)
        upper = times[beyond] if beyond < len(times) else math.inf
        reached = self.levels[1:] <= (1 - share) * (1 + PRODUCT_ROUNDING)
        if not reached.any():
            return Estimate(None, lower)
        step = int(reached.argmax())
        part = min(1.0, (self.levels[step] - (1 - share)) / (self.levels[step] - self.levels[step + 1]))
        value = self.starts[step] + part * (self.ends[step] - self.starts[step])
        return Estimate(value, min(lower, value), max(upper, value))

    def mean(self, *, up_to: float | None = None) -> Estimate:
        """The mean life, restricted to ``up_to``, in the data's unit, or else to the longest time seen."""
        horizon = self.time[-1] if up_to is None else up_to
        if horizon > self.time[-1] and not self.is_complete:
            return Estimate(None)
        seen = np.clip(horizon, self.starts, self.ends) - self.starts
        part = np.divide(seen, self.ends - self.starts, out=np.zeros(len(seen)), where=seen > 0)
        area = _area(self.levels, self.starts + seen * (1 - part / 2), horizon)

        model = self._model_with(min(horizon, self._seen[-1]))
        starts, ends = model.knots[:-1], model.knots[1:]
        # With a knot at every inspection, failures may be at either end of their cells.
        early, late = (starts, ends) if self.has_all_knots else [(starts + ends) / 2] * 2
        # A cell's hazard takes away from all of the area after it. The floor stands for a tail that was not seen.
        widths = np.diff(np.minimum(model.knots, horizon))
        levels = np.maximum(_levels(model.best)[1:], 0.25 / self._units)
        behind = np.cumsum((widths * levels)[::-1])[::-1]
        least, most = model.limits(behind / (behind[0] or 1.0), self.confidence)
        lower, upper = _area(_levels(most), early, horizon), _area(_levels(least), late, horizon)
        return Estimate(area, min(lower, area), max(upper, area))

    def departure(self, fitted: Callable[[np.ndarray], np.ndarray]) -> tuple[float, bool]:
        """The largest gap to a fitted curve, and whether that leaves a band for the whole curve.

        ``fitted`` gives the fit's survival at an array of times.
        """
        theirs = fitted(self.knots)
        apart = np.abs(theirs - self.at(self.knots)) > HARMLESS_GAP
        is_poor = any(
            self._side_of(time, survival, _WHOLE_CURVE_CONFIDENCE)
            for time, survival in zip(self.knots[apart], theirs[apart], strict=True)
        )
        return float(np.abs(fitted(self.time) - self.survival).max()), is_poor

    def hazard(self) -> pd.DataFrame:
        """The mean hazard between some of the knots, in the columns of :func:`hazard_rate` but without counts."""
        model = self._model
        cells = int(np.count_nonzero(self.at(self.knots[1:])))
        spans = min(cells, int(np.clip(round(math.sqrt(self._sample.failures)), 1, 10)))
        edges = self.knots[np.linspace(0, cells, spans + 1).round().astype(int)]
        rows = []
        for start, stop in pairwise(edges):
            weights = model.cells_before(stop) - model.cells_before(start)
            hazards = (model.best, *model.limits(weights, self.confidence))
            rates = [each[weights > 0].sum() / (stop - start) for each in hazards]
            rows.append([start, stop, math.nan, math.nan, *rates])
        columns = ["start", "stop", "failures", "exposure", "hazard", "lower", "upper"]
        return pd.DataFrame(rows, columns=columns, dtype=float).replace(np.inf, np.nan)

    def to_dataframe(self) -> pd.DataFrame:
        survival, lower, upper = self.band_at_knots
        return pd.DataFrame({"time": self.knots, "survival": survival, "lower": lower, "upper": upper})

    @cached_property
    def band_at_knots(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        return self.band(self.knots)

    @cached_property
    def _model(self) -> StepwiseHazard:
        return StepwiseHazard(self._sample, self.knots)

    def _model_with(self, time: float) -> StepwiseHazard:
        if time in self.knots or time < self.knots[0]:
            return self._model
        return StepwiseHazard(self._sample, np.union1d(self.knots, [time]))

    def _limits(self, time: float) -> tuple[float, float]:
        model = self._model_with(time)
        weights = model.cells_before(time)
        least, most = model.limits(weights, self.confidence)
        return math.exp(-most[weights > 0].sum()), math.exp(-least[weights > 0].sum())

    def _side_of(self, time: float, survival: float, confidence: float) -> int:
        """Whether ``survival`` is below (-1), within (0) or above (1) the curve's interval at ``time``."""
        model = self._model_with(time)
        return -model.side_of(model.cells_before(time), -math.log(max(survival, 1e-300)), confidence)


def _levels(hazards: np.ndarray) -> np.ndarray:
    return np.exp(-np.cumsum(np.append(0.0, hazards)))


def _area(levels: np.ndarray, falls_at: np.ndarray, horizon: float) -> float:
    return float(np.diff(np.minimum(falls_at, horizon), prepend=0.0, append=horizon) @ levels)


def _falls(data: LifeData) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """SurPyval's curve, as the starts and ends of its falls and the levels between them."""
    import surpyval

    with warnings.catch_warnings(), np.errstate(all="ignore"):
        # They concern SurPyval's own options. A curve that collapses is reported with the statistics.
        warnings.simplefilter("ignore")
        found = surpyval.Turnbull.fit(
            xl=data.after,
            xr=np.where(data.failed, data.time, np.inf),
            n=data.count.astype(np.int64),
            tl=np.where(data.entry > 0, data.entry, -np.inf) if data.has_late_entry else None,
            turnbull_estimator="Kaplan-Meier",
            max_iter=3000,
        )
    survival = np.minimum.accumulate(np.clip(found.R, 0.0, 1.0))
    survival[survival < _TRACE / data.n] = 0.0
    before = np.append(1.0, survival[:-1])
    falls = before - survival > _TRACE / data.n * before
    # An exact failure's time is there twice, so that its fall has no width.
    starts = np.append(data.entry.min(), found.x[:-1])
    return starts[falls], found.x[falls], np.append(1.0, survival[falls])
