"""Fits through real FMUs, to records from closed forms."""

import re
import tomllib

import numpy as np
import pandas as pd
import pytest
from scipy import optimize

import pyfmi_driver as fc

LAG = """parameter Real tau(unit="s") = 3; parameter Real gain = 1; parameter Real age(unit="s") = 0;
parameter Real fade(unit="1/s") = 0; input Real u(start=1); output Real T(unit="K", start=300, fixed=true);
Real y = T - 300;
equation tau*der(T) = gain*(1 - fade*age)*u - (T - 300);
assert(gain < 40, "Too much gain");"""
FREE = {"tau": {"between": [0.1, 100]}, "gain": {"between": [0, 50]}}
QUICK = {"workers": 1, "starts": 1, "progress": False, "report": False}
TIMES = np.geomspace(1e-3, 20, 40)


def step_response(t, tau=2.0, gain=5.0):
    return 300 - gain * np.expm1(-t / tau)


def ramp_response(t, tau=2.0, gain=5.0):
    return 300 + gain * (t + tau * np.expm1(-t / tau))


def values(result):
    return [estimate.value for estimate in result.parameters.values()]


@pytest.fixture(scope="module")
def lag(fmu_of):
    return fmu_of(LAG)


@pytest.fixture
def study(lag, tmp_path):
    """Writes each table, and returns a study with an experiment for each."""

    def make(*experiments, **sections):
        measurements = []
        for number, (table, keys) in enumerate(experiments):
            pd.DataFrame(table).to_csv(tmp_path / f"{number}.csv", index=False)
            measurements.append({"table": f"{number}.csv", **keys})
        return fc.Study(
            {"model": {"fmu": lag}, "parameters": FREE, "measurements": measurements, **sections}, tmp_path
        )

    return make


@pytest.mark.parametrize(
    ("interface", "engine"), [("model-exchange", "native"), ("co-simulation", "native"), ("auto", "fmpy")]
)
def test_a_step_response_at_uneven_times_gives_back_its_parameters(study, lag, interface, engine):
    table = {"time": TIMES, "T (degC)": step_response(TIMES) - 273.15}
    made = study((table, {"parameters": {"u": 1}}), model={"fmu": lag, "interface": interface})
    result = fc.calibrate(made, engine=engine, **QUICK)
    assert values(result) == pytest.approx([2, 5], rel=2e-4)
    assert result.rmse < 1e-4


def test_two_commands_lead_from_a_noisy_record_to_the_lives_of_the_closed_form(cli, lag, tmp_path):
    times = np.linspace(0, 6, 60)
    measured = step_response(times) + 0.05 * np.random.default_rng(1).standard_normal(60)
    (tmp_path / "data").mkdir()
    pd.DataFrame({"time": times, "drive": 1, "<b>Temp": measured}).to_csv(
        tmp_path / "data/a.csv", index=False
    )
    (tmp_path / "lag.fmu").write_bytes(lag.read_bytes())
    (tmp_path / "study.toml").write_text("""
        model.fmu = "lag.fmu"
        simulation.stop_time = 30
        ensemble.runs = 300
        parameters = { tau.between = ["100 ms", "100 s"], gain.between = [0, 50] }
        measurements = { table = "data/a.csv", name = "<i>first", columns = { T = "<b>Temp", u = "drive" } }
        end_of_life = [{ variable = "T", above = 304.9 }]
    """)
    command = ("calibrate", "study.toml", "--out", "out/fit", "--workers", 1, "--json")
    fit = cli(*command, cwd=tmp_path).data
    best, covariance = optimize.curve_fit(step_response, times, measured, [2, 5])
    for estimate, value, variance in zip(fit["parameters"].values(), best, np.diag(covariance), strict=True):
        assert estimate["value"] == pytest.approx(value, rel=1e-4)
        assert estimate["upper"] - value == pytest.approx(2 * np.sqrt(variance), rel=0.2)
    assert fit["rmse"] == pytest.approx(
        np.sqrt(np.mean((step_response(times, *best) - measured) ** 2)), rel=1e-4
    )
    assert fit["failed_sets"] > 0 and "Too much gain" in fit["notes"][0]
    folder = tmp_path / "out/fit"
    assert "<i>" not in (folder / "report.html").read_text(encoding="utf-8")
    assert {path.name for path in (folder / "figures").iterdir()} == {"fit_1.png", "draws.png"}

    runs = fc.run(folder / "calibrated.toml", out=tmp_path / "life", workers=1, report=False).runs
    expected = covariance[0, 1] / np.sqrt(covariance[0, 0] * covariance[1, 1])
    assert runs["tau"].corr(runs["gain"]) == pytest.approx(expected, abs=0.06)
    ended = runs[runs["end_time"] < 12]
    assert len(ended) > 250
    np.testing.assert_allclose(ended["end_time"], -ended["tau"] * np.log(1 - 4.9 / ended["gain"]), rtol=0.02)
    assert tomllib.loads((folder / "calibrated.toml").read_text())["inputs"] == {
        "table": "duty.csv",
        "repeat": True,
    }


