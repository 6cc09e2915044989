"""An FMU that reads and writes files by relative paths, run by several workers."""

import os
import tempfile

import pytest

import pyfmi_driver
from pyfmi_driver.engine.working_folder import WorkingFolder

USERS_FILES = {
    "offset.txt": "1000",
    "study/data/gain.txt": "10",
    "study/data/unnamed.txt": "100",
    "study/scratch.txt": "the user's own",
    "study/logs/log.txt": "",
}
KS = list(range(1, 25))


@pytest.fixture
def project(tmp_path, monkeypatch):
    for name, text in USERS_FILES.items():
        (path := tmp_path / "project" / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    monkeypatch.chdir(tmp_path / "project" / "study")
    return tmp_path / "project"


def files_in(folder):
    return {p.relative_to(folder).as_posix(): p.read_text() for p in folder.rglob("*") if p.is_file()}


def study_of(fmu):
    return {"model": {"fmu": fmu}, "simulation": {"stop_time": 1}, "parameters": {"k": {"sweep": KS}}}


@pytest.mark.parametrize("engine", ["native", "fmpy"])
def test_each_worker_writes_apart_and_reads_the_users_files(filing_fmu, project, tmp_path, engine, caplog):
    out = tmp_path / "out"
    runs = pyfmi_driver.run(study_of(filing_fmu), out=out, workers=2, engine=engine, report=False).runs
    assert runs["final.y"].tolist() == [10 * k + 100 for k in KS]
    assert files_in(project) == USERS_FILES
    workers = [files_in(folder) for folder in (out / "model_files").iterdir()]
    assert [sorted(files) for files in workers] == [["logs/log.txt", "scratch.txt"]] * 2
    assert sorted(int(k) for files in workers for k in files["logs/log.txt"].split()) == KS
    assert f"are in {out / 'model_files'}" in caplog.text


def test_simulate_writes_where_it_is_called(filing_fmu, project):
    assert pyfmi_driver.simulate(filing_fmu, stop_time=1, parameters={"k": 3})["y"][-1] == 130
    assert (project / "study" / "scratch.txt").read_text() == "3\n"


def test_a_folder_too_large_to_copy_is_still_read(filing_fmu, project, tmp_path):
    for number in range(250):
        (project / "study" / "data" / f"other{number}.txt").touch()
    runs = pyfmi_driver.run(study_of(filing_fmu), out=tmp_path / "out", workers=1, report=False).runs
    assert runs["final.y"].tolist() == [10 * k + 100 for k in KS]
    assert files_in(project).items() >= USERS_FILES.items()


def test_a_named_file_above_is_copied_and_the_folder_leaves_nothing_behind(project, tmp_path, monkeypatch):
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    folder = WorkingFolder(project / "study", {"../offset.txt": project / "offset.txt"})
    with (folder.path / "../offset.txt").open("a") as file:
        file.write("0")
    folder.hand_over(tmp_path / "kept")
    folder.remove()
    assert files_in(tmp_path / "kept") == {"worker_1/offset.txt": "10000"}
    assert files_in(project) == USERS_FILES and os.listdir(scratch) == []


def test_files_above_and_large_ones_are_linked_and_a_change_to_one_is_told(project, tmp_path, caplog):
    (large := project / "study" / "large.bin").write_bytes(bytes(21_000_000))
    folder = WorkingFolder(project / "study", {})
    assert (folder.path / "../offset.txt").read_text() == "1000"
    with (folder.path / "large.bin").open("ab") as file:
        file.write(b"more")
    folder.hand_over(tmp_path / "kept")
    folder.remove()
    assert large.stat().st_size == 21_000_004 and f"{large} has changed" in caplog.text
    assert not (tmp_path / "kept").exists()


def test_where_no_link_can_be_made_the_workers_share_the_folder_and_say_so(
    filing_fmu, project, tmp_path, monkeypatch, caplog
):
    monkeypatch.setattr(WorkingFolder, "_link", lambda *_: False)
    (project / "study" / "data" / "unnamed.txt").write_text("100" + " " * 21_000_000)
    runs = pyfmi_driver.run(study_of(filing_fmu), out=tmp_path / "out", workers=1, report=False).runs
    assert runs["final.y"].tolist() == [10 * k + 100 for k in KS]
    assert caplog.text.count("the workers share the folder") == 1
