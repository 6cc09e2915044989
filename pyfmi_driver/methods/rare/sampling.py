"""Makes runs under a mixture. This is the method's only contact with the ``Simulator``."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from pyfmi_driver.ensemble.resumable import ResumableSimulator
from pyfmi_driver.methods.rare.margins import Margin
from pyfmi_driver.methods.rare.mixtures import Mixture, Numbers, Records
from pyfmi_driver.routes.tilted_study import TiltedStudy

# Beyond these a probability cannot be told from 0 or 1.
_LEAST, _MOST = 1e-300, 1 - 2**-53
#: A place is busy if plain runs have a surplus in it for this share of their time.
_BUSY_SHARE, _SURVEY_RUNS = 0.01, 100


@dataclass(frozen=True)
class Batch:
    """A row for each run. ``closeness`` has a column for each margin."""

    records: Records
    members: np.ndarray
    closeness: Numbers
    #: How each ended, and when its faults came.
    outcomes: pd.DataFrame

    @property
    def failed(self) -> np.ndarray:
        return (self.outcomes["status"] == "end_of_life").to_numpy()

    @property
    def is_error(self) -> np.ndarray:
        return (self.outcomes["status"] == "error").to_numpy()

    def part(self, is_in: np.ndarray) -> "Batch":
        return Batch(self.records[is_in], self.members[is_in], self.closeness[is_in], self.outcomes[is_in])


class Sampler:
    """Every run that it makes has a seed of its own."""

    def __init__(self, simulator: ResumableSimulator, tilted: TiltedStudy, margins: Sequence[Margin]) -> None:
        self.simulator, self.tilted, self.margins = simulator, tilted, margins
        self.parameters, self.draws, self.depths = len(simulator.sampled), len(tilted.draws), tilted.depths
        self.plain = Mixture.plain(self.parameters, len(tilted.tilts))
        self.runs = 0
        self._crowded_shares = np.zeros(len(tilted.is_busy))
        self._is_busy = np.zeros(len(tilted.is_busy), dtype=bool)
        self._kept_columns = ["replicate", "status", "end_time", "cause", "message"]
        self._kept_columns += [f"fault.{name}" for name in simulator.study.sections.faults]
        if tilted.draws:
            self._kept_columns += [f"final.{name}" for name in (*tilted.latest, tilted.whole_until)]

    def expect(self, more_runs: int) -> None:
        self.simulator.expect(more_runs)

    def settings(self, normals: Numbers, tilts: Numbers) -> dict[str, np.ndarray]:
        """The columns of the table of parameters."""
        columns = dict(zip(self.tilted.tilts, tilts.T, strict=True))
        for name, is_busy in zip(self.tilted.is_busy, self._is_busy, strict=True):
            columns[name] = np.full(len(tilts), float(is_busy))
        if self.parameters:
            values = self.simulator.values_at(np.clip(special.ndtr(normals), _LEAST, _MOST))
            columns |= {name: values[name].to_numpy() for name in self.simulator.sampled}
        return columns

    def find_busy_places(self, random: np.random.Generator) -> None:
        """Counted like faults, the tokens of a shift plan or a counter would hide the brief time of a repair."""
        if not self.tilted.is_busy:
            return
        _, _, outcomes = self._run(self.plain, _SURVEY_RUNS, random)
        outcomes = outcomes[outcomes["status"] != "error"]
        whole_time = (outcomes["end_time"] - self.simulator.span[0]).sum()
        crowded_for = outcomes[[f"final.{name}" for name in self.tilted.crowded_for]].to_numpy(float)
        self._crowded_shares = crowded_for.sum(axis=0) / (whole_time or 1)
        self._is_busy = self._crowded_shares > _BUSY_SHARE

    def count_more_places_as_busy(self) -> None:
        """Those of the quiet ones that are crowded for longest."""
        longest = self._crowded_shares[~self._is_busy].max(initial=0)
        self._is_busy |= self._crowded_shares > longest / 3

    def _run(
        self, mixture: Mixture, count: int, random: np.random.Generator
    ) -> tuple[np.ndarray, Numbers, pd.DataFrame]:
        members, normals = mixture.draw(count, random)
        replicates = self.runs + np.arange(count)
        outcomes = self.simulator.run(self.settings(normals, mixture.tilts[members]), replicates=replicates)
        self.runs += count
        return members, normals, outcomes

    def sample(self, mixture: Mixture, count: int, random: np.random.Generator) -> Batch:
        members, normals, outcomes = self._run(mixture, count, random)
        names = [[f"final.{name}" for name in each] for each in (self.tilted.expiries, self.tilted.exposure)]
        # A run that ends in an error has no records.
        expiries, exposure = (np.nan_to_num(outcomes[each].to_numpy(float)) for each in names)
        closeness = np.column_stack([margin.closeness(outcomes) for margin in self.margins])
        outcomes = outcomes[self._kept_columns]
        return Batch(Records(normals, expiries, exposure), members, closeness, outcomes)
