"""Windows against Linux. `.ci/windows` provides the Linux side."""

import json
import math
import os
from pathlib import Path

import pytest

import pyfmi_driver


def provided(name):
    if name not in os.environ:
        pytest.skip(f"there is no Linux at hand; .ci/windows names its part in {name}")
    return os.environ[name]


def test_every_replay_gives_the_figures_of_linux(cli, tmp_path):
    linux = json.loads(Path(provided("PYFMI_DRIVER_TEST_LINUX_REPLAYS")).read_text())["comparisons"]
    options = ("--runs", 20, "--compiler", "embedded", "--out", tmp_path, "--json")
    windows = cli("replay", "all", *options).data["comparisons"]
    assert [row["id"] for row in windows] == [row["id"] for row in linux] != []
    for here, there in zip(windows, linux, strict=True):
        if there["ours"] is None:  # a figure that cannot be reproduced
            assert here["ours"] is None
        elif here["id"] != "seconds_for_175h_at_1Hz":  # a time on the clock
            assert here["ours"] == pytest.approx(there["ours"], rel=1e-6), (here["study"], here["id"])


def test_a_study_from_windows_runs_on_a_linux_dask_worker(tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.chdir(tmp_path)
    Path("Wear.mo").write_text(
        "model Wear parameter Real k = 1; input Real u; output Real x(start=1, fixed=true);"
        "equation der(x) = -k*u*x; end Wear;"
    )
    Path("load.py").write_text(
        "import sys\nclass Load:\n    outputs = ['u']\n"
        "    def update(self, time, inputs):\n        return {'u': 2 if sys.platform == 'linux' else 1}\n"
    )
    study = {
        "components": {"wear": {"name": "Wear", "sources": ["Wear.mo"]}, "load": {"python": "load.py:Load"}},
        "connections": {"wear.u": "load.u"},
        "simulation": {"stop_time": 2, "communication_step": 0.5},
        "parameters": {"wear.k": {"sweep": [1, 2, 4]}},
        "end_of_life": [{"variable": "wear.x", "below": 0.5}],
    }
    with distributed.Client(provided("PYFMI_DRIVER_TEST_LINUX_SCHEDULER"), timeout=120) as client:
        runs = pyfmi_driver.run(study, out="out", scheduler=client, compiler="embedded", report=False).runs
    assert runs["end_time"].tolist() == pytest.approx([math.log(2) / (2 * k) for k in (1, 2, 4)], rel=1e-4)
