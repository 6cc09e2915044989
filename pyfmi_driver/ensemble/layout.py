"""The columns of a table of runs, and what the analysis must know about them."""

from collections.abc import Collection
from dataclasses import asdict, replace
from typing import Any

from pyfmi_driver.fmi.variables import display_units
from pyfmi_driver.routes.measures import known_bounds
from pyfmi_driver.routes.preparation import PreparedStudy
from pyfmi_driver.study.design import Design

FIRST_COLUMNS = ("run", "seed", "status", "end_time", "cause", "message")


def parameter_column(name: str, taken: Collection[str] = FIRST_COLUMNS) -> str:
    """A parameter's column has its name, unless that would pass for a column of another kind."""
    is_ambiguous = name in taken or name.startswith(("measure.", "fault."))
    return f"parameter.{name}" if is_ambiguous else name


def outcome_columns(prepared: PreparedStudy) -> list[str]:
    return [*(f"final.{name}" for name in prepared.finals), *prepared.measures.columns]


def swept_names(design: Design, replicates: int) -> list[str]:
    """Cases that are run once each are a sample. Repeated, each is a population of its own."""
    return design.swept if replicates == 1 else design.swept + design.case_columns


def layout(prepared: PreparedStudy, replicates: int) -> dict[str, Any]:
    design, experiment = prepared.design, prepared.experiment
    variables = experiment.system.variables
    swept = swept_names(design, replicates)
    outputs = [*experiment.outputs, *prepared.curves]
    bounds = {name: known_bounds(variables[name]) for name in outputs if not variables[name].is_float}
    shown = [*design.varied, *outputs, *(measure.variable for measure in experiment.measures)]
    return {
        "start_time": experiment.timing.start_time,
        "stop_time": experiment.timing.stop_time,
        "end_of_life": [asdict(rule) for rule in experiment.rules],
        "swept": swept,
        "sampled": design.sampled + [name for name in design.case_columns if name not in swept],
        "units": {name: variables[name].unit for name in shown},
        "display_units": display_units(replace(variables[name], name=name) for name in shown),
        "bounds": bounds,
        "measures": prepared.measures.described(),
        "faults": prepared.measures.faults,
        "curves": prepared.curves,
    }
