"""A variable's statistics over all runs, against time."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.figure import Figure

from pyfmi_driver.report.plots import style
from pyfmi_driver.report.time_scale import TimeScale
from pyfmi_driver.support.units import DisplayUnit

#: The interval of fewer runs is so wide that it would flatten the rest of the plot.
FEWEST_RUNS_FOR_A_BAND = 10


def has_few_runs_left(table: pd.DataFrame) -> pd.Series:
    """For each time, whether so many runs have ended that no band is drawn."""
    return table["runs"].between(1, min(FEWEST_RUNS_FOR_A_BAND, table["runs"].max()), inclusive="left")


def plot_curves(
    variable: str, tables: Mapping[str, pd.DataFrame], unit: DisplayUnit, scale: TimeScale
) -> Figure:
    """``tables`` has the rows of ``curves.csv`` for each sweep point. A single one also shows its quantiles."""
    figure, (axes,) = style.new_figure(size=(6.0, 3.9 + 0.1 * len(tables)))
    for index, (label, table) in enumerate(tables.items()):
        time = table["time"] * scale.factor
        shown = unit.of(table[["mean", "lower", "upper", "p05", "p50", "p95"]])
        # The quantiles of a flag are 0 or 1, and would only flatten its mean.
        is_flag = table[["p05", "p50", "p95"]].dropna().isin([0, 1]).all(axis=None)
        if len(tables) == 1 and not is_flag:
            scatter = "5 % to 95 % of the runs"
            axes.fill_between(
                time, shown["p05"], shown["p95"], color=style.GREY, alpha=0.22, linewidth=0, label=scatter
            )
            axes.plot(time, shown["p50"], "--", color="black", linewidth=1, label="Median")
        colour = style.COLOURS[index]
        band = "95 % interval of the mean" if len(tables) == 1 else None
        limits = shown[["lower", "upper"]].mask(has_few_runs_left(table))
        axes.fill_between(
            time, limits["lower"], limits["upper"], color=colour, alpha=0.25, linewidth=0, label=band
        )
        axes.plot(
            time,
            shown["mean"],
            color=colour,
            linestyle=style.LINES[index],
            label=style.literal(label or "Mean", 80),
        )
    axes.set(xlabel=style.literal(scale.label("Time")), ylabel=style.with_unit(variable, unit.name))
    axes.margins(x=0)
    style.legend(figure, axes)
    return figure
