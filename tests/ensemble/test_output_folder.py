import json
import os
import time

import pandas as pd
import psutil
import pytest

import pyfmi_driver
from pyfmi_driver import InputError

SLOW = 'rate = { distribution = "uniform", low = 1, high = 2 }\neffort = 6e3'


def run(study, out, **options):
    pyfmi_driver.run(study, out=out, report=False, progress=False, **options)
    return (out / "runs.csv").read_bytes()


def start_and_await_rows(terminal, study, out):
    process = terminal("run", study, "--out", out, "--no-report", "--workers", 2)
    while not (out / "runs.csv").exists() or (out / "runs.csv").read_bytes().count(b"\n") < 5:
        assert process.poll() is None
        time.sleep(0.01)
    return process


def test_the_folder_has_the_files_and_columns_of_the_design(cli, study_file, tmp_path):
    done = cli("run", study_file(), "--out", tmp_path / "out", "--json")
    runs = pd.read_csv(tmp_path / "out" / "runs.csv")
    assert list(runs) == [
        "run",
        "seed",
        "status",
        "end_time",
        "cause",
        "message",
        "rate",
        "final.wear",
        "final.echo",
    ]
    assert set(runs["cause"].dropna()) == {"'=worn"}
    assert (done.data["n"], done.data["failures"]) == (40, (runs["status"] == "end_of_life").sum())
    assert sorted(os.listdir(tmp_path / "out" / "trajectories")) == [f"run_00000{k}.mat" for k in range(3)]
    assert pyfmi_driver.read_result(tmp_path / "out" / "extremes" / "worst.mat").time[-1] == pytest.approx(
        runs["end_time"].min()
    )
    summary = json.loads((tmp_path / "out" / "summary.json").read_text())
    assert (summary["provenance"]["engine"], summary["statistics"]["n"]) == ("native", 40)
    assert (tmp_path / "out" / "report.html").exists()


def test_rows_are_the_same_for_any_workers_after_extending_and_after_a_cut(study_file, tmp_path):
    study, expected = study_file(), run(study_file(), tmp_path / "whole", workers=1)
    assert run(study, tmp_path / "three", workers=3) == expected
    assert expected.startswith(run(study, tmp_path / "grown", runs=7))
    assert run(study, tmp_path / "grown") == run(study, tmp_path / "grown", runs=2) == expected
    for length in (0, 20, len(expected) // 2, len(expected) - 1):
        (tmp_path / "grown" / "runs.csv").write_bytes(expected[:length])
        assert run(study, tmp_path / "grown") == expected


@pytest.mark.parametrize("how", ["Ctrl-C", "kill", "kill a worker"])
def test_nothing_is_lost_or_left_running_after(study_file, terminal, tmp_path, how):
    study = study_file(runs=120, parameters=SLOW)
    expected = run(study, tmp_path / "whole")
    process = start_and_await_rows(terminal, study, tmp_path / "out")
    workers = [p for p in psutil.Process(process.pid).children(True) if "worker_main" in str(p.cmdline())]
    with pytest.raises(InputError, match="Another command is writing"):
        run(study, tmp_path / "out")
    if how == "Ctrl-C":
        process.press_ctrl_c()
    else:
        (process if how == "kill" else workers[0]).kill()
    assert "Traceback" not in process.communicate()[1]
    assert (
        process.returncode == {"Ctrl-C": 130, "kill": 1 if os.name == "nt" else -9, "kill a worker": 0}[how]
    )
    assert [w for w in psutil.wait_procs(workers, timeout=10)[1] if w.status() != psutil.STATUS_ZOMBIE] == []
    assert run(study, tmp_path / "out") == expected


@pytest.mark.skipif(os.name == "nt", reason="Windows and Wine lack RLIMIT_FSIZE, which fills the disk here")
def test_a_full_disk_is_explained_and_the_same_command_resumes(cli, study_file, tmp_path):
    import resource

    study = study_file(runs=10_000)
    expected = run(study, tmp_path / "whole")
    limit = len(expected) * 2 // 3
    arguments = ("run", study, "--out", tmp_path / "out", "--no-report")
    done = cli(
        *arguments, expect=1, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))
    )
    assert "the same command resumes" in done.stderr
    assert (tmp_path / "out" / "runs.csv").stat().st_size == limit
    cli(*arguments)
    assert (tmp_path / "out" / "runs.csv").read_bytes() == expected


def test_a_changed_study_or_fmu_and_a_foreign_folder_are_refused_untouched(study_file, fmu_of, tmp_path):
    before = run(study_file(), tmp_path / "out")
    with pytest.raises(InputError, match=r"\[parameters\] changed"):
        run(study_file(parameters="rate = 2"), tmp_path / "out")
    other = pyfmi_driver.Study.load(study_file()).content
    other["model"]["fmu"] = fmu_of(
        "parameter Integer seed = 1; parameter Real rate = 1; output Real wear = time, echo = seed;"
    )
    with pytest.raises(InputError, match="the model or FMU changed"):
        run(other, tmp_path / "out")
    (tmp_path / "out" / "summary.json").unlink()
    with pytest.raises(InputError, match=r"no summary\.json"):
        run(study_file(), tmp_path / "out")
    assert (tmp_path / "out" / "runs.csv").read_bytes() == before


def test_only_repeats_one_run_with_all_its_variables_and_events(cli, study_file, tmp_path):
    before = run(study_file(), tmp_path / "out")
    row = pd.read_csv(tmp_path / "out" / "runs.csv").iloc[17]
    for folder in ("out", "fresh"):
        done = cli("run", study_file(), "--out", tmp_path / folder, "--only", 17, "--json")
        assert [done.data["run"][key] for key in ("seed", "end_time", "rate")] == pytest.approx(
            row[["seed", "end_time", "rate"]].tolist()
        )
        history = pyfmi_driver.read_result(tmp_path / folder / "trajectories" / "run_000017.mat")
        events = pd.read_csv(tmp_path / folder / "events" / "run_000017.csv")
        assert (events["variable"] == "shock.firings").sum() == history["shock.firings"][-1] > 0
    assert (tmp_path / "out" / "runs.csv").read_bytes() == before == run(study_file(), tmp_path / "fresh")
