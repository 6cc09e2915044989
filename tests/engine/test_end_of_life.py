import numpy as np
import pytest

from pyfmi_driver import EndOfLife

WAVE = """Real s(start=0, fixed=true), c(start=1, fixed=true); Real level = 10 - time; Integer whole = integer(time);
equation der(s) = c; der(c) = -s;"""
FIRST, SPELL = np.pi / 6, 2 * np.pi / 3  # when sin first exceeds 1/2, and for how long


@pytest.mark.parametrize("engine", ["native", "fmpy"])
@pytest.mark.parametrize("output_interval", [0.37, 20])
@pytest.mark.parametrize(
    ("rule", "life"),
    [
        ({"variable": "s", "above": 0.5}, FIRST),
        ({"variable": "s", "above": 0.5, "sustained": 2}, FIRST + 2),
        ({"variable": "s", "above": 0.5, "sustained": 2.1}, None),
        ({"variable": "s", "above": 0.5, "cumulative": 5}, FIRST + 4 * np.pi + 5 - 2 * SPELL),
        ({"variable": "s", "above": 0}, 0),
        ({"variable": "c", "above": 0.5}, 0),
        ({"variable": "s", "below": -1.1}, None),
        ({"variable": "level", "loss": 0.25}, 2.5),
        ({"variable": "whole", "above": 3, "sustained": 0.5}, 4.5),
    ],
)
def test_lives_match_the_closed_form_at_any_output_interval(simulated, engine, output_interval, rule, life):
    run = simulated(
        WAVE,
        stop_time=20,
        tolerance=1e-10,
        output_interval=output_interval,
        end_of_life=[EndOfLife(**rule)],
        engine=engine,
    )
    assert run.status == ("censored" if life is None else "end_of_life")
    assert run.end_time == run.time[-1] == pytest.approx(20 if life is None else life, abs=1e-6)


@pytest.mark.parametrize("engine", ["native", "fmpy"])
@pytest.mark.parametrize(("interface", "accuracy"), [("model-exchange", 1e-6), ("co-simulation", 1e-3)])
def test_the_first_rule_to_be_met_names_the_cause(simulated, engine, interface, accuracy):
    rules = [
        EndOfLife(variable="level", below=1, cause="late"),
        EndOfLife(variable="s", above=0.5, cumulative=3, cause="early"),
    ]
    run = simulated(WAVE, stop_time=20, tolerance=1e-9, end_of_life=rules, engine=engine, interface=interface)
    assert (run.cause, run.end_time) == ("early", pytest.approx(FIRST + 2 * np.pi + 3 - SPELL, abs=accuracy))


def test_the_engines_agree_run_by_run_on_the_case_study(fmu_of, ensemble):
    study = {
        # Ageing and faults a thousand times as fast give whole lives within hours.
        "parameters": {"stack.bIon": 8e-5, "valve.failureRate": 2e-5, "coolant.drainTime": "20 min"},
        "simulation": {"stop_time": "5 h", "tolerance": 1e-8},
        "ensemble": {"runs": 12},
        "end_of_life": [{"variable": "stack.voltage", "loss": 0.1, "cumulative": "6 min"}],
        "outputs": {"variables": ["stack.T", "valve.health.*.tokens", "valve.position.T9.firings"]},
    }
    fmu = fmu_of("CaseStudies.CoolingValveStudy")
    native, reference = (ensemble(fmu, options={"engine": engine}, **study) for engine in ("native", "fmpy"))
    assert native["end_time"].nunique() > 3
    exact = native.columns.drop(["end_time", "final.stack.T"])
    assert native[exact].equals(reference[exact])
    np.testing.assert_allclose(native["end_time"], reference["end_time"], rtol=1e-4)
