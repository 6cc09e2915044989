"""Puts a fit, its experiments and its findings together as the result that users get."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from pyfmi_driver.ensemble.simulator import Simulator
from pyfmi_driver.lifetime.estimate import Estimate
from pyfmi_driver.methods.calibration import findings
from pyfmi_driver.methods.calibration.experiments import Experiment, Positions
from pyfmi_driver.methods.calibration.fitting import Fit
from pyfmi_driver.methods.calibration.free import FreeParameter
from pyfmi_driver.methods.calibration.observations import Series
from pyfmi_driver.methods.calibration.predictor import Predictor
from pyfmi_driver.methods.calibration.rig import Rig
from pyfmi_driver.methods.calibration.space import Numbers
from pyfmi_driver.report.answers.calibration import Calibration
from pyfmi_driver.report.answers.fitted_series import FittedSeries
from pyfmi_driver.support.shown_units import ShownUnits
from pyfmi_driver.support.units import DisplayUnit


def outcome(
    fit: Fit,
    free: Sequence[FreeParameter],
    rigs: Sequence[Rig],
    predictor: Predictor,
    whole: Simulator,
    *,
    loss: str,
    folder: Path | None,
) -> Calibration:
    labels = [each.label for each in free]
    series: list[FittedSeries] = []
    warnings = findings.on_parameters(fit, free) + findings.on_draws(fit)
    for rig in rigs:
        fitted, found = _at_the_fit(rig, fit, predictor.histories, whole, loss)
        series += fitted
        warnings += found
    warnings += findings.on_residuals(series)
    if predictor.histories > 1:
        warnings.append(
            f"The seed changes what was measured, so the mean of {predictor.histories} histories is fitted. The "
            "intervals allow for each measurement being one history, but the model's own scatter is not fitted."
        )
    notes = []
    if predictor.failed:
        reason = predictor.failure_at(predictor.failed[0])
        notes.append(f"The model failed at {len(predictor.failed)} of them, as in {reason}")
    if whole.sampled:
        notes.append(f"Held at their medians during the fit: {', '.join(whole.sampled)}.")
    estimates = map(Estimate, fit.values, fit.lower, fit.upper)
    return Calibration(
        model=whole.provenance["model"],
        parameters=dict(zip(labels, estimates, strict=True)),
        series=series,
        draws=pd.DataFrame(fit.draws.values, columns=labels),
        inseparable=[[labels[at] for at in tangle] for tangle in fit.tangles],
        undetermined=[labels[at] for at in np.flatnonzero(fit.is_undetermined)],
        at_limit=[labels[at] for at in np.flatnonzero(fit.is_at_limit & ~fit.is_undetermined)],
        loss=loss,
        starts=fit.starts,
        agreeing_starts=fit.agreeing_starts,
        sets=predictor.sets,
        failed_sets=len(predictor.failed),
        runs=predictor.runs_made,
        warnings=warnings,
        notes=notes,
        folder=folder,
        units={
            each.label: _unit_of(each, value, whole) for each, value in zip(free, fit.values, strict=True)
        },
        logarithmic=[labels[at] for at in np.flatnonzero(fit.draws.space.is_log)],
    )


def _unit_of(free: FreeParameter, value: float, whole: Simulator) -> DisplayUnit:
    variable = whole.variables[free.name]
    displayed = variable.shown_unit()
    display_units = {free.name: displayed.to_dict()} if displayed else {}
    written = {"parameters": {free.name: list(free.written)}}
    return ShownUnits({free.name: variable.unit}, display_units, written).of(free.name, value)


def _at_the_fit(
    rig: Rig, fit: Fit, histories: int, whole: Simulator, loss: str
) -> tuple[list[FittedSeries], list[str]]:
    experiment = rig.experiment
    predicted = rig.predict(np.tile(fit.values, (histories, 1)), np.arange(histories)).mean(axis=0)
    if np.isnan(predicted).any():
        return [], [f"With the fitted parameters, the model fails in {experiment.name}: {rig.failure}"]
    fitted, warnings = [], []
    first = 0
    for series, positions in experiment.series:
        part = slice(first, first + len(positions))
        first = part.stop
        fitted.append(_fitted_series(experiment, series, positions, predicted[part], whole))
        residuals = series.measured - predicted[part]
        warnings += findings.on_series(fitted[-1].title, series, residuals, rig.interpolation_errors[part])
        warnings += findings.on_outliers(fitted[-1], series, loss)
    return fitted, warnings


def _fitted_series(
    experiment: Experiment, series: Series, positions: Positions, predicted: Numbers, whole: Simulator
) -> FittedSeries:
    if experiment.times is not None:
        axis, along = "time", experiment.times
        axis_unit = ShownUnits().of_time(along[positions[-1]])
    elif experiment.settings:
        axis, along = list(experiment.settings.items())[-1]
        axis_unit = experiment.units[axis]
    else:
        axis, along, axis_unit = "line", experiment.lines.astype(float), DisplayUnit("")

    def sweep_at(position: int) -> str:
        held = (
            (name, experiment.units[name], experiment.settings[name][position]) for name in experiment.held
        )
        return ", ".join(f"{name} = {unit.of(value):.6g} {unit.name}".rstrip() for name, unit, value in held)

    return FittedSeries(
        experiment=experiment.name,
        variable=series.variable,
        is_fitted=experiment.is_fitted,
        lines=experiment.lines[positions],
        axis=axis,
        along=along[positions],
        sweeps=[sweep_at(position) for position in positions],
        measured=series.measured,
        model=predicted,
        correlation=findings.neighbour_correlation(series, series.measured - predicted),
        model_unit=whole.variables[series.variable].unit,
        unit=experiment.units[series.variable],
        axis_unit=axis_unit,
    )
