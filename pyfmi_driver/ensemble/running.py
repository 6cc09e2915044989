"""Runs a study into its output folder."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pyfmi_driver.engine.experiment import CENSORED, END_OF_LIFE, ERROR
from pyfmi_driver.ensemble.filling import fill
from pyfmi_driver.ensemble.folder import OutputFolder, locked
from pyfmi_driver.ensemble.single_run import run_only
from pyfmi_driver.ensemble.stored_summary import stored_provenance
from pyfmi_driver.ensemble.tally import Tally
from pyfmi_driver.files.csv_text import from_text_cell
from pyfmi_driver.routes.choice import prepare_on_route
from pyfmi_driver.study.parameters import Free, scalar_parameters
from pyfmi_driver.study.study import AnyStudy, Study, as_study
from pyfmi_driver.support.errors import InputError, PyfmiDriverError, check_count
from pyfmi_driver.support.held_files import explained

if TYPE_CHECKING:
    import pandas as pd

    from pyfmi_driver.report import Analysis

_MOST_RUNS_FOR_PRECISION = 1_000_000
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Ensemble:
    """A finished study. With ``only``, the counts are of that one run, and ``files`` are its own."""

    folder: Path
    #: The number of runs with each status.
    statuses: Mapping[str, int]
    provenance: dict[str, Any] = field(repr=False)
    analysis: "Analysis | None" = field(default=None, repr=False)
    files: tuple[Path, ...] = ()
    #: The row of the run that ``only`` asked for.
    row: dict[str, Any] | None = None

    @property
    def failures(self) -> int:
        return self.statuses.get(END_OF_LIFE, 0)

    @property
    def censored(self) -> int:
        return self.statuses.get(CENSORED, 0)

    @property
    def errors(self) -> int:
        return self.statuses.get(ERROR, 0)

    @cached_property
    def runs(self) -> "pd.DataFrame":
        """The content of ``runs.csv``."""
        import pandas as pd

        from pyfmi_driver.files.exact_csv import EXACT_NUMBERS

        if self.row is not None:
            return pd.DataFrame([self.row])
        texts = dict.fromkeys(("cause", "message"), from_text_cell)
        return pd.read_csv(self.folder / "runs.csv", converters=texts, **EXACT_NUMBERS)

    def _repr_html_(self) -> str:
        return self.runs.to_html(max_rows=10) if self.analysis is None else self.analysis._repr_html_()


def run(
    study: AnyStudy,
    *,
    out: str | PathLike[str],
    runs: int | None = None,
    workers: int | None = None,
    engine: str | None = None,
    compiler: str | None = None,
    scheduler: Any = None,
    only: int | None = None,
    report: bool = True,
    progress: bool = True,
    check_route: bool | None = None,
) -> Ensemble:
    """Runs a study, or the part of it that the folder ``out`` does not hold yet.

    ``study`` is a :class:`Study`, a file, or its content as a dictionary. ``runs`` counts for each sweep point or
    case. ``only`` repeats the run of that number, from 0, with all its variables and events. A run that fails is
    a row with the status ``error``, not an exception. Times in the results are seconds.

    ``workers`` is the number of processes, by default one for each core. ``scheduler`` is the address of a Dask
    scheduler, or a ``distributed.Client``. ``report`` adds the statistics and ``report.html``, and ``progress``
    shows a bar.

    ``compiler`` is ``"embedded"`` or ``"openmodelica"``, and ``engine`` is ``"native"``, ``"fmpy"`` or ``"omc"``.
    Where OpenModelica is installed and neither is given, trial runs choose the fastest route that reproduces its
    executable. ``check_route=False`` takes its FMU without them.
    """
    study, path = as_study(study), Path(out)
    check_count("runs", study.sections.ensemble.runs if runs is None else runs, 1)
    check_count("workers", workers, 1)
    check_count("only", only, 0)
    _refuse_free_parameters(study)
    stored = stored_provenance(path)
    prepared = prepare_on_route(study, compiler=compiler, engine=engine, check=check_route, stored=stored)
    design, tally = prepared.design, Tally(prepared)
    is_open_ended = tally.has_targets and study.sections.ensemble.runs is None
    replicates = int(runs or (_MOST_RUNS_FOR_PRECISION if is_open_ended else design.default_replicates))
    with locked(path):
        folder = OutputFolder(path, prepared)
        new_block = design.default_replicates if tally.has_targets else replicates
        design.use_block(folder.stored("sampling_block") or new_block)
        if only is not None:
            row, files = run_only(prepared, folder, int(only), replicates)
            return Ensemble(path, {row["status"]: 1}, prepared.provenance(), files=files, row=row)
        try:
            fill(
                prepared,
                folder,
                tally,
                replicates=replicates,
                workers=workers,
                scheduler=scheduler,
                progress=progress,
            )
            folder.finish()
            analysis = _analyse(path) if report else None
        except OSError as error:
            raise PyfmiDriverError(
                f"The study in {path} could not go on. {explained(error)} The runs so far are kept; once that "
                "is mended, the same command resumes."
            ) from error
        except KeyboardInterrupt:
            _log.warning("Stopped. The runs so far are kept, and the same command resumes.")
            raise
    return Ensemble(path, dict(tally.statuses), prepared.provenance(), analysis)


def _analyse(path: Path) -> "Analysis":
    from pyfmi_driver.report import report_folder

    return report_folder(path)


def _refuse_free_parameters(study: Study) -> None:
    for name, given in scalar_parameters(study.sections.parameters):
        if isinstance(given, Free):
            raise InputError(
                f"'{name}' is free between two limits, so a run has no value for it. Let `optimise` or "
                "`calibrate` choose one, or give it a value, a sweep or a distribution."
            )
