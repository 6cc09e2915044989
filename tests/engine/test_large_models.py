"""Sparse matrices, against the matrix exponential and SciPy's Radau."""

import re
import zipfile

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse
from scipy.integrate import solve_ivp
from scipy.linalg import expm

from pyfmi_driver import simulate
from pyfmi_driver.engine.sparse_jacobian import _groups, _pattern_of

SIDE = 12
PLATE = f"""
constant Integer n = {SIDE}; parameter Real a = 1e4; Real T[n, n](each start=1, each fixed=true);
equation
for i in 1:n loop for j in 1:n loop
  der(T[i, j]) = a*((if i > 1 then T[i - 1, j] else 0) + (if i < n then T[i + 1, j] else 0) - 2*T[i, j])
    + (if j > 1 then T[i, j - 1] else 0) - T[i, j] + (if i == 1 then 3*a else 0);
end for; end for;"""
# The fast exchange with the far end begins at an event, so the first Jacobian does not show it. Pressures and
# concentrations differ by ten orders of magnitude.
REACTOR = """
constant Integer n = 70; Real c[n](each start=1e-5, each fixed=true, each nominal=1e-5);
Real p[n](each start=1e5, each fixed=true, each nominal=1e5);
equation
for i in 1:n loop
  der(c[i]) = 300*((if i > 1 then c[i - 1] else 3e-5) - c[i]) - 1e6*c[i]^2*p[i]/1e5;
  der(p[i]) = 1e4*(1e10*c[i] - p[i]) + (if time > 0.3 then 1e6*(p[n + 1 - i] - p[i]) else 0);
end for;"""


def with_dependencies(fmu, dependencies, folder):
    """The FMU as an exporter would write it that gives none, or wrong ones."""
    if dependencies == "right":
        return fmu
    with zipfile.ZipFile(fmu) as ours, zipfile.ZipFile(path := folder / "M.fmu", "w") as edited:
        for name in ours.namelist():
            content = ours.read(name)
            if name == "modelDescription.xml":
                written = {"absent": b"", "wrong": b' dependencies=""'}[dependencies]
                content = re.sub(rb' dependencies="[^"]*"', written, content)
            edited.writestr(name, content)
    return path


@pytest.mark.parametrize("dependencies", ["right", "absent", "wrong"])
def test_a_stiff_plate_matches_the_matrix_exponential(fmu_of, dependencies, tmp_path):
    run = simulate(with_dependencies(fmu_of(PLATE), dependencies, tmp_path), stop_time=5, output_interval=0.5)
    one, shift = np.eye(SIDE), np.eye(SIDE, k=-1)
    matrix = 1e4 * np.kron(shift + shift.T - 2 * one, one) + np.kron(one, shift - one)
    steady = -np.linalg.solve(matrix, 3e4 * np.kron(one[0], np.ones(SIDE)))
    exact = [steady + expm(matrix * time) @ (1 - steady) for time in run.time]
    ours = [run[f"T[{i + 1},{j + 1}]"] for i, j in np.ndindex(SIDE, SIDE)]
    assert_allclose(np.transpose(ours), exact, atol=1e-5)


@pytest.mark.parametrize("dependencies", ["right", "absent"])
def test_a_reactor_whose_pattern_changes_matches_scipy_and_repeats_itself(
    fmu_of, ensemble, dependencies, tmp_path
):
    def slopes(_, state, exchange):
        c, p = np.split(state, 2)
        return np.r_[300 * (np.r_[3, c[:-1]] - c) - 10 * c**2 * p, 1e4 * (c - p) + exchange * (p[::-1] - p)]

    state = np.ones(140)
    for span, exchange in (((0, 0.3), 0), ((0.3, 0.4), 1e6)):
        state = solve_ivp(slopes, span, state, "BDF", args=(exchange,), rtol=1e-9, atol=1e-11).y[:, -1]
    runs = ensemble(
        with_dependencies(fmu_of(REACTOR), dependencies, tmp_path),
        options={"runs": 3, "workers": 1},
        simulation={"stop_time": 0.4, "time_limit": 60},
        outputs={"variables": ["c[70]", "p[1]"]},
    )
    finals = runs[["final.c[70]", "final.p[1]"]].to_numpy()
    assert_allclose(finals[0], [1e-5 * state[69], 1e5 * state[70]], rtol=2e-5)
    assert (finals == finals[0]).all()


@pytest.mark.parametrize("seed", range(5))
def test_no_two_columns_of_a_group_share_a_row(seed):
    rows, columns = np.random.default_rng(seed).integers(200, size=(2, 600))
    pattern = _pattern_of(rows, columns, 200)
    groups = _groups(pattern)
    members = sparse.csc_array((np.ones(200), (np.arange(200), groups)))
    assert (pattern @ members).max() == 1 and groups.max() < 30
