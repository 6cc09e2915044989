import math
from fractions import Fraction

import numpy as np
import pytest
from scipy.linalg import expm
from scipy.stats import binom

from pyfmi_driver import MarkovModel, solve_markov

HOUR = 3600


def identical(count, structure, failure, repair=0, stop=1000, **system):
    unit = {"failure_rate": failure, "repair_rate": repair, "count": count}
    content = {"time_unit": "h", "components": {"unit": unit}, "system": {"structure": structure, **system}}
    return solve_markov(content, stop_time=stop)


def birth_death_mttf(count, needed, failure, repair, crews):
    """Sums the mean times from each number of failed units to the next, in exact fractions."""
    step = total = Fraction(0)
    for down in range(count - needed + 1):
        step = (1 + min(down, crews) * Fraction(repair) * step) / ((count - down) * Fraction(failure))
        total += step
    return float(total) * HOUR


def test_one_repairable_unit_matches_its_closed_form():
    solution = identical(1, "series", 2e-3, 0.05)
    hours = solution.curves["time"] / HOUR
    assert np.allclose(solution.curves["reliability"], np.exp(-2e-3 * hours), rtol=1e-11, atol=0)
    assert np.allclose(solution.curves["availability"], (0.05 + 2e-3 * np.exp(-0.052 * hours)) / 0.052)
    assert solution.mttf == pytest.approx(500 * HOUR)
    assert solution.long_run_availability == pytest.approx(0.05 / 0.052)


@pytest.mark.parametrize(("count", "needed"), [(3, 2), (4, 1), (5, 5), (11, 4)])
def test_k_of_n_without_repair_is_binomial(count, needed):
    solution = identical(count, f"{needed} of {count}", 1e-3)
    survival = binom.sf(needed - 1, count, np.exp(-1e-3 * solution.curves["time"] / HOUR))
    assert np.allclose(solution.curves[["reliability", "availability"]].T, survival, rtol=1e-10, atol=0)
    assert solution.mttf == pytest.approx(sum(1e3 / n for n in range(needed, count + 1)) * HOUR)
    assert solution.long_run_availability == 0


@pytest.mark.parametrize(
    ("count", "needed", "crews"), [(2, 1, 2), (3, 2, 1), (8, 1, 8), (10, 1, 3), (16, 2, 16)]
)
def test_mttf_with_repair_matches_the_birth_death_sum_even_at_1e40(count, needed, crews):
    solution = identical(count, f"{needed} of {count}", 1e-4, 0.1, stop=8000, repair_crews=crews)
    assert solution.mttf == pytest.approx(birth_death_mttf(count, needed, 1e-4, 0.1, crews), rel=1e-9)
    # Repairs are quick, so the hazard is soon constant at 1 / MTTF.
    lost = np.diff(solution.curves["unreliability"])[-1] / solution.curves["reliability"].iloc[-2]
    assert lost == pytest.approx(80 * HOUR / solution.mttf, rel=1e-3, abs=0)


@pytest.mark.parametrize("count", [4, 10])
def test_one_crew_gives_the_machine_repairman_distribution(count):
    solution = identical(count, "parallel", 0.01, 0.1, stop=1e5, repair_crews=1)
    weights = [math.perm(count, down) * 0.1**down for down in range(count + 1)]
    assert solution.long_run_unavailability == pytest.approx(weights[-1] / sum(weights), rel=1e-9)
    assert solution.curves["unavailability"].iloc[-1] == pytest.approx(weights[-1] / sum(weights), rel=1e-9)


def test_a_series_system_that_rests_while_down_has_barlow_and_proschans_availability():
    solution = identical(3, "series", 0.01, 0.1, fail_while_down=False)
    assert solution.long_run_availability == pytest.approx(1 / (1 + 3 * 0.1))


def test_a_bridge_of_nested_gates_matches_its_polynomial():
    structure = "parallel(series(a, b), series(c, d), series(a, e, d), 3 of (c, e, b))"
    components = {name: {"mttf": "1000 h"} for name in "abcde"}
    solution = solve_markov({"components": components, "system": {"structure": structure}}, at=["300 h"])
    p = math.exp(-0.3)
    assert solution.to_dataframe()["reliability"][0] == pytest.approx(
        2 * p**2 + 2 * p**3 - 5 * p**4 + 2 * p**5
    )


@pytest.mark.parametrize(("seed", "size"), [(1, 3), (2, 7), (3, 20), (4, 40), (5, 420)])
def test_random_chains_match_scipys_dense_solution(seed, size):
    random = np.random.default_rng(seed)
    links = [(a, b) for a in range(size) for b in {(a + 1) % size, *random.integers(size, size=3)} - {a}]
    # The last state is never left, so the chain has several classes.
    transitions = [
        {"from": a, "to": b, "rate": 10 ** random.uniform(-1, 1)} for a, b in links if a < size - 1
    ]
    states = {str(n): "down" if n % 9 == 8 or n == size - 1 else "up" for n in range(size)}
    model = MarkovModel({"time_unit": "s", "states": states, "transitions": transitions})
    solution, up, start = solve_markov(model, stop_time=3), model.chain.up, model.chain.initial
    generator = np.zeros((size, size))
    for link in transitions:
        generator[link["from"], [link["to"], link["from"]]] += link["rate"], -link["rate"]
    working = generator[np.ix_(up, up)]
    assert np.allclose(solution.probabilities[-1], start @ expm(3 * generator), atol=1e-11)
    assert solution.curves["reliability"].iloc[-1] == pytest.approx(expm(3 * working)[0].sum())
    assert solution.mttf == pytest.approx(-np.linalg.inv(working)[0].sum())
    assert solution.first_failure.sum() == pytest.approx(1)
    assert solution.long_run_probabilities[-1] == pytest.approx(1)


def test_a_system_that_may_never_fail_has_no_finite_mttf():
    transitions = [
        {"from": "new", "to": "safe", "rate": "3 /h"},
        {"from": "new", "to": "lost", "rate": "1 /h"},
    ]
    content = {"states": {"new": "up", "safe": "up", "lost": "down"}, "transitions": transitions}
    solution = solve_markov(content, stop_time="100 h")
    assert solution.mttf == math.inf
    assert [solution.long_run_availability, solution.curves["reliability"].iloc[-1]] == pytest.approx(
        [0.75] * 2
    )
