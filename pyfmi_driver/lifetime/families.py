"""The standard distributions of log life behind the Weibull and the lognormal."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

# A function of z with its first and second derivatives.
Terms = tuple[np.ndarray, np.ndarray, np.ndarray]


@dataclass(frozen=True)
class Family:
    """A standard distribution of log life."""

    log_density: Callable[[np.ndarray], Terms]
    log_survival: Callable[[np.ndarray], Terms]
    quantile: Callable[[float], float]
    #: The logarithm of the mean of ``exp(sigma * z)``.
    log_mean: Callable[[np.ndarray], np.ndarray]


def _extreme_value_density(z: np.ndarray) -> Terms:
    hazard = np.exp(z)
    return z - hazard, 1 - hazard, -hazard


def _extreme_value_survival(z: np.ndarray) -> Terms:
    value = -np.exp(z)
    return value, value, value


def _normal_density(z: np.ndarray) -> Terms:
    return -0.5 * (z**2 + math.log(2 * math.pi)), -z, np.full_like(z, -1.0)


def _normal_survival(z: np.ndarray) -> Terms:
    hazard = math.sqrt(2 / math.pi) / special.erfcx(z / math.sqrt(2))
    return special.log_ndtr(-z), -hazard, hazard * (z - hazard)


WEIBULL = Family(
    _extreme_value_density,
    _extreme_value_survival,
    lambda share: math.log(-math.log1p(-share)),
    lambda sigma: special.gammaln(1 + sigma),
)
LOGNORMAL = Family(_normal_density, _normal_survival, special.ndtri, lambda sigma: sigma**2 / 2)
