"""Finds out, before an ensemble, whether the values that it sets have any effect."""

import logging
from dataclasses import replace

from pyfmi_driver.engine.experiment import ERROR, Keep, RunResult
from pyfmi_driver.engine.histories import all_numbers, recording
from pyfmi_driver.engine.worker import Worker
from pyfmi_driver.ensemble.preparation import PreparedStudy
from pyfmi_driver.errors import InputError

_SEEDS_TO_TRY = 4
_log = logging.getLogger(__name__)


def check_settings(prepared: PreparedStudy) -> list[str]:
    """Refuses a parameter that does not keep its value. Returns a warning for each seed that shows no effect."""
    design, experiment = prepared.design, prepared.experiment
    seeds = [model.seed for model in prepared.models if model.seed]
    if not design.names or (not seeds and all(model.component.fmu.by_us for model in prepared.models)):
        return []
    full = recording(experiment, all_numbers(experiment))
    variables, timing = experiment.system.variables, experiment.timing
    moment = max(1e-9 * (timing.stop_time - timing.start_time), 1e-12 * abs(timing.start_time))
    brief = replace(timing, stop_time=timing.start_time + moment, output_interval=moment)
    runs = [design.runs(replicate * len(design.points), 1)[0].values for replicate in range(_SEEDS_TO_TRY)]
    # Copies of a seed would show a difference even if nothing used them.
    telling = [index for index, name in enumerate(full.outputs) if not variables[name].is_fixed]

    def outcome(result: RunResult) -> str:
        return repr(
            (result.status, result.end_time, [result.finals[index] for index in telling if result.finals])
        )

    silent = seeds
    # Most seeds show at once, in a first random number. Only the others cost whole runs.
    for trial in (replace(full, timing=brief, rules=()), full):
        with Worker(replace(prepared.launch, experiment=trial), prepared.time_limit) as worker:
            (first,) = worker.run([(runs[0], Keep.END)])
            if first.status == ERROR:
                continue
            _check_kept(prepared, runs[0], dict(zip(full.outputs, first.finals, strict=True)))

            def matters(seed: str) -> bool:
                at = design.names.index(seed)
                reseeded = ([*runs[0][:at], other[at], *runs[0][at + 1 :]] for other in runs[1:])
                return any(outcome(worker.run([(v, Keep.END)])[0]) != outcome(first) for v in reseeded)  # noqa: B023

            if not (silent := [seed for seed in silent if not matters(seed)]):
                return []
    warnings = [
        f"The seed '{seed}' seems to do nothing: {_SEEDS_TO_TRY} different seeds gave exactly the same run. "
        "Unless random events are rare, check that the model uses it, or name another in seed_parameter."
        for seed in (silent if first.status != ERROR else ())
    ]
    for warning in warnings:
        _log.warning("Warning: %s", warning)
    return warnings


def _check_kept(prepared: PreparedStudy, values: list[float | str], found: dict[str, float]) -> None:
    for name, value in zip(prepared.design.names, values, strict=True):
        variable = prepared.experiment.system.variables[name]
        if name in found and variable.is_fixed and abs(found[name] - float(value)) > 1e-6 * abs(float(value)):
            raise InputError(
                f"The FMU does not keep the value of '{name}': it was set to {value:.12g} and reads "
                f"{found[name]:.12g}. "
                "Its compiler has fixed it, or derives it from others. Change that in the source and export again."
            )
