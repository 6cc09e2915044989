"""Where in a sweep a quantity is lowest and highest, and which points cannot be told from those."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from pyfmi_driver.lifetime.mean_interval import change_estimate
from pyfmi_driver.support.preference import better_end

#: Gives two points' values in the runs that share their seeds.
Paired = Callable[[int, int], tuple[np.ndarray, np.ndarray]]


@dataclass(frozen=True)
class Extreme:
    """Points are given by their places in the sweep."""

    point: int
    #: The points that the runs cannot tell from it.
    rivals: list[int]


@dataclass(frozen=True)
class SweepExtremes:
    #: ``life``, a measure's name, or ``final.<variable>``.
    quantity: str
    lowest: Extreme
    highest: Extreme

    @property
    def better(self) -> str | None:
        """``lowest`` or ``highest``, if the quantity's name leaves no doubt."""
        return better_end(self.quantity)

    def to_dict(self) -> dict[str, Any]:
        return {"lowest": vars(self.lowest), "highest": vars(self.highest), "better": self.better}


def sweep_extremes(
    quantity: str, means: Sequence[float | None], paired: Paired, confidence: float
) -> SweepExtremes | None:
    """``means`` has a value for each point, or ``None``. Fewer than two values have no extremes."""
    known = {point: mean for point, mean in enumerate(means) if mean is not None}
    if len(known) < 2:
        return None
    # The extreme was picked from all points, so the chance of an error is shared among its comparisons.
    level = 1 - (1 - confidence) / (len(known) - 1)

    def with_rivals(point: int) -> Extreme:
        others = (other for other in known if other != point)
        return Extreme(point, [other for other in others if not _differ(*paired(point, other), level)])

    lowest = min(known, key=known.__getitem__)
    highest = max(known, key=known.__getitem__)
    return SweepExtremes(quantity, with_rivals(lowest), with_rivals(highest))


def _differ(ours: np.ndarray, theirs: np.ndarray, confidence: float) -> bool:
    """By the interval of the paired change. A study with one run at each point is taken as exact."""
    changes = theirs - ours
    changes = changes[np.isfinite(changes)]
    found = change_estimate(changes, confidence)
    if found.lower is None or found.upper is None:
        return bool(changes.any())
    return found.lower > 0 or found.upper < 0
