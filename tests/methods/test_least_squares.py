"""The mathematics of a fit, on functions that need no simulation."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, signal, stats

from pyfmi_driver.methods.calibration import draws, findings
from pyfmi_driver.methods.calibration.fitting import fit
from pyfmi_driver.methods.calibration.free import FreeParameter
from pyfmi_driver.methods.calibration.losses import LOSSES
from pyfmi_driver.methods.calibration.noise import Residuals, _Kinds
from pyfmi_driver.methods.calibration.observations import Observations, Series, gaps_between
from pyfmi_driver.methods.calibration.readings import grid_interval, values_at
from pyfmi_driver.methods.calibration.search import Search
from pyfmi_driver.methods.calibration.space import Space

T = np.linspace(0, 5, 100)
NOISE = 0.01 * np.random.default_rng(1).standard_normal(100)


def fitted(function, measured, limits, *, times=T, loss="squares", starts=4, noise=None):
    space = Space.between(*np.array(limits, float).T)
    series = Series(variable="y", measured=measured, gaps=gaps_between(times), noise=noise)

    def model(rows):
        return np.array([function(times, *row) for row in rows])

    search = Search(model, space, Observations([series], space.size), LOSSES[loss], 1e-8)
    random = np.random.default_rng(0)
    return fit(search, search.starts(None, starts, random), random)


def decay(t, size, rate):
    return size * np.exp(-rate * t)


def test_white_noise_gives_the_intervals_of_curve_fit():
    measured = decay(T, 2, 1) + NOISE
    values, covariance = optimize.curve_fit(decay, T, measured)
    found = fitted(decay, measured, [(0, 10), (0, 1e5)])
    np.testing.assert_allclose(found.values, values, rtol=1e-6)
    textbook = stats.t.ppf(0.975, 98) * np.sqrt(np.diag(covariance))
    np.testing.assert_allclose((found.upper - found.lower) / 2, textbook, rtol=0.1)
    expected = covariance[0, 1] / np.sqrt(covariance[0, 0] * covariance[1, 1])
    assert np.corrcoef(found.draws.values.T)[0, 1] == pytest.approx(expected, abs=0.05)
    assert not found.tangles and not found.rivals and not found.is_at_limit.any()


def test_the_mean_of_an_autoregression_has_its_textbook_interval():
    times, kept = np.arange(4000.0), 0.8
    measured = signal.lfilter([1], [1, -kept], np.random.default_rng(2).standard_normal(4000))
    found = fitted(lambda t, level: level + 0 * t, measured, [(-5, 5)], times=times, starts=1)
    assert (found.upper - found.lower) / 2 == pytest.approx(1.96 / (1 - kept) / np.sqrt(4000), rel=0.15)


def test_intervals_cover_95_percent_under_correlated_noise(monkeypatch):
    monkeypatch.setattr(draws, "_DRAWS", 2)
    monkeypatch.setattr(draws, "_SWEEPS", 1)
    random, hits = np.random.default_rng(3), 0
    for _ in range(60):
        noise = signal.lfilter([0.01], [1, -0.85], random.standard_normal(200))[100:]
        found = fitted(decay, decay(T, 2, 1) + noise, [(0, 10), (0, 10)], starts=1)
        hits += found.lower[1] <= 1 <= found.upper[1]
    # Intervals for white noise would cover about half.
    assert hits >= stats.binom.ppf(0.002, 60, 0.95)


def test_two_points_of_known_noise_give_the_normal_interval():
    found = fitted(
        lambda t, level: level + 0 * t, np.array([1.0, 1.2]), [(-5, 5)], times=T[:2], noise=np.full(2, 0.5)
    )
    assert found.upper - found.values == pytest.approx(1.959964 * 0.5 / np.sqrt(2), rel=1e-4)


@pytest.mark.parametrize("loss", ["huber", "cauchy"])
def test_a_robust_loss_passes_over_outliers(loss):
    measured = decay(T, 2, 1) + NOISE + 3 * (np.arange(100) % 15 == 7)
    assert abs(fitted(decay, measured, [(0, 10), (0, 10)]).values[1] - 1) > 0.1
    found = fitted(decay, measured, [(0, 10), (0, 10)], loss=loss)
    assert found.lower[1] < 1 < found.upper[1] < 1.02


def test_all_starts_agree_although_an_outlier_stops_them_early():
    measured = decay(T, 2, 1) + NOISE + 999 * (np.arange(100) == 7)
    assert fitted(decay, measured, [(0, 10), (0, 10)], loss="huber").agreeing_starts == 4


def test_a_frequency_with_many_valleys_asks_for_more_starts():
    found = fitted(lambda t, speed: np.sin(speed * t), np.sin(20 * T) + NOISE, [(1, 50)])
    speed = FreeParameter(name="speed", low=1, high=50, guess=2, experiments=(), is_shared=True, written=None)
    assert any("Only one of 4 starts" in each for each in findings.on_parameters(found, [speed]))


def test_a_delay_that_falls_on_a_grid_of_times_is_found():
    def model(t, delay):
        return np.tanh(t - np.round(delay, 2))

    found = fitted(model, model(T, 2.0) + NOISE, [(0, 4.7)], starts=1)
    assert found.values[0] == pytest.approx(2, abs=0.011)


@pytest.mark.parametrize("rate", [lambda a, b: a * b, lambda a, b: a + b, lambda a, b: a + b**2])
def test_two_parameters_that_act_as_one_are_named_and_their_draws_still_fit(rate):
    measured = decay(T, 2, 1) + NOISE
    found = fitted(lambda t, size, a, b: decay(t, size, rate(a, b)), measured, [(0, 5)] * 3)
    assert found.tangles == [[1, 2]]
    assert list(found.is_undetermined) == [False, True, True]
    _, a, b = found.draws.values.T
    values, covariance = optimize.curve_fit(decay, T, measured)
    assert np.ptp(a) > 0.5
    assert np.mean(rate(a, b)) == pytest.approx(values[1], abs=0.002)
    assert np.std(rate(a, b)) == pytest.approx(np.sqrt(covariance[1, 1]), rel=0.25)


def test_a_parameter_that_only_stirs_the_solvers_error_is_not_determined():
    def model(t, rate, idle):
        return decay(t, 1, rate) + 1e-8 * np.sin(1e7 * idle * (1 + t))

    found = fitted(model, decay(T, 1, 1), [(0, 5), (1, 2)])
    assert list(found.is_undetermined) == [False, True]
    assert (found.lower[1], found.upper[1]) == (1, 2)


def test_draws_at_a_limit_are_half_normal():
    found = fitted(lambda t, level: level + 0 * t, NOISE - NOISE.mean() - 1e-5, [(0, 1)])
    assert found.is_at_limit[0] and found.lower[0] == 0
    law = stats.halfnorm(scale=NOISE.std() / 10)
    assert np.quantile(found.draws.values, [0.25, 0.5, 0.75]) == pytest.approx(
        law.ppf([0.25, 0.5, 0.75]), rel=0.12
    )


def test_the_other_root_of_a_square_is_reported():
    found = fitted(lambda t, root: decay(t, 1, root**2), decay(T, 1, 1) + NOISE, [(-3, 3)], starts=6)
    assert found.rivals[0] == pytest.approx(-found.values, rel=1e-3)


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.lists(st.floats(0.05, 20) | st.just(np.inf), min_size=3, max_size=12))
def test_the_banded_noise_model_equals_dense_algebra(steps):
    gaps = np.array([np.inf, 1.0, *steps])
    columns = np.random.default_rng(0).standard_normal((len(gaps), 3))
    design, values = columns[:, :2], columns[:, 2]
    kinds = _Kinds(
        Residuals(
            values=values, gaps=gaps, design=design, pull=design, is_noise_known=False, least_variance=0
        )
    )
    places = np.cumsum(np.minimum(gaps, 1e6))
    # The second kind has the shortest length and the smallest share.
    dense = 0.1 * np.exp(-np.abs(places - places[:, None]) / 0.7) + 0.9 * np.eye(len(gaps))
    np.testing.assert_allclose(kinds.products[1], columns.T @ np.linalg.solve(dense, columns), atol=1e-7)
    np.testing.assert_allclose(kinds.spreads[1], design.T @ dense @ design, atol=1e-7)


def test_interpolation_is_exact_for_a_cubic_and_does_not_reach_across_an_event():
    rows = np.array([0, 1, 2, 3, 4, 4, 5, 6.0])
    values = np.where(np.arange(8) < 5, rows**3, rows**2)
    found, errors = values_at(np.array([1.5, 3, 4, 4, 4.5]), rows, values, is_continuous=True)
    np.testing.assert_allclose(found, [1.5**3, 27, 64, 16, 4.5**2])
    assert list(errors > 0) == [True, False, False, False, True]
    assert values_at(np.array([1.5, 4]), rows, values, is_continuous=False)[0].tolist() == [1, 16]


def test_the_grid_holds_times_that_share_a_divisor():
    places = np.array([0.4, 1.0, 1.6, 7.0]) / grid_interval(np.array([0.4, 1.0, 1.6, 7.0]))
    np.testing.assert_allclose(places, np.round(places), atol=1e-9)
