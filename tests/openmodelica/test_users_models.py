import importlib.util
import logging
import os
from pathlib import Path

import numpy as np
import psutil
import pytest
from scipy import stats

import pyfmi_driver
from pyfmi_driver import BuildError, InputError, SimulationError
from pyfmi_driver.compiler.openmodelica.installation import require_omc
from pyfmi_driver.engine.experiment import Experiment, Keep, System
from pyfmi_driver.engine.launch import Launch, component_of
from pyfmi_driver.engine.timing import make_timing
from pyfmi_driver.engine.worker import Worker

pytestmark = pytest.mark.openmodelica
MODELS = """package Mine
model Tank
  parameter Integer seed = 1; parameter Real frozen = 1 annotation(Evaluate=true);
  parameter Real full = 9, burst = 9; parameter Real half = full/2;
  Real x(start=0, fixed=true); output Real y = 2*sin(x) + 0*half;
equation
  der(x) = frozen;
  when x > full then terminate("tank is full"); end when;
  assert(x < burst, "tank has burst");
end Tank;
model FrozenSeed parameter Integer seed = 1 annotation(Evaluate=true); Real x = seed*time; end FrozenSeed;
model Noise
  inner Modelica.Blocks.Noise.GlobalSeed globalSeed;
  Modelica.Blocks.Noise.NormalNoise noise(samplePeriod=0.3, mu=1, sigma=2);
end Noise;
model Net
  inner PNlib.Components.Settings settings;
  PNlib.Components.PD up(nOut=1, startTokens=1), down(nIn=1);
  PNlib.Components.TDS failure(nIn=1, nOut=1, h=0.5);
equation
  connect(up.outTransition[1], failure.inPlaces[1]); connect(failure.outPlaces[1], down.inTransition[1]);
end Net;
model Namesakes
  parameter Real startTime = 0.5, stopTime = 2, gain = 1; protected parameter Real tolerance = 3; public
  Real x(start=0, fixed=true);
equation
  der(x) = if time > startTime and time < stopTime then gain*tolerance else 0;
end Namesakes;
model Broken Real x; equation x = sine(time); end Broken;
end Mine;"""


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    path = tmp_path_factory.mktemp("modèles à moi") / "my models.mo"
    path.write_text(MODELS, encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def tank(source):
    return pyfmi_driver.build(
        "Mine.Tank", sources=[source], compiler="openmodelica", output=source.with_suffix(".fmu")
    )


@pytest.fixture
def run(source, tmp_path_factory):
    def run(name, model=(), options=(), **sections):
        study = {"model": {"name": f"Mine.{name}", "sources": [source], **dict(model)}, **sections}
        study["outputs"] = {"trajectories": 0} | study.get("outputs", {})
        out = tmp_path_factory.mktemp("résultats à moi")
        return pyfmi_driver.run(study, out=out, compiler="openmodelica", report=False, **dict(options)).runs

    return run


def needs_library(name):
    if not require_omc().installed(name):
        pytest.skip(f"{name} is not installed for OpenModelica")


@pytest.mark.parametrize("engine", ["native", "fmpy", "omc"])
def test_termination_assertion_and_crossing_under_each_engine(run, engine):
    runs = run(
        "Tank",
        {"seed_parameter": ""},
        {"engine": engine},
        simulation={"stop_time": 2, "output_interval": 0.2},
        parameters={"full": {"sweep": [0.5, 9]}, "burst": {"sweep": [0.7, 9]}},
        end_of_life=[{"variable": "y", "above": 1.5}],
    )
    assert runs["status"].tolist() == ["end_of_life", "end_of_life", "error", "end_of_life"]
    assert runs["end_time"][[0, 3]].tolist() == pytest.approx([0.5, np.arcsin(0.75)], rel=1e-5)
    assert (runs["cause"][0], runs["message"][0]) == ("terminate", "tank is full")
    assert "tank has burst" in runs["message"][2]


def test_a_frozen_parameter_of_an_fmu_is_refused(tank):
    with pytest.raises(InputError, match="cannot be set"):
        pyfmi_driver.simulate(tank, parameters={"frozen": 2})
    with pytest.raises(SimulationError, match="tank has burst"):
        pyfmi_driver.simulate(tank, parameters={"burst": 0.5})


def test_a_study_gets_frozen_and_derived_parameters_by_a_rebuild(run):
    runs = run(
        "Tank",
        options={"engine": "omc"},
        model={"seed_parameter": ""},
        parameters={"frozen": 0.5, "half": {"sweep": [1, 2]}},
        outputs={"variables": ["x", "half"]},
    )
    np.testing.assert_allclose(runs[["final.x", "final.half"]], [[0.5, 1], [0.5, 2]])


def test_a_frozen_seed_is_refused(run):
    with pytest.raises(InputError, match=r"'seed' cannot change from run to run.*Evaluate=true"):
        run("FrozenSeed", options={"engine": "omc"})


@pytest.mark.parametrize(("engine", "count"), [("native", 1000), ("omc", 150)])
def test_the_standard_librarys_noise_is_normal_over_the_seeds(run, engine, count):
    needs_library("Modelica")
    runs = run(
        "Noise",
        {"seed_parameter": "globalSeed.fixedSeed"},
        {"runs": count, "engine": engine},
        outputs={"variables": ["noise.y"]},
    )
    assert stats.kstest(runs["final.noise.y"], stats.norm(1, 2).cdf).pvalue > 1e-3


def test_a_pnlib_delay_is_exponential_whatever_the_number_of_workers(run):
    needs_library("PNlib")
    one, two = (
        run(
            "Net",
            {"libraries": ["PNlib"], "seed_parameter": "settings.globalSeed"},
            {"runs": 600, "workers": workers},
            simulation={"stop_time": 100},
            end_of_life=[{"variable": "down.t", "above": 0.5}],
        )
        for workers in (1, 2)
    )
    assert one.equals(two)
    assert stats.kstest(one["end_time"], stats.expon(scale=2).cdf).pvalue > 1e-3


def test_3000_runs_end_without_a_crash_in_flat_memory(tank):
    system = System((component_of(pyfmi_driver.inspect(tank)),))
    experiment = Experiment(
        system=system, timing=make_timing(system, {}), parameters=("seed",), outputs=("y",)
    )
    memory = []
    with Worker(Launch(experiment, "native")) as worker:
        for _ in range(30):
            results = worker.run([([seed], Keep.END) for seed in range(100)])
            assert {(result.status, *result.finals) for result in results} == {
                ("censored", results[0].finals[0])
            }
            memory.append(sum(child.memory_info().rss for child in psutil.Process().children()))
    assert max(memory[15:]) < 1.1 * max(memory[:15])


def test_a_failed_build_gives_omcs_words_keeps_the_log_and_leaves_no_process(source, caplog):
    caplog.set_level(logging.DEBUG, "pyfmi_driver")
    with pytest.raises(BuildError, match=r"(?s)my models\.mo:\d+.*sine not found") as failure:
        pyfmi_driver.build("Mine.Broken", sources=[source], compiler="openmodelica")
    with open(str(failure.value).rpartition("log is in ")[2], encoding="utf-8") as log:
        assert "buildModelFMU" in log.read()
    assert psutil.Process().children(recursive=True) == []
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    assert ("through OMPython" in caplog.text) != is_root


def test_doctor_builds_and_runs_with_both_compilers(cli):
    checks = {check["name"]: check for check in cli("doctor", "--json").data["checks"]}
    assert checks["openmodelica"]["status"] == checks["embedded"]["status"] == "ok"
    assert require_omc().version in checks["openmodelica"]["detail"]


@pytest.mark.parametrize("engine", ["native", "omc"])
def test_parameters_named_like_the_experiments_keys_stay_apart_from_them(run, engine):
    runs = run(
        "Namesakes",
        options={"engine": engine},
        simulation={"stop_time": 5},
        ensemble={"runs": 1},
        parameters={"stopTime": 3, "gain": 2},
        outputs={"variables": ["x"]},
    )
    assert (runs["end_time"][0], runs["final.x"][0]) == pytest.approx((5, 15), rel=1e-5)


@pytest.mark.parametrize(
    ("example", "variable"),
    [
        ("Clocked.Examples.SimpleControlledDrive.ClockedWithDiscreteController", "load.phi"),
        ("Electrical.Analog.Examples.Rectifier", "Capacitor1.v"),
        ("Mechanics.Rotational.Examples.Friction", "inertia3.phi"),
        ("StateGraph.Examples.ControlledTanks", "tank2.level"),
    ],
)
def test_the_standard_librarys_examples_end_as_in_openmodelicas_executable(example, variable, tmp_path):
    needs_library("Modelica")
    study = {
        "model": {"name": f"Modelica.{example}", "libraries": ["Modelica"]},
        "simulation": {"tolerance": 1e-8},
        "ensemble": {"runs": 1},
        "outputs": {"variables": [variable], "trajectories": 0},
    }
    ours, theirs = (
        pyfmi_driver.run(study, out=tmp_path / engine, engine=engine, report=False).runs[f"final.{variable}"][
            0
        ]
        for engine in ("native", "omc")
    )
    assert abs(theirs) > 1e-4 and ours == pytest.approx(theirs, rel=1e-4)


@pytest.mark.parametrize(("old", "new"), [("_omc_", "_renamed_"), ("OMCSessionPort", "Renamed")])
def test_a_release_of_ompython_with_other_names_still_builds(old, new, tmp_path, cli):
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        pytest.skip("omc does not serve as root, so OMPython is not used")
    original = Path(importlib.util.find_spec("OMPython").origin).parent
    (tmp_path / "OMPython").mkdir()
    for module in original.glob("*.py"):
        (tmp_path / "OMPython" / module.name).write_text(module.read_text().replace(old, new))
    (tmp_path / "M.mo").write_text("model M Real x = 2*time; end M;")
    environment = os.environ | {"PYTHONPATH": str(tmp_path), "PYFMI_DRIVER_CACHE": str(tmp_path / "cache")}
    (tmp_path / "study.toml").write_text(
        '[model]\nname = "M"\nsources = ["M.mo"]\n[outputs]\nvariables = ["x"]'
    )
    done = cli("run", "study.toml", "--engine", "omc", "--only", 0, "--json", cwd=tmp_path, env=environment)
    assert done.data["run"]["final.x"] == 2
