"""The survival curve that suits the data, and what late entry does to it."""

import numpy as np

from pyfmi_driver.lifetime.estimate import format_number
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


def observation_notes(data: LifeData, curve: SurvivalCurve) -> list[str]:
    """What intervals and late entry mean for the figures that assume no distribution."""
    notes = []

    def age(time: float) -> str:
        return f"{format_number(time, 6)} {data.unit}".rstrip()

    if data.has_intervals:
        notes.append(
            f"{data.count[data.in_interval].sum():.0f} of the {data.failures} failures are only known to lie "
            "in an interval. Between inspections the curve is a straight line, and its limits allow for any course."
        )
    if data.has_intervals and len(data.failures_by_cause()) > 1:
        notes.append("Causes are counted, but their shares of all units need exact failure times.")
    if curve.first_entry > 0:
        notes.append(
            f"No unit was followed before the age of {age(curve.first_entry)}, so the {curve.name} figures "
            "are those of units that reach it. The fits are for new units."
        )
    if collapse := collapse_time(data, curve):
        notes.append(
            f"All units that were followed at {age(collapse)} had failed by then, so the {curve.name} curve "
            "cannot take in those that entered later, and gives no figures from there on. Quote the fits."
        )
    elif gap := _unwatched_span(data):
        notes.append(
            f"No unit was followed between the ages of {age(gap[0])} and {age(gap[1])}. The {curve.name} "
            "curve assumes that none fails there, so it is too high from there on. Quote the fits."
        )
    return notes


def _unwatched_span(data: LifeData) -> tuple[float, float] | None:
    """The first span of ages, between others, in which no unit was followed."""
    if not data.has_late_entry:
        return None
    rows = np.flatnonzero(data.observed)
    rows = rows[np.argsort(data.entry[rows])]
    reached, entry = np.maximum.accumulate(data.time[rows])[:-1], data.entry[rows][1:]
    gaps = np.flatnonzero(entry > reached)
    return (float(reached[gaps[0]]), float(entry[gaps[0]])) if len(gaps) else None
