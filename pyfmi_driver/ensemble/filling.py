"""Makes the runs that an output folder does not hold yet, and writes each as it comes."""

import logging
from contextlib import closing
from dataclasses import asdict
from itertools import islice
from typing import TYPE_CHECKING, Any

from pyfmi_driver.engine.experiment import ERROR, Keep
from pyfmi_driver.ensemble.folder import OutputFolder
from pyfmi_driver.ensemble.histories import repeat_for_histories, trajectory_path, write_trajectory
from pyfmi_driver.ensemble.runner import Runner
from pyfmi_driver.ensemble.tally import Tally
from pyfmi_driver.ensemble.trial_runs import Findings
from pyfmi_driver.routes.preparation import PreparedStudy
from pyfmi_driver.support.progress import runs_bar

if TYPE_CHECKING:
    from pyfmi_driver.ensemble.curve_store import CurveStore

_log = logging.getLogger(__name__)


def fill(
    prepared: PreparedStudy,
    folder: OutputFolder,
    tally: Tally,
    *,
    replicates: int,
    workers: int | None,
    scheduler: Any,
    progress: bool,
) -> None:
    stored_findings = folder.stored("trial_runs")
    findings = Findings(**stored_findings) if stored_findings else None
    store = _curve_store(prepared, folder, replicates)
    with folder.model_files() as files:
        runner = Runner(
            prepared,
            workers=workers,
            scheduler=scheduler,
            model_files=files,
            findings=findings,
            curves=prepared.curves,
        )
        with closing(runner):
            if not prepared.design.is_random and replicates > 1:
                _log.warning(
                    "Warning: the study has no seed and samples no parameter, so its runs will be alike."
                )
            folder.begin(replicates, trial_runs=asdict(runner.findings))
            lacking = _count_stored_runs(prepared, folder, tally)
            if store:
                _catch_up(prepared, folder, runner, store, tally.count, progress)
            total = replicates * len(prepared.design.points)
            _make_runs(prepared, folder, runner, tally, store, total, progress)
            if store:
                store.finish()
            if tally.has_targets:
                reached = "reached" if tally.is_precise else "NOT reached"
                _log.warning("The requested precision was %s after %d runs.", reached, tally.count)
            repeat_for_histories(prepared, folder, runner, tally, lacking)


def _curve_store(prepared: PreparedStudy, folder: OutputFolder, replicates: int) -> "CurveStore | None":
    if not prepared.curves:
        return None
    from pyfmi_driver.ensemble.curve_store import CurveStore  # it loads SciPy
    from pyfmi_driver.ensemble.curves import Curves

    return CurveStore(Curves(prepared, replicates), folder.path)


def _catch_up(
    prepared: PreparedStudy,
    folder: OutputFolder,
    runner: Runner,
    store: "CurveStore",
    stored: int,
    progress: bool,
) -> None:
    """Makes those of the ``stored`` runs again that the curves lack."""
    store.load(stored)
    lacking = range(store.curves.count, stored)
    if not lacking:
        return
    _log.info("The curves lack %d of them, which are made again.", len(lacking))
    statuses = (status for status, _, _ in islice(folder.stored_rows(), lacking.start, None))
    with runs_bar(stored, is_shown=progress, done=lacking.start) as bar:
        for _, results in runner.in_order(prepared.design.runs, lacking, lambda _: Keep.END):
            # A run whose row is an error stays out, even if it now keeps within its time limit.
            pairs = zip(results, statuses, strict=False)
            store.add(
                [result._replace(status=ERROR) if status == ERROR else result for result, status in pairs]
            )
            bar.update(len(results))


def _count_stored_runs(prepared: PreparedStudy, folder: OutputFolder, tally: Tally) -> list[int]:
    """Returns the numbers of those that should have a trajectory and have none."""
    lacking, kept = [], prepared.trajectories
    for number, (status, end_time, measures) in enumerate(folder.stored_rows()):
        if number < kept and status != ERROR and not trajectory_path(folder.path, number).exists():
            lacking.append(number)
        tally.add(status, end_time, measures)
    if tally.count:
        _log.info("%s already holds %d runs, which are kept.", folder.path, tally.count)
    return lacking


def _make_runs(
    prepared: PreparedStudy,
    folder: OutputFolder,
    runner: Runner,
    tally: Tally,
    store: "CurveStore | None",
    total: int,
    progress: bool,
) -> None:
    kept = prepared.trajectories

    def keep(number: int) -> Keep:
        return Keep.TRAJECTORY if number < kept else Keep.END

    remaining = range(tally.count, tally.count if tally.is_precise else total)
    with runs_bar(max(total, tally.count), is_shown=progress and bool(remaining), done=tally.count) as bar:
        for runs, results in runner.in_order(prepared.design.runs, remaining, keep):
            measures = []
            for run, result in zip(runs, results, strict=True):
                if run.number < kept:
                    write_trajectory(
                        trajectory_path(folder.path, run.number), prepared.experiment, run, result
                    )
                measures.append(prepared.measures.values_of(result))
                tally.add(result.status, result.end_time, measures[-1])
                if tally.is_precise:
                    break
            counted = len(measures)
            folder.add(runs[:counted], results[:counted], measures)
            if store:
                store.add(results[:counted])
            bar.update(counted)
            if tally.is_precise:
                break
