"""The distribution of a plain output over the runs, such as a final value."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy import special

from pyfmi_driver.lifetime.estimate import Estimate, binomial_share, normal_quantile, tail_probability
from pyfmi_driver.lifetime.mean_interval import ROUNDING, UNBOUNDED, Bounds, change_estimate, mean_estimate

_PERCENTILES = {"p05": 0.05, "p50": 0.5, "p95": 0.95}


@dataclass(frozen=True, kw_only=True)
class Spread:
    """Statistics of the ``n`` finite values. ``not_finite`` counts the others."""

    n: int
    not_finite: int
    mean: Estimate
    standard_deviation: float | None
    minimum: float
    maximum: float
    percentiles: dict[str, Estimate]
    #: How many values differ from the median.
    unusual: int = field(repr=False)
    #: Counts and bin edges.
    histogram: tuple[np.ndarray, np.ndarray] = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        hidden = ("percentiles", "unusual", "histogram")
        plain = {key: value for key, value in vars(self).items() if key not in hidden}
        estimates = {"mean": self.mean, **self.percentiles}
        return plain | {name: estimate.to_dict() for name, estimate in estimates.items()}


def spread_of(
    values: np.ndarray, *, confidence: float = 0.95, bounds: Bounds = UNBOUNDED, may_be_flags: bool = False
) -> Spread | None:
    """Summarises independent values; ``None`` if none is finite.

    With ``may_be_flags``, values that are all 0 or 1 are taken for a share.
    """
    finite = values[np.isfinite(values)]
    if len(finite) == 0:
        return None
    finite.sort()
    low, high = float(finite[0]), float(finite[-1])
    mean = mean_estimate(finite, confidence, bounds)
    if may_be_flags and _are_flags(finite):
        mean = binomial_share(int(finite.sum()), len(finite), confidence)
    is_usual = np.isclose(finite, finite[len(finite) // 2], rtol=ROUNDING, atol=0)
    return Spread(
        unusual=len(finite) - int(is_usual.sum()),
        n=len(finite),
        not_finite=len(values) - len(finite),
        mean=mean,
        standard_deviation=float(np.std(finite - low, ddof=1)) if len(finite) > 1 else None,
        minimum=low,
        maximum=high,
        percentiles={name: _percentile(finite, share, confidence) for name, share in _PERCENTILES.items()},
        histogram=_histogram(finite),
    )


def paired_change(
    before: np.ndarray,
    after: np.ndarray,
    confidence: float,
    *,
    bounds: Bounds = UNBOUNDED,
    may_be_flags: bool = True,
) -> Estimate:
    """The mean change over the pairs in which both values are finite. ``bounds`` are those of the values."""
    known = np.isfinite(before) & np.isfinite(after)
    before, after = before[known], after[known]
    if not (may_be_flags and _are_flags(before) and _are_flags(after)):
        return change_estimate(after - before, confidence, bounds)
    # Bonett and Price add a pair that changes each way, so that the interval never shrinks to a point.
    pairs = len(before) + 2
    up, down = (np.sum(after > before) + 1) / pairs, (np.sum(after < before) + 1) / pairs
    half = normal_quantile(confidence) * math.sqrt((up + down - (up - down) ** 2) / pairs)
    return Estimate(np.mean(after - before), max(-1.0, up - down - half), min(1.0, up - down + half))


def _histogram(ordered: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    low, high = float(ordered[0]), float(ordered[-1])
    bins = int(np.clip(np.sqrt(len(ordered)), 5, 41)) | 1
    if high - low <= 1e-9 * abs(high):
        margin = abs(high) * 0.01 or 0.5
        return np.histogram(ordered, bins, (low - margin, high + margin))
    if np.all(ordered % 1 == 0):
        # Each bar holds as many whole numbers as the next, or else some would stand out for no reason.
        width = math.ceil((high - low + 1) / 41)
        bars = math.ceil((high - low + 1) / width)
        return np.histogram(ordered, bars, (low - 0.5, low - 0.5 + bars * width))
    return np.histogram(ordered, bins, (low, high))


def _are_flags(values: np.ndarray) -> bool:
    return len(values) > 0 and bool(np.all((values == 0) | (values == 1)))


def _percentile(ordered: np.ndarray, share: float, confidence: float) -> Estimate:
    """The sample's percentile, between the order statistics that hold it whatever the distribution."""
    size, tail = len(ordered), tail_probability(confidence)

    def outer_rank(chance: float) -> int:
        """The highest rank, from 1, that is beyond the percentile with a chance of at most ``tail``."""
        return int(special.bdtrik(tail, size, chance)) + 1 if (1 - chance) ** size <= tail else 0

    from_below, from_above = outer_rank(share), outer_rank(1 - share)
    return Estimate(
        float(np.quantile(ordered, share)),
        ordered[from_below - 1] if from_below else None,
        ordered[-from_above] if from_above else None,
    )
