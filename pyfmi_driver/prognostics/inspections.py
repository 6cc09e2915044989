"""Inspections of degrading units, read from a user's table."""

import numpy as np
import pandas as pd

from pyfmi_driver.errors import InputError
from pyfmi_driver.prognostics import columns
from pyfmi_driver.results.tables import Table

_UNIT_NAMES = (
    "unit",
    "stack",
    "id",
    "unit id",
    "serial",
    "specimen",
    "item",
    "device",
    "sample",
    "path",
    "run",
)
_LEVEL_NAMES = ("degradation", "increase", "resistance", "wear", "R", "value")


def read_inspections(
    source: columns.TableSource,
    *,
    time: str | None = None,
    degradation: str | None = None,
    unit: str | None = None,
    load: str | None = None,
    time_unit: str | None = None,
) -> pd.DataFrame:
    """Columns ``unit``, ``time`` (the age, in s), ``degradation`` and perhaps ``load``. The keywords name columns."""
    table = columns.as_table(source)
    time = columns.find_column(table, "time", time) or ""
    unit, load = _optional(table, unit, _UNIT_NAMES), _optional(table, load, ("load",))
    others = [name for name in table.names if name not in (time, unit, load)]
    found = [table.column(degradation)] if degradation else table.matching(*_LEVEL_NAMES) or others
    if len(found) != 1:
        raise InputError(
            f"Which column of {table.path} holds the degradation? Name it with --value, and that of the units "
            f"with --unit. There are: {', '.join(table.names[:12])}."
        )
    labels = table.texts(unit) if unit else ["1"] * len(table.frame)
    if unit and "" in labels:
        raise table.error(labels.index(""), unit, "is missing. Name the unit in every row")
    inspections = pd.DataFrame(
        {
            "unit": labels,
            "time": columns.seconds(table, time, time_unit),
            "degradation": table.numbers(found[0], allow_missing=True),
        }
    )
    if (undated := np.isnan(inspections["time"]) & ~np.isnan(inspections["degradation"])).any():
        raise table.error(int(undated.argmax()), time, "is missing. Give the age, or remove the row")
    return inspections.assign(load=table.numbers(load, allow_missing=True)) if load else inspections


def _optional(table: Table, chosen: str | None, aliases: tuple[str, ...]) -> str | None:
    if chosen is not None:
        return None if chosen == "none" else table.column(chosen)
    return next((name for alias in aliases for name in table.matching(alias)), None)
