import numpy as np
import pandas as pd
import pytest
from filterpy.common import Q_continuous_white_noise
from filterpy.kalman import ExtendedKalmanFilter
from scipy.linalg import solve_discrete_are
from scipy.signal import lfilter
from scipy.special import ndtri

import pyfmi_driver as fc
from pyfmi_driver.prognostics import kernel

CURVE = fc.PolarizationCurve(cells=8, parameters={"E": 0.95, "A": 0.03, "R": 1e-3, "B": 0.04, "iL": 330.0})
LEVELS = np.array([0.05, 0.5, 0.95])


def voltage(current, alpha, warmth=1.0):
    concentration = 0.04 * warmth * np.log(1 - current / (330 * (1 - alpha)))
    return 8 * (0.95 - 0.03 * warmth * np.log(current) - 1e-3 * (1 + alpha) * current + concentration)


def slope(current, alpha, warmth=1.0):
    concentration = 0.04 * warmth * current / ((1 - alpha) * (330 * (1 - alpha) - current))
    return -8 * (1e-3 * current + concentration)


def record(seed=0, count=1500, hours=80.0, noise=0.005):
    """Uneven samples under a varying current. Alpha reaches 0.5 at 125 h."""
    random = np.random.default_rng(seed)
    time = np.append(0.0, np.sort(random.uniform(0, hours, count - 1)))
    current, alpha = random.uniform(40, 90, count), 0.004 * time
    measured = voltage(current, alpha) + random.normal(0, noise, count)
    return pd.DataFrame({"time": 3600 * time, "current": current, "voltage": measured, "alpha": alpha})


def state_of(mean, covariance):
    full = np.zeros((3, 3))
    full[: len(mean), : len(mean)] = covariance
    return np.concatenate([[0], mean, np.zeros(3 - len(mean)), full[np.triu_indices(3)]])[None]


def test_the_papers_filter_matches_filterpy_from_scipys_riccati_start():
    data, sigma, speed = record().drop(index=range(600, 800)), 0.005, 1e-3
    temperature = 353.15 + 5 * np.sin(data["time"] / 5000)
    curve = fc.PolarizationCurve(cells=8, parameters=CURVE.parameters, temperature=353.15)
    noise = fc.Noise(voltage=sigma, speed=speed, volts_per_kelvin=0)
    ours = fc.HealthFilter(
        curve, alpha_limit=0.5, method="paper", noise=noise, offset=0, reference_current=70
    )
    history = ours.extend(data["time"], data["current"], data["voltage"], temperature)

    def matrices(dt):
        return np.array([[1, dt], [0, 1]]), Q_continuous_white_noise(2, dt, speed**2)

    steps = np.diff(data["time"] / 3600, prepend=0)
    reference, expected = ExtendedKalmanFilter(2, 1), []
    transition, process = matrices(np.median(steps[1:12]))
    reference.P = solve_discrete_are(transition.T, np.array([[slope(70, 0)], [0]]), process, [[sigma**2]])
    for dt, current, measured, warmth in zip(
        steps, data["current"], data["voltage"], temperature / 353.15, strict=True
    ):
        reference.F, reference.Q = matrices(dt)
        reference.predict()
        reference.update(
            np.array([[measured]]),
            lambda x, i, w: np.array([[slope(i, x[0, 0], w), 0]]),
            lambda x, i, w: np.array([[voltage(i, x[0, 0], w)]]),
            R=sigma**2,
            args=(current, warmth),
            hx_args=(current, warmth),
        )
        expected.append([*reference.x[:, 0], *np.sqrt(np.diag(reference.P))])
    found = history[["alpha", "beta", "alpha_sd", "beta_sd"]]
    np.testing.assert_allclose(found, expected[-len(history) :], rtol=1e-6, atol=1e-11)


