"""Bressel, Hilairet, Hissel and Ould Bouamama: the health filter and inverse FORM, on a simulated twin."""

import math
import time
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd

from pyfmi_driver.case_studies.comparison import Comparison, Replay, ReplayOptions
from pyfmi_driver.case_studies.papers.bressel.figures import limit_state_figure, record_figure
from pyfmi_driver.case_studies.starters import EXAMPLES
from pyfmi_driver.compiler.building import build
from pyfmi_driver.engine.experiment import END_OF_LIFE, ERROR
from pyfmi_driver.engine.simulation import simulate
from pyfmi_driver.ensemble.running import run
from pyfmi_driver.files.reader import read_result
from pyfmi_driver.files.trajectory import Trajectory
from pyfmi_driver.prognostics.health_filter import HealthFilter
from pyfmi_driver.prognostics.noise import Noise
from pyfmi_driver.prognostics.polarization import PolarizationFit, fit_polarization
from pyfmi_driver.prognostics.prediction import LifePrediction, predict_life, tune_speed_noise
from pyfmi_driver.prognostics.trend.forecaster import TrendForecaster
from pyfmi_driver.report.plots.prognostics.health import plot_health, plot_remaining_life
from pyfmi_driver.report.plots.prognostics.polarization import plot_polarization
from pyfmi_driver.report.plots.saving import save_figures
from pyfmi_driver.routes.choice import prepare_on_route
from pyfmi_driver.study.study import Study
from pyfmi_driver.support.durations import HOUR

_TEST_HOURS, _SWEEP_SECONDS = 175, 120
_PREDICTION_HOURS = (30, 60, 90)
_LIMIT_STATE_HOURS = 60
# The row of each method's coverage, and what that method is.
_COVERAGES = {
    "paper": ("coverage_of_papers_filter", "the paper's filter, tuned by eq. 13"),
    "recovery": ("coverage_of_90_percent_bounds", "our filter, --method recovery, and not the paper's"),
    "trend": (
        "coverage_of_trend_method",
        "--method trend, the default of `rul`",
    ),
}
_TWINS_ONLY = (
    "0.9 is the nominal level, and no result of the paper. The twins obey the filter's own equation, so this says "
    "little of real stacks: docs/remaining-life.md has all three methods on a measured one."
)
_SAVED_STRIDE = 61  # one second more than a cycle
_HEADERS = {"time": "time (s)", "current": "current (A)", "voltage": "voltage (V)", "alpha": "alpha"}


def _record(trajectory: Trajectory) -> pd.DataFrame:
    """One row for each measurement."""
    rows = trajectory.to_dataframe()
    return rows[rows["samples"].diff().fillna(rows["samples"]) > 0].reset_index(drop=True)


def _test(fmu: Path, settings: Mapping[str, object], seconds: float) -> pd.DataFrame:
    names = ["current", "voltage", "alpha", "totalAlpha", "beta", "samples"]
    result = simulate(fmu, parameters=settings, stop_time=seconds, output_interval=seconds, variables=names)
    return _record(result.trajectory)


def _new_curve(fmu: Path, settings: Mapping[str, object]) -> PolarizationFit:
    """The filter knows the twin only by a noisy sweep, as it would a real stack."""
    sweep = {"sweepTime": _SWEEP_SECONDS, "sampleInterval": 0.02, "startSpeed": 0}
    names = ["current", "voltage", "samples", "cells"]
    result = simulate(fmu, parameters={**settings, **sweep}, stop_time=_SWEEP_SECONDS, variables=names)
    rows = _record(result.trajectory)
    return fit_polarization(
        rows["current"], rows["voltage"], cells=int(result["cells"][0]), label="simulated sweep"
    )


def _bounds(
    rows: pd.DataFrame, curve: PolarizationFit, limit: float, tuned: Noise
) -> dict[str, pd.DataFrame]:
    """Each method's ``lower`` and ``upper`` bound at the ``time_hours`` of the predictions."""
    samples = rows[["time", "current", "voltage"]].to_numpy()
    bounds = {}
    for method, noise in (("paper", tuned), ("recovery", None)):
        history = HealthFilter(curve, alpha_limit=limit, method=method, noise=noise).extend(*samples.T)
        chosen = np.searchsorted(history["time_hours"], _PREDICTION_HOURS)
        bounds[method] = history.iloc[chosen[chosen < len(history)]]
    forecasts = []
    for at in bounds["recovery"]["time_hours"]:
        forecaster = TrendForecaster(curve, alpha_limit=limit)
        forecaster.update(*samples[samples[:, 0] / HOUR <= at].T)
        forecasts.append((at, *forecaster.remaining_life()))
    bounds["trend"] = pd.DataFrame(forecasts, columns=["time_hours", "lower", "median", "upper"])
    return bounds


