import math

import numpy as np
import pytest
from scipy import optimize, stats

from pyfmi_driver import InputError, LifeData, fit_distribution, life_statistics
from pyfmi_driver.report import analyse_table

CUT = stats.chi2.ppf(0.95, 1) / 2


def censored_sample(seed, size=60, location=0.0):
    random = np.random.default_rng(seed)
    life, end = location + 100 * random.weibull(2.2, size), location + random.uniform(40, 220, size)
    return LifeData(np.minimum(life, end), failed=life <= end)


def log_likelihood(distribution, data):
    return (
        distribution.logpdf(data.time[data.failed]).sum() + distribution.logsf(data.time[~data.failed]).sum()
    )


def test_shock_absorbers_match_weibulltools(outside_data):
    fit = analyse_table(outside_data / "life" / "shockabsorber.csv").lives.fits["weibull2"]
    assert (round(fit.values()["shape"], 5), round(fit.values()["scale"], 1)) == (3.16047, 27718.7)
    assert round(fit.log_likelihood, 4) == -123.9954


def test_alloy_t7987_matches_the_sas_qc_manual(outside_data):
    fit = analyse_table(outside_data / "life" / "at7987.csv").lives.fits["weibull3"]
    assert [round(value, 4) for value in fit.values().values()] == [1.3202, 93.2642, 92.9928]


def test_alloy_t7987_needs_the_third_parameter(outside_data):
    assert "2 parameters  clearly worse" in analyse_table(outside_data / "life" / "at7987.csv").text()


def test_automotive_data_matches_the_reliability_package(outside_data):
    fit = analyse_table(outside_data / "life" / "automotive.csv").lives.fits["weibull2"]
    assert (round(fit.values()["shape"], 5), round(fit.values()["scale"])) == (1.15443, 134651)


@pytest.mark.parametrize(
    ("name", "family"),
    [("weibull2", stats.weibull_min), ("lognormal", stats.lognorm), ("exponential", stats.expon)],
)
def test_fit_and_its_figures_match_scipy(name, family):
    data = censored_sample(1)
    theirs = family.fit(stats.CensoredData.right_censored(data.time, ~data.failed), floc=0)
    fit, frozen = fit_distribution(data, name), family(*theirs)
    assert [each.value for each in fit.parameters.values()] == pytest.approx(
        [*theirs[:-2], theirs[-1]], rel=1e-4
    )
    assert fit.log_likelihood == pytest.approx(log_likelihood(frozen, data), abs=1e-6)
    ours = fit.quantile(0.1).value, fit.mean().value, fit.reliability(70).value
    assert ours == pytest.approx((frozen.ppf(0.1), frozen.mean(), frozen.sf(70)), rel=1e-4)


@pytest.mark.parametrize("size", [5, 60, 400])
@pytest.mark.parametrize("name", ["weibull2", "lognormal"])
def test_b10_limits_lie_on_the_chi_square_cut_of_scipys_profile_likelihood(name, size):
    data, family = censored_sample(2, size), {"weibull2": stats.weibull_min, "lognormal": stats.lognorm}[name]
    fit = fit_distribution(data, name)
    for limit in (fit.quantile(0.1).lower, fit.quantile(0.1).upper):

        def loss(log_shape, limit=limit):
            shape = math.exp(log_shape)
            return -log_likelihood(family(shape, scale=limit / family.ppf(0.1, shape)), data)

        best = optimize.minimize_scalar(loss, bounds=(-3, 3), method="bounded")
        assert fit.log_likelihood + best.fun == pytest.approx(CUT, abs=2e-3)


def test_three_parameter_fit_and_location_limit_match_a_simplex_search():
    data = censored_sample(3, 200, location=300)
    fit = fit_distribution(data, "weibull3")

    def search(start, build):
        loss = lambda x: -log_likelihood(build(*x), data)  # noqa: E731
        return optimize.minimize(loss, start, method="Nelder-Mead", options={"xatol": 1e-6, "fatol": 1e-9})

    free = search([2, 100, 290], lambda shape, scale, location: stats.weibull_min(shape, location, scale))
    assert list(fit.values().values()) == pytest.approx(free.x, rel=1e-5)
    lower = fit.parameters["location"].lower
    held = search([2, 100], lambda shape, scale: stats.weibull_min(shape, lower, scale))
    assert held.fun - free.fun == pytest.approx(CUT, abs=1e-3)


def test_five_early_failures_among_105_solve_the_likelihood_equation():
    data = LifeData([1, 2, 3, 4, 5, 6], failed=[1, 1, 1, 1, 1, 0], count=[1, 1, 1, 1, 1, 100])
    times = np.array([1.0, 2, 3, 4, 5] + [6] * 100)
    shape = optimize.brentq(
        lambda k: 1 / k + np.log(times[:5]).mean() - np.average(np.log(times), weights=times**k), 0.1, 10
    )
    expected = {"shape": shape, "scale": (np.sum(times**shape) / 5) ** (1 / shape), "location": 0}
    assert fit_distribution(data).values() == pytest.approx(expected, rel=1e-9)
    assert "runs into the first failure" in fit_distribution(data, "weibull3").reason


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (LifeData([5, 5, 6], failed=[0, 0, 0]), "no failures"),
        (LifeData([1, 2, 3], failed=[0, 0, 1]), "only failure is the longest time"),
        (LifeData([7, 7, 7, 7]), "all failures are at one time"),
        (LifeData([0, 1, 2, 4]), "time zero"),
    ],
)
def test_no_number_is_given_where_no_maximum_exists(data, reason):
    found = life_statistics(data).to_dict()
    assert found["weibull2"] is found["weibull3"] is found["best_fit"] is None
    assert all(reason in found["fits"][name]["reason"] for name in ("weibull2", "weibull3", "lognormal"))


