"""A study's measures and faults: what the engine is asked for, and the columns that follow from its answer."""

import math
from collections.abc import Sequence
from typing import Any

from pyfmi_driver.engine.experiment import ERROR, Measure, RunResult, System, Timing
from pyfmi_driver.fmi.variables import Variable
from pyfmi_driver.study.measures import LIFE, sums_in_order
from pyfmi_driver.study.sections import Sections

Bounds = tuple[float, float]
_TYPES_OWN_LIMIT = 2**31 - 1


def known_bounds(variable: Variable) -> Bounds:
    """Those of a truth or a whole number. A real variable may pass its ``min`` and ``max`` with only a warning."""
    if variable.is_float:
        return -math.inf, math.inf
    low, high = variable.bounds
    return (-math.inf if low <= -_TYPES_OWN_LIMIT else low), (math.inf if high >= _TYPES_OWN_LIMIT else high)


class MeasurePlan:
    def __init__(self, sections: Sections, system: System, timing: Timing) -> None:
        self._entries, self.faults = sections.measures, sections.faults
        self._system, self._timing = system, timing
        self._sums = sums_in_order(self._entries)
        self._plain = {
            name: Measure(entry.kind, entry.variable)
            for name, entry in self._entries.items()
            if entry.variable is not None
        }
        onsets = [Measure("first", variable) for variable in self.faults.values()]
        self.for_engine = (*self._plain.values(), *onsets)
        for measure in self.for_engine:
            system.number(measure.variable)
        self.names = list(self._entries)
        self.columns = [
            *(f"measure.{name}" for name in self.names),
            *(f"fault.{name}" for name in self.faults),
        ]

    def values_of(self, result: RunResult) -> Sequence[float]:
        """One for each column. A run that ended in an error has none that is a number."""
        if not self.columns:
            return []
        if result.status == ERROR:
            return [math.nan] * len(self.columns)
        if not self._sums:
            return result.measures
        values = dict(zip(self._plain, result.measures, strict=False))
        values[LIFE] = result.end_time - self._timing.start_time
        for name, weights in self._sums.items():
            values[name] = sum(weight * values[term] for term, weight in weights.items())
        return [*(values[name] for name in self.names), *result.measures[len(self._plain) :]]

    def unit(self, name: str) -> str:
        measure = self._plain.get(name)
        if measure is None or measure.kind == "count":
            return ""
        unit = self._system.variables[measure.variable].unit
        if measure.kind != "integral":
            return unit
        if unit in ("", "1"):
            return "s"
        if unit.endswith("/s"):
            return unit.removesuffix("/s").removeprefix("1")
        return f"s.{unit}" if "/" in unit else f"{unit}.s"

    def bounds(self, name: str) -> Bounds:
        if name == LIFE:
            return 0, self._timing.span
        if name in self._sums:
            terms = [(weight, self.bounds(term)) for term, weight in self._sums[name].items() if weight]
            ends = [sorted((weight * low, weight * high)) for weight, (low, high) in terms]
            return sum(low for low, _ in ends), sum(high for _, high in ends)
        kind, variable = self._plain[name].kind, self._plain[name].variable
        if kind == "count":
            return 0, math.inf
        low, high = known_bounds(self._system.variables[variable])
        if kind == "integral":  # a life may be of any length up to the span
            return min(0, low * self._timing.span), max(0, high * self._timing.span)
        return low, high

    def described(self) -> dict[str, dict[str, Any]]:
        return {
            name: {
                "kind": entry.kind,
                "variable": entry.variable,
                "unit": self.unit(name),
                "bounds": self.bounds(name),
            }
            for name, entry in self._entries.items()
        }
