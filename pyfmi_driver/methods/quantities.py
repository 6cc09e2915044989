"""What the methods share in asking for one quantity of each run."""

from typing import Any

import numpy as np
import pandas as pd

from pyfmi_driver.ensemble.resumable import ResumableSimulator
from pyfmi_driver.study.study import AnyStudy, Study
from pyfmi_driver.support.errors import InputError

#: Up to this share of the runs may fail, and are then left out.
TOLERATED_FAILURES = 0.01


def simulator_for(quantity: str, method: str, study: AnyStudy, **options: Any) -> ResumableSimulator:
    """``final.<variable>`` may name any variable, also one that the study does not record."""
    simulator = ResumableSimulator(method, study, **options)
    kind, _, variable = quantity.partition(".")
    if kind != "final" or variable not in simulator.variables:
        return simulator
    try:
        simulator.column_of(quantity)
    except InputError:
        own = simulator.study
        outputs = own["outputs"] | {"variables": [variable]}
        return ResumableSimulator(method, Study(own.content | {"outputs": outputs}, own.folder), **options)
    return simulator


def column_asked_for(simulator: ResumableSimulator, quantity: str, method: str) -> str:
    """Refuses a study that cannot answer for ``quantity``."""
    column = simulator.column_of(quantity)
    if column == "life" and not simulator.study.rules:
        raise InputError("The study has no [[end_of_life]] rule, so its runs have no life. Add one.")
    if column.startswith("fault."):
        raise InputError(
            f"{quantity} has a value only in some runs. Name life, a measure or final.<variable>."
        )
    if simulator.swept:
        raise InputError(
            f"`{method}` answers for one point, and the study sweeps '{simulator.swept[0]}' or has cases for it. "
            "Give it one value, a distribution, or { between = [low, high] }."
        )
    return column


def values_of(outcomes: pd.DataFrame, column: str) -> np.ndarray:
    """NaN for a run that failed or has no finite value."""
    values = outcomes[column].to_numpy(dtype=float)
    return np.where(np.isfinite(values), values, np.nan)


def first_failure(outcomes: pd.DataFrame, column: str, parameters: list[str]) -> str:
    """A sentence on the first run without a value."""
    row = outcomes[np.isnan(values_of(outcomes, column))].iloc[0]
    values = ", ".join(f"{name} = {row.get(f'parameter.{name}', row.get(name))}" for name in parameters)
    return f"The first had {values}: {row['message'] or 'its value is not a finite number.'}"


def censoring_warnings(outcomes: pd.DataFrame, column: str) -> list[str]:
    share = float(np.mean(outcomes["status"] == "censored"))
    if column != "life" or not share:
        return []
    return [
        f"{100 * share:.3g} % of the runs outlive the stop time, and count with that as their life. "
        "For whole lives, raise stop_time."
    ]
