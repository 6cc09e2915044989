"""Input clocks tick at the times that section 2.2.8 of FMI 3.0 defines."""

import pytest

import pyfmi_driver
from pyfmi_driver import InputError

HEAD = (
    '<ModelExchange modelIdentifier="m"/>'
    '<CoSimulation modelIdentifier="m" canHandleVariableCommunicationStepSize="true" hasEventMode="true"/>'
)
OUTPUT, PARAMETER = (
    'causality="output" variability="discrete"',
    'causality="parameter" variability="fixed" start="0"',
)
NUMBERS = {"firsts": OUTPUT, "seconds": OUTPUT, "last": OUTPUT, "together": OUTPUT}
NUMBERS |= {"interval": PARAMETER, "doubles": PARAMETER, "delay": PARAMETER}
NUMBERS |= {"u": 'causality="input" start="0"', "sample": OUTPUT}
EACH_SECOND = 'intervalVariability="constant" intervalDecimal="1"'


@pytest.fixture(scope="module")
def clocked(fmu3):
    def pack(*clocks, head=HEAD):
        variables = [
            f'<Clock name="clock{at}" valueReference="{at}" causality="input" {kind}/>'
            for at, kind in enumerate(clocks, start=1)
        ]
        variables += [
            f'<Float64 name="{name}" valueReference="{at}" {kind}/>'
            for at, (name, kind) in enumerate(NUMBERS.items(), start=3)
        ]
        return fmu3("clocks3.c", head, "".join(variables), "")

    return pack


@pytest.fixture(params=["native-me", "native-cs", "fmpy-me", "fmpy-cs"])
def finals(request):
    engine, interface = request.param.split("-")

    def simulate(fmu, *names, **options):
        run = pyfmi_driver.simulate(fmu, engine=engine, interface=interface, **options)
        return [run.end_time if name == "life" else run[name][-1] for name in names]

    return simulate


def test_periods_that_meet_tick_together_whatever_rounding_says(clocked, finals):
    fmu = clocked(
        'intervalVariability="constant" intervalDecimal="0.1"',
        'intervalVariability="fixed" intervalDecimal="0.33" intervalCounter="3" shiftCounter="6" resolution="10"',
    )
    assert finals(fmu, "firsts", "seconds", "together", stop_time=3.3) == [34, 10, 10]
    rule = pyfmi_driver.EndOfLife(variable="seconds", above=2.5)
    assert finals(fmu, "life", start_time=7, stop_time=20, end_of_life=[rule]) == pytest.approx([8.2])


@pytest.mark.parametrize(
    ("kind", "doubles", "ticks"),
    [("fixed", 0, [0.25, 3.25, 6.25, 9.25]), ("tunable", 1, [0.25, 6.25]), ("changing", 1, [3, 9])],
)
def test_an_interval_that_the_fmu_computes_is_asked_for(clocked, finals, kind, doubles, ticks):
    fmu, values = clocked(f'intervalVariability="{kind}"'), {"interval": 3, "doubles": doubles}
    assert finals(fmu, "firsts", "last", stop_time=10, parameters=values) == pytest.approx(
        [len(ticks), ticks[-1]]
    )


@pytest.mark.parametrize(("delay", "count", "last"), [(0.4, 4, 3.4), (0, 4, 3), (1.5, 0, 3)])
def test_a_countdown_ticks_once_unless_it_is_started_again(clocked, finals, delay, count, last):
    fmu = clocked(EACH_SECOND, 'intervalVariability="countdown"')
    found = finals(fmu, "seconds", "last", "together", stop_time=3.7, parameters={"delay": delay})
    assert found == pytest.approx([count, last, 0])


def test_a_tick_samples_the_table_at_its_own_time(clocked, finals, tmp_path):
    (table := tmp_path / "u.csv").write_text("time,u\n0,0\n10,100\n")
    found = finals(clocked(EACH_SECOND), "sample", stop_time=3.7, communication_step=0.37, inputs=table)
    assert found == pytest.approx([30])


def test_coupled_clocks_tick_between_communication_points_and_with_fixed_steps(clocked, tmp_path):
    fixed = HEAD.replace('StepSize="true"', 'StepSize="false" fixedInternalStepSize="0.1"')
    clock = 'intervalVariability="constant" intervalDecimal="0.3"'
    study = {
        "components": {
            "a": {"fmu": clocked(clock)},
            "b": {"fmu": clocked(clock), "interface": "cs"},
            "c": {"fmu": clocked(clock, head=fixed), "interface": "cs"},
        },
        "simulation": {"stop_time": 10, "communication_step": 2},
    }
    row = pyfmi_driver.run(study, out=tmp_path, report=False).runs.iloc[0]
    for name in "abc":
        assert (row[f"final.{name}.firsts"], row[f"final.{name}.last"]) == pytest.approx((34, 9.9))


def test_what_cannot_tick_is_refused_by_name(clocked):
    with pytest.raises(InputError, match="'clock1', which something outside it must trigger"):
        pyfmi_driver.simulate(clocked('intervalVariability="triggered"'), stop_time=1)
    with pytest.raises(InputError, match="'clock1', but its Co-Simulation has no Event Mode"):
        pyfmi_driver.simulate(clocked(EACH_SECOND, head='<CoSimulation modelIdentifier="m"/>'), stop_time=1)
