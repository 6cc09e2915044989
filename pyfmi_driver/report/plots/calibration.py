"""A fit beside its measurements, and the parameters that they allow."""

from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from pyfmi_driver.report.answers.fitted_series import FittedSeries
from pyfmi_driver.report.plots.style import BLUE, GREY, VERMILION, legend, literal, new_figure, with_unit
from pyfmi_driver.support.units import DisplayUnit

_MOST_NAMED_SWEEPS, _MOST_DOTS = 10, 1000


def plot_fit(series: FittedSeries) -> Figure:
    figure, (values, residuals) = new_figure(2, size=(6.0, 4.8), sharex=True, height_ratios=(2, 1))
    unit, along = series.unit, series.axis_unit.of(series.along)
    sweeps = list(dict.fromkeys(series.sweeps))
    size = 3.5 if len(along) < 150 else 2
    for number, sweep in enumerate(sweeps):
        rows = np.array(series.sweeps) == sweep
        shade = colormaps["viridis"](0.85 * number / max(len(sweeps) - 1, 1))
        dots, line = (shade, shade) if sweep else (BLUE, VERMILION)
        label = literal(sweep or "measured") if len(sweeps) <= _MOST_NAMED_SWEEPS else None
        values.plot(
            along[rows], unit.of(series.measured[rows]), "o", color=dots, markersize=size, label=label
        )
        values.plot(along[rows], unit.of(series.model[rows]), color=line, linewidth=1.2)
        errors = unit.factor * series.residuals[rows]
        residuals.plot(along[rows], errors, "o", color=dots, markersize=size)
    values.plot(
        [], [], color=GREY if sweeps[0] else VERMILION, label="fitted" if series.is_fitted else "predicted"
    )
    residuals.axhline(0, color=GREY, linewidth=0.8)
    values.set_ylabel(with_unit(series.variable, unit.name))
    residuals.set_ylabel(with_unit("residual", unit.name))
    residuals.set_xlabel(with_unit(series.axis, series.axis_unit.name))
    legend(figure, values, columns=3)
    return figure


def plot_draws(draws: pd.DataFrame, units: Mapping[str, DisplayUnit], logarithmic: Collection[str]) -> Figure:
    """Each parameter's histogram, and under it a cloud for each pair."""
    count = len(draws.columns)
    side = max(3.5, 1.7 * count)
    figure, panels = new_figure(count, count, size=(side, side), sharex="col")
    shown, labels = [], []
    for name in draws.columns:
        unit = units[name]
        values = unit.of(draws[name].to_numpy())
        is_wide = name in logarithmic and values.min() > 0 and values.max() > 30 * values.min()
        shown.append(np.log10(values) if is_wide else values)
        owner, dot, last = name.rpartition(" in " if " in " in name else ".")
        lines = ["log10 of" if is_wide else "", owner + dot, last, f"({unit.name})" if unit.name else ""]
        labels.append("\n".join(literal(line, 26) for line in lines if line))
    for (row, column), axes in zip(np.ndindex(count, count), panels, strict=True):
        axes.set_visible(column <= row)
        axes.tick_params(labelsize=7, labelleft=column == 0 and row > 0)
        axes.tick_params(axis="x", labelrotation=30)
        axes.xaxis.set_major_locator(MaxNLocator(3))
        axes.xaxis.offsetText.set_fontsize(7)
        axes.yaxis.offsetText.set(fontsize=7, visible=column == 0)
        if column == row:
            axes.hist(shown[row], bins=30, color=BLUE)
            axes.set_yticks([])
        elif column < row:
            axes.plot(
                shown[column][:_MOST_DOTS],
                shown[row][:_MOST_DOTS],
                ".",
                color=BLUE,
                markersize=1.5,
                alpha=0.4,
            )
        if row == count - 1:
            axes.set_xlabel(labels[column], fontsize=8, labelpad=10)
        if column == 0 and row > 0:
            axes.set_ylabel(labels[row], fontsize=8)
    return figure
