"""The native engine: each whole run stays in C."""

import ctypes
import os
from collections.abc import Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from pyfmi_driver.engine.driver_library import (
    Clock,
    Doubles,
    FindFunction,
    SampleFunction,
    Signal,
    UnitSetup,
    load_driver,
)
from pyfmi_driver.engine.experiment import (
    ERROR,
    TOO_MUCH_WORK,
    Component,
    Experiment,
    Keep,
    Numbers,
    RunResult,
)
from pyfmi_driver.engine.exporter import Termination
from pyfmi_driver.engine.meter import Following, Meter
from pyfmi_driver.engine.pace import Pace
from pyfmi_driver.engine.python_component import PythonComponent
from pyfmi_driver.engine.small_states import unresolved_peaks
from pyfmi_driver.engine.standing import Reporter
from pyfmi_driver.fmi.binaries import library_in, unload
from pyfmi_driver.fmi.clocks import TIMED_KINDS
from pyfmi_driver.fmi.description import FmuInfo
from pyfmi_driver.fmi.states import StateStructure
from pyfmi_driver.fmi.variables import EXACT_IN_A_DOUBLE, Value, Variable
from pyfmi_driver.support.errors import SimulationError

if TYPE_CHECKING:
    from pyfmi_driver.engine.sparse_jacobian import SparseJacobian

_TYPE_CODES = "Float64 Float32 Int8 UInt8 Int16 UInt16 Int32 UInt32 Int64 UInt64 Boolean String".split()  # noqa: SIM905
_FMI2_TYPES = {"Real": "Float64", "Integer": "Int32", "Enumeration": "Int32"}
_GOING, _CENSORED, _END_OF_LIFE, _TERMINATED, _ERROR = range(5)
_IN_CONFIGURATION, _BEFORE_INITIALIZATION, _IN_INITIALIZATION = range(3)


def _set_when(variable: Variable) -> int:
    if variable.is_structural:
        return _IN_CONFIGURATION
    return _IN_INITIALIZATION if variable.causality == "input" else _BEFORE_INITIALIZATION


def _c_array(c_type: Any, items: Sequence[Any]) -> Any:
    return (c_type * len(items))(*items)