def test_the_filter_with_recovery_matches_filterpy():
    data, noise = record(), fc.Noise(voltage=0.005, speed=1e-4, reversible=0.003, fading_time="2 h")
    ours, reference = (
        fc.HealthFilter(CURVE, alpha_limit=0.5, noise=noise, offset=0),
        ExtendedKalmanFilter(3, 1),
    )
    ours.extend(data["time"], data["current"], data["voltage"])
    reference.P = np.diag([0.5, 0.05, 0.003]) ** 2
    for dt, row in zip(np.diff(data["time"] / 3600, prepend=0), data.itertuples(), strict=True):
        kept = np.exp(-dt / 2)
        reference.F, reference.Q = np.array([[1, dt, 0], [0, 1, 0], [0, 0, kept]]), np.zeros((3, 3))
        reference.Q[:2, :2], reference.Q[2, 2] = (
            Q_continuous_white_noise(2, dt, 1e-8),
            0.003**2 * (1 - kept**2),
        )
        reference.predict()
        reference.update(
            np.array([[row.voltage]]),
            lambda x, i=row.current: slope(i, x[0, 0] + x[2, 0]) * np.array([[1, 0, 1]]),
            lambda x, i=row.current: np.array([[voltage(i, x[0, 0] + x[2, 0])]]),
            R=0.005**2,
        )
    # Ours linearises again after a long step, which the plain filter does not.
    assert [ours.state.alpha, ours.state.beta, ours.state.reversible] == pytest.approx(
        reference.x[:, 0], abs=1e-5
    )
    np.testing.assert_allclose(ours.state.covariance, reference.P, rtol=1e-3)


@pytest.mark.parametrize("seed", range(40))
def test_inverse_form_matches_the_closed_form(seed):
    random = np.random.default_rng(seed)
    left, beta = random.uniform(0.1, 0.5), 10 ** random.uniform(-6, -1)
    sd_a, sd_b, rho = random.uniform(0, 0.05), beta * random.uniform(0, 1), random.uniform(-0.95, 0.95)
    covariance = [[sd_a**2, rho * sd_a * sd_b], [rho * sd_a * sd_b, sd_b**2]]
    lives = kernel.life_quantiles(
        state_of([1 - left, beta], covariance), np.array([0.0, 0, 0, 1]), 1.0, ndtri(LEVELS)
    )
    z2 = ndtri(0.95) ** 2
    roots = np.roots(
        [beta**2 - z2 * sd_b**2, -2 * (left * beta + z2 * covariance[0][1]), left**2 - z2 * sd_a**2]
    )
    lower, upper = np.append(np.sort(roots[roots > 0]), np.inf)[:2]
    assert lives[0] == pytest.approx([lower, left / beta, upper if upper < 1e7 else np.inf], rel=1e-8)


def test_inverse_form_matches_sampling_of_the_state():
    mean, covariance, count = [0.3, 0.004], [[4e-4, 1.2e-5], [1.2e-5, 6.4e-7]], 200_000
    alpha, beta = np.random.default_rng(1).multivariate_normal(mean, covariance, count).T
    lives = kernel.life_quantiles(state_of(mean, covariance), np.array([0.0, 0, 0, 1]), 0.5, ndtri(LEVELS))[0]
    shares = [np.mean(alpha + beta * life >= 0.5) for life in lives]
    assert shares == pytest.approx(LEVELS, abs=4 * 0.5 / np.sqrt(count))


