"""How often the 95 % intervals of measures, curves, Sobol indices and optima hold their known answers, over seeds.

python benchmarks/decision_intervals.py [measures] [changes] [curves] [sensitivity] [optimise]
"""

import math
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import integrate, linalg

import pyfmi_driver as fc
from pyfmi_driver.ensemble.resumable import ResumableSimulator
from pyfmi_driver.lifetime.mean_interval import Bounds, change_estimate, mean_estimate

HOUR = 3600
OPTIONS = {"workers": 1, "compiler": "embedded", "progress": False}
VALIDATION = "FuelCellReliability.Plant.Validation."


def show(name, estimates, truth):
    hits = [
        (each.lower is None or each.lower <= truth) and (each.upper is None or truth <= each.upper)
        for each in estimates
    ]
    values = np.array([each.value for each in estimates])
    error = values.std(ddof=1) / math.sqrt(len(values))
    print(
        f"{name:44} {truth:10.6g}   ours {values.mean():10.6g} +- {error:<8.2g} held {sum(hits)} of {len(hits)}"
    )


def measures():
    two_of_three = {
        "at the end": ({"final": "working"}, 0.9865),
        "failures": ({"count": "failures"}, 2.853),
        "downtime": ({"integral": "plant.down"}, 12.14 * HOUR),
    }
    cluster = {
        "repairs": ({"count": "repairs"}, 17.369778),
        "downtime": ({"integral": "belowMinimum"}, 4.6591924e-3 * HOUR),
    }
    cases = [("TwoOutOfThree", "1000 h", two_of_three), ("WorkstationCluster", "2000 h", cluster)]
    samples, runs = 200, 1000
    for model, stop_time, known in cases:
        study = {
            "model": {"name": VALIDATION + model},
            "simulation": {"stop_time": stop_time},
            "measures": {name: measure for name, (measure, _) in known.items()},
        }
        with ResumableSimulator("coverage", study, out=None, **OPTIONS) as simulator:
            outcomes = simulator.run(runs=samples * runs)
            for name, (_, truth) in known.items():
                groups = outcomes[f"measure.{name}"].to_numpy().reshape(samples, runs)
                estimates = [mean_estimate(group, bounds=simulator.bounds_of(name)) for group in groups]
                show(f"{model}, {name}", estimates, truth)


def failed_units(hours, repair_hours=50):
    """The chances that 0, 1, 2 or 3 of the three units are down, from their Markov chain."""
    rates = np.diag([3e-3, 2e-3, 1e-3], 1) + np.diag([1 / repair_hours] * 3, -1)
    return linalg.expm((rates - np.diag(rates.sum(axis=1))) * hours)[0]


def mean_downtime(hours, repair_hours=50):
    return HOUR * integrate.quad(lambda time: failed_units(time, repair_hours)[2:].sum(), 0, hours)[0]


def changes():
    """Most pairs of runs have the same downtime."""
    samples, runs = 400, 100
    study = {
        "model": {"name": VALIDATION + "TwoOutOfThree"},
        "simulation": {"stop_time": "100 h"},
        "measures": {"downtime": {"integral": "plant.down"}},
    }
    repairs = (50, 45)
    truth = mean_downtime(100, repairs[1]) - mean_downtime(100, repairs[0])
    with ResumableSimulator("coverage", study, out=None, **OPTIONS) as simulator:
        before, after = (
            simulator.run({"plant.meanTimeToRepair": hours * HOUR}, runs=samples * runs)["measure.downtime"]
            for hours in repairs
        )
    groups = (after - before).to_numpy().reshape(samples, runs)
    bounds = Bounds(0, 100 * HOUR)
    as_measure = [mean_estimate(group, bounds=bounds.of_a_change()) for group in groups]
    show("a change in downtime, as a measure", as_measure, truth)
    show("as a life", [change_estimate(group, 0.95, bounds) for group in groups], truth)


