import numpy as np
import pytest
from scipy import stats

import pyfmi_driver
from pyfmi_driver import InputError
from pyfmi_driver.case_studies.starters import EXAMPLES

INTEGRATOR = """parameter Real k = 1; input Real u(unit="m"); output Real x(unit="m", start=0, fixed=true);
equation der(x) = k*u;"""
GAIN = 'input Real u; output Real y = 2*u + 1; output Integer n = 3; output Real t(unit="s") = time;'
FAULT = """import FuelCellReliability.PetriNets.*; parameter Integer seed = 1;
ExponentialTransition fault(seed=seed, rate=0.5); output Real broken = min(fault.firings, 1);"""
CONTROL = """
class Thermostat:
    inputs = {"level": "m"}
    outputs = {"rate": "m", "calls": int}
    step = 0.25

    def __init__(self, target=1.0, explode=False):
        self.target, self.explode, self.calls = target, explode, 0

    def update(self, time, inputs):
        self.calls += 1
        if self.explode and time > 0.4:
            raise RuntimeError("boom")
        return {"rate": self.target - inputs["level"], "calls": self.calls}
"""


@pytest.fixture
def coupled(fmu_of, tmp_path_factory):
    """Each component is the body of a model, or a table of its keys."""

    def run(components, connections, step, stop_time=2, **sections):
        tables = {name: {"fmu": fmu_of(c)} if isinstance(c, str) else c for name, c in components.items()}
        study = {"components": tables, "connections": connections, "outputs": {"trajectories": 0}, **sections}
        study["simulation"] = {"stop_time": stop_time, "communication_step": step, "tolerance": 1e-9}
        return pyfmi_driver.run(study, out=tmp_path_factory.mktemp("out"), report=False, progress=False)

    return run


@pytest.mark.parametrize("interface", ["model-exchange", "co-simulation"])
def test_a_coupled_oscillator_converges_to_its_closed_form_at_first_order(coupled, fmu_of, interface):
    parts = {"a": INTEGRATOR, "b": {"fmu": fmu_of(INTEGRATOR), "interface": interface}}
    ends = [
        coupled(parts, {"a.u": "b.x", "b.u": "a.x"}, h, parameters={"b.k": -1, "b.x": 1}).runs
        for h in (1e-2, 1e-3, 1e-4)
    ]
    errors = [np.hypot(end["final.a.x"][0] - np.sin(2), end["final.b.x"][0] - np.cos(2)) for end in ends]
    # Held inputs make this Euler's method, whose error here is h t / 2.
    assert errors == pytest.approx([1e-2, 1e-3, 1e-4], rel=0.01)


def test_initial_values_pass_along_a_chain_in_any_order_of_listing(coupled):
    follower = "input Real u; output Real x; initial equation x = u; equation der(x) = 0;"
    runs = coupled(
        {"c": follower, "b": GAIN, "a": GAIN}, {"c.u": "b.y", "b.u": "a.y"}, 1, parameters={"a.u": 1}
    ).runs
    assert runs["final.c.x"][0] == 7


def test_a_fault_acts_at_its_own_time_and_each_component_has_its_own_seed(coupled):
    runs = coupled(
        {"plant": INTEGRATOR, "net": FAULT, "twin": FAULT},
        {"plant.u": "net.broken"},
        7,
        stop_time=60,
        ensemble={"runs": 500},
        end_of_life=[{"variable": "plant.x", "above": 1e-3}],
        outputs={"variables": ["twin.fault.firings"], "trajectories": 0},
    ).runs
    # A delay to the next step of 7 s would show at once in a mean of 2 s.
    assert stats.kstest(runs["end_time"] - 1e-3, stats.expon(scale=2).cdf).pvalue > 1e-3
    assert abs((runs["final.twin.fault.firings"] == 0).mean() - 0.5) < 4 * 0.5 / np.sqrt(500)


