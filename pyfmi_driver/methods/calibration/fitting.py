"""The whole fit, for any function from parameters to predicted measurements."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pyfmi_driver.methods.calibration.draws import Draws, draw
from pyfmi_driver.methods.calibration.search import Descent, NoRunSucceeded, Search
from pyfmi_driver.methods.calibration.space import Numbers
from pyfmi_driver.methods.calibration.uncertainty import Uncertainty, linearise

CONFIDENCE = 0.95


@dataclass(frozen=True, kw_only=True)
class Fit:
    """Parameters are known by their position."""

    values: Numbers
    lower: Numbers
    upper: Numbers
    predicted: Numbers
    draws: Draws
    has_converged: bool
    is_at_limit: NDArray[np.bool_]
    #: The data leave it anywhere between its limits.
    is_undetermined: NDArray[np.bool_]
    #: Sets of parameters that the data cannot tell apart.
    tangles: list[list[int]]
    #: The values at which another start ended, outside the intervals and with a fit that is about as good.
    rivals: list[Numbers]
    starts: int
    #: How many of them ended at this fit.
    agreeing_starts: int


def fit(
    search: Search,
    starts: list[Numbers],
    random: np.random.Generator,
    histories: Callable[[Numbers], Numbers] | None = None,
) -> Fit:
    """If the model is the mean of random ``histories``, that function gives them for a set of parameters."""
    ends = [end for end in map(search.descend, starts) if end is not None]
    if not ends:
        raise NoRunSucceeded
    best = search.settle(min(ends, key=lambda end: search.cost(end.predicted)))
    # With the final weights and loss, the others may go on to this fit, or to a deeper one.
    ends = [_continued(search, end, best) for end in ends]
    deepest = min(ends, key=lambda end: search.cost(end.predicted))
    if search.cost(deepest.predicted) < search.cost(best.predicted) - 1:
        best = search.settle(deepest)
    best = search.past_jumps(best)
    near = linearise(search, best, random)
    if histories is not None:
        near = near.with_histories(histories(near.values), random)
    draws = draw(search.model, search.space, near, random)
    lower, upper = _intervals(search, near, draws)
    as_good = [search.space.values(end.point) for end in ends if _fits_as_well(search, near, end)]
    margin = (upper - lower) / 2
    rivals = [values for values in as_good if ((values < lower - margin) | (values > upper + margin)).any()]
    covered = search.space.point(upper) - search.space.point(lower)
    is_undetermined = near.is_undetermined | (covered > 0.999)
    is_vague = (near.half_widths(CONFIDENCE) > np.abs(near.values) / 2) | (covered > 0.5)
    return Fit(
        values=near.values,
        lower=lower,
        upper=upper,
        predicted=best.predicted,
        draws=draws,
        has_converged=best.has_converged,
        is_at_limit=(np.minimum(best.point, 1 - best.point) < 1e-3 * covered + 1e-9) & ~near.is_undetermined,
        is_undetermined=is_undetermined,
        tangles=near.tangles(is_vague),
        rivals=rivals,
        starts=len(ends),
        agreeing_starts=max(len(as_good) - len(rivals), 1),
    )


def _continued(search: Search, end: Descent, best: Descent) -> Descent:
    if search.cost(end.predicted) < search.cost(best.predicted) + 1:
        return end
    return search.descend(end.point) or end


def _intervals(search: Search, near: Uncertainty, draws: Draws) -> tuple[Numbers, Numbers]:
    lower, upper = near.limits(draws.space, CONFIDENCE)
    if draws.are_corrected:
        tails = np.quantile(draws.values, [(1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2], axis=0)
        lower, upper = np.minimum(lower, tails[0]), np.maximum(upper, tails[1])
    # An interval that reaches an end of its axis ends at the user's own number.
    lower = np.where(draws.space.point(lower) < 1e-12, search.space.low, lower)
    upper = np.where(draws.space.point(upper) > 1 - 1e-12, search.space.high, upper)
    return np.minimum(lower, near.values), np.maximum(upper, near.values)


def _fits_as_well(search: Search, near: Uncertainty, end: Descent) -> bool:
    """The truth itself is seldom worse than the best fit by more than a few times the expected misfit."""
    excess = search.cost(end.predicted) - search.cost(near.predicted)
    return excess <= 4 * near.expected_misfit
