"""Files that another program has open, in the way that Excel opens them."""

import _winapi
import threading
from contextlib import ExitStack, contextmanager

import pytest

import pyfmi_driver
from pyfmi_driver.ensemble.folder import OutputFolder

OTHERS_MAY_READ = 1


@contextmanager
def held(path):
    access = _winapi.GENERIC_READ | _winapi.GENERIC_WRITE
    handle = _winapi.CreateFile(str(path), access, OTHERS_MAY_READ, 0, _winapi.OPEN_EXISTING, 0, 0)
    try:
        yield
    finally:
        _winapi.CloseHandle(handle)


@pytest.fixture
def run(fmu_of, tmp_path):
    fmu = fmu_of("parameter Real k = 1; output Real y = k*time;")
    parameters = {"k": {"distribution": "uniform", "low": 1, "high": 2}}
    study = {"model": {"fmu": fmu}, "simulation": {"stop_time": 1}, "parameters": parameters}

    def run(folder, runs):
        pyfmi_driver.run(study, out=tmp_path / folder, runs=runs, workers=1, report=False)
        return (tmp_path / folder / "runs.csv").read_bytes()

    return run


def test_a_study_goes_on_while_its_rows_are_held_for_a_time(run, tmp_path, monkeypatch, caplog):
    expected, add = run("whole", 40), OutputFolder.add
    with ExitStack() as spreadsheet:

        def add_while_the_user_looks(folder, runs, results):
            numbers = [each.number for each in runs]
            if 5 in numbers:
                spreadsheet.enter_context(held(folder.path / "runs.csv"))
            if 30 in numbers:
                spreadsheet.close()
            add(folder, runs, results)

        monkeypatch.setattr(OutputFolder, "add", add_while_the_user_looks)
        assert run("out", 40) == expected
    assert caplog.text.count("is open in another program") == 1
    assert not (tmp_path / "out" / "runs.csv.new").exists()


def test_rows_that_are_held_to_the_end_are_kept_and_not_made_again(run, tmp_path, monkeypatch):
    expected, few = run("whole", 40), run("out", 10)
    with held(rows := tmp_path / "out" / "runs.csv"):
        assert run("out", 10) == few
        for count in (25, 40):
            with pytest.raises(
                pyfmi_driver.PyfmiDriverError, match=r"open in another program.*All runs are made"
            ):
                run("out", count)
        assert rows.read_bytes() == few
    monkeypatch.delattr(OutputFolder, "add")
    assert run("out", 40) == expected


def test_an_output_that_is_held_is_named_and_a_held_input_is_read(cli, tmp_path):
    (source := tmp_path / "result.csv").write_text("time,x\n0,1\n1,2\n")
    (target := tmp_path / "table.csv").write_text("earlier")
    with held(source), held(target):
        assert f"{target} is open in another program" in cli("extract", source, "-o", target, expect=1).stderr
        assert pyfmi_driver.read_table(source).numbers("x").tolist() == [1, 2]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["result.csv", "table.csv"]
    assert target.read_text() == "earlier"


def test_a_scanner_that_lets_go_soon_is_waited_for(tmp_path):
    (source := tmp_path / "result.csv").write_text("time,x\n0,1\n1,2\n")
    (target := tmp_path / "table.csv").write_text("earlier")
    extract_csv = pyfmi_driver.extract_csv
    with ExitStack() as scanner:
        scanner.enter_context(held(target))
        threading.Timer(1, scanner.close).start()
        extract_csv(source, target)
    assert target.read_text().startswith("time,x\n")
