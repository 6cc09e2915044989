"""A fault's cost as one study estimates it, beside the gain in a second study that has the fault switched off.

python benchmarks/fault_reruns.py [EXAMPLE ...]
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

import pyfmi_driver as fc
from pyfmi_driver.case_studies.starters import EXAMPLES
from pyfmi_driver.lifetime.mean_interval import UNBOUNDED, mean_estimate

HOUR = 3600.0


def without(unit, hours_to_failure, mode):
    """Half of a unit's failures are of each mode."""
    rate = 0.5 / (hours_to_failure * HOUR)
    return {f"{unit}.failureRate": rate, f"{unit}.stuckOnShare": 0 if mode == "on" else 1}


# By example and fault: the parameters that switch it off.
SWITCHED_OFF = {
    "unheated-tank": {
        "pump2 stuck on": without("pump2", 175, "on"),
        "valve stuck off": without("valve", 320, "off"),
    },
    "heated-tank": {
        "pump2 stuck on": without("pump2", 350, "on"),
        "pump1 stuck off": without("pump1", 438, "off"),
        "valve stuck off": without("valve", 640, "off"),
    },
    "vasilyev": {
        name: {f"valve.health.T{number}.rate": 0}
        for number, name in enumerate(("blocking", "passing", "leaking", "frozen"), start=1)
    },
}
RUNS = {"unheated-tank": 20_000, "heated-tank": 20_000, "vasilyev": 1000}


def compare(example, runs, folder):
    study = fc.Study.load(EXAMPLES / example / "study.toml")
    options = {"runs": runs, "workers": 1, "report": False, "progress": False}
    usual = fc.run(study, out=folder / example, **options)
    faults = fc.analyse_folder(usual.folder).populations[0].faults.faults
    costs = {fault.name: fault.cost for fault in faults}
    for name, parameters in SWITCHED_OFF[example].items():
        with_it = usual.runs["end_time"].to_numpy()
        without_it = with_it.copy()
        again = np.arange(runs)
        if example == "vasilyev":
            # Each fault has its own transition and random numbers, so a run that never had it stays the same.
            again = np.flatnonzero(usual.runs[f"fault.{name}"].notna())
        with fc.Simulator(study, workers=1) as simulator:
            outcomes = simulator.run(pd.DataFrame([parameters] * len(again)), replicates=again)
        without_it[again] = outcomes["end_time"]
        with_it, without_it = np.minimum([with_it, without_it], costs[name].up_to)
        gain = mean_estimate(without_it - with_it, bounds=UNBOUNDED.of_a_change())
        figures = (costs[name].estimate, gain)
        print(f"| {example} | {name} | {' | '.join(each.scaled(1 / HOUR).text('h') for each in figures)} |")


if __name__ == "__main__":
    print("| Study | Fault | Estimated | Rerun |")
    with tempfile.TemporaryDirectory() as scratch:
        for example in sys.argv[1:] or SWITCHED_OFF:
            compare(example, RUNS[example], Path(scratch))
