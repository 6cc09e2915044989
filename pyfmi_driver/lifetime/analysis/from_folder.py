"""The analysis of an output folder."""

import math
from collections.abc import Iterator, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from pyfmi_driver.files.reader import read_result
from pyfmi_driver.lifetime.analysis.asked_times import times_in
from pyfmi_driver.lifetime.analysis.contents import Analysis, ExtremeRun, Histories, Population
from pyfmi_driver.lifetime.analysis.layout import read_layout
from pyfmi_driver.lifetime.analysis.points import Points, Rows
from pyfmi_driver.lifetime.analysis.runs_file import RunsFile
from pyfmi_driver.lifetime.best_point import sweep_extremes
from pyfmi_driver.lifetime.comparison import compare_lives
from pyfmi_driver.lifetime.convergence import convergence
from pyfmi_driver.lifetime.drivers import driver, life_ranks, strongest_first
from pyfmi_driver.lifetime.estimate import tail_probability
from pyfmi_driver.lifetime.faults import fault_statistics
from pyfmi_driver.lifetime.life_data import LifeData
from pyfmi_driver.lifetime.mean_interval import UNBOUNDED, mean_estimate
from pyfmi_driver.lifetime.parts import optional_part
from pyfmi_driver.lifetime.spread import Spread, paired_change, spread_of
from pyfmi_driver.lifetime.statistics import are_all_equal, life_statistics
from pyfmi_driver.support.shown_units import ShownUnits

# Final values are ranked in a sweep only if the study asks for nothing else, and then only the first few.
_MOST_RANKED_OUTPUTS = 6
_FEW_FAILURES, _MANY_RUNS = 10, 100


def analyse_folder(
    folder: str | PathLike[str],
    *,
    quantiles: Sequence[float] = (),
    at: Sequence[float | str] = (),
    confidence: float = 0.95,
) -> Analysis:
    """The statistics of the ``folder`` that :func:`run` wrote, in seconds from the start time. Nothing is written.

    ``quantiles`` are shares of failed units, such as 0.01, whose lives are given beside B10, B50 and B90. ``at``
    lists the times at which to give the reliability, in seconds or as text such as ``"5000 h"``. ``confidence``
    is the level of the intervals, between 0 and 1.
    """
    folder = Path(folder)
    tail_probability(confidence)
    times = times_in("s", at)
    reading = _Reading(folder, confidence)
    analysis = reading.analysis
    with optional_part("The list of trajectories", analysis.remarks):
        analysis.histories = _histories(folder, reading.runs)
    with optional_part("The summary of measures", analysis.remarks):
        reading.add_measures()
    with optional_part("The summary of final values", analysis.remarks):
        reading.add_outputs()
    with optional_part("The analysis of faults", analysis.remarks):
        reading.add_faults()
    if reading.has_lives:
        with optional_part("The ranking of drivers", analysis.remarks):
            reading.add_drivers()
        with optional_part("The ranking of the sweep points", analysis.remarks):
            reading.rank_by_life()
        reading.add_lives(quantiles, times)
    else:
        reading.explain_lack_of_lives()
    return analysis


