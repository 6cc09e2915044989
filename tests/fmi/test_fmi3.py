import zipfile
from pathlib import Path

import numpy as np
import pytest

import pyfmi_driver

PAIR = '<Dimension start="2"/>'
PARAMETER = 'causality="parameter" variability="fixed"'
DESCRIPTION = f"""<fmiModelDescription fmiVersion="3.0" modelName="Decay" instantiationToken="t">
<ModelExchange modelIdentifier="decay"/>
<CoSimulation modelIdentifier="decay" canHandleVariableCommunicationStepSize="true"/>
<ModelVariables>
<Float64 name="time" valueReference="0" causality="independent"/>
<Float64 name="x" valueReference="1" causality="output" initial="exact" start="1 1">{PAIR}</Float64>
<Float64 name="der(x)" valueReference="2" derivative="1">{PAIR}</Float64>
<Float64 name="rate" valueReference="3" {PARAMETER} start="1 2">{PAIR}</Float64>
<Float64 name="floor" valueReference="4" {PARAMETER} start="0"/>
<Int64 name="big" valueReference="5" {PARAMETER} start="0"/>
<String name="text" valueReference="6" {PARAMETER}><Start value="a"/></String>
<UInt8 name="length" valueReference="7" causality="output"/>
<Float64 name="indicator" valueReference="8"/>
</ModelVariables>
<ModelStructure><Output valueReference="1"/><Output valueReference="7"/>
<ContinuousStateDerivative valueReference="2"/><EventIndicator valueReference="8"/></ModelStructure>
</fmiModelDescription>"""


@pytest.fixture(scope="module")
def decay(tmp_path_factory):
    with zipfile.ZipFile(path := tmp_path_factory.mktemp("fmi3") / "decay.fmu", "w") as archive:
        archive.writestr(zipfile.ZipInfo("modelDescription.xml"), DESCRIPTION)
        archive.writestr(
            zipfile.ZipInfo("sources/decay3.c"), Path(__file__).with_name("decay3.c").read_bytes()
        )
    return path


@pytest.mark.parametrize("interface", ["model-exchange", "co-simulation"])
def test_arrays_texts_and_termination_match_the_closed_form(decay, interface):
    values = {"rate[2]": 0.5, "x[2]": 4, "floor": 0.1, "big": 2**40, "text": "%é"}
    run = pyfmi_driver.simulate(decay, parameters=values, stop_time=5, tolerance=1e-10, interface=interface)
    assert (run["length"][0], run["big"][0], run.end_time) == (3, 2**40, pytest.approx(np.log(10) / 3))
    np.testing.assert_allclose(
        [run["x[1]"], run["x[2]"]], [np.exp(-3 * run.time), 4 * np.exp(-1.5 * run.time)], rtol=1e-6
    )


def test_a_sweep_of_texts_stays_text(decay, ensemble):
    runs = ensemble(decay, simulation={"stop_time": 1}, parameters={"text": {"sweep": ["=1+1", 'a,"b"']}})
    assert runs["text"].tolist() == ["'=1+1", 'a,"b"']
    assert runs["final.length"].tolist() == [4, 5]


def test_fmi_2_and_3_couple(decay, fmu_of, tmp_path):
    study = {
        "components": {
            "three": {"fmu": decay, "interface": "co-simulation"},
            "two": {
                "fmu": fmu_of(
                    "input Real u; output Real total(start=0, fixed=true); equation der(total) = u;"
                )
            },
        },
        "connections": {"two.u": "three.x[1]"},
        "simulation": {"stop_time": 1, "communication_step": 0.01},
    }
    runs = pyfmi_driver.run(study, out=tmp_path, report=False).runs
    assert runs["final.two.total"][0] == pytest.approx(0.01 * np.exp(-0.01 * np.arange(100)).sum())


def test_an_fmu_that_forgets_a_change_when_read_still_gets_it(fmu_of, tmp_path):
    """As Dymola's Co-Simulation does. The first rate becomes an input, which jumps from 1 to 3 at 0.3 s."""
    source = "static int changed; static double acting;\n" + Path(__file__).with_name("decay3.c").read_text()
    for line, addition in {
        "ACCESS(Get, Float64, fmi3Float64) {": "changed = 0;",
        "ACCESS(Set, Float64, const fmi3Float64) {": "changed = *v != M->rate[0];",
        "if ((*end = left < h)) h = left;": "if (changed || t == 0) acting = M->rate[0];",
    }.items():
        source = source.replace(line, line + addition)
    with zipfile.ZipFile(path := tmp_path / "forgetful.fmu", "w") as archive:
        description = DESCRIPTION.replace(f'"3" {PARAMETER}', '"3" causality="input"')
        archive.writestr("modelDescription.xml", description)
        archive.writestr("sources/decay3.c", source.replace("exp(-M->rate[i]", "exp(-acting"))
    study = {
        "components": {
            "plant": {"fmu": path, "interface": "co-simulation"},
            "fault": {"fmu": fmu_of("output Real rate = if time < 0.3 then 1 else 3;")},
        },
        "connections": {"plant.rate[1]": "fault.rate"},
        "simulation": {"stop_time": 1, "communication_step": 0.1, "output_interval": 0.1},
    }
    runs = pyfmi_driver.run(study, out=tmp_path / "out", report=False).runs
    assert runs["final.plant.x[1]"][0] == pytest.approx(np.exp(-0.3 - 3 * 0.7))


def test_a_case_that_looks_like_a_number_stays_the_text_that_was_written(decay, ensemble, tmp_path):
    (table := tmp_path / "cases.csv").write_text("text,floor\n007,0\n1.10,0\n")
    runs = ensemble(decay, simulation={"stop_time": 1}, cases={"table": table})
    assert runs["final.length"].tolist() == [3, 4]
