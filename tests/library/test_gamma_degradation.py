import numpy as np
import pytest
from scipy import stats

import pyfmi_driver as fc

LIFE = "CaseStudies.GammaStackLife"


@pytest.mark.parametrize(("steadiness", "step"), [(1, "10 h"), (54.75, "1 h"), (54.75, "100 h")])
def test_the_resistance_is_gamma_distributed_as_in_scipy(fmu_of, ensemble, steadiness, step):
    ageing = {"steadiness": steadiness, "step": step, "startAge": "50 h"}
    runs = ensemble(
        fmu_of(LIFE),
        simulation={"stop_time": "200.5 h"},
        ensemble={"runs": 1000},
        parameters={"load": 3.5e4} | {f"stack.ageing.{name}": value for name, value in ageing.items()},
        outputs={"variables": ["stack.degradation"]},
    )
    shape = steadiness * (0.0076 + 0.0138 * ((3.5 - 2.381) / 1.8) ** 2) * (250**0.7 - 50**0.7)
    exact = stats.gamma(shape, scale=0.0517e-4 / steadiness)
    assert stats.kstest(runs["final.stack.degradation"], exact.cdf).pvalue > 0.001


def test_replaced_stacks_have_the_exact_distribution_of_life(simulated):
    result = simulated(
        LIFE,
        parameters={"load": 0.175e4, "stack.ageing.replace": True},
        stop_time="1e5 h",
        variables=["stack.replacements"],
    )
    lives = np.diff(result.time[1:][np.diff(result["stack.replacements"]) > 0], prepend=0) / 3600
    assert len(lives) > 150
    assert (
        stats.kstest(lives - 0.5, fc.gamma_life(fc.GammaProcess.published(), load=0.175).cdf).pvalue > 0.001
    )


def test_each_change_of_load_adds_its_cost(simulated):
    result = simulated(
        """FuelCellReliability.FuelCell.GammaDegradation ageing(seed=1, scale=0, changeCost=1e-10,
          load=if time > 9000 and time < 20000 then 4e4 else 3e4);""",
        stop_time="10 h",
    )
    assert result["ageing.resistance"][-1] == pytest.approx(2e4 * 1e-10)


def test_the_added_resistance_lowers_the_stacks_voltage_by_ohms_law(simulated):
    aged, new = (
        simulated("FuelCell.Validation.GammaAgeing", parameters=parameters)
        for parameters in ({}, {"ageing.scale": 0})
    )
    drop = new["stack.voltage"][-1] - aged["stack.voltage"][-1]
    assert drop == pytest.approx(20 * 50 / 0.01 * aged["ageing.resistance"][-1], rel=1e-4)
    assert drop > 0.05


def test_the_component_ages_by_the_mean_path_under_an_input_load(simulated, tmp_path):
    (tmp_path / "load.csv").write_text("time,load\n0,23810\n360000,23810\n360000,41810\n720000,41810\n")
    options = {"inputs": tmp_path / "load.csv", "parameters": {"ageing.steadiness": 1e10}}
    result = simulated("FuelCell.GammaStack", stop_time="200 h", **options)
    mean = 0.0517e-4 * (0.0076 * 100**0.7 + 0.0214 * (200**0.7 - 100**0.7))
    assert result["degradation"][-1] == pytest.approx(mean, rel=1e-4)


@pytest.mark.openmodelica
def test_both_compilers_draw_the_same_path(tmp_path):
    study = {
        "model": {"name": f"FuelCellReliability.{LIFE}"},
        "simulation": {"stop_time": "300.5 h"},
        "outputs": {"variables": ["stack.degradation"], "trajectories": 0},
    }
    ours, theirs = (
        fc.run(study, out=tmp_path / str(k), runs=2, report=False, progress=False, **route).runs
        for k, route in enumerate(({"compiler": "embedded"}, {"engine": "omc"}))
    )
    np.testing.assert_allclose(ours["final.stack.degradation"], theirs["final.stack.degradation"], rtol=1e-6)
