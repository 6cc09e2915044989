"""A study's model as a function: parameter sets and seeds in, outcomes out."""

import weakref
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, Self, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pyfmi_driver.engine.experiment import Keep, RunResult
from pyfmi_driver.engine.histories import events_of, trajectory_of
from pyfmi_driver.engine.simulation import Simulation
from pyfmi_driver.ensemble.layout import outcome_columns
from pyfmi_driver.ensemble.parameter_tables import Columns, as_columns
from pyfmi_driver.ensemble.requests import Request
from pyfmi_driver.ensemble.runner import Runner
from pyfmi_driver.fmi.variables import Variable
from pyfmi_driver.routes.choice import prepare_again, prepare_on_route
from pyfmi_driver.routes.identity import identity
from pyfmi_driver.study.measures import LIFE
from pyfmi_driver.study.study import AnyStudy, as_study
from pyfmi_driver.support.errors import InputError, check_count, unknown_name
from pyfmi_driver.support.progress import runs_bar

ParameterTable: TypeAlias = pd.DataFrame | Mapping[str, Any] | Sequence[Mapping[str, Any]] | ArrayLike


class Simulator:
    """Runs the model of a ``study`` for any table of parameters, and writes no folder.

    The workers stay warm between calls, until :meth:`close` or the end of a ``with`` block. ``workers``,
    ``scheduler``, ``compiler``, ``engine`` and ``check_route`` are those of :func:`run`. ``provenance`` is that of
    an earlier ``Simulator`` or ``Ensemble``, whose route is then kept.

    With ``times``, in seconds, the trajectories of :meth:`simulate` have their rows at those and at events. An FMU
    with a fixed step gives the next step's, and OpenModelica's executable keeps the study's ``output_interval``.
    """

    def __init__(
        self,
        study: AnyStudy,
        *,
        workers: int | None = None,
        scheduler: Any = None,
        compiler: str | None = None,
        engine: str | None = None,
        check_route: bool | None = None,
        provenance: Mapping[str, Any] | None = None,
        times: ArrayLike = (),
    ) -> None:
        check_count("workers", workers, 1)
        self.study = as_study(study)
        self._workers, self._scheduler = workers, scheduler
        self._times = tuple(np.unique(np.asarray(times, dtype=float)).tolist())
        self._own = prepare_on_route(
            self.study, compiler=compiler, engine=engine, check=check_route, stored=provenance
        )
        if not all(self.span[0] <= time < np.inf for time in self._times):
            raise InputError(f"The times must be finite, and not before the start at {self.span[0]:g} s.")
        # The study's own, or that with the further parameters which the latest table named.
        self._prepared = self._own
        self._running: tuple[Runner, weakref.finalize] | None = None

    @property
    def provenance(self) -> dict[str, Any]:
        """What makes the runs: the model, its route, and the versions."""
        return self._own.provenance()

    @cached_property
    def identity(self) -> dict[str, str]:
        """A digest of each thing that decides the outcomes."""
        files = {f"the file {text}": digest for text, digest in self._own.data_digests().items()}
        return identity(self._own) | files

    @property
    def free(self) -> dict[str, tuple[float, float]]:
        """The limits of each parameter that the study leaves free."""
        return dict(self._own.design.free)

    @property
    def sampled(self) -> list[str]:
        """The parameters to which the study gives a distribution."""
        return list(self._own.design.sampled)

    @property
    def swept(self) -> list[str]:
        """The parameters of the study's sweeps and cases."""
        return [*self._own.design.swept, *self._own.design.case_columns]

    @property
    def has_seed(self) -> bool:
        """Whether each replicate gives the model another seed."""
        return bool(self._own.design.seeds)

    @property
    def span(self) -> tuple[float, float]:
        """The start time and the stop time, in seconds."""
        return self._own.experiment.timing.start_time, self._own.experiment.timing.stop_time

    @property
    def variables(self) -> Mapping[str, Variable]:
        """The model's variables by name, each with its ``unit``, ``start`` and ``bounds``."""
        return self._own.experiment.system.variables

    def column_of(self, quantity: str) -> str:
        """The column of outcomes with a ``quantity``: ``life``, a measure's name, or ``final.<variable>``."""
        columns = {name.removeprefix("measure."): name for name in (LIFE, *outcome_columns(self._own))}
        quantity = quantity.removeprefix("measure.")
        if quantity not in columns:
            raise unknown_name("quantity", quantity, columns)
        return columns[quantity]

    def unit_of(self, quantity: str) -> str:
        """The unit in which the outcomes give a ``quantity``."""
        kind, _, name = self.column_of(quantity).partition(".")
        if kind == "final":
            return self.variables[name].unit
        return self._own.measures.unit(name) if kind == "measure" else "s"

    def values_at(self, probabilities: ArrayLike) -> pd.DataFrame:
        """The values of the sampled parameters at these quantiles, as a table for :meth:`run`.

        ``probabilities`` has a column for each name in ``sampled``, with numbers strictly between 0 and 1.
        """
        if self._own.design.draws:
            raise InputError(
                "The parameters in [draws] depend on each other, so one cannot be varied alone. Give each a "
                "distribution in [parameters] in its place."
            )
        columns, _ = as_columns(np.asarray(probabilities, dtype=float), self.sampled)
        if not all(np.all((column > 0) & (column < 1)) for column in columns.values()):
            raise InputError("The probabilities must lie strictly between 0 and 1.")
        quantiles = self._own.design.quantiles
        return pd.DataFrame({name: quantiles[name](column) for name, column in columns.items()})

    def run(
        self,
        parameters: ParameterTable | None = None,
        *,
        names: Sequence[str] | None = None,
        runs: int | None = None,
        replicates: ArrayLike | None = None,
        seeds: ArrayLike | None = None,
        progress: bool = False,
    ) -> pd.DataFrame:
        """A row of outcomes for each run, in the order of the table. A run that fails has the status ``error``.

        ``parameters`` is a data frame, a dictionary of columns or values, a list of dictionaries, or an array whose
        columns are ``names``: by default the free parameters, or else the sampled ones. It replaces what the study
        says about these parameters. Without it, the study's own sweep points and runs are made.

        Each row is run ``runs`` times, by default once, as the replicates 0, 1 and so on. A replicate has the same
        seed and the same sampled values in every row, in every call, and in :func:`run`. ``replicates`` gives the
        first replicate of each row, or of all. ``seeds`` gives the seeds themselves. ``progress`` shows a bar.
        """
        request = self._request(parameters, names, runs, replicates, seeds)
        results: list[RunResult] = []
        with runs_bar(request.size, is_shown=progress) as bar:
            for batch in self._batches(request, Keep.END):
                results += batch
                bar.update(len(batch))
        return request.outcomes(results)

    def simulate(
        self,
        parameters: ParameterTable | None = None,
        *,
        names: Sequence[str] | None = None,
        runs: int = 1,
        replicates: ArrayLike | None = None,
        seeds: ArrayLike | None = None,
        events: bool = False,
    ) -> list[Simulation]:
        """The same runs as :meth:`run` makes, each with the trajectory of the study's outputs.

        ``parameters``, ``names``, ``runs``, ``replicates`` and ``seeds`` are as there. ``events`` also lists the
        changes of discrete variables. The trajectory of a run that fails ends where it did, and may be empty.
        """
        request = self._request(parameters, names, runs, replicates, seeds)
        batches = self._batches(request, Keep.EVENTS if events else Keep.TRAJECTORY)
        return [self._simulation(result) for batch in batches for result in batch]

    def close(self) -> None:
        """Ends the workers. A later call starts new ones."""
        running, self._running = self._running, None
        if running is not None:
            _, stop = running
            stop()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _request(
        self, table: Any, names: Sequence[str] | None, runs: int | None, replicates: Any, seeds: Any
    ) -> Request:
        check_count("runs", runs, 1)
        design = self._own.design
        if table is None:
            given: Columns = dict(zip(self.swept, zip(*design.points, strict=True), strict=False))
            rows = len(design.points)
        else:
            given, rows = as_columns(table, names or list(self.free) or self.sampled)
        if len(design.seeds) == 1 and seeds is None:
            (seed_parameter,) = design.seeds.values()
            seeds = given.pop(seed_parameter, None)
        if rows == 1 and (count := np.size(replicates if seeds is None else seeds)) > 1:
            given, rows = {name: list(column) * count for name, column in given.items()}, count
        if lacking := [name for name in (*self.swept, *self.free) if name not in given]:
            raise InputError(
                f"The study sweeps '{lacking[0]}' or leaves it free, and the table of parameters has no column "
                "for it. Add one, or give it a single value in the study."
            )
        if runs is None:
            is_studys_own = table is None and replicates is None and seeds is None
            runs = design.default_replicates if is_studys_own else 1
        if rows:
            self._prepare_for(given)
        request_given = given if rows else {}
        return Request(
            self._prepared, request_given, rows=rows, runs=int(runs), replicates=replicates, seeds=seeds
        )

    def _prepare_for(self, given: Columns) -> None:
        """A parameter that the study does not set may need another build, and always needs other workers."""
        further = [name for name in given if name not in self._own.design.names]
        if {*self._own.design.names, *further} == set(self._prepared.design.names):
            return
        self.close()
        first_values = {name: {"sweep": list(given[name])[:1]} for name in further}
        study = self.study.with_parameters(first_values)
        self._prepared = prepare_again(self._own, study) if further else self._own

    def _batches(self, request: Request, keep: Keep, first: int = 0) -> Iterator[list[RunResult]]:
        if first == request.size:
            return
        if self._running is None:
            experiment = replace(self._prepared.experiment, output_times=self._times)
            prepared = replace(self._prepared, launch=replace(self._prepared.launch, experiment=experiment))
            runner = Runner(prepared, workers=self._workers, scheduler=self._scheduler)
            self._running = (runner, weakref.finalize(self, runner.close))
        runner = self._running[0]
        try:
            for _, results in runner.in_order(request.plan, range(first, request.size), lambda _: keep):
                yield results
        except BaseException:
            self.close()  # its workers may be lost, or busy with runs that no one waits for
            raise

    def _simulation(self, result: RunResult) -> Simulation:
        prepared, experiment = self._prepared, self._prepared.experiment
        rows = np.empty((0, 1 + len(experiment.outputs))) if result.rows is None else result.rows
        return Simulation(
            result.status,
            result.end_time,
            result.cause,
            result.message,
            prepared.launch.engine,
            " and ".join(dict.fromkeys(model.compiler for model in prepared.models)),
            trajectory_of(experiment, rows, experiment.outputs),
            None if result.changes is None else events_of(experiment, result.changes),
        )
