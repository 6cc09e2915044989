"""A run's measures and curves. Every engine tells fmu/driver/meter.c how the variables go, and that computes them."""

import ctypes
from collections.abc import Callable, Sequence
from enum import IntEnum
from typing import Any

import numpy as np

from pyfmi_driver.engine.driver_library import Doubles, GaugeSetup, ProbeFunction, load_driver
from pyfmi_driver.engine.experiment import MEASURE_KINDS, Experiment, Numbers, RunResult
from pyfmi_driver.fmi.variables import Variable
from pyfmi_driver.support.errors import SimulationError

# Below these, a piece would be fitted to the rounding of the variable or of the solvers inside the model.
_TIGHTEST_TOLERANCE, _TIGHTEST_FOR_FLOAT32 = 1e-10, 1e-6
_FAILURES = {
    1: "There is no memory left to follow '{}'.",
    2: "'{}' is not a finite number, so it has no measure or curve.",
    3: "'{}' changes too fast to be followed for a measure or a curve. Shorten max_step, or if it is only rounding "
    "noise, give it a nominal value in the model.",
}


class Following(IntEnum):
    """Mirrors ``Following`` in fmu/driver/meter.h."""

    AT_END = 0
    BY_JUMPS = 1
    BY_LINES = 2
    BY_PIECES = 3
    BY_PROBES = 4


class Meter:
    """Has a gauge for each of ``experiment.measured``. ``follow`` says how the engine follows a continuous one."""

    def __init__(self, experiment: Experiment, follow: Callable[[str], Following]) -> None:
        self._c, self._experiment = load_driver(), experiment
        self.names = experiment.measured
        timing, curves = experiment.timing, experiment.curves
        rows = timing.curve_rows if curves else 0
        steps = (timing.output_interval, timing.max_step)
        self.address = self._c.meter_new(timing.start_time, timing.stop_time, *steps, rows, len(curves))
        if not self.address:
            raise MemoryError
        self._packed: Any = ctypes.cast(
            self._c.meter_packed_curves(self.address), ctypes.POINTER(ctypes.c_char)
        )
        self.followings = [self._following(name, follow) for name in self.names]
        for name, following in zip(self.names, self.followings, strict=True):
            variable = experiment.system.variables[name]
            column = curves.index(name) if name in curves else -1
            setup = GaugeSetup(following, column, variable.nominal, self._tolerance(variable))
            if not self._c.meter_add_gauge(self.address, setup):
                raise MemoryError
        for measure in experiment.measures:
            gauge, kind = self.names.index(measure.variable), MEASURE_KINDS.index(measure.kind)
            if not self._c.meter_add_measure(self.address, gauge, kind):
                raise MemoryError

    def _following(self, name: str, follow: Callable[[str], Following]) -> Following:
        experiment = self._experiment
        kinds = {measure.kind for measure in experiment.measures if measure.variable == name}
        if kinds == {"final"} and name not in experiment.curves:
            return Following.AT_END
        return follow(name) if experiment.system.variables[name].is_continuous else Following.BY_JUMPS

    def _tolerance(self, variable: Variable) -> float:
        tightest = _TIGHTEST_FOR_FLOAT32 if variable.type == "Float32" else _TIGHTEST_TOLERANCE
        return max(self._experiment.timing.tolerance, tightest)

    def curves(self) -> bytes:
        """Of the run that has just ended in good order."""
        if not self._experiment.curves:
            return b""
        return self._packed[: self._c.meter_pack_curves(self.address)]

    def failure(self) -> str:
        """Why it could not follow a variable, unless the engine knows that better."""
        gauge = ctypes.c_size_t()
        failure = self._c.meter_failure(self.address, gauge)
        return _FAILURES.get(failure, "").format(self.names[gauge.value])

    def close(self) -> None:
        if self.address:
            self._c.meter_free(self.address)
            self.address = None

    # The rest is for engines in Python. Its errors are `SimulationError`.

    def begin(self, *, may_overshoot: bool) -> None:
        self._c.meter_begin(self.address, may_overshoot)

    def _check(self) -> None:
        if failure := self.failure():
            raise SimulationError(failure)

    def move(self, gauge: int, time: float, value: float) -> None:
        """At the time at which the gauge already stands, this is a jump."""
        self._c.meter_move(self.address, gauge, time, value)
        self._check()

    def move_through(self, gauge: int, times: Numbers, values: Numbers) -> None:
        columns = [np.ascontiguousarray(column, float) for column in (times, values)]
        pointers = [column.ctypes.data_as(Doubles) for column in columns]
        self._c.meter_move_through(self.address, gauge, *pointers, len(times))
        self._check()

    def probe_until(self, gauges: Sequence[int], end: float, read: Callable[[float], list[float]]) -> None:
        """``read`` gives the values of the ``gauges`` at a time."""
        numbers, values = (ctypes.c_size_t * len(gauges))(*gauges), (ctypes.c_double * len(gauges))()
        errors: list[Exception] = []

        def probe(_context: int, time: float, _values: object) -> bool:
            try:
                for place, value in enumerate(read(time)):
                    values[place] = value
            except Exception as error:  # it cannot pass through C
                errors.append(error)
            return not errors

        self._c.probing_follow(self.address, numbers, len(gauges), end, ProbeFunction(probe), None, values)
        if errors:
            raise errors[0]
        self._check()

    def settle(self) -> None:
        self._c.meter_settle(self.address)

    def completed(self, result: RunResult) -> RunResult:
        """With its measures and curves."""
        measures = (ctypes.c_double * len(self._experiment.measures))()
        self._c.meter_finish(self.address, result.end_time, measures)
        return result._replace(measures=measures[:], curves=self.curves())
