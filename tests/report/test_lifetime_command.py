import numpy as np
import pytest

from pyfmi_driver import EndOfLife, InputError, Trajectory, analyse_results, analyse_table, write_mat

RATES = np.array([0.5, 1, 2, 4, 5])


@pytest.fixture
def results(tmp_path):
    """Voltages that fall in straight lines, reaching 90 at 10 / rate seconds."""
    time = np.linspace(0, 12, 5)
    for index, rate in enumerate(RATES):
        write_mat(
            tmp_path / f"r{index}.mat", Trajectory(time=time, variables={"v": 100 - rate * time, "T": time})
        )
    return sorted(tmp_path.glob("*.mat"))


def test_result_files_give_the_closed_form_lives(results):
    results[1].write_bytes(b"broken")
    analysis = analyse_results(results, end_of_life=EndOfLife(variable="v", loss=0.1))
    assert analysis.lives.data.time == pytest.approx([12, 5, 2.5, 2])
    assert analysis.totals() == {"n": 4, "failures": 3, "errors": 1}
    with pytest.raises(InputError, match="Best matches: v"):
        analyse_results(results, end_of_life=EndOfLife(variable="V", below=1))


def test_command_applies_several_rules_and_writes_a_report(cli, results, tmp_path):
    rules = ["--variable", "v", "--below", "90", "--sustained", "1s"]
    rules += ["--variable", "T", "--above", "11.5", "--label", "heat"]
    found = cli("lifetime", *results, *rules, "--json", "--figure-format", "pdf", cwd=tmp_path).data
    assert {cause: each["failures"] for cause, each in found["causes"].items()} == {"v": 4, "heat": 1}
    assert found["mean_life"]["value"] == pytest.approx(np.minimum(10 / RATES + 1, 11.5).mean())
    assert (tmp_path / found["report"]).with_name("figures").joinpath("trajectories.pdf").is_file()
    assert "end-of-life rule" in cli("lifetime", *results, expect=2).stderr


def test_command_on_a_table_keeps_its_unit(cli, tmp_path):
    (tmp_path / "t.csv").write_text("Life (h);Status\n10,5;F\n30;F\n50;F\n70;S\n")
    found = cli("lifetime", "t.csv", "--at", "1 d", "--no-report", "--json", cwd=tmp_path).data
    assert (found["n"], found["failures"], found["time_unit"]) == (4, 3, "h")
    assert (found["reliability"][0]["time"], found["reliability"][0]["value"]) == (24, 0.75)
    assert [path.name for path in tmp_path.iterdir()] == ["t.csv"]


def test_command_does_not_pool_a_sweep_given_as_runs_csv(cli, make_folder):
    folder = make_folder([1, 2, 3, 4], columns={"p": [1, 2, 1, 2]}, swept=["p"])
    assert len(cli("lifetime", folder / "runs.csv", "--no-report", "--json").data["points"]) == 2


def test_groups_of_a_table_are_compared(tmp_path):
    (tmp_path / "t.csv").write_text("maker,cycles\nA,1\nA,3\nB,6\nB,8\n")
    analysis = analyse_table(tmp_path / "t.csv", group="Maker")
    assert analysis.populations[1].comparison.difference.value == 5
    assert analysis.to_dataframe().loc[("maker = B", "mean life"), "value"] == 7
    with pytest.raises(InputError, match="cannot be converted"):
        analyse_table(tmp_path / "t.csv", group="maker", at=["5 h"])
