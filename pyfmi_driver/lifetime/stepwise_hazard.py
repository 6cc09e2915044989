"""Likelihood-ratio limits for figures of the survival curve, where failures lie in intervals.

The hazard is free, but constant between knots. The log-likelihood is concave in the hazard that each cell adds,
also with late entry, and the logarithm of a survival is a sum of those. With a knot at every inspection, this is
Turnbull's likelihood. Limits from the curve's variance would be too narrow where inspections are scattered.
"""

import math

import numpy as np
from scipy.linalg import solve_triangular
from scipy.optimize import brentq, nnls

from pyfmi_driver.lifetime.estimate import normal_quantile, tail_probability
from pyfmi_driver.lifetime.sample import Sample

# A cumulative hazard at which nothing survives, and one at which nothing fails.
_CERTAIN, _NOTHING = 15.0, 1e-9
# A cell that no unit outlived would get an infinite hazard. This much exposure keeps it finite.
_LEAST_EXPOSURE = 1e-9
_MOST_INTERVALS = 1000


class StepwiseHazard:
    """Cell ``k`` lies between ``knots[k]`` and ``knots[k + 1]``, and adds ``best[k]`` to the cumulative hazard."""

    def __init__(self, sample: Sample, knots: np.ndarray) -> None:
        self.knots = knots
        outlived = (
            sample.failure_counts @ self.cells_before(sample.failure_times)
            + sample.censored_counts @ self.cells_before(sample.censored_times)
            + sample.interval_counts @ self.cells_before(sample.interval_starts)
            - sample.entry_counts @ self.cells_before(sample.entry_times)
        )
        self._exposure = np.maximum(outlived, _LEAST_EXPOSURE)
        cells = np.clip(np.searchsorted(knots, sample.failure_times) - 1, 0, len(knots) - 2)
        exact = np.bincount(cells, sample.failure_counts, len(knots) - 1)
        self._exact_cells, self._exact = np.flatnonzero(exact), exact[exact > 0]
        starts, ends, self._counts = _merged_intervals(sample, knots)
        self._spans = self.cells_before(ends) - self.cells_before(starts)
        spread = exact + (self._counts / self._spans.sum(axis=1)) @ self._spans
        self._guess = (spread + 0.01) / (self._exposure + spread + 1)
        self.best, self._peak = self._maximise(self._guess, None)

    def cells_before(self, times: np.ndarray | float) -> np.ndarray:
        """The share of each cell that lies before each time."""
        return np.clip((np.asarray(times)[..., None] - self.knots[:-1]) / np.diff(self.knots), 0.0, 1.0)

    def side_of(self, weights: np.ndarray, total: float, confidence: float) -> int:
        """Whether ``total`` is below (-1), within (0) or above (1) the interval of ``weights @ best``."""
        if not weights.any():
            return int(total > 0)
        total = min(max(total, _NOTHING), _CERTAIN)
        if self._peak - self._held(weights, total)[1] <= self._drop(weights, confidence):
            return 0
        return 1 if total > weights @ self.best else -1

    def limits(self, weights: np.ndarray, confidence: float) -> tuple[np.ndarray, np.ndarray]:
        """The hazards that make ``weights @ hazards`` least and greatest. No weight is negative or above one."""
        if not weights.any():
            return self.best, self.best
        drop = self._drop(weights, confidence)
        return self._limit(weights, drop, _NOTHING), self._limit(weights, drop, _CERTAIN)

    def _drop(self, weights: np.ndarray, confidence: float) -> float:
        """Where none or all have failed, this drop gives the exact binomial limit."""
        if _NOTHING < weights @ self.best < _CERTAIN:
            return normal_quantile(confidence) ** 2 / 2
        return -math.log(tail_probability(confidence))

    def _limit(self, weights: np.ndarray, drop: float, extreme: float) -> np.ndarray:
        def excess(log_total: float) -> float:
            fallen = self._peak - self._held(weights, math.exp(log_total))[1]
            return math.sqrt(max(fallen, 0.0)) - math.sqrt(drop)

        inner, end = math.log(np.clip(weights @ self.best, _NOTHING, _CERTAIN)), math.log(extreme)
        step = math.copysign(0.5, end - inner)
        while inner != end:
            outer = min(inner + step, end) if step > 0 else max(inner + step, end)
            if excess(outer) > 0:
                root = brentq(excess, inner, outer, xtol=1e-5) if excess(inner) < 0 else inner
                return self._held(weights, math.exp(root))[0]
            inner, step = outer, 2 * step
        return np.where(weights > 0, 0.0 if extreme == _NOTHING else np.inf, self.best)

    def _held(self, weights: np.ndarray, total: float) -> tuple[np.ndarray, float]:
        """The maximum among the hazards whose weighted sum is ``total``."""
        start = np.minimum(self.best, _CERTAIN) + 0.05 * self._guess
        start[weights > 0] *= total / (weights @ start)
        return self._maximise(start, weights)

    def _value(self, hazards: np.ndarray) -> float:
        with np.errstate(divide="ignore"):
            failed = self._counts @ np.log(-np.expm1(-self._spans @ hazards))
            return float(failed + self._exact @ np.log(hazards[self._exact_cells]) - self._exposure @ hazards)

    def _maximise(self, hazards: np.ndarray, held: np.ndarray | None) -> tuple[np.ndarray, float]:
        """Newton's method, with each step the best that keeps the hazards from being negative."""
        value = self._value(hazards)
        for _ in range(100):
            step = self._newton_target(hazards, held) - hazards
            for _ in range(30):
                trial = self._value(hazards + step)
                # A full step may all but empty a cell that must hold a failure, which is slow to mend.
                if trial >= value and np.all(self._spans @ (0.9 * hazards + step) >= 0):
                    break
                step /= 2
            else:
                break
            hazards, value, gain = hazards + step, trial, trial - value
            if gain < (1e-9 if held is None else 1e-6):
                break
        return hazards, value

    def _newton_target(self, hazards: np.ndarray, held: np.ndarray | None) -> np.ndarray:
        odds = 1 / np.expm1(np.minimum(self._spans @ hazards, 100.0))
        gradient = (self._counts * odds) @ self._spans - self._exposure
        information = (self._spans.T * (self._counts * odds * (1 + odds))) @ self._spans
        cells = self._exact_cells
        gradient[cells] += self._exact / hazards[cells]
        information[cells, cells] += self._exact / hazards[cells] ** 2
        # Cells that no failure tells apart leave the information singular.
        information += np.diag(1e-9 * np.diag(information) + 1e-3 * np.abs(gradient) + 1e-14)
        sizes = np.sqrt(np.diag(information))
        root = np.linalg.cholesky(information / np.outer(sizes, sizes))
        matrix = root.T
        wanted = matrix @ (sizes * hazards) + solve_triangular(
            root, gradient / sizes, lower=True, check_finite=False
        )
        if held is None:
            return nnls(matrix, wanted, maxiter=100 * len(hazards))[0] / sizes
        # A very heavy row holds the sum, and rescaling then makes that exact.
        total, heavy = held @ hazards, 1e6 / np.max(held / sizes)
        matrix, wanted = np.vstack([heavy * held / sizes, matrix]), np.append(heavy * total, wanted)
        target = nnls(matrix, wanted, maxiter=100 * len(hazards))[0] / sizes
        if held @ target == 0:
            return hazards
        return np.where(held > 0, target * total / (held @ target), target)


def _merged_intervals(sample: Sample, knots: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Starts, ends and counts. Of very many intervals, those between the same two cells become their mean."""
    starts, ends, counts = sample.interval_starts, sample.interval_ends, sample.interval_counts
    if len(counts) <= _MOST_INTERVALS:
        return starts, ends, counts
    cells = np.searchsorted(knots, starts, side="right") * (len(knots) + 1) + np.searchsorted(knots, ends)
    kinds = np.unique(cells, return_inverse=True)[1]
    totals = np.bincount(kinds, counts)
    return np.bincount(kinds, counts * starts) / totals, np.bincount(kinds, counts * ends) / totals, totals
