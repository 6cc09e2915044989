"""Figures 5 to 10 of the paper: its nets, and the numbers behind its results. All times are in hours."""

import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from pyfmi_driver.case_studies.papers.fecarotti.published import MAIN_THRESHOLD, TABLE_3
from pyfmi_driver.lifetime.fits import Fit
from pyfmi_driver.lifetime.statistics import LifeStatistics
from pyfmi_driver.report.plots.papers import fecarotti as plots
from pyfmi_driver.report.plots.saving import Figures

ByThreshold = Mapping[float, LifeStatistics]
_POINTS = 400


def copy_nets(folder: Path) -> list[Path]:
    """No setting changes the nets, so ``tools/draw_diagrams.py`` has drawn them from the library beforehand."""
    pictures = sorted(Path(__file__).parent.glob("figure_*_nets.png"))
    return [shutil.copyfile(picture, folder / picture.name) for picture in pictures]


def result_figures(lives: ByThreshold, by_interval: Mapping[str, ByThreshold]) -> Figures:
    return {
        **_distribution(lives[MAIN_THRESHOLD]),
        **_failure_rate(lives[MAIN_THRESHOLD]),
        **_purging(by_interval),
    }


def _distribution(lives: LifeStatistics) -> Figures:
    times = np.linspace(0, lives.curve.time[-1], _POINTS)
    laws = _weibulls(lives)
    law_densities = {label: pd.Series(law.pdf(times), times) for label, law in laws.items()}
    law_shares = {label: pd.Series(law.cdf(times), times) for label, law in laws.items()}
    edges = np.append(lives.hazard["start"], lives.hazard["stop"].iloc[-1])
    alive = lives.curve.band(edges)[0]
    densities = -np.diff(alive) / np.diff(edges)
    ended = pd.Series(1 - lives.curve.band(times)[0], times)
    return {
        "figure_07_density": plots.plot_density(edges, densities, law_densities, MAIN_THRESHOLD),
        "figure_08_unreliability": plots.plot_unreliability(ended, law_shares, MAIN_THRESHOLD),
    }


def _failure_rate(lives: LifeStatistics) -> Figures:
    """Up to the time by which 99 % of the lives have ended."""
    end = lives.curve.quantile(0.99).value or lives.curve.time[-1]
    times = np.linspace(0, end, _POINTS)
    law_rates = {
        label: pd.Series(np.exp(law.logpdf(times) - law.logsf(times)), times)
        for label, law in _weibulls(lives).items()
    }
    bins = lives.hazard[lives.hazard["start"] < end]
    middles = (bins["start"] + bins["stop"]) / 2
    rates = bins.set_index(middles)[["hazard", "lower", "upper"]]
    return {"figure_09_failure_rate": plots.plot_failure_rate(rates, law_rates, MAIN_THRESHOLD)}


def _purging(by_interval: Mapping[str, ByThreshold]) -> Figures:
    ours = {}
    for interval, lives in by_interval.items():
        means = {threshold: each.mean.value for threshold, each in lives.items()}
        ours[interval] = pd.Series(means, dtype=float)
    published = pd.Series({threshold: row.mean for threshold, row in TABLE_3.items()})
    return {"figure_10_purging": plots.plot_purging(ours, published)}


def _weibulls(lives: LifeStatistics) -> dict[str, Any]:
    row = TABLE_3[MAIN_THRESHOLD]
    laws = {"the paper's Weibull": stats.weibull_min(row.shape, row.location, row.scale)}
    fit = lives.fits["weibull3"]
    if isinstance(fit, Fit):
        values = fit.values()
        label = "our Weibull (poor fit)" if fit.is_poor else "our Weibull"
        laws[label] = stats.weibull_min(values["shape"], values["location"], values["scale"])
    return laws
