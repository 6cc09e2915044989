"""The Python call: from a study to the probability of its rare end of life."""

import math
from numbers import Real
from os import PathLike
from typing import Any

from pyfmi_driver.ensemble.resumable import ResumableSimulator
from pyfmi_driver.lifetime.estimate import Estimate
from pyfmi_driver.methods.rare.examples import failing_runs
from pyfmi_driver.methods.rare.explaining import Explanation
from pyfmi_driver.methods.rare.margins import Margin, margins_of, measures_for
from pyfmi_driver.methods.rare.measuring import Measurement, interval
from pyfmi_driver.methods.rare.mixtures import effective_count
from pyfmi_driver.methods.rare.sampling import Sampler
from pyfmi_driver.methods.rare.search import search
from pyfmi_driver.report.answers.rare import RareFailure, rare_page
from pyfmi_driver.report.page import write_page
from pyfmi_driver.report.words import first_few
from pyfmi_driver.routes.tilted_study import TiltedStudy, tilted_study
from pyfmi_driver.study.study import AnyStudy, Study, as_study
from pyfmi_driver.support.errors import InputError, check_count

_USUAL_MOST_RUNS, _FEWEST_RUNS = 500_000, 4000
_ENOUGH_PLAIN_FAILURES = 30


def rare(
    study: AnyStudy,
    *,
    precision: float = 0.1,
    max_runs: int | None = None,
    out: str | PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: Any = None,
    compiler: str | None = None,
    engine: str | None = None,
    check_route: bool | None = None,
    report: bool = True,
    progress: bool = True,
) -> RareFailure:
    """The probability that a run of ``study`` meets an end-of-life rule by the stop time, however small it is.

    It makes runs until half the 95 % interval is the share ``precision`` of the value, or until ``max_runs``, by
    default 500,000. A result that is not ``reliable`` has ``reasons``, and no interval.

    With ``out``, that folder gets the result, a few failing runs and, with ``report``, a page, and the same call
    resumes. ``workers``, ``scheduler``, ``compiler``, ``engine``, ``check_route`` and ``progress`` are those of
    :func:`run`.
    """
    if isinstance(precision, bool) or not isinstance(precision, Real) or not 0 < precision < 1:
        raise InputError(f"The precision is {precision}. Give a share between 0 and 1, such as 0.1 for 10 %.")
    check_count("max_runs", max_runs, _FEWEST_RUNS)
    study = as_study(study)
    tilted, margins = steered(study)
    options = {"workers": workers, "scheduler": scheduler, "compiler": compiler, "engine": engine}
    with ResumableSimulator(
        "rare", tilted.study, out=out, progress=progress, check_route=check_route, **options
    ) as simulator:
        _check_randomness(simulator, tilted)
        title = study["model"].get("name") or simulator.provenance["model"]
        sampler = Sampler(simulator, tilted, margins)
        result = _estimate(sampler, title, precision, int(max_runs or _USUAL_MOST_RUNS))
        simulator.finish(result.to_dict())
        if report and simulator.folder is not None:
            provenance = simulator.provenance | {"study": study.content}
            write_page(rare_page(result, provenance), simulator.folder)
    return result


def steered(study: Study) -> tuple[TiltedStudy, list[Margin]]:
    """The study that is run in place of the user's: its draws can be tilted, and its measures are the margins."""
    if all(rule.success for rule in study.rules):
        raise InputError("`rare` needs an [[end_of_life]] rule that says what a failure is. Add one.")
    margins = margins_of(study)
    outputs = {key: value for key, value in study["outputs"].items() if key == "variables"}
    content = study.content | {"measures": measures_for(margins), "outputs": outputs}
    return tilted_study(Study(content, study.folder)), margins


def _check_randomness(simulator: ResumableSimulator, tilted: TiltedStudy) -> None:
    if varied := [*simulator.swept, *simulator.free]:
        raise InputError(
            f"`rare` answers for one design, and the study varies '{varied[0]}'. Give it a single value."
        )
    if tilted.draws and not simulator.has_seed:
        raise InputError(
            "The model has random nets, but no seed that a study can set. Declare `parameter Integer seed = 1`, "
            "or name its own in seed_parameter."
        )
    if not tilted.draws and not simulator.sampled:
        raise InputError(
            "`rare` has nothing to steer. It needs a parameter with a distribution, or random transitions of the "
            "library in a [model] that is given by its name and sources. It cannot reach those inside an FMU, "
            "or those that are protected."
        )


def _estimate(sampler: Sampler, title: str, precision: float, most_runs: int) -> RareFailure:
    measurement = search(sampler, sampler.simulator.study.sections.ensemble.seed, precision, most_runs)
    probability = interval(measurement.weights, measurement.runs)
    reasons = [*measurement.doubts(), *_doubts_about_steering(sampler, measurement, probability)]
    reached = measurement.precision()
    explanation = Explanation(sampler, measurement)
    start, stop = sampler.simulator.span
    return RareFailure(
        model=title,
        probability=Estimate(probability.value) if reasons else probability,
        reasons=reasons,
        precision=None if reasons or math.isinf(reached) else reached,
        repeats=measurement.repeats(),
        runs=sampler.runs,
        tuning_runs=sampler.runs - measurement.runs,
        failures=len(measurement.weights),
        effective_failures=effective_count(measurement.weights),
        causes=explanation.causes(),
        sequences=explanation.sequences(),
        regions=explanation.regions(),
        failing_runs=failing_runs(sampler, explanation.examples()),
        warnings=_warnings(sampler, measurement, precision, is_reliable=not reasons),
        folder=sampler.simulator.folder,
        span=(start, stop),
        shown=sampler.simulator.shown_units(),
        cloud=explanation.cloud(),
    )


def _doubts_about_steering(sampler: Sampler, measurement: Measurement, probability: Estimate) -> list[str]:
    """What is not steered is sampled as in plain runs, and so shows only what those would."""
    left_out = sampler.tilted.left_out
    if not left_out or (probability.value or 0) * measurement.runs >= _ENOUGH_PLAIN_FAILURES:
        return []
    return [
        f"{first_few(left_out, 5)} cannot be steered, so a rare failure that needs them is missed. Use the random "
        "transitions of PetriNets, and do not make them protected. A HazardTransition takes any law."
    ]


def _warnings(
    sampler: Sampler, measurement: Measurement, precision: float, *, is_reliable: bool
) -> list[str]:
    warnings = []
    if is_reliable and measurement.precision() > precision:
        warnings.append(
            f"The precision is {measurement.precision():.1%}, and not the {precision:.1%} that was asked for. "
            "Allow more runs."
        )
    if is_reliable and measurement.error_count:
        warnings.append(
            f"{measurement.error_count} runs ended in an error. Had they all failed, they would add under 0.5 %."
        )
    if others := sampler.tilted.other_randomness:
        warnings.append(
            f"The draws of {first_few(others, 5)} are not steered. A failure that needs a rare one is missed."
        )
    if sampler.simulator.has_seed and not sampler.draws:
        warnings.append(
            "Only the sampled parameters are steered. A failure that needs a rare draw of the model's own is missed."
        )
    return warnings
