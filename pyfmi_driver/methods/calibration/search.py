"""Finds the parameters with the least misfit: a look over the whole space, descents, and reweighting."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares
from scipy.stats import qmc

from pyfmi_driver.methods.calibration.differences import Differences
from pyfmi_driver.methods.calibration.losses import LOSSES, Loss
from pyfmi_driver.methods.calibration.observations import Observations
from pyfmi_driver.methods.calibration.space import Model, Numbers, Space

_MOST_STEPS = 100
_DECADES = 6
_MOST_REWEIGHTINGS, _MOST_RESTARTS = 8, 4
#: The standard deviation of a normal variable over the median of its size.
_DEVIATION_PER_MEDIAN = 1.4826


class NoRunSucceeded(Exception):
    """The model failed wherever it was tried."""


@dataclass(frozen=True)
class Descent:
    """Where a local search ended."""

    point: Numbers
    predicted: Numbers
    #: The slopes of ``predicted`` along the axes.
    jacobian: Numbers
    has_converged: bool


class Search:
    def __init__(
        self, model: Model, space: Space, observed: Observations, loss: Loss, tolerance: float
    ) -> None:
        self.model = model
        self.space = space
        self.observed = observed
        self.loss = loss
        self.tolerance = tolerance
        self.differences = Differences.short(model, space, observed.magnitudes, tolerance)
        #: The standard deviation by which each residual is divided.
        self.noise = observed.first_noise()

    def residuals(self, predicted: Numbers) -> Numbers:
        return (predicted - self.observed.measured) / self.noise

    def cost(self, predicted: Numbers) -> float:
        """Infinite for a failed run."""
        with np.errstate(over="ignore", invalid="ignore"):
            cost = float(self.observed.weights @ self.loss.costs(self.residuals(predicted)))
        return cost if np.isfinite(cost) else np.inf

    def starts(self, guess: Numbers | None, count: int, random: np.random.Generator) -> list[Numbers]:
        """The ``guess`` if the model runs there, and the best points of a Sobol sample."""
        wanted = max(8 * self.space.size, 4 * count)
        sampler = qmc.Sobol(self.space.size, seed=random)
        for size in (wanted, 8 * wanted):
            points = sampler.random(2 ** int(np.ceil(np.log2(size))))
            points[::2] = self._nearer_to_zero(points[::2], random)
            if guess is not None:
                points = np.vstack([self.space.point(guess), points])
            costs = np.array([self.cost(row) for row in self.model(self.space.values(points))])
            if guess is not None and np.isfinite(costs[0]):
                costs[0] = 0.0
            best = [points[index] for index in np.argsort(costs)[:count] if np.isfinite(costs[index])]
            if best:
                return best
        raise NoRunSucceeded

    def _nearer_to_zero(self, points: Numbers, random: np.random.Generator) -> Numbers:
        """Limits that take in zero say little about a parameter's size, so small sizes are tried too."""
        takes_in_zero = (self.space.low <= 0) & (self.space.high >= 0)
        factors = 10 ** -random.uniform(0, _DECADES, points.shape)
        return self.space.point(self.space.values(points) * np.where(takes_in_zero, factors, 1))

    def descend(
        self, start: Numbers, *, is_final: bool = False, differences: Differences | None = None
    ) -> Descent | None:
        """The first descents only have to find the right valley, so they take cheaper slopes and stop sooner."""
        seen: dict[bytes, Numbers] = {}
        differences = differences or self.differences
        slopes = differences.central if is_final else differences.forward
        # Far from the fit every point looks like an outlier, and a loss that gives up on those has many minima.
        loss = LOSSES["huber"] if self.loss.is_robust and not is_final else self.loss

        # SciPy sizes its first step by the start's distance from zero, so it works from 1 to 2.
        def predicted(shifted: Numbers) -> Numbers:
            if shifted.tobytes() not in seen:
                seen[shifted.tobytes()] = self.model(self.space.values(shifted[None] - 1))[0]
            return seen[shifted.tobytes()]

        def weighted_loss(squares: Numbers) -> Numbers:
            return self.observed.weights * np.array([loss.cost(squares), loss.slope(squares), 0 * squares])

        # SciPy would move a start off a limit itself, and raise if the model failed there.
        first = np.clip(start + 1, 1 + 1e-9, 2 - 1e-9)
        if np.isinf(self.cost(predicted(first))):
            return None
        with np.errstate(over="ignore", invalid="ignore", divide="ignore"):
            found = least_squares(
                lambda shifted: self.residuals(predicted(shifted)),
                first,
                jac=lambda shifted: slopes(shifted - 1, predicted(shifted)) / self.noise[:, None],
                bounds=(1, 2),
                loss=weighted_loss,
                f_scale=loss.knee,
                ftol=1e-8 if is_final else 1e-4,
                xtol=1e-11 if is_final else 1e-8,
                gtol=1e-12,
                max_nfev=_MOST_STEPS * (2 if is_final else 1),
            )
        return Descent(found.x - 1, predicted(found.x), found.jac, has_converged=found.status > 0)

    def settle(self, descent: Descent) -> Descent:
        """Weighs each group by its own scatter, and descends again, until the weights stay."""
        # This suits the steps to this valley.
        self.differences.forward(descent.point, descent.predicted)
        self._reweigh(descent)
        for _ in range(_MOST_REWEIGHTINGS):
            descent = self.descend(descent.point, is_final=True) or descent
            change = np.log(self._reweigh(descent))
            # Plain squares have the same minimum if all weights change alike.
            if (np.abs(change).max() if self.loss.is_robust else np.ptp(change)) < 0.02:
                break
        return descent

    def past_jumps(self, descent: Descent) -> Descent:
        """Descends from a settled fit with long differences, for as long as that leads further down.

        A model whose events fall on a grid of times is a staircase in its parameters, and short ones see one stair.
        """
        for _ in range(_MOST_RESTARTS):
            excess = _DEVIATION_PER_MEDIAN * np.median(np.abs(self.residuals(descent.predicted)))
            long = Differences.long(self.model, self.space, max(excess, 1) * self.noise)
            further = self.descend(descent.point, differences=long) or descent
            if self.cost(further.predicted) > self.cost(descent.predicted) - 1:
                break
            descent = self.settle(further)
        return descent

    def _reweigh(self, descent: Descent) -> Numbers:
        """Returns the factors by which the noise has changed."""
        before = self.noise.copy()
        errors = descent.predicted - self.observed.measured
        leverages = np.sum(np.linalg.qr(descent.jacobian)[0] ** 2, axis=1)
        for group in self.observed.groups:
            if group.has_given_noise:
                continue
            rows = group.rows
            # A fit follows its noise a little, so the residuals are smaller than the noise.
            free_share = 1 - leverages[rows].mean()
            scatter = np.sqrt(np.mean(errors[rows] ** 2))
            if self.loss.is_robust:
                scatter = _DEVIATION_PER_MEDIAN * np.median(np.abs(errors[rows])) or scatter
            solvers_error = self.tolerance * self.observed.magnitudes[rows]
            self.noise[rows] = np.maximum(scatter / np.sqrt(free_share), solvers_error)
        return self.noise / before
