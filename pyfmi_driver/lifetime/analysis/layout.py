"""What ``summary.json`` says about the columns of ``runs.csv``."""

import json
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from pyfmi_driver.files.output_files import FORMAT_VERSION
from pyfmi_driver.files.text_files import read_text
from pyfmi_driver.lifetime.analysis.contents import MeasureInfo
from pyfmi_driver.lifetime.mean_interval import Bounds
from pyfmi_driver.support.end_of_life import EndOfLife
from pyfmi_driver.support.errors import InputError
from pyfmi_driver.support.units import DisplayUnit


@dataclass(frozen=True, kw_only=True)
class Layout:
    start_time: float
    stop_time: float
    rules: list[EndOfLife]
    swept: list[str]
    sampled: list[str]
    units: dict[str, str]
    display_units: dict[str, dict[str, Any]]
    #: Of each variable that is a truth or a whole number.
    bounds: dict[str, Bounds]
    measures: dict[str, MeasureInfo]
    #: The variable of each fault.
    faults: dict[str, str]
    provenance: dict[str, Any]
    #: About the model, from before the first run.
    warnings: list[str]


def read_summary(folder: Path) -> dict[str, Any]:
    """The content of ``summary.json``, if this version can understand it."""
    path = folder / "summary.json"
    for needed in (folder / "runs.csv", path):
        if not needed.is_file():
            raise InputError(
                f"{folder} has no {needed.name}. Give the --out folder of a finished `run`; "
                "the same `run` command finishes an interrupted one."
            )
    try:
        summary = json.loads(read_text(path))
        version = int(summary["format_version"])
    except (ValueError, KeyError, TypeError) as error:
        raise _not_a_summary(path, error) from None
    if version > FORMAT_VERSION:
        raise InputError(
            f"{path} has format_version {version}, and this pyfmi-driver reads up to {FORMAT_VERSION}. "
            "Upgrade pyfmi-driver to analyse it."
        )
    return summary


def read_layout(folder: Path) -> Layout:
    """The folders of earlier versions lack the keys that have a default here."""
    summary = read_summary(folder)
    try:
        layout = summary["layout"]
        displays = layout.get("display_units", {})
        return Layout(
            start_time=float(layout.get("start_time", 0.0)),
            stop_time=float(layout["stop_time"]),
            rules=[_rule(rule) for rule in layout["end_of_life"]],
            swept=[str(name) for name in layout["swept"]],
            sampled=[str(name) for name in layout.get("sampled", [])],
            units={name: str(unit) for name, unit in layout.get("units", {}).items() if unit},
            display_units={
                name: unit | DisplayUnit.from_dict(unit).to_dict() for name, unit in displays.items()
            },
            bounds={name: Bounds.of(limits) for name, limits in layout.get("bounds", {}).items()},
            measures={name: _measure(entry) for name, entry in layout.get("measures", {}).items()},
            faults={name: str(variable) for name, variable in layout.get("faults", {}).items()},
            provenance=dict(summary.get("provenance") or {}),
            warnings=[str(text) for text in summary.get("trial_runs", {}).get("warnings", [])],
        )
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise _not_a_summary(folder / "summary.json", error) from None


def _rule(entry: dict[str, Any]) -> EndOfLife:
    known = {field.name for field in fields(EndOfLife)}
    return EndOfLife(**{key: value for key, value in entry.items() if key in known})


def _measure(entry: dict[str, Any]) -> MeasureInfo:
    return MeasureInfo(
        kind=str(entry["kind"]),
        variable=entry.get("variable"),
        unit=entry.get("unit") or "",
        bounds=Bounds.of(entry.get("bounds"), is_count=entry["kind"] == "count"),
    )


def _not_a_summary(path: Path, error: Exception) -> InputError:
    problem = f"it has no {error}" if isinstance(error, KeyError) else str(error)
    return InputError(
        f"{path} is not the summary of a run: {problem}. Repeat the `run` command to restore it."
    )
