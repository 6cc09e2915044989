"""The default route gives the executable's answer, by the fastest way that does."""

import json
import logging

import numpy as np
import pytest
from scipy import stats

import pyfmi_driver
from pyfmi_driver import InputError
from pyfmi_driver.compiler.embedded.codegen import c_expressions
from pyfmi_driver.compiler.openmodelica.installation import require_omc

pytestmark = pytest.mark.openmodelica
NET = """parameter Integer seed = 1;
  FuelCellReliability.PetriNets.Place up(nOut=1, startTokens=1), down(nIn=1);
  FuelCellReliability.PetriNets.ExponentialTransition failure(nIn=1, nOut=1, rate=0.03, seed=seed);"""
ARCS = "connect(up.outputs[1], failure.inputs[1]); connect(failure.outputs[1], down.inputs[1]);"
MODELS = f"""package Routes
model Decay parameter Real k = 1; output Real x(start=1, fixed=true); equation der(x) = -k*x; end Decay;
model Pendulum "Needs index reduction, which the embedded compiler lacks"
  output Real x(start=0.1, fixed=true, stateSelect=StateSelect.always);
  Real y(start=-1), u(start=0, fixed=true, stateSelect=StateSelect.always), v, f;
equation der(x) = u; der(y) = v; der(u) = -f*x; der(v) = -f*y - 1; x^2 + y^2 = 1; end Pendulum;
model Fault {NET} output Real x(start=0, fixed=true);
equation {ARCS} der(x) = if down.marked then tanh(2 + time) else 0; end Fault;
model Cycle "Some 3000 turns of a thermostat" output Real T(start=0, fixed=true), lagging(start=0, fixed=true);
  Boolean on(start=true, fixed=true);
equation on = T < (if pre(on) then 1 else -1); der(T) = 6000*((if on then 2 else -2) - T);
  der(lagging) = 9000*(T - lagging); end Cycle;
model Refuses parameter Real k = 1; output Real x(start=1, fixed=true);
equation assert(k > 0, "k is negative"); der(x) = -k*x; end Refuses;
model Sampled Boolean tick = sample(0.013, 0.1); output Integer count(start=0, fixed=true);
equation when tick then count = pre(count) + 1; end when; end Sampled;
model Driven input Real u; output Real x(start=0, fixed=true); equation der(x) = u; end Driven;
model Ticks "OpenModelica's FMU misses these ticks" Real total(start=0); output Real held = hold(total);
  Integer samples(start=0, fixed=true);
equation total = previous(total) + sample(1, Clock(0.25));
  when sample(0.1, 0.1) then samples = pre(samples) + 1; end when; end Ticks;
end Routes;"""


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    (path := tmp_path_factory.mktemp("routes") / "Routes.mo").write_text(MODELS)
    return path


@pytest.fixture
def run(source, tmp_path_factory, caplog):
    caplog.set_level(logging.INFO, "pyfmi_driver")

    def run(name, options=(), **sections):
        model = {"name": name} if "." in name else {"name": f"Routes.{name}", "sources": [source]}
        options = {"out": tmp_path_factory.mktemp("runs"), "report": False, **dict(options)}
        return pyfmi_driver.run({"model": model, **sections}, **options)

    return run


def route_of(ensemble):
    return ensemble.provenance["compiler"], ensemble.provenance["engine"]


def test_the_embedded_fmu_is_taken_once_checked_and_the_verdict_is_kept(run, caplog):
    sections = {"parameters": {"k": {"sweep": [1, 2]}}}
    first = run("Decay", **sections)
    assert route_of(first) == ("embedded", "native")
    assert first.runs["final.x"].tolist() == pytest.approx(np.exp([-1, -2]), rel=1e-5)
    assert "Checked against: OpenModelica's executable, on 2 trial runs" in caplog.text
    caplog.clear()
    assert run("Decay", **sections).provenance["checked_against"] == first.provenance["checked_against"]
    assert "Making trial runs" not in caplog.text and "Route: the embedded FMU" in caplog.text


def test_the_terminal_and_the_report_say_why_a_route_was_passed_over(source, cli, tmp_path):
    study = f'[model]\nname = "Routes.Pendulum"\nsources = [{json.dumps(source.as_posix())}]\n'
    (tmp_path / "study.toml").write_text(study)
    done = cli("run", "study.toml", "--out", "out", "--json", cwd=tmp_path)
    assert done.data["route"] == "OpenModelica's FMU"
    assert "Passed over: The embedded FMU: " in done.stderr
    report = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert "The embedded FMU: " in report and "executable, on 1 trial run" in report


