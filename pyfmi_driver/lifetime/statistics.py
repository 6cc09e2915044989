"""All the statistics of one population of lives."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from pyfmi_driver.lifetime.estimate import Estimate, ShownAsTable
from pyfmi_driver.lifetime.fits import DISTRIBUTIONS, Fit, NoFit, fit_all
from pyfmi_driver.lifetime.hazard import hazard_rate
from pyfmi_driver.lifetime.incidence import incidence_of
from pyfmi_driver.lifetime.life_data import LifeData
from pyfmi_driver.lifetime.observation import SurvivalCurve, collapse_time, observation_notes, survival_curve
from pyfmi_driver.lifetime.parts import optional_part
from pyfmi_driver.lifetime.turnbull import Turnbull

_USUAL_QUANTILES = (0.1, 0.5, 0.9)
_FEW_FAILURES = 10
_DECISIVE_AIC = 10
# Lives within this share of each other differ by a solver's errors, which no distribution should be fitted to.
_SOLVER_NOISE = 1e-6


@dataclass(frozen=True, kw_only=True)
class LifeStatistics(ShownAsTable):
    """Times are in the unit of ``data``. Only ``fits`` assumes any distribution."""

    data: LifeData
    curve: SurvivalCurve = field(repr=False)
    #: The mean life, or the mean restricted to ``mean_up_to`` where some units outlived all failures.
    mean: Estimate
    mean_up_to: float | None
    #: By the share that has failed.
    quantiles: dict[float, Estimate]
    #: By time.
    reliability: dict[float, Estimate]
    #: Each cause's cumulative incidence at the longest time.
    incidence: dict[str, Estimate]
    #: The best first.
    fits: dict[str, Fit | NoFit] = field(repr=False)
    hazard: pd.DataFrame = field(repr=False)
    #: A note for each part that could not be computed.
    left_out: list[str] = field(default_factory=list, repr=False)

    @property
    def best_fit(self) -> Fit | None:
        """The fit with the lowest AIC among those that the data do not contradict."""
        if len(self.fitted) < 2:
            return None  # The exponential fits anything, so winning alone says nothing.
        return next((fit for fit in self.fitted if not fit.is_poor), None)

    @property
    def fitted(self) -> list[Fit]:
        return [fit for fit in self.fits.values() if isinstance(fit, Fit)]

    def is_outclassed(self, fit: Fit) -> bool:
        """Whether another fit is so much likelier that this one should not be quoted."""
        return fit.aic - self.fitted[0].aic > _DECISIVE_AIC

    def notes(self) -> list[str]:
        """What a reader must know before quoting these numbers."""
        data, notes = self.data, list(self.left_out)
        if data.failures == 0:
            return [
                "Nothing failed, so there are only lower limits on the life, and no distribution is fitted.",
                *observation_notes(data, self.curve),
            ]
        tied = 0 if isinstance(self.curve, Turnbull) else int(self.curve.table.failures.max())
        if data.n == 1:
            notes.append("One life says nothing about the scatter of lives.")
        elif are_all_equal(data):
            notes.append(
                "All lives are equal. If they should scatter, check that something random acts on them."
            )
        elif tied >= max(5, 0.2 * data.n):
            notes.append(
                f"{tied} of the {data.n} lives end at the same time, which no smooth distribution can show."
            )
        if data.failures < _FEW_FAILURES and data.n > 1:
            count = "one failure" if data.failures == 1 else f"{data.failures} failures"
            notes.append(f"With only {count}, the intervals are rough and the ranking of fits means little.")
        if len(self.fitted) > 1 and self.best_fit is None:
            closest = min(fit.largest_gap for fit in self.fitted)
            notes.append(
                "Every fitted distribution describes these lives badly: the closest is off by "
                f"{100 * closest:.0f} percentage points. Quote the {self.curve.name} figures, not the fits."
            )
        threshold = self.fits["weibull3"]
        if isinstance(threshold, Fit) and not threshold.is_poor and threshold.values()["location"] == 0:
            notes.append(
                "The Weibull location is at its lower limit of zero, so the third parameter adds nothing."
            )
        return notes + observation_notes(data, self.curve)

    def to_dict(self) -> dict[str, Any]:
        failures, best = self.data.failures_by_cause(), self.best_fit
        weibulls = {name: self.fits[name] for name in ("weibull2", "weibull3")}
        return {
            "n": self.data.n,
            "failures": self.data.failures,
            "censored": self.data.n - self.data.failures,
            "in_intervals": int(self.data.count[self.data.in_interval].sum()),
            "late_entries": int(self.data.count[self.data.entry > 0].sum()),
            "curve": self.curve.name,
            **{name: fit.values() if isinstance(fit, Fit) else None for name, fit in weibulls.items()},
            "mean_life": self.mean.to_dict() | {"restricted_to": self.mean_up_to},
            **_figures(self.quantiles, self.reliability),
            "causes": {
                cause: {"failures": failures[cause], "incidence": incidence.to_dict()}
                for cause, incidence in self.incidence.items()
            },
            "best_fit": best.distribution if best else None,
            "fits": {name: fit.to_dict() | self._fitted_figures(fit) for name, fit in self.fits.items()},
            "hazard": self.hazard.replace({np.nan: None}).to_dict("records"),
        }

    def to_dataframe(self) -> pd.DataFrame:
        rows = {"mean life" if self.mean_up_to is None else f"mean life up to {self.mean_up_to:g}": self.mean}
        rows |= {f"{quantile_name(share)} life": estimate for share, estimate in self.quantiles.items()}
        rows |= {f"reliability at {time:g}": estimate for time, estimate in self.reliability.items()}
        for fit in self.fitted:
            label = fit.distribution + (" (poor fit)" if fit.is_poor else "")
            rows |= {f"{label} {name}": estimate for name, estimate in fit.parameters.items()}
        return pd.DataFrame({name: estimate.to_dict() for name, estimate in rows.items()}, dtype=float).T

    def _fitted_figures(self, fit: Fit | NoFit) -> dict[str, Any]:
        if isinstance(fit, NoFit):
            return {}
        quantiles = {share: fit.quantile(share) for share in self.quantiles}
        return _figures(quantiles, {time: fit.reliability(time) for time in self.reliability})


def life_statistics(
    data: LifeData, *, quantiles: Sequence[float] = (), at: Sequence[float] = (), confidence: float = 0.95
) -> LifeStatistics:
    """The survival curve's figures, causes, hazard and fits. With intervals the curve is Turnbull's.

    ``data`` holds the lives, and results are in its unit of time. ``quantiles`` are shares of failed units, such
    as 0.01, whose lives are given beside B10, B50 and B90. The reliability is given at the times ``at``, in the
    data's unit, or else at the longest time if some units outlived it. ``confidence`` is the level of the
    intervals, between 0 and 1.
    """
    curve = survival_curve(data, confidence=confidence)
    longest = float(curve.time[-1])
    times = [float(time) for time in at] or ([] if curve.is_complete else [longest])
    shares = sorted({*_USUAL_QUANTILES, *quantiles})
    left_out: list[str] = []
    mean = Estimate(None)
    lives, reliability = dict.fromkeys(shares, Estimate(None)), dict.fromkeys(times, Estimate(None))
    incidence = dict.fromkeys(data.failures_by_cause(), Estimate(None))
    collapse = collapse_time(data, curve)
    with optional_part("The list of quantiles", left_out):
        lives = {share: _quantile(curve, share, collapse) for share in shares}
    with optional_part("The reliability", left_out):
        reliability |= {
            time: curve.reliability(time) for time in times if not (collapse and time >= collapse)
        }
    if not collapse:
        with optional_part("The mean life", left_out):
            mean = curve.mean()
        with optional_part("The incidence of the causes", left_out):
            incidence |= _incidence(data, curve)
    hazard = pd.DataFrame()
    with optional_part("The hazard rate", left_out):
        hazard = curve.hazard() if isinstance(curve, Turnbull) else hazard_rate(data, confidence=confidence)
    fits: dict[str, Fit | NoFit] = {name: NoFit(name, "the computation failed") for name in DISTRIBUTIONS}
    with optional_part("The fitting of distributions", left_out):
        fits = fit_all(_without_noise(data), curve)
    return LifeStatistics(
        data=data,
        curve=curve,
        mean=mean,
        mean_up_to=None if curve.is_complete else longest,
        quantiles=lives,
        reliability=reliability,
        incidence=incidence,
        fits=fits,
        hazard=hazard,
        left_out=left_out,
    )


def are_all_equal(data: LifeData) -> bool:
    """Whether all units failed at one time, as far as a solver can tell."""
    if data.failures < data.n or data.has_intervals:
        return False
    times = data.time[data.observed]
    return bool(np.ptp(times) <= _SOLVER_NOISE * times.max())


def _quantile(curve: SurvivalCurve, share: float, collapse: float | None) -> Estimate:
    found = curve.quantile(share)
    if collapse is None:
        return found
    last_level = curve.survival[curve.survival > 0].min(initial=1.0)
    return Estimate(found.value, found.lower) if 1 - share >= last_level else Estimate(None)


def _without_noise(data: LifeData) -> LifeData:
    if not are_all_equal(data):
        return data
    time = np.full(len(data.time), data.time[data.observed].max())
    return LifeData(time, count=data.count, entry=np.where(data.observed, data.entry, 0.0))


def _incidence(data: LifeData, curve: SurvivalCurve) -> dict[str, Estimate]:
    causes, longest = list(data.failures_by_cause()), float(curve.time[-1])
    if not isinstance(curve, Turnbull):
        return {cause: incidence_of(cause, data, curve).at(longest) for cause in causes}
    if len(causes) > 1:
        return {}
    survival, lower, upper = (each[0] for each in curve.band(longest))
    return {causes[0]: Estimate(1 - survival, 1 - upper, 1 - lower)}


def quantile_name(share: float) -> str:
    """``B10`` for 0.1."""
    return f"B{100 * share:g}"


def _figures(quantiles: dict[float, Estimate], reliability: dict[float, Estimate]) -> dict[str, Any]:
    return {
        "quantiles": {quantile_name(share): estimate.to_dict() for share, estimate in quantiles.items()},
        "reliability": [{"time": time, **estimate.to_dict()} for time, estimate in reliability.items()],
    }