def curves():
    samples, hours = 200, np.arange(100, 1001, 100)
    chances = np.array([failed_units(each) for each in hours])
    known = {
        "working": chances[:, :2].sum(axis=1),
        "units": chances @ [3, 2, 1, 0],
        "power": 2000 * chances[:, :2].sum(axis=1),
        "downtime": [mean_downtime(each) for each in hours],
    }
    study = own_model(
        "Curves",
        simulation={"stop_time": "1000 h", "output_interval": "100 h"},
        parameters={"batch": {"sweep": list(range(samples))}},
        outputs={"curves": list(known), "trajectories": 0},
    )
    for runs in (100, 1000):
        with tempfile.TemporaryDirectory() as folder:
            fc.run(study, out=folder, runs=runs, report=False, **OPTIONS)
            table = pd.read_csv(Path(folder, "curves.csv")).query("time > 0")
        for name, rows in table.groupby("variable"):
            truth = np.tile(known[name], samples)
            held = (rows["lower"] <= truth) & (truth <= rows["upper"])
            print(f"the curve of {name}, {runs} runs: held {held.sum()} of {len(held)}")


def own_model(name, **sections):
    source = Path(__file__).with_name(f"{name}.mo")
    return {"model": {"name": name, "sources": [source]}, **sections}


def sensitivity():
    def over_seeds(study, quantity):
        studies = (study | {"ensemble": {"seed": seed}} for seed in range(100))
        return [fc.sensitivity(each, of=quantity, runs=512, **OPTIONS) for each in studies]

    angles = {name: {"between": [-math.pi, math.pi]} for name in ("x1", "x2", "x3")}
    found = over_seeds(own_model("Ishigami", simulation={"stop_time": 1}, parameters=angles), "final.y")
    for name, first, total in (("x1", 0.313905, 0.557589), ("x2", 0.442411, 0.442411), ("x3", 0, 0.243684)):
        show(f"Ishigami, first order of {name}", [each.indices[name].first for each in found], first)
        show(f"Ishigami, total of {name}", [each.indices[name].total for each in found], total)

    rule = {"variable": "up.tokens", "below": 0.5}
    sections = {
        "simulation": {"stop_time": 9},
        "parameters": {"x1": {"between": [-2, 2]}},
        "end_of_life": rule,
    }
    found = over_seeds(own_model("Ishigami", **sections), "life")
    mean, mean_square = 1 + 4 / 3, 1 + 8 / 3 + 16 / 5  # of the longest life
    variance = mean_square / 3 - mean**2 / 4
    show(
        "a uniform life, first order of the seed",
        [each.seed.first for each in found],
        mean**2 / 12 / variance,
    )
    show(
        "a uniform life, total of the seed", [each.seed.total for each in found], mean_square / 12 / variance
    )


def expected_cost(interval, span):
    """Of age replacement in ``span`` hours: the long-run rate, and the constant of a renewal reward process."""

    def survival(t):
        return math.exp(-((t / 1000) ** 2.5))

    length = integrate.quad(survival, 0, interval)[0]
    square = integrate.quad(lambda t: 2 * t * survival(t), 0, interval)[0]
    cost = 5 - 4 * survival(interval)
    length_times_cost = 5 * length - 4 * interval * survival(interval)
    return cost / length * span + cost * square / (2 * length**2) - length_times_cost / length


def optimise():
    span, free = 20_000, {"between": ["100 h", "2000 h"]}
    one = {"model": {"name": VALIDATION + "ReplacementPolicies"}, "parameters": {"interval": free}}
    five = own_model("FiveUnits", parameters={"interval": [{"between": [100 * HOUR, 2000 * HOUR]}] * 5})
    least = expected_cost(493.05, span)
    for name, study, quantity, seeds in (("one", one, "final.ageCost", 40), ("five", five, "final.cost", 3)):
        intervals, losses, hits, points = [], [], 0, []
        for seed in range(seeds):
            seeded = study | {"simulation": {"stop_time": f"{span} h"}, "ensemble": {"seed": seed}}
            found = fc.optimise(seeded, minimise=quantity, **OPTIONS)
            chosen = [value / HOUR for value in found.best.values()]
            truth = sum(expected_cost(interval, span) for interval in chosen)
            hits += found.objective.lower <= truth <= found.objective.upper
            intervals += chosen
            losses.append(100 * (truth / len(chosen) / least - 1))
            points.append(found.runs / found.runs_at_each_point)
        print(
            f"age replacement, {name} free: {np.mean(intervals):.0f} +- {np.std(intervals):.0f} h (493 h); "
            f"{np.mean(losses):.2f} % dearer than the optimum, at most {max(losses):.2f} %; "
            f"held {hits} of {seeds}; {np.mean(points):.0f} points"
        )


if __name__ == "__main__":
    parts = {each.__name__: each for each in (measures, changes, curves, sensitivity, optimise)}
    for part in sys.argv[1:] or parts:
        parts[part]()
