"""All that an engine must know to make runs, and what it gives back."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from pyfmi_driver.engine.exporter import Exporter
from pyfmi_driver.engine.openmodelica.fmus import OpenModelicaExporter
from pyfmi_driver.fmi.description import CO_SIMULATION, FmuInfo
from pyfmi_driver.fmi.variables import Value, Variable
from pyfmi_driver.support.end_of_life import EndOfLife
from pyfmi_driver.support.errors import InputError, unknown_name

END_OF_LIFE, CENSORED, ERROR = "end_of_life", "censored", "error"
TOO_MUCH_WORK = "It was given up as too much work."
#: "count" is how often a variable became true, or grew. "first" is when it was first non-zero, or NaN.
MEASURE_KINDS = ("mean", "integral", "minimum", "maximum", "final", "count", "first")
Numbers = NDArray[np.float64]


@dataclass(frozen=True)
class Component:
    """An FMU and the interface by which it is run. A single model has no name."""

    name: str
    fmu: FmuInfo
    interface: str

    @property
    def exporter(self) -> Exporter:
        adapter = OpenModelicaExporter if self.fmu.by_openmodelica else Exporter
        return adapter(self.fmu)

    @property
    def steps_itself(self) -> bool:
        return self.interface == CO_SIMULATION

    @property
    def has_fixed_step(self) -> bool:
        return self.steps_itself and self.fmu.fixed_steps

    @property
    def uses_event_mode(self) -> bool:
        """Co-Simulation has a choice, unless the FMU has clocks."""
        return self.steps_itself and self.fmu.has_event_mode and self.fmu.has_clocks

    @property
    def state_names(self) -> list[str]:
        """As the system names them. An FMU that steps itself shows none."""
        if self.steps_itself:
            return []
        names = self.fmu.state_names
        if len(names) != self.fmu.states:
            names = tuple(f"state {number}" for number in range(1, self.fmu.states + 1))
        return [f"{self.name}.{name}" if self.name else name for name in names]

    def fixed_step(self, communication_step: float) -> float:
        """In seconds, or 0 if it can vary its step. An FMU that names none takes any, as long as all are alike."""
        return (self.fmu.defaults.get("stepSize") or communication_step) if self.has_fixed_step else 0.0


@dataclass(frozen=True)
class System:
    """The components, whose variables are named ``<component>.<variable>`` if there are names."""

    components: tuple[Component, ...]
    #: ``(input, output)``, in the order in which values are passed on.
    connections: tuple[tuple[str, str], ...] = ()

    @cached_property
    def _owners(self) -> dict[str, tuple[int, Variable]]:
        return {
            f"{component.name}.{name}" if component.name else name: (index, variable)
            for index, component in enumerate(self.components)
            for name, variable in component.fmu.variables.items()
        }

    @cached_property
    def variables(self) -> dict[str, Variable]:
        return {name: variable for name, (_, variable) in self._owners.items()}

    @property
    def name(self) -> str:
        return " + ".join(component.name or component.fmu.name for component in self.components)

    def owner(self, name: str) -> int:
        return self._owners[name][0]

    def variable(self, name: str) -> Variable:
        if name not in self.variables:
            raise unknown_name("variable", name, self.variables, where=self.name)
        return self.variables[name]

    def number(self, name: str) -> Variable:
        variable = self.variable(name)
        if not variable.is_number:
            raise InputError(
                f"'{name}' is of the type {variable.type}. Only numbers can be recorded or watched."
            )
        return variable

    def settable(self, name: str) -> Variable:
        if name not in self.variables:
            known = [name for name, variable in self.variables.items() if variable.settable]
            raise unknown_name("parameter", name, known, where=self.name)
        variable = self.variables[name]
        if variable.settable:
            return variable
        if variable.variability == "constant":
            reason = "the compiler has fixed its value"
        elif variable.is_fixed:
            reason = "it is calculated from other parameters, or the compiler has fixed its value"
        else:
            reason = "the model computes it"
        raise InputError(
            f"'{name}' cannot be set in {self.name}: {reason}. Change it in the source and build again, "
            "or see what can be set with `pyfmi-driver inspect`."
        )

    def distinct(self, names: Sequence[str]) -> dict[str, str]:
        """For each name, the first of ``names`` that is the very same variable."""
        first: dict[object, str] = {}
        found = {}
        for name in names:
            v = self.variables[name]
            found[name] = first.setdefault(
                (self.owner(name), v.type, v.reference, v.element, v.negated), name
            )
        return found


@dataclass(frozen=True, kw_only=True)
class Timing:
    """In seconds. ``max_step`` bounds the integrator's steps; ``communication_step`` is for Co-Simulation."""

    start_time: float
    stop_time: float
    output_interval: float
    tolerance: float
    max_step: float
    communication_step: float

    @property
    def span(self) -> float:
        return self.stop_time - self.start_time

    @property
    def curve_rows(self) -> int:
        """The number of output times before the stop time."""
        return max(1, math.ceil(self.span / self.output_interval - 1e-9))

    def curve_times(self) -> Numbers:
        return np.append(self.start_time + self.output_interval * np.arange(self.curve_rows), self.stop_time)


