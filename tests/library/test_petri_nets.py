import numpy as np
import pytest

from pyfmi_driver import BuildError, SimulationError

NETS = "import FuelCellReliability.PetriNets.*;"


def times_of(run, name):
    return run.events.loc[run.events["variable"] == name, "time"].tolist()


@pytest.mark.parametrize("time", [1, 3, 50])
def test_a_repairable_unit_matches_its_availability_formula(fmu_of, ensemble, time):
    runs = ensemble(
        fmu_of("PetriNets.Validation.RepairableUnit"),
        simulation={"stop_time": time},
        ensemble={"runs": 10_000, "seed": time},
        outputs={"variables": ["up.tokens", "uptime"]},
    )
    assert (
        abs(runs["final.up.tokens"].mean() - (0.8 + 0.2 * np.exp(-0.5 * time)))
        < 4 * runs["final.up.tokens"].sem()
    )
    assert (
        abs(runs["final.uptime"].mean() - (0.8 * time + 0.4 * (1 - np.exp(-0.5 * time))))
        < 4 * runs["final.uptime"].sem()
    )


def test_weights_priorities_conditions_and_reading_arcs_fire_as_worked_out(simulated):
    run = simulated("PetriNets.Validation.FiringRules", events=True)
    assert times_of(run, "supply.firings") == [1, 2, 3]
    assert times_of(run, "takeTwo.firings") == [1, 2]
    assert times_of(run, "watcher.firings") == [2.75, 3.5, 4.25, 5, 5.75]
    assert [run[f"{place}.marking"][-1] for place in ("store", "pairs", "singles")] == [0, 2, 5]


@pytest.mark.parametrize(("priority", "winner"), [(1, "a"), (0, "b")])
def test_a_conflict_goes_to_the_lower_priority_and_then_the_first_arc(simulated, priority, winner):
    run = simulated(
        f"""{NETS} Place p(nOut=2, startTokens=1); DelayedTransition a(nIn=1), b(nIn=1);
        equation connect(p.outputs[1], a.inputs[1]); connect(p.outputs[2], b.inputs[1]);""",
        parameters={"b.priority": priority},
        stop_time=3,
    )
    assert run[f"{winner}.firings"][-1] == run["a.firings"][-1] + run["b.firings"][-1] == 1


def test_an_interrupted_delay_starts_anew(simulated):
    run = simulated(
        f"{NETS} DelayedTransition t(delay=2, condition=time < 1.5 or time > 3);", stop_time=6, events=True
    )
    assert times_of(run, "t.firings") == [5]


def test_a_cycle_of_immediate_transitions_is_an_error(simulated):
    with pytest.raises(SimulationError, match="endless chain"):
        simulated(
            f"""{NETS} Place p(nIn=1, nOut=1, startTokens=1); ImmediateTransition t(nIn=1, nOut=1);
            equation connect(p.outputs[1], t.inputs[1]); connect(t.outputs[1], p.inputs[1]);""",
            stop_time=1,
        )


def test_a_forgotten_seed_is_an_error(fmu_of):
    with pytest.raises(BuildError, match=r"t\(seed=seed\)"):
        fmu_of(f"{NETS} parameter Integer seed = 1; ExponentialTransition t;")


def test_the_valve_fails_as_its_rates_say(fmu_of, ensemble):
    modes = [f"valve.health.{mode}.tokens" for mode in ("blocking", "passing", "leaking", "frozen")]
    runs = ensemble(
        fmu_of("Plant.Validation.ValveFaults"), ensemble={"runs": 40_000}, outputs={"variables": modes}
    )
    marked = runs[[f"final.{mode}" for mode in modes]]
    assert marked.sum(axis=1).max() == 1
    assert abs(marked.sum(axis=1).mean() - (1 - np.exp(-0.4))) < 4 * marked.sum(axis=1).sem()
    assert (abs(marked.mean() - (1 - np.exp(-0.4)) / 4) < 4 * marked.sem()).all()