def test_a_fit_resumes_keeps_an_edited_study_and_refuses_other_measurements(study, tmp_path):
    made = study(({"time": TIMES, "T": step_response(TIMES) + 0.01 * np.sin(1e4 * TIMES), "u": 1}, {}))
    first = fc.calibrate(made, out=tmp_path / "fit", **QUICK)
    journal = tmp_path / "fit/journal.bin"
    journal.write_bytes(journal.read_bytes()[: journal.stat().st_size // 2 + 3])
    (tmp_path / "fit/calibrated.toml").write_text("# my duty")
    again = fc.calibrate(made, out=tmp_path / "fit", **QUICK)
    assert again.parameters == first.parameters
    assert again.runs == pytest.approx(first.runs / 2, abs=1)
    assert (tmp_path / "fit/calibrated-1.toml").read_text() == "# my duty"
    with pytest.raises(fc.InputError, match="the table of experiment 1 changed"):
        fc.calibrate(
            study(({"time": TIMES, "T": step_response(TIMES), "u": 1}, {})), out=tmp_path / "fit", **QUICK
        )


def test_sweeps_at_several_ages_and_a_record_share_their_parameters(study, tmp_path):
    ages, drives = np.repeat([0, 100, 200, 400], 5), np.tile(np.arange(1, 6), 4)
    sweeps = {"Age (h)": ages, "drive": drives, "T": 300 + 5 * (1 - 1e-3 * ages) * drives}
    keys = {"columns": {"age": "Age", "u": "drive", "T": "T"}, "hold": "1 h"}
    # The inputs begin ten seconds before the measurements do.
    (tmp_path / "ramp.csv").write_text("date,u\n2024-03-20 08:00:00,0\n2024-03-20 08:00:30,30\n")
    seconds = np.arange(10, 30)
    record = {
        "date": [f"2024-03-20 08:00:{second}" for second in seconds],
        "T": ramp_response(seconds, tau=7),
    }
    made = study(
        (sweeps, keys | {"where": {"Age": [0, 200]}}),
        (sweeps, keys | {"where": {"Age": 400}, "weight": 0, "name": "later"}),
        (record, {"inputs": {"table": "ramp.csv"}, "parameters": {"tau": FREE["tau"]}, "name": "ramp"}),
        parameters={"gain": FREE["gain"], "fade": {"between": [0, "0.01 /h"]}},
    )
    result = fc.calibrate(made, **QUICK)
    assert list(result.parameters) == ["gain", "fade", "tau in ramp"]
    assert values(result) == pytest.approx([5, 1e-3 / 3600, 7], rel=1e-4)
    later = result.series[1]
    assert (later.experiment, later.is_fitted, list(later.lines)) == ("later", False, [17, 18, 19, 20, 21])
    assert later.rmse < 1e-3


def test_a_part_of_a_record_is_compared_but_all_its_inputs_act(study):
    times = np.arange(21.0)
    table = {"Time": times / 60, "u": times, "T": np.where(times < 4, 0, ramp_response(times))}
    table["T"][10] = np.nan
    result = fc.calibrate(study((table, {"time_unit": "min", "where": {"Time": [0.06, 1]}})), **QUICK)
    assert values(result) == pytest.approx([2, 5], rel=1e-4)
    assert len(result.residuals) == 16


@pytest.mark.parametrize(
    ("header", "factor", "warning"),
    [("y (%)", 100, "converted from % to 1"), ("y (mV)", 1, "must count in mV"), ("y (V)", 1, "")],
)
def test_a_unit_that_the_model_lacks_is_a_share_or_gets_a_warning(study, caplog, header, factor, warning):
    table = {"time": TIMES, header: factor * (step_response(TIMES) - 300)}
    result = fc.calibrate(study((table, {"parameters": {"u": 1}})), **QUICK)
    assert values(result) == pytest.approx([2, 5], rel=1e-4)
    assert warning in caplog.text and bool(warning) == bool(caplog.text)


def test_an_outlier_is_named_by_its_line(study):
    measured = step_response(TIMES) + 0.01 * np.random.default_rng(0).standard_normal(40)
    measured[20] = 0
    result = fc.calibrate(study(({"time": TIMES, "T": measured}, {"parameters": {"u": 1}})), **QUICK)
    assert any("in line 22 " in each and "--loss cauchy" in each for each in result.warnings)


def test_given_noise_weighs_two_levels_by_their_inverse_variances(study):
    experiments = [
        ({"u": [1], "T": [300 + gain]}, {"hold": 100, "noise": noise}) for gain, noise in ((4, "1 K"), (9, 2))
    ]
    (gain,) = fc.calibrate(
        study(*experiments, parameters={"gain": FREE["gain"]}), **QUICK
    ).parameters.values()
    assert gain.value == pytest.approx(5, rel=1e-4)
    assert gain.upper - gain.value == pytest.approx(1.96 / np.sqrt(1.25), rel=1e-3)


def test_one_history_of_a_model_with_a_seed_leaves_its_scatter_in_the_interval(study, fmu_of):
    fmu = fmu_of("""parameter Integer seed = 1; parameter Real rate = 1; output Real x(start=0, fixed=true);
        equation der(x) = rate + 0.1*sqrt(2)*sin(seed);""")
    made = study(
        ({"time": TIMES, "x": 2 * TIMES}, {}), model={"fmu": fmu}, parameters={"rate": {"between": [0, 5]}}
    )
    result = fc.calibrate(made, runs=40, **QUICK)
    rate = result.parameters["rate"]
    assert rate.value == pytest.approx(2, abs=3 * 0.1 / np.sqrt(40))
    assert rate.upper - rate.value == pytest.approx(1.96 * 0.1, rel=0.25)
    assert "mean of 40 histories" in result.warnings[-1]


GOOD = {"time": np.arange(9.0), "T": 300.0, "u": 1}


@pytest.mark.parametrize(
    ("table", "keys", "sections", "message"),
    [
        ({"u": [1, 2], "T": 300}, {}, {}, 'hold = "10 min"'),
        (GOOD | {"Temp": 1}, {}, {}, "Unknown variable 'Temp'"),
        (GOOD, {"columns": {"u": "u"}}, {}, "no column of a variable that the model computes"),
        ({"time": [0, 1], "T (V)": 1}, {}, {}, "V, which does not convert to the K"),
        (GOOD | {"time": [0, 1, 2, 1, 4, 5, 6, 7, 8]}, {}, {}, "line 5, column 'time'"),
        (GOOD | {"u": [1, np.nan, *[1] * 7]}, {}, {}, "line 3, column 'u': the value is missing"),
        (GOOD | {"age": np.arange(9)}, {}, {}, "'age' is a parameter"),
        (GOOD | {"time": np.arange(9) - 1}, {}, {}, "earlier start_time"),
        (GOOD, {"where": {"time": [20, 30]}}, {}, "no rows that meet `where`"),
        (GOOD, {"where": {"time": [0, 1]}}, {}, "give its `noise`"),
        (GOOD, {"noise": {"Tt": 1}}, {}, "Unknown measured variable 'Tt'"),
        (GOOD, {"noise": -1}, {}, "above zero"),
        (GOOD, {"inputs": {"tabel": "a.csv"}}, {}, "Unknown key 'tabel' in the inputs"),
        (GOOD, {"parameters": {"tau": 1}}, {}, "every fitted experiment sets it"),
        (GOOD, {}, {"parameters": {"tau": 1}}, "No parameter is free"),
        (GOOD, {}, {"parameters": FREE | {"age": {"sweep": [1, 2]}}}, "The study varies 'age'"),
    ],
)
def test_a_mistake_is_named_before_any_run(study, tmp_path, table, keys, sections, message):
    with pytest.raises(fc.InputError, match=re.escape(message)):
        fc.calibrate(study((table, keys), **sections), out=tmp_path / "fit", **QUICK)
    assert not (tmp_path / "fit").exists()


def test_a_model_that_fails_everywhere_gives_its_reason(study):
    with pytest.raises(fc.SimulationError, match="Too much gain"):
        fc.calibrate(study((GOOD, {}), parameters={"gain": {"between": [41, 50]}}), **QUICK)
