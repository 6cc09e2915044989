"""What an FMU declares about its time, its step and its process is believed, and so is the status that it returns."""

import os
import signal
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import pytest

import pyfmi_driver
from pyfmi_driver import InputError, SimulationError

both_engines = pytest.mark.parametrize("engine", ["native", "fmpy"])
EXCHANGE = '<ModelExchange modelIdentifier="probe"/>'
VARYING = '<CoSimulation modelIdentifier="probe" canHandleVariableCommunicationStepSize="true"/>'
FIXED = '<CoSimulation modelIdentifier="probe" canHandleVariableCommunicationStepSize="false"/>'
HOURS = '<UnitDefinitions><Unit name="hr_"><BaseUnit s="1" factor="3600"/></Unit></UnitDefinitions>'
PARAMETER = 'causality="parameter" variability="fixed"'
BELOW = [{"variable": "x", "below": 0.8}]


@pytest.fixture
def probe(tmp_path):
    """An FMU of probe.c, with a head of choice to its description."""

    def pack(head, time_unit="s"):
        variables = [
            ("x", 'causality="output" initial="exact"', 'start="1"'),
            ("der(x)", "", 'derivative="1"'),
            ("time", 'causality="independent"', f'unit="{time_unit}"'),
            ("rate", PARAMETER, 'start="0.01"'),
            ("status", PARAMETER, 'start="0"'),
            ("step", PARAMETER, 'start="0"'),
            ("ticks", 'variability="discrete"', ""),
            ("sticky", PARAMETER, 'start="0"'),
            ("u", 'causality="input"', 'start="0"'),
            ("quiet", PARAMETER, 'start="0"'),
        ]
        listed = "".join(
            f'<ScalarVariable name="{name}" valueReference="{at}" {kind}><Real {real}/></ScalarVariable>'
            for at, (name, kind, real) in enumerate(variables)
        )
        structure = '<Outputs><Unknown index="1"/></Outputs><Derivatives><Unknown index="2"/></Derivatives>'
        description = (
            f'<fmiModelDescription fmiVersion="2.0" modelName="probe" guid="g">{head}<ModelVariables>{listed}'
            f"</ModelVariables><ModelStructure>{structure}</ModelStructure></fmiModelDescription>"
        )
        path = tmp_path / f"probe{len(list(tmp_path.glob('*.fmu')))}.fmu"
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr(zipfile.ZipInfo("modelDescription.xml"), description)
            archive.writestr(
                zipfile.ZipInfo("sources/probe.c"), Path(__file__).with_name("probe.c").read_bytes()
            )
        return path

    return pack


@both_engines
@pytest.mark.parametrize(
    ("head", "unit", "seconds"),
    [
        (EXCHANGE + HOURS, "hr_", 3600),
        (VARYING + HOURS, "hr_", 3600),
        (EXCHANGE, "min", 60),
        (EXCHANGE, "ms", 1e-3),
    ],
)
def test_an_fmu_counts_in_its_own_unit_of_time_and_the_study_in_seconds(
    probe, ensemble, engine, head, unit, seconds
):
    fmu = probe(head + '<DefaultExperiment stopTime="50"/>', unit)
    runs = ensemble(
        fmu,
        options={"engine": engine},
        parameters={"rate": {"sweep": [0.01, 0.001]}},
        end_of_life=[BELOW[0] | {"sustained": 3 * seconds}],
        outputs={"variables": ["x", "ticks"]},
    )
    assert runs["end_time"].tolist() == pytest.approx([23 * seconds, 50 * seconds], rel=1e-6)
    assert runs["final.x"].tolist() == pytest.approx([0.77, 0.95], rel=1e-6)
    assert runs["final.ticks"].tolist() == ([32, 71] if EXCHANGE in head else [0, 0])


@both_engines
def test_an_input_table_in_seconds_drives_an_fmu_in_hours(probe, engine, tmp_path):
    (table := tmp_path / "u.csv").write_text("time,u\n0,0\n36000,0.02\n")
    run = pyfmi_driver.simulate(
        probe(EXCHANGE + HOURS, "hr_"), stop_time="10 h", inputs=table, engine=engine, tolerance=1e-9
    )
    assert run["x"][-1] == pytest.approx(1 - 0.1 - 0.1, rel=1e-5)


@both_engines
@pytest.mark.parametrize(("stop_time", "ends_at"), [(0.5, 0.5), (10.05, 10), (0.3, 0.3)])
def test_an_fmu_that_cannot_vary_its_step_gets_its_own_up_to_the_last_whole_one(
    probe, engine, stop_time, ends_at, caplog
):
    fmu = probe(FIXED + '<DefaultExperiment stepSize="0.1"/>')
    run = pyfmi_driver.simulate(fmu, stop_time=stop_time, parameters={"step": 0.1}, engine=engine)
    assert (run.end_time, run["x"][-1]) == pytest.approx((ends_at, 1 - 0.01 * ends_at))
    assert ("last whole one, at 10 s" in caplog.text) == (stop_time != ends_at)
    with pytest.raises(InputError, match="shorter than one step"):
        pyfmi_driver.simulate(fmu, stop_time=0.05, engine=engine)