@dataclass(frozen=True)
class Measure:
    """One number that sums up a variable over a run. ``kind`` is one of `MEASURE_KINDS`."""

    kind: str
    variable: str


@dataclass(frozen=True, kw_only=True)
class Experiment:
    """Each run gives its own values for ``parameters``. ``inputs`` holds times and values."""

    system: System
    timing: Timing
    parameters: tuple[str, ...] = ()
    rules: tuple[EndOfLife, ...] = ()
    outputs: tuple[str, ...] = ()
    inputs: dict[str, tuple[Numbers, Numbers]] = field(default_factory=dict)
    #: Rising times at which an FMU's rows are recorded, in place of one at each output interval.
    output_times: tuple[float, ...] = ()
    #: Whether the span of the inputs' table is one period.
    repeats_inputs: bool = False
    #: The usual sizes of states, in place of those that their FMUs give.
    nominals: dict[str, float] = field(default_factory=dict)
    #: For how many sets of parameters the native engine may keep the history before the first random event.
    shared_histories: int = 0
    #: For trial runs, which count their work. One that does more than this is given up.
    most_work: float | None = None
    measures: tuple[Measure, ...] = ()
    #: The variables whose values at each output time every run gives back.
    curves: tuple[str, ...] = ()

    @property
    def measured(self) -> list[str]:
        """The variables of the measures and the curves."""
        return list(dict.fromkeys([*(measure.variable for measure in self.measures), *self.curves]))

    @cached_property
    def watched(self) -> list[str]:
        """The discrete variables whose changes make up a run's list of events."""
        names = [n for n, v in self.system.variables.items() if v.is_number and v.variability == "discrete"]
        # Of several names for one variable, the shallowest says most.
        kept = set(self.system.distinct(sorted(names, key=lambda name: name.count("."))).values())
        hidden = ["der("]
        for component in self.system.components:
            hidden += component.exporter.own_prefixes
        return [name for name in names if name in kept and not name.startswith(tuple(hidden))]

    @cached_property
    def state_nominals(self) -> dict[str, list[float]]:
        """For each state of each component, by the component's name. Where it is 0, the FMU's own answer holds."""
        found = {}
        for component in self.system.components:
            declared = component.exporter.state_nominals()
            found[component.name] = list(map(self.nominals.get, component.state_names, declared))
        return found

    def ending(self, *, rule: int | None = None, terminated: bool = False) -> tuple[str, str]:
        """The status and cause of a run that ended in good order."""
        if rule is not None:
            return (CENSORED if self.rules[rule].success else END_OF_LIFE), self.rules[rule].cause
        return (END_OF_LIFE, "terminate") if terminated and self.rules else (CENSORED, "")


class Keep(IntEnum):
    """How much of a run is kept."""

    END = 0
    TRAJECTORY = 1
    EVENTS = 2


class RunResult(NamedTuple):
    """``finals`` follow the outputs. ``rows`` are time and the outputs; ``changes`` are time, the index of a
    watched variable, and its values before and after. In a trial run, ``work`` counts the evaluations."""

    status: str
    end_time: float
    cause: str = ""
    message: str = ""
    finals: Sequence[float] = ()
    rows: Numbers | None = None
    changes: Numbers | None = None
    work: int = 0
    #: The FMU has reported a fatal error, after which no instance in its process can be trusted.
    is_fatal: bool = False
    #: The peak of each state that was too small for the solver to follow.
    small_states: dict[str, float] | None = None
    #: The nominal values with which the run was made again, to follow such states.
    rescaled: dict[str, float] | None = None
    #: These follow the experiment's measures. An error has none.
    measures: Sequence[float] = ()
    #: The error is the solver's, and the model has reported none.
    solver_gave_up: bool = False
    #: The experiment's curves at each output time before the end, and at the end, packed as in fmu/driver/stretches.h.
    curves: bytes = b""


class Engine(Protocol):
    def run(self, values: Sequence[Value], keep: Keep) -> RunResult: ...

    def close(self) -> None: ...
