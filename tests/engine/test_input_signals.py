import pytest

from pyfmi_driver import InputError

MODEL = """input Real u(unit="A"); input Boolean on; output Real charge(start=0, fixed=true);
output Integer starts(start=0, fixed=true);
equation der(charge) = if on then u else 0; when on then starts = pre(starts) + 1; end when;"""
# A ramp, a jump, and a pulse far shorter than a step.
TABLE = "Time (min),u [A],On\n0,0,true\n1,6,true\n1,2,true\n2,2,false\n3,2,true\n3.001,2,false\n4,2,false\n"


@pytest.mark.parametrize("engine", ["native", "fmpy"])
@pytest.mark.parametrize(("interface", "accuracy"), [("model-exchange", 1e-6), ("co-simulation", 2e-4)])
def test_inputs_follow_their_table(simulated, tmp_path, engine, interface, accuracy):
    (table := tmp_path / "inputs.csv").write_text(TABLE)
    run = simulated(
        MODEL,
        inputs=table,
        stop_time=240,
        tolerance=1e-9,
        communication_step=0.016,
        engine=engine,
        interface=interface,
    )
    assert (run["charge"][-1], run["starts"][-1]) == (pytest.approx(180 + 120 + 0.12, rel=accuracy), 1)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("time,v\n0,1\n1,2\n", "Unknown input 'v'"),
        ("time,u [mA]\n0,1\n1,2\n", "in mA, but the model takes it in A"),
        ("time,u\n0,1\n2,2\n1,3\n", "line 4.*Sort the rows"),
        ("u,on\n0,1\n1,0\n", "column named time"),
    ],
)
def test_a_wrong_table_is_explained(simulated, tmp_path, text, words):
    (table := tmp_path / "inputs.csv").write_text(text)
    with pytest.raises(InputError, match=words):
        simulated(MODEL, inputs=table, stop_time=1)
