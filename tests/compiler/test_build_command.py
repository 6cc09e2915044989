import DyMat
import numpy as np
import pytest

DECAY = """package My "Ünïcode, 100 %s"
  model Decay
    parameter Real k(unit="1/s") = 1 "rate";
    output Real x(start=2, fixed=true, unit="m") "length";
  equation
    der(x) = -k*x;
    annotation(experiment(StopTime=3));
  end Decay;
end My;"""


def build(cli, folder, text, model="M", expect=0):
    (source := folder / "my model.mo").write_text(text, encoding="utf-8")
    return cli(
        "build",
        model,
        "--source",
        source,
        "--compiler",
        "embedded",
        "-o",
        folder / "m.fmu",
        "--json",
        expect=expect,
    )


def test_build_inspect_and_simulate_give_a_file_that_dymat_reads(cli, tmp_path):
    (folder := tmp_path / "a földer").mkdir()
    assert build(cli, folder, DECAY, "My.Decay").data["compiler"] == "embedded"
    about = cli("inspect", folder / "m.fmu", "--json").data
    assert about["parameters"][0] == {
        "name": "k",
        "type": "Real",
        "start": 1,
        "unit": "1/s",
        "description": "rate",
    }
    assert ([output["name"] for output in about["outputs"]], about["seed"]) == (["x"], None)
    cli("simulate", folder / "m.fmu", "--set", "k=0.5", "--stop-time", "0.1 min", "-o", folder / "m.mat")
    result = DyMat.DyMatFile(str(folder / "m.mat"))
    time = result.abscissa("x", valuesOnly=True)
    assert (time[-1], result["k"][0]) == (6, 0.5)
    np.testing.assert_allclose(result["x"], 2 * np.exp(-time / 2), atol=1e-5)


def test_an_edited_source_is_built_again(cli, tmp_path):
    first, again, edited = (build(cli, tmp_path, f"model M Real x = {k}; end M;").data for k in (1, 1, 2))
    assert first["source_key"] == again["source_key"] != edited["source_key"]


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("Real x\nequation\nx = 1;", ["my model.mo:2", "syntax error", "';'"]),
        ("Real x, y;\nequation\nx = time;", ["unbalanced", "1 equations for 2 unknowns", "solved for y"]),
        ("Real x;\nequation\nx = time;\nx = 2*time;", ["unbalanced", "2 equations for 1 unknowns"]),
        ("Real x;\nequation\nx = delay(time, 1.0);", ["my model.mo:4", "delay()", "OpenModelica"]),
        (
            "Real x, v;\nequation\nder(x) = v;\nx = sin(time);",
            ["my model.mo:5", "index reduction", "OpenModelica"],
        ),
        ("Real speed;\nequation\nsped = 1;", ["my model.mo:4", "'sped'", "Best matches: speed"]),
        ("Modelica.Blocks.Sources.Sine s;", ["my model.mo:2", "--compiler openmodelica"]),
    ],
)
def test_a_faulty_model_gives_one_clear_message(cli, tmp_path, body, words):
    done = build(cli, tmp_path, f"model M\n{body}\nend M;", expect=1)
    assert [word for word in words if word not in done.data["error"]] == []
    assert done.stderr.count("error: ") == 1
    assert not (tmp_path / "m.fmu").exists()


def test_unknown_names_suggest_the_nearest(cli, tmp_path):
    assert "My.Decay" in build(cli, tmp_path, DECAY, "My.Dekay", expect=2).stderr
    build(cli, tmp_path, DECAY, "My.Decay")
    assert (
        "Best matches: k"
        in cli("simulate", tmp_path / "m.fmu", "--set", "K=1", cwd=tmp_path, expect=2).stderr
    )
    assert (
        "no parameter named seed"
        in cli("simulate", tmp_path / "m.fmu", "--seed", 1, cwd=tmp_path, expect=2).stderr
    )
