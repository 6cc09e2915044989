import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import expm

CLOSE = {"rtol": 1e-6, "atol": 1e-6}


def test_rlc_circuit_matches_its_closed_form(simulated):
    run = simulated("BondGraphs.Validation.Oscillator")
    frequency = np.sqrt(4 - 1 / 16)
    assert_allclose(
        run["ammeter.flowRate"], np.exp(-run.time / 4) * np.sin(frequency * run.time) / frequency, **CLOSE
    )
    assert_allclose(run["supplied.energy"], 0.25 * run["capacitor.e"], **CLOSE)  # one volt times the charge


def test_motor_matches_its_closed_form_and_conserves_power(simulated):
    run = simulated("BondGraphs.Validation.Motor")
    assert_allclose(run["flywheel.f"], 6 * (1 - np.exp(-run.time / 1.5)), **CLOSE)
    assert_allclose(run["copper.e"] - 300, 1.08 * (1 - np.exp(-run.time / 0.75)), atol=2e-5)
    assert_allclose(
        run["lead.power"], run["winding.heat"] + run["flywheel.port.e"] * run["flywheel.f"], **CLOSE
    )


def test_modulated_elements_match_their_closed_forms(simulated):
    run = simulated("BondGraphs.Validation.Modulated")
    t, m = run.time, 1 + run.time
    expected = {
        "gauge.effort": (t + t**2 / 2) / m,
        "mass.port.f": t / m,
        "resistor.port.f": 1 + 0 * t,
        "conductor.port.f": m**2,
        "room.port.f": m / 300,
        "unitFlow.port.e": m * (2 + m**2),
    }
    for name, values in expected.items():
        assert_allclose(run[name], values, err_msg=name, **CLOSE)


def test_multi_bonds_match_the_matrix_exponential(simulated):
    run = simulated("BondGraphs.Validation.MultiBonds")
    resistance, modulus = np.array([[2, 1], [1, 3]]), np.array([[1, 2], [0, 1]])
    system = np.zeros((5, 5))
    system[:2] = np.linalg.solve([[1, 0.5], [0.5, 2]], np.column_stack([-resistance, -modulus, [1, 2]]))
    system[2:4, :2] = np.linalg.solve([[1, 0], [0, 0.5]], modulus.T)
    expected = np.array([expm(system * t)[:4, 4] for t in run.time])
    found = np.column_stack(
        [run[name] for name in ("inertia.f[1]", "inertia.f[2]", "springs.e[1]", "springs.e[2]")]
    )
    assert_allclose(found, expected, **CLOSE)
    assert run["load.port.f"][-1] == pytest.approx(5.5)
    assert (run["feed.port.e[1]"][-1], run["feed.port.e[2]"][-1]) == pytest.approx((16.5, 22))


def test_a_junction_needs_no_bond_pointing_in(simulated):
    run = simulated(
        """import FuelCellReliability.BondGraphs.*;
        Junction0 node(nOut=2); R r(resistance=2); C c(capacitance=3, eStart=5);
        equation connect(node.outputs[1], r.port); connect(node.outputs[2], c.port);""",
        stop_time=10,
        tolerance=1e-9,
    )
    assert_allclose(run["node.e"], 5 * np.exp(-run.time / 6), **CLOSE)
