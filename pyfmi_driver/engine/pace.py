"""Asks the C driver how a long run is going, and which states hold its steps down."""

from collections.abc import Sequence

import numpy as np

from pyfmi_driver.engine.driver_library import Doubles, load_driver
from pyfmi_driver.engine.experiment import Numbers, System
from pyfmi_driver.engine.standing import Reporter

_MOST_HOLDERS, _LEAST_SHARE = 3, 0.1


class Pace:
    """The driver keeps no account of the states until a run has been long enough for a report."""

    def __init__(self, run: int, units: Sequence[int], system: System, reporter: Reporter) -> None:
        self._c, self._run, self._units = load_driver(), run, units
        self._system, self._reporter = system, reporter
        self._blame: list[Numbers] = []
        self._steps = self._events = 0

    def begin(self) -> None:
        self._steps = self._events = 0
        if self._blame:
            self._blame = []
            for unit in self._units:
                self._c.run_lend_blame(unit, None)

    def report_if_due(self) -> None:
        if not self._reporter.is_due:
            return
        effort = self._c.run_effort(self._run).contents
        steps, events = int(effort.steps), int(effort.events)
        time = self._c.run_time(self._run)
        self._reporter.report(time, steps - self._steps, events - self._events, self._holders())
        self._steps, self._events = steps, events
        self._blame = [np.zeros(component.fmu.states) for component in self._system.components]
        for unit, blame in zip(self._units, self._blame, strict=True):
            self._c.run_lend_blame(unit, blame.ctypes.data_as(Doubles))

    def _holders(self) -> tuple[str, ...]:
        shares: dict[str, float] = {}
        for component, blame in zip(self._system.components, self._blame, strict=False):
            shares |= dict(zip(component.state_names, blame.tolist(), strict=False))
        worst = sorted(shares, key=shares.__getitem__, reverse=True)[:_MOST_HOLDERS]
        return tuple(name for name in worst if shares[name] > _LEAST_SHARE * shares[worst[0]])