@pytest.mark.parametrize("factor", [1 / 31_557_600, 1e-30, 1e30])
def test_fits_do_not_depend_on_the_time_unit(factor):
    data = censored_sample(4, 80, location=60)
    first, second = (life_statistics(LifeData(data.time * k, failed=data.failed)).fits for k in (1, factor))
    assert list(first) == list(second)
    for name, fit in first.items():
        for key, estimate in fit.parameters.items():
            expected = estimate.scaled(1 if key == "shape" else factor).to_dict()
            assert second[name].parameters[key].to_dict() == pytest.approx(expected, rel=1e-5, abs=0)


def test_lives_that_differ_in_the_ninth_digit_match_scipys_gumbel_fit():
    offsets = stats.gumbel_l.rvs(size=50, random_state=5)
    fit = fit_distribution(LifeData(1.7e7 * np.exp(1e-9 * offsets)))
    assert fit.values()["shape"] == pytest.approx(1e9 / stats.gumbel_l.fit(offsets)[1], rel=1e-5)


def test_counts_equal_repeated_rows():
    time, failed, count = [3, 5, 8, 9, 12, 20], [1, 0, 1, 1, 0, 1], [2, 3, 0, 4, 1, 2]
    repeated = LifeData(np.repeat(time, count), failed=np.repeat(failed, count))
    assert (
        life_statistics(LifeData(time, failed=failed, count=count)).to_dict()
        == life_statistics(repeated).to_dict()
    )


def test_largest_gap_is_scipys_kolmogorov_statistic():
    data = LifeData(np.random.default_rng(6).weibull(2, 300))
    fit = fit_distribution(data)
    frozen = stats.weibull_min(fit.values()["shape"], scale=fit.values()["scale"])
    assert fit.largest_gap == pytest.approx(stats.kstest(data.time, frozen.cdf).statistic)
    assert not fit.is_poor
    assert fit_distribution(data, "exponential").is_poor


def test_mostly_equal_lives_are_called_a_poor_fit():
    early = np.random.default_rng(7).uniform(100, 4700, 180)
    time = np.concatenate([early, [4750] * 670, [5000] * 150])
    found = life_statistics(LifeData(time, failed=time < 5000))
    assert found.best_fit is None
    assert "670 of the 1000" in found.notes()[0]
    assert "badly" in found.notes()[1]


def test_no_nearby_point_beats_the_fit_on_awkward_samples():
    random = np.random.default_rng(8)
    checked = 0
    for _ in range(60):
        size = random.integers(2, 12)
        time = np.round(np.exp(random.normal(0, 10 ** random.uniform(-2, 0.7), size)), 3) + 1e-3
        count = random.choice([1, 1, 1, 7, 1000], size)
        data = LifeData(time, failed=random.random(size) < 0.6, count=count)
        for fit in life_statistics(data).fitted:
            for estimate in (*fit.parameters.values(), fit.quantile(0.1), fit.reliability(1.0)):
                known = [x for x in (estimate.lower, estimate.value, estimate.upper) if x is not None]
                assert known == sorted(known)
            family = stats.lognorm if fit.distribution == "lognormal" else stats.weibull_min
            values = {"shape": 1.0} | fit.values()
            shape = values["shape"] * np.array([[1], [1.001], [0.999], [1], [1]]) ** (
                "shape" in fit.parameters
            )
            arguments = (
                shape,
                values["location"],
                values["scale"] * np.array([[1], [1], [1], [1.001], [0.999]]),
            )
            with np.errstate(all="ignore"):
                terms = np.where(data.failed, family.logpdf(time, *arguments), family.logsf(time, *arguments))
            totals = terms @ count
            assert totals[0] == pytest.approx(fit.log_likelihood, rel=1e-7, abs=1e-6)
            assert totals.max() <= totals[0] + 1e-7
            checked += 1
    assert checked > 120


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"time": [1, -2]}, "Entry 2 of 'time' is -2"),
        ({"time": [1, math.nan]}, "finite"),
        ({"time": [1, 2], "failed": [1, 2]}, "true or 1"),
        ({"time": [1, 2], "failed": ["F", "S"]}, "must hold numbers"),
        ({"time": [1, 2], "count": [1, 0.5]}, "whole number"),
        ({"time": [1, 2], "failed": [1]}, "one value for each"),
        ({"time": []}, "no lives"),
    ],
)
def test_bad_lives_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        life_statistics(LifeData(**options))