class _Reading:
    """Fills an analysis from one folder, a part at a time."""

    def __init__(self, folder: Path, confidence: float) -> None:
        self._layout = layout = read_layout(folder)
        self.runs = runs = RunsFile(folder / "runs.csv", layout.swept)
        if any(rule.success for rule in layout.rules):
            # Such a unit can no longer fail. Censored where it ended, it would count as still at risk.
            runs.end_time = np.where(runs.finished & ~runs.failed, layout.stop_time, runs.end_time)
        self._points = Points(runs)
        self._confidence = confidence
        self.has_lives = bool(layout.rules) or bool(runs.failed.any())
        curves = folder / "curves.csv"
        self.analysis = Analysis(
            title=str(layout.provenance.get("model") or folder.resolve().name),
            time_unit="s",
            confidence=confidence,
            populations=[],
            grouped_by=layout.swept,
            rules=layout.rules,
            remarks=list(layout.warnings),
            errors=runs.errors.groups(),
            units={**layout.units, "end_time": "s"},
            display_units=layout.display_units,
            bounds=layout.bounds,
            measures=layout.measures,
            curves=curves if curves.is_file() else None,
            provenance=layout.provenance,
            longest=layout.stop_time - layout.start_time,
        )
        self._add_populations()

    def add_measures(self) -> None:
        columns = {f"measure.{name}": name for name in self._layout.measures}
        accumulate = any(each.kind in ("integral", "count") for each in self._layout.measures.values())
        if accumulate and self._points.can_be_paired and self.runs.failed.any():
            self.analysis.remarks.append(
                "A run is measured only up to its end of life, so a point with shorter lives also has smaller "
                "integrals and counts. Compare the lives as well."
            )
        for column, values in self.runs.numbers(list(columns)):
            name = columns[column]
            bounds = self._layout.measures[name].bounds
            self._note_gaps(f"The measure {name}", values)
            for run, value in self._in_extreme_runs(values):
                run.measures[name] = value
            for population, rows, pair in self._each_point():
                if spread := spread_of(values[rows], confidence=self._confidence, bounds=bounds):
                    population.measures[name] = spread
                if pair is not None:
                    changes = values[pair[1]] - values[pair[0]]
                    change = mean_estimate(changes, self._confidence, bounds.of_a_change())
                    population.measure_changes[name] = change
            self._rank(name, values, [_mean(each.measures.get(name)) for each in self.analysis.populations])

    def add_outputs(self) -> None:
        runs, analysis = self.runs, self.analysis
        names = [name for name in runs.names if name.startswith("final.")]
        ranked = [] if self.has_lives or self._layout.measures else names[:_MOST_RANKED_OUTPUTS]
        if not self.has_lives and runs.finished.any() and np.ptp(runs.end_time[runs.finished]) > 0:
            names.append("end_time")
            analysis.remarks.append(
                "The model ended some runs itself, so the final values are at different times."
            )
        for name, values in runs.columns(names):
            if values.dtype.kind != "f":
                continue
            variable = name.removeprefix("final.")
            analysis.units.setdefault(name, analysis.units.get(variable, ""))
            bounds = self._layout.bounds.get(variable, UNBOUNDED)
            # A real number that has only ever been zero may be of any size in the next run.
            may_be_flags = variable in self._layout.bounds or bool(np.any(values == 1))
            known: dict[str, Any] = {
                "confidence": self._confidence,
                "bounds": bounds,
                "may_be_flags": may_be_flags,
            }
            self._note_gaps(name, values)
            for population, rows, pair in self._each_point():
                if spread := spread_of(values[rows], **known):
                    population.outputs[name] = spread
                if pair is not None:
                    population.output_changes[name] = paired_change(values[pair[0]], values[pair[1]], **known)
            if name in ranked:
                self._rank(name, values, [_mean(each.outputs.get(name)) for each in analysis.populations])

    def add_faults(self) -> None:
        columns = {f"fault.{name}": name for name in self._layout.faults}
        onsets = {columns[column]: times for column, times in self.runs.numbers(list(columns))}
        for name, times in onsets.items():
            for run, time in self._in_extreme_runs(times):
                run.onsets[name] = time
            times -= self._layout.start_time
            times[np.isnan(times)] = math.inf
        for population, rows, _ in self._each_point():
            if onsets and population.n:
                own = {name: times[rows] for name, times in onsets.items()}
                lives = self._lives(rows) if self.has_lives else None
                population.faults = fault_statistics(own, lives, confidence=self._confidence)

    def add_drivers(self) -> None:
        runs = self.runs
        if not self._layout.sampled or not runs.failed.any():
            return
        ranked = []
        for population, rows, _ in self._each_point():
            time, failed = runs.end_time[rows], runs.failed[rows]
            # A parameter that changes the solver's steps would seem to drive the last digits of equal lives.
            if len(time) and not are_all_equal(LifeData(time - self._layout.start_time, failed=failed)):
                ranked.append((population, rows, life_ranks(LifeData(time - time.min(), failed=failed))))
        for name, values in runs.columns(self._layout.sampled):
            for population, rows, ranks in ranked:
                found = driver(name, values[rows], ranks, self._confidence)
                population.drivers = strongest_first([*population.drivers, found])

    def rank_by_life(self) -> None:
        runs = self.runs
        if not self._points.can_be_paired or not runs.failed.any():
            return
        known_to = runs.end_time[runs.finished & ~runs.failed].min(initial=math.inf)
        lives = np.minimum(runs.end_time, known_to)
        means = [float(lives[rows].mean()) if each.n else None for each, rows, _ in self._each_point()]
        self._rank("life", lives, means)

    def add_lives(self, quantiles: Sequence[float], times: Sequence[float]) -> None:
        confidence, remarks = self._confidence, self.analysis.remarks
        for population, rows, pair in self._each_point():
            if pair is not None:
                with optional_part("A comparison", remarks):
                    first, own = map(self._lives, pair)
                    population.comparison = compare_lives(first, own, paired=True, confidence=confidence)
            if population.n:
                data = self._lives(rows)
                with optional_part("The convergence", remarks):
                    population.convergence = convergence(data, confidence=confidence)
                population.lives = life_statistics(data, quantiles=quantiles, at=times, confidence=confidence)
        totals = self.analysis.totals()
        if totals["failures"] < _FEW_FAILURES and totals["n"] >= _MANY_RUNS * len(self.analysis.populations):
            remarks.append(
                f"{totals['failures']} of {totals['n']} runs failed, too few to tell the probability of a failure. "
                "`pyfmi-driver rare` estimates it from the same study, also far below one in a million."
            )

    def explain_lack_of_lives(self) -> None:
        if self._layout.measures or self._layout.faults or self.analysis.curves:
            return
        if any(name.startswith("final.") for name in self.runs.names):
            remark = "The study has no end-of-life rule, so there are final values but no lives."
        else:
            remark = (
                "The study has no end-of-life rule and records no variable. Name some in [outputs], "
                'such as variables = ["*"], and run it into a new folder.'
            )
        self.analysis.remarks.append(remark)

    def _add_populations(self) -> None:
        analysis, points = self.analysis, self._points
        settings = [
            {name: _number_or_text(text) for name, text in point.items()} for point in self.runs.points
        ]
        for index, label in enumerate(_labels(settings, analysis.shown_units)):
            size, errors = int(points.sizes[index]), int(points.errors[index])
            analysis.populations.append(
                Population(n=size, errors=errors, label=label, settings=settings[index])
            )
        if not settings:
            analysis.remarks.append("The folder holds no runs.")
        if len(settings) > 1 and not points.can_be_paired:
            analysis.remarks.append(
                "The sweep points do not take turns in runs.csv, so they are not compared."
            )

    def _each_point(self) -> Iterator[tuple[Population, Rows, tuple[np.ndarray, np.ndarray] | None]]:
        """With its rows, and its pairs with the first point."""
        return zip(self.analysis.populations, self._points.rows, self._points.with_first, strict=True)

    def _in_extreme_runs(self, values: np.ndarray) -> Iterator[tuple[ExtremeRun, float]]:
        histories = self.analysis.histories
        for run in histories.extremes.values() if histories else ():
            if run.row is not None and np.isfinite(values[run.row]):
                yield run, float(values[run.row])

    def _lives(self, rows: Rows) -> LifeData:
        runs, start = self.runs, self._layout.start_time
        time = runs.end_time[rows] - start if start else runs.end_time[rows]
        return LifeData(time, failed=runs.failed[rows], cause=runs.cause[rows], unit="s")

    def _note_gaps(self, subject: str, values: np.ndarray) -> None:
        if missing := int(np.sum(self.runs.finished & ~np.isfinite(values))):
            self.analysis.remarks.append(
                f"{subject} is not a finite number in {missing} runs, which its figures omit."
            )

    def _rank(self, quantity: str, values: np.ndarray, means: list[float | None]) -> None:
        def paired(one: int, other: int) -> tuple[np.ndarray, np.ndarray]:
            ours, theirs = self._points.pairs(one, other)
            return values[ours], values[theirs]

        if self._points.can_be_paired:
            extremes = sweep_extremes(quantity, means, paired, self._confidence)
            if extremes:
                self.analysis.extremes[quantity] = extremes


