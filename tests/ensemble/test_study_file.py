import shutil

import pytest

from pyfmi_driver import InputError, Study


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (
            '[model]\nfmu = "a.fmu"\n[simulation]\nstoptime = 1',
            "Unknown key 'stoptime' in .simulation.*stop_time",
        ),
        ('[model]\nfmu = "a.fmu"\n[simulaton]', "Unknown section 'simulaton'.*simulation"),
        ('[model]\nfmu = "a.fmu"\nruns = 3', r"belongs in \[ensemble\]"),
        ('[model]\nfmu = "a.fmu"\nname = "M"', "exactly one of name and fmu"),
        ('[model]\nfmu = "a.fmu"\n[ensemble]\nruns = "many"', "whole number"),
        ('[model]\nfmu = "a.fmu"\n[simulation]\nstop_time = 5000 h', "not valid TOML.*stop_time = 5000 h"),
        ('[model]\nfmu = "a.fmu"\n[[end_of_life]]\nvariable = "x"', "exactly one of below, above and loss"),
        (
            '[model]\nfmu = "a.fmu"\n[[end_of_life]]\nvariable = "x"\nbellow = 1',
            "Unknown key 'bellow'.*below",
        ),
        ("[simulation]", r"either \[model\] or \[components\]"),
    ],
)
def test_a_mistake_is_named_with_its_fix(tmp_path, text, words):
    (path := tmp_path / "study.toml").write_text(text)
    with pytest.raises(InputError, match=f"study.toml: .*{words}"):
        Study.load(path)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_study_saved_on_windows_runs(cli, wear_fmu, tmp_path, encoding):
    (tmp_path / "büro").mkdir()
    shutil.copy(wear_fmu, tmp_path / "büro" / "tank.fmu")
    text = '# 80 °C\r\n[model]\r\nfmu = "büro\\tank.fmu"\r\n'
    text += "[simulation]\r\nstop_time = 1\r\n[parameters]\r\nshock.priority = 2\r\n"
    (tmp_path / "study.toml").write_bytes(text.encode(encoding))
    assert (
        cli("run", tmp_path / "study.toml", "--out", tmp_path / "out", "--no-report", "--json").data[
            "censored"
        ]
        == 100
    )


def test_an_unknown_variable_is_one_message_and_leaves_no_folder(cli, study_file, tmp_path):
    done = cli("run", study_file('variables = ["waer"]'), "--out", tmp_path / "out", expect=2)
    assert done.stderr.count("error") == 1
    assert "Best matches: wear" in done.stderr
    assert not (tmp_path / "out").exists()


def test_mixed_encodings_are_refused_rather_than_garbled(tmp_path):
    (path := tmp_path / "study.toml").write_bytes('[model]\nfmu = "büro.fmu"\n'.encode() + b"# 80 \xb0C\n")
    with pytest.raises(InputError, match=r"Line 3 of .* is not UTF-8"):
        Study.load(path)
