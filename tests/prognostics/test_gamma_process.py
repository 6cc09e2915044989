import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.integrate import quad
from scipy.optimize import minimize

import pyfmi_driver as fc

PRINTED, RECONCILED = map(fc.GammaProcess.published, ("printed", "reconciled"))
USED = {"age": "1500 h", "degradation": 0.04}


def inspections(process, loads, seed=1, ages=(0, 50, 150, 300, 500, 800)):
    random, rows = np.random.default_rng(seed), []
    for unit, load in enumerate(loads):
        shapes = process.alpha_at(load) * np.diff(np.power(ages, process.beta), prepend=0)
        levels = np.cumsum(random.gamma(shapes, process.scale))
        rows += [(unit, 3600 * age, level, load) for age, level in zip(ages, levels, strict=True)]
    return pd.DataFrame(rows, columns=["unit", "time", "degradation", "load"])


@pytest.mark.parametrize(
    ("process", "options", "mean"),
    [
        (PRINTED, USED, 3458.9),
        (PRINTED, {"load": 4.181}, 914.9),
        (RECONCILED, USED, 2185.4),
        (RECONCILED, {"load": 4.181}, 602.3),
    ],
)
def test_mean_lives_match_the_values_computed_with_scipy(process, options, mean):
    life = fc.gamma_life(process, **options)
    assert life.moments()[0] == pytest.approx(mean, abs=0.05)
    assert quad(lambda time: time * life.pdf(time), 0, 30 * mean, points=[mean / 2, mean, 2 * mean])[
        0
    ] == pytest.approx(mean, rel=1e-3)


@pytest.mark.parametrize("process", [PRINTED, RECONCILED])
def test_a_profile_matches_paths_stepped_by_the_hour(process):
    process = process.with_values({"change_cost": 0.002})
    starts, loads = np.array([0, 100, 250, 400]), np.array([2.0, 4.0, 0.5, 3.9])
    life = fc.gamma_life(
        process, age="200 h", degradation=0.02, load=pd.DataFrame({"time": 3600 * starts, "load": loads})
    )
    hours = np.arange(600)
    load = loads[np.searchsorted(starts, hours, side="right") - 1]
    shapes = process.alpha_at(load) * ((hours + 201) ** 0.7 - (hours + 200) ** 0.7)
    steps = np.random.default_rng(1).gamma(shapes, process.scale, (4000, 600)) + 0.002 * np.abs(
        np.diff(load, prepend=2)
    )
    failed = (0.02 + steps.cumsum(axis=1) >= 0.097).mean(axis=0)
    assert np.abs(failed - life.cdf(hours + 1 - 1e-6)).max() < 1.95 / np.sqrt(4000)
    lives, grid = life.simulate(4000), np.linspace(0.5, 5000.5, 1001)
    assert np.abs((lives[:, None] <= grid).mean(axis=0) - life.cdf(grid)).max() < 1.95 / np.sqrt(4000)


def test_the_laser_data_reach_the_known_optimum(cli, outside_data):
    result = cli("gamma", outside_data / "life" / "gaaslaser.csv", "--beta", 1, "--json").data
    assert result["parameters"] == pytest.approx(
        {"alpha": 0.0287836, "beta": 1, "scale": 0.0708010}, rel=2e-6
    )


def test_a_stationary_fit_matches_scipys_gamma_fit():
    data = inspections(RECONCILED.with_values({"beta": 1}), [2.381] * 8, ages=range(0, 100, 10))
    shape, _, scale = stats.gamma.fit(data.groupby("unit")["degradation"].diff().dropna(), floc=0)
    process = fc.fit_gamma_process(data, beta=1).process
    assert (10 * process.alpha, process.scale) == pytest.approx((shape, scale), rel=1e-6)


def test_fits_scatter_about_the_truth_as_their_standard_errors_say():
    fits = [
        fc.fit_gamma_process(inspections(RECONCILED, [0.5, 2.381, 4.0] * 8, seed), nominal_load=2.381)
        for seed in range(25)
    ]
    for name in ("alpha", "beta", "scale", "k_above", "k_below"):
        scores = [
            (fit.parameters[name] - getattr(RECONCILED, name)) / fit.standard_errors[name] for fit in fits
        ]
        assert abs(np.mean(scores)) < 4 / np.sqrt(25)
        assert 0.55 < np.std(scores) < 1.5
    assert max(fit.stationary_p_value for fit in fits) < 1e-6


