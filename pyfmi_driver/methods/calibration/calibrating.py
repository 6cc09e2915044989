"""The public call: from a study with measurements to fitted parameters, and a study that samples them."""

import logging
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from pyfmi_driver.ensemble.method_folder import MethodFolder
from pyfmi_driver.ensemble.simulator import Simulator
from pyfmi_driver.methods.calibration.experiments import read_experiments
from pyfmi_driver.methods.calibration.fitting import Fit, fit
from pyfmi_driver.methods.calibration.free import FreeParameter, free_parameters
from pyfmi_driver.methods.calibration.losses import LOSSES, Loss
from pyfmi_driver.methods.calibration.observations import Observations
from pyfmi_driver.methods.calibration.outcome import outcome
from pyfmi_driver.methods.calibration.predictor import Predictor
from pyfmi_driver.methods.calibration.rig import Rig
from pyfmi_driver.methods.calibration.search import NoRunSucceeded, Search
from pyfmi_driver.methods.calibration.space import Numbers, Space
from pyfmi_driver.methods.calibration.writing import write_results
from pyfmi_driver.report.answers.calibration import Calibration, calibration_page
from pyfmi_driver.report.page import write_page
from pyfmi_driver.study.study import AnyStudy, Study, as_study
from pyfmi_driver.support.errors import InputError, SimulationError, check_count, unknown_name
from pyfmi_driver.support.progress import runs_bar

_USUAL_STARTS, _USUAL_HISTORIES = 4, 20
#: The error of a value in single precision, and that of a solver which may heed no tolerance.
_SINGLE_PRECISION, _OWN_SOLVER = 1e-7, 1e-5
_log = logging.getLogger(__name__)


def calibrate(
    study: AnyStudy,
    *,
    out: str | PathLike[str] | None = None,
    loss: str = "squares",
    starts: int | None = None,
    runs: int | None = None,
    workers: int | None = None,
    scheduler: Any = None,
    compiler: str | None = None,
    engine: str | None = None,
    check_route: bool | None = None,
    report: bool = True,
    progress: bool = True,
) -> Calibration:
    """Fits the parameters that a ``study`` leaves free to its ``[[measurements]]``.

    ``loss`` is ``squares``, or ``huber`` or ``cauchy`` against outliers. ``starts`` is the number of local searches,
    by default 4. If the seed changes what was measured, the mean of ``runs`` histories is fitted, by default 20.

    With ``out``, that folder gets ``calibrated.toml``, which samples the fit's uncertainty, and with ``report`` a
    page. The same call then resumes. ``workers``, ``scheduler``, ``compiler``, ``engine``, ``check_route`` and
    ``progress`` are those of :func:`run`.
    """
    check_count("starts", starts, 1)
    check_count("runs", runs, 2)
    if loss not in LOSSES:
        raise unknown_name("loss", loss, LOSSES)
    study = as_study(study)
    _check(study)
    options = {"workers": workers, "scheduler": scheduler, "compiler": compiler, "engine": engine}
    whole = _whole_study(study, options)
    experiments = read_experiments(study, whole.variables)
    free = free_parameters(study, experiments, whole.variables)
    observed = Observations(
        [series for each in experiments if each.is_fitted for series, _ in each.series], len(free)
    )
    path = None if out is None else Path(out)
    with ExitStack() as stack:
        scratch = Path(stack.enter_context(TemporaryDirectory()))
        rigs = []
        for number, experiment in enumerate(experiments):
            rigs.append(
                Rig(
                    experiment, free, whole, scratch / f"{number}.csv", options | {"check_route": check_route}
                )
            )
            stack.enter_context(rigs[-1].simulator)
        folder = None if path is None else _folder(path, study, rigs, free)
        if folder is not None:
            stack.enter_context(folder.held())
        bar = stack.enter_context(runs_bar(None, is_shown=progress))
        fitted_rigs = [rig for rig in rigs if rig.experiment.is_fitted]
        predictor = Predictor(
            fitted_rigs, len(free), None if path is None else path / "journal.bin", bar.update
        )
        try:
            found = _fit(
                predictor, free, observed, LOSSES[loss], starts or _USUAL_STARTS, runs or _USUAL_HISTORIES
            )
        except KeyboardInterrupt:
            if folder is not None:
                _log.warning("Stopped. The runs so far are kept, and the same command resumes.")
            raise
        bar.close()
        result = outcome(found, free, rigs, predictor, whole, loss=loss, folder=path)
        if folder is not None:
            write_results(folder.path, result, study, whole, experiments, free)
            folder.write_summary(result=result.to_dict())
            if report:
                write_page(calibration_page(result, folder.provenance), folder.path)
    return result


