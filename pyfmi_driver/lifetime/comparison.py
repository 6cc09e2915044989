"""How much longer one design lives than another."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pyfmi_driver.lifetime.estimate import Estimate, ShownAsTable, student_interval
from pyfmi_driver.lifetime.life_data import LifeData
from pyfmi_driver.lifetime.life_ratio import life_ratio
from pyfmi_driver.lifetime.log_rank import LogRank, log_rank_test
from pyfmi_driver.lifetime.mean_interval import Bounds, change_estimate
from pyfmi_driver.lifetime.observation import SurvivalCurve, collapse_time, survival_curve
from pyfmi_driver.lifetime.turnbull import Turnbull
from pyfmi_driver.support.errors import InputError


@dataclass(frozen=True, kw_only=True)
class Comparison(ShownAsTable):
    """``difference`` is the other's mean life minus the baseline's, both restricted to ``up_to`` if set.

    Of the ``pairs``, the other lived longer in ``longer`` and shorter in ``shorter``. The three are ``None``
    for independent samples, which have the rest instead.

    ``life_ratio`` is the other's life over the baseline's, if both follow Weibull laws of one shape. Unlike the
    restricted mean, it shows the whole of a difference even when few units have failed.
    """

    difference: Estimate
    up_to: float | None
    pairs: int | None = None
    longer: int | None = None
    shorter: int | None = None
    life_ratio: Estimate | None = None
    equal_shapes_p_value: float | None = None
    log_rank: LogRank | None = None

    def finding(self, confidence: float) -> str:
        """``longer``, ``shorter``, ``curves differ``, ``no clear change`` or ``no interval``."""
        directions = {_side(self.difference, 0.0)}
        differs = self.log_rank is not None and self.log_rank.p_value < 1 - confidence
        # The ratio assumes a distribution, so it only says which way a difference goes that the test has found.
        if self.life_ratio is not None and (differs or self.log_rank is None):
            directions.add(_side(self.life_ratio, 1.0))
        directions.discard("")
        if len(directions) == 1:
            return directions.pop()
        if directions or differs:
            return "curves differ"
        return "no interval" if self.difference.lower is None and not self.log_rank else "no clear change"

    def to_dict(self) -> dict[str, Any]:
        return {
            key: value.to_dict() if isinstance(value, Estimate | LogRank) else value
            for key, value in vars(self).items()
        }

    def to_dataframe(self) -> pd.DataFrame:
        rest = {key: getattr(self, key) for key in ("up_to", "pairs", "longer", "shorter")}
        rows = {"difference in mean life": self.difference.to_dict() | rest}
        if self.life_ratio is not None:
            p_value = self.log_rank.p_value if self.log_rank else None
            rows["ratio of lives"] = self.life_ratio.to_dict() | {"log_rank_p_value": p_value}
        return pd.DataFrame(list(rows.values()), index=list(rows))


def _side(estimate: Estimate, neutral: float) -> str:
    if estimate.lower is not None and estimate.lower > neutral:
        return "longer"
    return "shorter" if estimate.upper is not None and estimate.upper < neutral else ""


def compare_lives(
    baseline: LifeData, other: LifeData, *, paired: bool, confidence: float = 0.95
) -> Comparison:
    """Compares mean lives over the time in which both are known, and independent samples also as a whole.

    With ``paired``, row k of each shares its random numbers with row k of the other. Their common scatter
    then cancels, which narrows the interval.

    The result tells how ``other`` differs from ``baseline``. Both must be in one unit of time. ``confidence`` is
    the level of the intervals, between 0 and 1.
    """
    if baseline.unit != other.unit:
        raise InputError(
            f"The lives are in '{baseline.unit}' and in '{other.unit}'. Convert them to one unit."
        )
    return (_paired if paired else _independent)(baseline, other, confidence)


def _paired(baseline: LifeData, other: LifeData, confidence: float) -> Comparison:
    if len(baseline.time) != len(other.time) or np.any(baseline.count != 1) or np.any(other.count != 1):
        raise InputError(
            "A paired comparison needs the same rows in both samples, with one unit in each row."
        )
    if any(data.has_intervals or data.has_late_entry for data in (baseline, other)):
        raise InputError(
            "A paired comparison needs exact failure times of units followed from new. Give paired=False."
        )
    # Up to the first censoring every life is known, so that the differences are plain numbers.
    up_to = min(data.time[~data.failed].min(initial=math.inf) for data in (baseline, other))
    gains = np.minimum(other.time, up_to) - np.minimum(baseline.time, up_to)
    return Comparison(
        difference=change_estimate(gains, confidence, Bounds(0, up_to)),
        up_to=float(up_to) if math.isfinite(up_to) else None,
        pairs=len(gains),
        longer=int(np.sum(gains > 0)),
        shorter=int(np.sum(gains < 0)),
    )


def _independent(baseline: LifeData, other: LifeData, confidence: float) -> Comparison:
    difference, up_to = mean_difference(baseline, other, confidence)
    ratio = life_ratio(baseline, other, confidence)
    return Comparison(
        difference=difference,
        up_to=up_to,
        life_ratio=ratio.estimate,
        equal_shapes_p_value=ratio.equal_shapes_p_value,
        log_rank=log_rank_test([baseline, other]),
    )


def mean_difference(baseline: LifeData, other: LifeData, confidence: float) -> tuple[Estimate, float | None]:
    """The difference in mean life of independent samples, and the time that it is restricted to."""
    curves = [survival_curve(data, confidence=confidence) for data in (baseline, other)]
    up_to = min((float(curve.time[-1]) for curve in curves if not curve.is_complete), default=None)
    horizon = max(curve.time[-1] for curve in curves) if up_to is None else up_to
    # Curves that start at different ages, or collapse, have no areas that could be compared.
    has_collapsed = collapse_time(baseline, curves[0]) or collapse_time(other, curves[1])
    if has_collapsed or curves[0].first_entry != curves[1].first_entry:
        return Estimate(None), up_to
    return _area_difference(curves, horizon, (baseline.n, other.n), confidence), up_to


def _area_difference(
    curves: list[SurvivalCurve], horizon: float, units: tuple[int, int], confidence: float
) -> Estimate:
    first, second = curves
    if isinstance(first, Turnbull) or isinstance(second, Turnbull):
        return _combined(first.mean(up_to=horizon), second.mean(up_to=horizon))
    (first_area, first_error), (second_area, second_error) = first.area(horizon), second.area(horizon)
    error = math.hypot(first_error, second_error)
    freedom = 0.0
    if error > 0 and min(units) > 1:
        # Welch's degrees of freedom.
        shares = (first_error / error) ** 4 / (units[0] - 1), (second_error / error) ** 4 / (units[1] - 1)
        freedom = max(1.0, 1 / sum(shares))
    return student_interval(second_area - first_area, error, freedom, confidence)


def _combined(first: Estimate, second: Estimate) -> Estimate:
    """The difference of independent estimates, whose distances to their limits add like standard errors."""
    (a, a_lower, a_upper), (b, b_lower, b_upper) = (
        np.array(list(each.to_dict().values()), dtype=float) for each in (first, second)
    )
    below, above = math.hypot(b - b_lower, a_upper - a), math.hypot(b_upper - b, a - a_lower)
    return Estimate(b - a, b - a - below, b - a + above)
