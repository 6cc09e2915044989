"""Measures and the curve of one run, against closed forms."""

from contextlib import closing
from dataclasses import replace
from math import cos, exp, nan, pi, sin

import numpy as np
import pytest

import pyfmi_driver
from pyfmi_driver import EndOfLife, inspect
from pyfmi_driver.engine.experiment import Experiment, Keep, Measure, System
from pyfmi_driver.engine.launch import Launch, component_of
from pyfmi_driver.engine.timing import make_timing

both_engines = pytest.mark.parametrize("engine", ["native", "fmpy"])
# x = sin(time). The saw rises from 0 at each multiple of 3 s.
MODEL = """parameter Real w = 40; Real x(start=0, fixed=true), v(start=1, fixed=true), saw(start=0, fixed=true);
Real square = x^2, fast = sin(w*time), late = noEvent(max(0, time - 4.3));
Real broken = 1/noEvent(if time < 5 then 1 else 0), noise = (x + 0.1) - x - 0.1;
output Boolean high = x > 0.5; Boolean never = x > 2, tick = sample(0.5, 1); Integer teeth(start=0, fixed=true);
equation der(x) = v; der(v) = -x; der(saw) = 1;
when saw > 3 then reinit(saw, 0); teeth = pre(teeth) + 1; end when;"""
TO_TEN_SECONDS = {
    ("integral", "x"): 1 - cos(10),
    ("maximum", "x"): 1,
    ("minimum", "x"): -1,
    ("final", "v"): cos(10),
    ("count", "x"): 2,
    ("mean", "square"): 0.5 - sin(20) / 40,
    ("maximum", "square"): 1,
    ("count", "square"): 4,
    ("maximum", "saw"): 3,
    ("mean", "saw"): 1.4,
    ("integral", "high"): 4 * pi / 3,
    ("count", "high"): 2,
    ("first", "high"): pi / 6,
    ("first", "never"): nan,
    ("integral", "tick"): 0,
    ("count", "teeth"): 3,
    ("mean", "teeth"): 1.2,
    ("first", "teeth"): 3,
    ("mean", "w"): 40,
}
BETWEEN_THE_STEPS = {
    ("integral", "fast"): (1 - cos(400)) / 40,
    ("maximum", "fast"): 1,
    ("count", "fast"): 64,
    ("first", "late"): 4.3,
    ("integral", "late"): 5.7**2 / 2,
    ("minimum", "late"): 0,
    ("mean", "noise"): 0,
}


@pytest.fixture(scope="module")
def fmu(fmu_of):
    return fmu_of(MODEL)


@pytest.fixture
def one_run(fmu, tmp_path_factory):
    def run(wanted, engine="native", interface="auto", times=(), **fields):
        system = System((component_of(inspect(fmu), interface),))
        timing = make_timing(
            system, {"stop_time": 10, "output_interval": 2.5, "tolerance": 1e-8, **dict(times)}
        )
        measures = tuple(Measure(*key) for key in wanted)
        experiment = Experiment(system=system, timing=timing, outputs=("x",), measures=measures, **fields)
        with closing(Launch(experiment, engine).start(tmp_path_factory.mktemp("run"))) as started:
            return started.run([], Keep.END)

    return run


def assert_measures(values, expected, error):
    assert dict(zip(expected, values, strict=True)) == pytest.approx(expected, abs=error, nan_ok=True)


@both_engines
def test_measures_of_a_sine_and_a_saw_have_their_closed_forms(one_run, engine):
    expected = TO_TEN_SECONDS | BETWEEN_THE_STEPS
    result = one_run(expected, engine)
    assert_measures(result.measures, expected, 3e-6)
    assert result.finals == one_run({}, engine).finals


@both_engines
def test_co_simulation_has_them_to_within_its_step(one_run, engine):
    result = one_run(TO_TEN_SECONDS, engine, "cs", {"communication_step": 1e-3})
    assert_measures(result.measures, TO_TEN_SECONDS, 3e-3)


@both_engines
@pytest.mark.parametrize(("interface", "error"), [("me", 1e-6), ("cs", 2e-3)])
def test_measures_and_curves_stop_at_the_end_of_life(one_run, engine, interface, error):
    end = 7 * pi / 6
    expected = {("integral", "x"): 1 - cos(end), ("minimum", "x"): -0.5, ("mean", "teeth"): 1 - 3 / end}
    times = {"communication_step": 0.0501, "output_interval": 1}
    rules = (EndOfLife(variable="x", below=-0.5),)
    result = one_run(expected, engine, interface, times, rules=rules, curves=("x", "square"))
    assert_measures(result.measures, expected, error)
    sines = np.sin([0, 1, 2, 3, end])
    stretches = [[4, *values[:-1], 0, values[-1]] for values in (sines, sines**2)]
    assert np.frombuffer(result.curves) == pytest.approx(np.ravel(stretches), abs=error)


