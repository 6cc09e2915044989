"""Fits the one factor on the gamma process's shape that gives the paper's mean remaining life.

The result is RECONCILING_FACTOR in prognostics/gamma_model.py, and steadiness in FuelCell/GammaDegradation.mo.
"""

from scipy.optimize import brentq

import pyfmi_driver as fc
from pyfmi_driver.case_studies.papers.houjaryie import PUBLISHED_MEAN_RUL, USED_STACK


def mean_life(factor: float) -> float:
    return fc.gamma_life(fc.GammaProcess.published("printed").steadier(factor), **USED_STACK).moments()[0]


factor = round(brentq(lambda factor: mean_life(factor) - PUBLISHED_MEAN_RUL, 1, 1000), 2)
print(f"A factor of {factor} gives {mean_life(factor):.1f} h")
