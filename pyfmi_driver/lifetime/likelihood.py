"""Maximum likelihood for lives whose logarithm has a location and a scale: Weibull and lognormal.

With ``z = slope * y - intercept`` and ``y`` the standardised log life, the log-likelihood is concave. So
Newton's method finds its one maximum from anywhere, and likelihood-ratio regions are convex. SciPy's
censored fit is a general simplex search, whose answer depends on the time unit.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy import special

from pyfmi_driver.lifetime.life_data import RiskTable

# A function of z with its first and second derivatives.
Terms = tuple[np.ndarray, np.ndarray, np.ndarray]
_VALUES_AT_ONCE = 1 << 16
# From this many failures on, a region is an ellipse to within about 1 % of its width.
_FAILURES_FOR_ELLIPSE = 3000
_OUTLINE_POINTS = 1024


class NoMaximumError(ArithmeticError):
    """The likelihood has no maximum. The message says why."""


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


@dataclass(frozen=True)
class Sample:
    """Distinct failure times and censoring times, in order, with the units at each."""

    failure_times: np.ndarray
    failure_counts: np.ndarray
    censored_times: np.ndarray
    censored_counts: np.ndarray

    @classmethod
    def of(cls, table: RiskTable) -> "Sample":
        censored = table.leaving - table.failures
        failing, censoring = table.failures > 0, censored > 0
        return cls(table.time[failing], table.failures[failing], table.time[censoring], censored[censoring])

    @property
    def longest(self) -> float:
        return float(max([*self.failure_times[-1:], *self.censored_times[-1:]]))

    def check_maximum_exists(self) -> None:
        if len(self.failure_times) == 0:
            raise NoMaximumError("there are no failures")
        if self.failure_times[0] == 0:
            raise NoMaximumError("some units fail at time zero, which this distribution rules out")
        if self.failure_times[0] >= self.longest * (1 - 1e-12):
            if self.failure_counts.sum() == 1:
                raise NoMaximumError("the only failure is the longest time")
            raise NoMaximumError("all failures are at one time, and no unit outlived them")


class Likelihood:
    """The likelihood of the lives beyond ``threshold``, and its maximum."""

    def __init__(self, family: Family, sample: Sample, threshold: float = 0.0, sigma: float = 0.0) -> None:
        """``sigma``, if given, is where the search starts."""
        self.family, self.threshold = family, threshold
        self._failures = float(sample.failure_counts.sum())
        # Log life is measured from the longest time, in units of the failures' mean distance from it.
        self._longest = sample.longest - threshold
        exposed = np.searchsorted(sample.censored_times, threshold, side="right")
        failed, censored = (
            np.log((times - threshold) / self._longest)
            for times in (sample.failure_times, sample.censored_times[exposed:])
        )
        self._spread = -float(np.sum(failed * sample.failure_counts)) / self._failures
        failed /= self._spread
        censored /= self._spread
        self._parts = [
            (failed, sample.failure_counts, family.log_density),
            (censored, sample.censored_counts[exposed:], family.log_survival),
        ]
        self._best, self._peak, self._information = self._maximise(self._spread / sigma if sigma else 1.0)
        self.mu, self.sigma = (float(value) for value in self._natural(*self._best))
        jacobian = math.log(self._spread) + math.log(self._longest) - self._spread
        self.log_likelihood = self._peak - self._failures * jacobian

    def threshold_slope(self) -> float:
        """The derivative of the maximum with respect to the threshold, times the longest life."""
        intercept, slope = self._best
        total = 0.0
        for y, counts, terms in self._pieces(_VALUES_AT_ONCE):
            by_log_life = terms(slope * y - intercept)[1] / self.sigma - (terms is self.family.log_density)
            total -= float(np.sum(counts * by_log_life * np.exp(-self._spread * y)))
        return total

    def outline(self, drop: float) -> tuple[np.ndarray, np.ndarray]:
        """``(mu, sigma)`` all round the region whose log-likelihood is within ``drop`` of the maximum."""
        axes = np.linalg.cholesky(np.linalg.inv(self._information)) * math.sqrt(2 * drop)
        rays = 512 if self._failures < 10 else 64 if self._failures < 100 else 16
        angles = np.linspace(0, 2 * math.pi, rays, endpoint=False)
        directions = axes @ np.array([np.cos(angles), np.sin(angles)])
        if self._failures < _FAILURES_FOR_ELLIPSE and drop > 1e-4:
            directions *= self._distances(directions, drop)
        intercept, slope = self._best[:, None] + directions
        return self._natural(_refine(intercept), np.exp(_refine(np.log(slope))))

    def _natural(self, intercept: np.ndarray, slope: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        sigma = self._spread / slope
        return math.log(self._longest) + intercept * sigma, sigma

    def _pieces(self, size: int) -> Iterator[tuple[np.ndarray, np.ndarray, Callable[[np.ndarray], Terms]]]:
        for y, counts, terms in self._parts:
            for start in range(0, len(y), size):
                yield y[start : start + size], counts[start : start + size], terms

    def _maximise(self, slope: float) -> tuple[np.ndarray, float, np.ndarray]:
        intercept = 0.0
        if self.family is WEIBULL:
            exposure = sum(
                np.sum(counts * np.exp(slope * y)) for y, counts, _ in self._pieces(_VALUES_AT_ONCE)
            )
            intercept = math.log(exposure / self._failures)
        point = np.array([intercept, slope])
        value, gradient, information = self._expand(point)
        for _ in range(200):
            step = np.linalg.lstsq(information, gradient, rcond=1e-15)[0]
            gain = float(step @ gradient)
            if gain < 1e-14 * self._failures:
                return point + step, value, information
            for _ in range(60):
                if point[1] + step[1] > 0:
                    trial = self._expand(point + step)
                    if trial[0] >= value - 1e-12 * abs(value):
                        point, (value, gradient, information) = point + step, trial
                        break
                step /= 2
        raise NoMaximumError("the search for the likelihood's maximum did not converge")

    def _expand(self, point: np.ndarray) -> tuple[float, np.ndarray, np.ndarray]:
        """The log-likelihood, its gradient, and minus its second derivatives."""
        intercept, slope = point
        sums = self._failures * np.array([math.log(slope), 0, 1 / slope, 0, 0, 1 / slope**2])
        with np.errstate(over="ignore", invalid="ignore"):
            for y, counts, terms in self._pieces(_VALUES_AT_ONCE):
                value, first, second = (counts * term for term in terms(slope * y - intercept))
                mixed = second * y
                sums += [value.sum(), -first.sum(), (first * y).sum(), -second.sum(), mixed.sum(), 0]
                sums[5] -= (mixed * y).sum()
        return float(sums[0]), sums[1:3], sums[[[3, 4], [4, 5]]]

    def _distances(self, directions: np.ndarray, drop: float) -> np.ndarray:
        """How many times each direction one goes before the log-likelihood has fallen by ``drop``."""
        rays = directions.shape[1]
        inside, distance = np.zeros(rays), np.ones(rays)
        with np.errstate(all="ignore"):
            outside = np.where(directions[1] < 0, -self._best[1] / directions[1], np.inf)
            distance = np.minimum(distance, 0.9 * outside)
            for _ in range(100):
                value, descent = self._along(directions, distance)
                excess = self._peak - value - drop
                open_rays = ~(np.abs(excess) < 1e-7)
                if not open_rays.any():
                    break
                inside, outside = np.where(excess < 0, [distance, outside], [inside, distance])
                newton = distance + excess / descent
                halfway = np.where(np.isfinite(outside), (inside + outside) / 2, 2 * distance)
                is_safe = (newton > inside) & (newton < outside) & (excess < 10 * drop)
                distance = np.where(open_rays, np.where(is_safe, newton, halfway), distance)
        return distance

    def _along(self, directions: np.ndarray, distance: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The log-likelihood at a distance along each direction, and its derivative there."""
        intercept, slope = self._best[:, None] + directions * distance
        value, derivative = self._failures * np.log(slope), self._failures * directions[1] / slope
        for y, counts, terms in self._pieces(_VALUES_AT_ONCE // len(distance)):
            term, first, _ = terms(slope[:, None] * y - intercept[:, None])
            value += np.sum(term * counts, axis=1)
            derivative += np.sum(
                first * counts * (directions[1][:, None] * y - directions[0][:, None]), axis=1
            )
        return value, derivative


def _refine(periodic: np.ndarray) -> np.ndarray:
    """More points on a smooth closed curve, by trigonometric interpolation."""
    return np.fft.irfft(np.fft.rfft(periodic)[:-1], _OUTLINE_POINTS) * (_OUTLINE_POINTS / len(periodic))