def test_a_fixed_step_holds_over_millions_of_steps_and_against_another_that_is_asked_for(probe, caplog):
    fmu = probe(FIXED + '<DefaultExperiment stepSize="0.1"/>')
    values = {"step": 0.1, "rate": 1e-6}
    run = pyfmi_driver.simulate(fmu, stop_time=300_000.3, communication_step=60, parameters=values)
    assert run["x"][-1] == pytest.approx(1 - 0.3000003, rel=1e-8) and "has no effect" in caplog.text


def test_coupled_fmus_keep_their_own_units_and_steps(probe, tmp_path):
    fixed = probe(FIXED + HOURS + '<DefaultExperiment stepSize="0.25"/>', "hr_")
    study = {
        "components": {"a": {"fmu": fixed}, "b": {"fmu": probe(EXCHANGE, "min")}},
        "simulation": {"stop_time": "10 h", "communication_step": "1 h"},
        "parameters": {"a.step": 0.25, "b.rate": 1e-3},
    }
    finals = pyfmi_driver.run(study, out=tmp_path / "runs", report=False).runs.iloc[0]
    assert (finals["final.a.x"], finals["final.b.x"]) == pytest.approx((0.9, 0.4))
    study["simulation"]["communication_step"] = "20 min"
    with pytest.raises(InputError, match="'a' takes only steps of 900 s"):
        pyfmi_driver.run(study, out=tmp_path / "other")


@both_engines
@pytest.mark.parametrize("head", [EXCHANGE, VARYING])
def test_an_error_ends_the_instance_a_fatal_one_the_process_and_a_discard_only_the_step(
    probe, ensemble, engine, head, tmp_path
):
    discard, error, fatal = 2, 3, 4
    (cases := tmp_path / "cases.csv").write_text(f"status\n0\n{error}\n0\n{fatal}\n0\n{discard}\n0\n")
    sections = {"simulation": {"stop_time": 100}, "cases": {"table": cases}, "end_of_life": BELOW}
    runs = ensemble(probe(head), options={"engine": engine, "workers": 1}, **sections)
    failing = [1, 3] if head == EXCHANGE else [1, 3, 5]
    assert runs.index[runs["status"] == "error"].tolist() == failing
    assert runs["message"][failing].str.contains("my own reason").all()
    assert runs["end_time"].drop(failing).tolist() == pytest.approx([20] * (7 - len(failing)))


@both_engines
@pytest.mark.parametrize("is_declared", [True, False])
def test_a_value_that_is_set_once_in_a_process_does_not_reach_later_runs(
    probe, ensemble, engine, is_declared, caplog
):
    once = ' canBeInstantiatedOnlyOncePerProcess="true"/>' if is_declared else "/>"
    runs = ensemble(
        probe(VARYING.replace("/>", once)),
        options={"engine": engine, "workers": 1},
        simulation={"stop_time": 10},
        parameters={"sticky": 1, "rate": {"sweep": [0.01, 0.02, 0.03]}},
    )
    assert runs["final.x"].tolist() == pytest.approx([0.9, 0.8, 0.7])
    # FMPy unloads the library after each run, which also clears it.
    assert ("keeps state between runs" in caplog.text) == (engine == "native" and not is_declared)


@both_engines
def test_a_wrapper_that_logs_in_no_category_still_gives_its_reason(probe, engine):
    """As PythonFMU does with an exception."""
    head = VARYING.replace("/>", ' needsExecutionTool="true"/>')
    fmu = probe(head + '<LogCategories><Category name="logStatusFatal"/></LogCategories>')
    with pytest.raises(SimulationError, match="my own reason"):
        pyfmi_driver.simulate(fmu, stop_time=10, parameters={"status": 4, "quiet": 1}, engine=engine)


def test_a_grid_of_a_billion_points_is_refused(probe, ensemble):
    sweeps = {name: {"sweep": list(range(1000))} for name in ("rate", "step", "sticky")}
    with pytest.raises(InputError, match="1,000,000,000 points, and the limit is"):
        ensemble(probe(VARYING), simulation={"stop_time": 1}, parameters=sweeps)


@pytest.mark.skipif(os.name == "nt", reason="Windows ends a process without telling it")
def test_sigterm_leaves_no_temporary_folder(probe, tmp_path):
    (scratch := tmp_path / "scratch").mkdir()
    fmu = probe(FIXED + '<DefaultExperiment stepSize="1" stopTime="1e9"/>')
    command = [sys.executable, "-m", "pyfmi_driver", "simulate", fmu, "-o", tmp_path / "out.mat"]
    with subprocess.Popen(command, env=os.environ | {"TMPDIR": str(scratch)}) as process:
        while not list(scratch.glob("pyfmi-driver-*/0")) and process.poll() is None:
            time.sleep(0.05)
        process.send_signal(signal.SIGTERM)
    assert process.returncode == 130 and not list(scratch.glob("pyfmi-driver-*"))
