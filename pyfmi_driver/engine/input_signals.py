"""Input signals from a table."""

import logging
from collections.abc import Mapping
from os import PathLike
from typing import Any

import numpy as np

from pyfmi_driver.durations import SECONDS_PER_UNIT
from pyfmi_driver.engine.experiment import Numbers, System
from pyfmi_driver.errors import InputError, unknown_name
from pyfmi_driver.fmi.variables import Value, Variable
from pyfmi_driver.results.tables import Table, read_table

TABLE_OPTIONS = ("sheet", "separator", "decimal", "encoding", "header_row")
_log = logging.getLogger(__name__)


def column_for(table: Table, names: Mapping[str, Variable], kind: str, column: str) -> str:
    """The variable that a column stands for. In ``a[1]`` the brackets are part of the name, not a unit."""
    header = table.headers.get(column, column)
    exact = [name for name in (header, column) if name in names]
    alike = [name for name in names if name.lower() in (header.lower(), column.lower())]
    if not exact and len(alike) != 1:
        raise unknown_name(kind, header, names, where=f"{table.path.name}")
    return (exact or alike)[0]


def column_values(table: Table, column: str, variable: Variable) -> list[Value]:
    """A column's values for ``variable``. Times are converted; any other unit must be the variable's own."""
    unit = "" if table.headers.get(column, "").endswith(variable.name) else table.units.get(column, "")
    factor = 1.0
    if unit in SECONDS_PER_UNIT and (variable.unit or "s") in SECONDS_PER_UNIT:
        factor = SECONDS_PER_UNIT[unit] / SECONDS_PER_UNIT[variable.unit or "s"]
    elif unit and variable.unit and unit not in (variable.unit, "-"):
        raise InputError(
            f"In {table.path.name}, '{column}' is in {unit}, but the model takes it in {variable.unit}. "
            "Convert the column."
        )
    numeric = table.is_numeric(column) and variable.type != "String"
    values = []
    for row, cell in enumerate((table.numbers(column) * factor).tolist() if numeric else table.texts(column)):
        # Text may be a duration or a name, but a number that the reader found ambiguous stays an error.
        if isinstance(cell, str) and variable.type != "String" and not any(map(str.isalpha, cell)):
            table.numbers(column)
        try:
            values.append(variable.convert(cell))
        except InputError as error:
            raise table.error(row, column, f"does not fit: {str(error).rstrip('.')}") from None
    return values


def read_inputs(
    system: System, path: str | PathLike[str], *, columns: Mapping[str, str] | None = None, **options: Any
) -> dict[str, tuple[Numbers, Numbers]]:
    """Times and values for each input. ``columns`` gives inputs their columns; by default the names match."""
    table = read_table(path, **options)
    inputs = {name: v for name, v in system.variables.items() if v.causality == "input" and v.is_number}
    time_column = next(iter(table.matching("time", "t")), None)
    if time_column is None or len(table.names) < 2:
        raise InputError(f"{table.path.name} needs a column named time, and one for each input.")
    unit = table.units.get(time_column) or "s"
    if unit.lower() not in SECONDS_PER_UNIT:
        raise InputError(
            f"In {table.path.name}, time is in '{unit}', which is not a unit of time. Use s, min or h."
        )
    times = table.numbers(time_column) * SECONDS_PER_UNIT[unit.lower()]
    if (backwards := np.flatnonzero(np.diff(times) < 0)).size:
        raise table.error(
            int(backwards[0]) + 1, time_column, "lies before the row above. Sort the rows by time"
        )
    if columns is None:
        chosen = {
            column_for(table, inputs, "input", name): name for name in table.names if name != time_column
        }
    else:
        chosen = {name: table.column(column) for name, column in columns.items()}
    for name in chosen.keys() - inputs.keys():
        raise unknown_name("input", name, inputs, where=system.name)
    return {
        name: (times, np.array(column_values(table, c, inputs[name]), float)) for name, c in chosen.items()
    }


def warn_of_short_tables(inputs: Mapping[str, tuple[Numbers, Numbers]], stop_time: float) -> None:
    for end in {float(times[-1]) for times, _ in inputs.values() if len(times) > 1 and times[-1] < stop_time}:
        _log.warning("The input table ends at %g s, before the stop time. Its last values are held.", end)
