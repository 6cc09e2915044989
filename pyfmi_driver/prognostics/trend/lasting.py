"""The lasting loss and its rate, averaged over many accounts of how they change.

In each account the loss grows like a power of the age, at a rate that wanders. It also takes random steps, and
is seen through a disturbance that fades. A Kalman filter gives each account's likelihood and its present state.
All priors scale with the record, so none has a unit. Time is in lengths of the record, and is 1 now.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from pyfmi_driver.prognostics.trend.smoothing import FIRST_AGE, means_by, slices_of, smooth_curve

ACCOUNTS, _BINS = 512, 48
# The power's median, and the standard deviation of its logarithm. A catalyst loses most when it is new, so stacks
# slow more often than they speed up. The median is that of the losses in FC1's sweeps.
_POWER, _POWER_SD = 0.7, 0.55
# In this share of the accounts the power is 1, so that a straight record goes on straight.
_STEADY_SHARE = 1 / 3
# These are uniform in the logarithm. Wander and steps are multiples of the loss so far, the disturbance is one of
# the scatter about a smooth curve, and its fading time one of the record's length.
_WANDER, _STEPS, _DISTURBANCE, _FADING = (0.03, 1.0), (0.005, 0.2), (0.5, 4.0), (0.02, 0.4)
# The reversible loss differs from the usual by this share, as a standard deviation.
_EXCESS_SD = 0.3
# It keeps that difference for so many stretches between recoveries.
_EXCESS_MEMORY = 1.5
# No account is quite true, so the evidence for one over another is discounted.
_TRUST = 0.8
# Evenly spread points in the unit cube: multiples of irrational numbers, less their whole parts.
_POINTS = np.outer(np.sqrt([2, 3, 5, 7, 11, 13]), np.arange(1, ACCOUNTS + 1)) % 1


@dataclass(frozen=True, kw_only=True)
class Accounts:
    """Each field has a value for each account. Losses are in V."""

    weight: np.ndarray
    power: np.ndarray
    #: Standard deviations: of the rate's change while the age grows e-fold, and of the steps in a unit of time.
    wander: np.ndarray
    steps: np.ndarray
    disturbance: np.ndarray
    fading: np.ndarray
    level: np.ndarray
    rate: np.ndarray
    level_variance: np.ndarray
    covariance: np.ndarray
    rate_variance: np.ndarray

    def mean(self, values: np.ndarray) -> float:
        return float(self.weight @ values)

    def deviation(self, values: np.ndarray, variances: np.ndarray) -> float:
        """The standard deviation over all accounts, of what has these ``values`` and ``variances`` in each."""
        return float(np.sqrt(self.mean(variances + (values - self.mean(values)) ** 2)))


def weigh_accounts(
    time: np.ndarray, volts: np.ndarray, noise: float, *, reversible: np.ndarray, stretch: float
) -> Accounts:
    """``volts`` are the losses less the usual ``reversible`` part, each with white ``noise``.

    ``stretch`` is the usual time from one recovery to the next.
    """
    bins = slices_of(time, _BINS)
    variances = noise**2 / np.bincount(bins)
    curve = smooth_curve(time, volts)
    scatter = max(float(np.std(means_by(bins, volts - curve))), float(np.sqrt(variances.min())))
    size = max(float(np.ptp(curve)), scatter)
    power = _POWER * np.exp(_POWER_SD * ndtri(_POINTS[0]))
    power[_POINTS[5] < _STEADY_SHARE] = 1.0
    wander = size * _between(_WANDER, _POINTS[1])
    steps = size * _between(_STEPS, _POINTS[2])
    disturbance = scatter * _between(_DISTURBANCE, _POINTS[3])
    fading = _between(_FADING, _POINTS[4])

    # The last step leads from the middle of the last bin to now, and has no measurement.
    times = np.append(means_by(bins, time), 1.0)[:, None]
    ages = (times + FIRST_AGE) / (1 + FIRST_AGE)
    advances = np.diff((1 + FIRST_AGE) * ages**power / power, axis=0)
    rate_noises = wander**2 * np.diff(np.log(ages), axis=0)
    level_noises = steps**2 * np.diff(times, axis=0)
    memories = np.array([fading, np.full(ACCOUNTS, _EXCESS_MEMORY * stretch)])
    kept = np.exp(-np.diff(times, axis=0)[:, None] / memories)

    measured = means_by(bins, volts)
    usual_parts = means_by(bins, reversible)
    state = _Filters(measured[0], (30 * size) ** 2, disturbance**2)
    for k, value in enumerate(measured):
        state.correct(value, variances[k], usual_parts[k])
        state.predict(advances[k], rate_noises[k], level_noises[k], kept[k])
    weight = np.exp(_TRUST * (state.log_likelihood - state.log_likelihood.max()))
    return Accounts(
        weight=weight / weight.sum(),
        power=power,
        wander=wander,
        steps=steps,
        disturbance=disturbance,
        fading=fading,
        level=state.mean[0],
        rate=state.mean[1],
        level_variance=state.covariance[0, 0],
        covariance=state.covariance[0, 1],
        rate_variance=state.covariance[1, 1],
    )


def _between(limits: tuple[float, float], shares: np.ndarray) -> np.ndarray:
    low, high = limits
    return np.asarray(low * (high / low) ** shares)


class _Filters:
    """A Kalman filter for each account, along the last axis.

    The state is the level, its rate, the disturbance, and the share by which the reversible loss exceeds the usual.
    """

    def __init__(self, first_level: float, wide: float, disturbance_variance: np.ndarray) -> None:
        self._fading_variances = np.array([disturbance_variance, np.full(ACCOUNTS, _EXCESS_SD**2)])
        self.mean = np.zeros((4, ACCOUNTS))
        self.mean[0] = first_level
        self.covariance = np.zeros((4, 4, ACCOUNTS))
        self.covariance[0, 0] = self.covariance[1, 1] = wide
        self.covariance[[2, 3], [2, 3]] = self._fading_variances
        self.log_likelihood = np.zeros(ACCOUNTS)

    def correct(self, value: float, noise_variance: float, usual_part: float) -> None:
        def seen(rows: np.ndarray) -> np.ndarray:
            return np.asarray(rows[0] + rows[2] + usual_part * rows[3])

        with_measurement = seen(self.covariance)
        variance = seen(with_measurement) + noise_variance
        surprise = value - seen(self.mean)
        gain = with_measurement / variance
        self.mean += gain * surprise
        self.covariance -= gain[:, None] * with_measurement
        self.log_likelihood -= (np.log(variance) + surprise**2 / variance) / 2

    def predict(
        self, advance: np.ndarray, rate_noise: np.ndarray, level_noise: np.ndarray, kept: np.ndarray
    ) -> None:
        covariance = self.covariance
        for rows in (self.mean, covariance, covariance.swapaxes(0, 1)):
            rows[0] += advance * rows[1]
            rows[2] *= kept[0]
            rows[3] *= kept[1]
        shared_noise = rate_noise * advance / 2
        covariance[0, 0] += level_noise + rate_noise * advance**2 / 3
        covariance[0, 1] += shared_noise
        covariance[1, 0] += shared_noise
        covariance[1, 1] += rate_noise
        covariance[[2, 3], [2, 3]] += self._fading_variances * (1 - kept**2)
