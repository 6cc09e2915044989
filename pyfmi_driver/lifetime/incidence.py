"""Competing causes: the chance of having failed of each one, by time."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from pyfmi_driver.lifetime.estimate import Estimate, ShownAsTable, log_log_limits, tail_probability
from pyfmi_driver.lifetime.kaplan_meier import KaplanMeier
from pyfmi_driver.lifetime.life_data import LifeData


@dataclass(frozen=True, repr=False)
class CumulativeIncidence(ShownAsTable):
    """One cause's curve, which steps up to ``incidence`` at each of ``time``."""

    cause: str
    failures: int
    time: np.ndarray
    incidence: np.ndarray
    standard_error: np.ndarray
    curve: KaplanMeier

    def at(self, time: float) -> Estimate:
        """The share of all units that have failed of this cause by ``time``."""
        survival = self.curve.reliability(time)
        step = np.searchsorted(self.time, time, side="right") - 1
        if survival.value is None:
            return Estimate(None, self.at(self.curve.time[-1]).lower)
        if step < 0:
            reached = self.curve.table.at_risk[np.searchsorted(self.curve.time, time)]
            return Estimate(0.0, 0.0, 1 - tail_probability(self.curve.confidence) ** (1 / reached))
        lower, upper = self.limits(np.array([step]))
        return Estimate(self.incidence[step], lower[0], upper[0])

    def limits(self, steps: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Pointwise limits at the given steps; for a lone cause, the mirror of the survival curve's."""
        spared = 1 - self.incidence[steps]
        lower, upper = log_log_limits(spared, self.standard_error[steps], self.curve.confidence)
        none_spared = self.curve.band(self.curve.time[-1])[2]
        return 1 - np.where(spared > 0, upper, none_spared), 1 - np.where(spared > 0, lower, 0.0)

    def to_dataframe(self) -> pd.DataFrame:
        lower, upper = self.limits(np.arange(len(self.time)))
        return pd.DataFrame({"time": self.time, "incidence": self.incidence, "lower": lower, "upper": upper})


def cumulative_incidence(data: LifeData, *, confidence: float = 0.95) -> dict[str, CumulativeIncidence]:
    """Aalen and Johansen's estimate for each cause, the commonest first, with the delta method's variance.

    The curves add up to one minus the Kaplan-Meier curve. Treating other causes as censoring would instead
    overstate each.

    ``data`` holds the lives with their causes, and the curves are in its unit of time. ``confidence`` is the
    level of the intervals, between 0 and 1.
    """
    curve = KaplanMeier(data, confidence=confidence)
    return {cause: incidence_of(cause, data, curve) for cause in data.failures_by_cause()}


def incidence_of(cause: str, data: LifeData, curve: KaplanMeier) -> CumulativeIncidence:
    """The curve of one cause, given the Kaplan-Meier curve of all."""
    own = data.count_at(curve.time, np.asarray(data.cause == cause))
    steps = np.flatnonzero(own)
    own, at_risk = own[steps], curve.table.at_risk[steps]
    jump = np.where(steps > 0, curve.survival[steps - 1], 1.0) * own / at_risk
    incidence = np.cumsum(jump)
    if curve.is_complete and own.sum() == data.failures:
        incidence[curve.survival[steps] == 0] = 1.0
    # The variance of a running sum of jumps. The logarithms of the jumps at times i < j have the
    # covariance G(before i) - 1 / at_risk(i), where G is Greenwood's sum.
    shared = np.where(steps > 0, curve.greenwood[steps - 1], 0.0) - 1 / at_risk
    weighted = jump * shared
    variance = np.cumsum(jump * (2 * np.cumsum(weighted) - weighted + jump / own))
    error = np.sqrt(np.maximum(variance, 0.0))
    return CumulativeIncidence(cause, int(own.sum()), curve.time[steps], incidence, error, curve)
