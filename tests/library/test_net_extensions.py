import ctypes
import os

import fmpy
import numpy as np
import pytest
from scipy import stats

from pyfmi_driver import SimulationError

from .pnlib_nets import CONTINUOUS, DISCRETE, net

NETS = "import FuelCellReliability.PetriNets.*;"
LAWS = {
    "lognormal": stats.lognorm(0.6, scale=2),
    "gamma": stats.gamma(3.5, scale=0.5),
    "steepGamma": stats.gamma(0.6, scale=3),
    "uniform": stats.uniform(1, 2),
    "triangular": stats.triang(1 / 6, 1, 3),
    "normal": stats.truncnorm(-1, 2 / 3, 2, 1.5),
    "tail": stats.truncnorm(40, np.inf, -38, 1),
}


def needs_truncnorm():
    if os.name == "nt" and hasattr(ctypes.windll.ntdll, "wine_get_version"):
        pytest.skip("Wine lacks cexp, which SciPy's truncnorm needs")


def daylight(t):
    return t // 2 + np.minimum(t % 2, 1)


def firing_times(simulated, model, stop_time):
    events = simulated(model, seed=5, stop_time=stop_time, variables=["seed"], events=True).events
    firings = events[events["variable"].str.endswith(".firings")].groupby("variable")["time"]
    return {name.removesuffix(".firings"): np.append(0, times) for name, times in firings}


@pytest.fixture(scope="module")
def renewals(simulated):
    return firing_times(simulated, "PetriNets.Validation.Distributions", 15_000)


@pytest.fixture(scope="module")
def hazards(simulated):
    return firing_times(simulated, "PetriNets.Validation.Hazards", 12_000)


@pytest.mark.parametrize("name", LAWS)
def test_delays_pass_kolmogorov_smirnov_against_scipy(renewals, name):
    if name in ("normal", "tail"):
        needs_truncnorm()
    assert len(renewals[name]) > 5000
    assert stats.kstest(np.diff(renewals[name]), LAWS[name].cdf).pvalue > 1e-3


def test_tabulated_delays_pass_chi_square(renewals):
    values, counts = np.unique(np.diff(renewals["tabulated"]), return_counts=True)
    assert values.tolist() == [1, 2, 4]
    assert stats.chisquare(counts, counts.sum() * np.array([0.5, 0.3, 0.2])).pvalue > 1e-3


def test_normal_quantiles_match_scipy(simulated):
    needs_truncnorm()
    rng = np.random.default_rng(3)
    shares = [1e-15, 1e-3, 0.5, 1 - 1e-12, *rng.random(20).tolist()]
    ranges = [(-np.inf, np.inf), (-50, -49), (8, 8.01), *np.sort(rng.normal(0, 4, (21, 2))).tolist()]
    calls = [f"normalQuantile(zero + {u})" for u in shares]
    calls += [
        f"truncatedNormalQuantile(zero + {u}, {max(a, -1e60)}, {min(b, 1e60)})"
        for u, (a, b) in zip(shares[::-1], ranges, strict=True)
    ]
    run = simulated(
        f"import FuelCellReliability.Random.*; parameter Real zero = 0; Real z[:] = {{{', '.join(calls)}}};",
        stop_time=1,
    )
    expected = [*stats.norm.ppf(shares), *stats.truncnorm.ppf(shares[::-1], *np.transpose(ranges))]
    assert [run[f"z[{k + 1}]"][0] for k in range(len(calls))] == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize(
    ("name", "integrals"),
    [
        ("wave", lambda t: np.diff(0.5 * (t - np.cos(t)))),
        ("conditional", lambda t: np.diff(0.2 * daylight(t) + 0.8 * (t - daylight(t)))),
        ("ageing", lambda t: np.diff(daylight(t)) ** 2 / 4),
        ("resumed", lambda t: np.diff(daylight(t)) ** 2 / 4),
    ],
)
def test_the_integrated_hazard_between_firings_is_exponential(hazards, name, integrals):
    assert len(hazards[name]) > 3000
    assert stats.kstest(integrals(hazards[name]), stats.expon.cdf).pvalue > 1e-3


