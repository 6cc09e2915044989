"""Input signals from a table."""

import logging
import math
from collections.abc import Collection, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from pyfmi_driver.engine.experiment import Numbers, System, Timing
from pyfmi_driver.files.tables import Table, read_table
from pyfmi_driver.files.tables.cells import as_text
from pyfmi_driver.files.tables.dates import clock_column
from pyfmi_driver.files.tables.named_columns import LABELS, names_meant_by
from pyfmi_driver.files.tables.time_axis import date_column, seconds_since_first
from pyfmi_driver.fmi.variables import Value, Variable
from pyfmi_driver.support.durations import SECONDS_PER_UNIT
from pyfmi_driver.support.errors import InputError, unknown_name
from pyfmi_driver.support.units import UnitError

_MOST_REPEATED_ROWS = 1e9
_log = logging.getLogger(__name__)


def columns_by_variable(
    table: Table, names: Collection[str], kind: str, *, among: Collection[str] | None = None
) -> dict[str, str]:
    """Every column must stand for one of ``names``, or be a label: a misspelt one would else do nothing."""
    labels = table.matching(*LABELS)
    found: dict[str, str] = {}
    for column in table.names if among is None else among:
        meant = names_meant_by(table, column, names)
        if column in labels and not meant:
            continue
        if len(meant) != 1:
            raise unknown_name(kind, table.headers.get(column, column), names, where=table.path.name)
        if meant[0] in found:
            raise InputError(
                f"In {table.path.name}, both '{found[meant[0]]}' and '{column}' set '{meant[0]}'. Keep one."
            )
        found[meant[0]] = column
    return found


def read_named_table(path: str | PathLike[str], **options: Any) -> Table:
    if not Path(path).is_file():
        raise InputError(f"The table {path} does not exist. In a study, its path starts from the study file.")
    return read_table(path, **options)


def column_values(table: Table, column: str, variable: Variable) -> list[Value]:
    """A column's values for ``variable``. A unit in its header is converted."""
    unit = table.unit_for(column, variable.name)
    factor = 1.0
    if variable.unit in SECONDS_PER_UNIT and unit.lower() in SECONDS_PER_UNIT:
        unit = unit.lower()
    if unit in SECONDS_PER_UNIT and (variable.unit or "s") in SECONDS_PER_UNIT:
        factor = SECONDS_PER_UNIT[unit] / SECONDS_PER_UNIT[variable.unit or "s"]
        if factor != 1 and not variable.unit:
            _log.warning(
                "'%s' has no unit in the model, so its column in %s is converted to seconds. If the model "
                "counts in %s, take the unit out of the header.",
                variable.name,
                unit,
                unit,
            )
    elif unit and variable.unit and unit not in (variable.unit, "-"):
        return _converted(table, column, unit, variable)
    elif unit not in ("", "-", "1") and not variable.unit and variable.is_float:
        _log.warning(
            "'%s' has no unit in the model, so the numbers in its column are taken as they stand, and not converted "
            "from %s. If the model counts otherwise, give the variable a unit, or convert the column.",
            variable.name,
            unit,
        )
    if variable.type == "String":
        return [variable.convert(as_text(cell)) for cell in table.cells[column]]
    values = []
    numeric = table.is_numeric(column)
    for row, cell in enumerate((table.numbers(column) * factor).tolist() if numeric else table.texts(column)):
        # Text may be a duration or a name, but a number that the reader found ambiguous stays an error.
        if isinstance(cell, str) and not any(map(str.isalpha, cell)):
            table.numbers(column)
        try:
            values.append(variable.convert(cell))
        except InputError as error:
            raise table.error(row, column, f"does not fit: {str(error).rstrip('.')}") from None
    return values


def _converted(table: Table, column: str, unit: str, variable: Variable) -> list[Value]:
    numbers = table.numbers(column).tolist()
    converted: dict[float, Value] = {}
    for row, number in enumerate(numbers):
        try:
            if number not in converted:
                own = variable.from_unit(number, unit) if math.isfinite(number) else number
                converted[number] = variable.convert(own)
        except UnitError as error:
            raise InputError(
                f"In {table.path.name}, '{column}' is in {unit}, but the model takes it in {variable.unit}: "
                f"{error}. Convert the column, or correct its header."
            ) from None
        except InputError as error:
            raise table.error(row, column, f"does not fit: {str(error).rstrip('.')}") from None
    return [converted[number] for number in numbers]


