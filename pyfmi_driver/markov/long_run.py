"""What a chain does in the end: the time that it spends in each state, and where it stays for ever.

Reliable systems make the usual linear equations nearly singular. The methods here never subtract.
"""

from graphlib import TopologicalSorter

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components

from pyfmi_driver.markov.chain import Subchain, Vector
from pyfmi_driver.markov.jumps import Jumps, same_shape

_MOST_DENSE_STATES, _TICKS_A_CHECK = 300, 50


def long_run(part: Subchain, initial: Vector) -> tuple[Vector, Vector]:
    """The expected seconds in each state that is left for good, and the final probability of the others."""
    count, labels = connected_components(part.rates, connection="strong")
    links = part.rates.tocoo()
    crosses = labels[links.row] != labels[links.col]
    between = csr_matrix((links.data[crosses], (links.row[crosses], links.col[crosses])), shape=links.shape)
    exits = part.exits + between @ np.ones(len(initial))
    order: TopologicalSorter[int] = TopologicalSorter(dict.fromkeys(range(count), ()))
    pairs = np.unique(labels[links.row[crosses]].astype(np.int64) * count + labels[links.col[crosses]])
    for earlier, later in zip((pairs // count).tolist(), (pairs % count).tolist(), strict=True):
        order.add(later, earlier)
    groups = np.split(np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))[:-1])

    entering, seconds, final = initial.copy(), np.zeros(len(initial)), np.zeros(len(initial))
    for states in (groups[label] for label in order.static_order()):
        if len(states) == 1 and exits[state := states[0]]:
            seconds[state] = entering[state] / exits[state]
            row = slice(between.indptr[state], between.indptr[state + 1])
            entering[between.indices[row]] += seconds[state] * between.data[row]
        elif (arrivals := entering[states]).any():
            group = Subchain(part.rates[states][:, states], exits[states])
            if group.exits.any():
                seconds[states] = _sojourns(group, arrivals)
                entering += seconds[states] @ between[states]
            else:
                final[states] = arrivals.sum() * _stationary(group)
    return seconds, final


def _stationary(group: Subchain) -> Vector:
    """In proportion to the time in each state between two visits to the first."""
    size = len(group.exits)
    if size > _MOST_DENSE_STATES:
        shares = _until_settled(Jumps(group), np.eye(1, size)[0])[1]
    else:
        others = Subchain.of(group.rates, np.arange(size) > 0)
        shares = np.append(1.0, _eliminated(others, group.rates[0, 1:].toarray()[0]))
    return shares / shares.sum()


def _sojourns(group: Subchain, arrivals: Vector) -> Vector:
    if len(arrivals) <= _MOST_DENSE_STATES:
        return _eliminated(group, arrivals)
    jumps = Jumps(group)
    ticks, rest = _until_settled(jumps, arrivals)
    leaving = rest @ group.exits
    return ticks / jumps.rate + (rest * (rest.sum() / leaving) if leaving else 0.0)


def _until_settled(jumps: Jumps, current: Vector) -> tuple[Vector, Vector]:
    """The ticks spent in each state until the probabilities keep their shape, and those probabilities."""
    ticks = np.zeros_like(current)
    while True:
        before = current
        for _ in range(_TICKS_A_CHECK):
            ticks += current
            current = jumps.after(current)
        if same_shape(before, current):
            return ticks, current


def _eliminated(group: Subchain, arrivals: Vector) -> Vector:
    """Gaussian elimination with each pivot as a sum of rates (Grassmann, Taksar and Heyman)."""
    rates, exits, arrivals = group.rates.toarray(), group.exits.copy(), arrivals.copy()
    totals, seconds = np.zeros_like(exits), np.zeros_like(exits)
    for last in reversed(range(len(exits))):
        totals[last] = exits[last] + rates[last, :last].sum()
        onward = rates[last, :last] / totals[last]
        arrivals[:last] += arrivals[last] * onward
        exits[:last] += rates[:last, last] * (exits[last] / totals[last])
        rates[:last, :last] += np.outer(rates[:last, last], onward)
    for state in range(len(exits)):
        seconds[state] = (arrivals[state] + seconds[:state] @ rates[:state, state]) / totals[state]
    return seconds
