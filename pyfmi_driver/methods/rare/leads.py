"""Follows up each set of faults that has been seen to end a life, however little its runs weigh so far.

A way to fail first shows amid faults that it does not need, which make its runs weigh next to nothing. Left to the
weights, it would be dropped, and the estimate would be too low with a narrow interval.
"""

from collections import Counter

import numpy as np

from pyfmi_driver.methods.rare.exploring import Explorer
from pyfmi_driver.methods.rare.fitting import fitted_by_one
from pyfmi_driver.methods.rare.mixtures import Mixture, Numbers, Records

_AT_ONCE, _TURNS = 8, 3
_MOST_KEPT = 12


class Leads:
    def __init__(self, explorer: Explorer) -> None:
        self._explorer = explorer
        self._turns_had: Counter[bytes] = Counter()
        #: Each set of faults with its runs and their weights, the likeliest first.
        self._sets: list[tuple[np.ndarray, Records, Numbers]] = []

    def take_from(self, failures: Records, log_weights: Numbers) -> None:
        """Passes over a set that holds a likelier one, since its further faults are needless."""
        faults = self._explorer.faults_in(failures)
        rows_of: dict[bytes, list[int]] = {}
        for row, key in enumerate(map(bytes, np.packbits(faults, axis=1))):
            rows_of.setdefault(key, []).append(row)
        self._sets = []
        kept = np.empty((0, faults.shape[1]), dtype=bool)
        for rows in sorted(rows_of.values(), key=lambda rows: -log_weights[rows].max()):
            own = faults[rows[0]]
            if np.all(kept <= own, axis=1).any():
                continue
            self._sets.append((own, failures[rows], log_weights[rows]))
            # A failure by common draws alone does not make any fault needless.
            if own.any():
                kept = np.vstack([kept, own])

    def _open(self) -> list[tuple[np.ndarray, Records, Numbers]]:
        return [each for each in self._sets if self._turns_had[each[0].tobytes()] < _TURNS][:_AT_ONCE]

    @property
    def are_exhausted(self) -> bool:
        return not self._open()

    def follow(self, random: np.random.Generator) -> Mixture:
        """For each open set, members that force it or most of it, one fitted to its runs, and one for other orders."""
        sets = self._open()
        self._turns_had.update(faults.tobytes() for faults, _, _ in sets)
        is_forced = np.repeat([faults for faults, _, _ in sets], 3, axis=0)
        is_forced &= random.random(is_forced.shape) < 0.9
        fits = [(1 / len(sets), fitted_by_one(runs, log_weights)) for _, runs, log_weights in sets]
        reordered = [
            (0.5 / len(sets), self._explorer.in_any_order(faults, runs))
            for faults, runs, _ in sets
            if faults.any()
        ]
        return Mixture.blend([(1.0, self._explorer.forcing(is_forced, random)), *fits, *reordered])

    def fits(self) -> Mixture | None:
        """A member for each of the likeliest sets."""
        sets = self._sets[:_MOST_KEPT]
        fits = [(1.0, fitted_by_one(runs, log_weights)) for _, runs, log_weights in sets]
        return Mixture.blend(fits) if fits else None