def read_inputs(
    system: System,
    path: str | PathLike[str],
    *,
    columns: Mapping[str, str] | None = None,
    stop_time: float = 0.0,
    **options: Any,
) -> dict[str, tuple[Numbers, Numbers]]:
    """Times and values for each input. ``columns`` gives inputs their columns; by default the names match.

    Dates count from the first row. Numbers that the run reaches by ``stop_time`` are never taken for dates.
    """
    table = read_named_table(path, **options)
    inputs = {name: v for name, v in system.variables.items() if v.causality == "input" and v.is_number}
    named = _time_column(table, inputs, columns or {})
    dated = date_column(table, named)
    if named and dated == named and table.is_numeric(named) and table.frame[named].min() < stop_time:
        dated = None
    time_column = dated or named
    if time_column is None or len(table.names) < 2:
        raise InputError(
            f"{table.path.name} needs a column named time or one of dates, and one for each input."
        )
    times = seconds_since_first(table, dated) if dated else _seconds(table, time_column)
    if dated and table.is_numeric(dated):
        _log.warning("'%s' in %s is read as dates, and its first row is time zero.", dated, table.path.name)
    time_columns = (time_column, clock_column(table, dated) if dated else None)
    if (backwards := np.flatnonzero(np.diff(times) < 0)).size:
        raise table.error(
            int(backwards[0]) + 1, time_column, "lies before the row above. Sort the rows by time"
        )
    chosen = {name: table.column(column) for name, column in (columns or {}).items()}
    others = [column for column in table.names if column not in (*time_columns, *chosen.values())]
    if chosen:
        # The other inputs still take the columns of their own name. Further columns are passed over.
        others = [column for column in others if set(names_meant_by(table, column, inputs)) - chosen.keys()]
    chosen |= columns_by_variable(table, inputs, "input", among=others)
    for name in chosen.keys() - inputs.keys():
        raise unknown_name("input", name, inputs, where=system.name)
    return {
        name: (times, np.array(column_values(table, c, inputs[name]), float)) for name, c in chosen.items()
    }


def _seconds(table: Table, column: str) -> np.ndarray:
    unit = table.units.get(column) or "s"
    if unit.lower() not in SECONDS_PER_UNIT:
        raise InputError(
            f"In {table.path.name}, time is in '{unit}', which is not a unit of time. Use s, min or h."
        )
    return table.numbers(column) * SECONDS_PER_UNIT[unit.lower()]


def _time_column(table: Table, inputs: Collection[str], columns: Mapping[str, str]) -> str | None:
    """``T`` is more often a temperature, so it is the time only if nothing else is and no input wants it."""
    taken = {*inputs, *map(table.column, columns.values())}
    short = sorted((name for name in table.matching("t") if name not in taken), reverse=True)
    found = table.matching("time") or short[:1]
    if len(found) > 1:
        raise InputError(f"{table.path.name} has several columns of time: {', '.join(found)}. Keep one.")
    return found[0] if found else None


def check_span(inputs: Mapping[str, tuple[Numbers, Numbers]], timing: Timing, *, repeats: bool) -> None:
    """The inputs are from one table."""
    if not inputs:
        return
    times, _ = next(iter(inputs.values()))
    if repeats:
        _check_period(times, timing)
    elif len(times) > 1 and times[-1] < timing.stop_time:
        _log.warning(
            "The input table ends at %g s, before the stop time. Its last values are held.", times[-1]
        )


def _check_period(times: Numbers, timing: Timing) -> None:
    period = times[-1] - times[0] if len(times) else 0
    if not period > 0:
        raise InputError(
            "An input table that repeats needs rows at two times or more, since its span is the period. "
            "Add a row for the end of the period."
        )
    reach = max(abs(time - times[0]) for time in (timing.start_time, timing.stop_time))
    if reach / period * len(times) > _MOST_REPEATED_ROWS:
        raise InputError(
            f"Repeated every {period:g} s, the input table has over 1e9 rows up to the stop time. "
            "Check the unit of its times, or shorten the run."
        )
