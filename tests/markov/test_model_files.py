import math

import pandas as pd
import pytest

from pyfmi_driver import InputError, solve_markov

PAIR = """
[analysis]
stop_time = "1000 h"
[system]
structure = "parallel"
[components.pump]
failure_rate = "1e-3 /h"
mttr = "10 h"
count = 2
"""


def test_the_command_gives_the_textbook_mttf_of_a_repaired_pair(cli, tmp_path):
    (tmp_path / "pair.toml").write_text(PAIR, encoding="utf-16")
    data = cli("markov", "pair.toml", "--at", "15 h", "--json", cwd=tmp_path).data
    assert data["mttf"] / 3600 == pytest.approx((3e-3 + 0.1) / 2e-6)
    assert [row["time"] / 3600 for row in data["at"]] == [15, 1000]
    assert (
        pd.read_csv(tmp_path / "pair-report/states.csv", index_col="time").sum(axis=1).round(12).eq(1).all()
    )
    assert all((tmp_path / file).stat().st_size for file in data["files"])


@pytest.mark.parametrize(
    "rate", ["2e-5 /h", "2e-5/h", "2E-5 1/h", "20 per 1e6 h", "20000 FIT", "0.00048 per day"]
)
def test_rates_are_read_in_the_usual_spellings(rate):
    solution = solve_markov({"components": {"a": {"failure_rate": rate}}})
    assert solution.mttf / 3600 == pytest.approx(50_000)
    assert solution.curves["reliability"].iloc[-1] == pytest.approx(math.exp(-3))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("mttr", "mtr", "Best matches: mttr"),
        ('"1e-3 /h"', "1e-3", "time_unit"),
        ('"1e-3 /h"', '"-1e-3 /h"', "not a rate"),
        ('"1e-3 /h"', "1e-3 /h", "not valid TOML"),
        ('"10 h"', '"0 h"', "positive time"),
        ("count = 2", "count = 19", "from 1 to 18"),
        ("count = 2", 'mttf = "1 h"', "both failure_rate and mttf"),
        ('"parallel"', '"2 of 3"', "joins 2 components"),
        ('"parallel"', '"series(pmup)"', "Best matches: pump"),
        ('"parallel"', '"series(pump"', "closing bracket"),
        ('"parallel"', '"pump"', "one gate"),
        ("[analysis]", "[states]\n[analysis]", "either"),
    ],
)
def test_bad_input_names_cause_and_fix(tmp_path, old, new, message):
    (tmp_path / "m.toml").write_text(PAIR.replace(old, new))
    with pytest.raises(InputError, match=message):
        solve_markov(tmp_path / "m.toml")
