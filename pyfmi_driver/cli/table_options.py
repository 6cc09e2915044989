"""The flags that settle how a table is read. The table reader's messages name them."""

import argparse
from typing import Any

_NAMES = ("sheet", "separator", "decimal", "encoding", "header_row", "date_order", "time_zone")


def add_table_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading a table (each is found from the file unless given)")
    group.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook")
    group.add_argument("--separator", metavar="CHAR", help="a character, or tab, space or none")
    group.add_argument("--decimal", metavar="MARK", help="point or comma")
    group.add_argument("--encoding", metavar="NAME", help="such as utf-8, cp1251 or shift_jis")
    group.add_argument(
        "--header-row", type=int, metavar="LINE", help="the header's line from 1, or 0 for none"
    )
    group.add_argument("--date-order", choices=("dmy", "mdy", "ymd"), help="of dates such as 01/02/2024")
    group.add_argument("--time-zone", metavar="NAME", help="of dates that name none, such as Europe/Berlin")


def table_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """The keyword arguments for ``read_table`` that the user gave."""
    return {name: getattr(arguments, name) for name in _NAMES if getattr(arguments, name) is not None}
