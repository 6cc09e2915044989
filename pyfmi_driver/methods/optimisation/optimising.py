"""Searches on one set of seeds, and measures what it has found on others."""

from os import PathLike
from typing import Any

import numpy as np
import pandas as pd

from pyfmi_driver.ensemble.resumable import ResumableSimulator
from pyfmi_driver.lifetime.estimate import Estimate
from pyfmi_driver.lifetime.mean_interval import mean_estimate
from pyfmi_driver.methods.optimisation.objective import Objective
from pyfmi_driver.methods.optimisation.profiles import profile_of
from pyfmi_driver.methods.optimisation.search import least_of, scan
from pyfmi_driver.methods.quantities import (
    TOLERATED_FAILURES,
    censoring_warnings,
    column_asked_for,
    first_failure,
    simulator_for,
    values_of,
)
from pyfmi_driver.report.answers.optimum import Optimum, optimum_page
from pyfmi_driver.report.page import write_page
from pyfmi_driver.study.measures import LIFE
from pyfmi_driver.study.study import AnyStudy
from pyfmi_driver.support.errors import InputError, SimulationError, check_count

_USUAL_RUNS, _FEWEST_RANDOM_RUNS, _TIMES_MORE_AT_THE_OPTIMUM = 100, 2, 5
_USUAL_PARAMETERS, _MOST_PARAMETERS = 5, 10
#: Of the way from the optimum to the median of the objective over the ranges.
_NEGLIGIBLE = 0.02


def optimise(
    study: AnyStudy,
    *,
    minimise: str | None = None,
    maximise: str | None = None,
    runs: int | None = None,
    out: str | PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: Any = None,
    compiler: str | None = None,
    engine: str | None = None,
    check_route: bool | None = None,
    report: bool = True,
    progress: bool = True,
) -> Optimum:
    """The values of the free parameters of a ``study`` at which the mean of a quantity is least or greatest.

    Give ``minimise`` or ``maximise``: ``life``, a measure's name, or ``final.<variable>``. ``runs`` are made at each
    point, all on the same seeds: by default the study's own number, or 100. A study without randomness gets one.
    The optimum is then measured on five times as many fresh seeds.

    With ``out``, that folder gets the result and, with ``report``, a page, and the same call resumes.
    ``workers``, ``scheduler``, ``compiler``, ``engine``, ``check_route`` and ``progress`` are those of :func:`run`.
    """
    quantity = minimise or maximise
    if quantity is None or (minimise and maximise):
        raise InputError('Give either minimise or maximise, such as minimise="cost".')
    check_count("runs", runs, 1)
    options = {"workers": workers, "scheduler": scheduler, "compiler": compiler, "engine": engine}
    with simulator_for(
        quantity, "optimise", study, out=out, progress=progress, check_route=check_route, **options
    ) as simulator:
        result = _optimum(simulator, quantity, 1.0 if minimise else -1.0, _runs_at_a_point(simulator, runs))
        simulator.finish(result.to_dict())
        if report and simulator.folder is not None:
            write_page(optimum_page(result, simulator.provenance), simulator.folder)
    return result


def _runs_at_a_point(simulator: ResumableSimulator, given: int | None) -> int:
    if not simulator.has_seed and not simulator.sampled:
        return 1
    runs = int(given or simulator.study.sections.ensemble.runs or _USUAL_RUNS)
    if runs < _FEWEST_RANDOM_RUNS:
        raise InputError(
            "The study is random, and one run at each point says nothing of a mean. Raise --runs."
        )
    return runs


def _check_free_parameters(simulator: ResumableSimulator) -> list[str]:
    """Returns warnings."""
    count = len(simulator.free)
    if not count:
        raise InputError(
            'The study leaves no parameter free. Write one as interval = { between = ["100 h", "2000 h"] }.'
        )
    if count > _MOST_PARAMETERS:
        raise InputError(
            f"{count} parameters are free, and the search takes at most {_MOST_PARAMETERS}. Find those that "
            "matter with `sensitivity`, and fix the others."
        )
    if count > _USUAL_PARAMETERS:
        return [
            f"With more than {_USUAL_PARAMETERS} free parameters, the search may stop short of the optimum."
        ]
    return []


def _short_life_warnings(simulator: ResumableSimulator, outcomes: pd.DataFrame, column: str) -> list[str]:
    """The cheapest unit may be the one that fails first."""
    name = column.removeprefix("measure.")
    measure = simulator.study.sections.measures.get(name) if column.startswith("measure.") else None
    share = float(np.mean(outcomes["status"] == "end_of_life"))
    if measure is None or measure.kind not in ("integral", "count", "sum") or not share:
        return []
    if LIFE in (measure.sum or {}):
        return []
    return [
        f"At the optimum, {100 * share:.3g} % of the runs end their life before the stop time, and {name} counts "
        "only up to there. So it may be least where lives are shortest. To allow for that, add life to a sum, "
        "with a negative weight."
    ]


def _optimum(simulator: ResumableSimulator, quantity: str, sign: float, runs: int) -> Optimum:
    column = column_asked_for(simulator, quantity, "optimise")
    warnings = _check_free_parameters(simulator)
    seed, bounds = simulator.study.sections.ensemble.seed, simulator.bounds_of(quantity)

    def estimate(samples: np.ndarray) -> Estimate:
        if runs > 1:
            return mean_estimate(sign * samples, bounds=bounds)
        return Estimate(*[sign * samples[0]] * 3)

    searched = Objective(simulator, column, sign, runs=runs)
    position = least_of(searched, seed)
    best = dict(zip(searched.ranges, searched.values_at(position), strict=True))
    scanned = searched.means(scan(searched, seed))
    negligible = _NEGLIGIBLE * abs(np.median(scanned[np.isfinite(scanned)]) - searched(position))
    if searched.failed_runs:
        warnings.append(
            f"{searched.failed_runs} runs of the search failed, and points where more than "
            f"{100 * TOLERATED_FAILURES:g} % do were passed over. {searched.first_failure}"
        )

    fresh = Objective(simulator, column, sign, runs=runs, first_replicate=runs) if runs > 1 else searched
    shown = simulator.shown_units()
    profiles = {
        name: profile_of(fresh, position, name, negligible=negligible, estimate=estimate, shown=shown)
        for name in best
    }
    outcomes = simulator.run(
        best, runs=runs * _TIMES_MORE_AT_THE_OPTIMUM if runs > 1 else 1, replicates=2 * runs
    )
    values = values_of(outcomes, column)
    if failed := int(np.isnan(values).sum()):
        failure = f"{failed} of {len(values)} runs at the optimum failed. {first_failure(outcomes, column, list(best))}"
        if failed == len(values):
            raise SimulationError(failure)
        warnings.append(f"{failure} The estimate leaves them out.")
    if sign > 0:
        warnings += _short_life_warnings(simulator, outcomes, column)
    return Optimum(
        model=simulator.provenance["model"],
        quantity=quantity,
        direction="minimise" if sign > 0 else "maximise",
        best={
            name: value if simulator.variables[name].is_float else int(value) for name, value in best.items()
        },
        objective=estimate(sign * values),
        profiles=profiles,
        runs_at_each_point=runs,
        fresh_runs=len(values),
        runs=simulator.runs_made,
        warnings=warnings + censoring_warnings(outcomes, column),
        folder=simulator.folder,
        unit=simulator.shown_unit_of(quantity),
    )
