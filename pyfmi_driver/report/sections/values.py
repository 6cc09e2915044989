"""The sections on measures, final values and curves."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from pyfmi_driver.lifetime.analysis.contents import Analysis
from pyfmi_driver.lifetime.analysis.curves import Curve, read_curves
from pyfmi_driver.report.page import Card, Plot, Section
from pyfmi_driver.report.plots import studies
from pyfmi_driver.report.plots.curves import FEWEST_RUNS_FOR_A_BAND, has_few_runs_left, plot_curves
from pyfmi_driver.report.quantities import PERCENT, SHARE, measures_of, outputs_of
from pyfmi_driver.report.tables import values as tables
from pyfmi_driver.report.time_scale import time_scale_of
from pyfmi_driver.support.errors import InputError

_MOST_CARDS = 12
_MOST_CURVE_PLOTS = 12
_ENDED_RUNS = {
    "leave_out": "A run counts only while it lasts, so the later part describes the survivors.",
    "hold": "A run that has ended counts with its last value.",
    "zero": "A run that has ended counts as zero.",
}


def measures(analysis: Analysis, point: int) -> Section:
    section = Section("Measures", tables=[tables.measures(analysis, point)])
    quantities = measures_of(analysis)
    for quantity in quantities[:_MOST_CARDS]:
        if mean := quantity.means[point]:
            section.cards.append(Card(quantity.name, *quantity.parts(mean)))
    if section.cards and analysis.populations[point].n > 1:
        draw = partial(studies.plot_spreads, quantities, point)
        section.plots.append(Plot("measures", "How the measures scatter from run to run.", draw))
    return section


def outputs(analysis: Analysis, point: int) -> Section:
    section = Section("Final values", tables=[tables.outputs(analysis, point)])
    population = analysis.populations[point]
    if population.outputs and not population.failures and not population.measures:
        draw = partial(studies.plot_spreads, outputs_of(analysis), point)
        section.plots.append(Plot("final_values", "The values at the end of each run.", draw))
    return section


def curves(analysis: Analysis) -> Section:
    section = Section("Curves over all runs")
    if analysis.curves is None:
        return section
    by_variable: dict[str, list[Curve]] = {}
    try:
        for curve in read_curves(analysis.curves, analysis.grouped_by):
            by_variable.setdefault(curve.variable, []).append(curve)
    except InputError as error:
        section.paragraphs.append(f"Left out: {error}")
    for number, own in enumerate(list(by_variable.values())[:_MOST_CURVE_PLOTS], start=1):
        section.plots.append(_curve_plot(analysis, own, f"curve{number}"))
    return section


def _curve_plot(analysis: Analysis, curves: list[Curve], name: str) -> Plot:
    variable = curves[0].variable
    shown = curves[: studies.MOST_CURVES]
    unit = analysis.shown_units.of(variable, max(each.table["mean"].abs().max() for each in shown))
    is_share = analysis.bounds.get(variable) == SHARE and not unit.name
    labelled = {_label(analysis, each.settings): each.table for each in shown}
    draw = partial(plot_curves, variable, labelled, PERCENT if is_share else unit, time_scale_of(analysis))
    caption = f"The mean of {variable} at each time, with its 95 % interval."
    if len(curves) > len(shown):
        caption += f" These are the first {len(shown)} sweep points."
    if analysis.totals()["failures"]:
        outputs = analysis.shown_units.study.get("outputs", {})
        caption += f" {_ENDED_RUNS[outputs.get('ended_runs', 'leave_out')]}"
    if any(has_few_runs_left(each.table).any() for each in shown):
        caption += f" No interval is drawn where fewer than {FEWEST_RUNS_FOR_A_BAND} runs are left."
    return Plot(name, caption, draw)


def _label(analysis: Analysis, settings: Mapping[str, str]) -> str:
    for population in analysis.populations:
        if all(_is_written_as(population.settings[name], text) for name, text in settings.items()):
            return population.label
    return ", ".join(f"{name} = {text}" for name, text in settings.items())


def _is_written_as(value: Any, text: str) -> bool:
    try:
        return bool(value == float(text))
    except ValueError:
        return bool(value == text)
