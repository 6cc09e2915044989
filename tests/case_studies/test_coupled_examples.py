import numpy as np
import pytest

import pyfmi_driver


def run_example(name, folder, runs):
    pyfmi_driver.init(name, folder)
    done = pyfmi_driver.run(
        folder / "study.toml", out=folder / "out", runs=runs, compiler="embedded", report=False
    )
    assert done.errors == 0
    return done


def test_the_allocator_meets_the_demand_and_spares_the_stack_that_ages_faster(tmp_path):
    done = run_example("load-allocation", tmp_path, 10)
    np.testing.assert_allclose(done.runs["final.control.load1"] + done.runs["final.control.load2"], 6.562e4)
    history = pyfmi_driver.read_result(tmp_path / "out" / "trajectories" / "run_000001.mat")
    expected = pyfmi_driver.split_load(pyfmi_driver.GammaProcess.published(), 6.562, ages=["1500 h", 0])
    assert history["control.load1"][0] == pytest.approx(1e4 * expected[0])
    assert expected[0] > expected[1]  # the paper's stacks age fastest when new


def test_the_filter_follows_the_true_ageing_and_calls_in_time(tmp_path):
    runs = run_example("health-watch", tmp_path, 6).runs
    assert set(runs["cause"]) == {"replaced"}
    assert runs["final.stack.alpha"].between(0.4, 0.5).all()
    np.testing.assert_allclose(runs["final.watch.alpha"], runs["final.stack.alpha"], atol=0.01)
