"""The output folder: written as results come, by one command at a time, and safe to resume."""

import csv
import io
import logging
import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from pyfmi_driver.engine.experiment import RunResult
from pyfmi_driver.ensemble.format_1 import identity_in_format_1
from pyfmi_driver.ensemble.layout import FIRST_COLUMNS, layout, outcome_columns, parameter_column
from pyfmi_driver.ensemble.runs_file import RunsFile
from pyfmi_driver.ensemble.stored_summary import ELSEWHERE, another_study, read_summary
from pyfmi_driver.files.csv_text import as_text_cell, from_text_cell
from pyfmi_driver.files.output_files import FORMAT_VERSION, write_text_whole
from pyfmi_driver.fmi.variables import Value
from pyfmi_driver.routes.identity import MODEL_PART, changed_parts, identity
from pyfmi_driver.routes.preparation import PreparedStudy
from pyfmi_driver.study.design import PlannedRun
from pyfmi_driver.support.errors import InputError
from pyfmi_driver.support.json_text import to_json

_log = logging.getLogger(__name__)


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """The system drops the lock when its holder dies, so a kill leaves nothing to clean up."""
    if path.is_file():
        raise InputError(f"{path} is a file. Give a folder for the output.")
    path.mkdir(parents=True, exist_ok=True)
    lock = FileLock(path / ".lock", timeout=0)
    try:
        lock.acquire()
    except Timeout:
        raise InputError(
            f"Another command is writing to {path}. Wait for it, or choose another folder."
        ) from None
    try:
        yield
    finally:
        lock.release()


def text_cell(text: str) -> str:
    """Each row stays on one line, so that the rows that were written whole can be told after a kill."""
    return as_text_cell(" ".join(text.splitlines())) if text else ""


def value_cell(value: Value, is_float: bool) -> object:
    if isinstance(value, str):
        return text_cell(value)
    if math.isnan(value):
        return ""
    return repr(value) if is_float else int(value)


class OutputFolder:
    def __init__(self, path: Path, prepared: PreparedStudy) -> None:
        self.path, self._prepared = path, prepared
        self._runs_file, self._summary_file = RunsFile(path / "runs.csv"), path / "summary.json"
        variables, varied = prepared.experiment.system.variables, prepared.design.varied
        self._varied = [variables[name].is_float for name in varied]
        self._finals = [variables[name].is_float for name in prepared.finals]
        self.columns = [*FIRST_COLUMNS, *map(parameter_column, varied), *outcome_columns(prepared)]
        self.summary = self._stored_summary()
        self._begun_with: dict[str, Any] | None = None

    def _stored_summary(self) -> dict[str, Any] | None:
        """The summary of the ensemble already here, if it is this very study's."""
        summary = read_summary(self.path, maker="run")
        if summary is None:
            if self._runs_file.latest.exists():
                raise InputError(
                    f"{self.path} holds a runs.csv but no summary.json to check it by. {ELSEWHERE}"
                )
            return None
        is_format_1 = summary["format_version"] == 1
        present = identity_in_format_1(self._prepared) if is_format_1 else identity(self._prepared)
        changed = changed_parts(summary["identity"], present)
        stored_files = summary.get("data_files", {})
        files = self._prepared.data_digests()
        changed += [
            f"the file {text}" for text, digest in files.items() if stored_files.get(text, digest) != digest
        ]
        if not changed:
            return summary
        remark = ""
        if MODEL_PART in changed and self._prepared.route:
            remark = "A model that is built from sources also changes with its compiler and its libraries. "
        raise another_study(self.path, changed, remark)

    @property
    def holds_ensemble(self) -> bool:
        return self.summary is not None and "only" not in self.summary

    def stored(self, key: str) -> Any:
        """What the summary of the ensemble that is already here says, or ``None``."""
        return self.summary.get(key) if self.summary and self.holds_ensemble else None

    def begin(self, replicates: int, **extra: object) -> None:
        """Writes the summary, and leaves ``runs.csv`` with its header and whole rows only."""
        prepared = self._prepared
        if not self.holds_ensemble:
            self._runs_file.remove()
        for name in ("report.html", "curves.csv"):
            (self.path / name).unlink(missing_ok=True)  # it would describe fewer runs
        summary = {
            "format_version": FORMAT_VERSION,
            "provenance": prepared.provenance(),
            "layout": layout(prepared, replicates),
            "identity": identity(prepared),
            "sampling_block": prepared.design.block,
            "data_files": self.summary.get("data_files", {}) if self.summary else prepared.data_digests(),
            **extra,
        }
        self._begun_with = summary
        write_text_whole(self._summary_file, to_json(summary) + "\n")
        self._runs_file.drop_cut_off_row()
        if not self._runs_file.latest.stat().st_size:
            self._append([[text_cell(column) for column in self.columns]])

    def _forget_written_files(self) -> None:
        """A file that the first runs have changed is their output, and must not keep the study from resuming."""
        summary, self._begun_with = self._begun_with, None
        if summary and summary["data_files"]:
            unchanged = dict(summary["data_files"].items() & self._prepared.data_digests().items())
            if unchanged != summary["data_files"]:
                write_text_whole(self._summary_file, to_json(summary | {"data_files": unchanged}) + "\n")

    def stored_rows(self) -> Iterator[tuple[str, float, list[float]]]:
        """The status, the end time and the measures of each run already made."""
        first_measure = len(self.columns) - len(self._prepared.measures.columns)
        with self._runs_file.latest.open(encoding="utf-8-sig", errors="replace", newline="") as file:
            rows = csv.reader(file)
            try:
                intact = [from_text_cell(cell) for cell in next(rows)] == self.columns
                for number, row in enumerate(rows):
                    if not intact or len(row) != len(self.columns) or int(row[0]) != number:
                        raise ValueError
                    yield row[2], float(row[3]), [float(cell or "nan") for cell in row[first_measure:]]
                if not intact:
                    raise ValueError
            except (ValueError, csv.Error):
                raise InputError(
                    f"{self._runs_file.latest} has been edited or damaged near line {rows.line_num}. Remove that "
                    "line and all after it, and run again to remake them."
                ) from None

    def _append(self, rows: Sequence[Sequence[object]]) -> None:
        csv.writer(text := io.StringIO(), lineterminator="\n").writerows(rows)
        self._runs_file.append(text.getvalue().encode())

    def finish(self) -> None:
        self._runs_file.finish()

    def add(
        self, runs: Sequence[PlannedRun], results: Sequence[RunResult], measures: Sequence[Sequence[float]]
    ) -> None:
        self._forget_written_files()
        first_varied = len(self._prepared.design.names) - len(self._varied)
        no_finals = [""] * len(self._finals)
        rows = []
        for run, result, measured in zip(runs, results, measures, strict=True):
            row: list[object] = [run.number, run.seed, result.status, repr(result.end_time)]
            row += text_cell(result.cause), text_cell(result.message)
            row += map(value_cell, run.values[first_varied:], self._varied)
            row += map(value_cell, result.finals, self._finals) if result.finals else no_finals
            row += ["" if math.isnan(value) else repr(value) for value in measured]
            rows.append(row)
        self._append(rows)

    @contextmanager
    def model_files(self) -> Iterator[Path]:
        """The folder for what the model itself writes. The user is told if it gets any."""
        path = (self.path / "model_files").absolute()
        before = set(path.glob("*"))
        try:
            yield path
        finally:
            if set(path.glob("*")) - before:
                _log.warning("The files that the model wrote are in %s, in a folder for each worker.", path)
