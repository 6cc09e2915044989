"""Condition-based replacement of a stack."""

from typing import ClassVar

from pyfmi_driver import HealthFilter, PolarizationCurve

# The new stack's curve, as `pyfmi-driver polarization` would give it.
CURVE = PolarizationCurve(cells=8, parameters={"E": 0.95, "A": 0.03, "R": 1e-3, "B": 0.04, "iL": 330})


class Watcher:
    """Calls for replacement once the lower bound of the remaining life is shorter than the notice."""

    inputs: ClassVar = {"current": "A", "voltage": "V"}
    outputs: ClassVar = {"alpha": "1", "replace": bool}
    step = "607 s"

    def __init__(self, notice: float = 36_000.0, limit: float = 0.5) -> None:
        self.notice_hours = notice / 3600
        self.filter = HealthFilter(CURVE, alpha_limit=limit, offset=0.0)

    def update(self, time: float, inputs: dict[str, float]) -> dict[str, float]:
        # The first call comes before the stack's first measurement.
        if inputs["current"] > 0:
            self.filter.update(time, inputs["current"], inputs["voltage"])
        if self.filter.state is None or time < 24 * 3600:  # a day's data tell the speed of ageing
            return {"alpha": 0.0, "replace": False}
        soonest, _, _ = self.filter.remaining_life()
        return {"alpha": self.filter.state.alpha, "replace": soonest < self.notice_hours}
