import numpy as np
import pytest
from scipy import stats

from pyfmi_driver import KaplanMeier, LifeData, compare_lives, cumulative_incidence, hazard_rate, life_drivers
from pyfmi_driver.lifetime.convergence import convergence
from pyfmi_driver.lifetime.spread import spread_of


@pytest.fixture
def tied():
    random = np.random.default_rng(1)
    time = np.ceil(20 * random.weibull(1.5, 80))
    failed = (random.random(80) < 0.7) & (time < time.max())
    return LifeData(time, failed=failed, cause=random.choice(["leak", "wear"], 80))


@pytest.mark.filterwarnings("ignore:The confidence interval is undefined")
def test_curve_and_band_match_scipys_ecdf(tied):
    theirs = stats.ecdf(stats.CensoredData.right_censored(tied.time, ~tied.failed)).sf
    band = theirs.confidence_interval(0.9, method="log-log")
    ours, inside = KaplanMeier(tied, confidence=0.9).to_dataframe(), theirs.probabilities < 1
    assert ours["survival"].to_numpy() == pytest.approx(theirs.probabilities)
    assert ours["lower"].to_numpy()[inside] == pytest.approx(band.low.probabilities[inside])
    assert ours["upper"].to_numpy()[inside] == pytest.approx(band.high.probabilities[inside])


def test_limits_at_none_and_all_failed_are_clopper_pearsons():
    curve = KaplanMeier(LifeData(np.arange(1, 41)))
    assert curve.reliability(0.5).lower == pytest.approx(stats.binomtest(40, 40).proportion_ci().low)
    assert curve.reliability(50).upper == pytest.approx(stats.binomtest(0, 40).proportion_ci().high)


def test_nothing_is_claimed_beyond_the_last_survivor():
    curve = KaplanMeier(LifeData([6.0], failed=[False], count=[100]))
    assert curve.reliability(7).value is curve.reliability(7).lower is None
    assert curve.quantile(0.1).to_dict() == {"value": None, "lower": 6, "upper": None}
    assert curve.quantile(0.01).lower == 0
    assert curve.mean(up_to=7).value is None


@pytest.mark.parametrize("size", [10, 37, 1000])
def test_uncensored_figures_match_numpy_and_students_interval(size):
    time = np.random.default_rng(size).weibull(3, size)
    curve = KaplanMeier(LifeData(time))
    for share in (0.1, 0.5, 0.9):
        assert curve.quantile(share).value == np.quantile(time, share, method="inverted_cdf")
    expected = time.mean(), *stats.ttest_1samp(time, 0).confidence_interval()
    assert tuple(curve.mean().to_dict().values()) == pytest.approx(expected)


def test_restricted_mean_with_a_common_stop_time_is_the_plain_mean():
    time = np.minimum(np.random.default_rng(2).exponential(size=200), 1.2)
    area, error = KaplanMeier(LifeData(time, failed=time < 1.2)).area(1.2)
    failures = np.sum(time < 1.2)
    assert area == pytest.approx(time.mean())
    assert error**2 == pytest.approx(time.var() / 200 * failures / (failures - 1))


def test_hazard_matches_a_hand_count_and_the_chi_square_limits():
    table = hazard_rate(LifeData([1, 2, 3, 5], failed=[1, 1, 0, 1]), edges=[0, 2, 4, 6])
    assert table["failures"].tolist() == [2, 0, 1]
    assert table["exposure"].tolist() == [7, 3, 1]
    assert table["lower"][0] == pytest.approx(stats.chi2.ppf(0.025, 4) / 14)
    assert table["upper"][1] == pytest.approx(stats.chi2.ppf(0.975, 2) / 6)


def test_incidence_matches_the_closed_form_of_competing_exponentials():
    random = np.random.default_rng(3)
    first, second, end = random.exponential([[1], [1 / 3], [1]], (3, 20_000))
    life = np.minimum(first, second)
    data = LifeData(np.minimum(life, end), failed=life < end, cause=np.where(first < second, "a", "b"))
    found = cumulative_incidence(data, confidence=0.9999)
    for cause, share in (("a", 0.25), ("b", 0.75)):
        assert found[cause].at(0.5).lower < share * (1 - np.exp(-2)) < found[cause].at(0.5).upper
    assert sum(each.at(0.5).value for each in found.values()) == pytest.approx(
        1 - KaplanMeier(data).reliability(0.5).value
    )


def test_incidence_variance_matches_a_numerical_delta_method(tied):
    table = tied.risk_table
    own = tied.count_at(table.time, np.asarray(tied.cause == "leak"))
    chances = np.array([own, table.failures - own]) / table.at_risk

    def incidence(chances):
        return np.sum(chances[0] * np.cumprod(np.r_[1, 1 - chances.sum(axis=0)[:-1]]))

    variance = 0.0
    for step, at_risk in enumerate(table.at_risk):
        nudges = np.zeros((2, *chances.shape))
        nudges[[0, 1], [0, 1], step] = 1e-6
        gradient = np.array([incidence(chances + nudge) - incidence(chances) for nudge in nudges]) / 1e-6
        here = chances[:, step]
        variance += gradient @ (np.diag(here) - np.outer(here, here)) @ gradient / at_risk
    found = cumulative_incidence(tied)["leak"]
    assert (found.incidence[-1], found.standard_error[-1] ** 2) == pytest.approx(
        (incidence(chances), variance)
    )


@pytest.mark.parametrize("paired", [True, False])
def test_comparison_matches_scipys_t_tests(paired):
    random = np.random.default_rng(4)
    first = random.weibull(2, 30)
    second = first * random.uniform(1, 2, 30)
    theirs = stats.ttest_rel(second, first) if paired else stats.ttest_ind(second, first, equal_var=False)
    found = compare_lives(LifeData(first), LifeData(second), paired=paired).difference
    assert (found.lower, found.upper) == pytest.approx(tuple(theirs.confidence_interval()))


def test_drivers_match_scipys_spearman_and_find_a_hump():
    random = np.random.default_rng(5)
    parameters = {name: random.uniform(-1, 1, 2000) for name in ("idle", "hump", "slope")}
    parameters |= {"stepped": np.round(parameters["slope"]), "fixed": np.ones(2000)}
    life = np.minimum(np.exp(parameters["slope"] - 2 * parameters["hump"] ** 2), 1.5)
    found = life_drivers(LifeData(life, failed=life < 1.5), parameters)
    assert found.index[-1] == "idle"
    assert "fixed" not in found.index
    for name, row in found.iterrows():
        assert row["correlation"] == pytest.approx(stats.spearmanr(parameters[name], life).statistic)
    assert abs(found.loc["hump", "correlation"]) < 4 / np.sqrt(2000)
    assert found.loc["hump", "explained"] > 0.3 > 0.02 > found.loc["idle", "explained"]


@pytest.mark.parametrize("size", [8, 75, 500])
def test_percentile_limits_match_scipys_quantile_test(size):
    values = np.random.default_rng(size).normal(size=size)
    for estimate, share in zip(spread_of(values).percentiles.values(), (0.05, 0.5, 0.95), strict=True):
        theirs = stats.quantile_test(values, p=share).confidence_interval()
        assert [estimate.lower, estimate.upper] == [None if np.isnan(limit) else limit for limit in theirs]


def test_convergence_follows_the_running_mean():
    time = np.random.default_rng(6).weibull(2, 300)
    table = convergence(LifeData(time))
    assert table["mean"].tolist() == pytest.approx([time[: int(runs)].mean() for runs in table["runs"]])
    assert table["runs"].iloc[-1] == 300
