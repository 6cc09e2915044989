"""The location of a three-parameter Weibull distribution, by profile likelihood.

The likelihood grows without bound as the location nears an exact first failure. The estimate is the local
maximum before that rise, and many samples have none. The location is kept at zero or above, since a
negative one would give some units a negative life.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.optimize import brentq

from pyfmi_driver.lifetime.families import WEIBULL
from pyfmi_driver.lifetime.likelihood import Likelihood
from pyfmi_driver.lifetime.sample import NoMaximumError, Sample

# The search runs over depth: the location is first_failure * (1 - exp(-depth)).
_DEEPEST = 28.0
# Towards the end of an interval the likelihood stays bounded, and has soon settled.
_DEEPEST_IN_INTERVAL = 8.0
# Failure times within this share of each other leave the likelihood's slope to rounding errors.
_LEAST_SCATTER = 1e-7
_SLICES = 17


@dataclass(frozen=True)
class _Point:
    depth: float
    log_likelihood: float
    slope: float


class ThresholdProfile:
    """The best two-parameter fit at each location, and the best location."""

    def __init__(self, sample: Sample) -> None:
        sample.check_maximum_exists()
        self._failure_times = times = np.union1d(sample.failure_times, sample.interval_ends)
        if len(times) < 3:
            raise NoMaximumError("three parameters need at least three different failure times")
        if times[-1] - times[0] < _LEAST_SCATTER * times[-1]:
            raise NoMaximumError("the failure times differ too little to tell a location from a scale")
        self._sample = sample
        self._sigma = 0.0
        self.first_failure = sample.first_failure
        self._scan = self._scan_depths()
        peaks = [
            self._point(brentq(lambda depth: self._point(depth).slope, left.depth, right.depth, xtol=1e-10))
            for left, right in pairwise(self._scan)
            if left.slope > 0 >= right.slope
        ]
        if self._scan[0].slope <= 0:
            peaks.append(self._scan[0])
        if not peaks:
            raise NoMaximumError(
                "the location runs into the first failure, where the likelihood has no maximum"
            )
        self._peak = max(peaks, key=lambda point: point.log_likelihood)

    def best(self) -> Likelihood:
        return self._fit(self._peak.depth)

    def region(self, drop: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """``(mu, sigma, location)`` on the surface where the log-likelihood has fallen by ``drop``."""
        floor = self._peak.log_likelihood - drop
        shallower = [point for point in reversed(self._scan) if point.depth < self._peak.depth]
        deeper = [point for point in self._scan if point.depth > self._peak.depth]
        low, _ = self._edge(shallower, floor)
        high, is_closed = self._edge(deeper, floor)
        outlines = []
        for share in (1 - np.cos(np.linspace(0, math.pi, _SLICES))) / 2:
            fit = self._fit(low + share * (high - low))
            mu, sigma = fit.outline(min(drop, max(0.0, fit.log_likelihood - floor)))
            outlines.append([mu, sigma, np.full(len(mu), fit.threshold)])
        if not is_closed:
            # The data do not rule out any location up to the first failure.
            outlines.append([mu, sigma, np.full(len(mu), self.first_failure)])
        mu, sigma, location = np.concatenate(outlines, axis=1)
        return mu, sigma, location

    def _edge(self, outwards: list[_Point], floor: float) -> tuple[float, bool]:
        """The depth at which the profile falls to ``floor``, and whether it does."""
        for inner, outer in pairwise([self._peak, *outwards]):
            if outer.log_likelihood < floor:
                above = lambda depth: self._fit(depth).log_likelihood - floor  # noqa: E731
                return brentq(above, inner.depth, outer.depth, xtol=1e-6), True
        return (outwards[-1] if outwards else self._peak).depth, False

    def _scan_depths(self) -> list[_Point]:
        # Only small samples have a maximum so shallow that a coarse scan would step over it.
        step = 0.1 if len(self._failure_times) < 300 else 0.7
        is_exact = self.first_failure in self._sample.failure_times[:1]
        points = []
        for depth in np.arange(0, _DEEPEST if is_exact else _DEEPEST_IN_INTERVAL, step):
            points.append(self._point(float(depth)))
            # With a shape below one the likelihood only rises from here on.
            if is_exact and self._sigma > 1:
                break
        return points

    def _point(self, depth: float) -> _Point:
        fit = self._fit(depth)
        return _Point(depth, fit.log_likelihood, fit.threshold_slope())

    def _fit(self, depth: float) -> Likelihood:
        fit = Likelihood(WEIBULL, self._sample, -self.first_failure * math.expm1(-depth) + 0.0, self._sigma)
        self._sigma = fit.sigma
        return fit