def _coverage(
    study: Study, curve: PolarizationFit, limit: float, tuned: Noise, options: ReplayOptions
) -> tuple[dict[str, list[float]], int]:
    """For each method and twin, the share of the predictions whose bounds held; and the runs that failed."""
    study = Study({**study.content, "outputs": study["outputs"] | {"trajectories": "all"}}, study.folder)
    shares: dict[str, list[float]] = {method: [] for method in _COVERAGES}
    with TemporaryDirectory() as folder:
        quietly: dict[str, Any] = options.run_options | {"report": False}
        twins = run(study, out=folder, runs=options.runs, **quietly)
        for twin in twins.runs[twins.runs["status"] != ERROR].itertuples():
            rows = _record(read_result(Path(folder, "trajectories", f"run_{twin.run:06}.mat")))
            rows = rows[rows["time"] <= (_PREDICTION_HOURS[-1] + 1) * HOUR]
            for method, made in _bounds(rows, curve, limit, tuned).items():
                left = twin.end_time / HOUR - made["time_hours"]
                # A twin that outlives the run counts only where the bounds certainly hold it.
                upper = made["upper"] >= (left if twin.status == END_OF_LIFE else math.inf)
                if len(made):
                    shares[method].append(float(((made["lower"] <= left) & upper).mean()))
    return shares, twins.errors


def _coverage_row(method: str, shares: list[float]) -> Comparison:
    id, meaning = _COVERAGES[method]
    times = ", ".join(map(str, _PREDICTION_HOURS))
    return Comparison(
        id=id,
        published=0.9,
        ours=float(np.mean(shares)) if shares else None,
        # A few twins that all agree do not show that there is no error.
        standard_error=float(pd.Series(shares).sem()) if len(set(shares)) > 1 else None,
        basis="predicted",
        note=f"{meaning}. Over {len(shares)} simulated twins, at {times} h.",
    )


def _horizon(prediction: LifePrediction) -> float | None:
    return prediction.metrics.prognostic_horizon_hours if prediction.metrics else None


def replay(options: ReplayOptions) -> Replay:
    study = Study.load(EXAMPLES / "bressel" / "study.toml")
    limit = study.content["end_of_life"][0]["above"]
    (model,) = prepare_on_route(study, compiler=options.compiler, check=options.check_route).models
    fmu = build(study["model"]["name"], compiler=model.compiler).path
    settings = dict(options.settings)
    curve = _new_curve(fmu, settings)
    record = _test(fmu, settings, _TEST_HOURS * HOUR)
    ended = record["time"][record["totalAlpha"] >= limit]
    common: dict[str, Any] = {"alpha_limit": limit, "true_end": float(ended.iloc[0]) if len(ended) else None}
    began = time.perf_counter()
    prediction = predict_life(record, curve, method="recovery", **common)
    seconds = time.perf_counter() - began

    # The paper tunes on another test, at constant load.
    steady = _test(
        fmu, settings | {"seed": 0, "idleTime": 0, "sampleInterval": _SAVED_STRIDE}, _TEST_HOURS * HOUR
    )
    tuned = Noise(speed=tune_speed_noise(steady, curve))
    as_printed = predict_life(record, curve, method="paper", noise=tuned, **common)
    midway = HealthFilter(curve, alpha_limit=limit, method="paper", noise=tuned)
    known = record[record["time"] <= _LIMIT_STATE_HOURS * HOUR]
    midway.extend(known["time"], known["current"], known["voltage"])
    shared = {name: value for name, value in settings.items() if name not in ("seed", "sampleInterval")}
    shares, errors = _coverage(study.with_parameters(shared), curve, limit, tuned, options)

    comparisons = [
        Comparison(
            id="prognostic_horizon",
            published=30,
            ours=_horizon(prediction),
            basis="not reproducible",
            note=(
                "in h, at a = 0.15. The paper's data are private; ours is that of a simulated twin. The paper's own "
                f"filter, tuned by eq. 13, gives {_horizon(as_printed) or 0:.1f} h on it."
            ),
        ),
        Comparison(
            id="seconds_for_175h_at_1Hz",
            published=22,
            ours=round(seconds, 2),
            basis="not reproducible",
            note=f"other hardware. Ours is for {len(record)} samples, with tuning, and bounds at each.",
        ),
        *(_coverage_row(method, each) for method, each in shares.items()),
    ]
    truth = pd.DataFrame(
        {"time_hours": record["time"] / HOUR, "alpha": record["alpha"], "beta": record["beta"] * HOUR}
    )
    figures = {
        **record_figure(record),
        **limit_state_figure(midway),
        "polarization": plot_polarization(curve),
        "health": plot_health(prediction, truth=truth),
        "remaining_life": plot_remaining_life(prediction),
        "remaining_life_paper_method": plot_remaining_life(as_printed),
    }
    files = save_figures(figures, options.out / "figures")
    stride = _SAVED_STRIDE if len(record) > 100_000 else 1
    for name, rows in (("simulated_sweep", curve.measured), ("simulated_ageing", record[::stride])):
        files.append(options.out / f"{name}.csv")
        rows.filter(_HEADERS).rename(columns=_HEADERS).to_csv(files[-1], index=False, float_format="%.8g")
    return Replay(
        name="bressel",
        title="an extended Kalman filter with inverse FORM, on a simulated twin",
        comparisons=comparisons,
        files=files,
        remarks=[_TWINS_ONLY],
        errors=errors,
    )
