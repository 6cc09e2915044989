"""The curves of an ensemble: each variable's mean and quantiles over all runs, at each output time."""

import csv
import math
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from pyfmi_driver.engine.experiment import END_OF_LIFE, ERROR, RunResult
from pyfmi_driver.ensemble.curve_cells import BINS, CurveCells, Fill, doubles_in_a_cell
from pyfmi_driver.ensemble.folder import text_cell, value_cell
from pyfmi_driver.ensemble.layout import parameter_column, swept_names
from pyfmi_driver.files.output_files import written_whole
from pyfmi_driver.fmi.variables import Value
from pyfmi_driver.lifetime.mean_interval import Bounds
from pyfmi_driver.routes.identity import digest, identity
from pyfmi_driver.routes.measures import known_bounds
from pyfmi_driver.routes.preparation import PreparedStudy
from pyfmi_driver.support.errors import InputError

COLUMNS = ("time", "variable", "runs", "mean", "lower", "upper", "p05", "p50", "p95")
_SHARES = (0.05, 0.5, 0.95)
_FILLS = {"leave_out": Fill.NOTHING, "hold": Fill.LAST_ROW, "zero": Fill.ZERO}
# Beyond the first, each cell gets fewer bins. Beyond the second, the study is refused.
_USUAL_BYTES, _MOST_BYTES = 250e6, 1e9
# Adding a few runs costs nearly as much as adding many, since every cell is fetched. So they wait.
_MOST_WAITING_BYTES = 2e6


def _bins_for(times: int, variables: int, points: int) -> int:
    cells = times * variables * points
    for bins in BINS:
        if 8 * doubles_in_a_cell(bins) * cells <= _USUAL_BYTES:
            return bins
    most_cells = int(_MOST_BYTES / 8 / doubles_in_a_cell(BINS[-1]))
    if cells > most_cells:
        raise InputError(
            f"The curves would have {cells:,} rows, and the limit is {most_cells:,}: output times {times:,}, "
            f"variables {variables}, sweep points {points:,}. Lengthen output_interval, or name fewer curves."
        )
    return BINS[-1]


class Curves:
    """Takes the runs in order, so the result does not depend on who made them. ``count`` is how many it has."""

    def __init__(self, prepared: PreparedStudy, replicates: int) -> None:
        self._prepared, self._timing = prepared, prepared.experiment.timing
        self._swept = swept_names(prepared.design, replicates)
        self._fill = _FILLS[prepared.study.sections.outputs.ended_runs]
        # A case that is listed twice is one population, as in the analysis.
        settings = [tuple(point[: len(self._swept)]) for point in prepared.design.points]
        numbers = {values: number for number, values in enumerate(dict.fromkeys(settings))}
        self._settings: list[tuple[Value, ...]] = list(numbers)
        self._group_of_point = [numbers[values] for values in settings]
        times, variables = self._timing.curve_rows + 1, len(prepared.curves)
        bins = _bins_for(times, variables, len(numbers))
        self._groups = [CurveCells(times, variables, bins) for _ in numbers]
        self._waiting: dict[int, tuple[list[bytes], list[Fill]]] = {}
        self._waiting_bytes = 0
        self.count = 0
        #: The same for two of these only if one can go on from the other's cells.
        self.identity = digest([identity(prepared), prepared.curves, self._swept, self._fill, bins])

    def add(self, results: Sequence[RunResult]) -> None:
        """The next runs."""
        points, stop_time = len(self._group_of_point), self._timing.stop_time
        for number, result in enumerate(results, start=self.count):
            if result.status == ERROR:
                continue
            runs, fills = self._waiting.setdefault(self._group_of_point[number % points], ([], []))
            has_ended = result.status == END_OF_LIFE or result.end_time < stop_time
            runs.append(result.curves)
            fills.append(self._fill if has_ended else Fill.LAST_ROW)
            self._waiting_bytes += len(result.curves)
        self.count += len(results)
        if self._waiting_bytes > _MOST_WAITING_BYTES:
            self._add_waiting()

    def _add_waiting(self) -> None:
        for group, (runs, fills) in self._waiting.items():
            self._groups[group].add(runs, fills)
        self._waiting, self._waiting_bytes = {}, 0

    @property
    def groups(self) -> list[CurveCells]:
        """The cells of each sweep point, with all runs so far."""
        self._add_waiting()
        return self._groups

    def write(self, path: Path) -> None:
        variables = self._prepared.experiment.system.variables
        swept_columns = [parameter_column(name, COLUMNS) for name in self._swept]
        with written_whole(path) as unfinished, unfinished.open("w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(map(text_cell, [*COLUMNS, *swept_columns]))
            for cells, values in zip(self.groups, self._settings, strict=True):
                swept = zip(self._swept, values, strict=True)
                ending = [value_cell(value, variables[name].is_float) for name, value in swept]
                writer.writerows([*row, *ending] for row in self._rows(cells))

    def _rows(self, cells: CurveCells) -> Iterator[list[object]]:
        times = self._timing.curve_times().tolist()
        all_quantiles = cells.quantiles(_SHARES)
        for column, name in enumerate(self._prepared.curves):
            counts, quantiles = cells.field("count", column), all_quantiles[:, column]
            if not self._prepared.experiment.system.variables[name].is_float:
                quantiles = quantiles.round()
            limits = cells.mean(column, self._bounds(cells, column)).limits_of_a_curve()
            numbers = np.column_stack([*limits, quantiles]).tolist()
            for time, count, row in zip(times, counts.tolist(), numbers, strict=True):
                texts = ["" if math.isnan(number) else repr(number) for number in row]
                yield [f"{time:.15g}", text_cell(name), int(count), *texts]

    def _bounds(self, cells: CurveCells, column: int) -> Bounds:
        if cells.holds_zeros_and_ones(column):
            return Bounds(0, 1)
        variable = self._prepared.experiment.system.variables[self._prepared.curves[column]]
        low, high = known_bounds(variable)
        if self._fill == Fill.ZERO:
            low, high = min(low, 0), max(high, 0)
        return Bounds(low, high, is_count=not variable.is_float)