def _check(study: Study) -> None:
    if not study.sections.measurements:
        raise InputError('The study has nothing to fit to. Add [measurements], with table = "test.csv".')
    if not any(section.weight > 0 for section in study.sections.measurements):
        raise InputError("No experiment has a weight above 0, so there is nothing to fit to.")
    if study.sections.draws is not None:
        raise InputError(
            "The study has [draws], and a fit makes its own. Fit all these parameters together, with an entry in "
            "[[measurements]] for each experiment, or give the earlier ones a value."
        )


def _whole_study(study: Study, options: Mapping[str, Any]) -> Simulator:
    """It makes no run: it checks the study, and knows the model. A study for a fit needs no stop time."""
    content = {key: section for key, section in study.content.items() if key != "inputs"}
    errors = []
    for stand_in in ({}, {"stop_time": 1.0}, {"stop_time": 1e6}):
        try:
            timed = Study(content | {"simulation": stand_in | study["simulation"]}, study.folder)
            return Simulator(timed, check_route=False, **options)
        except InputError as error:
            errors.append(error)
    raise errors[1]


def _folder(path: Path, study: Study, rigs: Sequence[Rig], free: Sequence[FreeParameter]) -> MethodFolder:
    """Limits, noise, weights and the loss may change, since no run depends on them."""
    identity = {"the free parameters": ", ".join(each.label for each in free)}
    for number, rig in enumerate(rigs, 1):
        identity |= {f"{part} of experiment {number}": digest for part, digest in rig.identity.items()}
    return MethodFolder(path, "calibrate", rigs[0].simulator.provenance | {"study": study.content}, identity)


def _fit(
    predictor: Predictor,
    free: Sequence[FreeParameter],
    observed: Observations,
    loss: Loss,
    starts: int,
    histories: int,
) -> Fit:
    simulator = predictor.rigs[0].simulator
    space = Space.between(np.array([each.low for each in free]), np.array([each.high for each in free]))
    guess = np.array([each.guess for each in free])
    tolerance = _accuracy(simulator, observed)

    def depends_on_seed(values: Numbers) -> bool:
        if not simulator.has_seed:
            return False
        (each,) = predictor.each_history(values[None], histories)
        # A random event elsewhere in the model changes the solver's steps, and so its error.
        return bool((np.ptp(each, axis=0) > 100 * tolerance * observed.magnitudes).any())

    def fit_to_the_mean_of(count: int) -> Fit:
        predictor.histories = count
        random = np.random.default_rng(simulator.study.sections.ensemble.seed)
        search = Search(predictor, space, observed, loss, tolerance)
        try:
            points = search.starts(guess, starts, random)
            return fit(search, points, random, lambda values: predictor.each_history(values[None], count)[0])
        except NoRunSucceeded:
            raise SimulationError(
                f"The model failed at all {predictor.sets} sets of parameters that were tried, as in "
                f"{predictor.failure_at(guess)} Check the limits, and try one run with `simulate`."
            ) from None

    if not depends_on_seed(guess):
        found = fit_to_the_mean_of(1)
        if not depends_on_seed(found.values):
            return found
    return fit_to_the_mean_of(histories)


def _accuracy(simulator: Simulator, observed: Observations) -> float:
    """The relative error to expect of the model's values."""
    provenance = simulator.provenance
    errors = [provenance["timing"]["tolerance"]]
    if any(simulator.variables[group.variable].type == "Float32" for group in observed.groups):
        errors.append(_SINGLE_PRECISION)
    if simulator.study.sections.components or provenance["interface"] == "co-simulation":
        errors.append(_OWN_SOLVER)
    return max(errors)