class NativeEngine:
    """``folders`` hold the unpacked components."""

    def __init__(self, experiment: Experiment, folders: Sequence[Path], reporter: Reporter) -> None:
        self._experiment, self._c = experiment, load_driver()
        timing, system = experiment.timing, experiment.system
        steps = (timing.tolerance, timing.max_step, timing.communication_step)
        self._run = self._c.run_new(timing.start_time, timing.stop_time, *steps, experiment.shared_histories)
        self._libraries: list[ctypes.CDLL] = []
        self._terminations: list[Termination] = []
        self._scripts: list[PythonComponent] = []
        self._jacobians: list[SparseJacobian] = []
        self._lent: list[object] = []  # C keeps pointers into these
        self._units = [
            self._add_unit(c, folder) for c, folder in zip(system.components, folders, strict=True)
        ]
        self._effort = self._c.run_effort(self._run).contents
        self._pace = Pace(self._run, self._units, system, reporter)
        self._result = (ctypes.c_double * (3 + len(experiment.outputs) + len(experiment.measures)))()
        self._meter = self._add_meter() if experiment.measured else None
        self._long_outputs = [
            at for at, name in enumerate(experiment.outputs) if system.variables[name].is_long
        ]
        self._values: Sequence[Value | None] = [None] * len(experiment.parameters)
        self._is_watching = self._is_fatal = False
        #: How much of the latest run was taken from a shared history, in seconds.
        self.skipped_time = 0.0
        for name in experiment.parameters:
            self._add(self._c.run_add_setting, self._run, self._signal(name))
        for name in experiment.outputs:
            self._add(self._c.run_add_output, self._run, self._signal(name))
        self._lent.append(output_times := np.array(experiment.output_times, float))
        self._c.run_lend_output_times(self._run, output_times.ctypes.data_as(Doubles), len(output_times))
        for target, source in system.connections:
            self._add(self._c.run_add_connection, self._run, self._signal(source), self._signal(target))
        for name, table in experiment.inputs.items():
            self._lent.append(columns := [np.ascontiguousarray(column, float) for column in table])
            pointers = (column.ctypes.data_as(Doubles) for column in columns)
            self._add(
                self._c.run_add_table,
                self._signal(name),
                *pointers,
                len(columns[0]),
                experiment.repeats_inputs,
            )
        for number, rule in enumerate(experiment.rules):
            limit, direction = (rule.loss, 0.0) if rule.loss is not None else rule.limit(0.0)
            signal, cumulative = self._signal(rule.variable), rule.cumulative is not None
            self._add(self._c.run_add_rule, signal, number, limit, direction, rule.duration, cumulative)

    @staticmethod
    def _add(function: Any, *arguments: object) -> None:
        if not function(*arguments):
            raise MemoryError

    def _add_unit(self, component: Component, folder: Path) -> int:
        info = component.fmu
        setup = self._python_setup(info) if info.is_python else self._fmu_setup(component, folder)
        setup.name = component.name.encode()
        setup.time_unit = info.time_unit
        if info.state_structure and not component.steps_itself:
            self._make_sparse(setup, info.state_structure)
        self._lent.append(setup)
        if not (unit := self._c.run_add_unit(self._run, setup)):
            raise SimulationError(
                f"The library in {info.path.name} lacks {self._message()}. Export it again."
            )
        if not info.is_python:
            self._adapt(unit, component, self._libraries[-1])
        for clock in info.input_clocks:
            declared = Clock(clock.reference, TIMED_KINDS.index(clock.kind), clock.interval, clock.shift)
            self._add(self._c.run_add_clock, unit, declared)
        return unit

    def _adapt(self, unit: int, component: Component, library: ctypes.CDLL) -> None:
        system, span = self._experiment.system, self._experiment.timing.span
        names = [rule.variable for rule in self._experiment.rules]
        ruled = [
            system.variables[name] for name in names if system.components[system.owner(name)] is component
        ]
        termination = component.exporter.adapt_unit(
            unit, library, interface=component.interface, span=span, ruled=ruled
        )
        self._terminations.append(termination)

    def _make_sparse(self, setup: UnitSetup, structure: StateStructure) -> None:
        from pyfmi_driver.engine.sparse_jacobian import SparseJacobian

        self._jacobians.append(jacobian := SparseJacobian(setup.states, structure.dependencies))
        setup.sparse = jacobian.address
        setup.state_references = _c_array(ctypes.c_uint, structure.state_references)
        setup.derivative_references = _c_array(ctypes.c_uint, structure.derivative_references)
        setup.reference_count = len(structure.state_references)

    def _python_setup(self, info: FmuInfo) -> UnitSetup:
        self._scripts.append(script := PythonComponent(info))
        interval = info.defaults.get("stepSize", 0.0)
        return UnitSetup(sample=SampleFunction(script.sample), values=script.values, sample_interval=interval)

    def _fmu_setup(self, component: Component, folder: Path) -> UnitSetup:
        info = component.fmu
        try:
            library = ctypes.CDLL(str(library_in(folder, info, component.interface)))
        except OSError as error:
            raise SimulationError(
                f"The library in {info.path.name} does not load: {error}. Install what it needs, or export it again."
            ) from None
        self._libraries.append(library)

        def find(name: bytes) -> int | None:
            prefixed = f"{info.interfaces[component.interface]}_{name.decode()}"
            function = getattr(library, name.decode(), None) or getattr(library, prefixed, None)
            return ctypes.cast(function, ctypes.c_void_p).value if function else None

        resources, nominals = folder / "resources", self._experiment.state_nominals[component.name]
        categories = [name.encode() for name in info.log_categories or ()]
        return UnitSetup(
            find=FindFunction(find),
            token=info.token.encode(),
            resources=os.fsencode(f"{resources}{os.sep}" if info.version == 3 else resources.as_uri()),
            categories=_c_array(ctypes.c_char_p, categories) if categories else None,
            logs=info.log_categories is not None,
            category_count=len(categories),
            version=info.version,
            cosimulation=component.steps_itself,
            states=info.states,
            nominals=_c_array(ctypes.c_double, nominals) if any(nominals) else None,
            largest_array=info.largest_array,
            uses_event_mode=component.uses_event_mode,
            indicators=info.indicators,
            fixed_step=component.fixed_step(self._experiment.timing.communication_step),
            survives_errors=info.survives_errors,
            # Other exporters' fmi2Reset often leaves something behind, so each run gets a new instance.
            reusable=info.by_us,
            iterates=info.iterates,
        )

    def _add_meter(self) -> Meter:
        meter = Meter(self._experiment, self._following)
        self._c.run_lend_meter(self._run, meter.address)
        for gauge, name in enumerate(meter.names):
            self._add(self._c.run_add_tap, self._signal(name), gauge, self._place_among_states(name))
        return meter

    def _following(self, name: str) -> Following:
        system = self._experiment.system
        component = system.components[system.owner(name)]
        if self._place_among_states(name) >= 0:
            return Following.BY_PIECES
        if component.steps_itself or not component.exporter.can_be_probed:
            return Following.BY_LINES
        return Following.BY_PROBES

    def _place_among_states(self, name: str) -> int:
        """Or -1 if it is no state."""
        system = self._experiment.system
        states = system.components[system.owner(name)].state_names
        known = [state for state in states if state in system.variables]
        state = system.distinct([*known, name])[name]
        return states.index(state) if state in states else -1

    def _signal(self, name: str) -> Signal:
        system = self._experiment.system
        variable = system.variables[name]
        return Signal(
            self._units[system.owner(name)],
            _TYPE_CODES.index(_FMI2_TYPES.get(variable.type, variable.type)),
            variable.reference,
            variable.size,
            variable.element,
            not variable.is_continuous,
            _set_when(variable),
        )

    def _message(self) -> str:
        return self._c.run_message(self._run).decode(errors="replace")

    def _recorded(self, *, changes: bool, width: int) -> Numbers:
        count = ctypes.c_size_t()
        numbers = self._c.run_recorded(self._run, changes, count)
        flat = np.ctypeslib.as_array(numbers, (count.value,)).copy() if count.value else np.empty(0)
        return flat.reshape(-1, width)

    def run(self, values: Sequence[Value], keep: Keep) -> RunResult:
        c, run, experiment = self._c, self._run, self._experiment
        for index, (value, before) in enumerate(zip(values, self._values, strict=True)):
            if value == before:
                continue
            if isinstance(value, str):
                self._add(c.run_set_text, run, index, value.encode())
            elif isinstance(value, int) and abs(value) > EXACT_IN_A_DOUBLE:
                self._add(c.run_set_text, run, index, b"%d" % value)
            else:
                c.run_set_number(run, index, value)
        self._values = values
        if keep == Keep.EVENTS and not self._is_watching:
            self._is_watching = True
            for number, name in enumerate(experiment.watched):
                self._add(c.run_add_watch, self._signal(name), number)
        for script in self._scripts:
            script.renew()
        for jacobian in self._jacobians:
            jacobian.renew()
        c.run_begin(run, experiment.timing.output_interval if keep else 0, keep == Keep.EVENTS)
        if experiment.shared_histories:
            self.skipped_time = c.run_time(run) - experiment.timing.start_time
        self._pace.begin()
        while (status := c.run_continue(run, self._result)) == _GOING:
            if experiment.most_work is not None and self._effort.work > experiment.most_work:
                work = int(self._effort.work)
                return RunResult(ERROR, c.run_time(run), "", TOO_MUCH_WORK, work=work, solver_gave_up=True)
            self._pace.report_if_due()
        end_time, rule, may_have_small_states, *numbers = self._result[:]
        result = self._result_of(status, keep, end_time, int(rule), numbers)
        if may_have_small_states and (small_states := self._small_states()):
            return result._replace(small_states=small_states, work=int(self._effort.work))
        return result

    def _small_states(self) -> dict[str, float]:
        found: dict[str, float] = {}
        for component, unit in zip(self._experiment.system.components, self._units, strict=True):
            names = component.state_names
            scales = np.zeros((3, len(names)))
            self._c.run_get_scales(unit, scales.ctypes.data_as(Doubles))
            peaks, errors, nominals = scales.tolist()
            found |= unresolved_peaks(names, peaks, errors, nominals, self._experiment.timing.tolerance)
        return found

    def _all_digits(self, output: int, rounded: float) -> float:
        if abs(rounded) <= EXACT_IN_A_DOUBLE:
            return rounded
        bits = self._c.run_output_bits(self._run, output)
        return bits - 2**64 if rounded < 0 else bits

    def _result_of(
        self, status: int, keep: Keep, end_time: float, rule: int, numbers: list[float]
    ) -> RunResult:
        experiment = self._experiment
        finals, measures = numbers[: len(experiment.outputs)], tuple(numbers[len(experiment.outputs) :])
        work = 0 if experiment.most_work is None else int(self._effort.work)
        rows = self._recorded(changes=False, width=1 + len(finals)) if keep else None
        changes = self._recorded(changes=True, width=4) if keep == Keep.EVENTS else None
        if status == _ERROR:
            of_meter = self._meter.failure() if self._meter else ""
            reasons = filter(None, (self._message(), of_meter, *(script.failure for script in self._scripts)))
            self._is_fatal = bool(self._c.run_is_fatal(self._run))
            failure = RunResult(
                ERROR, end_time, "", " ".join(reasons), (), rows, changes, work, self._is_fatal
            )
            return failure._replace(solver_gave_up=bool(self._c.run_solver_gave_up(self._run)))
        for at in self._long_outputs:
            finals[at] = self._all_digits(at, finals[at])
        terminated = status == _TERMINATED
        outcome, cause = experiment.ending(
            rule=rule if status == _END_OF_LIFE else None, terminated=terminated
        )
        message = ""
        if terminated:
            said = (
                *(flag.message for flag in self._terminations),
                self._message(),
                "The model asked to terminate.",
            )
            message = next(filter(None, said))
        curves = self._meter.curves() if self._meter else b""
        return RunResult(
            outcome, end_time, cause, message, finals, rows, changes, work, measures=measures, curves=curves
        )

    def close(self) -> None:
        if self._is_fatal:  # no call is allowed any more, not even to free the instance
            return
        if self._run:
            self._c.run_free(self._run)
            self._run = None
        if self._meter:
            self._meter.close()
        while self._libraries:
            unload(self._libraries.pop())


class ReloadingEngine:
    """Loads the FMUs' libraries anew for each run, which also resets their static variables."""

    def __init__(self, experiment: Experiment, folders: Sequence[Path], reporter: Reporter) -> None:
        self._load = partial(NativeEngine, experiment, folders, reporter)
        self._load().close()  # so that a library that does not load shows at once

    def run(self, values: Sequence[Value], keep: Keep) -> RunResult:
        with closing(self._load()) as engine:
            return engine.run(values, keep)

    def close(self) -> None:
        pass
