"""The model's slopes, from differences that are large enough to stand out of the solver's error."""

from typing import Self

import numpy as np

from pyfmi_driver.methods.calibration.space import Model, Numbers, Space

#: A step should change the model by this many times the solver's tolerance.
_CLEARANCE = 1000
#: As shares of a parameter's axis.
_SHORTEST_STEP, _LONGEST_STEP, _LONGEST_STRIDE = 1e-10, 0.01, 0.05
#: A step that is to pass over a model's jumps should change it by this many times the residuals.
_STRIDE = 10
_ATTEMPTS = 3
_STRETCHES = (1, 4, 0.1, 14)
_TRUSTED = 0.01


class Differences:
    """Slopes along the axes of ``space``. All the runs for one Jacobian are asked for at once."""

    def __init__(self, model: Model, space: Space, wanted_changes: Numbers, longest_step: float) -> None:
        self._model = model
        self._space = space
        self._wanted_changes = wanted_changes
        self._longest_step = longest_step
        self._steps = np.full(space.size, longest_step / 100)

    @classmethod
    def short(cls, model: Model, space: Space, magnitudes: Numbers, tolerance: float) -> Self:
        return cls(model, space, min(_CLEARANCE * tolerance, 1e-2) * magnitudes, _LONGEST_STEP)

    @classmethod
    def long(cls, model: Model, space: Space, scatter: Numbers) -> Self:
        """For a model that jumps as its parameters change, by no more than the residuals' ``scatter``."""
        return cls(model, space, _STRIDE * scatter, _LONGEST_STRIDE)

    def forward(self, point: Numbers, at_point: Numbers) -> Numbers:
        """Each step is adapted to what the last one changed, and made again if that was far off."""
        jacobian = np.zeros((len(at_point), len(point)))
        axes = np.arange(len(point))
        inward = np.where(point > 0.5, -1.0, 1.0)
        for _ in range(_ATTEMPTS):
            steps = self._fitting(point, inward * self._steps)
            slopes = self._slopes(point, at_point, steps, axes)
            failed = np.isnan(slopes).any(axis=0)
            jacobian[:, axes[~failed]] = slopes[:, ~failed]
            inward[axes[failed]] *= -1
            far_off = self._adapt(axes[~failed], slopes[:, ~failed])
            axes = np.union1d(axes[failed], far_off)
            if not len(axes):
                break
        return jacobian

    def central(self, point: Numbers, at_point: Numbers, stretch: float = 1.0) -> Numbers:
        """Of second order, with the present steps times ``stretch``. Next to a limit both steps go inward."""
        near = self._fitting(point, 2 * stretch * self._steps) / 2
        has_room = (point - near >= 0) & (point - near <= 1)
        other = np.where(has_room, -near, 2 * near)
        moves = np.concatenate([np.diag(near), np.diag(other)])
        changes = self._model(self._space.values(point + moves)) - at_point
        first, second = changes[: len(point)].T / near, changes[len(point) :].T / other
        jacobian = (first * other - second * near) / (other - near)
        # Where a run has failed, the other side must do.
        for one_sided in (first, second, 0.0):
            jacobian = np.where(np.isnan(jacobian), one_sided, jacobian)
        return jacobian

    def checked(self, point: Numbers, at_point: Numbers, scales: Numbers) -> tuple[Numbers, Numbers]:
        """The slopes times ``scales``, and how they change with a longer step, which is a measure of their error.

        Where that is large, the model is rougher than its tolerance says, or more curved, and other steps are tried.
        """
        jacobian, errors = np.zeros((2, len(at_point), len(point)))
        doubts = np.full(len(point), np.inf)
        for stretch in _STRETCHES:
            slopes = scales[:, None] * self.central(point, at_point, stretch)
            changes = scales[:, None] * self.central(point, at_point, 1.7 * stretch) - slopes
            sizes = np.linalg.norm(slopes, axis=0)
            new_doubts = np.linalg.norm(changes, axis=0) / np.where(sizes > 0, sizes, np.nan)
            is_better = new_doubts < doubts
            jacobian[:, is_better], errors[:, is_better] = slopes[:, is_better], changes[:, is_better]
            doubts[is_better] = new_doubts[is_better]
            if doubts.max() < _TRUSTED:
                break
        return jacobian, errors

    @staticmethod
    def _fitting(point: Numbers, steps: Numbers) -> Numbers:
        """The steps, turned round where they would leave the cube."""
        return np.where((point + steps < 0) | (point + steps > 1), -steps, steps)

    def _slopes(self, point: Numbers, at_point: Numbers, steps: Numbers, axes: np.ndarray) -> Numbers:
        moved = self._space.values(point + np.diag(steps)[axes])
        return (self._model(moved) - at_point).T / steps[axes]

    def _adapt(self, axes: np.ndarray, slopes: Numbers) -> np.ndarray:
        """Returns the axes whose step has changed thirtyfold."""
        steepest = np.abs(slopes / self._wanted_changes[:, None]).max(axis=0)
        suited = np.clip(1 / np.maximum(steepest, 1e-300), _SHORTEST_STEP, self._longest_step)
        change = np.abs(np.log(suited / self._steps[axes]))
        self._steps[axes] = suited
        return axes[change > np.log(30)]
