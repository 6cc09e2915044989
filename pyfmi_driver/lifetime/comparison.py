"""How much longer one design lives than another."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pyfmi_driver.errors import InputError
from pyfmi_driver.lifetime.estimate import Estimate, ShownAsTable, sample_mean, student_interval
from pyfmi_driver.lifetime.kaplan_meier import KaplanMeier
from pyfmi_driver.lifetime.life_data import LifeData


@dataclass(frozen=True, kw_only=True)
class Comparison(ShownAsTable):
    """``difference`` is the other's mean life minus the baseline's, both restricted to ``up_to`` if set.

    Of the ``pairs``, the other lived longer in ``longer`` and shorter in ``shorter``. The three are ``None``
    for independent samples.
    """

    difference: Estimate
    up_to: float | None
    pairs: int | None = None
    longer: int | None = None
    shorter: int | None = None

    def to_dict(self) -> dict[str, Any]:
        return vars(self) | {"difference": self.difference.to_dict()}

    def to_dataframe(self) -> pd.DataFrame:
        rest = {key: value for key, value in vars(self).items() if key != "difference"}
        return pd.DataFrame([self.difference.to_dict() | rest], index=["difference in mean life"])


def compare_lives(
    baseline: LifeData, other: LifeData, *, paired: bool, confidence: float = 0.95
) -> Comparison:
    """Compares mean lives, over the time in which both are known.

    With ``paired``, row k of each shares its random numbers with row k of the other. Their common scatter
    then cancels, which narrows the interval.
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
    # Up to the first censoring every life is known, so that the differences are plain numbers.
    up_to = min(data.time[~data.failed].min(initial=math.inf) for data in (baseline, other))
    gains = np.minimum(other.time, up_to) - np.minimum(baseline.time, up_to)
    return Comparison(
        difference=sample_mean(gains, confidence),
        up_to=float(up_to) if math.isfinite(up_to) else None,
        pairs=len(gains),
        longer=int(np.sum(gains > 0)),
        shorter=int(np.sum(gains < 0)),
    )


def _independent(baseline: LifeData, other: LifeData, confidence: float) -> Comparison:
    curves = [KaplanMeier(data) for data in (baseline, other)]
    up_to = min((float(curve.time[-1]) for curve in curves if not curve.is_complete), default=None)
    horizon = max(curve.time[-1] for curve in curves) if up_to is None else up_to
    (first, first_error), (second, second_error) = (curve.area(horizon) for curve in curves)
    error = math.hypot(first_error, second_error)
    freedom = 0.0
    if error > 0 and min(baseline.n, other.n) > 1:
        # Welch's degrees of freedom.
        shares = (first_error / error) ** 4 / (baseline.n - 1), (second_error / error) ** 4 / (other.n - 1)
        freedom = max(1.0, 1 / sum(shares))
    return Comparison(difference=student_interval(second - first, error, freedom, confidence), up_to=up_to)
