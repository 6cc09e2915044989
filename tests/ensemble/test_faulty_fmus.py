"""Small FMUs that misbehave in C, made by putting a hook into the sources of one of ours."""

import os
import zipfile

import pandas as pd
import psutil
import pytest

import pyfmi_driver

MODEL = """parameter Integer seed = 1; parameter Real fault = 0; output Real x(start=0, fixed=true);
equation
der(x) = 1 + mod(seed, 7)/10 + tanh(if x > 0.5 then fault else 0) + (if fault > 4.5 and fault < 5.5 then 100*x^2 else 0)
  + (if fault > 7.5 then tanh(fault + x - x) else 0);
assert(fault < 5.5 or fault > 6.5 or x < 0.5, "<b>valve</b> burst");
when fault > 6.5 and fault < 7.5 and x > 0.5 then terminate("done early"); end when;"""
HOOK = """#include "model.h"
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
static double misbehave(double fault) {
    static int calls;
    printf("chatter on standard output\\n");
    if (fault == 1) *(volatile int *)0 = 0;
    if (fault == 2) for (volatile int forever = 1; forever;) {}
    if (fault == 3) exit(0);
    if (fault == 4) raise(SIGTERM);
    return fault == 8 ? 1e-7 * ++calls : 0;
}
#define tanh misbehave
"""
REASONS = {
    1: "access violation" if os.name == "nt" else "SIGSEGV",
    2: "time limit of 3 s",
    3: "exit code 0",
    4: "exit code 3" if os.name == "nt" else "SIGTERM",
    5: "step fell|undefined",
    6: "<b>valve</b> burst",
}


@pytest.fixture(scope="module")
def faulty_fmu(fmu_of, tmp_path_factory):
    """It has sources only, so it is also built for this machine."""
    path = tmp_path_factory.mktemp("faulty") / "faulty.fmu"
    with zipfile.ZipFile(fmu_of(MODEL)) as good, zipfile.ZipFile(path, "w") as bad:
        for name in (name for name in good.namelist() if not name.startswith("binaries")):
            content = good.read(name).replace(
                b'generationTool="pyfmi-driver', b'generationTool="another tool'
            )
            bad.writestr(name, HOOK.encode() + content if name.endswith("generated_model.c") else content)
    return path


def study(fmu, faults, tmp_path):
    (table := tmp_path / f"cases{sum(faults)}.csv").write_text("fault\n" + "\n".join(map(str, faults)))
    return {
        "model": {"fmu": fmu},
        "simulation": {"stop_time": 2, "time_limit": 3},
        "ensemble": {"runs": 1},
        "cases": {"table": table},
        "end_of_life": [{"variable": "x", "above": 1e300}, {"variable": "x", "above": 0.9, "sustained": 0.5}],
    }


@pytest.mark.parametrize("engine", ["native", "fmpy"])
def test_each_fault_costs_its_own_run_and_no_other(faulty_fmu, tmp_path, engine):
    faults = [0, 1, 0, 2, 0, 3, 4, 0, 5, 6, 7, 0]
    done = pyfmi_driver.run(study(faulty_fmu, faults, tmp_path), out=tmp_path / "bad", engine=engine)
    healthy = pyfmi_driver.run(
        study(faulty_fmu, [0] * 12, tmp_path), out=tmp_path / "good", engine=engine, report=False
    ).runs
    runs = done.runs.set_index("fault")
    for fault, reason in (REASONS | ({5: "CVode|not a finite number"} if engine == "fmpy" else {})).items():
        assert runs.loc[fault, "status"] == "error"
        assert pd.Series([runs.loc[fault, "message"]]).str.contains(reason).all(), runs.loc[fault, "message"]
    assert runs.loc[7, ["status", "cause", "message"]].tolist() == ["end_of_life", "terminate", "done early"]
    columns, unharmed = ["seed", "status", "end_time", "final.x"], done.runs["fault"] == 0
    assert done.runs.loc[unharmed, columns].equals(healthy.loc[unharmed, columns])
    assert (done.analysis.to_dict()["n"], done.errors) == (6, 6)
    assert "&lt;b&gt;valve&lt;/b&gt; burst" in (tmp_path / "bad" / "report.html").read_text(encoding="utf-8")


def test_a_study_with_crashes_and_hangs_resumes_past_them(faulty_fmu, tmp_path):
    content, out = study(faulty_fmu, [0, 1, 2, 0, 1, 0], tmp_path), tmp_path / "out"
    pyfmi_driver.run(content, out=out, report=False)
    header, first, *_ = (out / "runs.csv").read_bytes().splitlines(keepends=True)
    (out / "runs.csv").write_bytes(header + first)
    runs = pyfmi_driver.run(content, out=out, report=False).runs
    assert runs.index[runs["status"] == "error"].tolist() == [1, 2, 4]
    assert runs["message"].str.contains("crashed").tolist() == [False, True, False, False, True, False]
    assert runs["status"][[0, 3, 5]].tolist() == ["end_of_life"] * 3


def test_ctrl_c_ends_a_simulation_that_hangs(faulty_fmu, terminal, tmp_path):
    arguments = ("--set", "fault=2", "--stop-time", 2, "-o", tmp_path / "out.mat")
    process = terminal("simulate", faulty_fmu, *arguments)
    shown = ""
    while "%" not in shown:  # the bar appears once the run is under way
        letter = process.stderr.read(1)
        assert letter, shown
        shown += letter
    workers = psutil.Process(process.pid).children(recursive=True)
    process.press_ctrl_c()
    assert process.wait(60) == 130 and "Traceback" not in process.stderr.read()
    assert psutil.wait_procs(workers, timeout=10)[1] == []


def test_an_error_row_makes_the_command_exit_with_1(cli, faulty_fmu, tmp_path):
    (path := tmp_path / "study.toml").write_text(
        f"[model]\nfmu = '{faulty_fmu}'\n[simulation]\nstop_time = 1\n[parameters]\nfault = {{ sweep = [0, 1] }}"
    )
    assert (
        cli("run", path, "--out", tmp_path / "out", "--runs", 2, "--no-report", "--json", expect=1).data[
            "errors"
        ]
        == 2
    )


def test_an_fmu_that_remembers_earlier_runs_gets_a_process_for_each(faulty_fmu, tmp_path, caplog):
    runs = pyfmi_driver.run(
        study(faulty_fmu, [8, 8, 8], tmp_path), out=tmp_path / "out", workers=1, report=False
    ).runs
    assert "keeps state between runs" in caplog.text
    assert runs["status"].tolist() == ["end_of_life"] * 3
    assert runs["end_time"].nunique() == 1
