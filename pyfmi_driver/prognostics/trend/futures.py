"""Draws futures of the loss, and finds when each first reaches the limit.

A future is a lasting loss, from one account, plus a replay of the record's own recoveries and dips. Time is in
lengths of the record, from now. The random numbers are always the same, so a record has one answer.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.special import ndtri

from pyfmi_driver.prognostics.trend.lasting import Accounts
from pyfmi_driver.prognostics.trend.smoothing import FIRST_AGE

#: The times of a future. Their steps grow, and beyond the last a life counts as unbounded.
AHEAD = (1.07 ** np.arange(131) - 1) / 16
_STEPS = np.diff(AHEAD)
_LOG_AGES = np.log1p(AHEAD / (1 + FIRST_AGE))
_MIDDLES = (AHEAD[:-1] + AHEAD[1:]) / 2
_MIDDLE_LOG_AGES = np.log1p(_MIDDLES / (1 + FIRST_AGE))
# The standard deviation of the change in the rate's logarithm while the age grows e-fold. However steady the
# record, it is no less than the first of these.
_LEAST_WANDER, _MOST_WANDER = 0.35, 0.7
# The rate returns to the record's mean within a time between these.
_RETURN_TIMES = (1.0, 30.0)
# Knees, at which the rate jumps by a factor between these, come so often while the age grows e-fold.
_KNEE_FACTORS, _KNEE_RATE = (1.5, 4.0), 0.3
# The standard deviation of the logarithm of the factor by which future swings differ from past ones; and the highest
# power of the age with which they grow.
_SWING_SD, _SWING_GROWTH = 0.3, 0.5


@dataclass(frozen=True, kw_only=True)
class Passing:
    """The part of the loss that comes and goes, in V."""

    #: Recoveries and the usual swings, and the places in them that are like now.
    loop: np.ndarray
    starts: np.ndarray
    #: Rare faults, over the whole record.
    dips: np.ndarray


@dataclass(frozen=True, kw_only=True)
class Futures:
    """A row for each future and a column for each time in ``AHEAD``, in V."""

    lasting: np.ndarray
    #: The highest loss since the time before.
    peaks: np.ndarray

    def lives(self, limit: float) -> np.ndarray:
        beyond = self.peaks >= limit
        after = beyond.argmax(axis=1)
        before = np.maximum(after - 1, 0)
        rows = np.arange(len(after))
        low, high = self.peaks[rows, before], self.peaks[rows, after]
        part = (limit - low) / np.where(high > low, high - low, np.inf)
        lives = AHEAD[before] + part * (AHEAD[after] - AHEAD[before])
        return np.where(beyond.any(axis=1), lives, np.inf)


class _Luck:
    """The random numbers of all futures. Each row of single numbers covers its distribution evenly."""

    def __init__(self, count: int) -> None:
        random = np.random.default_rng(0)

        def uniform() -> np.ndarray:
            return (random.permutation(count) + 0.5) / count

        def walk(variances: np.ndarray) -> np.ndarray:
            half = np.cumsum(random.normal(0, np.sqrt(variances), (count // 2, len(variances))), axis=1)
            return np.vstack([half, -half])

        self.account, self.start, self.bend_kept = uniform(), uniform(), uniform()
        self.level, self.rate, self.error, self.swing = (ndtri(uniform()) for _ in range(4))
        self.rate_walk = walk(np.diff(_MIDDLE_LOG_AGES, prepend=0))
        self.level_walk = walk(_STEPS)
        self.turning, self.swing_growth = uniform(), uniform()
        least, most = _KNEE_FACTORS
        knee_sizes = np.log(least + (most - least) * uniform())
        knee_log_ages = -np.log(uniform()) / _KNEE_RATE
        knees = knee_sizes[:, None] * (knee_log_ages[:, None] < _MIDDLE_LOG_AGES)
        # Knees are there to lower the lower bound. This keeps the median of a steady stack where it is.
        self.knee = knees - 0.7 * knees.mean(axis=0)
        self.dip_start, self.dip_size = uniform(), -np.log(uniform())
        shortest, longest = _RETURN_TIMES
        return_time = shortest * (longest / shortest) ** uniform()
        self.returned = -np.expm1(-_MIDDLES / return_time[:, None])


_luck = cache(_Luck)


def draw_futures(
    accounts: Accounts, passing: Passing, *, first: float, now: float, error: float, count: int
) -> Futures:
    """``first`` is the lasting loss at the start, and ``now`` the whole loss at present, in V.

    ``error`` is the standard error that all losses share. ``count`` is even.
    """
    luck = _luck(count)
    chosen = np.searchsorted(np.cumsum(accounts.weight), luck.account)
    # Any share of what has been reversible so far may count towards the mean rate.
    origins = first - luck.turning * passing.loop.mean()
    lasting = _lasting(accounts, chosen, origins, luck)
    replayed = _replayed(passing, luck)
    # What the replay does not explain of the present loss fades.
    unexplained = now - lasting[:, 0] - replayed[:, 0]
    fading = np.exp(-AHEAD / accounts.fading[chosen, None])
    lasting += error * luck.error[:, None]
    return Futures(lasting=lasting, peaks=lasting + replayed + unexplained[:, None] * fading)


def _lasting(accounts: Accounts, chosen: np.ndarray, origins: np.ndarray, luck: _Luck) -> np.ndarray:
    level_sd = np.sqrt(accounts.level_variance[chosen])
    shared_sd = accounts.covariance[chosen] / level_sd
    own_sd = np.sqrt(np.maximum(accounts.rate_variance[chosen] - shared_sd**2, 0.0))
    level = accounts.level[chosen] + level_sd * luck.level
    rate = accounts.rate[chosen] + shared_sd * luck.level + own_sd * luck.rate

    # A lasting loss does not heal, and a rate that has fallen to nothing picks up again.
    rate = np.maximum(rate, 0.0)[:, None]
    mean_rate = np.maximum(level - origins, 0.0)[:, None]
    # Up to half of a slowing may be no more than running in, and end. A speeding up goes on.
    bend = accounts.power[chosen] - 1
    bend = np.where(bend < 0, (1 + luck.bend_kept) / 2 * bend, bend)[:, None]
    seen_wander = accounts.wander[chosen, None] / np.maximum(np.maximum(mean_rate, rate), 1e-12)
    wander = np.minimum(np.hypot(_LEAST_WANDER, seen_wander), _MOST_WANDER)
    rates = rate + (mean_rate - rate) * luck.returned
    rates *= np.exp(bend * _MIDDLE_LOG_AGES + wander * luck.rate_walk + luck.knee)

    growth = np.cumsum(rates * _STEPS, axis=1) + accounts.steps[chosen, None] * luck.level_walk
    return np.column_stack([level, level[:, None] + growth])


def _replayed(passing: Passing, luck: _Luck) -> np.ndarray:
    step, mean = 1 / len(passing.dips), passing.loop.mean()
    starts = passing.starts[(luck.start * len(passing.starts)).astype(int)]
    sizes = np.exp(_SWING_SD * luck.swing[:, None] + _SWING_GROWTH * luck.swing_growth[:, None] * _LOG_AGES)
    replayed = mean + sizes * (_peaks(passing.loop, starts, step) - mean)
    if passing.dips.any():
        # The few faults so far tell little of the next, so their size is exponentially distributed.
        starts = (luck.dip_start * len(passing.dips)).astype(int)
        replayed[:, 1:] += luck.dip_size[:, None] * _peaks(passing.dips, starts, step)[:, 1:]
    return np.asarray(replayed)


def _peaks(loop: np.ndarray, starts: np.ndarray, step: float) -> np.ndarray:
    """For each start in a loop of values ``step`` apart: the value there, and then the highest in each step ahead."""
    # Row k has the highest of the 2^k values from each place on.
    highest, width = [loop], 1
    while width < len(loop):
        highest.append(np.maximum(highest[-1], np.roll(highest[-1], -width)))
        width *= 2
    rows = np.clip(np.round(np.log2(_STEPS / step)), 0, len(highest) - 1).astype(int)
    offsets = np.round(AHEAD[:-1] / step).astype(int) % len(loop)
    twice = np.tile(highest, 2)
    return np.column_stack([loop[starts], twice[rows, starts[:, None] + offsets]])
