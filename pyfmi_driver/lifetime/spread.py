"""The distribution of a plain output over the runs, such as a final value."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy import special

from pyfmi_driver.lifetime.estimate import (
    Estimate,
    binomial_share,
    normal_quantile,
    sample_mean,
    tail_probability,
)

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
    #: Counts and bin edges.
    histogram: tuple[np.ndarray, np.ndarray] = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        plain = {key: value for key, value in vars(self).items() if key not in ("percentiles", "histogram")}
        estimates = {"mean": self.mean, **self.percentiles}
        return plain | {name: estimate.to_dict() for name, estimate in estimates.items()}


def spread_of(values: np.ndarray, *, confidence: float = 0.95) -> Spread | None:
    """Summarises independent values; ``None`` if none is finite."""
    finite = values[np.isfinite(values)]
    if len(finite) == 0:
        return None
    finite.sort()
    low, high = float(finite[0]), float(finite[-1])
    margin = 0.0 if high - low > 1e-9 * abs(high) else abs(high) * 0.01 or 0.5
    bins = int(np.clip(np.sqrt(len(finite)), 5, 41)) | 1
    return Spread(
        n=len(finite),
        not_finite=len(values) - len(finite),
        mean=mean_or_share(finite, confidence),
        standard_deviation=float(np.std(finite - low, ddof=1)) if len(finite) > 1 else None,
        minimum=low,
        maximum=high,
        percentiles={name: _percentile(finite, share, confidence) for name, share in _PERCENTILES.items()},
        histogram=np.histogram(finite, bins, (low - margin, high + margin)),
    )


def mean_or_share(values: np.ndarray, confidence: float) -> Estimate:
    """The mean of independent values. That of zeros and ones is a share, which gets a binomial interval."""
    if _are_flags(values):
        return binomial_share(int(values.sum()), len(values), confidence)
    return sample_mean(values, confidence)


def paired_change(before: np.ndarray, after: np.ndarray, confidence: float) -> Estimate:
    """The mean change over the pairs in which both values are finite."""
    known = np.isfinite(before) & np.isfinite(after)
    before, after = before[known], after[known]
    if not (_are_flags(before) and _are_flags(after)):
        return sample_mean(after - before, confidence)
    # Bonett and Price add a pair that changes each way, so that the interval never shrinks to a point.
    pairs = len(before) + 2
    up, down = (np.sum(after > before) + 1) / pairs, (np.sum(after < before) + 1) / pairs
    half = normal_quantile(confidence) * math.sqrt((up + down - (up - down) ** 2) / pairs)
    return Estimate(np.mean(after - before), max(-1.0, up - down - half), min(1.0, up - down + half))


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
