"""What the columns of a measured table stand for, and their numbers in the model's units."""

import logging
from collections.abc import Collection, Mapping
from contextlib import suppress
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyfmi_driver.ensemble.simulator import Variable
from pyfmi_driver.files.tables import Table
from pyfmi_driver.files.tables.named_columns import LABELS, names_meant_by
from pyfmi_driver.methods.calibration.space import Numbers
from pyfmi_driver.support.durations import SECONDS_PER_UNIT
from pyfmi_driver.support.errors import InputError, unknown_name
from pyfmi_driver.support.units import (
    USUAL_UNITS,
    DisplayUnit,
    UnitError,
    split_quantity,
    unit_taken_for_none,
)

Rows = NDArray[np.bool_]
_log = logging.getLogger(__name__)


def is_set_from_column(variable: Variable) -> bool:
    """A state can be set too, but a column of it is a measurement."""
    is_parameter = variable.causality.lower().endswith("parameter") or (
        variable.settable and variable.is_fixed
    )
    return is_parameter or variable.causality == "input"


def columns_by_name(table: Table, names: Collection[str], besides: Collection[str]) -> dict[str, str]:
    """The column of each of ``names`` that has one under its own name."""
    found: dict[str, str] = {}
    for column in table.names:
        meant = [] if column in besides else names_meant_by(table, column, names)
        if len(meant) > 1 or (meant and meant[0] in found):
            raise InputError(
                f"In {table.path.name}, it is not clear which column is '{meant[0]}'. Say so in `columns`."
            )
        found |= dict.fromkeys(meant, column)
    return found


def refuse_unused(table: Table, used: Collection[str], names: Collection[str]) -> None:
    """A misspelt column would else be left out of the fit without a word."""
    unused = [column for column in table.names if column not in (*used, *table.matching(*LABELS))]
    if unused:
        error = unknown_name("variable", unused[0], names, where=table.path.name)
        raise InputError(f'{error} To pick columns, give columns = {{ variable = "column" }}.')


def rows_where(table: Table, column: str, wanted: Any) -> Rows:
    if isinstance(wanted, str) and not table.is_numeric(column):
        return np.array([text.strip() == wanted for text in table.texts(column)])
    limits = wanted if isinstance(wanted, list | tuple) else [wanted, wanted]
    if len(limits) != 2 or not all(isinstance(limit, Real) for limit in limits):
        raise InputError(
            f"`where` asks for {wanted!r} in '{column}' of {table.path.name}. Give a number or [lowest, highest], "
            "in the table's own unit and without quotes."
        )
    numbers = table.numbers(column, allow_missing=True)
    return (numbers >= limits[0]) & (numbers <= limits[1])


def unit_of(table: Table, column: str, variable: Variable) -> DisplayUnit:
    """The column's unit, as seen from the variable's."""
    unit = table.unit_for(column, variable.name)
    if unit.lower() in SECONDS_PER_UNIT and (variable.unit or "s") in SECONDS_PER_UNIT:
        unit = unit.lower()
    if unit in SECONDS_PER_UNIT and not variable.unit:
        if SECONDS_PER_UNIT[unit] != 1:
            _log.warning(
                "'%s' has no unit in the model, so its column is converted to seconds.", variable.name
            )
        return DisplayUnit(unit, 1 / SECONDS_PER_UNIT[unit])
    # A header in small letters has "v" for volts. In longer units the case tells milli from mega.
    if len(unit) == 1 and unit.upper() == variable.unit:
        unit = variable.unit
    if unit in ("", "-"):
        return DisplayUnit(variable.unit)
    if not variable.unit:
        return _unit_for_none(table, column, variable, unit)
    shown = variable.units.display(unit, variable.unit, difference=variable.is_difference)
    if shown is None:
        raise InputError(
            f"In {table.path.name}, '{column}' is in {unit}, which does not convert to the {variable.unit} of "
            f"'{variable.name}'. Mend the header, or name another column."
        )
    return shown


def _unit_for_none(table: Table, column: str, variable: Variable, unit: str) -> DisplayUnit:
    """A measured share or rate is converted, as in a rule. A setting is not, as in ``[inputs]``."""
    try:
        known = USUAL_UNITS.unit(unit)
    except UnitError:
        return DisplayUnit(unit)
    if known.factor == 1 and known.offset == 0:
        return DisplayUnit(unit)
    where = f"'{variable.name}' has no unit in the model, so '{column}' in {table.path.name}"
    if not is_set_from_column(variable):
        with suppress(UnitError):
            taken = unit_taken_for_none(unit)
            _log.warning(
                "%s is converted from %s to %s. If that is wrong, take the unit out.", where, unit, taken
            )
            return DisplayUnit(unit, float(1 / known.factor))
    _log.warning("%s is not converted. The model must count in %s too.", where, unit)
    return DisplayUnit(unit)


def numbers_of(table: Table, column: str, variable: Variable, unit: DisplayUnit) -> Numbers:
    """In the variable's unit, and NaN where a cell is empty."""
    if variable.is_float or table.is_numeric(column):
        return (table.numbers(column, allow_missing=True) - unit.offset) / unit.factor
    numbers = np.full(len(table.frame), np.nan)
    for row, text in enumerate(table.texts(column)):
        try:
            numbers[row] = float(variable.convert(text)) if text else np.nan
        except InputError as error:
            raise table.error(row, column, f"does not fit: {str(error).rstrip('.')}") from None
    return numbers


def refuse_rows(table: Table, column: str, is_wrong: Rows, problem: str) -> None:
    if is_wrong.any():
        raise table.error(int(is_wrong.argmax()), column, problem)


def noise_column(given: Any) -> str | None:
    return given if isinstance(given, str) and split_quantity(given) is None else None


def noise_of(table: Table, given: Any, variable: Variable, measured: Numbers, unit: DisplayUnit) -> Numbers:
    """``given`` is a number, a quantity, a share of each value, or a column."""
    if named := noise_column(given):
        column = table.column(named)
        own = unit_of(table, column, variable) if table.units.get(column) else unit
        return table.numbers(column, allow_missing=True) / own.factor
    if isinstance(given, str):
        number, symbol = split_quantity(given) or (0.0, "")
        if symbol == "%":
            return number / 100 * np.abs(unit.of(measured)) / unit.factor
        given = variable.quantity(given, difference=True)
    if isinstance(given, bool) or not isinstance(given, Real) or not 0 < float(given) < np.inf:
        raise InputError(
            f"The noise of '{variable.name}' is {given!r}. Give a standard deviation above zero."
        )
    return np.full(len(measured), float(given))


def noise_by_variable(given: Any, fitted: Collection[str]) -> dict[str, Any]:
    if not isinstance(given, Mapping):
        return {} if given is None else dict.fromkeys(fitted, given)
    if unknown := given.keys() - set(fitted):
        raise unknown_name("measured variable", min(unknown), fitted, where="`noise`")
    return dict(given)
