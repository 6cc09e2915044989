"""Which column of a table holds the times, the status, the counts and the causes."""

import re

import numpy as np

from pyfmi_driver.durations import SECONDS_PER_UNIT
from pyfmi_driver.errors import InputError
from pyfmi_driver.lifetime import status_codes as codes
from pyfmi_driver.lifetime.status_codes import names
from pyfmi_driver.results.tables import Table
from pyfmi_driver.results.tables.table import simplified

#: Given for a column, this says that the table has none.
NO_COLUMN = "none"
_USAGE_UNITS = names("cycles, kilocycles, miles, km, kilometers, kilometres, months, revolutions, starts")
_UNITS = _USAGE_UNITS | set(SECONDS_PER_UNIT) - {"a", "y"}
_TIME = names(
    "time, times, t, life, lives, lifetime, lifetimes, ttf, time to failure, time to event, failure time, "
    "failure times, end time, event time, survival time, operating time, run time, duration, age, mileage, "
    "distance, state end time, zeit, lebensdauer, laufzeit, temps, durée"
)
_COUNT = names(
    "count, counts, quantity, qty, frequency, freq, number of units, of units, number in state, anzahl, n, "
    "number, num, units, weight, weights"
)
# These names are also those of serial numbers and of measurements.
_DOUBTFUL_COUNT = names("n, number, num, units, weight, weights, frequency")
_CAUSE = names("cause, causes, mode, failure mode, failure cause, cause of failure, reason, ursache")
_IDENTITY = names(
    "id, unit, unit id, serial, serial number, sn, no, nr, index, run, seed, item, sample, specimen"
)
_ENTRY = names(
    "start, start time, entry, entry time, truncation, left, lower, last inspected, last inspection"
)
CENSORING_MARK = re.compile(r"^>\s*|\s*\+$")


