"""OpenModelica's FMUs against closed forms, in the cases where plain FMI calls give wrong numbers."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import brentq

import pyfmi_driver
from pyfmi_driver import EndOfLife, InputError, inspect, simulate

pytestmark = pytest.mark.openmodelica
both_engines = pytest.mark.parametrize("engine", ["native", "fmpy"])


@pytest.fixture(scope="module")
def build(fmu_of):
    return lambda text: fmu_of(text, compiler="openmodelica")


def moment(name, condition):
    return (
        f"discrete Real {name}(start=-1, fixed=true); equation when {condition} then {name} = time; end when;"
    )


@pytest.fixture(scope="module")
def algebraic(build):
    return build(
        f"""Real x(start=0, fixed=true), y = x^3 + x, w = sin(time) + time;
        {moment("byState", "y > 2")} public {moment("byTime", "w > 2.5")} der(x) = 1;"""
    )


@both_engines
@pytest.mark.parametrize("variables", [["byState", "byTime"], None])
def test_events_on_variables_that_no_derivative_needs_come_on_time(algebraic, engine, variables):
    run = simulate(algebraic, stop_time=50, engine=engine, variables=variables)
    exact = [1, brentq(lambda t: np.sin(t) + t - 2.5, 0, 3)]
    assert_allclose([run["byState"][-1], run["byTime"][-1]], exact, rtol=1e-7)


@pytest.fixture(scope="module")
def switched(build):
    """Its event needs nothing beyond the derivative. Of its variables, `rate` comes with that, and `far` not."""
    return build(
        f"""Real x(start=0, fixed=true), rate = exp(-x), far = x^3;
        {moment("late", "rate < 0.5")} der(x) = rate;"""
    )


@both_engines
@pytest.mark.parametrize(
    ("rule", "life"),
    [
        (EndOfLife(variable="x", above=2), np.exp(2) - 1),
        (EndOfLife(variable="rate", below=0.1), 9),
        (EndOfLife(variable="far", above=8), np.exp(2) - 1),
    ],
)
def test_a_rule_is_exact_wherever_its_variable_is_computed(switched, engine, rule, life):
    assert not inspect(switched).indicators_lag
    run = simulate(switched, stop_time=500, engine=engine, end_of_life=[rule], tolerance=1e-9)
    assert_allclose(
        [run.end_time, run["late"][-1], run["far"][-1]], [life, 1, np.log(1 + life) ** 3], rtol=1e-6
    )


@both_engines
def test_a_pulse_as_long_as_the_models_own_interval_is_not_stepped_over(build, engine):
    fmu = build(
        """Integer pulses(start=0, fixed=true);
        equation when sin(2*3.141592653589793*time) > 0.99 then pulses = pre(pulses) + 1; end when;
        annotation(experiment(StopTime=200, Interval=0.04));"""
    )
    assert simulate(fmu, output_interval=10, engine=engine)["pulses"][-1] == 200


@both_engines
def test_an_event_in_a_run_of_nanoseconds_comes_on_time(build, engine):
    run = simulate(build(moment("at", "time > 3e-9")), stop_time=1e-8, engine=engine)
    assert run["at"][-1] == pytest.approx(3e-9, rel=1e-5, abs=0)


@pytest.fixture(scope="module")
def delayed(build):
    return build(
        """Real x(start=0, fixed=true), y = x^3, late(start=0, fixed=true), lateStep(start=0, fixed=true);
        Real u = sin(3*x), step = if time > 1 then 1 else 0;
        equation der(x) = 1; der(late) = delay(u, 0.5); der(lateStep) = delay(step, 2);"""
    )


@both_engines
def test_a_delay_keeps_its_history_while_a_rule_is_watched(delayed, engine, caplog):
    run = simulate(delayed, stop_time=20, engine=engine, end_of_life=[EndOfLife(variable="y", above=3000)])
    life = 3000 ** (1 / 3)
    assert run.end_time == pytest.approx(life, rel=1e-6)
    assert abs(run["late"] - (1 - np.cos(3 * np.maximum(run.time - 0.5, 0))) / 3).max() < 5e-5
    assert abs(run["lateStep"] - np.maximum(run.time - 3, 0)).max() < 1e-4
    assert "max_step" in caplog.text


@both_engines
def test_transport_along_a_pipe_is_a_delay(build, engine):
    fmu = build(
        """Real x(start=0, fixed=true), left, right, y = x^2;
        equation der(x) = 0.5; (left, right) = spatialDistribution(sin(time), 0, x, true, {0, 1}, {0, 0});"""
    )
    run = simulate(fmu, stop_time=10, engine=engine, end_of_life=[EndOfLife(variable="y", above=1e3)])
    assert abs(run["right"] - np.sin(np.maximum(run.time - 2, 0))).max() < 1e-4


CLOCKED = "Real x(start=0, fixed=true), total(start=0), held = hold(total);"
CLOCKED_EQUATIONS = "der(x) = held; total = previous(total) + sample(time, Clock(0.25));"


@both_engines
def test_a_clock_keeps_ticking_between_other_events(build, engine):
    fmu = build(f"{CLOCKED} {moment('at', 'time > 0.6')} {CLOCKED_EQUATIONS}")
    run = simulate(fmu, stop_time=1.1, engine=engine)
    totals = np.cumsum(np.arange(5) * 0.25)
    exact = [totals[-1], totals @ [0.25, 0.25, 0.25, 0.25, 0.1], 0.6]
    assert_allclose([run["held"][-1], run["x"][-1], run["at"][-1]], exact, rtol=1e-4)


def test_a_clock_beside_sample_is_refused(build):
    fmu = build(f"{CLOCKED} {moment('at', 'sample(0.1, 0.1)')} {CLOCKED_EQUATIONS}")
    with pytest.raises(InputError, match="--engine omc"):
        simulate(fmu, stop_time=1)


@pytest.fixture(scope="module")
def driven(build):
    return build(
        f"input Real u; Real x(start=0, fixed=true), y = u^2 + x; {moment('at', 'y > 6')} der(x) = u;"
    )


@both_engines
def test_an_event_follows_an_input_table(driven, engine, tmp_path):
    (table := tmp_path / "ramp.csv").write_text("time,u\n0,0\n50,50\n")
    assert simulate(driven, stop_time=50, inputs=table, engine=engine)["at"][-1] == pytest.approx(2, rel=1e-6)


def test_an_event_follows_a_coupled_input(driven, build, tmp_path):
    source = build("output Real u = if time > 1 then 2 else 0;")
    study = {
        "components": {"source": {"fmu": str(source)}, "driven": {"fmu": str(driven)}},
        "connections": {"driven.u": "source.u"},
        "simulation": {"stop_time": 50, "communication_step": 0.25},
        "ensemble": {"runs": 1},
        "outputs": {"variables": ["driven.at", "driven.y"], "trajectories": 0},
    }
    finals = pyfmi_driver.run(study, out=tmp_path, report=False).runs.iloc[0]
    # The jump is passed on at the next communication point.
    assert_allclose([finals["final.driven.at"], finals["final.driven.y"]], [2.25, 4 + 2 * 48.75], rtol=1e-6)


def test_neither_the_output_interval_nor_a_trajectory_changes_a_life(switched, ensemble):
    lives = {
        ensemble(
            switched,
            simulation={"stop_time": 500, "output_interval": interval},
            ensemble={"runs": 1},
            end_of_life=[{"variable": "far", "above": 8}],
            outputs={"trajectories": kept},
        )["end_time"][0]
        for interval, kept in [(100, 0), (0.1, 0), (0.1, 1)]
    }
    assert len(lives) == 1