@pytest.mark.parametrize(
    ("options", "simulation", "route"),
    [
        ({"check_route": False}, {}, ("openmodelica", "native")),
        ({}, {"check_route": False}, ("openmodelica", "native")),
        ({"compiler": "openmodelica"}, {}, ("openmodelica", "native")),
        ({"compiler": "embedded"}, {}, ("embedded", "native")),
        ({"engine": "omc"}, {}, ("openmodelica", "omc")),
    ],
)
def test_a_route_can_be_forced_and_a_folder_resumes_on_its_own(
    run, tmp_path, caplog, options, simulation, route
):
    span = {"stop_time": 1}
    first = run("Decay", {"out": tmp_path, "runs": 1, **options}, simulation=span | simulation)
    resumed = run("Decay", {"out": tmp_path, "runs": 2}, simulation=span)
    assert route_of(first) == route_of(resumed) == route and len(resumed.runs) == 2
    assert resumed.provenance["checked_against"].startswith("nothing") and "trial runs" not in caplog.text
    with pytest.raises(InputError, match="different study"):
        run("Decay", {"out": tmp_path, "engine": "fmpy"}, simulation=span)


def test_the_trial_runs_leave_nothing_in_the_current_folder(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run("Decay", parameters={"k": 3})
    assert list(tmp_path.iterdir()) == []


def test_a_drift_in_phase_does_not_cost_the_fast_route(run):
    assert route_of(run("Cycle")) == ("embedded", "native")


def test_a_sampled_truth_does_not_cost_the_fast_route(run):
    done = run("Sampled")
    assert route_of(done) == ("embedded", "native") and done.runs["final.count"][0] == 10


def test_a_compiler_fault_that_shows_only_after_a_rare_event_is_caught(run, monkeypatch, tmp_path):
    monkeypatch.setenv("PYFMI_DRIVER_CACHE", str(tmp_path))
    write = c_expressions.CWriter.__call__
    monkeypatch.setattr(
        c_expressions.CWriter, "__call__", lambda *given: write(*given).replace("tanh(", "atan(")
    )
    done = run("Fault", {"runs": 1500})
    assert route_of(done) == ("openmodelica", "native")
    assert "'x' differs" in done.provenance["passed_over"]
    assert "with random events" in done.provenance["checked_against"]
    assert stats.binomtest(int((done.runs["final.x"] > 0).sum()), 1500, -np.expm1(-0.03)).pvalue > 1e-3


def test_a_model_that_no_fmu_gets_right_takes_the_executable(run):
    done = run("Ticks", simulation={"stop_time": 1.1})
    assert route_of(done) == ("openmodelica", "omc") and done.runs["final.held"][0] == 5


def test_the_multivibrator_swings_with_the_period_of_its_closed_form(run):
    if not require_omc().installed("Modelica"):
        pytest.skip("the standard library is not installed for OpenModelica")
    done = run("Modelica.Electrical.Analog.Examples.OpAmps.Multivibrator", outputs={"variables": ["vOut.v"]})
    trajectory = pyfmi_driver.read_result(done.folder / "trajectories" / "run_000000.mat")
    rising = trajectory.time[1:][np.diff(np.sign(trajectory["vOut.v"])) > 0]
    # Even the executable changes over up to a few rows early.
    assert route_of(done) == ("openmodelica", "omc") and len(rising) == 10
    assert np.diff(rising).mean() == pytest.approx(0.1, rel=0.02)
    assert "OpenModelica's FMU: " in done.provenance["passed_over"]


def test_trial_runs_that_all_fail_vouch_for_no_route(run, caplog):
    done = run("Refuses", parameters={"k": {"sweep": [-1, 1, -2]}})
    assert route_of(done) == ("openmodelica", "native") and "is not fully checked" in caplog.text
    assert done.runs["status"].tolist() == ["error", "censored", "error"]


def test_with_inputs_openmodelicas_fmu_is_the_reference(run, tmp_path):
    (table := tmp_path / "u.csv").write_text("time,u\n0,0\n1,4\n")
    done = run("Driven", inputs={"table": table})
    assert route_of(done) == ("embedded", "native") and done.runs["final.x"][0] == pytest.approx(2, rel=1e-5)
    assert done.provenance["checked_against"].startswith("OpenModelica's FMU")


def test_the_executable_gives_the_same_rows_on_dask(run):
    distributed = pytest.importorskip("distributed")
    options = {"engine": "omc", "runs": 8}
    sections = {"simulation": {"stop_time": 30}, "end_of_life": [{"variable": "down.tokens", "above": 0.5}]}
    cluster_options = {
        "n_workers": 1,
        "threads_per_worker": 2,
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    with distributed.LocalCluster(processes=False, protocol="tcp", **cluster_options) as cluster:
        remote = run("Fault", options | {"scheduler": cluster.scheduler_address}, **sections).runs
    assert remote.equals(run("Fault", options, **sections).runs) and remote["end_time"].nunique() > 2
