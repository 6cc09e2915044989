"""The flags that settle what a table of lives holds. The reader's messages name them."""

import argparse
from typing import Any

# By title, the name, placeholder and help of each flag.
_FLAGS = {
    "columns of a table (a name, a number from 1, or none)": (
        ("time", "COLUMN", "each unit's life"),
        ("status", "COLUMN", "whether it failed; none if all did"),
        ("failed", "VALUE", "a status that means a failure"),
        ("censored", "VALUE", "a status or cause that means no failure"),
        ("count", "COLUMN", "the units in each row"),
        ("cause", "COLUMN", "the cause of each failure"),
        ("group", "COLUMN", "analyse and compare these groups"),
        ("unit", "UNIT", "of the times, where the header has none"),
        ("ignore", "COLUMN", "pass over this column; * is a wildcard"),
    ),
    "inspections and late entry": (
        ("after", "COLUMN", "when a failed unit last worked; or previous (the table's time before), or zero"),
        ("left_censored", "VALUE", "a status that means a failure at some time before"),
        ("id", "COLUMN", "the unit, where it has a row for each inspection"),
        ("entry", "COLUMN|DATE", "the age or date from which a unit was followed"),
    ),
    "lives between dates, or between readings of a meter": (
        ("start", "COLUMN|DATE", "when each unit was new"),
        ("end", "COLUMN", "when its life ended; empty if it is in service"),
        ("as_of", "COLUMN|DATE", "when the units in service were known to work"),
    ),
    "a test log": (
        ("failures", "COLUMN", "the units that failed at each time"),
        ("total_failures", "COLUMN", "all that have failed so far"),
        ("suspensions", "COLUMN", "those that were taken out unfailed"),
        ("running", "COLUMN", "all that are left after each time"),
        ("at_risk", "COLUMN", "all that were left before it"),
        ("population", "N", "the units that started; the rest are censored at the last time"),
    ),
}
_REPEATABLE = ("failed", "censored", "left_censored", "ignore")


def add_life_table_options(parser: argparse.ArgumentParser) -> None:
    for title, flags in _FLAGS.items():
        group = parser.add_argument_group(title)
        for name, placeholder, text in flags:
            group.add_argument(
                "--" + name.replace("_", "-"),
                action="append" if name in _REPEATABLE else "store",
                type=int if placeholder == "N" else str,
                metavar=placeholder,
                help=text,
            )


def life_table_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """The keyword arguments for ``lives_in_table`` that the user gave."""
    names = [name for flags in _FLAGS.values() for name, _, _ in flags]
    return {name: getattr(arguments, name) for name in names if getattr(arguments, name) is not None}
