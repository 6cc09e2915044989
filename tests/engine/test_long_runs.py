"""A run that takes long says where it stands, and a kink close to the solution does not make it long."""

import logging
import re
import sys
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import pyfmi_driver
from pyfmi_driver.engine import progress_bar, standing
from pyfmi_driver.engine.experiment import Experiment, Keep, System
from pyfmi_driver.engine.launch import Launch, component_of
from pyfmi_driver.engine.timing import make_timing
from pyfmi_driver.engine.worker import Worker

# From 1 s on, the last state swings ten million times a second.
STALLING = """Real calm(start=0, fixed=true), restless(start=0, fixed=true);
equation der(calm) = 1; der(restless) = if time > 1 then 1e8*cos(1e8*time) else 0;"""
CHATTERING = """Real x(start=0, fixed=true); Boolean on(start=true, fixed=true);
equation on = x < (if pre(on) then 1e-7 else -1e-7); der(x) = if on then 1 else -1;"""
# A pressure controller with a derivative part, whose valve settles just short of being shut.
CONTROLLER = """parameter Real least = 0;
Real p(start=2e5, fixed=true, nominal=1e5), filtered(start=2e5, fixed=true), I(start=0, fixed=true);
Real wanted = 1e-6*(2e5 - p + I - 10*(p - filtered)), opening = max(wanted, least);
equation
der(filtered) = 1e4*(p - filtered);
der(I) = 2*(2e5 - p) + 2.2e6*(opening - wanted);
der(p) = 2e7*(opening - 1e-8*(1 + 0.2*sin(time)));"""


def launch_of(fmu, stop_time, **fields):
    system = System((component_of(pyfmi_driver.inspect(fmu)),))
    timing = make_timing(system, {"stop_time": stop_time})
    return Launch(Experiment(system=system, timing=timing, **fields), "native")


def test_a_controller_that_settles_beside_its_limit_takes_long_steps(fmu_of, tmp_path):
    if sys.platform == "darwin":
        pytest.skip("macOS refuses a library that has been edited")
    with (
        zipfile.ZipFile(fmu_of(CONTROLLER)) as ours,
        zipfile.ZipFile(fmu := tmp_path / "M.fmu", "w") as foreign,
    ):
        for name in ours.namelist():
            foreign.writestr(name, ours.read(name).replace(b"pyfmiDriver", b"someoneElse"))

    def run(stop_time, least):
        with Worker(
            launch_of(fmu, stop_time, outputs=("I",), parameters=("least",), most_work=np.inf)
        ) as worker:
            return worker.run([([least], Keep.END)])[0]

    result, until_settled, far_from_the_limit = run(50, 0), run(5, 0), run(50, -1)

    def linear(time, state):
        """In deviations from the set point. The valve never quite shuts, so the limit does not act."""
        p, filtered, integral = state
        opening = 1e-6 * (integral - p - 10 * (p - filtered))
        return [2e7 * (opening - 1e-8 * (1 + 0.2 * np.sin(time))), 1e4 * (p - filtered), -2 * p]

    exact = solve_ivp(linear, (0, 50), [0, 0, 0], "LSODA", rtol=1e-8, atol=1e-12).y[2, -1]
    assert result.finals[0] == pytest.approx(exact, rel=0.01)
    assert result.work - until_settled.work < 1.5 * far_from_the_limit.work


@pytest.mark.parametrize(
    ("model", "told"),
    [
        (STALLING, r"stands at 1\.\d+ s of 1000 s \(0 %\) and hardly advances.* held down by restless\."),
        (CHATTERING.replace("1e-7", "1e-6"), "hardly advances.*Events keep cutting"),
    ],
)
def test_a_stalled_run_says_where_it_stands_and_what_holds_it(
    fmu_of, ensemble, caplog, monkeypatch, model, told
):
    monkeypatch.setattr(standing, "_SECONDS_TO_FIRST_NOTICE", 2)
    monkeypatch.setattr(standing.Notices, "_said_at", -np.inf)
    simulation = {"stop_time": 1000, "time_limit": 3}
    runs = ensemble(fmu_of(model), simulation=simulation, options={"workers": 1})
    assert re.search(f"time limit of 3 s.*{told}", runs["message"][0])
    notices = [record for record in caplog.records if record.levelno == logging.WARNING]
    assert re.search(f"A run has taken .*{told}", notices[-1].getMessage())


def test_a_run_that_does_too_much_work_is_given_up_at_the_same_point_each_time(fmu_of):
    launch = launch_of(fmu_of(STALLING), 1000)
    with Worker(replace(launch, experiment=replace(launch.experiment, most_work=1e5))) as worker:
        first, second = worker.run([([], Keep.END)] * 2)
    assert first == second and first.status == "error" and 1e5 < first.work < 1.1e5 and 1 < first.end_time < 2


def test_the_bar_of_a_single_run_counts_the_models_time(fmu_of, capsys):
    timing = launch_of(fmu_of(STALLING), 1000).experiment.timing
    bar = progress_bar.ModelTimeBar(timing, True)
    bar(0.2, standing.Standing(100, advance=100))
    assert capsys.readouterr().err == ""
    bar(1.5, standing.Standing(250, advance=150))
    bar.close()
    assert re.search(r"25%.* 250 of 1000 s", capsys.readouterr().err)
