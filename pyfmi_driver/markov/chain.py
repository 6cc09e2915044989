"""A continuous-time Markov chain whose states are up or down."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix

Vector = NDArray[np.float64]
MOST_COMPONENTS = 18
MOST_STATES = 2**MOST_COMPONENTS


@dataclass(frozen=True, kw_only=True)
class Chain:
    """``rates[i, j]`` is the rate from state i to state j, per second. Its diagonal is empty."""

    rates: csr_matrix
    up: NDArray[np.bool_]
    initial: Vector
    name_of: Callable[[int], str]
    #: If the chain is a product of independent components: the failure and repair rate of each.
    independent: tuple[tuple[float, float], ...] = ()

    @property
    def size(self) -> int:
        return len(self.up)


@dataclass(frozen=True)
class Subchain:
    """Some of a chain's states. ``exits`` is the rate at which each of them leaves the set."""

    rates: csr_matrix
    exits: Vector

    @classmethod
    def of(cls, rates: csr_matrix, inside: NDArray[np.bool_]) -> "Subchain":
        rows = rates[inside]
        return cls(rows[:, inside], rows @ (~inside).astype(float))

    @property
    def totals(self) -> Vector:
        """The rate at which each state is left."""
        return self.rates @ np.ones(len(self.exits)) + self.exits
