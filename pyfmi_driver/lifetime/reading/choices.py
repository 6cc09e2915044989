"""What the user has said about a table of lives."""

from collections.abc import Sequence
from dataclasses import dataclass

#: Given for a column, this says that the table has none.
NO_COLUMN = "none"
#: Given for ``after``: failures happened since the time before theirs, or at any time before they were found.
SINCE_PREVIOUS, SINCE_NEW = "previous", "zero"


@dataclass(frozen=True, kw_only=True)
class Choices:
    """The options of :func:`lives_in_table`."""

    time: str | None = None
    status: str | None = None
    failed: Sequence[str] = ()
    censored: Sequence[str] = ()
    left_censored: Sequence[str] = ()
    count: str | None = None
    cause: str | None = None
    group: str | None = None
    unit: str | None = None
    entry: str | None = None
    after: str | None = None
    start: str | None = None
    end: str | None = None
    as_of: str | None = None
    id: str | None = None
    failures: str | None = None
    total_failures: str | None = None
    suspensions: str | None = None
    running: str | None = None
    at_risk: str | None = None
    population: int | None = None
    ignore: Sequence[str] = ()

    @property
    def names_values(self) -> bool:
        return bool(self.failed or self.censored or self.left_censored)


def flag(role: str) -> str:
    return "--" + role.replace("_", "-")


def as_list(values: str | Sequence[str]) -> list[str]:
    return [str(values)] if isinstance(values, str | int) else [str(value) for value in values]
