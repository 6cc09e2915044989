"""Sets of parameters that the data allow, within their limits and with their correlations."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from pyfmi_driver.methods.calibration.space import Model, Numbers, Space
from pyfmi_driver.methods.calibration.uncertainty import Uncertainty

_DRAWS, _PROBES, _CORRECTED = 4000, 24, 400
_SWEEPS, _CORRECTIONS = 25, 8
#: A draw's miss is how far the model is from where a linear one would be, over the expected misfit.
_STRAIGHT, _ACCEPTABLE = 0.05, 0.5


@dataclass(frozen=True)
class Draws:
    values: Numbers
    #: Along whose axes the model is most nearly linear.
    space: Space
    #: The model is not linear enough, so each draw was moved until the model itself agreed.
    are_corrected: bool = False
    #: The share that had to be left out, since the model failed or never agreed.
    lost: float = 0.0
    #: If false, they are those of the linear model, although many fit the data badly.
    fit_the_data: bool = True


def draw(model: Model, space: Space, near: Uncertainty, random: np.random.Generator) -> Draws:
    """A few draws are run through the model, to choose linear or logarithmic axes and to check the rest."""
    misses: list[tuple[float, Space]] = []
    for axes in (space, space.logarithmic(near.values), space.linear()):
        if any(np.array_equal(axes.is_log, tried.is_log) for _, tried in misses):
            continue
        probes = _linear_draws(axes, near, _PROBES, random)
        errors = _errors(model, axes, near, probes, _aims(axes, near, probes))
        misses.append((float(np.quantile(_misses(errors, near), 0.9, method="lower")), axes))
        if misses[-1][0] < _STRAIGHT:
            break
    miss, axes = min(misses, key=lambda pair: pair[0])
    points = _linear_draws(axes, near, _DRAWS, random)
    if miss < _ACCEPTABLE:
        return Draws(axes.values(points), axes)
    corrected = _corrected(model, axes, near, points[:_CORRECTED])
    if len(corrected) < _CORRECTED / 4:
        return Draws(axes.values(points), axes, fit_the_data=False)
    return Draws(axes.values(corrected), axes, are_corrected=True, lost=1 - len(corrected) / _CORRECTED)


def _linear_draws(space: Space, near: Uncertainty, count: int, random: np.random.Generator) -> Numbers:
    """From normal distributions that are cut off at the cube's faces. Each draw is the end of a Gibbs chain."""
    centre = space.point(near.values)
    effects = near.to_directions * space.slopes(near.values)
    covariances = near.covariances[random.integers(len(near.covariances), size=count)]
    whitened = np.linalg.solve(np.linalg.cholesky(covariances), effects[None])
    # Along these the chains mix at once. Along the cube's own axes they get out of a corner.
    principal = np.linalg.svd(whitened.mean(axis=0))[2]
    points = np.tile(centre, (count, 1))
    for direction in [*np.eye(space.size), *principal] * _SWEEPS:
        along = whitened @ direction
        so_far = np.einsum("cij,cj->ci", whitened, points - centre)
        precision = np.maximum(np.sum(along**2, axis=1), 1e-4)
        mean = -np.sum(along * so_far, axis=1) / precision
        back, ahead = _room(points, direction)
        shares = special.ndtr((np.array([back, ahead]) - mean) * np.sqrt(precision))
        chosen = shares[0] + random.random(count) * (shares[1] - shares[0])
        step = np.clip(mean + special.ndtri(chosen) / np.sqrt(precision), back, ahead)
        points = np.clip(points + step[:, None] * direction, 0, 1)
    return points


def _room(points: Numbers, direction: Numbers) -> tuple[Numbers, Numbers]:
    """How far each point can move against and along ``direction``, and stay in the cube."""
    moving = np.abs(direction) > 1e-100
    to_faces = np.array([-points[:, moving], 1 - points[:, moving]]) / direction[moving]
    return to_faces.min(axis=0).max(axis=1), to_faces.max(axis=0).min(axis=1)


def _aims(space: Space, near: Uncertainty, points: Numbers) -> Numbers:
    """By how much a linear model's weighted residuals would change, along the directions."""
    return ((points - space.point(near.values)) * space.slopes(near.values)) @ near.to_directions.T


def _errors(model: Model, space: Space, near: Uncertainty, points: Numbers, aims: Numbers) -> Numbers:
    return (model(space.values(points)) - near.predicted) * near.scales - aims @ near.basis.T


def _misses(errors: Numbers, near: Uncertainty) -> Numbers:
    with np.errstate(over="ignore"):
        misses = np.sum(errors**2, axis=1) / (near.expected_misfit or 1.0)
    return np.where(np.isnan(misses), np.inf, misses)


def _corrected(model: Model, space: Space, near: Uncertainty, points: Numbers) -> Numbers:
    """Moves each draw, by Broyden's method, until the model changes as the linear one did, or drops it."""
    points = points.copy()
    aims = _aims(space, near, points)
    errors = _errors(model, space, near, points, aims)
    slopes = np.tile(near.to_directions * space.slopes(near.values), (len(points), 1, 1))
    damping = np.ones(len(points))
    for _ in range(_CORRECTIONS):
        remaining = errors @ near.basis
        misses = _misses(remaining, near)
        active = np.flatnonzero((misses > _STRAIGHT) & np.isfinite(misses))
        if not len(active):
            break
        steps = -np.einsum("cij,cj->ci", np.linalg.pinv(slopes[active]), remaining[active])
        tried = np.clip(points[active] + damping[active, None] * steps, 0, 1)
        new_errors = _errors(model, space, near, tried, aims[active])
        is_better = _misses(new_errors @ near.basis, near) < misses[active]
        # Rounding alone can favour a draw that has not moved.
        is_better &= (tried != points[active]).any(axis=1)
        damping[active] = np.where(is_better, 1, damping[active] / 3)
        better = active[is_better]
        moves = tried[is_better] - points[better]
        changes = new_errors[is_better] @ near.basis - remaining[better]
        surprises = changes - np.einsum("cij,cj->ci", slopes[better], moves)
        slopes[better] += surprises[:, :, None] * (moves / np.sum(moves**2, axis=1, keepdims=True))[:, None]
        points[better], errors[better] = tried[is_better], new_errors[is_better]
    # What no parameter can make up for may be somewhat larger: an interval holds sets that fit a little worse.
    has_arrived = (_misses(errors @ near.basis, near) < _ACCEPTABLE) & (_misses(errors, near) < 4)
    return points[has_arrived]
