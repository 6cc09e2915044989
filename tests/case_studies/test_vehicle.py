"""The whole system: stack, plant, controller and workshop."""

import re
import tomllib
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import pyfmi_driver

PARTS = ("blower", "valve", "humidifier", "pump", "thermometer", "ammeter")
PAGE = Path(__file__).parents[2] / "docs" / "vehicle.md"
HOUR = 3600
ALIKE = {"faultFactor": 0, "stack.scatter": 0}


@pytest.fixture(scope="module")
def vehicle(fmu_of):
    return fmu_of("CaseStudies.VehicleStudy")


@pytest.fixture
def lives(vehicle, ensemble):
    def run(runs, parameters):
        table = ensemble(
            vehicle,
            simulation={"stop_time": "60000 h", "tolerance": 1e-4},
            ensemble={"runs": runs},
            parameters=parameters,
            end_of_life=[{"variable": "worn", "above": 0.5}],
            outputs={"variables": ["operatingTime", "hydrogen", "failures"]},
            options={"workers": 1},
        )
        assert set(table["status"]) == {"end_of_life"}
        return table

    return run


def history(vehicle, hours, parameters, variables):
    return pyfmi_driver.simulate(
        vehicle, stop_time=hours * HOUR, tolerance=1e-4, parameters=parameters, variables=variables
    )


def times_of(run, count):
    return run.time[1:][np.diff(run[count]) > 0]


def test_stepping_gives_the_faults_trips_and_wear_of_resolving_every_cycle(vehicle):
    counts = [f"{part}.failure.firings" for part in PARTS] + ["workshop.breakdown.firings"]
    totals = ["hydrogen", "energy", "operatingTime", *(f"stack.damages[{k}]" for k in (1, 2, 3))]
    stepped, resolved = (
        history(vehicle, 1500, {"faultFactor": 10, "stepper.enabled": enabled}, counts + totals)
        for enabled in (True, False)
    )
    assert resolved["workshop.breakdown.firings"][-1] >= 3
    for count in counts:
        assert_allclose(times_of(stepped, count), times_of(resolved, count), rtol=0, atol=1, err_msg=count)
    for total in totals:
        assert stepped[total][-1] == pytest.approx(resolved[total][-1], rel=0.01), total


def test_hydrogen_follows_faradays_law(vehicle):
    run = history(vehicle, 2400, ALIKE | {"cycle.buffering": 1}, ["hydrogen", "cycle.meanLoad"])
    seconds_at_full_load = 100 * (0.5 * 15 + run["cycle.meanLoad"][0] * (24 * 1181 - 15))
    moles = 1.2 * 370 * 250 * seconds_at_full_load / (2 * 96485.33212)
    assert run["hydrogen"][-1] == pytest.approx(2.01588e-3 * moles, rel=1e-4)


def test_lives_without_a_fault_differ_and_many_faults_shorten_them(lives):
    table = lives(5, {"faultFactor": {"sweep": [0, 10]}})
    sound, faulty = (table[table["faultFactor"] == factor] for factor in (0, 10))
    assert table["end_time"].is_unique
    assert (faulty["final.operatingTime"].to_numpy() < sound["final.operatingTime"].to_numpy()).all()


@pytest.mark.parametrize(
    "harder",
    [
        {"cycle.buffering": {"sweep": [1, 0]}},
        {"controller.setPoint": {"sweep": [348.15, 353.15]}},
    ],
)
def test_cycling_and_heat_shorten_the_life(lives, harder):
    easy, hard = lives(1, ALIKE | harder)["final.operatingTime"]
    assert hard < 0.9 * easy


def test_three_starts_a_day_wear_more_than_one_in_the_same_hours(vehicle):
    once, thrice = (
        history(vehicle, 4800, ALIKE | shifts, ["referenceVoltage", "operatingTime"])
        for shifts in ({}, {"stepper.cyclesPerShift": 8, "stepper.startInterval": 8 * HOUR})
    )
    assert thrice["operatingTime"][-1] == pytest.approx(once["operatingTime"][-1], rel=1e-4)
    assert thrice["referenceVoltage"][-1] < once["referenceVoltage"][-1] - 0.5


@pytest.mark.parametrize("part", PARTS)
def test_each_unreliable_part_costs_availability(vehicle, part):
    perfect = {f"{each}.meanTimeToFailure": 1e30 for each in PARTS}
    run = history(vehicle, 5000, perfect | {f"{part}.meanTimeToFailure": 200 * HOUR}, ["available"])
    assert np.trapezoid(run["available"], run.time) < run.time[-1] - HOUR


def test_a_worn_stack_is_replaced_by_a_new_one(vehicle):
    run = history(vehicle, 35000, ALIKE, ["referenceVoltage", "stack.replacements"])
    first, second = times_of(run, "stack.replacements")
    voltage = run["referenceVoltage"]
    assert voltage[np.searchsorted(run.time, first, side="right") - 1] == pytest.approx(voltage[0])
    assert voltage.min() == pytest.approx(0.9 * voltage[0], rel=1e-3)
    assert second == pytest.approx(2 * first, rel=0.01)


def test_a_pump_that_trips_the_vehicle_adds_calendar_life_and_costs_next_to_no_operating_time(lives):
    perfect = {f"{part}.meanTimeToFailure": 1e30 for part in PARTS}
    table = lives(1, perfect | {"pump.meanTimeToFailure": {"sweep": [1e30, 500 * HOUR]}})
    sound, faulty = table.to_dict("records")
    assert faulty["final.failures"] >= 3
    assert faulty["end_time"] > sound["end_time"]
    assert faulty["final.operatingTime"] == pytest.approx(sound["final.operatingTime"], rel=0.01)


def test_the_studies_of_the_page_run_and_hold_the_keys_that_it_shows(vehicle, ensemble, cli, tmp_path):
    """With one seed each, and the model that is already built."""
    page = PAGE.read_text(encoding="utf-8")
    cli(*re.search(r"^pyfmi-driver (init .*)", page, re.M)[1].split(), cwd=tmp_path)
    files = re.findall(r"^pyfmi-driver run (\S+)", page, re.M)
    life, duties, policies = (tomllib.loads((tmp_path / file).read_text(encoding="utf-8")) for file in files)
    shown = [tomllib.loads(block)["parameters"] for block in re.findall(r"```toml\n(.*?)```", page, re.S)]
    assert shown == [duties["parameters"], policies["parameters"]]
    life, duties, policies = (
        ensemble(vehicle, **study | {"model": {}, "ensemble": {"runs": 1}}, options={"workers": 1})
        for study in (life, duties, policies)
    )
    assert 10_000 < life["end_time"].item() / HOUR < 17_000
    direct, buffered = duties["end_time"]
    assert buffered == pytest.approx(2 * direct, rel=0.2)
    assert list(policies["measure.services"]) == [60, 5]
