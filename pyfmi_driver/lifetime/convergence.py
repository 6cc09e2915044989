"""How the estimates settle as runs are added."""

import numpy as np
import pandas as pd

from pyfmi_driver.lifetime.kaplan_meier import KaplanMeier
from pyfmi_driver.lifetime.life_data import LifeData


def convergence(data: LifeData, *, confidence: float = 0.95) -> pd.DataFrame:
    """The (restricted) mean and the B10 life of the first ``runs`` rows, for a rising number of them.

    It means something only if the rows are in random order, as Monte Carlo runs are.
    """
    size = len(data.time)
    whole = KaplanMeier(data, confidence=confidence)
    up_to = None if whole.is_complete else float(whole.time[-1])
    last = _row(size, whole, up_to)
    del whole
    counts = np.unique(np.geomspace(min(10, max(1, size // 4)), size, 20).round().astype(int))[:-1]
    curves = ((count, KaplanMeier(data.rows(slice(count)), confidence=confidence)) for count in counts)
    return pd.DataFrame([*(_row(count, curve, up_to) for count, curve in curves), last], dtype=float)


def _row(runs: int, curve: KaplanMeier, up_to: float | None) -> dict[str, float | None]:
    estimates = {"mean": curve.mean(up_to=up_to), "b10": curve.quantile(0.1)}
    row: dict[str, float | None] = {"runs": runs}
    for name, estimate in estimates.items():
        row |= {name: estimate.value, f"{name}_lower": estimate.lower, f"{name}_upper": estimate.upper}
    return row
