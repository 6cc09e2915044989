"""Life data from a user's table."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from pyfmi_driver.errors import InputError
from pyfmi_driver.lifetime import status_codes as codes
from pyfmi_driver.lifetime.estimate import ShownAsTable
from pyfmi_driver.lifetime.life_columns import CENSORING_MARK, LifeColumns, has_marks, time_unit
from pyfmi_driver.lifetime.life_data import LifeData
from pyfmi_driver.results.tables import Table
from pyfmi_driver.results.tables.cells import CellError, parse_numbers, proven_mark, two_way_numbers


@dataclass(frozen=True, kw_only=True)
class TableLives(ShownAsTable):
    """The lives in a table, by group, and how the table was understood."""

    #: Without a group column, the one key is empty.
    groups: dict[str, LifeData]
    group_column: str | None
    #: Rows with the status "error", by group. They are in no ``LifeData``.
    errors: dict[str, int]
    reading: str

    def to_dataframe(self) -> pd.DataFrame:
        """The lives of all groups, with a first column ``group`` if there is one."""
        tables = {name: lives.to_dataframe() for name, lives in self.groups.items()}
        table = pd.concat(tables, names=["group"]) if tables else pd.DataFrame()
        return (table.reset_index("group") if tables and self.group_column else table).reset_index(drop=True)


def lives_in_table(
    table: Table,
    *,
    time: str | None = None,
    status: str | None = None,
    failed: str | Sequence[str] = (),
    count: str | None = None,
    cause: str | None = None,
    group: str | None = None,
    unit: str | None = None,
) -> TableLives:
    """Finds the lives in ``table``.

    ``time``, ``status``, ``count``, ``cause`` and ``group`` name columns. All but ``group`` are recognised
    unless given, and ``"none"`` says that there is no such column. ``failed`` lists the status values that
    mean a failure, and ``unit`` names the unit of time where the header does not.
    """
    failed = [failed] if isinstance(failed, str | int) else list(failed)
    columns = LifeColumns(table, time=time, status=status, count=count, cause=cause, group=group)
    if columns.tallies:
        rows, outcomes, counts, reading = _tallied(table, *columns.tallies)
        times = _times(table, columns.time, np.ones(len(table.frame), bool))[0]
    else:
        rows = np.arange(len(table.frame))
        outcomes, reading = _outcomes(table, columns, failed)
        times, marked = _times(table, columns.time, outcomes != codes.ERROR)
        if marked.any() and columns.status is None:
            outcomes, reading = np.where(marked, codes.CENSORED, outcomes), "censored where marked + or >"
        elif np.any(contradicted := marked & (outcomes == codes.FAILED)):
            raise table.error(
                int(contradicted.argmax()), columns.time, "is marked censored, but failed. Correct it"
            )
        counts = _counts(table, columns.count) if columns.count else np.ones(len(rows))
    causes = np.array(table.texts(columns.cause), object)[rows] if columns.cause else None
    labels = np.array(table.texts(columns.group) if columns.group else [""] * len(table.frame), object)[rows]
    unit = time_unit(table, columns.time, unit)

    groups, errors = {}, {}
    for label in dict.fromkeys(labels):
        inside = labels == label
        kept = inside & (outcomes != codes.ERROR)
        errors[label] = int(counts[inside & ~kept].sum())
        groups[label] = LifeData(
            times[rows][kept],
            failed=outcomes[kept] == codes.FAILED,
            count=counts[kept],
            cause=None if causes is None else causes[kept],
            unit=unit,
        )
    return TableLives(
        groups=groups, group_column=columns.group, errors=errors, reading=columns.describe(reading)
    )


def _outcomes(table: Table, columns: LifeColumns, failed: list[str]) -> tuple[np.ndarray, str]:
    if columns.status:
        return codes.read_status(table, columns.status, failed)
    if failed:
        raise InputError(f"--failed needs a status column in {table.path}. Name it with --status.")
    if columns.cause and not columns.all_failed:
        texts = table.texts(columns.cause)
        censored = np.array([codes.word_meaning(text) == codes.CENSORED for text in texts])
        if censored.any():
            if "" in texts:
                raise table.error(texts.index(""), columns.cause, "is missing. Give a cause, or 'censored'")
            return np.where(
                censored, codes.CENSORED, codes.FAILED
            ), f"failed where '{columns.cause}' is a cause"
    return np.full(len(table.frame), codes.FAILED), "every row is a failure"


def _tallied(table: Table, failed: str, censored: str) -> tuple[np.ndarray, np.ndarray, np.ndarray, str]:
    size = len(table.frame)
    counts = np.concatenate([_counts(table, name, allow_missing=True) for name in (failed, censored)])
    reading = f"'{failed}' and '{censored}' count the units"
    return np.tile(np.arange(size), 2), np.repeat([codes.FAILED, codes.CENSORED], size), counts, reading


def _times(table: Table, column: str, needed: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The times, and which of them are marked as censored, as in ``120+``."""
    marked = np.zeros(len(needed), bool)
    if has_marks(table, column):
        texts = table.texts(column)
        bare = [CENSORING_MARK.sub("", text) for text in texts]
        marked = np.array(bare) != np.array(texts)
        try:
            if (mark := proven_mark(bare)) is None and (doubtful := two_way_numbers(bare)):
                raise CellError(doubtful[0], "is ambiguous. Move the censoring marks to a status column")
            times = parse_numbers(bare, mark or ".")[0]
        except CellError as error:
            raise table.error(error.index, column, str(error)) from None
    else:
        times = table.numbers(column, allow_missing=True)
    for wrong, problem in ((np.isnan(times), "is missing"), (times < 0, "is negative, which no life is")):
        if np.any(wrong & needed):
            raise table.error(
                int(np.argmax(wrong & needed)), column, f"{problem}. Correct it, or remove the row"
            )
    return times, marked


def _counts(table: Table, column: str, *, allow_missing: bool = False) -> np.ndarray:
    counts = np.nan_to_num(table.numbers(column, allow_missing=allow_missing))
    wrong = (counts < 0) | (counts % 1 != 0)
    if wrong.any():
        raise table.error(
            int(wrong.argmax()), column, "is not a number of units. Correct it, or give --count none"
        )
    return counts