@pytest.mark.parametrize(
    ("speed", "reversible", "fading"), [(6e-5, 0, 1), (6e-5, 0.02, 5), (0, 0.02, 1), (3e-5, 0.03, 40)]
)
def test_default_bounds_hold_the_first_crossing_of_sampled_futures(speed, reversible, fading):
    random, count, dt, steps = np.random.default_rng(2), 3000, 0.1, 1500
    beta = random.normal(0.004, 3e-4, (count, 1)) + np.cumsum(
        random.normal(0, speed * dt**0.5, (count, steps)), 1
    )
    kept = np.exp(-dt / fading)
    passing = lfilter([reversible * np.sqrt(1 - kept**2)], [1, -kept], random.normal(size=(count, steps)))
    crossed = 0.3 + np.cumsum(beta, 1) * dt + passing >= 0.5
    sampled = np.where(crossed.any(1), (crossed.argmax(1) + 0.5) * dt, np.inf)
    future = np.array([0, speed**2, reversible**2, fading], dtype=float)
    lives = kernel.life_quantiles(state_of([0.3, 0.004], np.diag([0, 9e-8])), future, 0.5, ndtri(LEVELS))[0]
    shares = np.array([np.mean(sampled <= life) for life in lives])
    if reversible:  # the depth of the first dip is an approximation, which errs towards wide bounds
        assert shares[2] - shares[0] > 0.88
        assert shares[1] == pytest.approx(0.5, abs=0.1)
    else:
        assert (np.abs(shares - LEVELS) < 4 * np.sqrt(LEVELS * (1 - LEVELS) / count)).all()


@pytest.mark.parametrize("method", ["recovery", "paper"])
def test_sample_by_sample_equals_the_whole_record_and_nothing_later_counts(method):
    data = record(count=300).assign(temperature=lambda rows: 350 + np.sin(rows["time"]))
    data.loc[[0, 5, 100], "voltage"], data.loc[150:160, "current"], data.loc[:30, "temperature"] = (
        np.nan,
        0,
        np.nan,
    )
    history = fc.predict_life(data, CURVE, power_loss=0.06, method=method).history
    health = fc.HealthFilter(CURVE, power_loss=0.06, method=method)
    assert (health.state, health.remaining_life()) == (None, (0, np.inf, np.inf))
    lives = {}
    for row in data.itertuples():
        health.update(row.time, row.current, row.voltage, row.temperature)
        lives[row.time / 3600] = health.remaining_life()
    assert [lives[time] for time in history["time_hours"]] == list(
        history.iloc[:, -3:].itertuples(index=False)
    )
    spoilt = data.assign(voltage=data["voltage"].where(data.index <= 200, 3.0))
    at = data.loc[200, "time"]
    assert fc.predict_life(spoilt, CURVE, power_loss=0.06, method=method, at=at).rul_hours == lives[at / 3600]


@pytest.mark.parametrize("trouble", ["none", "offset", "spikes", "gap", "temperature", "stops"])
def test_a_known_life_is_found_in_troubled_data(trouble):
    data = record(seed=3)
    if trouble == "offset":
        data["voltage"] -= 0.064
    elif trouble == "spikes":
        data.loc[5::97, "voltage"] *= 0.5
    elif trouble == "gap":
        data = data.drop(index=range(500, 1300))
    elif trouble == "temperature":
        data["temperature"] = 75 + 6 * np.sin(data["time"] / 900) + data["time"] / 50_000
        data["voltage"] += 0.012 * (data["temperature"] - 75)
    elif trouble == "stops":
        data.loc[data.index % 200 > 170, ["current", "voltage"]] = 0.01, 7.9
    lower, median, upper = fc.predict_life(data, CURVE, alpha_limit=0.5, at="80 h").rul_hours
    assert lower < 45 < upper < 65
    assert median == pytest.approx(45, rel=0.08)


@pytest.mark.parametrize("method", ["recovery", "paper"])
def test_the_filter_stays_defined_past_the_limiting_current(method):
    data = record(hours=175, count=400)
    data["voltage"] = np.minimum(data["voltage"], 6 - 5.9 * (data["time"] / data["time"].max()) ** 20)
    prediction = fc.predict_life(data, CURVE, alpha_limit=1.0, method=method)
    assert not prediction.history.isna().any().any()
    assert prediction.history["alpha"].max() > 1 - 90 / 330


def test_a_stack_that_does_not_age_has_no_upper_bound():
    data = record().assign(current=70.0, voltage=5.9)
    assert fc.predict_life(data, CURVE, power_loss=0.04).rul_hours.upper == np.inf


