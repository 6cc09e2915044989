"""Structural parameters, 64-bit integers and directional derivatives, on a rod whose sine decays in closed form."""

import csv

import numpy as np
import pytest

import pyfmi_driver
from pyfmi_driver import InputError

both_engines = pytest.mark.parametrize("engine", ["native", "fmpy"])
CELLS, PARAMETER = '<Dimension valueReference="1"/>', 'causality="parameter" variability="fixed" start="0"'
VARIABLES = f"""
<UInt64 name="n" valueReference="1" causality="structuralParameter" variability="fixed" start="3"/>
<Float64 name="T" valueReference="2" causality="output" initial="exact" start="0 0 0">{CELLS}</Float64>
<Float64 name="der(T)" valueReference="3" derivative="2">{CELLS}</Float64>
<Float64 name="slopeCalls" valueReference="4"/><Float64 name="evaluations" valueReference="5"/>
<Int64 name="long" valueReference="6" {PARAMETER}/><Int64 name="next" valueReference="7" variability="discrete"/>
<UInt64 name="unsigned" valueReference="8" {PARAMETER}/>"""
STOP = {"stop_time": 0.1, "tolerance": 1e-8}


@pytest.fixture(scope="module")
def rod(fmu3):
    def pack(offers_slopes="false", defines=""):
        head = f'<ModelExchange modelIdentifier="m" providesDirectionalDerivatives="{offers_slopes}"/>'
        return fmu3(
            "rod3.c", head, VARIABLES, '<ContinuousStateDerivative valueReference="3"/>', defines=defines
        )

    return pack


def exact(n, cell, time=0.1):
    rate = 4 * (n + 1) ** 2 * np.sin(np.pi / (2 * n + 2)) ** 2
    return np.sin(np.pi * cell / (n + 1)) * np.exp(-rate * time) if cell <= n else np.nan


@both_engines
@pytest.mark.parametrize("by", ["sweep", "cases"])
def test_a_size_is_swept_and_an_element_that_a_run_lacks_is_blank(rod, ensemble, engine, by, tmp_path):
    sizes = [2, 5, 1]
    (table := tmp_path / "cases.csv").write_text("n,long\n2,0\n5,0\n1,0\n")
    varying = {"parameters": {"n": {"sweep": sizes}}} if by == "sweep" else {"cases": {"table": table}}
    options = {"engine": engine, "report": engine == "native" and by == "sweep"}
    runs = ensemble(rod(), options=options, simulation=STOP, outputs={"trajectories": 3}, **varying)
    for cell in range(1, 6):
        np.testing.assert_allclose(runs[f"final.T[{cell}]"], [exact(n, cell) for n in sizes], rtol=1e-5)


def test_a_rule_on_an_element_that_a_run_lacks_is_that_runs_error(rod, ensemble):
    rule = {"variable": "T[4]", "loss": 0.5}
    runs = ensemble(rod(), simulation=STOP, parameters={"n": {"sweep": [3, 4]}}, end_of_life=[rule])
    assert runs["status"].tolist() == ["error", "end_of_life"] and "no 'T[4]'" in runs["message"][0]
    assert exact(4, 4, runs["end_time"][1]) == pytest.approx(exact(4, 4, 0) / 2)


def test_sizes_that_cannot_be_served_are_refused_at_once(rod, ensemble):
    with pytest.raises(InputError, match="2,000,000,000 elements, and the limit is"):
        ensemble(rod(), simulation=STOP, parameters={"n": 10**9})
    with pytest.raises(InputError, match="cannot be sampled"):
        ensemble(rod(), simulation=STOP, parameters={"n": {"distribution": "uniform", "low": 1, "high": 5}})


@pytest.mark.parametrize(
    ("offers_slopes", "defines", "most_evaluations"),
    [("false", "", 3000), ("true", "", 3000), ("true", "#define SLOPE_FACTOR 0.3", 6000)],
)
def test_a_large_array_of_states_needs_no_declared_dependencies_and_bears_wrong_slopes(
    rod, ensemble, offers_slopes, defines, most_evaluations
):
    outputs = {"variables": ["T[500]", "slopeCalls", "evaluations"]}
    runs = ensemble(rod(offers_slopes, defines), simulation=STOP, parameters={"n": 1000}, outputs=outputs)
    assert runs["final.T[500]"][0] == pytest.approx(exact(1000, 500), rel=1e-7)
    assert (runs["final.slopeCalls"][0] > 0) == (offers_slopes == "true")
    assert runs["final.evaluations"][0] < most_evaluations


@both_engines
def test_64_bit_integers_keep_their_digits_in_the_table_of_runs(rod, engine, tmp_path):
    longs = [2**53 + 1, 7, -(2**63) + 1]
    study = {
        "model": {"fmu": rod()},
        "simulation": STOP,
        "parameters": {"long": {"sweep": longs}, "unsigned": str(2**64 - 1)},
        "outputs": {"variables": ["next", "unsigned"]},
    }
    pyfmi_driver.run(study, out=tmp_path, engine=engine, report=engine == "native", workers=1)
    with (tmp_path / "runs.csv").open() as file:
        rows = [
            [int(row[key]) for key in ("long", "final.next", "final.unsigned")]
            for row in csv.DictReader(file)
        ]
    assert rows == [[value, value + 1, 2**64 - 1] for value in longs]
    for value, reason in ((2.0**60, "may have lost digits"), (2**63, "must lie between")):
        with pytest.raises(InputError, match=reason):
            pyfmi_driver.run(study | {"parameters": {"long": value}}, out=tmp_path / "other")


def test_one_run_takes_a_size_and_says_what_its_result_file_cannot_hold(rod, caplog):
    run = pyfmi_driver.simulate(rod(), parameters={"n": "5", "T[5]": 0.5, "long": 2**53 - 1}, **STOP)
    assert run["T[5]"][-1] == pytest.approx(exact(5, 5)) and "'next' reaches 2^53" in caplog.text
    with pytest.raises(InputError, match="cannot hold all the digits of 'long'"):
        pyfmi_driver.simulate(rod(), parameters={"long": 2**53 + 1}, **STOP)