def test_increments_too_small_to_measure_need_a_resolution():
    true = fc.GammaProcess(alpha=0.1, scale=1)
    data = inspections(true, [0] * 60, ages=range(0, 100, 10)).round({"degradation": 1})
    with pytest.raises(fc.InputError, match="--resolution"):
        fc.fit_gamma_process(data)
    fit = fc.fit_gamma_process(data, beta=1, resolution=0.15)
    assert fit.process.alpha == pytest.approx(0.1, abs=4 * fit.standard_errors["alpha"])


@pytest.mark.parametrize("seed", range(30))
def test_the_split_matches_slsqp(seed):
    random = np.random.default_rng(seed)
    count, cost = random.integers(1, 8), random.choice([0, 0.002, 0.02])
    process = PRINTED.with_values({"change_cost": cost})
    ages, previous = (
        random.uniform(0, 3000, count) * (random.random(count) > 0.2),
        random.uniform(0.175, 4.181, count),
    )
    demand = count * random.uniform(0.175, 4.181)
    ours = np.array(fc.split_load(process, demand, ages=3600 * ages, previous_loads=previous))

    # The size of each change is a variable of its own, which makes the problem smooth.
    def objective(x):
        k = np.where(x[:count] > 2.381, 0.0138 / 1.8**2, 0.0138 / 2.206**2)
        alpha = 0.0076 + k * (x[:count] - 2.381) ** 2
        return 100 * (0.0517 * alpha @ ((ages + 300) ** 0.7 - ages**0.7) + cost * x[count:].sum())

    constraints = [
        {"type": "eq", "fun": lambda x: x[:count].sum() - demand},
        {
            "type": "ineq",
            "fun": lambda x: np.append(x[count:] - x[:count] + previous, x[count:] + x[:count] - previous),
        },
    ]
    bounds, start = [(0.175, 4.181)] * count + [(0, 5)] * count, np.repeat([demand / count, 5], count)
    best = minimize(
        objective,
        start,
        method="SLSQP",
        bounds=bounds,
        constraints=constraints,
        options={"ftol": 1e-13, "maxiter": 500},
    )
    assert ours.sum() == pytest.approx(demand, rel=1e-12)
    assert ours == pytest.approx(best.x[:count], abs=1e-4)
    assert objective(np.append(ours, np.abs(ours - previous))) <= best.fun + 1e-7


def test_demands_at_and_beyond_the_limits(cli):
    assert fc.split_load(PRINTED, 3 * 4.181, ages=[0, "1 h", "900 h"]) == pytest.approx([4.181] * 3)
    assert fc.split_load(PRINTED, 0.35, ages=[0, "900 h"]) == pytest.approx([0.175] * 2)
    assert "only 0.35 to 8.362" in cli("allocate", "--demand", 9, "--age", 0, "600 h", expect=2).stderr
    assert cli("allocate", "--demand", 6, "--age", "5 h", "5 h", "--json").data["loads"] == pytest.approx(
        [3, 3]
    )


@pytest.mark.parametrize("process", [PRINTED, RECONCILED])
def test_lives_under_the_even_split_have_the_exact_distribution(process):
    lives = fc.compare_strategies(process, 6.5, ages=[0, 0], horizon="5000 h", duration="2e6 h", runs=1).lives
    even = lives.loc[lives["strategy"] == "even", "life_hours"]
    assert stats.kstest(even, fc.gamma_life(process, load=3.25).cdf).pvalue > 0.001


def test_a_lone_stack_lives_alike_under_both_strategies_and_changes_of_load_cost_life():
    options = {"ages": [0], "duration": "1e5 h", "runs": 2}
    free, costly = (
        fc.compare_strategies(
            RECONCILED.with_values({"change_cost": cost}), (2.4, 4.1), **options
        ).to_dataframe()["mean"]
        for cost in (0, 0.01)
    )
    assert (free["gain_percent"], costly["gain_percent"]) == pytest.approx((0, 0), abs=1e-9)
    assert costly["mean_life_hours_even"] < 0.8 * free["mean_life_hours_even"]
