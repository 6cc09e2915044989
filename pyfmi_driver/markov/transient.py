"""State probabilities over time."""

import math
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np
from scipy.stats import poisson

from pyfmi_driver.markov.chain import Subchain, Vector
from pyfmi_driver.markov.jumps import Jumps, same_shape

_MOST_DENSE_STATES, _TICKS_A_STRIDE = 256, 400
#: From probabilities and a duration to the probabilities after it, and the probability of leaving in it.
_Advance = Callable[[Vector, float], tuple[Vector, float]]


def probabilities_at(part: Subchain, initial: Vector, times: Vector) -> tuple[Vector, Vector]:
    """A row of state probabilities for each of the rising ``times``, and the probability of having left."""
    rows, left = np.tile(initial, (len(times), 1)), np.zeros(len(times))
    if part.totals.any():
        advance = _by_squaring(part) if len(initial) <= _MOST_DENSE_STATES else _Uniformization(part)
        current = initial
        for at, duration in enumerate(np.diff(times, prepend=0.0)):
            current, left[at] = advance(current, duration)
            rows[at] = current
    return rows, np.cumsum(left)


def product_form(components: Sequence[tuple[float, float]], time: float) -> Vector:
    """The state probabilities of independent components that start up. The first is the lowest bit."""

    def up_and_down(failure: float, repair: float) -> Vector:
        total = failure + repair
        if not total:
            return np.array([1.0, 0.0])
        return (
            np.array([repair + failure * math.exp(-total * time), -failure * math.expm1(-total * time)])
            / total
        )

    probabilities = np.ones(1)
    for rates in components:
        probabilities = np.outer(up_and_down(*rates), probabilities).ravel()
    return probabilities


def _poisson_weights(mean: float) -> Vector:
    weights = poisson.pmf(np.arange(int(mean + 9 * math.sqrt(mean)) + 30), mean)
    return weights / weights.sum()


def _by_squaring(part: Subchain) -> _Advance:
    """The matrix exponential, whose cost hardly depends on how far apart the rates are."""
    totals = np.append(part.totals, 0.0)
    rate = totals.max()
    tick = np.diag(1 - totals / rate)
    tick[:-1] += np.column_stack([part.rates.toarray(), part.exits]) / rate

    @cache
    def exponential(ticks: float) -> Vector:
        squarings = max(0, math.ceil(math.log2(ticks))) if ticks else 0
        result = np.zeros_like(tick)
        for weight in _poisson_weights(ticks / 2**squarings)[::-1]:
            result = result @ tick + weight * np.eye(len(tick))
        for _ in range(squarings):
            result = result @ result
            result /= result.sum(axis=1, keepdims=True)
        return result[:-1]

    def advance(current: Vector, duration: float) -> tuple[Vector, float]:
        # Even steps differ in their last digits, and can share one matrix.
        after = current @ exponential(float(f"{rate * duration:.13g}"))
        return after[:-1], after[-1]

    return advance


class _Uniformization:
    """Sparse steps, until the probabilities only decay together."""

    def __init__(self, part: Subchain) -> None:
        self._jumps, self._exits, self._is_settled = Jumps(part), part.exits, False

    def __call__(self, current: Vector, duration: float) -> tuple[Vector, float]:
        left = 0.0
        while duration > 0 and not self._is_settled:
            stride = min(duration, _TICKS_A_STRIDE / self._jumps.rate)
            before, (current, lost) = current, self._stride(current, stride * self._jumps.rate)
            self._is_settled = stride * self._jumps.rate >= 1 and same_shape(before, current)
            duration, left = duration - stride, left + lost
        if duration > 0 and (mass := current.sum()):
            exponent = -duration * (current @ self._exits) / mass
            return current * math.exp(exponent), left - mass * math.expm1(exponent)
        return current, left

    def _stride(self, current: Vector, ticks: float) -> tuple[Vector, float]:
        total, lost, lost_so_far = np.zeros_like(current), 0.0, 0.0
        for weight in _poisson_weights(ticks):
            total += weight * current
            lost += weight * lost_so_far
            lost_so_far += float(current @ self._exits) / self._jumps.rate
            current = self._jumps.after(current)
        return total, lost