def test_a_resampled_delay_matches_the_renewal_function(hazards):
    # In one day, delays uniform on (0, 2) give exp(1/2) - 1 firings on average.
    per_day = np.bincount((hazards["resampled"][1:] // 2).astype(int), minlength=6000)
    assert abs(per_day.mean() - np.expm1(0.5)) < 4 * stats.sem(per_day)


def test_a_hazard_is_integrated_exactly(simulated):
    run = simulated(
        f"""{NETS} HazardTransition ramp(rate=2*ramp.age, seed=1, streamNumber=1);
        WeibullTransition weibull(shape=2, seed=1, streamNumber=1);""",
        stop_time=20,
        events=True,
    )
    ramp, weibull = (
        run.events.query(f"variable == '{name}.firings'")["time"].tolist() for name in ("ramp", "weibull")
    )
    assert len(ramp) > 10
    assert ramp == pytest.approx(weibull, abs=1e-8)


def test_a_resumed_delay_serves_only_the_rest(simulated):
    run = simulated(
        f"{NETS} DelayedTransition t(delay=2, resume=true, condition=time < 1.5 or time > 3);",
        stop_time=6,
        events=True,
    )
    assert run.events.query("variable == 't.firings'")["time"].tolist() == [3.5, 5.5]


def test_conflicts_by_chance_are_binomial(simulated):
    run = simulated("PetriNets.Validation.Choices", stop_time=10_000.25, variables=["*.firings"])
    branches = [run[f"branch[{k}].firings"][-1] for k in (1, 2, 3)]
    assert stats.chisquare(branches, [12_000, 6000, 2000]).pvalue > 1e-3
    assert stats.chisquare([run[f"rival[{k}].firings"][-1] for k in (1, 2)], [7500, 2500]).pvalue > 1e-3


def test_values_and_resets_go_as_worked_out(simulated):
    run = simulated("PetriNets.Validation.ValuesAndResets")
    assert np.unique(run["total.value"]).tolist() == [0.5, 10.5, 30.5, 80.5]
    assert [run[name][-1] for name in ("queue.tokens", "queue.value", "count.tokens")] == [2, 60, 10]


def test_a_hybrid_net_keeps_its_balance(simulated):
    run = simulated("PetriNets.Validation.HybridNet")
    final = [run[f"{place}.marking"][-1] for place in ("buffer", "small", "large")]
    assert final == pytest.approx([0, 1, 4.4], abs=1e-4)


@pytest.mark.parametrize("scale", [1e-4, 1, 1e5])
def test_an_inhibitor_holds_a_level_without_chatter(simulated, scale):
    model = net(
        CONTINUOUS,
        "T1>P1>T2>P2 P1>A1>T1",
        P1=f"nominal={scale}",
        T1=f"maximumSpeed={scale}*(3 + sin(time))",
        T2=f"maximumSpeed={scale}",
        A1=f"InhibitorArc(weight=2*{scale})",
    )
    run = simulated(model, stop_time=100, output_interval=1)
    assert len(run.time) < 130
    assert [run["P1.marking"][-1], run["P2.marking"][-1]] == pytest.approx([2 * scale, 100 * scale], rel=1e-4)


@pytest.mark.parametrize("seed", range(3))
def test_a_random_closed_net_conserves_its_amount_within_the_limits(simulated, seed):
    rng = np.random.default_rng(seed)
    chains = " ".join(
        "P{}>T{k}>P{}".format(*rng.choice(5, 2, replace=False), k=k) + f" P{k % 5}" for k in range(8)
    )
    nodes = {f"P{k}": f"startMarking={k % 2}, capacity=1.25" for k in range(5)}
    nodes |= {f"T{k}": f"maximumSpeed={rng.integers(1, 4)}*(1 + sin({k}*time))" for k in range(6)}
    nodes |= {f"T{k}": "DelayedTransition(delay=0.3, takes={0.4}, gives={0.4})" for k in (6, 7)}
    run = simulated(net(CONTINUOUS, chains, **nodes), stop_time=20, variables=["*.marking"])
    amounts = np.array([run[f"P{k}.marking"] for k in range(5)])
    assert np.abs(amounts.sum(axis=0) - 2).max() < 2e-5
    assert 0 <= amounts.min() <= amounts.max() <= 1.25


@pytest.mark.parametrize(
    ("model", "message"),
    [
        (net(DISCRETE, "T1>P1", T1="outputWeights={1.5}"), "whole number"),
        (net(CONTINUOUS, "T1>P1", P1="Place()"), "only borrows"),
        (net(DISCRETE, "T1>P1", P1="ValuePlace(slots=2)"), "Raise its parameter slots"),
        (f"{NETS} HazardTransition t(rate=1 - time, seed=1);", "must not be negative"),
    ],
    ids=["fraction of a token", "flow into a discrete place", "too few slots", "negative hazard"],
)
def test_a_meaningless_net_is_an_error(simulated, model, message):
    with pytest.raises(SimulationError, match=message):
        simulated(model, stop_time=5)


@pytest.mark.parametrize("model", ["PetriNets.Validation.Choices", "Plant.Validation.Equipment"])
def test_a_discrete_net_has_no_state_and_no_event_indicator(fmu_of, model):
    description = fmpy.read_model_description(fmu_of(model))
    assert (description.numberOfContinuousStates, description.numberOfEventIndicators) == (0, 0)


@pytest.mark.parametrize("time", [3.5, 22])
def test_ready_components_match_their_availability_formulas(fmu_of, ensemble, time):
    repaired, inspected = 0.8 + 0.2 * np.exp(-time / 1.6), np.exp(-(time % 4) / 8)
    expected = {
        **dict.fromkeys(("unit.up.tokens", "fan.flowRate", "pump.flowRate"), repaired),
        "standby.up.tokens": inspected,
        "sensor.high.tokens": 0.75 * (1 - inspected),
        "sensor.reading": 2 * (inspected + (1 - inspected) * (0.75 * 1.25 + 0.25 * 0.8)),
        # A valve that stuck before the command follows it only after the inspection at 4 s.
        "valve.flowRate": 1 - 0.5 * np.exp(-3 / 8) if time < 4 else 0.5,
        "purge.begin.firings": time // 1.5,
    }
    runs = ensemble(
        fmu_of("Plant.Validation.Equipment"),
        simulation={"stop_time": time},
        ensemble={"runs": 10_000},
        outputs={"variables": list(expected)},
    )
    for name, mean in expected.items():
        assert abs(runs[f"final.{name}"].mean() - mean) <= 4 * runs[f"final.{name}"].sem(), name
