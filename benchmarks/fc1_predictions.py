"""Remaining life of the measured FC1 stack, by each method and by a straight line through the power so far.

python benchmarks/fc1_predictions.py FOLDER

FOLDER holds FC1_hourly.csv and FC1_Pola_T000.xlsx; docs/remaining-life.md names their sources.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.stats import t as student

import pyfmi_driver as fc

LOSSES, FIRST_HOUR, EVERY = (0.02, 0.025, 0.03, 0.035, 0.04), 150, 50


def straight_line(hours, power, limit):
    """Where the least-squares line, and its 90 % prediction band, meet the limit."""
    (slope, start), covariance = np.polyfit(hours, power, 1, cov=True)
    scatter = np.var(power - start - slope * hours, ddof=2)
    ahead = np.arange(0, 20_000, 0.25)
    time = hours[-1] + ahead
    spread = np.sqrt(scatter + covariance[1, 1] + 2 * covariance[0, 1] * time + covariance[0, 0] * time**2)
    band = student.ppf(0.95, len(hours) - 2) * spread
    return [ahead[start + slope * time + side * band <= limit].min(initial=np.inf) for side in (-1, 0, 1)]


def predictions(folder, *, at_first_current):
    curve = fc.fit_polarization_table(folder / "FC1_Pola_T000.xlsx", cells=5)
    record = fc.read_ageing_record(folder / "FC1_hourly.csv", time_unit="h")
    hours, current, voltage = record["time"].to_numpy() / 3600, *record[["current", "voltage"]].to_numpy().T
    power = current * voltage
    if at_first_current:
        power = current[0] * (voltage - curve.voltage(current) + curve.voltage(current[0]))
    for loss in LOSSES:
        limit = (1 - loss) * power[0]
        end = hours[power <= limit][0]
        histories = {}
        for method in ("recovery", "paper"):
            history = fc.predict_life(record, curve, power_loss=loss, method=method).history
            histories[method] = history.set_index("time_hours")
        for at in range(FIRST_HOUR, int(end), EVERY):
            known = record[hours <= at]
            line = straight_line(hours[hours <= at], power[hours <= at], limit)
            yield loss, at, end - at, "straight line", *line
            # As `predict_life` with `at`, but without the history of earlier forecasts.
            forecaster = fc.TrendForecaster(curve, power_loss=loss)
            forecaster.update(known["time"], known["current"], known["voltage"])
            yield loss, at, end - at, "trend", *forecaster.remaining_life()
            for method, history in histories.items():
                yield loss, at, end - at, method, *history.loc[at, ["lower", "median", "upper"]]


def show(rows):
    table = pd.DataFrame(rows, columns=["loss", "at", "true", "method", "lower", "median", "upper"])
    table["error"] = (table["median"] - table["true"]).abs()
    table["held"] = table["true"].between(table["lower"], table["upper"])
    table["shown"] = [f"{row.median:.0f} ({row.lower:.0f} to {row.upper:.0f})" for row in table.itertuples()]
    last = table[table["loss"] == LOSSES[-1]]
    print(last.pivot(index=["at", "true"], columns="method", values="shown").to_string(), end="\n\n")
    summary = table.groupby("method").agg(
        predictions=("held", "size"),
        median_error_h=("error", "median"),
        mean_error_h=("error", "mean"),
        held=("held", "sum"),
        unbounded=("upper", lambda upper: np.isinf(upper).sum()),
    )
    print(summary.round().to_string())


if __name__ == "__main__":
    print("The end of life by the power as measured")
    show(predictions(Path(sys.argv[1]), at_first_current=False))
    print("\nBy the power at the first current, from which the test's current drifts a little")
    show(predictions(Path(sys.argv[1]), at_first_current=True))
