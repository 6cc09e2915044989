"""The survival curve that suits the data, and what late entry does to it."""

import numpy as np

from pyfmi_driver.lifetime.kaplan_meier import KaplanMeier
from pyfmi_driver.lifetime.life_data import LifeData
from pyfmi_driver.lifetime.turnbull import Turnbull

SurvivalCurve = KaplanMeier | Turnbull


def survival_curve(data: LifeData, *, confidence: float = 0.95) -> SurvivalCurve:
    return (Turnbull if data.has_intervals else KaplanMeier)(data, confidence=confidence)


def collapse_time(data: LifeData, curve: SurvivalCurve) -> float | None:
    """When the curve falls to zero although older units are known: the few that were then followed all failed."""
    if not (data.has_late_entry and curve.is_complete):
        return None
    time = float(curve.time[np.argmax(curve.survival == 0)])
    return time if np.any(data.entry[data.observed] >= time) else None


def unwatched_span(data: LifeData) -> tuple[float, float] | None:
    """The first span of ages, between others, in which no unit was followed."""
    if not data.has_late_entry:
        return None
    rows = np.flatnonzero(data.observed)
    rows = rows[np.argsort(data.entry[rows])]
    reached, entry = np.maximum.accumulate(data.time[rows])[:-1], data.entry[rows][1:]
    gaps = np.flatnonzero(entry > reached)
    return (float(reached[gaps[0]]), float(entry[gaps[0]])) if len(gaps) else None
