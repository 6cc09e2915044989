"""What measures and curves add to the runs of the heated tank, and the memory of a million runs with curves.

    python benchmarks/measures.py [cost] [million]

The cost is the processor time of the command and its worker together. The variants take turns, and each is held
against the plain study of its own round.
"""

import statistics
import sys
import tempfile
from pathlib import Path
from typing import Any

from contenders import processor_seconds
from engines import example
from scaling import watched

import pyfmi_driver as fc
from pyfmi_driver.case_studies.starters import EXAMPLES

RUNS, ROUNDS = 20_000, 25
MEASURES = {
    "measures": {"warmth": {"mean": "T"}, "hottest": {"maximum": "T"}, "starts": {"count": "control.pump2"}},
    "faults": {"dry": "driedOut.tokens"},
}


def with_curves(*names: str) -> dict[str, Any]:
    return {"outputs": example("heated-tank")["outputs"] | {"curves": list(names)}}


def seconds(changes: dict[str, Any], runs: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        start = processor_seconds()
        study = example("heated-tank").content | {"faults": {}} | changes
        fc.run(study, out=folder, runs=runs, workers=1, compiler="embedded", report=False, progress=False)
        return processor_seconds() - start


def cost() -> None:
    variants = {
        "nothing": {},
        "three measures and a fault": MEASURES,
        "those, and curves of T and level at 1001 times": MEASURES | with_curves("T", "level"),
        "the mean and the curve of stress, which is no state": {"measures": {"load": {"mean": "stress"}}}
        | with_curves("stress"),
    }
    seconds(MEASURES | with_curves("T"), 1)  # builds and imports
    rounds = [{name: seconds(changes, RUNS) for name, changes in variants.items()} for _ in range(ROUNDS)]
    print("\n| with | µs a run | more, median | mean | its standard error |\n| --- | --- | --- | --- | --- |")
    for name in variants:
        each = 1e6 * statistics.median(times[name] for times in rounds) / RUNS
        more = [times[name] / times["nothing"] - 1 for times in rounds]
        median, mean = statistics.median(more), statistics.mean(more)
        error = statistics.stdev(more) / ROUNDS**0.5
        print(f"| {name} | {each:.0f} | {median:.0%} | {mean:.0%} | {error:.1%} |")


def million() -> None:
    print("\n| runs | peak MB of the command and two workers, with the report |\n| --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        text = (EXAMPLES / "heated-tank" / "study.toml").read_text(encoding="utf-8")
        study = Path(folder) / "study.toml"
        study.write_text(f'{text}curves = ["T", "level"]\n', encoding="utf-8")
        arguments = [
            "--runs",
            "1000000",
            "--workers",
            "2",
            "--compiler",
            "embedded",
            "--out",
            f"{folder}/out",
        ]
        _, peak = watched([sys.executable, "-m", "pyfmi_driver", "run", str(study), *arguments])
        print(f"| 1,000,000 | {peak:.0f} |")


PARTS = {"cost": cost, "million": million}

if __name__ == "__main__":
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
