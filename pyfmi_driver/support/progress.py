"""The bar that counts runs."""

import sys
from typing import Any


def seconds_between_redraws() -> float:
    """A log file keeps every state of a bar."""
    return 0.2 if sys.stderr.isatty() or "ipykernel" in sys.modules else 10


def runs_bar(total: int | None, *, is_shown: bool, done: int = 0) -> Any:
    from tqdm import tqdm  # a text bar, which a notebook shows without ipywidgets

    redraws = seconds_between_redraws()
    return tqdm(
        total=total, initial=done, unit="run", smoothing=0.02, disable=not is_shown, mininterval=redraws
    )
