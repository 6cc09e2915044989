"""A tilted draw, weighted by its own records, has the law of the library's plain one."""

import re

import numpy as np
import pytest
from scipy import stats

import pyfmi_driver
from pyfmi_driver.compiler.nets import tilting
from pyfmi_driver.compiler.source_files import tokens
from pyfmi_driver.routes.tilted_study import tilted_study

# `stir` keeps changing the depth. `paused` runs for half of the time.
LAWS = """model Laws
  import FuelCellReliability.PetriNets.*;
  parameter Integer seed = 1;
  parameter Real unit = 1;
  Place stirred(nIn=1, nOut=1);
  ExponentialTransition stir(nOut=1, rate=4/unit, seed=seed);
  PerTokenTransition settle(nIn=1, rate=3/unit, tokens=stirred.tokens, seed=seed);
  WeibullTransition weibull(shape=2.5, seed=seed);
  WeibullTransition paused(shape=0.7, scale=0.6, resume=true, condition=time < unit/4 or time > 3*unit/4, seed=seed);
  LognormalTransition lognormal(sigma=1.5, seed=seed);
  GammaTransition gamma(shape=3.5, scale=0.2, seed=seed);
  UniformTransition uniform(high=2, seed=seed);
  TriangularTransition triangular(mode=0.5, high=2, seed=seed);
  TruncatedNormalTransition normal(mean=1.2, standardDeviation=0.3, high=2, seed=seed);
  TabulatedTransition tabulated(delays={5, 0.0005, 0.7}, probabilities={0.6, 1e-7, 0.4}, seed=seed);
  ConditionalTransition conditional(nPlaces=1, rate=0.2, factors={5}, marked={time > unit/2}, seed=seed);
  HazardTransition hazard(rate=2*hazard.age, seed=seed);
  ChoicePlace demand(nOut=2, startTokens=1, probabilities={unit^2, 2}, seed=seed);
  ImmediateTransition refuses(nIn=1);
  ImmediateTransition starts(nIn=1);
equation
  connect(stir.outputs[1], stirred.inputs[1]);
  connect(stirred.outputs[1], settle.inputs[1]);
  connect(demand.outputs[1], refuses.inputs[1]);
  connect(demand.outputs[2], starts.inputs[1]);
end Laws;"""


def chances_of_firing_by(time):
    return {
        "weibull": stats.weibull_min(2.5).cdf(time),
        "paused": stats.weibull_min(0.7, scale=0.6).cdf(time / 2),
        "lognormal": stats.lognorm(1.5).cdf(time),
        "gamma": stats.gamma(3.5, scale=0.2).cdf(time),
        "uniform": time / 2,
        "triangular": stats.triang(0.25, scale=2).cdf(time),
        "normal": stats.truncnorm(-4, 0.8 / 0.3, 1.2, 0.3).cdf(time),
        "tabulated": 0.4 if time > 0.7 else 1e-7,
        "conditional": -np.expm1(-0.6 * time),
        "hazard": -np.expm1(-(time**2)),
        "refuses": time**2 / (time**2 + 2),
    }


@pytest.mark.parametrize(
    ("time", "compiler"),
    [
        (1.0, "embedded"),
        (0.001, "embedded"),
        pytest.param(1.0, "openmodelica", marks=pytest.mark.openmodelica),
    ],
)
def test_weighted_firings_match_scipys_distributions(tmp_path, time, compiler):
    (tmp_path / "Laws.mo").write_text(LAWS, encoding="utf-8")
    chances = chances_of_firing_by(time)
    study = {
        "model": {"name": "Laws", "sources": ["Laws.mo"]},
        "simulation": {"stop_time": time},
        "parameters": {"unit": time},
        "outputs": {"variables": [f"{name}.firings" for name in chances]},
    }
    tilted = tilted_study(pyfmi_driver.Study(study, tmp_path))
    tilts = np.outer([0.7 / chances.get(name, 0.7) for name in tilted.draws], [1.3, 1, 1, 0.6, 1, 0.8])
    tilts[tilted.draws.index("starts")] = 1
    with pyfmi_driver.Simulator(tilted.study, compiler=compiler, workers=1) as simulator:
        runs = simulator.run(dict(zip(tilted.tilts, tilts.flat, strict=True)), runs=3000)
    expiries, exposure = (
        runs[[f"final.{name}" for name in names]].to_numpy().reshape(-1, *tilts.shape)
        for names in (tilted.expiries, tilted.exposure)
    )
    spent = exposure[:, tilted.draws.index("weibull")].sum(axis=0)
    assert spent[0] > 0, "the depth with no token out of place is reached"
    assert np.all(spent[tilted.busy_depths :] > 0), "all depths of quiet places are reached"
    weights = np.exp(np.sum(exposure * (tilts - 1) - expiries * np.log(tilts), axis=2))
    for name, chance in chances.items():
        weighted = (runs[f"final.{name}.firings"] > 0) * weights[:, tilted.draws.index(name)]
        assert weighted.sem() < 0.1 * chance, name
        assert abs(weighted.mean() - chance) < 4 * weighted.sem(), name


@pytest.mark.parametrize("name", tilting._REPLACED)
def test_a_tilted_class_has_the_parameters_and_checks_of_the_librarys(name):
    def outline(folder):
        text = (folder / "PetriNets" / f"{name}.mo").read_text(encoding="utf-8")
        declared = re.findall(r'^  (?:parameter|input|Signals\.|Units\.)[^";]*', text, re.M)
        return list(map(tokens, [*declared, *re.findall(r"assert\([^;]*", text)]))

    assert outline(tilting._OVERLAY) == outline(pyfmi_driver.library_path()) != []
