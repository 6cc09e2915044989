import numpy as np
import pytest
from scipy import stats

from pyfmi_driver.lifetime.mean_interval import Bounds, RunningMean, change_estimate, mean_estimate

SHARE = Bounds(0, 1)


@pytest.mark.parametrize(("hits", "runs"), [(0, 100), (100, 100), (1, 5), (37, 90), (999, 1000), (2, 10**6)])
def test_zeros_and_ones_get_clopper_and_pearsons_interval(hits, runs):
    found = mean_estimate(np.arange(runs) < hits, bounds=SHARE)
    assert (found.lower, found.upper) == pytest.approx(tuple(stats.binomtest(hits, runs).proportion_ci()))


def test_many_normal_values_get_students_interval():
    values = np.random.default_rng(1).normal(1e6, 1, 5000)
    found = mean_estimate(values, 0.9)
    theirs = stats.ttest_1samp(values, 0).confidence_interval(0.9)
    assert (found.lower, found.upper) == pytest.approx(tuple(theirs), abs=0.02 * (theirs[1] - theirs[0]))


@pytest.mark.parametrize("outages", [0.5, 3, 12, 60])
def test_a_mostly_zero_downtime_is_covered_95_times_in_100(outages):
    random = np.random.default_rng(2)
    runs, samples = 200, 2000
    downtime = random.exponential(4, (runs, samples)) * (random.random((runs, samples)) < outages / runs)
    running = RunningMean(Bounds(0, 2000))
    running.add(downtime)
    _, lower, upper = running.limits()
    truth = 4 * outages / runs
    assert 0.935 < np.mean((lower <= truth) & (truth <= upper)) < 0.985
    assert lower.min() >= 0


def test_batches_and_gaps_change_nothing():
    random = np.random.default_rng(3)
    values = random.lognormal(size=(300, 4)) * [1e-12, 1, -1, 1e12]
    values[random.random(values.shape) < 0.3] = np.nan
    running = RunningMean()
    for batch in np.split(values, [0, 1, 2, 50, 51]):
        running.add(batch)
    for column, limits in zip(values.T, np.transpose(running.limits()), strict=True):
        whole = mean_estimate(column[np.isfinite(column)])
        assert limits == pytest.approx([np.nanmean(column), whole.lower, whole.upper], rel=1e-9, abs=0)


def test_alike_runs_reach_towards_the_bounds_and_are_open_without_one():
    unseen = 1 - 0.025 ** (1 / 100)
    rounded = 1 + 1e-15 * np.sin(np.arange(100))
    assert list(mean_estimate(rounded, bounds=SHARE).to_dict().values()) == pytest.approx([1, 1 - unseen, 1])
    assert mean_estimate(np.zeros(100), bounds=Bounds(0, is_count=True)).upper == pytest.approx(unseen)
    assert mean_estimate(np.zeros(100), bounds=Bounds(0)).to_dict() == {"value": 0, "lower": 0, "upper": None}


def test_a_bound_that_the_values_break_is_ignored():
    assert mean_estimate([2.0, 3.0, 4.0], bounds=SHARE).upper > 3


@pytest.mark.parametrize(("up", "down"), [(0.015, 0.015), (0.03, 0.01), (0.03, 0)])
def test_the_change_of_pairs_that_seldom_differ_is_covered(up, down):
    """Student's interval holds the last in 74 % of the samples, and that of a plain mean the first in 71 %."""
    random = np.random.default_rng(1)
    chance = random.random((400, 100))
    samples = random.exponential(size=chance.shape) * ((chance < up) * 1.0 - (chance > 1 - down))
    bounds = Bounds(0, 20)
    as_measures = [mean_estimate(each, bounds=bounds.of_a_change()) for each in samples]
    as_lives = [change_estimate(each, 0.95, bounds) for each in samples]
    for found in (as_measures, as_lives):
        assert np.mean([each.lower <= up - down <= each.upper for each in found]) > 0.92


@pytest.mark.parametrize("pairs", range(1, 9))
def test_a_few_equal_changes_are_clear_when_the_sign_test_says_so(pairs):
    changes = 1.0 * (np.arange(1000) < pairs)
    assert (change_estimate(changes, 0.95).lower > 0) == (stats.binomtest(pairs, pairs).pvalue < 0.05)


def test_a_curve_of_two_levels_gets_the_binomial_limit_where_all_runs_are_alike():
    power = np.full((100, 3), 2000.0)
    power[0, 2] = 0
    running = RunningMean()
    running.add(power)
    _, lower, upper = running.limits_of_a_curve()
    assert lower[:2] == pytest.approx([2000, 2000 * stats.binomtest(100, 100).proportion_ci().low])
    assert upper[:2].tolist() == [2000, 2000]