def test_noise_is_scaled_to_the_sampling_time():
    noise, spreads = fc.Noise(voltage=0.01, voltage_interval="1 min", speed=1e-4, reversible=0), []
    for step in (10, 600):
        time = np.arange(0, 80 * 3600, step)
        health = fc.HealthFilter(CURVE, alpha_limit=0.5, noise=noise)
        spreads.append(health.extend(time, 70, voltage(70, 0.004 * time / 3600))["beta_sd"].iloc[-1])
    assert spreads[0] == pytest.approx(spreads[1], rel=0.03)


def test_equation_13_finds_the_noise_that_made_the_data():
    data, random = record(count=4000, hours=150), np.random.default_rng(5)
    steps = np.diff(data["time"] / 3600, prepend=0)
    data["alpha"] = np.cumsum(steps * np.cumsum(random.normal(0, 1e-4 * np.sqrt(steps))))
    data["voltage"] = voltage(data["current"], data["alpha"]) + random.normal(0, 0.005, len(data))
    assert 0.4e-4 < fc.tune_speed_noise(data, CURVE) < 2.5e-4


def test_metrics_of_a_history_worked_by_hand():
    time = np.arange(101.0)
    median = 100 - time + np.where(time < 40, 20, 3)
    history = pd.DataFrame({"time_hours": time, "lower": median - 5, "median": median, "upper": median + 5})
    scores = fc.prediction_metrics(history, end_of_life_hours=100, accuracy=0.14)
    assert (scores.prognostic_horizon_hours, scores.coverage, scores.alpha_lambda_share) == (60, 0.6, 0.39)
    assert scores.alpha_lambda == {"0.25": False, "0.5": True, "0.75": True}


def test_the_command_reads_dates_newest_first_and_writes_the_figures(cli, tmp_path):
    data, sweep = record(hours=150), np.linspace(5, 300, 30)
    pd.DataFrame({"I": sweep, "U": voltage(sweep, 0)}).to_csv(tmp_path / "sweep.csv", index=False)
    stamps = pd.Timestamp("2025-03-01") + pd.to_timedelta(data["time"], unit="s")
    table = pd.DataFrame(
        {"Timestamp": stamps, "current_A": data["current"], "voltage_mV": 1000 * data["voltage"]}
    )
    table[::-1].to_csv(tmp_path / "test.csv", index=False)
    flags = ("--polarization", tmp_path / "sweep.csv", "--cells", 8, "--alpha-limit", 0.5)
    result = cli("rul", tmp_path / "test.csv", *flags, "-o", tmp_path, "--json").data
    assert result["rul_hours"] == {"p05": 0, "p50": 0, "p95": 0}
    assert result["metrics"]["end_of_life_hours"] == pytest.approx(125, abs=2)
    assert len(result["files"]) == 3
    table.iloc[[0, 2, 1, *range(3, 50)]].to_csv(tmp_path / "test.csv", index=False)
    assert "line 4" in cli("rul", tmp_path / "test.csv", *flags, expect=2).stderr


def test_measured_fc1_life_lies_within_the_bounds(cli, outside_data):
    folder = outside_data / "phm2014"
    flags = ("--polarization", folder / "FC1_Pola_T000.xlsx", "--cells", 5, "--power-loss", 0.04, "--json")
    result = cli("rul", folder / "FC1_hourly.csv", *flags, "--at", "550 h").data
    assert result["rul_hours"]["p05"] < 811 - 550 < (result["rul_hours"]["p95"] or np.inf)
    assert result["offset"] == pytest.approx(-0.064, abs=0.003)
    released = fc.read_ageing_record(folder / "FC1_Ageing_part3.csv", temperature="TinWAT")
    assert released.iloc[0].tolist() == pytest.approx([1046.9 * 3600, 70.442, 3.232, 53.226 + 273.15])
