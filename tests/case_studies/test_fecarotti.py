import fmpy
import numpy as np
import pandas as pd
import pytest

import pyfmi_driver

MODEL = "CaseStudies.BalanceOfPlantStudy"
HOUR, RUNS = 3600, 150
UNITS = ["hydrogen.valve", "air.fan", "cooling.fan", "humidifier.pump"]
UNITS += [f"{unit.partition('.')[0]}.sensor" for unit in UNITS]
FAULTLESS = {f"{unit}.meanTimeToFailure": 1e30 for unit in UNITS}


@pytest.fixture(scope="module")
def replayed(cli, tmp_path_factory):
    out = tmp_path_factory.mktemp("fecarotti")
    done = cli("replay", "fecarotti", "--runs", RUNS, "--compiler", "embedded", "--out", out, "--json")
    return {row["id"]: row for row in done.data["comparisons"]}, out


@pytest.mark.parametrize("volts", ["3.8V", "3.6V", "3.4V", "3.2V", "3.0V"])
def test_lives_match_table_3(replayed, volts):
    mean, deviation = (replayed[0][f"{moment}_life_{volts}"] for moment in ("mean", "sd"))
    assert mean["basis"] == ("calibrated" if volts == "3.8V" else "predicted")
    assert abs(mean["ours"] - mean["published"]) < 0.05 * mean["published"] + 2 * mean["standard_error"]
    assert deviation["ours"] == pytest.approx(deviation["published"], rel=0.2)


def test_purging_at_60_min_beats_90_min_and_the_figures_are_drawn(replayed):
    rows, out = replayed
    gain = rows["purging_gain_60_over_90min"]
    assert gain["ours"] > 10 * gain["standard_error"]
    assert sorted(int(path.name.split("_")[1]) for path in out.glob("figure_*.png")) == [5, 6, 7, 8, 9, 10]


def test_the_noted_life_is_the_one_that_ends_a_run(replayed):
    ended, noted = (pd.read_csv(replayed[1] / path) for path in ("runs.csv", "purging_60_min/runs.csv"))
    assert ended["end_time"].tolist() == noted["final.lives[1]"].tolist()


@pytest.mark.parametrize("hours", [1, 1.5])
def test_a_faultless_life_matches_the_closed_form(simulated, hours):
    rate = 200e-6 / HOUR
    parameters = {"stack.normalLow": rate, "stack.normalHigh": rate, "purge.interval": hours * HOUR}
    run = simulated(MODEL, parameters=FAULTLESS | parameters, variables=["lives[1]"])
    kept_per_purge = rate * HOUR * (hours + np.expm1(-hours))
    assert run["lives[1]"][-1] == np.ceil(0.2 / kept_per_purge) * hours * HOUR


def test_a_sensor_that_reads_high_starves_the_stack_until_it_is_repaired(simulated):
    settings = FAULTLESS | {"hydrogen.sensor.meanTimeToFailure": "100 h", "hydrogen.sensor.highShare": 1}
    names = ["hydrogen.flowRate", "hydrogen.sensor.high.tokens", "stack.starvation.*ate"]
    run = simulated(MODEL, parameters=settings, stop_time="1000 h", variables=names).to_dataframe()
    failed = run["hydrogen.sensor.high.tokens"] > 0
    assert 0 < failed.mean() < 0.5
    assert np.allclose(run["hydrogen.flowRate"], np.where(failed, 1 / 1.25, 1))
    assert (run.loc[failed, "stack.starvation.rate"] * 1e6 * HOUR).between(50, 180).all()
    assert (run.loc[~failed, "stack.starvation.rate"] == 0).all()
    assert run["stack.starvation.lastingRate"].is_monotonic_increasing


def test_a_stuck_valve_harms_only_when_the_demand_changes(simulated):
    def damage(change_rate):
        settings = FAULTLESS | {"hydrogen.valve.meanTimeToFailure": "50 h", "load.changeRate": change_rate}
        run = simulated(MODEL, parameters=settings, stop_time="1000 h", variables=["stack.starvation.*"])
        return run["stack.starvation.lastingRate"][-1]

    assert damage(0) == 0 < damage(0.2 / HOUR)


@pytest.mark.parametrize(
    ("settings", "effect"),
    [
        ({}, -1),
        ({"hydrogen.sensor.meanTimeToFailure": 1e30}, 0),
        ({"hydrogen.valve.stuckLoss": 0.1}, 1),
    ],
)
def test_a_worse_valve_helps_only_by_ignoring_a_failed_sensor(simulated, settings, effect):
    def damage(valve_life):
        lives = {"hydrogen.sensor.meanTimeToFailure": "100 h", "hydrogen.valve.meanTimeToFailure": valve_life}
        run = simulated(
            MODEL, parameters=lives | settings, stop_time="5000 h", variables=["stack.starvation.*"]
        )
        return run["stack.starvation.lastingRate"][-1]

    assert np.sign(damage("10 h") - damage("4000 h")) == effect


def test_the_model_has_no_state_and_no_event_indicator(fmu_of):
    description = fmpy.read_model_description(fmu_of(MODEL))
    assert (description.numberOfContinuousStates, description.numberOfEventIndicators) == (0, 0)


def test_a_sweep_is_refused_and_not_pooled(tmp_path):
    with pytest.raises(pyfmi_driver.InputError, match="cannot sweep"):
        pyfmi_driver.replay("fecarotti", settings={"stack.limit": {"sweep": [3.8, 3.7]}}, out=tmp_path)
