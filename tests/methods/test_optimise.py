import json

import pytest

import pyfmi_driver as fc

BOWLS = """parameter Real a = 0, b = 0, idle = 0, rate = 1; parameter Integer n = 1;
output Real rosenbrock = (1 - a)^2 + 100*(b - a^2)^2;
output Real two_valleys = (a^2 - 1)^2 + 0.3*a;
output Real mixed = (n - 7.3)^2 + (log10(rate) + 5)^2 - b + 0*idle;
equation assert(a > -1.9, "too low");"""
QUIETLY = {"workers": 1, "progress": False}


@pytest.fixture(scope="module")
def bowls(fmu_of):
    def study(**ranges):
        free = {name: {"between": limits} for name, limits in ranges.items()}
        return {"model": {"fmu": str(fmu_of(BOWLS))}, "simulation": {"stop_time": 1}, "parameters": free}

    return study


def test_age_replacement_has_its_computed_optimum(cli, fmu_of, tmp_path):
    """The long-run cost is 3.46204 in 1000 h at 493 h, and within 1 % of that from 430 h to 570 h."""
    (path := tmp_path / "age.toml").write_text(
        f"""[model]\nfmu = '{fmu_of("Plant.Validation.ReplacementPolicies")}'\n[simulation]\nstop_time = "100000 h"
[parameters]\ninterval = {{ between = ["100 h", "2000 h"] }}""",
        encoding="utf-8",
    )
    arguments = ("--minimise", "final.ageCost", "--runs", 40, "--workers", 1, "--json")
    found = cli("optimise", path, *arguments, cwd=tmp_path).data
    assert 430 < found["best"]["interval"] / 3600 < 570
    objective = found["objective"]
    assert objective["value"] == pytest.approx(346.2, abs=objective["upper"] - objective["lower"] + 1)
    assert (found["flat"], found["at_bound"], found["fresh_runs"]) == ([], {}, 200)
    folder = tmp_path / "results" / "age-optimise"
    assert (
        json.loads((folder / "summary.json").read_text(encoding="utf-8"))["result"]["best"] == found["best"]
    )
    assert " h. There it is" in (folder / "report.html").read_text(encoding="utf-8")
    assert (folder / "figures" / "objective.png").is_file()


def test_rosenbrocks_minimum(bowls):
    found = fc.optimise(bowls(a=[-1.5, 2], b=[-1, 3]), minimise="final.rosenbrock", **QUIETLY)
    assert found.best == pytest.approx({"a": 1, "b": 1}, abs=1e-4)
    assert found.objective.upper == pytest.approx(0, abs=1e-8)


def test_the_deeper_valley_is_found_beside_runs_that_fail(bowls):
    found = fc.optimise(bowls(a=[-3, 2]), minimise="final.two_valleys", **QUIETLY)
    a = found.best["a"]
    assert a < 0 and 4 * a * (a**2 - 1) + 0.3 == pytest.approx(0, abs=1e-3)
    assert "too low" in found.warnings[0]
    with pytest.raises(fc.SimulationError, match=r"every point.*too low"):
        fc.optimise(bowls(a=[-3, -2]), minimise="final.two_valleys", **QUIETLY)


def test_a_whole_number_a_wide_range_a_bound_and_an_idle_parameter(bowls):
    study = bowls(n=[1, 40], rate=[1e-9, 1], b=[0, 1], idle=[0, 1])
    found = fc.optimise(study, minimise="final.mixed", **QUIETLY)
    assert (found.best["n"], found.best["b"]) == (7, 1)
    assert found.best["rate"] == pytest.approx(1e-5, rel=0.01)
    assert "idle" in found.flat and found.at_bound["b"] == "upper"
    assert "flat in idle" in found.text() and "upper bound of b" in found.text()


def test_a_maximum_of_pure_luck_is_measured_without_it(fmu_of):
    """Each n draws from another stream, so the best of many is well above the true mean of 1."""
    fmu = fmu_of("""import FuelCellReliability.PetriNets.*; parameter Integer seed = 1, n = 1;
    Place up(nOut=1, startTokens=1); ExponentialTransition failure(nIn=1, rate=1, seed=seed, streamNumber=n);
    equation connect(up.outputs[1], failure.inputs[1]);""")
    study = {
        "model": {"fmu": str(fmu)},
        "simulation": {"stop_time": 50},
        "parameters": {"n": {"between": [1, 1000]}},
        "end_of_life": [{"variable": "up.tokens", "below": 0.5}],
    }
    found = fc.optimise(study, maximise="life", runs=60, **QUIETLY)
    assert found.objective.value == pytest.approx(1, abs=3 / 300**0.5)
    assert found.flat == ["n"]


def test_a_study_that_does_not_fit_the_command_is_refused_and_leaves_no_folder(bowls, tmp_path):
    with pytest.raises(fc.InputError, match="leaves no parameter free"):
        fc.optimise(bowls(), minimise="final.mixed", out=tmp_path / "out")
    with pytest.raises(fc.InputError, match="the lower first"):
        fc.optimise(bowls(a=[2, 1]), minimise="final.mixed", out=tmp_path / "out")
    with pytest.raises(fc.InputError, match=r"no \[\[end_of_life\]\] rule"):
        fc.optimise(bowls(a=[1, 2]), maximise="life", out=tmp_path / "out")
    with pytest.raises(fc.InputError, match=r"'a' is free.*optimise"):
        fc.run(bowls(a=[1, 2]), out=tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_decays_slope_is_no_output_and_its_integral_ends_with_the_life(fmu_of):
    """The slope of exp(-k t) at t = 1 is least for k = 1."""
    decay = fmu_of("parameter Real k = 1; output Real x(start=1, fixed=true); equation der(x) = -k*x;")
    study = {
        "model": {"fmu": str(decay)},
        "simulation": {"stop_time": 1},
        "parameters": {"k": {"between": [0.1, 4]}},
    }
    assert fc.optimise(study, minimise="final.der(x)", **QUIETLY).best["k"] == pytest.approx(1, abs=0.01)
    study |= {"end_of_life": [{"variable": "x", "below": 0.5}], "measures": {"cost": {"integral": "x"}}}
    (warning,) = fc.optimise(study, minimise="cost", **QUIETLY).warnings
    assert "100 % of the runs end their life" in warning
