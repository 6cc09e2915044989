import numpy as np
import pandas as pd
import pytest
from scipy.optimize import curve_fit

import pyfmi_driver as fc

CURRENT = np.linspace(2, 180, 40)
TRUE = {"E": 0.95, "A": 0.03, "R": 1e-3, "B": 0.04, "iL": 200.0}


def logarithmic(i, E, A, R, B, iL):
    return 10 * (E - A * np.log(i) - R * i + B * np.log(1 - i / iL))


def exponential(i, E, A, R, m, n):
    return 10 * (E - A * np.log(i) - R * i - m * np.exp(n * i))


@pytest.mark.parametrize(
    ("name", "cells", "optimum", "digit"),
    [
        ("polarization/nedstack_ps6.csv", 65, 0.2002, 1e-4),
        ("polarization/stack_250w.csv", 24, 0.1524, 1e-4),
        ("phm2014/FC1_Pola_T000.xlsx", 5, 0.00598, 1e-5),
    ],
)
def test_measured_curves_reach_the_known_optimum(outside_data, name, cells, optimum, digit):
    fit = fc.fit_polarization_table(outside_data / name, cells=cells)
    assert fit.rmse == pytest.approx(optimum, abs=digit / 2)


@pytest.mark.parametrize(
    ("model", "equation", "true"),
    [
        ("bressel", logarithmic, list(TRUE.values())),
        ("houjaryie", exponential, [0.95, 0.03, 1e-3, 1e-4, 0.04]),
    ],
)
def test_values_and_standard_errors_match_scipy_started_at_the_truth(model, equation, true):
    voltage = equation(CURRENT, *true) + np.random.default_rng(1).normal(0, 0.003, len(CURRENT))
    values, covariance = curve_fit(equation, CURRENT, voltage, true, xtol=1e-13, ftol=1e-13)
    fit = fc.fit_polarization(CURRENT, voltage, cells=10, model=model)
    assert list(fit.parameters.values()) == pytest.approx(values, rel=1e-4)
    assert list(fit.standard_errors.values()) == pytest.approx(np.sqrt(np.diag(covariance)), rel=1e-2)
    assert fit.unidentified == []


@pytest.mark.parametrize("seed", range(10))
def test_no_fit_is_worse_than_the_true_curve_at_any_size_of_stack(seed):
    random = np.random.default_rng(seed)
    size = 10 ** random.uniform(-2, 1)
    current = size * np.sort(random.uniform(2, 180, 25))
    clean = logarithmic(
        current, 1.0, 0.03, 1e-3 / size, random.uniform(0, 0.05), size * random.uniform(181, 900)
    )
    noise = random.normal(0, 0.02, 25)
    assert fc.fit_polarization(current, clean + noise, cells=10).rmse <= np.sqrt(np.mean(noise**2))


def test_a_sweep_that_stops_early_says_that_the_limiting_current_is_unknown():
    current = CURRENT / 10
    voltage = logarithmic(current, **TRUE) + np.random.default_rng(2).normal(0, 0.01, len(current))
    fit = fc.fit_polarization(current, voltage, cells=10)
    assert {"B", "iL"} <= set(fit.unidentified)
    assert "does not identify" in fit.text()


def test_the_command_finds_a_known_drift_in_files_with_other_units(cli, tmp_path):
    for age in (400, 0, 800):
        voltage = logarithmic(CURRENT, **TRUE | {"R": 1e-3 + 2e-7 * age})
        table = pd.DataFrame({"Stack voltage [mV]": 1000 * voltage, "j (mA/cm²)": 1000 * CURRENT / 50})
        table.to_csv(tmp_path / f"sweep_{age}.csv", sep=";", decimal=",", index=False, encoding="latin-1")
    files = sorted(tmp_path.glob("*.csv"), reverse=True)
    data = cli("polarization", *files, "--cells", 10, "--area", 50, "-o", tmp_path, "--json").data
    assert data["parameters"] == pytest.approx(TRUE, rel=1e-5)
    assert data["drift"]["R"]["per_hour"] == pytest.approx(2e-7, rel=1e-4)
    assert (tmp_path / "drift.png").stat().st_size > 10_000
    with pytest.raises(fc.InputError, match="--area"):
        fc.fit_polarization_table(files[0], cells=10)


@pytest.mark.parametrize(
    ("current", "cells", "advice"),
    [
        (CURRENT, 1, "number of cells"),
        (-CURRENT, 10, "current positive"),
        (CURRENT[::-1], 10, "does not fall"),
    ],
)
def test_impossible_curves_are_refused(current, cells, advice):
    with pytest.raises(fc.InputError, match=advice):
        fc.fit_polarization(current, logarithmic(CURRENT, **TRUE), cells=cells)


def test_the_modelica_stack_reproduces_a_curve_once_its_parameters_are_set(simulated):
    curve = fc.fit_polarization(CURRENT, logarithmic(CURRENT, **TRUE), cells=10, temperature=338.15)
    found = fc.fit_stack(curve, area=150, compiler="embedded")
    modifiers = ", ".join(
        f"{name.removeprefix('stack.')}={value!r}" for name, value in found.parameters.items()
    )
    result = simulated(
        f"""import FuelCellReliability.FuelCell.*;
        Stack stack({modifiers}, heatCapacity=1e12, coolantFlow=0, startTemperature=338.15);
        GasSupply supply(cells=10, current=120);
        FuelCellReliability.BondGraphs.MSf load(flowRate=-120);
        equation connect(supply.fuel, stack.fuel); connect(supply.air, stack.air);
        connect(stack.terminal, load.port);""",
        stop_time=2000,
    )
    assert found.rmse < 0.02
    assert result["stack.voltage"][-1] == pytest.approx(logarithmic(120, **TRUE), abs=0.03)
