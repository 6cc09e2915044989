"""Finds a mixture under which failures are common, in rounds of runs and cross-entropy steps."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pyfmi_driver.methods.rare.exploring import Explorer
from pyfmi_driver.methods.rare.fitting import fitted
from pyfmi_driver.methods.rare.history import History
from pyfmi_driver.methods.rare.leads import Leads
from pyfmi_driver.methods.rare.mixtures import Mixture, Numbers, Records, effective_count
from pyfmi_driver.methods.rare.sampling import Batch, Sampler

_MOST_ROUNDS, _MOST_IDLE_ROUNDS, _CALM_ROUNDS, _MOST_CALM_ROUNDS = 50, 8, 2, 8
_ELITE_SHARE, _MOST_STUCK_ROUNDS = 0.05, 4
_FEWEST_TO_FIT, _ENOUGH_EFFECTIVE = 3, 60
#: A failure is not covered if its weight is this many times the probability.
_UNCOVERED = 300
#: In the end, the shares of the explorer and of the model as it is, which bounds all weights.
_GUARDING, _PLAIN = 0.2, 0.02


@dataclass(frozen=True)
class Tuning:
    """``failures`` are the runs that failed on the way. Their ``weights`` add up to a first estimate."""

    mixture: Mixture
    failures: Records
    weights: Numbers
    is_settled: bool


class _Ladder:
    """Leads the runs towards one limit: in each round, those that came closest set the next rung."""

    def __init__(self, column: int) -> None:
        self.column, self.rung, self.is_done = column, -np.inf, False
        self._rounds_stuck = 0

    def climb(self, batch: Batch) -> None:
        closeness = np.sort(batch.closeness[:, self.column])
        rung = closeness[-int(_ELITE_SHARE * len(closeness))]
        # Whole numbers tie, and a rung that most runs reach, or that has been reached before, leads nowhere.
        passed = max(self.rung, closeness[len(closeness) // 2])
        if rung <= passed:
            higher = closeness[closeness > passed]
            rung = higher[0] if len(higher) >= _FEWEST_TO_FIT else self.rung
        self._rounds_stuck = 0 if rung > self.rung else self._rounds_stuck + 1
        self.rung = rung
        self.is_done = rung == np.inf or self._rounds_stuck >= _MOST_STUCK_ROUNDS


class Tuner:
    """Each round draws from what has been fitted, from leads to ways of failing that no fit covers, and at random."""

    def __init__(self, sampler: Sampler, random: np.random.Generator) -> None:
        self._sampler, self._random = sampler, random
        self._explorer = Explorer(
            sampler.parameters, sampler.draws, sampler.depths, sampler.tilted.busy_depths
        )
        self._ladders = [_Ladder(column) for column in range(len(sampler.margins))]
        self._history = History(sampler.plain)
        self._size = int(np.clip(20 * (sampler.parameters + 2 * sampler.draws), 500, 5000))
        self._rounds = self._idle_rounds = self._calm_rounds = 0
        self._is_settled = False
        #: Whether common outages of quiet places last much longer than those that lead to failure.
        self.is_blurred = False
        self._guides: list[Mixture] = []
        self._for_failures: Mixture | None = None
        self._leads = Leads(self._explorer)

    def go_on(self, most_runs: int) -> None:
        for _ in range(min(_MOST_ROUNDS, max(1, most_runs // self._size))):
            self._round()
            # A large net can have more sets of faults than there is time for.
            wanted = _CALM_ROUNDS if self._leads.are_exhausted else _MOST_CALM_ROUNDS
            if self._calm_rounds >= wanted or self._idle_rounds >= _MOST_IDLE_ROUNDS:
                return

    def learn_from(self, mixture: Mixture, runs: int, failures: Sequence[Batch]) -> None:
        """Takes in the runs of a measurement that is given up."""
        self._history.add(mixture, runs, failures)
        self._ladders, self._calm_rounds = [], _CALM_ROUNDS - 1
        self._fit_failures()

    def result(self) -> Tuning:
        parts = [(_GUARDING, self._at_random()), (_PLAIN, self._sampler.plain)]
        if self._for_failures is not None:
            parts.insert(0, (1 - _GUARDING - _PLAIN, self._for_failures))
        history = self._history
        return Tuning(Mixture.blend(parts), history.failures, np.exp(history.log_weights), self._is_settled)

    def _round(self) -> None:
        mixture, size = self._next_mixture(), self._size
        # All that the first runs of a net can show is the usual exposure.
        size //= 4 if self._sampler.draws and not self._rounds else 1
        batch = self._sampler.sample(mixture, size, self._random)
        self._rounds += 1
        self._history.add(mixture, size, [batch])
        has_found_more = self._explorer.learn(batch.records)
        weights = np.exp(self._history.log_weights)
        self._guides = self._climb(batch, weights.sum())
        is_searching = has_found_more or bool(self._guides)
        is_calm = not is_searching and effective_count(weights) >= _ENOUGH_EFFECTIVE and self._was_foreseen()
        self._calm_rounds = self._calm_rounds + 1 if is_calm else 0
        self._is_settled |= self._calm_rounds >= _CALM_ROUNDS
        self._fit_failures()
        if self._for_failures is None and not is_searching:
            self._idle_rounds += 1
            self._explorer.boldness *= 2

    def _next_mixture(self) -> Mixture:
        if not self._rounds:
            return self._sampler.plain
        tuned = self._guides if self._for_failures is None else [*self._guides, self._for_failures]
        parts = [(1 / len(tuned), each) for each in tuned]
        # Parameters have a ladder to lead them, and faults mostly have none.
        searching = 1.0 if self._sampler.draws else 0.25
        if not self._leads.are_exhausted:
            parts.append((1.5, self._leads.follow(self._random)))
        return Mixture.blend([*parts, (searching, self._at_random())])

    def _at_random(self) -> Mixture:
        return self._explorer.at_random(self._random, np.exp(self._history.log_weights).sum())

    def _was_foreseen(self) -> bool:
        """Whether the latest fit has covered nearly all the probability that is known now."""
        if self._for_failures is None:
            return False
        weights = np.exp(self._history.log_weights)
        is_uncovered = (
            np.exp(self._for_failures.log_weights(self._history.failures)) > _UNCOVERED * weights.sum()
        )
        return bool(weights[is_uncovered].sum() < 0.02 * weights.sum())

    def _fit_failures(self) -> None:
        failures, log_weights = self._history.failures, self._history.log_weights
        if self._sampler.draws and len(failures):
            self._leads.take_from(failures, log_weights)
        if len(failures) < _FEWEST_TO_FIT:
            return
        main = fitted(failures, log_weights, self._random)
        # A second fit goes to where the first would leave the most variance.
        rest = fitted(failures, log_weights + main.log_weights(failures), self._random)
        parts = [(0.6, main), (0.2, rest)]
        self.is_blurred = self._explorer.is_blurred_by_quiet_places(main)
        if (restrained := self._explorer.restrained(main)) is not None:
            parts.append((1.0, restrained))
        if (of_leads := self._leads.fits()) is not None:
            parts.append((0.3, of_leads))
        self._for_failures = Mixture.blend(parts)

    def _climb(self, batch: Batch, chance: float) -> list[Mixture]:
        """A mixture for each ladder that may lead to failures that matter beside the ``chance`` of those known."""
        guides = []
        for ladder in self._ladders:
            if not ladder.is_done:
                ladder.climb(batch)
            if ladder.is_done or ladder.rung == -np.inf:
                continue
            records, log_weights = self._history.as_close_as(ladder.rung, ladder.column)
            ladder.is_done = np.exp(log_weights).sum() < 0.01 * chance
            if not ladder.is_done:
                guides.append(fitted(records, log_weights, self._random))
        return guides
