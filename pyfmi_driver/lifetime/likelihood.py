"""Maximum likelihood for lives whose logarithm has a location and a scale: Weibull and lognormal.

With ``z = slope * y - intercept`` and ``y`` the standardised log life, the log-likelihood is concave under any
censoring. So Newton's method finds its one maximum from anywhere, and likelihood-ratio regions are convex. Late
entry alone spoils that. SciPy's censored fit is a general simplex search, whose answer depends on the time unit.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np

from pyfmi_driver.lifetime.families import WEIBULL, Family, Terms
from pyfmi_driver.lifetime.sample import NoMaximumError, Sample
from pyfmi_driver.lifetime.slices import sliced_outline

_VALUES_AT_ONCE = 1 << 16
# From this many failures on, a region is an ellipse to within about 1 % of its width.
_FAILURES_FOR_ELLIPSE = 3000
_OUTLINE_POINTS = 1024
# A search that ends with lives scattered over this many factors of e has only run out of gradient.
_WIDEST_SIGMA = 100.0


class Likelihood:
    """The likelihood of the lives beyond ``threshold``, and its maximum.

    A failure in an interval is a survival to its start, times the chance of then failing by its end. Late
    entry divides by a survival, so it is one with a negative count.
    """

    def __init__(self, family: Family, sample: Sample, threshold: float = 0.0, sigma: float = 0.0) -> None:
        """``sigma``, if given, is where the search starts."""
        self.family, self.threshold = family, threshold
        self._is_plain, self._failures = sample.is_plain, sample.failures
        self._exact_failures = float(sample.failure_counts.sum())
        # Log life is measured from the longest time, in units of the failures' mean distance from it.
        self._longest = sample.longest - threshold
        failed = self._log_life(sample.failure_times)
        middles = self._log_life((np.maximum(sample.interval_starts, threshold) + sample.interval_ends) / 2)
        exact_sum = float(np.sum(failed * sample.failure_counts))
        self._spread = -(exact_sum + float(np.sum(middles * sample.interval_counts))) / self._failures
        failed /= self._spread
        self._parts = [(failed, sample.failure_counts, family.log_density)]
        for times, counts in (
            (sample.censored_times, sample.censored_counts),
            (sample.interval_starts, sample.interval_counts),
            (sample.entry_times, -sample.entry_counts),
        ):
            exposed = np.searchsorted(times, threshold, side="right")
            y = self._log_life(times[exposed:]) / self._spread
            self._parts.append((y, counts[exposed:], family.log_survival))
        self._has_start = sample.interval_starts > threshold
        starts = np.where(self._has_start, sample.interval_starts, sample.interval_ends)
        self._spans = self._log_life(np.array([starts, sample.interval_ends])) / self._spread
        self._span_counts = sample.interval_counts

        self._best, self._peak, self._information = self._maximise(self._spread / sigma if sigma else 1.0)
        self.mu, self.sigma = (float(value) for value in self._natural(*self._best))
        if not self._is_plain and not 0 < self.sigma < _WIDEST_SIGMA:
            raise NoMaximumError("the likelihood keeps rising as the lives are spread wider")
        jacobian = self._exact_failures * (math.log(self._spread) + math.log(self._longest)) + exact_sum
        self.log_likelihood = self._peak - jacobian

    def threshold_slope(self) -> float:
        """The derivative of the maximum with respect to the threshold, times the longest life."""
        intercept, slope = self._best
        total = 0.0
        for y, counts, terms in self._pieces(_VALUES_AT_ONCE):
            by_log_life = terms(slope * y - intercept)[1] / self.sigma - (terms is self.family.log_density)
            total -= float(np.sum(counts * by_log_life * np.exp(-self._spread * y)))
        if len(self._span_counts):
            _, odds, first, _ = self._span_terms(np.array([intercept]), np.array([slope]))
            by_log_life = odds * first[0] / self.sigma
            total -= float(np.sum(self._span_counts * by_log_life * np.exp(-self._spread * self._spans)))
        return total

    def outline(self, drop: float) -> tuple[np.ndarray, np.ndarray]:
        """``(mu, sigma)`` all round the region whose log-likelihood is within ``drop`` of the maximum."""
        covariance = np.linalg.inv(self._information)
        is_ellipse = self._failures >= _FAILURES_FOR_ELLIPSE or drop <= 1e-4
        if not self._is_plain:
            # Here many failures may still say little, so the slope's own error decides.
            is_ellipse = covariance[1, 1] * drop < self._best[1] ** 2 / _FAILURES_FOR_ELLIPSE or drop <= 1e-4
        if not (self._is_plain or is_ellipse):
            with np.errstate(all="ignore"):
                outline = sliced_outline(self._by_intercept, self._best, covariance, self._peak - drop)
                return self._natural(*outline)
        axes = np.linalg.cholesky(covariance) * math.sqrt(2 * drop)
        rays = 512 if self._failures < 10 else 64 if self._failures < 100 else 16
        angles = np.linspace(0, 2 * math.pi, rays, endpoint=False)
        directions = axes @ np.array([np.cos(angles), np.sin(angles)])
        if not is_ellipse:
            directions *= self._distances(directions, drop)
        intercept, slope = self._best[:, None] + directions
        return self._natural(_refine(intercept), np.exp(_refine(np.log(slope))))

    def _log_life(self, times: np.ndarray) -> np.ndarray:
        return np.log((times - self.threshold) / self._longest)

    def _natural(self, intercept: np.ndarray, slope: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        sigma = self._spread / slope
        return math.log(self._longest) + intercept * sigma, sigma

    def _pieces(self, size: int) -> Iterator[tuple[np.ndarray, np.ndarray, Callable[[np.ndarray], Terms]]]:
        for y, counts, terms in self._parts:
            for start in range(0, len(y), size):
                yield y[start : start + size], counts[start : start + size], terms

    def _span_terms(self, intercept: np.ndarray, slope: np.ndarray) -> tuple[np.ndarray, ...]:
        """For the chance of failing within each interval: its logarithm, and the odds against it.

        Then, by point, end and interval, two derivatives by z of the cumulative hazard across the interval.
        """
        z = slope[:, None, None] * self._spans - intercept[:, None, None]
        signs = np.array([self._has_start, -np.ones(len(self._has_start))])
        with np.errstate(all="ignore"):
            hazard, first, second = (
                np.where(signs, signs * each, 0.0) for each in self.family.log_survival(z)
            )
            across = hazard.sum(axis=1)
            odds = 1 / np.expm1(across)
            # Where failure is certain the derivatives may have overflowed, and do not count.
            first, second = np.where(odds[:, None] > 0, [first, second], 0.0)
            return np.log(-np.expm1(-across)), odds, first, second

    def _maximise(self, slope: float) -> tuple[np.ndarray, float, np.ndarray]:
        point = np.array([self._first_intercept(slope), slope])
        value, gradient, information = self._expand(point)
        for _ in range(200):
            if not (np.isfinite(information).all() and math.isfinite(value)):
                break
            step, is_concave = _uphill_step(gradient, information)
            if float(step @ gradient) < 1e-14 * self._failures:
                if is_concave or self._is_plain:
                    return point + step, value, information
                break
            for _ in range(60):
                if point[1] + step[1] > 0:
                    trial = self._expand(point + step)
                    if math.inf > trial[0] >= value - 1e-12 * abs(value):
                        point, (value, gradient, information) = point + step, trial
                        break
                step /= 2
            else:
                break
        raise NoMaximumError("the search found no maximum of the likelihood")

    def _first_intercept(self, slope: float) -> float:
        """For a Weibull law with exact failure times, this is the best one at that slope."""
        if self.family is not WEIBULL:
            return 0.0
        exposure = sum(np.sum(counts * np.exp(slope * y)) for y, counts, _ in self._pieces(_VALUES_AT_ONCE))
        start, end = np.exp(slope * self._spans)
        exposure += np.sum(self._span_counts * (end - start * self._has_start)) / 2
        return math.log(exposure / self._failures)

    def _expand(self, point: np.ndarray) -> tuple[float, np.ndarray, np.ndarray]:
        """The log-likelihood, its gradient, and minus its second derivatives."""
        intercept, slope = point
        sums = self._exact_failures * np.array([math.log(slope), 0, 1 / slope, 0, 0, 1 / slope**2])
        with np.errstate(over="ignore", invalid="ignore"):
            for y, counts, terms in self._pieces(_VALUES_AT_ONCE):
                value, first, second = (counts * term for term in terms(slope * y - intercept))
                sums += _sums(y, value, first, second)
            if len(self._span_counts):
                sums += self._span_sums(point)
        return float(sums[0]), sums[1:3], sums[[[3, 4], [4, 5]]]

    def _span_sums(self, point: np.ndarray) -> np.ndarray:
        value, odds, first, second = (each[0] for each in self._span_terms(point[:1], point[1:]))
        counts, y = self._span_counts, self._spans
        sums = _sums(y, counts * value, counts * odds * first, counts * odds * second)
        # The chance is not linear in the hazard, which couples the two ends.
        by_intercept, by_slope = -first.sum(axis=0), (first * y).sum(axis=0)
        for index, (a, b) in enumerate(
            ((by_intercept,) * 2, (by_intercept, by_slope), (by_slope,) * 2), start=3
        ):
            sums[index] += np.sum(counts * (odds * a) * ((1 + odds) * b))
        return sums

    def _by_intercept(self, intercept: np.ndarray, slope: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The log-likelihood at many points, and its derivative with respect to the intercept."""
        value, derivative = self._exact_failures * np.log(slope), np.zeros(len(slope))
        for y, counts, terms in self._pieces(_VALUES_AT_ONCE // len(slope)):
            term, first, _ = terms(slope[:, None] * y - intercept[:, None])
            value += term @ counts
            derivative -= first @ counts
        if len(self._span_counts):
            term, odds, first, _ = self._span_terms(intercept, slope)
            value += term @ self._span_counts
            derivative -= (odds * first.sum(axis=1)) @ self._span_counts
        # A hazard that overflows is too high, and one that underflows is too low.
        is_too_high = intercept < 0
        return value, np.where(np.isnan(derivative), np.where(is_too_high, np.inf, -np.inf), derivative)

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


def _sums(y: np.ndarray, value: np.ndarray, first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """From terms and their derivatives by z: the total, its gradient, and minus its three second derivatives."""
    mixed = second * y
    return np.array(
        [value.sum(), -first.sum(), (first * y).sum(), -second.sum(), mixed.sum(), -(mixed * y).sum()]
    )


def _uphill_step(gradient: np.ndarray, information: np.ndarray) -> tuple[np.ndarray, bool]:
    """Newton's step, turned round along an axis that curves upwards, and whether none does."""
    curvatures, axes = np.linalg.eigh(information)
    sizes = np.maximum(np.abs(curvatures), 1e-15 * np.abs(curvatures).max() + 1e-300)
    return axes @ (gradient @ axes / sizes), bool(curvatures[0] > 0)


def _refine(periodic: np.ndarray) -> np.ndarray:
    """More points on a smooth closed curve, by trigonometric interpolation."""
    return np.fft.irfft(np.fft.rfft(periodic)[:-1], _OUTLINE_POINTS) * (_OUTLINE_POINTS / len(periodic))
