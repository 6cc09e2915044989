"""The log-rank test of whether several populations share one survival curve."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from pyfmi_driver.lifetime.life_data import LifeData, pooled


@dataclass(frozen=True)
class LogRank:
    """If the curves are the same, ``statistic`` is chi-square distributed."""

    statistic: float
    degrees_of_freedom: int
    p_value: float

    def to_dict(self) -> dict[str, Any]:
        return dict(vars(self))

    def _repr_html_(self) -> str:
        import pandas as pd

        return pd.DataFrame([self.to_dict()]).to_html(index=False)


def log_rank_test(samples: Sequence[LifeData]) -> LogRank | None:
    """Tests independent samples, with Sun's scores where failures lie in intervals.

    There is no test if no two samples are at risk at any failure, or if there is late entry as well as intervals.

    ``samples`` are the lives of each group, all in one unit of time.
    """
    import surpyval

    data = pooled(samples)
    rows = data.observed
    labels = np.repeat(np.arange(len(samples)), [len(each.time) for each in samples])[rows]
    data = data.rows(rows)
    if not data.failures or len(set(labels)) < 2 or (data.has_intervals and data.has_late_entry):
        return None
    found: Any
    counts = data.count.astype(np.int64)
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")  # They concern SurPyval's own options.
        if data.has_intervals:
            ends = np.where(data.failed, data.time, np.inf)
            found = surpyval.interval_logrank(Z=labels, xl=data.after, xr=ends, n=counts)
        else:
            entry = np.where(data.entry > 0, data.entry, -np.inf) if data.has_late_entry else None
            found = surpyval.logrank(data.time, labels, c=(~data.failed).astype(int), n=counts, tl=entry)
    if not found.dof or not math.isfinite(found.p_value):
        return None
    return LogRank(float(found.statistic), int(found.dof), float(found.p_value))
