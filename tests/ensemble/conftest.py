import pytest

WEAR = """import FuelCellReliability.PetriNets.*;
parameter Integer seed = 1; parameter Real rate(min=0) = 1 "Of wear"; parameter Real effort = 0;
parameter Real pause(unit="s") = 0; parameter Integer count = 1; parameter Boolean doubled = false;
type Mode = enumeration(gentle, harsh); parameter Mode mode = Mode.gentle; parameter Real gains[2] = {1, 1};
ExponentialTransition shock(seed=seed, rate=1); Real spin(start=0, fixed=true);
output Real wear(start=0, fixed=true);
output Real echo = pause + count + (if doubled then 10 else 0) + 100*Integer(mode) + 1000*gains[2];
equation der(wear) = rate*(1 + shock.firings); der(spin) = effort*cos(effort*time);"""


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