class LifeColumns:
    """Gives each role its column, or says which flag must."""

    def __init__(self, table: Table, **given: str | None) -> None:
        self._table = table
        self._given = {
            role: None if name.lower() == NO_COLUMN else table.column(name)
            for role, name in given.items()
            if name is not None
        }
        self._free = [
            name for name in table.names if name not in self._given.values() and any(table.texts(name))
        ]
        self.group = self._given.get("group")
        self.cause = self._choose("cause", self._named(_CAUSE))
        self.tallies = None if {"status", "count"} & set(self._given) else self._tallies()
        self.status = None if self.tallies else self._choose("status", self._status_candidates())
        self.time = self._time()
        self.count = None if self.tallies else self._count()
        self._check_nothing_is_overlooked()

    def describe(self, status: str) -> str:
        parts = [f"times from '{self.time}'", status]
        parts += [
            f"{role}s from '{name}'" for role, name in (("count", self.count), ("cause", self.cause)) if name
        ]
        if self._free:
            parts.append(f"not used: {', '.join(self._free[:8])}{', ...' * (len(self._free) > 8)}")
        if skipped := self._table.skipped_lines:
            parts.append(f"not data: line {', '.join(map(str, skipped[:8]))}{', ...' * (len(skipped) > 8)}")
        return "; ".join(parts)

    def _named(self, aliases: frozenset[str]) -> list[str]:
        headers = self._table.headers
        return [
            name
            for name in self._free
            if simplified(headers.get(name, "").partition("(")[0]) in aliases or simplified(name) in aliases
        ]

    def _choose(self, role: str, candidates: list[str]) -> str | None:
        if role in self._given:
            return self._given[role]
        if len(candidates) > 1:
            raise InputError(
                f"{self._table.path} is ambiguous: the {role} may be in "
                f"{' or '.join(map(repr, candidates))}. Choose with --{role} COLUMN."
            )
        if candidates:
            self._free.remove(candidates[0])
        return next(iter(candidates), None)

    def _tallies(self) -> tuple[str, str] | None:
        """Two columns that count the failed and the censored units at each time."""
        found = [self._named(aliases) for aliases in (codes.FAILED_NAMES, codes.CENSORED_NAMES)]
        if [len(each) for each in found] != [1, 1] or not all(
            self._table.is_numeric(each[0]) for each in found
        ):
            return None
        self._free = [name for name in self._free if [name] not in found]
        return found[0][0], found[1][0]

    def _status_candidates(self) -> list[str]:
        table = self._table
        named = self._named(codes.FAILED_NAMES | codes.CENSORED_NAMES | codes.NEUTRAL_NAMES)
        if len(table.names) == 1:
            return []
        worded = [name for name in self._free if codes.holds_status_words(table, name)]
        coded = [name for name in self._free if not table.headers and set(table.texts(name)) <= {"0", "1"}]
        # "Type" and "state" may be about anything, so they count only where no clearer name is present.
        clear = self._named(codes.FAILED_NAMES | codes.CENSORED_NAMES | {"status"})
        return [name for name in clear if name in worded] or clear or worded or named or coded

    def _time(self) -> str:
        table = self._table
        in_units = [name for name in self._free if time_unit(table, name, None).lower() in _UNITS]
        numeric = [name for name in self._free if re.match(r"[-+>.]?\s*\d", "".join(table.texts(name)[:5]))]
        plain = [name for name in numeric if name not in self._named(_IDENTITY) and not self._is_serial(name)]
        candidates = [name for name in self._free if name in self._named(_TIME) or name in in_units]
        uncounted = [name for name in plain if name not in self._named(_COUNT)]
        alone = list(self._free) if len(table.names) == 1 else []
        found = self._choose("time", candidates or uncounted or plain or numeric or alone)
        if found is None:
            raise InputError(
                f"{table.path} has no column of times among {', '.join(table.names[:12])}. Give one row for "
                "each unit, with its time and status, or name the column with --time."
            )
        return found

    def _count(self) -> str | None:
        doubtful = self._named(_DOUBTFUL_COUNT)
        candidates = [
            name for name in self._named(_COUNT) if not (name in doubtful and self._is_serial(name))
        ]
        candidates = [name for name in candidates if name not in doubtful or self._table.is_numeric(name)]
        found = self._choose("count", candidates)
        if found in doubtful and "count" not in self._given:
            values = self._table.texts(found)
            if "1" not in values or len(set(values)) == len(values) > 3:
                raise InputError(
                    f"{self._table.path} is ambiguous: '{found}' may or may not count the units in each row. "
                    f"Give --count '{found}' or --count none."
                )
        return found

    def _is_serial(self, name: str) -> bool:
        column = self._table.frame[name]
        return self._table.is_numeric(name) and len(column) > 2 and bool(np.all(np.diff(column) == 1))

    def _check_nothing_is_overlooked(self) -> None:
        table = self._table
        if (entry := self._named(_ENTRY)) and "time" not in self._given:
            raise InputError(
                f"'{entry[0]}' in {table.path} suggests late entry or interval censoring, which are not "
                f"supported. If '{self.time}' is each unit's whole life, give --time '{self.time}'."
            )
        repeated = [name for name in self._named(_IDENTITY) if _has_repeats(table.texts(name))]
        if self._named(names("seed")) and "seed" in repeated and "group" not in self._given:
            raise InputError(
                f"Seeds repeat in {table.path}, as they do in a sweep, whose points must not be pooled. "
                "Give the whole output folder, or the swept column with --group (--group none pools them)."
            )
        if self.status or self.tallies or "status" in self._given or has_marks(table, self.time):
            return
        labels = [
            name for name in self._free if not table.is_numeric(name) and not _has_repeats(table.texts(name))
        ]
        harmless = {*self._named(_IDENTITY), *filter(self._is_serial, self._free)} - set(repeated)
        harmless |= set(labels) if len(table.frame) > 4 else set()
        unexplained = [name for name in self._free if name not in harmless]
        if self.cause and codes.CENSORED in map(codes.word_meaning, set(table.texts(self.cause))):
            return
        if self.cause and "" in table.texts(self.cause):
            unexplained.append(self.cause)
        if unexplained:
            raise InputError(
                f"{table.path} has no status column that is known by name, so it is unclear whether every "
                f"row is a failure. If {' or '.join(map(repr, unexplained[:8]))} tells, give "
                "--status COLUMN --failed VALUE; if all failed, give --status none."
            )

    @property
    def all_failed(self) -> bool:
        return "status" in self._given and self.status is None


def _has_repeats(texts: list[str]) -> bool:
    return len(set(texts)) < len(texts)


def has_marks(table: Table, column: str) -> bool:
    return not table.is_numeric(column) and any(map(CENSORING_MARK.search, table.texts(column)))


def time_unit(table: Table, column: str, given: str | None) -> str:
    """From the header: ``Life (h)``, ``life_h`` or ``hours``."""
    words = re.split(r"[\s_]+", column.lower())
    in_name = [
        word for word in (words[-1], words[0]) if word in _UNITS and (len(word) > 1 or word != words[0])
    ]
    found = table.units.get(column) or next(iter(in_name), "")
    if not found and table.names[:4] == ["run", "seed", "status", "end_time"] and column == "end_time":
        found = "s"
    if (
        given
        and found
        and SECONDS_PER_UNIT.get(given.lower(), given) != SECONDS_PER_UNIT.get(found.lower(), found)
    ):
        raise InputError(f"'{column}' in {table.path} is in {found}, not in {given}. Leave out --unit.")
    return given or found
