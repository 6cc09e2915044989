import numpy as np
import pandas as pd

import pyfmi_driver

RUNS = 10_000


def run_example(name, folder):
    pyfmi_driver.init(name, folder)
    options = {"runs": RUNS, "compiler": "embedded", "report": False, "progress": False}
    runs = pyfmi_driver.run(folder / "study.toml", out=folder / "out", **options).runs
    assert "error" not in set(runs["status"])
    return runs


def test_the_unheated_tank_matches_arch_comp_2018(outside_data, tmp_path):
    reference = pd.read_csv(outside_data / "tank" / "arch2018_unheated.csv")
    runs = run_example("unheated-tank", tmp_path)
    causes = {"PDryOut": ["dry-out"], "POverflow": ["overflow"], "PFail": ["dry-out", "overflow"]}
    assert len(reference) == 30
    for hours, event, low, high in reference.itertuples(index=False):
        ours = (runs["cause"].isin(causes[event]) & (runs["end_time"] <= hours * 3600)).mean()
        error = np.hypot(np.sqrt(high * (1 - high) / RUNS), (high - low) / 3.92)
        assert abs(ours - (low + high) / 2) < 4 * error, (hours, event)


def test_the_heated_tank_matches_raichu(tmp_path):
    runs = run_example("heated-tank", tmp_path)
    for cause, published in {"dry-out": 0.082, "overflow": 0.435, "overheating": 0.202}.items():
        error = np.sqrt(published * (1 - published) * (1 / RUNS + 1 / 20_000))
        assert abs((runs["cause"] == cause).mean() - published) < 4 * error, cause
    assert np.allclose(runs.loc[runs["cause"] == "overheating", "final.T"], 373.15)
    assert np.allclose(runs.loc[runs["cause"] == "dry-out", "final.level"], 4)
