"""Figures 7 to 10 of the paper. All times are in hours."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy import stats

from pyfmi_driver.case_studies.papers.fecarotti.published import MAIN_THRESHOLD, TABLE_3
from pyfmi_driver.lifetime.fits import Fit
from pyfmi_driver.lifetime.statistics import LifeStatistics
from pyfmi_driver.report.plots import style

_RUNS = "simulated lives"


def plot_density(lives: LifeStatistics) -> Figure:
    """Figure 7: the density of the life at 3.8 V."""
    figure, (axes,) = style.new_figure()
    edges = np.append(lives.hazard["start"], lives.hazard["stop"].iloc[-1])
    shares = -np.diff(lives.curve.band(edges)[0])
    axes.stairs(1e3 * shares / np.diff(edges), edges, fill=True, color=style.GREY, alpha=0.45, label=_RUNS)
    for times, law, look in _weibulls(lives):
        axes.plot(times, 1e3 * law.pdf(times), **look)
    return _finished(figure, axes, "Probability density (per 1000 h)")


def plot_unreliability(lives: LifeStatistics) -> Figure:
    """Figure 8: the share of lives that have ended."""
    figure, (axes,) = style.new_figure()
    times = np.linspace(0, lives.curve.time[-1], 400)
    axes.step(times, 100 * (1 - lives.curve.band(times)[0]), color=style.GREY, linewidth=3, label=_RUNS)
    for times, law, look in _weibulls(lives):
        axes.plot(times, 100 * law.cdf(times), **look)
    return _finished(figure, axes, "Unreliability (%)")


def plot_failure_rate(lives: LifeStatistics) -> Figure:
    """Figure 9: the hazard rate, up to the time that 99 % of the lives reach."""
    figure, (axes,) = style.new_figure()
    end = lives.curve.quantile(0.99).value or lives.curve.time[-1]
    table = lives.hazard[lives.hazard["start"] < end]
    rate, lower, upper = (1e3 * table[name] for name in ("hazard", "lower", "upper"))
    axes.errorbar(
        (table["start"] + table["stop"]) / 2,
        rate,
        [rate - lower, upper - rate],
        fmt="o",
        markersize=3,
        color=style.GREY,
        label="simulated, 95 % limits",
    )
    for times, law, look in _weibulls(lives, end):
        axes.plot(times, 1e3 * np.exp(law.logpdf(times) - law.logsf(times)), **look)
    return _finished(figure, axes, "Failure rate (per 1000 h)")


def plot_purging(lives: Mapping[str, Mapping[float, LifeStatistics]]) -> Figure:
    """Figure 10: the mean life against the threshold, for each purging interval."""
    figure, (axes,) = style.new_figure()
    for index, (interval, by_threshold) in enumerate(lives.items()):
        axes.plot(
            list(by_threshold),
            [each.mean.value or np.nan for each in by_threshold.values()],
            marker=".",
            color=style.COLOURS[index],
            linestyle=style.LINES[index],
            label=f"purging every {interval}",
        )
    means = [row.mean for row in TABLE_3.values()]
    axes.plot(list(TABLE_3), means, "s", color="black", fillstyle="none", label="the paper's Table 3")
    axes.set(xlabel="Voltage threshold (V)", ylabel="Mean life (h)", xticks=list(TABLE_3), ylim=(0, None))
    style.legend(figure, axes, columns=3)
    return figure


def _weibulls(
    lives: LifeStatistics, end: float | None = None
) -> list[tuple[np.ndarray, Any, dict[str, Any]]]:
    times, row = np.linspace(0, end or lives.curve.time[-1], 400), TABLE_3[MAIN_THRESHOLD]
    printed = stats.weibull_min(row.shape, row.location, row.scale)
    curves = [(times, printed, {"color": style.VERMILION, "linestyle": "--", "label": "the paper's Weibull"})]
    if isinstance(fit := lives.fits["weibull3"], Fit):
        values = fit.values()
        ours = stats.weibull_min(values["shape"], values["location"], values["scale"])
        curves.append(
            (times, ours, {"color": style.BLUE, "label": "our Weibull" + " (poor fit)" * fit.is_poor})
        )
    return curves


def _finished(figure: Figure, axes: Axes, quantity: str) -> Figure:
    axes.set(xlabel=f"Life at {MAIN_THRESHOLD} V (h)", ylabel=quantity, xlim=(0, None), ylim=(0, None))
    style.legend(figure, axes, columns=3)
    return figure