def _mean(spread: Spread | None) -> float | None:
    return spread.mean.value if spread else None


def _number_or_text(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text


def _labels(settings: list[dict[str, float | str]], shown: ShownUnits) -> Iterator[str]:
    sizes: dict[str, float] = {}
    for point in settings:
        for name, value in point.items():
            if not isinstance(value, str):
                sizes[name] = max(sizes.get(name, 0.0), abs(value))

    def text(name: str, value: float | str) -> str:
        return value if isinstance(value, str) else shown.text(name, value, size=sizes[name], digits=12)

    for point in settings:
        yield ", ".join(f"{name} = {text(name, value)}" for name, value in point.items())


def _histories(folder: Path, runs: RunsFile) -> Histories:
    extremes = {}
    for which in ("best", "worst"):
        path = folder / "extremes" / f"{which}.mat"
        if path.is_file():
            extremes[which] = _extreme_run(path, runs)
    events = folder / "extremes" / "worst_events.csv"
    return Histories(
        runs=sorted((folder / "trajectories").glob("run_*.mat")),
        extremes=extremes,
        events=events if events.is_file() else None,
    )


def _extreme_run(path: Path, runs: RunsFile) -> ExtremeRun:
    try:
        number = read_result(path, ["run"]).parameters["run"]
        (row,) = np.flatnonzero(runs.run == number)
    except (ValueError, KeyError):
        return ExtremeRun(path=path)
    return ExtremeRun(
        path=path,
        number=int(number),
        row=int(row),
        point=int(runs.point[row]),
        status=runs.status_of(int(row)),
        cause=runs.cause[row],
        end_time=float(runs.end_time[row]),
    )
