"""The outline of a likelihood-ratio region of any shape, as slices at fixed slopes.

Late entry bends a region like a banana, and a few wide intervals may leave it open. At one slope, though, the
likelihood has a single peak in the intercept.
"""

import math
from collections.abc import Callable

import numpy as np

#: From intercepts and slopes to the log-likelihood, and its derivative with respect to the intercept.
Surface = Callable[[np.ndarray, np.ndarray], tuple[np.ndarray, np.ndarray]]
# A region that reaches this far in the logarithm of the slope counts as open.
_FARTHEST = 7.0
_SLICES_A_SIDE, _SLICES_AN_OPEN_SIDE = 20, 80


def sliced_outline(
    surface: Surface, best: np.ndarray, covariance: np.ndarray, floor: float
) -> tuple[np.ndarray, np.ndarray]:
    """Intercepts and slopes at which ``surface`` has fallen to ``floor``.

    An open side adds a point with a slope of zero or infinity, and no intercept.
    """
    width = math.sqrt(covariance[0, 0] - covariance[0, 1] ** 2 / covariance[1, 1])

    def ridge(log_ratios: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The best intercept at each slope, that slope, and the height above the floor."""
        slopes = best[1] * np.exp(log_ratios)
        guess = best[0] + covariance[0, 1] / covariance[1, 1] * (slopes - best[1])
        intercepts = _falling_root(lambda at: surface(at, slopes)[1], guess, width, 1e-4)
        return intercepts, slopes, surface(intercepts, slopes)[0] - floor

    sides = np.array([-1.0, 1.0])
    is_open = ridge(sides * _FARTHEST)[2] > 0
    first_step = min(1.0, 2 * math.sqrt(covariance[1, 1]) / best[1])

    def height(distances: np.ndarray) -> np.ndarray:
        found = ridge(sides * np.minimum(distances, _FARTHEST))[2]
        return np.where(is_open, first_step - distances, found)

    reach = np.where(is_open, _FARTHEST, _falling_root(height, np.zeros(2), first_step, 1e-5))
    log_ratios = [
        side
        * distance
        * np.sin(np.linspace(0, math.pi / 2, _SLICES_AN_OPEN_SIDE if wide else _SLICES_A_SIDE))
        for side, distance, wide in zip(sides, reach, is_open, strict=True)
    ]
    middle, slopes, heights = (np.tile(each, 2) for each in ridge(np.concatenate(log_ratios)))
    signs = np.repeat(sides, len(middle) // 2)

    def above_floor(distances: np.ndarray) -> np.ndarray:
        found = surface(middle + signs * distances, slopes)[0] - floor
        return np.where(heights > 0, found, -distances)

    intercepts = middle + signs * _falling_root(above_floor, np.zeros(len(middle)), 2 * width, 1e-5)
    open_slopes = np.array([0.0, math.inf])[is_open]
    return np.append(intercepts, np.full(len(open_slopes), math.nan)), np.append(slopes, open_slopes)


def _falling_root(
    function: Callable[[np.ndarray], np.ndarray], start: np.ndarray, step: float, tolerance: float
) -> np.ndarray:
    """Where each of many falling functions crosses zero, to within ``tolerance`` steps. NaN counts as below.

    SciPy's elementwise search stops at a value that is not finite, as a likelihood is far from its peak.
    """
    near, near_value = start, function(start)
    direction = np.where(near_value > 0, 1.0, -1.0)
    far, far_value = near, near_value
    for doubling in range(60):
        short = (far_value > 0) == (direction > 0)
        if not short.any():
            break
        near, near_value = np.where(short, [far, far_value], [near, near_value])
        far = np.where(short, far + direction * step * 2**doubling, far)
        far_value = function(far)
    # False position, with the Illinois rule for an end that sticks and bisection for one that is far off.
    for attempt in range(100):
        share = far_value / (far_value - near_value)
        is_fair = (share > 1e-3) & (share < 1 - 1e-3) & (attempt % 4 < 3)
        is_settled = (np.abs(far - near) < tolerance * step) | (far_value == 0)
        is_settled |= (np.abs(share) < tolerance) & (np.abs(far - near) < 1e-2 * step)
        if is_settled.all():
            break
        is_close = (np.abs(far - near) < step) & (share > 0) & (share < 1)
        trial = np.where(is_settled, far, far + np.where(is_fair | is_close, share, 0.5) * (near - far))
        value = function(trial)
        crossed = (value > 0) != (far_value > 0)
        near, near_value = np.where(crossed, [far, far_value], [near, near_value / 2])
        far, far_value = trial, value
    return far
