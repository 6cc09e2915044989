"""Members of a mixture that provoke failures of every kind, without knowing how the model fails."""

from dataclasses import replace

import numpy as np
from scipy import special

from pyfmi_driver.methods.rare.mixtures import Mixture, Numbers, Records

_MEMBERS = 48
#: A draw that runs spend less cumulative hazard on seldom fires by itself.
RARE = 0.3
#: The ranges of the probes: the factor on a stalled draw, and the firings of a repeated and of a hastened one.
_STALLED, _REPEATED, _HASTENED = (0.02, 0.3), (3, 30), (10, 1000)
#: Firings of a later fault that a fitted factor may give in the time that a plain run spends at its depth.
_MOST_IN_A_PLAIN_RUN = 4


class Explorer:
    """Forces faults to about the chance of common firings, and widens the parameters.

    For that it learns how much hazard a run spends on each draw at each depth, when it first gets there.
    """

    def __init__(self, parameters: int, draws: int, depths: int, busy_depths: int) -> None:
        self._parameters = parameters
        self._is_after_a_fault = np.arange(depths) >= busy_depths
        self._usual_exposure = np.zeros((draws, depths))
        self._plain_exposure = np.zeros(draws * depths)
        #: Grows while no run fails.
        self.boldness = 1.0

    def learn(self, records: Records) -> bool:
        """Says whether the runs have reached a draw or a depth that none had before. The first are plain."""
        if not self._usual_exposure.any():
            self._plain_exposure = records.exposure.mean(axis=0)
        exposure = records.exposure.reshape(len(records), *self._usual_exposure.shape)
        visits = np.sum(exposure > 0, axis=0)
        is_new = (self._usual_exposure == 0) & (visits > 0)
        self._usual_exposure[is_new] = exposure.sum(axis=0)[is_new] / visits[is_new]
        return bool(is_new.any())

    @property
    def _is_fault(self) -> np.ndarray:
        """A draw that can fire while all is in order, or that is always rare. A repair is neither."""
        usual = self._usual_exposure
        return (usual[:, 0] > 0) | (usual.max(axis=1) < RARE)

    def faults_in(self, records: Records) -> np.ndarray:
        """For each run and draw, whether it is a fault that fired where it seldom does."""
        has_fired = records.expiries.reshape(len(records), *self._usual_exposure.shape) > 0
        return np.any(has_fired & (self._usual_exposure < RARE), axis=2) & self._is_fault

    def at_random(self, random: np.random.Generator, chance: float) -> Mixture:
        """The probes go far in one direction each, since a failure that is easy to provoke ends all other search.

        ``chance`` is that of the failures known so far.
        """
        parts = [(1.0, self._broad(random))]
        if self._is_fault.any():
            parts += [(0.25, probes(random)) for probes in (self._stalling, self._repeating, self._hastening)]
        if self._parameters:
            parts.append((0.7, self._probes_of_parameters(chance, random)))
        return Mixture.blend(parts)

    def _probes_of_parameters(self, chance: float, random: np.random.Generator) -> Mixture:
        """Each moves one parameter up or down, as far as a failure would lie that is as likely as those known."""
        distance = np.clip(-special.ndtri(min(chance, 0.5)), 3, 8) if chance else 5
        axes = _some_of(np.eye(self._parameters), random)
        members = 2 * len(axes)
        tilts = np.ones((members, self._usual_exposure.size))
        return Mixture(
            np.full(members, 1 / members), distance * np.vstack([axes, -axes]), np.ones(members), tilts
        )

    def _stalling(self, random: np.random.Generator) -> Mixture:
        """For a failure that needs something common not to come, as when a repair outlasts a battery."""
        is_forced = self._a_few_faults(random)
        is_common = ~self._is_fault[:, None] | (self._usual_exposure >= RARE)
        is_stalled = ~is_forced & (random.random(is_forced.shape) < 0.7)
        factors = _spread_over(_STALLED, len(is_forced), random)
        return _changed(self.forcing(is_forced, random), is_stalled[:, :, None] & is_common, factors)

    def _repeating(self, random: np.random.Generator) -> Mixture:
        """For a failure that needs one fault many times."""
        is_forced = self._a_few_faults(random)
        factors = self._factors_for(_spread_over(_REPEATED, len(is_forced), random))
        # A draw that is common anyway must rise by some standard deviations of its count.
        factors = np.maximum(factors, 1 + np.sqrt(factors))
        is_repeated = is_forced[:, :, None] & (self._usual_exposure > 0)
        return _changed(self.forcing(is_forced, random), is_repeated, factors)

    def _hastening(self, random: np.random.Generator) -> Mixture:
        """For a fault during a quick repair, where the usual exposure is that of faults which last."""
        is_forced = self._a_few_faults(random)
        factors = self._factors_for(_spread_over(_HASTENED, len(is_forced), random))
        is_hastened = self._is_fault & (random.random(is_forced.shape) < 0.7)
        is_seldom = (self._usual_exposure > 0) & (self._usual_exposure < RARE) & self._is_after_a_fault
        return _changed(self.forcing(is_forced, random), is_hastened[:, :, None] & is_seldom, factors)

    def in_any_order(self, faults: np.ndarray, runs: Records) -> Mixture:
        """Forces a set of ``faults`` alike, at each depth within the time that its failing ``runs`` spent there."""
        usual = self._usual_exposure
        exposure = runs.exposure.reshape(len(runs), *usual.shape)
        is_seen = faults[:, None] & (usual > 0) & np.any(exposure > 0, axis=0)
        brevity = np.ones(usual.shape[1])
        for draw, depth in np.argwhere(is_seen):
            spent = exposure[:, draw, depth]
            brevity[depth] = min(brevity[depth], np.median(spent[spent > 0]) / usual[draw, depth])
        factors = np.maximum(self._factors_for(1 / (faults.sum() * brevity)), 1)
        is_forced = faults[:, None] & (usual > 0)
        return _changed(Mixture.plain(self._parameters, usual.size), is_forced[None], factors)

    def _is_excessive(self, mixture: Mixture) -> np.ndarray:
        """For each member, draw and depth, whether the factor on a later fault would hardly let a plain run pass.

        A factor that suits a quick repair makes a fault all but certain during a longer, harmless outage at the same
        depth. No failure then shows such an outage, so the fit would never learn that they hold probability.
        """
        usual = self._usual_exposure
        is_later = (np.arange(usual.shape[1]) > 0) & (usual < RARE)
        firings = (mixture.tilts * self._plain_exposure).reshape(len(mixture.shares), *usual.shape)
        return is_later & (firings > _MOST_IN_A_PLAIN_RUN)

    def is_blurred_by_quiet_places(self, mixture: Mixture) -> bool:
        return bool(np.any(self._is_excessive(mixture) & self._is_after_a_fault))

    def restrained(self, mixture: Mixture) -> Mixture | None:
        """Its members with excessive factors, cut to one firing in a plain run. ``None`` if there are none."""
        is_excessive = self._is_excessive(mixture).reshape(mixture.tilts.shape)
        rows = is_excessive.any(axis=1)
        if not rows.any():
            return None
        tilts = mixture.tilts / np.where(is_excessive, mixture.tilts * self._plain_exposure, 1)
        tilts[:, self._usual_exposure.ravel() >= RARE] = 1
        shares = mixture.shares[rows]
        return Mixture(shares / shares.sum(), mixture.shifts[rows], mixture.spreads[rows], tilts[rows])

    def _a_few_faults(self, random: np.random.Generator) -> np.ndarray:
        """A row for each member. The faults take turns, with about one other."""
        faults = _some_of(np.flatnonzero(self._is_fault), random)
        turns = np.resize(faults, max(_MEMBERS // 3, len(faults)))
        is_forced = self._is_fault & (
            random.random((len(turns), len(self._is_fault))) < 1 / (self._is_fault.sum() + 1)
        )
        is_forced[np.arange(len(turns)), turns] = True
        return is_forced

    def _factors_for(self, firings: Numbers) -> Numbers:
        return firings / np.where(self._usual_exposure > 0, self._usual_exposure, 1)

    def _broad(self, random: np.random.Generator) -> Mixture:
        """Each member leaves some faults alone, so that the quickest way to fail does not hide the others."""
        is_chosen = random.random((_MEMBERS, len(self._usual_exposure))) < random.uniform(
            0.3, 1.1, (_MEMBERS, 1)
        )
        forcing = self.forcing(is_chosen & self._is_fault, random)
        widening = random.uniform(1, 3, _MEMBERS) * np.sqrt(self.boldness / max(self._parameters, 1))
        return replace(forcing, spreads=1 + widening)

    def forcing(self, is_forced: np.ndarray, random: np.random.Generator) -> Mixture:
        """``is_forced`` has a row for each member and a column for each draw."""
        usual, members = self._usual_exposure, len(is_forced)
        is_known = usual > 0
        rivals = np.maximum(is_forced.astype(float) @ (is_known & (usual < 1)), 1)[:, None, :]
        # From one forced firing at each depth, among all rivals, to a few of each.
        reach = random.random((members, 1, 1))
        wanted = (1 / rivals) ** (1 - reach) * (2 * self.boldness) ** reach
        wanted = wanted * is_forced[:, :, None] * random.gamma(4, 1 / 4, (*is_forced.shape, 1))
        tilts = np.maximum(np.divide(wanted, usual, out=np.zeros_like(wanted), where=is_known), 1)
        # Half the members also change the pace of what is common, and mostly hold it back.
        steps = random.normal(-0.4, 0.5 + 0.2 * np.log(self.boldness), (members, len(usual), 1))
        paces = np.exp(steps / np.sqrt(np.maximum(usual, 1)))
        is_common = ~self._is_fault[:, None] | (usual >= RARE) & ~is_forced[:, :, None]
        is_changed = (random.random((members, 1, 1)) < 0.5) & is_common
        return Mixture(
            np.full(members, 1 / members),
            np.zeros((members, self._parameters)),
            np.ones(members),
            np.where(is_changed, paces, tilts).reshape(members, usual.size),
        )


def _some_of(rows: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """All, unless they are very many: every run is weighed against every member of every round."""
    return rows if len(rows) <= _MEMBERS else random.choice(rows, _MEMBERS, replace=False)


def _spread_over(limits: tuple[float, float], members: int, random: np.random.Generator) -> Numbers:
    """Evenly in the logarithm, with one number for all draws and depths of a member."""
    low, high = np.log(limits)
    return np.exp(random.uniform(low, high, (members, 1, 1)))


def _changed(mixture: Mixture, is_changed: np.ndarray, factors: Numbers) -> Mixture:
    """``is_changed`` has an entry for each member, draw and depth."""
    tilts = np.where(is_changed, factors, mixture.tilts.reshape(is_changed.shape))
    return replace(mixture, tilts=tilts.reshape(mixture.tilts.shape))
