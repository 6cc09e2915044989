import zipfile

import pytest

WEAR = """import FuelCellReliability.PetriNets.*;
parameter Integer seed = 1; parameter Real rate(min=0) = 1 "Of wear"; parameter Real effort = 0;
parameter Real pause(unit="s") = 0; parameter Integer count = 1; parameter Boolean doubled = false;
type Mode = enumeration(gentle, harsh); parameter Mode mode = Mode.gentle; parameter Real gains[2] = {1, 1};
ExponentialTransition shock(seed=seed, rate=1); Real spin(start=0, fixed=true);
output Real wear(start=0, fixed=true);
output Real echo = pause + count + (if doubled then 10 else 0) + 100*Integer(mode) + 1000*gains[2];
equation der(wear) = rate*(1 + shock.firings); der(spin) = effort*cos(effort*time);"""

FILING = b"""#include "model.h"
#include <stdio.h>
#include <time.h>
static double read_from(const char *name) {
    double value = -1;
    FILE *file = fopen(name, "r");
    if (file) fscanf(file, "%lf", &value), fclose(file);
    return value;
}
static void write_to(const char *name, const char *mode, double value) {
    FILE *file = fopen(name, mode);
    if (file) fprintf(file, "%g\\n", value), fclose(file);
}
static double through_files(double k) {
    static double last;
    if (k != last) {
        write_to("scratch.txt", "w", last = k);
        write_to("logs/log.txt", "a", k);
        for (clock_t start = clock(); clock() - start < CLOCKS_PER_SEC / 20;) {}
    }
    return read_from("data/gain.txt") * read_from("scratch.txt") + read_from("data/unnamed.txt");
}
#define tanh through_files
"""
NAMED_FILE = b"""<ScalarVariable name="file" valueReference="0" causality="parameter" variability="fixed">
<String start="data/gain.txt"/></ScalarVariable></ModelVariables>"""


@pytest.fixture(scope="session")
def filing_fmu(fmu_of, tmp_path_factory):
    """Its y is k, which it keeps in scratch.txt, times data/gain.txt plus data/unnamed.txt. A text names the first."""
    path = tmp_path_factory.mktemp("filing") / "filing.fmu"
    plain = fmu_of("parameter Real k = 1; output Real y = tanh(if time >= 0 then k else 0);")
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(path, "w") as archive:
        for name in (name for name in source.namelist() if name.startswith("sources")):
            hook = FILING if name.endswith("generated_model.c") else b""
            archive.writestr(name, hook + source.read(name))
        description = source.read("modelDescription.xml").replace(b"</ModelVariables>", NAMED_FILE)
        archive.writestr("modelDescription.xml", description.replace(b'Tool="pyfmi-driver', b'Tool="another'))
    return path


@pytest.fixture(scope="session")
def wear_fmu(fmu_of):
    """A cheap random model. `effort` makes its runs slow."""
    return fmu_of(WEAR)


@pytest.fixture
def study_file(wear_fmu, tmp_path):
    def write(extra="", *, runs=40, parameters='rate = { distribution = "uniform", low = 1, high = 2 }'):
        (path := tmp_path / "study.toml").write_text(
            f"""[model]\nfmu = '{wear_fmu}'\n[simulation]\nstop_time = 2\n[ensemble]\nruns = {runs}
[parameters]\n{parameters}\n[[end_of_life]]\ncause = "=worn"\nvariable = "wear"\nabove = 4
[outputs]\ntrajectories = 3\n{extra}""",
            encoding="utf-8",
        )
        return path

    return write
