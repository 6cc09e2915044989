from dataclasses import replace

import pytest

from pyfmi_driver import EndOfLife, inspect
from pyfmi_driver.engine.experiment import Experiment, Keep, System
from pyfmi_driver.engine.launch import Launch, component_of
from pyfmi_driver.engine.timing import make_timing

OSCILLATOR = """import FuelCellReliability.PetriNets.*; parameter Integer seed = 1; parameter Real gain = 1;
Real x(start={start}, fixed=true), v(start=0, fixed=true), wear(start=0, fixed=true);
ExponentialTransition fault(seed=seed, rate=0.004, condition={condition});
equation der(x) = v; der(v) = -x; der(wear) = gain*x^2*(1 + fault.firings) {extra};"""
USES_OF_THE_SEED = {
    "only a timer": ("1", "true", "", True),
    "a timer that starts late": ("1", "time > 100", "", True),
    "a timer that keeps restarting": ("1", "x > -0.9", "", False),
    "a start value": ("1 + 0.01*mod(seed, 7)", "true", "", False),
    "a derivative": ("1", "true", "+ 1e-4*fault.dueTime", False),
    "a state event": ("1", "true", "+ (if wear > 0.1*fault.dueTime then 1 else 0)", False),
}


def engines(fmu, folder, *, stop_time, parameters, rule, output):
    system = System((component_of(inspect(fmu)),))
    timing = make_timing(system, {"stop_time": stop_time})
    plain = Experiment(system=system, timing=timing, parameters=parameters, rules=(rule,), outputs=(output,))
    return [
        Launch(replace(plain, shared_histories=count), "native").start(folder / str(count))
        for count in (0, 4)
    ]


def starts_late(engine, values):
    engine.run(values, Keep.END)
    return engine.usual.skipped_time > 0


@pytest.mark.parametrize("use", USES_OF_THE_SEED)
def test_sharing_changes_no_bit_however_the_seed_is_used(fmu_of, tmp_path, use):
    start, condition, extra, shares = USES_OF_THE_SEED[use]
    fmu = fmu_of(OSCILLATOR.format(start=start, condition=condition, extra=extra))
    rule = EndOfLife(variable="wear", above=150, sustained=3)
    plain, sharing = engines(fmu, tmp_path, stop_time=400, parameters=("seed", "gain"), rule=rule, output="x")
    runs = [[seed, gain] for seed in range(1, 40) for gain in (1.0, 0.8)]
    expected = [plain.run(values, Keep.END) for values in runs]
    assert [sharing.run(values, Keep.END) for values in runs] == expected
    assert len({result.end_time for result in expected}) > 10
    assert not shares or any(starts_late(sharing, values) for values in runs)


def test_sharing_changes_no_status_cause_or_life_in_the_case_study(fmu_of, tmp_path):
    plain, sharing = engines(
        fmu_of("CaseStudies.CoolingValveStudy"),
        tmp_path,
        stop_time="50 h",
        parameters=("seed", "stack.bIon", "valve.failureRate", "coolant.drainTime"),
        rule=EndOfLife(variable="stack.voltage", loss=0.1, cumulative="1 h"),
        output="stack.T",
    )
    runs = [[seed, 5.77e-6, 1e-6, 3600.0] for seed in range(1, 61)]
    expected = [plain.run(values, Keep.END) for values in runs]
    assert [sharing.run(values, Keep.END) for values in runs] == expected
    assert {result.status for result in expected} == {"end_of_life", "censored"}
    assert sum(starts_late(sharing, values) for values in runs) > 50
