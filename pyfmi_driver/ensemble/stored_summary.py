"""Reads the summary that an earlier command left in an output folder, and refuses a folder of another."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from pyfmi_driver.files.output_files import FORMAT_VERSION
from pyfmi_driver.support.errors import InputError

ELSEWHERE = "Choose another --out folder, or delete this one to start again."


def stored_provenance(folder: Path) -> dict[str, Any] | None:
    """What made the runs in a folder, if it can be told. ``read_summary`` says what is wrong if not."""
    try:
        return dict(json.loads((folder / "summary.json").read_text(encoding="utf-8-sig"))["provenance"])
    except (OSError, ValueError, KeyError, TypeError):
        return None


def read_summary(folder: Path, *, maker: str) -> dict[str, Any] | None:
    """``None`` if there is none. ``maker`` is the command that wants to go on in the folder."""
    path = folder / "summary.json"
    if not path.exists():
        return None
    try:
        summary = dict(json.loads(path.read_text(encoding="utf-8-sig")))
        summary |= {"format_version": int(summary["format_version"]), "identity": dict(summary["identity"])}
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{path} is not the summary of a run. {ELSEWHERE}") from None
    if summary["format_version"] > FORMAT_VERSION:
        raise InputError(f"{folder} was written by a newer pyfmi-driver. Upgrade to go on with it.")
    if (made_by := summary.get("method", "run")) != maker:
        raise InputError(f"{folder} holds the results of `{made_by}`. {ELSEWHERE}")
    return summary


def another_study(folder: Path, changed: Sequence[str], remark: str = "") -> InputError:
    return InputError(
        f"{folder} holds runs of a different study: {' and '.join(changed)} changed since. "
        f"They are not mixed. {remark}{ELSEWHERE}"
    )
