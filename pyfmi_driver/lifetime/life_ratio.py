"""How many times as long one population lives as another, if both follow Weibull laws of one shape.

Every quantile of life then has that same ratio, so it does not depend on how long the units were followed.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special
from scipy.optimize import brentq, minimize_scalar

from pyfmi_driver.lifetime.estimate import Estimate, normal_quantile
from pyfmi_driver.lifetime.families import WEIBULL
from pyfmi_driver.lifetime.life_data import LifeData, pooled
from pyfmi_driver.lifetime.likelihood import Likelihood
from pyfmi_driver.lifetime.sample import NoMaximumError, Sample

# A limit further than this from the estimate, in the ratio's logarithm, counts as none.
_FARTHEST = 40.0


@dataclass(frozen=True)
class LifeRatio:
    """Where one population has no failure, ``estimate`` has only a limit."""

    estimate: Estimate
    #: Of the likelihood-ratio test that the shapes are equal, where each population has a fit of its own.
    equal_shapes_p_value: float | None = None


def life_ratio(baseline: LifeData, other: LifeData, confidence: float) -> LifeRatio:
    """The other's life over the baseline's, with its likelihood-ratio interval."""
    try:
        with np.errstate(all="ignore"):
            return _profiled(baseline, other, normal_quantile(confidence) ** 2 / 2)
    except (ArithmeticError, ValueError, RuntimeError):
        # As for a fit: the likelihood has no maximum, or rounding errors hide it.
        return LifeRatio(Estimate(None))


def _profiled(baseline: LifeData, other: LifeData, drop: float) -> LifeRatio:
    exact_failures = other.count[other.failed & ~other.in_interval].sum()

    def profile(log_ratio: float) -> float:
        both = pooled([baseline, other], [1.0, math.exp(-log_ratio)])
        return _weibull(both).log_likelihood - exact_failures * log_ratio

    guess = math.log(other.time.max() / baseline.time.max())
    if not (baseline.failures and other.failures):
        # The likelihood is greatest where the population without failures lives for ever.
        alone, side = (_weibull(baseline), 1) if baseline.failures else (_weibull(other), -1)
        start = guess + side * min(_FARTHEST, 5 + 30 * alone.sigma)
        limit = _limit(profile, start, -side * alone.sigma, alone.log_likelihood - drop)
        return LifeRatio(Estimate(None, limit, None) if side > 0 else Estimate(None, None, limit))
    best = minimize_scalar(lambda log_ratio: -profile(log_ratio), (guess - 0.05, guess + 0.1), tol=1e-9)
    peak = -float(best.fun)
    lower, upper = (_limit(profile, best.x, step, peak - drop) for step in (-0.1, 0.1))
    try:
        gain = _weibull(baseline).log_likelihood + _weibull(other).log_likelihood - peak
        p_value = float(special.chdtrc(1, max(0.0, 2 * gain)))
    except NoMaximumError:
        p_value = None
    # Without a limit on one side, the likelihood is flat there and its highest point means nothing.
    value = math.exp(best.x) if lower and upper else None
    return LifeRatio(Estimate(value, lower, upper), p_value)


def _weibull(data: LifeData) -> Likelihood:
    sample = Sample.of(data)
    sample.check_maximum_exists()
    return Likelihood(WEIBULL, sample)


def _limit(profile: Callable[[float], float], start: float, step: float, floor: float) -> float | None:
    """The ratio at which the profile has fallen to ``floor``, going from ``start`` in the direction of ``step``."""
    while abs(step) < 2 * _FARTHEST:
        try:
            if profile(start + step) < floor:
                return math.exp(brentq(lambda at: profile(at) - floor, start, start + step, xtol=1e-10))
        except NoMaximumError:
            return None
        start, step = start + step, 2 * step
    return None
