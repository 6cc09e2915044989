"""Fits stack.damageTime to the mean life at 3.8 V, the first row of the paper's Table 3, and to nothing else.

The result is the value in CaseStudies/BalanceOfPlantStudy.mo. The seed differs from the replay's.
"""

import math
from tempfile import TemporaryDirectory

import pyfmi_driver as fc
from pyfmi_driver.case_studies.starters import EXAMPLES

TARGET_HOURS = 6723
RUNS, SEED = 5000, 2016


def mean_life(damage_hours: float) -> float:
    study = fc.Study.load(EXAMPLES / "fecarotti" / "study.toml")
    study = study.with_parameters({"stack.damageTime": f"{damage_hours} h"})
    content = study.content | {"ensemble": {"runs": RUNS, "seed": SEED}, "outputs": {"trajectories": 0}}
    with TemporaryDirectory() as folder:
        lives = fc.run(content, out=folder, report=False, progress=False).runs["end_time"] / 3600
    print(f"stack.damageTime = {damage_hours:.4g} h gives {lives.mean():.0f} +- {lives.sem():.0f} h")
    return float(lives.mean())


# Life grows about as the square root of the damage time, so this iteration settles in a few steps.
damage_hours = 45.0
while abs(math.log(ratio := TARGET_HOURS / mean_life(damage_hours))) > 1e-3:
    damage_hours = round(damage_hours * ratio**2.2, 2)
