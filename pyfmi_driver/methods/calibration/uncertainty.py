"""What the data say about the parameters near the best fit, if the model is linear there."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special
from scipy.sparse.csgraph import connected_components

from pyfmi_driver.methods.calibration.noise import Residuals, covariances
from pyfmi_driver.methods.calibration.search import Descent, Search
from pyfmi_driver.methods.calibration.space import Numbers, Space

#: A direction counts only if its slope is this many times the error of the differences.
_SIGNIFICANCE = 5
#: Two parameters trade off if their correlation, with all the others known or with none, is this close to 1.
_TANGLED = 0.95


@dataclass(frozen=True, kw_only=True)
class Uncertainty:
    """Its directions are the mixtures of parameters that the data determine, each of unit effect on the residuals."""

    values: Numbers
    predicted: Numbers
    #: By which the model's values are multiplied, to give weighted residuals.
    scales: Numbers
    #: How the weighted residuals change along each direction.
    basis: Numbers
    #: From a change of the values to one along the directions, and back.
    to_directions: Numbers
    from_directions: Numbers
    #: Samples of the covariance along the directions.
    covariances: Numbers
    #: For each pair of parameters, how far they can change together without any effect, from 0 to 1.
    blind: Numbers

    @property
    def is_undetermined(self) -> NDArray[np.bool_]:
        return np.diag(self.blind) > 1e-4

    @property
    def expected_misfit(self) -> float:
        """The sum of squares by which the truth's weighted residuals differ from the fit's."""
        return float(np.median(np.trace(self.covariances, axis1=1, axis2=2)))

    def with_histories(self, histories: Numbers, random: np.random.Generator) -> "Uncertainty":
        """Adds how far the fit would move if another of the model's random ``histories`` had been measured."""
        count = len(histories)
        if count < 2:
            return self
        moves = ((histories - histories.mean(axis=0)) * self.scales) @ self.basis
        # The mean and the spread of the histories are themselves only estimates.
        factors = (1 + 1 / count) / random.chisquare(count - 1, len(self.covariances))
        return replace(self, covariances=self.covariances + factors[:, None, None] * (moves.T @ moves))

    def half_widths(self, confidence: float) -> Numbers:
        """Of each parameter's interval, in its own unit."""
        back = self.from_directions
        deviations = np.sqrt(np.einsum("pi,sij,pj->ps", back, self.covariances, back))
        widths = [
            np.inf if is_undetermined else _half_width(samples, confidence)
            for samples, is_undetermined in zip(deviations, self.is_undetermined, strict=True)
        ]
        return np.array(widths)

    def limits(self, space: Space, confidence: float) -> tuple[Numbers, Numbers]:
        """Intervals that are symmetric along the axes of ``space``, and end at its limits."""
        centre = space.point(self.values)
        reach = self.half_widths(confidence) / np.abs(space.slopes(self.values))
        return space.values(np.maximum(centre - reach, 0)), space.values(np.minimum(centre + reach, 1))

    def tangles(self, is_vague: NDArray[np.bool_]) -> list[list[int]]:
        """The sets of parameters that are vague because one can stand in for another."""
        linked = np.abs(_as_correlation(self.blind)) > 0.1
        linked &= np.outer(self.is_undetermined, self.is_undetermined)
        covariance = self.from_directions @ self.from_directions.T
        information = self.to_directions.T @ self.to_directions
        for matrix in (covariance, information):
            linked |= (np.abs(_as_correlation(matrix)) > _TANGLED) & np.outer(is_vague, is_vague)
        count, labels = connected_components(linked, directed=False)
        sets = [np.flatnonzero(labels == label).tolist() for label in range(count)]
        return [members for members in sets if len(members) > 1]


def linearise(search: Search, best: Descent, random: np.random.Generator) -> Uncertainty:
    values = search.space.values(best.point)
    scales = np.sqrt(search.observed.weights) / search.noise
    # The last descent may have suited the steps to another valley.
    search.differences.forward(best.point, best.predicted)
    jacobian, errors = search.differences.checked(best.point, best.predicted, scales)
    sizes = np.linalg.norm(jacobian, axis=0)
    has_effect = sizes > _SIGNIFICANCE * np.linalg.norm(errors, axis=0)
    sizes = np.where(has_effect, sizes, 1.0)
    basis, strengths, mixtures = np.linalg.svd(jacobian * has_effect / sizes, full_matrices=False)
    doubts = np.linalg.norm((errors * has_effect / sizes) @ mixtures.T, axis=0)
    is_seen = strengths > np.maximum(_SIGNIFICANCE * doubts, 1e-7)
    basis, strengths, mixtures = basis[:, is_seen], strengths[is_seen], mixtures[is_seen]
    per_value = sizes / search.space.slopes(values)
    return Uncertainty(
        values=values,
        predicted=best.predicted,
        scales=scales,
        basis=basis,
        to_directions=strengths[:, None] * mixtures * per_value,
        from_directions=(mixtures / strengths[:, None] / per_value).T,
        covariances=covariances(_groups(search, best, basis), random)
        if is_seen.any()
        else np.zeros((1, 0, 0)),
        blind=np.eye(len(values)) - mixtures.T @ mixtures,
    )


def _groups(search: Search, best: Descent, basis: Numbers) -> list[Residuals]:
    observed = search.observed
    residuals = search.residuals(best.predicted)
    root_weights = np.sqrt(observed.weights)[:, None]
    solvers_errors = search.tolerance * observed.magnitudes / search.noise
    return [
        Residuals(
            values=search.loss.equivalent(residuals[group.rows]),
            gaps=observed.gaps[group.rows],
            design=(basis / root_weights)[group.rows],
            pull=(basis * root_weights)[group.rows],
            is_noise_known=not observed.shows_its_noise(group),
            least_variance=float(np.mean(solvers_errors[group.rows] ** 2)),
        )
        for group in observed.groups
    ]


def _half_width(deviations: Numbers, confidence: float) -> float:
    """Of a mixture of centred normal distributions."""
    largest = deviations.max()

    def excess(share: float) -> float:
        return float(np.mean(special.erf(share * largest / deviations / np.sqrt(2)))) - confidence

    return float(largest * optimize.brentq(excess, 0, 10))


def _as_correlation(matrix: Numbers) -> Numbers:
    sizes = np.sqrt(np.maximum(np.diag(matrix), 1e-300))
    return matrix / sizes[:, None] / sizes
