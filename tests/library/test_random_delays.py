import numpy as np
import pytest
from scipy import stats

DELAYS = "PetriNets.Validation.Delays"
LAWS = {"exponential": stats.expon(scale=2), "weibull": stats.weibull_min(2.5, scale=3)}
FIRST_DRAWS = """
import FuelCellReliability.Random;
parameter Integer seed = 0;
discrete Real u[4](each start=0.5);
Integer count(start=0, fixed=true);
equation
when sample(0, 1) then
  count = pre(count) + 1;
  u = {Random.uniform(count, 1, 1), Random.uniform(count, 2, 1),
    Random.uniform(7, count, 1), Random.uniform(7, 1, count)};
end when;"""


@pytest.fixture(scope="module")
def delays(simulated):
    events = simulated(DELAYS, seed=11, stop_time=40_000, variables=["seed"], events=True).events
    firings = events[events["variable"].str.endswith(".firings")].groupby("variable")["time"]
    return {name.removesuffix(".firings"): np.diff(times, prepend=0) for name, times in firings}


def assert_uncorrelated(a, b):
    n = min(len(a), len(b))
    assert abs(stats.spearmanr(a[:n], b[:n]).statistic) < 4 / np.sqrt(n)


@pytest.mark.parametrize("name", LAWS)
def test_delays_pass_kolmogorov_smirnov(delays, name):
    assert len(delays[name]) > 10_000
    assert stats.kstest(delays[name], LAWS[name].cdf).pvalue > 1e-3
    assert_uncorrelated(delays[name], delays[name][1:])


def test_a_fixed_delay_is_exact(delays):
    assert set(delays["fixed"]) == {1.5}


def test_transitions_that_differ_only_in_name_are_uncorrelated(delays):
    assert_uncorrelated(delays["twins[1]"], delays["twins[2]"])
    assert_uncorrelated(delays["twins[1]"], delays["exponential"])
    assert_uncorrelated(delays["weibull"], delays["exponential"])


def test_first_delays_of_consecutive_seeds_pass_kolmogorov_smirnov(fmu_of, ensemble):
    runs = ensemble(
        fmu_of(DELAYS),
        model={"seed_parameter": ""},
        parameters={"seed": {"sweep": list(range(1, 4001))}},
        simulation={"stop_time": 1e-9},
        outputs={"variables": [f"{name}.dueTime" for name in LAWS]},
    )
    for name, law in LAWS.items():
        first = runs[f"final.{name}.dueTime"].to_numpy()
        assert stats.kstest(first, law.cdf).pvalue > 1e-3
        assert_uncorrelated(first, first[1:])


def test_neighbouring_seeds_streams_and_counts_fill_the_square_evenly(simulated):
    run = simulated(FIRST_DRAWS, stop_time=100_000, variables=["u[*]", "count"])
    rows = np.unique(run["count"], return_index=True)[1]
    u = [run[f"u[{k}]"][rows] for k in range(1, 5)]
    for a, b in [(u[0], u[1]), *((each[:-1:2], each[1::2]) for each in u)]:
        n = min(len(a), len(b))
        assert stats.chisquare(np.histogram2d(a[:n], b[:n], 32, [[0, 1]] * 2)[0].ravel()).pvalue > 1e-4


def test_the_generator_matches_exact_integer_arithmetic(simulated):
    def uniform(seed, key, n, p=33554393, q=33554383):
        (seed_high, left), (n_high, right) = divmod(seed + 2**31, p), divmod(n, p)
        for turn in range(12):
            x = right + (key >> 25, key % 2**25, seed_high, n_high)[turn % 4]
            left, right = (
                right,
                (left + x * x % q * (x + 1299709 * (turn + 1)) + 7919 * (turn // 4 + 1) + turn % 4 + 1) % p,
            )
        return (left * p + right + 0.5) / (p * p)

    rng = np.random.default_rng(5)
    cases = [(2**31 - 1, 2**50 - 1, 2**31 - 1), (-(2**31), 0, 1)]
    cases += rng.integers([-(2**31), 0, 1], [2**31, 2**50, 2**31], (100, 3)).tolist()
    calls = ", ".join(f"FuelCellReliability.Random.uniform(zero + ({s}), {k}.0, {n})" for s, k, n in cases)
    run = simulated(f"parameter Integer zero = 0; Real u[:] = {{{calls}}};", stop_time=1)
    assert [run[f"u[{k + 1}]"][0] for k in range(len(cases))] == [uniform(*case) for case in cases]


def test_a_stream_follows_the_path_and_not_the_top_model(simulated):
    def due_times(body):
        run = simulated(
            f"import FuelCellReliability.PetriNets.*; parameter Integer seed = 3; {body}", stop_time=1e-9
        )
        return {
            name: values[-1] for name, values in run.trajectory.variables.items() if name.endswith("dueTime")
        }

    variant = due_times("ExponentialTransition extra(seed=seed), exponential(rate=0.5, seed=seed);")
    original = simulated(DELAYS, seed=3, stop_time=1e-9)
    assert variant["exponential.dueTime"] == original["exponential.dueTime"][-1]
    shared = due_times("ExponentialTransition a(seed=seed, streamNumber=4), b(seed=seed, streamNumber=4);")
    assert shared["a.dueTime"] == shared["b.dueTime"]
