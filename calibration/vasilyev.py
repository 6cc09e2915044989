"""Fits stack.bIon so that a stack with no valve fault lives 4750 h, the middle of the paper's range.

The result is the value in CaseStudies/CoolingValveStudy.mo.
"""

from scipy.optimize import brentq

import pyfmi_driver as fc
from pyfmi_driver.case_studies.starters import EXAMPLES

TARGET_HOURS = 4750

study = fc.Study.load(EXAMPLES / "vasilyev" / "study.toml")
fmu = fc.build(study["model"]["name"])


def life_in_hours(rate: float) -> float:
    result = fc.simulate(
        fmu,
        parameters={"stack.bIon": rate, "valve.failureRate": 0},
        stop_time="10000 h",
        end_of_life=study.rules,
        variables=["stack.voltage"],
    )
    return result.end_time / 3600


rate = brentq(lambda rate: life_in_hours(rate) - TARGET_HOURS, 4e-8, 7e-8, xtol=1e-12)
print(f"stack.bIon = {rate:.4g} 1/s gives {life_in_hours(float(f'{rate:.4g}')):.1f} h")
