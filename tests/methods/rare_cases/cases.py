"""Studies of rare failures, each with its probability from a source or from a computation of its own."""

from pathlib import Path

import numpy as np
from scipy import integrate, linalg, stats

SOURCE = Path(__file__).with_name("RareCases.mo")
FAILED = {"variable": "failed", "above": 0.5}
NO_MARGIN = {"variable": "margin", "below": 0}
EMPTIED = {"variable": "queue2.tokens", "below": 0.5, "success": True}
STANDARD_NORMAL = {"distribution": "normal", "mean": 0, "std": 1}


def study(model, stop_time, rules=(FAILED,), parameters=None, **sections):
    return {
        "model": {"name": f"RareCases.{model}", "sources": [str(SOURCE)]},
        "simulation": {"stop_time": stop_time},
        "parameters": parameters or {},
        "end_of_life": list(rules),
        **sections,
    }


def cold_standby(hours):
    """The chance that three Weibull lives add up to less than ``hours``, by quadrature."""

    def density(shape, scale, age):
        return shape / scale * (age / scale) ** (shape - 1) * np.exp(-((age / scale) ** shape))

    def integrand(second, first):
        third_ends = -np.expm1(-(((hours - first - second) / 2000) ** 0.8))
        return density(1.5, 1000, first) * density(2.5, 800, second) * third_ends

    return integrate.dblquad(integrand, 0, hours, 0, lambda first: hours - first, epsabs=0, epsrel=1e-6)[0]


def redundant(units, needed, life, repair, hours):
    """The chance of ever having fewer than ``needed`` units, with one crew, from the Markov chain."""
    failed = np.arange(units - needed + 1)
    rates = np.diag((units - failed) / life, 1) + np.diag(
        np.append(np.full(len(failed) - 1, 1 / repair), 0), -1
    )
    return linalg.expm((rates - np.diag(rates.sum(axis=1))) * hours)[0, -1]


def tank(cut):
    return study("Tank", "1000 h", parameters={"cut": cut})


def tandem(c, **sections):
    return study("Tandem", 1000, [FAILED, EMPTIED], {"c": c}, **sections)


LEVEL = {"level": "queue2.tokens"}
THREE_WAYS = [(1e7, 1), (3000, 2), (55, 4)]
PAIR = {"group.k": 2, "group.meanTimeToFailure": "240000 h"}
# Rates and chances so small that they add up. An outage must begin 16 s before the end to empty the battery.
HIDDEN_WAYS = 1e-9 + 1e-5 * (1000 - 16) * np.exp(-16) + stats.poisson.sf(11, 1)
BRIEF_OUTAGES = {"harmless.failureRate": 0.001, "harmless.repairRate": 0.5}
CASES = {
    "cluster": (study("Cluster", 72_000.001), 2.2015999e-6),
    "cluster-16": (study("Cluster", 72_000.001, parameters={"N": 16}), 1.9917213e-6),
    "cluster-2000h": (study("Cluster", "2000 h", [{"variable": "belowMinimum", "above": 0.5}]), 1.1583956e-3),
    "tandem-12": (tandem(12, rare=LEVEL), 1.860151e-8),
    "tandem-16": (tandem(16, rare=LEVEL), 7.157670e-11),
    "priority-and": (study("PriorityAnd", 0.25), (1 - np.exp(-0.25)) ** 12 / 3),
    "weibull-standby": (study("ColdStandby", "40 h"), cold_standby(40)),
    "three-ways": (study("ThreeWays", 1), sum((-np.expm1(-1 / life)) ** n for life, n in THREE_WAYS)),
    "one-of-three": (study("Redundant", "8760 h"), redundant(3, 1, 10_000, 10, 8760)),
    "two-of-three": (study("Redundant", "1000 h", parameters=PAIR), redundant(3, 2, 240_000, 10, 1000)),
    "hidden-ways": (study("HiddenWays", 1000), HIDDEN_WAYS),
    "long-outages": (study("Bystander", 1000), redundant(2, 1, 1e5, 0.1, 1000)),
    "brief-outages": (study("Bystander", 1000, parameters=BRIEF_OUTAGES), redundant(2, 1, 1e5, 0.1, 1000)),
    "unlike-scales": (
        study("UnlikeScales", 1, [NO_MARGIN], {f"x[{n}]": STANDARD_NORMAL for n in range(1, 21)}),
        stats.norm.sf(4.7) + stats.norm.sf(5.2),
    ),
    "four-branches": (
        study("FourBranches", 1, [NO_MARGIN], dict.fromkeys("xy", STANDARD_NORMAL)),
        2.222795e-3,
    ),
    "ten-inputs": (
        study("TenInputs", 1, [NO_MARGIN], {f"x[{n}]": STANDARD_NORMAL for n in range(1, 11)}),
        stats.norm.sf(5),
    ),
}
