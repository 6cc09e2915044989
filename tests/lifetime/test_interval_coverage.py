"""How often the 95 % intervals hold the truth. Run with -s to see the shares."""

import math
import os
from collections import defaultdict

import numpy as np
import pytest
from scipy import integrate, stats

from pyfmi_driver import (
    KaplanMeier,
    LifeData,
    Turnbull,
    cumulative_incidence,
    fit_distribution,
    hazard_rate,
)
from pyfmi_driver.lifetime.comparison import mean_difference
from pyfmi_driver.lifetime.life_ratio import life_ratio

SAMPLES = int(os.environ.get("PYFMI_DRIVER_COVERAGE_SAMPLES", 400))
LAWS = {
    "weibull2": (stats.weibull_min(2, scale=1000), {"shape": 2, "scale": 1000}),
    "lognormal": (stats.lognorm(0.6, scale=1000), {"shape": 0.6, "scale": 1000}),
    "exponential": (stats.expon(scale=1000), {"scale": 1000}),
}


def check_coverage(truth, estimate, *, units=60, samples=SAMPLES):
    """``estimate`` maps censored samples of ``truth`` to {name: (estimate, true value)}."""
    random, hits = np.random.default_rng(2024), defaultdict(list)
    for _ in range(samples):
        life, end = truth.rvs(units, random_state=random), random.uniform(0.6, 2.0, units) * truth.mean()
        data = LifeData(
            np.minimum(life, end), failed=life <= end, cause=np.where(random.random(units) < 0.3, "a", "b")
        )
        for name, (found, true) in estimate(data, random).items():
            hits[name].append(
                (found.lower or -math.inf) <= true <= (math.inf if found.upper is None else found.upper)
            )
    shares = {name: round(float(np.mean(each)), 3) for name, each in hits.items()}
    print(shares)
    # The intervals are asymptotic, so they get 1.5 points on top of the test's own sampling error.
    assert shares == pytest.approx(
        dict.fromkeys(shares, 0.95), abs=0.015 + 3 * math.sqrt(0.95 * 0.05 / samples)
    )


def fitted(name, truth, parameters):
    b10, mean, median = truth.ppf(0.1), truth.mean(), truth.median()

    def estimate(data, random):
        fit = fit_distribution(data, name)
        found = {key: (fit.parameters[key], true) for key, true in parameters.items()}
        return found | {
            "B10": (fit.quantile(0.1), b10),
            "mean": (fit.mean(), mean),
            "R": (fit.reliability(median), 0.5),
        }

    return estimate


@pytest.mark.parametrize("name", LAWS)
def test_fitted_intervals_cover_the_truth(name):
    truth, parameters = LAWS[name]
    check_coverage(truth, fitted(name, truth, parameters))


def test_three_parameter_intervals_cover_the_truth():
    truth = stats.weibull_min(2.5, 500, 1000)
    estimate = fitted("weibull3", truth, {"shape": 2.5, "scale": 1000, "location": 500})
    check_coverage(truth, estimate, units=200, samples=SAMPLES // 8)


def test_distribution_free_intervals_cover_the_truth():
    truth = stats.weibull_min(2, scale=1000)
    area = integrate.quad(truth.sf, 0, 1000)[0]
    mean_hazard = (truth.sf(400) - truth.sf(1000)) / integrate.quad(truth.sf, 400, 1000)[0]

    def estimate(data, random):
        curve = KaplanMeier(data)
        hazard = hazard_rate(data, edges=[400, 1000]).iloc[0]
        other = LifeData(np.minimum(life := 1000 * random.weibull(2, 100), 1000), failed=life < 1000)
        return {
            "R": (curve.reliability(800), truth.sf(800)),
            "B10": (curve.quantile(0.1), truth.ppf(0.1)),
            "median": (curve.quantile(0.5), truth.median()),
            "restricted mean": (curve.mean(up_to=1000), area),
            "incidence": (cumulative_incidence(data)["a"].at(800), 0.3 * truth.cdf(800)),
            "hazard": (hazard, mean_hazard),
            "difference": (mean_difference(data, other, 0.95)[0], 0),
        }

    check_coverage(truth, estimate, units=100)


def check_observed_coverage(estimates, samples, *, may_be_cautious=False):
    random, hits = np.random.default_rng(2025), defaultdict(list)
    for _ in range(samples):
        for name, (found, true) in estimates(random).items():
            hits[name].append(
                (found.lower or 0) <= true <= (math.inf if found.upper is None else found.upper)
            )
    shares = {name: round(float(np.mean(each)), 3) for name, each in hits.items()}
    print(shares)
    margin = 0.015 + 3 * math.sqrt(0.95 * 0.05 / samples)
    assert min(shares.values()) > 0.95 - margin
    assert may_be_cautious or max(shares.values()) < 0.95 + margin


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("weibull2", "left"),
        ("weibull2", "common intervals"),
        ("weibull2", "entry"),
        ("lognormal", "entry"),
        ("exponential", "intervals"),
    ],
)
def test_fitted_intervals_cover_the_truth_of_field_data(observe, name, kind):
    truth, parameters = LAWS[name]
    estimate = fitted(name, truth, parameters)
    check_observed_coverage(lambda random: estimate(observe(truth, kind, random, 60), random), SAMPLES // 8)


def test_the_ratio_of_lives_covers_the_truth(observe):
    def estimates(random):
        laws = stats.weibull_min(2, scale=1000), stats.weibull_min(2, scale=4000)
        first, second = observe(laws[0], "right", random, 40), observe(laws[1], "entry", random, 40)
        return {"ratio": (life_ratio(first, second, 0.95).estimate, 4)}

    check_observed_coverage(estimates, SAMPLES // 10)


def test_turnbulls_intervals_cover_the_truth(observe):
    truth = stats.weibull_min(2, scale=1000)

    def estimates(random):
        curve = Turnbull(observe(truth, "intervals", random, 60))
        return {"R": (curve.reliability(700), truth.sf(700))}

    check_observed_coverage(estimates, SAMPLES // 10, may_be_cautious=True)
