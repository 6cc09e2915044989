"""The filter's noise, and its estimation from the samples so far."""

import math
from dataclasses import dataclass

import numpy as np

from pyfmi_driver.prognostics import kernel
from pyfmi_driver.prognostics.checks import finite, hours, positive
from pyfmi_driver.prognostics.polarization import PolarizationCurve

_MOST_SAMPLES, _MOST_BINS, _LEAST_IN_BIN = 8000, 150, 3
_GRID = (11, 11, 7)
# A cell's voltage is known no better than this, and changes by about this much with a kelvin.
_LEAST_CELL_NOISE, _USUAL_VOLTS_PER_KELVIN = 1e-5, 2e-3


@dataclass(frozen=True, kw_only=True)
class Noise:
    """Standard deviations that set the filter. What is ``None`` is estimated from the data.

    ``voltage`` is that of one sample, in V. If samples are means over another interval than that at which it was
    measured, ``voltage_interval`` gives the latter. ``speed`` is that of the change of beta in one hour, in 1/h;
    its square is Q22 for hourly samples. ``reversible`` is that of the part of alpha that comes and goes, and
    ``fading_time`` the time in which that part fades. Times are seconds, or text such as ``"10 h"``.

    ``volts_per_kelvin`` is the change of the stack's voltage with temperature that the curve does not give.
    """

    voltage: float | None = None
    voltage_interval: float | str | None = None
    speed: float | None = None
    reversible: float | None = None
    fading_time: float | str | None = None
    volts_per_kelvin: float | None = None

    def __post_init__(self) -> None:
        for name in ("voltage", "speed", "reversible"):
            if (value := getattr(self, name)) is not None:
                positive(value, f"The {name} noise", or_zero=name != "voltage")
        for name in ("voltage_interval", "fading_time"):
            if (value := getattr(self, name)) is not None:
                hours(value, name, or_zero=False)
        if self.volts_per_kelvin is not None:
            finite(self.volts_per_kelvin, "volts_per_kelvin")


@dataclass(frozen=True)
class Tuning:
    """A :class:`Noise` with every value filled in."""

    voltage: float
    speed: float
    reversible: float
    fading_hours: float
    volts_per_kelvin: float

    def variances(self) -> np.ndarray:
        return np.array([self.voltage**2, self.speed**2, self.reversible**2, self.fading_hours])


def tune(curve: PolarizationCurve, samples: np.ndarray, warming: np.ndarray, given: Noise) -> Tuning:
    """``samples`` are rows of hours, current, voltage and warmth. ``warming`` is in K since the start."""
    voltage = given.voltage
    if voltage is not None and given.voltage_interval is not None:
        steps = np.diff(samples[:, 0])
        voltage *= math.sqrt(hours(given.voltage_interval, "voltage_interval") / np.median(steps[steps > 0]))
    fading = None if given.fading_time is None else hours(given.fading_time, "fading_time")
    if given.reversible == 0:
        fading = 1.0
    per_kelvin = given.volts_per_kelvin if warming.any() else 0.0
    known = (voltage, given.speed, given.reversible, fading, per_kelvin)
    if all(value is not None for value in known):
        return Tuning(*(value or 0.0 for value in known))
    if len(samples) > _MOST_SAMPLES:
        # A fixed stride could fall in step with the load cycle.
        picks = np.unique(np.random.default_rng(0).integers(len(samples), size=_MOST_SAMPLES))
        samples, warming = samples[picks], warming[picks]
    points, scatter, per_kelvin = _binned_alpha(curve, samples, warming, per_kelvin)
    voltage = voltage or scatter
    points[:, 2] *= voltage**2
    speed, reversible, fading = _process_noise(points, (given.speed, given.reversible, fading))
    return Tuning(voltage, speed, reversible, fading, per_kelvin)


