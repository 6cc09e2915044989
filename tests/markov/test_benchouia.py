import math

import numpy as np
import pandas as pd
import pytest

import pyfmi_driver

STACK, REPAIR, OTHERS, HOURS = 1e-4, 1 / 168, -math.log(0.8735) / 8000, 8000


def closed_form_states():
    stack_down = STACK / (STACK + REPAIR) * -math.expm1(-(STACK + REPAIR) * HOURS)
    other = [math.exp(-OTHERS / 2 * HOURS), -math.expm1(-OTHERS / 2 * HOURS)]
    return np.kron(other, np.kron(other, [1 - stack_down, stack_down]))


def test_chain_and_petri_net_match_the_closed_form(tmp_path):
    runs = 20_000
    replay = pyfmi_driver.replay("benchouia", runs=runs, out=tmp_path, compiler="embedded", progress=False)
    rows, states = {row.id: row for row in replay.comparisons}, closed_form_states()
    exact = {"reliability": math.exp(-(STACK + OTHERS) * HOURS), "availability": states[0]}
    assert rows["p0_plus_p1_8000h"].ours == pytest.approx(0.8735, abs=5e-6)
    assert rows["stack_reliability_8000h"].ours == pytest.approx(math.exp(-STACK * HOURS))
    for name, value in exact.items():
        assert rows[f"series_{name}_8000h"].ours == pytest.approx(value, abs=5e-6)
        estimate = rows[f"petri_net_{name}_8000h"]
        assert abs(estimate.ours - value) < 4 * estimate.standard_error
    counts = np.bincount(pd.read_csv(tmp_path / "petri_net/runs.csv")["final.state"].astype(int), minlength=8)
    assert (abs(counts - runs * states) < 4 * np.sqrt(runs * states * (1 - states)) + 1).all()


def test_the_copied_example_runs_and_its_causes_follow_the_rates(tmp_path):
    pyfmi_driver.init("benchouia", tmp_path)
    chain = pyfmi_driver.solve_markov(tmp_path / "system.toml")
    options = {"runs": 4000, "compiler": "embedded", "report": False, "progress": False}
    runs = pyfmi_driver.run(tmp_path / "study.toml", out=tmp_path / "out", **options).runs
    expected = chain.curves["unreliability"].iloc[-1] * chain.first_failure[[1, 2, 4]]
    shares = [(runs["cause"] == cause).mean() for cause in ("stack", "converter", "storage")]
    assert (abs(shares - expected) < 4 * np.sqrt(expected * (1 - expected) / len(runs))).all()
