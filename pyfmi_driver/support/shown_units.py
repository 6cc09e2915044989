"""The unit in which a reader is shown each value: the study's own words first, and then the model's."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from pyfmi_driver.support.durations import HOUR, SECONDS_PER_UNIT, readable_unit
from pyfmi_driver.support.units import (
    USUAL_UNITS,
    DisplayUnit,
    UnitError,
    split_quantity,
    unit_taken_for_none,
)

PERCENT = DisplayUnit("%", 100.0)
_SLOW_RATE = 0.01
_RATES = ("1/s", "s-1")


@dataclass(frozen=True)
class ShownUnits:
    """``units`` and ``display_units`` are the model's, by variable. ``study`` is as the user wrote it."""

    units: Mapping[str, str] = field(default_factory=dict)
    display_units: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    study: Mapping[str, Any] = field(default_factory=dict)

    def of(self, variable: str, size: float | None = None) -> DisplayUnit:
        """``size`` is that of the largest value, by which a time or a rate gets a unit that suits it."""
        for _, unit in self._written(variable):
            return unit
        if variable in self.display_units:
            return DisplayUnit.from_dict(self.display_units[variable])
        own = self.units.get(variable, "")
        if size is not None and own == "s":
            return _time_unit_for(size)
        if size is not None and own in _RATES and abs(size) < _SLOW_RATE:
            return DisplayUnit("1/h", HOUR)
        return DisplayUnit("" if own == "1" else own)

    def text(self, variable: str, value: float, *, size: float | None = None, digits: int = 10) -> str:
        """One value with its unit. One that the study gives with a unit is quoted."""
        for text, unit in self._written(variable):
            number, _ = split_quantity(text) or (math.nan, "")
            if math.isclose(number, unit.of(value), rel_tol=1e-12, abs_tol=1e-12 * abs(unit.offset)):
                return text
        unit = self.of(variable, value if size is None else size)
        return f"{unit.of(value):.{digits}g} {unit.name}".rstrip()

    def of_time(self, longest: float) -> DisplayUnit:
        """That of the study's stop time, or else one that suits the ``longest`` time in seconds."""
        simulation = self.study.get("simulation")
        stop_time = simulation.get("stop_time") if isinstance(simulation, Mapping) else None
        _, name = split_quantity(str(stop_time)) or (0, "")
        seconds = SECONDS_PER_UNIT.get(name.lower())
        if seconds is None:
            return _time_unit_for(longest)
        return DisplayUnit(name.lower(), 1 / seconds)

    def of_measure(
        self,
        kind: str,
        variable: str | None,
        unit: str,
        *,
        is_share: bool,
        time: DisplayUnit,
        size: float | None = None,
    ) -> DisplayUnit:
        """For a measure whose own is ``unit``. ``is_share`` says that it lies between 0 and 1."""
        own = "" if unit == "1" else unit
        if kind == "mean" and is_share and not own:
            return PERCENT
        if variable and kind in ("mean", "minimum", "maximum", "final"):
            shown = self.of(variable, size)
            if shown.name:
                return shown
        if own == "s":
            return time
        if kind == "integral" and variable and own == f"{self.units.get(variable)}.s":
            shown = self.of(variable)
            # The integral of a temperature is one of kelvins.
            if shown.name.isalpha() and not shown.offset:
                return DisplayUnit(f"{shown.name}.{time.name}", shown.factor * time.factor)
        if kind == "integral" and own.endswith(".s") and "/" not in own:
            return DisplayUnit(f"{own.removesuffix('.s')}.{time.name}", time.factor)
        if kind == "integral" and own.startswith("s."):
            return DisplayUnit(f"{time.name}.{own.removeprefix('s.')}", time.factor)
        return DisplayUnit(own)

    def _written(self, variable: str) -> Iterator[tuple[str, DisplayUnit]]:
        for text in _texts(self._given_to(variable)):
            _, name = split_quantity(text) or (0, "")
            unit = self._display(name, variable) if name else None
            if unit:
                yield " ".join(text.split()), unit

    def _given_to(self, variable: str) -> list[Any]:
        given = [_parameter(self.study.get("parameters"), variable)]
        rules = self.study.get("end_of_life")
        for rule in rules if isinstance(rules, list | tuple) else [rules]:
            if isinstance(rule, Mapping) and rule.get("variable") == variable:
                given += [rule.get("below"), rule.get("above")]
        return given

    def _display(self, name: str, variable: str) -> DisplayUnit | None:
        models = self.display_units.get(variable, {})
        if models.get("name") == name:
            return DisplayUnit.from_dict(models)
        if name.lower() in SECONDS_PER_UNIT and (self.units.get(variable) or "s") in SECONDS_PER_UNIT:
            name = name.lower()
        if name.startswith("/"):
            name = f"1{name}"
        try:
            own = self.units.get(variable) or unit_taken_for_none(name)
        except UnitError:
            return None
        return USUAL_UNITS.display(name, own, difference=models.get("is_difference", False))


def _time_unit_for(size: float) -> DisplayUnit:
    name, seconds = readable_unit(abs(size))
    return DisplayUnit(name, 1 / seconds)


def _parameter(table: Any, name: str) -> Any:
    """TOML makes nested tables of a dotted name without quotes."""
    if not isinstance(table, Mapping):
        return None
    if name in table:
        return table[name]
    first, _, rest = name.partition(".")
    return _parameter(table.get(first), rest)


def _texts(given: Any) -> Iterator[str]:
    if isinstance(given, str):
        yield given
    elif isinstance(given, Mapping):
        yield from _texts(list(given.values()))
    elif isinstance(given, list | tuple):
        for each in given:
            yield from _texts(each)
