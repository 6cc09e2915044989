"""A ``Simulator`` for a method such as ``optimise``: it has a folder, shows progress, and resumes."""

import logging
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from os import PathLike
from pathlib import Path
from typing import Any

from pyfmi_driver.engine.experiment import Keep, RunResult
from pyfmi_driver.ensemble.journal import Journal
from pyfmi_driver.ensemble.layout import layout
from pyfmi_driver.ensemble.method_folder import MethodFolder
from pyfmi_driver.ensemble.requests import Request
from pyfmi_driver.ensemble.simulator import Simulator
from pyfmi_driver.ensemble.stored_summary import stored_provenance
from pyfmi_driver.lifetime.mean_interval import Bounds
from pyfmi_driver.routes.measures import known_bounds
from pyfmi_driver.study.study import AnyStudy
from pyfmi_driver.support.progress import runs_bar
from pyfmi_driver.support.shown_units import ShownUnits
from pyfmi_driver.support.units import DisplayUnit

_log = logging.getLogger(__name__)


class ResumableSimulator(Simulator):
    """Use it in a ``with`` block. Without ``out`` it keeps nothing. ``options`` are those of the ``Simulator``.

    A method resumes by starting again: the calls that it has made before are answered from the folder. So each
    call must follow from the study and the earlier outcomes alone.
    """

    def __init__(
        self, method: str, study: AnyStudy, *, out: str | PathLike[str] | None, progress: bool, **options: Any
    ) -> None:
        self.folder = None if out is None else Path(out)
        super().__init__(study, provenance=stored_provenance(self.folder) if self.folder else None, **options)
        self._method, self._shows_progress = method, progress
        self._held: MethodFolder | None = None
        self._journal: Journal | None = None
        self._exit_stack = ExitStack()
        self._bar: Any = None
        self._expected: int | None = None
        #: How many outcomes the method has been given, and how many of those came from the folder.
        self.runs_made = self.runs_resumed = 0

    def __exit__(self, *error: object) -> None:
        if error[0] is KeyboardInterrupt and self._journal is not None:
            _log.warning("Stopped. The runs so far are kept, and the same command resumes.")
        with self._exit_stack:
            self.close()

    def bounds_of(self, quantity: str) -> Bounds:
        """What is known of a quantity before any run."""
        kind, _, name = self.column_of(quantity).partition(".")
        if kind == "final":
            return Bounds(*known_bounds(self.variables[name]))
        measure = self.study.sections.measures.get(name)
        is_count = measure is not None and measure.kind == "count"
        return Bounds(*self._own.measures.bounds(name or kind), is_count=is_count)

    def shown_units(self) -> ShownUnits:
        """For the parameters that the study varies, its outputs, and the variables of its measures."""
        described = layout(self._own, 1)
        return ShownUnits(described["units"], described["display_units"], self.study.content)

    def shown_unit_of(self, quantity: str) -> DisplayUnit:
        kind, _, name = self.column_of(quantity).partition(".")
        shown = self.shown_units()
        time = shown.of_time(self.span[1] - self.span[0])
        if kind != "measure":
            return shown.of(name) if kind == "final" else time
        measure, is_share = self.study.sections.measures[name], self.bounds_of(quantity) == Bounds(0, 1)
        return shown.of_measure(
            measure.kind, measure.variable, self.unit_of(quantity), is_share=is_share, time=time
        )

    def expect(self, more_runs: int) -> None:
        """Lets the bar show how much is left."""
        self._expected = self.runs_made + more_runs
        if self._bar is not None:
            self._bar.total = self._expected

    def finish(self, result: Mapping[str, Any]) -> None:
        """Ends the workers and the bar, and adds the method's ``result`` to the folder's summary."""
        self.close()
        if self._bar is not None:
            self._bar.close()
        if self.runs_resumed:
            _log.info("%s already held %d of the runs.", self.folder, self.runs_resumed)
        self._begin()
        if self._held is not None:
            self._held.write_summary(result=result)

    def _begin(self) -> None:
        """Only now, so that a study which the method refuses leaves no folder."""
        if self._bar is not None:
            return
        if self.folder is not None:
            self._held = MethodFolder(self.folder, self._method, self.provenance, self.identity)
            self._exit_stack.enter_context(self._held.held())
            self._journal = Journal(self.folder / "journal.txt")
        self._bar = runs_bar(self._expected, is_shown=self._shows_progress)
        self._exit_stack.callback(self._bar.close)

    def _batches(self, request: Request, keep: Keep, first: int = 0) -> Iterator[list[RunResult]]:
        self._begin()
        key = f"{request.digest()}-{keep.value}" if self._journal else ""
        for results in self._journal.results(key) if self._journal else ():
            first += len(results)
            self.runs_resumed += len(results)
            self._count(results)
            yield results
        for results in super()._batches(request, keep, first):
            if self._journal:
                self._journal.add(key, first, results)
            first += len(results)
            self._count(results)
            yield results

    def _count(self, results: list[RunResult]) -> None:
        self.runs_made += len(results)
        if self._expected is not None and self.runs_made > self._expected:
            self._expected = self._bar.total = None
        self._bar.update(len(results))