def _binned_alpha(
    curve: PolarizationCurve, samples: np.ndarray, warming: np.ndarray, given_per_kelvin: float | None
) -> tuple[np.ndarray, float, float]:
    """Time, alpha and its variance per V^2 for groups of samples; the scatter about them; volts per kelvin."""
    time, current, voltage, warmth = samples.T
    count = min(_MOST_BINS, len(time) // _LEAST_IN_BIN)
    bins = np.arange(len(time)) * count // len(time)
    least_scatter = _LEAST_CELL_NOISE * curve.cells

    def sums(values: np.ndarray) -> np.ndarray:
        return np.bincount(bins, values, count)

    def detrended(values: np.ndarray, centres: np.ndarray, means: np.ndarray) -> np.ndarray:
        slopes = np.gradient(means) / np.maximum(np.gradient(centres), 1e-12)
        return values - means[bins] - slopes[bins] * (time - centres[bins])

    alpha, trust, per_kelvin = np.zeros(count), np.ones(len(time)), given_per_kelvin or 0.0
    for attempt in range(40):
        expected, slope = kernel.aged_voltage(curve, current, alpha[bins], warmth)
        weight = trust * slope**2
        information, seen = sums(weight), alpha[bins] + (voltage - per_kelvin * warming - expected) / slope
        centres, before, alpha = sums(weight * time) / information, alpha, sums(weight * seen) / information
        residuals = slope * detrended(seen, centres, alpha)
        typical = max(1.4826 * float(np.median(np.abs(residuals))), least_scatter)
        trust = np.minimum(1.0, (5 * typical / np.maximum(np.abs(residuals), least_scatter)) ** 2)
        scatter = max(math.sqrt(trust @ residuals**2 / (len(time) - count)), least_scatter)
        if given_per_kelvin is None:
            # Only quick changes of temperature can be told from ageing.
            swing = slope * detrended(warming / slope, centres, sums(weight * warming / slope) / information)
            doubt = (scatter / (_USUAL_VOLTS_PER_KELVIN * curve.cells)) ** 2
            per_kelvin = trust @ (swing * (residuals + per_kelvin * swing)) / (trust @ swing**2 + doubt)
        if attempt and (np.abs(alpha - before) * np.sqrt(information)).max() < 0.1 * scatter:
            break
    return np.column_stack([centres, alpha, 1 / information]), scatter, float(per_kelvin)


def _process_noise(points: np.ndarray, given: tuple[float | None, ...]) -> list[float]:
    """Posterior means of the speed noise, the reversible part and its fading time.

    The likeliest noise is often zero, which would promise a speed that never changes. The priors are
    uniform in the logarithm, over ranges that scale with the record.
    """
    span = max(points[-1, 0] - points[0, 0], 1e-9)
    size = max(float(np.ptp(points[:, 1])), math.sqrt(np.median(points[:, 2])))
    wander = size / span**1.5
    ranges = [(0.03 * wander, 2 * wander), (1e-4 * size, size), (span / len(points), span / 2)]
    for _ in range(2):
        axes = [
            np.geomspace(*limits, steps) if value is None else np.array([value])
            for value, limits, steps in zip(given, ranges, _GRID, strict=True)
        ]
        speed, reversible, fading = (each.ravel() for each in np.meshgrid(*axes, indexing="ij"))
        noises = np.column_stack([np.zeros_like(speed), speed**2, reversible**2, fading])
        likelihoods = np.nan_to_num(kernel.noise_likelihoods(noises, points, 1e3 * size**2), nan=-np.inf)
        weights = np.exp(likelihoods - likelihoods.max())
        weights = weights.reshape([len(axis) for axis in axes]) / weights.sum()
        margins = [np.moveaxis(weights, k, 0).sum(axis=(1, 2)) for k in range(3)]
        # The second grid covers only where the first found weight.
        for k, (axis, margin) in enumerate(zip(axes, margins, strict=True)):
            if len(axis) > 1:
                likely = np.flatnonzero(margin > 1e-3)
                ranges[k] = axis[max(likely[0] - 1, 0)], axis[min(likely[-1] + 1, len(axis) - 1)]
    return [float(axis @ margin) for axis, margin in zip(axes, margins, strict=True)]


def steady_covariance(slope: float, step_hours: float, tuning: Tuning) -> np.ndarray:
    """The covariance of alpha and beta that solves the Riccati equation (8), by doubling."""
    transition = np.array([[1.0, 0.0], [1.0, 1.0]])  # transposed, and with beta per step
    gain = np.diag([(slope / tuning.voltage) ** 2, 0.0])
    covariance = tuning.speed**2 * step_hours**3 * np.array([[1 / 3, 1 / 2], [1 / 2, 1.0]])
    for _ in range(60 if tuning.speed else 0):
        damped = transition @ np.linalg.inv(np.eye(2) + gain @ covariance)
        covariance = covariance + transition.T @ covariance @ np.linalg.solve(
            np.eye(2) + gain @ covariance, transition
        )
        gain, transition = gain + damped @ gain @ transition.T, damped @ transition
    return covariance / np.outer([1.0, step_hours], [1.0, step_hours])
