"""What a reader must know about a fit before quoting it."""

from collections.abc import Sequence

import numpy as np

from pyfmi_driver.methods.calibration.fitting import Fit
from pyfmi_driver.methods.calibration.free import FreeParameter
from pyfmi_driver.methods.calibration.observations import Series, root_mean_square
from pyfmi_driver.methods.calibration.space import Numbers
from pyfmi_driver.report.answers.fitted_series import FittedSeries
from pyfmi_driver.report.words import first_few

_PATTERNED = 0.8
#: Times the median residual. For normal noise that is ten standard deviations.
_OUTLYING = 15


def on_parameters(fit: Fit, free: Sequence[FreeParameter]) -> list[str]:
    labels = [each.label for each in free]
    found = [
        f"The data cannot tell {_listed([labels[at] for at in tangle])} apart: a change in one can be made up by "
        "the rest. Fix one of them, or add an experiment that separates them."
        for tangle in fit.tangles
    ]
    tangled = {at for tangle in fit.tangles for at in tangle}
    for at, each in enumerate(free):
        if fit.is_undetermined[at]:
            if at not in tangled:
                found.append(
                    f"The data do not determine {each.label}. Its interval is that between its limits."
                )
        elif fit.is_at_limit[at]:
            side = "lower" if fit.values[at] - each.low < each.high - fit.values[at] else "upper"
            found.append(
                f"{each.label} is at its {side} limit. Widen that, unless it is a physical one: "
                "the other parameters make up for it."
            )
    for rival in fit.rivals[:1]:
        values = ", ".join(f"{label} = {value:.4g}" for label, value in zip(labels, rival, strict=True))
        found.append(
            f"Another start found a fit that is about as good, at {values}. The intervals and draws leave it out. "
            "Narrow the limits to the one that you mean."
        )
    if fit.agreeing_starts == 1 and fit.starts > 2:
        found.append(
            f"Only one of {fit.starts} starts ended at this fit, so there may be a better one. "
            "Give more --starts, or narrow the limits."
        )
    if not fit.has_converged:
        found.append(
            "The search was still moving when it was stopped. Narrow the limits, or free fewer parameters."
        )
    return found


def on_draws(fit: Fit) -> list[str]:
    if not fit.draws.fit_the_data:
        return [
            "The model is too far from linear within the intervals, or fails there, so they are rough. Many of the "
            "draws fit the data badly, and a life from them will spread too widely. Fix the vaguest parameters."
        ]
    if fit.draws.lost > 0.1:
        return [
            f"{fit.draws.lost:.0%} of the draws are left out, since the model fails there or fits badly. "
            "The intervals are rough."
        ]
    return []


def on_residuals(fitted: Sequence[FittedSeries]) -> list[str]:
    patterned = [each.title for each in fitted if each.is_fitted and (each.correlation or 0) > _PATTERNED]
    if not patterned:
        return []
    return [
        f"The residuals of {first_few(patterned, 3)} follow a pattern. The intervals allow for that as drifting noise. "
        "If the model lacks an effect, a prediction can be further off than they say."
    ]


def on_outliers(fitted: FittedSeries, series: Series, loss: str) -> list[str]:
    sizes = np.abs(fitted.residuals)
    if not fitted.is_fitted or len(sizes) < 10 or sizes.max() <= 1e-5 * root_mean_square(series.measured):
        return []
    if series.noise is not None:
        sizes = sizes / series.noise
    # Where model and measurement are both at rest, the residuals are zero and say nothing of the noise.
    lines = fitted.lines[sizes > _OUTLYING * np.median(sizes[sizes > 0])]
    if not len(lines):
        return []
    advice = "The fit passes over such outliers, but the RMSE counts them."
    if loss == "squares":
        advice = (
            "That pulls the fit. For outliers, give --loss cauchy. If the noise varies, give its `noise`."
        )
    where = f"line{'s' if len(lines) > 1 else ''} {first_few([str(line) for line in lines], 5)}"
    return [f"The model misses {fitted.title} far more in {where} than elsewhere. {advice}"]


def on_series(title: str, series: Series, residuals: Numbers, interpolation_errors: Numbers) -> list[str]:
    found = []
    if (
        series.noise is not None
        and series.weight
        and (excess := root_mean_square(residuals / series.noise)) > 2
    ):
        found.append(f"The residuals of {title} are {excess:.3g} times its given noise.")
    added = root_mean_square(interpolation_errors)
    if added > max(0.1 * root_mean_square(residuals), 1e-6 * root_mean_square(series.measured)):
        found.append(
            f"This engine or model gives no values at the times of {title}, and interpolating may add {added:.2g} "
            "to the residuals. Run the model as an FMU, with a variable or shorter step."
        )
    return found


def neighbour_correlation(series: Series, residuals: Numbers) -> float | None:
    """Of each residual with the one before. None if there are few, or they are only the solver's error."""
    follows = np.flatnonzero(np.isfinite(series.gaps))
    if len(follows) < 10 or root_mean_square(residuals) <= 1e-5 * root_mean_square(series.measured):
        return None
    later, earlier = residuals[follows], residuals[follows - 1]
    return float(later @ earlier / (np.linalg.norm(later) * np.linalg.norm(earlier) or 1))


def _listed(names: list[str]) -> str:
    return f"{', '.join(names[:-1])} and {names[-1]}"
