"""A table that has been read."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from pyfmi_driver.files.tables.cells import Cell, as_text
from pyfmi_driver.support.errors import InputError, unknown_name


@dataclass(frozen=True, kw_only=True)
class Table:
    """``frame`` has float columns where every cell is a number or missing, and text columns otherwise.

    Its column names are the headers without their units, which are in ``units``, and its index is each
    row's line in the file. Without a header, the columns are ``column 1``, ``column 2`` and so on.
    """

    path: Path
    frame: pd.DataFrame = field(repr=False)
    units: dict[str, str]
    #: Each column's header as written; empty if the file has none.
    headers: dict[str, str]
    #: The lines that were taken for titles, comments or footers.
    skipped_lines: list[int] = field(default_factory=list)
    #: For each text column, why it is not numbers.
    problems: dict[str, str] = field(default_factory=dict, repr=False)
    #: The cells before any was read as a number, so that ``007`` is still there for who wants text.
    cells: dict[str, Sequence[Cell]] = field(default_factory=dict, repr=False)
    #: What the user said of the dates: "dmy", "mdy" or "ymd", and the zone of those that name none.
    date_order: str | None = None
    time_zone: str | None = None

    @property
    def names(self) -> list[str]:
        return list(self.frame.columns)

    def matching(self, *aliases: str) -> list[str]:
        """The columns called any of ``aliases``, whatever the letter case, spaces and punctuation."""
        wanted = {simplified(alias) for alias in aliases} - {""}
        return [
            name for name in self.names if {simplified(name), simplified(self.headers.get(name, ""))} & wanted
        ]

    def column(self, name: str) -> str:
        """The column that a user means by ``name``: its name, its whole header, or its number from 1."""
        found = (
            [name] if name in self.names else [key for key, header in self.headers.items() if header == name]
        )
        found = found or self.matching(name)
        if len(found) > 1:
            raise InputError(
                f"'{name}' may be any of {', '.join(found)} in {self.path}. Give the exact name."
            )
        if found:
            return found[0]
        if name.isdecimal() and 1 <= int(name) <= len(self.names):
            return self.names[int(name) - 1]
        raise unknown_name("column", name, self.names, where=str(self.path))

    def unit_for(self, column: str, variable: str) -> str:
        """The unit in the header of a column that holds ``variable``. In ``a[1]`` the brackets are no unit."""
        return "" if self.headers.get(column, "").endswith(variable) else self.units.get(column, "")

    def is_numeric(self, name: str) -> bool:
        return self.column(name) not in self.problems

    def numbers(self, name: str, *, allow_missing: bool = False) -> np.ndarray:
        """A column's numbers. The error names the line of a cell that is text, ambiguous or missing."""
        name = self.column(name)
        if name in self.problems:
            raise InputError(self.problems[name])
        values = self.frame[name].to_numpy(dtype=float, copy=True)
        wrong = np.isinf(values) if allow_missing else ~np.isfinite(values)
        if wrong.any():
            raise self.error(
                int(wrong.argmax()), name, "is missing or infinite. Give a number, or remove the row"
            )
        return values

    def dates(self, name: str) -> pd.Series:
        """A column's dates, in UTC if they have a time zone, with a time of day from the next column."""
        from pyfmi_driver.files.tables.dates import read_dates

        microseconds = np.round(read_dates(self, self.column(name)) * 1e6)
        return pd.Series(
            pd.to_datetime(microseconds, unit="us"), index=self.frame.index, name=self.column(name)
        )

    def texts(self, name: str) -> list[str]:
        """A column as text, empty where a value is missing."""
        values = self.frame[self.column(name)].tolist()
        return [as_text(each) if isinstance(each, str) or not np.isnan(each) else "" for each in values]

    def error(self, row: int, name: str, problem: str) -> InputError:
        """The error for one cell, given its row from 0."""
        return InputError(
            cell_message(self.path, self.frame.index[row], name, self.texts(name)[row], problem)
        )

    def _repr_html_(self) -> str:
        headers = {name: f"{name} ({unit})" for name, unit in self.units.items()}
        return self.frame.rename(columns=headers).to_html(max_rows=20, na_rep="")


def cell_message(path: Path, line: int, name: str, cell: str, problem: str) -> str:
    return f"{path}, line {line}, column '{name}': {repr(cell[:60]) if cell else 'the value'} {problem}."


def words(name: str) -> list[str]:
    """The words of a name in lower case, so that ``EntryAge`` and ``entry_age`` have the same two."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", name))
    return re.findall(r"[^\W\d_]+|\d+|#", spaced.casefold())


def simplified(name: str) -> str:
    """Only the letters and digits, in lower case, so that ``TimeToFailure`` equals ``time_to_failure``."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name).casefold())
