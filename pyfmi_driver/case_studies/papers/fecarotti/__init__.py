"""Fecarotti and Andrews: Petri nets of the balance of plant, and a voltage that decays along straight lines."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from pyfmi_driver.case_studies.comparison import Comparison, Replay, ReplayOptions
from pyfmi_driver.case_studies.papers.fecarotti.figures import copy_nets, result_figures
from pyfmi_driver.case_studies.papers.fecarotti.published import MAIN_THRESHOLD, TABLE_3
from pyfmi_driver.case_studies.starters import EXAMPLES
from pyfmi_driver.engine.experiment import ERROR
from pyfmi_driver.ensemble.running import Ensemble, run
from pyfmi_driver.lifetime.fits import Fit
from pyfmi_driver.lifetime.life_data import LifeData
from pyfmi_driver.lifetime.statistics import LifeStatistics, life_statistics
from pyfmi_driver.report.plots.saving import save_figures
from pyfmi_driver.study.study import Study
from pyfmi_driver.support.durations import HOUR
from pyfmi_driver.support.errors import InputError

_INTERVAL = "purge.interval"
_OFTEN, _SELDOM = "60 min", "90 min"
_LIVES = {threshold: f"lives[{k}]" for k, threshold in enumerate(TABLE_3, 1)}
_READING = (
    "The paper does not say why decay accelerates. That each fault leaves a share of its decay rate behind is "
    "our reading, and it was chosen with Table 3 in view. One number was then fitted, to one mean."
)


def _check(settings: Mapping[str, object]) -> None:
    for name, value in settings.items():
        if name.startswith("thresholds"):
            raise InputError("The replay keeps the thresholds of Table 3. Set stack.limit for another one.")
        if isinstance(value, Mapping) and "sweep" in value:
            raise InputError(
                f"The replay cannot sweep {name}. Use `init fecarotti`, and sweep in that study."
            )


def _to_last_threshold(study: Study, options: ReplayOptions, folder: str) -> Ensemble:
    """The model notes each threshold that it passes, so one run gives all five lives."""
    content = study.with_parameters({"stack.limit": min(TABLE_3)}).content
    outputs = {"variables": list(_LIVES.values()), "trajectories": 0}
    keywords: dict[str, Any] = options.run_options | {"runs": options.runs, "report": False}
    return run(Study(content | {"outputs": outputs, "faults": {}}), out=options.out / folder, **keywords)


def _hours(ensemble: Ensemble, threshold: float) -> pd.Series:
    """The lives by run, with NaN where a run failed or was stopped first."""
    lives = ensemble.runs[f"final.{_LIVES[threshold]}"]
    return lives.where((lives > 0) & (ensemble.runs["status"] != ERROR)) / HOUR


def _statistics(ensemble: Ensemble) -> dict[float, LifeStatistics]:
    runs = ensemble.runs[ensemble.runs["status"] != ERROR]
    if runs.empty:
        return {}
    hours = {threshold: _hours(ensemble, threshold)[runs.index] for threshold in TABLE_3}
    return {
        threshold: life_statistics(
            LifeData(each.fillna(runs["end_time"] / HOUR), failed=each.notna(), unit="h")
        )
        for threshold, each in hours.items()
    }


def _mean(values: pd.Series) -> dict[str, Any]:
    """Leaving out the unfinished lives would bias a moment, so then there is none."""
    if values.isna().any():
        return {"ours": None}
    return {"ours": float(values.mean()), "standard_error": float(values.sem()) if len(values) > 1 else None}


def _deviation(values: pd.Series) -> dict[str, Any]:
    if values.isna().any() or values.nunique() < 2:
        return {"ours": None}
    deviation = float(values.std())
    return {
        "ours": deviation,
        "standard_error": float(((values - values.mean()) ** 2).sem()) / (2 * deviation),
    }


def _weibull(lives: LifeStatistics | None, name: str) -> dict[str, Any]:
    fit = lives.fits["weibull3"] if lives else None
    if not isinstance(fit, Fit):
        return {"ours": None}
    estimate = fit.parameters[name]
    # The likelihood's interval holds only if the distribution fits.
    if fit.is_poor or estimate.lower is None or estimate.upper is None or not math.isfinite(estimate.upper):
        return {"ours": estimate.value}
    return {"ours": estimate.value, "standard_error": (estimate.upper - estimate.lower) / (2 * 1.96)}


def _table_3(ensemble: Ensemble, lives: Mapping[float, LifeStatistics]) -> list[Comparison]:
    means, deviations, weibulls = [], [], []
    for threshold, row in TABLE_3.items():
        hours, fitted, volts = _hours(ensemble, threshold), threshold == MAIN_THRESHOLD, f"{threshold}V"
        shared: dict[str, Any] = {"basis": "calibrated" if fitted else "predicted"}
        note = "stack.damageTime was fitted to this figure, with another seed." if fitted else ""
        means.append(
            Comparison(id=f"mean_life_{volts}", published=row.mean, **_mean(hours), **shared, note=note)
        )
        deviations.append(
            Comparison(id=f"sd_life_{volts}", published=row.deviation, **_deviation(hours), basis="predicted")
        )
        weibulls += [
            Comparison(
                id=f"weibull_{name}_{volts}",
                published=getattr(row, name),
                **_weibull(lives.get(threshold), name),
                **shared,
            )
            for name in ("shape", "scale", "location")
        ]
    return [*means, *deviations, *weibulls]


def _unreliability(ensemble: Ensemble) -> Comparison:
    ended = (_hours(ensemble, MAIN_THRESHOLD) <= 8000).where(ensemble.runs["status"] != ERROR, np.nan)
    return Comparison(
        id="unreliability_8000h",
        published=0.76,
        **_mean(ended.astype(float)),
        basis="not reproducible",
        note="the print contradicts itself: its own Weibull parameters give 0.740.",
    )


def _purging_gain(often: Ensemble, seldom: Ensemble) -> Comparison:
    return Comparison(
        id="purging_gain_60_over_90min",
        published="longer life",
        **_mean(_hours(often, MAIN_THRESHOLD) - _hours(seldom, MAIN_THRESHOLD)),
        basis="not reproducible",
        note="hours at 3.8 V, run against run. The recovery is unpublished; sign and size follow from our law.",
    )


def replay(options: ReplayOptions) -> Replay:
    _check(options.settings)
    study = Study.load(EXAMPLES / "fecarotti" / "study.toml").with_parameters(options.settings)
    main = run(study, out=options.out, runs=options.runs, **options.run_options)
    often, seldom = (
        _to_last_threshold(
            study.with_parameters({_INTERVAL: each}), options, f"purging_{each.replace(' ', '_')}"
        )
        for each in (_OFTEN, _SELDOM)
    )
    by_interval = {_OFTEN: _statistics(often), _SELDOM: _statistics(seldom)}
    table, lives, errors = often, by_interval[_OFTEN], main.errors + often.errors + seldom.errors
    if _INTERVAL in options.settings:
        table = _to_last_threshold(study, options, "purging_as_set")
        lives, errors = _statistics(table), errors + table.errors
    remarks = [_READING]
    if poor := [f"{v} V" for v, each in lives.items() if getattr(each.fits["weibull3"], "is_poor", False)]:
        remarks.append(
            f"The three-parameter Weibull distribution fits our lives poorly at {', '.join(poor)}."
        )
    if any(each.censored or each.errors for each in (table, often, seldom)):
        remarks.append("Some runs stopped before their end of life. No moment is given that would need them.")
    figures = result_figures(lives, by_interval) if lives else {}
    return Replay(
        name="fecarotti",
        title="Petri nets of the balance of plant, with voltage decay and purging",
        comparisons=[*_table_3(table, lives), _unreliability(table), _purging_gain(often, seldom)],
        files=[options.out / "report.html", *copy_nets(options.out), *save_figures(figures, options.out)],
        remarks=remarks,
        errors=errors,
    )
