"""The pattern of a large model's Jacobian, and SciPy's SuperLU as the C solver's factorization."""

import ctypes
from ctypes import CFUNCTYPE, POINTER, c_double, c_int, c_void_p
from functools import lru_cache
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

_Doubles = POINTER(c_double)
_Action, _Solve, _Note = CFUNCTYPE(c_int), CFUNCTYPE(c_int, c_int), CFUNCTYPE(c_int, c_int, _Doubles)
_PATTERN = ("starts", "rows", "entries", "group_starts", "grouped_states", "entry_places", "state_places")
_SYSTEMS = ("real_matrix", "complex_matrix", "real_side", "complex_side", "scales")
# The diagonal is the pivot unless it is far too small, so that the order that was chosen for little fill holds.
_PIVOTING = {"diag_pivot_thresh": 0.01, "options": {"SymmetricMode": True}}


class _Shared(ctypes.Structure):
    """Mirrors fmu/solver/sparse.h."""

    _fields_ = (
        *((name, c_void_p) for name in (*_PATTERN, *_SYSTEMS)),
        ("factor", _Action),
        ("solve", _Solve),
        ("note_column", _Note),
        ("widen", _Action),
        ("groups", c_int),
        ("is_unexplored", c_int),
    )


def _pattern_of(rows: Any, columns: Any, size: int) -> sparse.csc_array:
    """With the whole diagonal, and a 1 in each entry."""
    diagonal = np.arange(size)
    places = (
        np.concatenate([rows, diagonal]).astype(np.intc),
        np.concatenate([columns, diagonal]).astype(np.intc),
    )
    pattern = sparse.csc_array((np.ones(len(places[0])), places), shape=(size, size))
    pattern.data[:] = 1
    return pattern


def _groups(pattern: sparse.csc_array) -> np.ndarray:
    """For each column, the first group in which no other has an entry in any of its rows."""
    starts, rows = pattern.indptr.tolist(), pattern.indices.tolist()
    groups_in_row = [0] * pattern.shape[0]  # a bit for each group
    groups = []
    for column in range(pattern.shape[1]):
        own_rows = rows[starts[column] : starts[column + 1]]
        taken = 0
        for row in own_rows:
            taken |= groups_in_row[row]
        first_free = ~taken & (taken + 1)
        for row in own_rows:
            groups_in_row[row] |= first_free
        groups.append(first_free.bit_length() - 1)
    return np.array(groups)


class _Layout:
    """Where each entry of a pattern goes. Ordering it once halves the time of each factorization."""

    def __init__(self, pattern: sparse.csc_array) -> None:
        self.pattern, size = pattern, pattern.shape[0]
        dominant = sparse.csc_array(pattern + size * sparse.identity(size, format="csc"))
        state_places = splu(dominant, "MMD_AT_PLUS_A", **_PIVOTING).perm_c
        entries = pattern.tocoo()
        places = (state_places[entries.row], state_places[entries.col])
        self.ordered = sparse.csc_array((np.arange(1.0, pattern.nnz + 1), places), shape=pattern.shape)
        self.ordered.sort_indices()
        groups = _groups(pattern)
        self.group_count = int(groups.max()) + 1
        indices = {
            "starts": pattern.indptr,
            "rows": pattern.indices,
            "group_starts": np.concatenate([[0], np.cumsum(np.bincount(groups))]),
            "grouped_states": np.argsort(groups, kind="stable"),
            "entry_places": np.argsort(self.ordered.data),
            "state_places": state_places,
        }
        self.indices = {name: array.astype(np.intc) for name, array in indices.items()}


@lru_cache(maxsize=16)  # some FMUs are loaded anew for each run
def _declared_layout(states: int, dependencies: tuple[tuple[int, ...], ...]) -> _Layout:
    rows = [row for row, columns in enumerate(dependencies) for _ in columns]
    columns = [column for columns in dependencies for column in columns]
    return _Layout(_pattern_of(rows, columns, states))


class _Matrices:
    def __init__(self, layout: _Layout) -> None:
        self.layout, self.entries = layout, np.zeros(layout.pattern.nnz)
        self.real, self.complex = layout.ordered.copy(), layout.ordered.astype(complex)


class SparseJacobian:
    """``dependencies`` give the states on which each derivative depends. Without them the solver finds out."""

    def __init__(self, states: int, dependencies: tuple[tuple[int, ...], ...]) -> None:
        self._states, self._is_declared = states, bool(dependencies)
        self._declared = self._current = _Matrices(_declared_layout(states, dependencies))
        self._real_side, self._complex_side = np.zeros(states), np.zeros(states, complex)
        self._scales = np.zeros(states)
        self._found: dict[int, np.ndarray] = {}
        self._real_factors: Any = None
        self._complex_factors: Any = None
        self._shared = _Shared(
            real_side=self._real_side.ctypes.data,
            complex_side=self._complex_side.ctypes.data,
            scales=self._scales.ctypes.data,
            factor=_Action(self._factor),
            solve=_Solve(self._solve),
            note_column=_Note(self._note_column),
            widen=_Action(self._widen),
        )
        self.renew()

    @property
    def address(self) -> int:
        return ctypes.addressof(self._shared)

    def renew(self) -> None:
        """Forgets what a run has found, so that no result depends on the runs before it."""
        self._share(self._declared)
        self._shared.is_unexplored = not self._is_declared

    def _share(self, matrices: _Matrices) -> None:
        self._current = matrices
        self._shared.groups = matrices.layout.group_count
        numbers = {
            "entries": matrices.entries,
            "real_matrix": matrices.real.data,
            "complex_matrix": matrices.complex.data,
        }
        for name, array in (matrices.layout.indices | numbers).items():
            setattr(self._shared, name, array.ctypes.data)

    # The C solver calls the rest, and no exception can pass through it.

    def _factor(self) -> bool:
        try:
            self._real_factors, self._complex_factors = (
                splu(matrix, "NATURAL", relax=1, panel_size=1, **_PIVOTING)
                for matrix in (self._current.real, self._current.complex)
            )
        except (RuntimeError, MemoryError):  # a singular matrix, which a shorter step mends
            return False
        return True

    def _solve(self, also_complex: int) -> bool:
        try:
            self._real_side[:] = self._real_factors.solve(self._real_side)
            if also_complex:
                self._complex_side[:] = self._complex_factors.solve(self._complex_side)
        except (RuntimeError, MemoryError):
            return False
        return True

    def _note_column(self, state: int, column: Any) -> bool:
        self._found[state] = np.flatnonzero(np.ctypeslib.as_array(column, (self._states,)) != 0)
        return True

    def _widen(self) -> bool:
        found, self._found = self._found, {}
        self._shared.is_unexplored = False
        if not found:
            return True
        known = self._current.layout.pattern.tocoo()
        try:
            rows = np.concatenate([known.row, *found.values()])
            columns = np.concatenate([known.col, *(np.full(len(new), state) for state, new in found.items())])
            self._share(_Matrices(_Layout(_pattern_of(rows, columns, self._states))))
        except MemoryError:
            return False
        return True
