"""The Modelica Association's fmusim, which shares no code with us or FMPy, on the embedded compiler's FMUs."""

import shutil
import subprocess

import pandas as pd
import pytest

import pyfmi_driver

pytestmark = pytest.mark.skipif(
    not shutil.which("fmusim"), reason="fmusim, of the Reference FMUs, is not on PATH"
)
BALL = """output Real h(start=1, fixed=true), v(start=0, fixed=true); output Integer bounces(start=0, fixed=true);
equation der(h) = v; der(v) = -9.81;
when h < 0 then reinit(v, -0.7*pre(v)); bounces = pre(bounces) + 1; end when;"""
VALVE = ["stack.T", "stack.voltage", "valve.health.working.tokens"]


@pytest.mark.parametrize("interface", ["me", "cs"])
@pytest.mark.parametrize(
    ("model", "settings", "stop_time", "names"),
    [
        (BALL, {}, 2, ["h", "v", "bounces"]),
        ("PetriNets.Validation.RepairableUnit", {"seed": 5}, 100, ["uptime"]),
        ("CaseStudies.CoolingValveStudy", {"seed": 8, "valve.failureRate": 2e-4}, 14_400, VALVE),
    ],
    ids=["ball", "net", "valve"],
)
def test_fmusim_gets_our_results(fmu_of, interface, model, settings, stop_time, names, tmp_path):
    fmu, result = fmu_of(model), tmp_path / "result.csv"
    command = ["fmusim", "--interface-type", interface, "--solver", "cvode", "--tolerance", 1e-9]
    command += ["--stop-time", stop_time, "--output-interval", stop_time / 512, "--output-file", result]
    command += [word for name in names for word in ("--output-variable", name)]
    command += [word for name, value in settings.items() for word in ("--start-value", name, value)]
    subprocess.run([*map(str, command), fmu], check=True, cwd=tmp_path)
    ours = pyfmi_driver.simulate(
        fmu, parameters=settings, stop_time=stop_time, tolerance=1e-9, variables=names
    )
    theirs = pd.read_csv(result).iloc[-1]
    assert theirs["time"] == stop_time
    assert theirs[names].tolist() == pytest.approx([ours[name][-1] for name in names], rel=1e-5)
