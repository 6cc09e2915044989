"""Which parameter matters: the share of a quantity's variance that is due to each, and to the seed."""

import math
from os import PathLike
from typing import Any

import numpy as np
import pandas as pd

from pyfmi_driver.ensemble.resumable import ResumableSimulator
from pyfmi_driver.lifetime.mean_interval import mean_estimate
from pyfmi_driver.lifetime.sobol import SCRAMBLINGS, base_samples, runs_behind_the_variance, sobol_indices
from pyfmi_driver.methods.quantities import (
    TOLERATED_FAILURES,
    censoring_warnings,
    column_asked_for,
    first_failure,
    simulator_for,
    values_of,
)
from pyfmi_driver.report.answers.sensitivity import Effect, Sensitivity, sensitivity_page
from pyfmi_driver.report.page import write_page
from pyfmi_driver.study.study import AnyStudy
from pyfmi_driver.support.errors import InputError, SimulationError, check_count
from pyfmi_driver.support.shown_units import ShownUnits

_USUAL_RUNS, _FEWEST_RUNS = 1024, 2 * SCRAMBLINGS
_FEWEST_BEHIND_THE_VARIANCE = 50
_SLICES = 12


def sensitivity(
    study: AnyStudy,
    *,
    of: str,
    runs: int | None = None,
    out: str | PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: Any = None,
    compiler: str | None = None,
    engine: str | None = None,
    check_route: bool | None = None,
    report: bool = True,
    progress: bool = True,
) -> Sensitivity:
    """The first-order and total Sobol indices of each parameter that a ``study`` samples or leaves free.

    ``of`` is the quantity: ``life``, a measure's name, or ``final.<variable>``. A free parameter counts as uniform
    between its limits. ``runs`` is the size of the base sample, by default 1024, and is rounded up to a power of
    two. That many runs are made twice, and once more for each parameter and for the seed.

    With ``out``, that folder gets the result and, with ``report``, a page, and the same call resumes.
    ``workers``, ``scheduler``, ``compiler``, ``engine``, ``check_route`` and ``progress`` are those of :func:`run`.
    """
    check_count("runs", runs, 1)
    size = 2 ** math.ceil(math.log2(max(runs or _USUAL_RUNS, _FEWEST_RUNS)))
    options = {"workers": workers, "scheduler": scheduler, "compiler": compiler, "engine": engine}
    with simulator_for(
        of, "sensitivity", study, out=out, progress=progress, check_route=check_route, **options
    ) as simulator:
        result = _analyse(simulator, of, size)
        simulator.finish(result.to_dict())
        if report and simulator.folder is not None:
            write_page(sensitivity_page(result, simulator.provenance), simulator.folder)
    return result


def _analyse(simulator: ResumableSimulator, quantity: str, size: int) -> Sensitivity:
    column = column_asked_for(simulator, quantity, "sensitivity")
    names = [*simulator.sampled, *simulator.free]
    if not names:
        raise InputError("The study samples no parameter. Give each uncertain one a distribution.")
    probabilities = base_samples(len(names), size, simulator.study.sections.ensemble.seed)
    first, second = (_table_at(simulator, each) for each in probabilities)
    # The seed is one more factor, whose value is the number of a replicate.
    own, other = np.arange(size), size + np.arange(size)
    blocks = [(first, own), (second, other)]
    blocks += [(_with_column(first, second[name]), own) for name in names]
    if simulator.has_seed:
        blocks.append((first, other))
    simulator.expect(size * len(blocks))
    outcomes = pd.concat(
        [simulator.run(table, replicates=replicates) for table, replicates in blocks], ignore_index=True
    )
    values = values_of(outcomes, column).reshape(len(blocks), size)
    warnings = _check_outcomes(values, outcomes, column, names) + censoring_warnings(outcomes, column)
    indices = sobol_indices(values[0], values[1], values[2:])
    independent = values[:2].ravel()
    both = pd.concat([first, second])
    shown = simulator.shown_units()
    return Sensitivity(
        model=simulator.provenance["model"],
        quantity=quantity,
        indices=dict(zip(names, indices, strict=False)),
        seed=indices[-1] if simulator.has_seed else None,
        mean=float(np.nanmean(independent)),
        deviation=float(np.nanstd(independent, ddof=1)),
        base_runs=size,
        runs=len(outcomes),
        warnings=warnings,
        folder=simulator.folder,
        unit=simulator.shown_unit_of(quantity),
        effects={name: _effect(name, both[name], independent, shown) for name in names},
    )


def _table_at(simulator: ResumableSimulator, probabilities: np.ndarray) -> pd.DataFrame:
    sampled = len(simulator.sampled)
    table = simulator.values_at(probabilities[:, :sampled]) if sampled else pd.DataFrame()
    for (name, (low, high)), column in zip(simulator.free.items(), probabilities.T[sampled:], strict=True):
        if simulator.variables[name].is_float:
            table[name] = low + column * (high - low)
        else:
            table[name] = np.floor(low + column * (high + 1 - low))
    return table


def _with_column(table: pd.DataFrame, column: pd.Series) -> pd.DataFrame:
    changed = table.copy()
    changed[column.name] = column
    return changed


def _check_outcomes(values: np.ndarray, outcomes: pd.DataFrame, column: str, names: list[str]) -> list[str]:
    """Refuses what would make the indices wrong, and returns warnings of what makes them doubtful."""
    warnings = []
    is_whole = np.isfinite(values).all(axis=0)
    if not is_whole.all():
        failed = (
            f"{np.isnan(values).sum()} of {values.size} runs failed. {first_failure(outcomes, column, names)}"
        )
        if np.mean(~is_whole) > TOLERATED_FAILURES:
            raise SimulationError(
                f"{failed} Indices without them would be wrong. Mend that, or narrow the ranges."
            )
        warnings.append(f"{failed} They are left out.")
    independent = values[:2, is_whole].ravel()
    if np.ptp(independent) <= 1e-12 * np.abs(independent).max():
        advice = "Raise stop_time, or ask" if column == "life" else "Ask"
        raise InputError(
            f"{column} is {independent[0]:.6g} in every run, so there is no variance to share out. "
            f"{advice} for another quantity."
        )
    behind = runs_behind_the_variance(independent)
    if behind < _FEWEST_BEHIND_THE_VARIANCE:
        warnings.append(
            f"The variance rests in effect on only {behind:.0f} runs, so the intervals may be too narrow. "
            "Raise --runs."
        )
    return warnings


def _effect(name: str, settings: pd.Series, values: np.ndarray, shown: ShownUnits) -> Effect:
    """The quantity's mean in slices of the parameter, or at each of its few values."""
    is_number = pd.api.types.is_numeric_dtype(settings)
    slices = settings
    if is_number and settings.nunique() > _SLICES:
        slices = pd.qcut(settings.rank(method="first"), _SLICES, labels=False)
    groups = pd.DataFrame({"setting": settings.to_numpy(), "value": values}).groupby(slices.to_numpy())
    return Effect(
        settings=[group["setting"].median() if is_number else label for label, group in groups],
        means=[mean_estimate(group["value"]) for _, group in groups],
        unit=shown.of(name, float(settings.abs().max()) if is_number else None),
    )
