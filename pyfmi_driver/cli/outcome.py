"""What a command hands back to be printed."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Outcome:
    """``text`` goes to a person, ``data`` to ``--json``."""

    text: str
    data: dict[str, Any]
    exit_code: int = 0