def test_a_co_simulation_fmu_sees_each_edge_once(coupled, fmu_of):
    clock = "output Boolean y(start=false, fixed=true); equation when sample(0.15, 0.2) then y = not pre(y); end when;"
    counter = "input Boolean u; output Integer n(start=0, fixed=true); equation when u then n = pre(n) + 1; end when;"
    parts = {"clock": clock, "counter": {"fmu": fmu_of(counter), "interface": "co-simulation"}}
    assert coupled(parts, {"counter.u": "clock.y"}, 0.1).runs["final.counter.n"][0] == 5


def test_a_python_controller_matches_its_recurrence(coupled, tmp_path):
    (tmp_path / "control.py").write_text(CONTROL)
    done = coupled(
        {"plant": INTEGRATOR, "control": {"python": f"{tmp_path}/control.py:Thermostat"}},
        {"plant.u": "control.rate", "control.level": "plant.x"},
        0.7,
        parameters={"control.target": {"sweep": [1, 3]}, "control.explode": {"sweep": [False, True]}},
        outputs={"trajectories": 1},
    )
    runs = done.runs
    assert runs["final.plant.x"][[0, 2]].tolist() == pytest.approx(
        [target * (1 - 0.75**8) for target in (1, 3)]
    )
    assert (runs["final.control.calls"][0], runs["status"][1], runs["end_time"][1]) == (9, "error", 0.5)
    assert "control.py:13: RuntimeError: boom" in runs["message"][1]
    history = pyfmi_driver.read_result(done.folder / "trajectories" / "run_000000.mat")
    assert history["control.rate"][-1] == pytest.approx(1 - history["plant.x"][-1])


@pytest.mark.parametrize(
    ("connections", "parameters", "words"),
    [
        ({"a.uu": "b.y"}, {}, "Unknown input 'a.uu'.*Best matches: a.u"),
        ({"a.u": "b.yy"}, {}, "Unknown output 'b.yy'.*b.y"),
        ({"b.y": "a.u"}, {}, "'b.y'.*not an input"),
        ({"a.u": "b.n"}, {}, "'a.u' is Real and 'b.n' is Integer"),
        ({"a.u": "b.t"}, {}, "'a.u' is in m and 'b.t' is in s"),
        ({"a.u": ["b.y", "c.y"]}, {}, "'a.u' has two sources"),
        ({"a.u": "b.y", "a": {"u": "c.y"}}, {}, "'a.u'.*two sources"),
        ({"a.u": "b.y"}, {"a.u": 1}, "'a.u' has two sources"),
        (
            {"b.u": "c.y", "c.u": "b.y"},
            {},
            "algebraic loop: (c.y -> b.u -> b.y -> c.u|b.y -> c.u -> c.y -> b.u)",
        ),
    ],
)
def test_a_wrong_connection_is_named_before_the_first_run(coupled, connections, parameters, words):
    with pytest.raises(InputError, match=words):
        coupled({"a": INTEGRATOR, "b": GAIN, "c": GAIN}, connections, 1, parameters=parameters)


def test_two_fmus_approach_the_single_model_seed_by_seed(tmp_path):
    def lives(example, plant, valve, **simulation):
        study = pyfmi_driver.Study.load(EXAMPLES / example / "study.toml")
        # Ageing and faults five hundred times as fast give whole lives within hours.
        faster = {
            f"{plant}stack.bIon": 4e-5,
            f"{plant}coolant.drainTime": 1200,
            f"{valve}valve.failureRate": 1e-5,
        }
        content = study.content | {
            "parameters": faster,
            "simulation": {"stop_time": "10 h", **simulation},
            "end_of_life": [{"variable": f"{plant}voltage", "loss": 0.1, "cumulative": "30 min"}],
            "outputs": {"trajectories": 0},
        }
        out = tmp_path / f"{example}{simulation.get('communication_step')}"
        return pyfmi_driver.run(
            pyfmi_driver.Study(content, study.folder), out=out, runs=12, compiler="embedded", report=False
        ).runs["end_time"]

    single = lives("vasilyev", "", "")
    gaps = [
        abs(lives("coupled-valve", "plant.", "valve.", communication_step=h) / single - 1).median()
        for h in (60, 6, 0.3)
    ]
    assert single.nunique() > 4
    assert gaps[0] > gaps[1] > gaps[2]
    assert gaps[2] < 1e-3