@both_engines
def test_the_jump_that_ends_a_life_is_counted(one_run, engine):
    expected = {("first", "teeth"): 3, ("count", "teeth"): 1, ("maximum", "teeth"): 1, ("mean", "teeth"): 0}
    result = one_run(expected, engine, rules=(EndOfLife(variable="teeth", above=0.5),))
    assert_measures(result.measures, expected, 1e-9)
    assert result.measures[0] == result.end_time


@both_engines
def test_a_variable_without_a_value_is_an_error(one_run, engine):
    result = one_run([("mean", "broken")], engine)
    assert (result.status, result.measures) == ("error", ()) and "broken" in result.message


def test_a_variable_too_fast_to_follow_is_an_error_and_no_guess(fmu_of, ensemble):
    fmu = fmu_of("output Real y = sin(1e7*time);")
    runs = ensemble(fmu, simulation={"stop_time": 10}, measures={"y": {"mean": "y"}})
    assert runs["status"][0] == "error" and "'y' changes too fast" in runs["message"][0]


def test_a_coupled_fmu_that_has_stepped_past_the_end_of_life_is_measured_up_to_it(fmu, fmu_of, tmp_path):
    follower = fmu_of("input Boolean u; Real y(start=1, fixed=true); Boolean on = u; equation der(y) = -y;")
    study = {
        "components": {"a": {"fmu": fmu}, "b": {"fmu": follower}},
        "connections": {"b.u": "a.high"},
        "simulation": {"stop_time": 10, "communication_step": 2, "tolerance": 1e-8},
        "end_of_life": [{"variable": "b.y", "below": exp(-2.9)}],
        "measures": {
            "area": {"integral": "a.x"},
            "teeth": {"maximum": "a.teeth"},
            "on": {"integral": "b.on"},
        },
    }
    row = pyfmi_driver.run(study, out=tmp_path, report=False, workers=1).runs.iloc[0]
    measures = row[["measure.area", "measure.teeth", "measure.on"]].tolist()
    # The input is first passed on as true at the sample at 1.5 s.
    assert measures == pytest.approx([1 - cos(2.9), 0, 2.9 - 1.5], abs=1e-6)


def test_probes_leave_no_trace_in_a_nonlinear_loop(fmu_of, ensemble):
    fmu = fmu_of("""output Real x(start=1, fixed=true); Real v(start=0, fixed=true), y(start=0.5), power = y*v;
    equation der(x) = v; der(v) = -y; y^3 + y + sin(y)/3 = 2*x;""")
    plain = ensemble(fmu, simulation={"stop_time": 100})
    measured = ensemble(fmu, simulation={"stop_time": 100}, measures={"peak": {"maximum": "power"}})
    assert measured["final.x"][0] == plain["final.x"][0]


def test_shared_history_changes_no_bit_of_a_measure_or_a_curve(fmu_of, tmp_path):
    model = """import FuelCellReliability.PetriNets.*; parameter Integer seed = 1;
    Real x(start=1, fixed=true), v(start=0, fixed=true), square = x^2; Boolean high = x > 0.5;
    ExponentialTransition fault(seed=seed, rate=0.004);
    equation der(x) = v; der(v) = -x*(1 + fault.firings);"""
    system = System((component_of(inspect(fmu_of(model))),))
    measures = (Measure("mean", "square"), Measure("count", "high"), Measure("minimum", "x"))
    plain = Experiment(
        system=system,
        timing=make_timing(system, {"stop_time": 400}),
        parameters=("seed",),
        measures=measures,
        curves=("x", "high", "square"),
    )
    of_the_seed = replace(plain, measures=(Measure("minimum", "fault.dueTime"),))
    for number, experiment in enumerate((of_the_seed, plain)):
        alone = Launch(experiment, "native").start(tmp_path / f"alone{number}")
        sharing = Launch(replace(experiment, shared_histories=2), "native").start(tmp_path / str(number))
        skipped = 0
        for seed in range(1, 30):
            assert sharing.run([seed], Keep.END) == alone.run([seed], Keep.END)
            skipped += sharing.usual.skipped_time
    assert skipped > 1000


@pytest.mark.openmodelica
@pytest.mark.parametrize(("engine", "error"), [("native", 1e-5), ("fmpy", 1e-5), ("omc", 1e-4)])
def test_with_openmodelica_they_have_their_closed_forms_too(engine, error, tmp_path):
    model = MODEL.replace("broken = 1/noEvent(if time < 5 then 1 else 0), ", "")
    (source := tmp_path / "M.mo").write_text(f"model M {model} end M;")
    measures = {key: value for key, value in TO_TEN_SECONDS.items() if key[0] != "first"}
    faults = {key: value for key, value in TO_TEN_SECONDS.items() if key[0] == "first"}
    study = {
        "model": {"name": "M", "sources": [source]},
        "simulation": {"stop_time": 10, "output_interval": 0.01, "tolerance": 1e-8},
        "measures": {f"{kind}_{name}": {kind: name} for kind, name in measures},
        "faults": {name: name for _, name in faults},
    }
    done = pyfmi_driver.run(study, out=tmp_path / "out", report=False, compiler="openmodelica", engine=engine)
    assert_measures(done.runs.filter(regex="^(measure|fault)").iloc[0], measures | faults, error)
