import json

import numpy as np
import pytest
from lxml import html
from scipy import stats

from pyfmi_driver import analyse_folder, report_folder
from pyfmi_driver.lifetime.analysis.events import read_story
from pyfmi_driver.report.answer import answer

HOUR = 3600.0
NEVER = 1e9
AVAILABILITY = {"kind": "mean", "variable": "up", "unit": "", "bounds": [0, 1]}
DOWNTIME = {"kind": "integral", "variable": "down", "unit": "s", "bounds": [0, 5000 * HOUR]}
COST = {"kind": "sum", "variable": None, "unit": "", "bounds": [0, None]}


def test_measures_that_never_varied_get_the_binomial_limit(make_folder):
    columns = {"final.up": 1, "measure.availability": 1.0, "measure.downtime": 0.0}
    measures = {"availability": AVAILABILITY, "downtime": DOWNTIME}
    analysis = analyse_folder(make_folder([NEVER] * 100, rules=[], columns=columns, measures=measures))
    found = analysis.to_dict()
    lower = stats.binomtest(100, 100).proportion_ci().low
    for estimate in (found["measures"]["availability"], found["outputs"]["final.up"]["mean"]):
        assert estimate == pytest.approx({"value": 1, "lower": lower, "upper": 1})
    assert found["measures"]["downtime"]["upper"] == pytest.approx((1 - lower) * 5000 * HOUR)
    assert (
        answer(analysis) == "On average, availability is 100 % (96.38 to 100); downtime is 0 h (0 to 181.1)."
    )


def test_a_real_number_that_was_always_zero_is_no_flag(make_folder):
    columns = {"final.damage": 0.0, "final.down": 0}
    folder = make_folder([NEVER] * 100, rules=[], columns=columns, bounds={"down": [0, 1]})
    found = analyse_folder(folder).to_dict()["outputs"]
    assert found["final.damage"]["mean"] == {"value": 0, "lower": None, "upper": None}
    assert found["final.down"]["mean"]["upper"] == pytest.approx(stats.binomtest(0, 100).proportion_ci().high)


def test_two_pairs_that_differ_show_no_change(make_folder):
    downtime = np.zeros((100, 2))
    downtime[:2, 1] = HOUR
    columns = {"crews": np.tile([1, 2], 100), "measure.downtime": downtime.ravel()}
    layout = {"swept": ["crews"], "measures": {"downtime": DOWNTIME}}
    found = analyse_folder(make_folder([NEVER] * 200, rules=[], columns=columns, **layout)).to_dict()
    assert found["points"][1]["measures_against_first"]["downtime"]["lower"] < 0


def test_the_answer_has_the_cost_and_an_energy_in_the_display_unit(make_folder):
    measures = dict.fromkeys("bcd", AVAILABILITY) | {"cost": COST}
    measures = {"energy": {"kind": "integral", "variable": "P", "unit": "W.s"}} | measures
    columns = {f"measure.{name}": 1.0 for name in measures} | {"measure.energy": 7.2e6}
    units = {"units": {"P": "W"}, "display_units": {"P": {"name": "kW", "factor": 1e-3, "offset": 0}}}
    folder = make_folder([NEVER], rules=[], columns=columns, measures=measures, **units)
    assert answer(analyse_folder(folder)).startswith("In the one run, cost is 1; energy is 2 kW.h;")


@pytest.fixture
def sweep(make_folder):
    def make(name, means, **options):
        random = np.random.default_rng(1)
        noise = random.normal(0, 0.1, (200, 4))
        costs = means + random.exponential(5, (200, 1)) + noise - noise.mean(axis=0)
        columns = {"interval": np.tile([300, 500, 600, 1000], 200) * HOUR, f"measure.{name}": costs.ravel()}
        study = {"parameters": {"interval": {"sweep": ["300 h", "500 h", "25 d", "1000 h"]}}}
        layout = {"swept": ["interval"], "measures": {name: COST}, "units": {"interval": "s"}}
        return make_folder([NEVER] * 800, rules=[], columns=columns, study=study, **layout, **options), costs

    return make


def test_a_sweep_names_its_best_point_and_those_as_good(sweep):
    folder, costs = sweep("cost", [4.03, 3.46, 3.47, 4.52])
    analysis = report_folder(folder)
    found = analysis.to_dict()
    assert found["best_points"]["cost"] == {
        "lowest": {"point": 1, "rivals": [2]},
        "highest": {"point": 3, "rivals": []},
        "better": "lowest",
    }
    paired = found["points"][3]["measures_against_first"]["cost"]
    theirs = stats.ttest_rel(costs[:, 3], costs[:, 0]).confidence_interval()
    assert (paired["lower"], paired["upper"]) == pytest.approx(tuple(theirs), abs=0.002)
    (lead,) = html.parse(analysis.report_path).xpath("//p[@class='lead']/text()")
    assert lead.startswith("The best point for cost is interval = 500 h, with ")
    assert lead.endswith("cannot distinguish it from interval = 25 d.")
    assert "best point" in analysis.text() and "left out" not in analysis.text()
    assert (folder / "figures" / "sweep1.png").is_file()


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("uptime", "best point for uptime is interval = 1000 h"),
        ("cost_saved", "lowest cost_saved is at interval = 500 h"),
        ("flow", "and the highest at interval = 1000 h"),
    ],
)
def test_a_point_is_called_best_only_where_the_name_says_which_way(sweep, name, words):
    assert words in answer(analyse_folder(sweep(name, [4, 3, 4, 5], errors={2: "stalled"})[0]))


def test_the_longest_lived_point_is_the_best(make_folder):
    lives = 3000 * HOUR * np.random.default_rng(1).weibull(3, (50, 1)) * [1, 1.3, 1.1]
    celsius = {"T": {"name": "degC", "factor": 1, "offset": -273.15}}
    columns = {"T": np.tile([333.15, 343.15, 353.15], 50)}
    analysis = analyse_folder(make_folder(lives.ravel(), columns=columns, swept=["T"], display_units=celsius))
    assert "for mean life up to 5000 h is T = 70 degC, with" in answer(analysis)
    assert analysis.to_dict()["points"][1]["settings"] == {"T": 343.15}


def test_a_warning_about_the_model_reaches_the_report(make_folder):
    path = make_folder([10, 20]) / "summary.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | {"trial_runs": {"warnings": ["Not renewed."]}}))
    assert analyse_folder(path.parent).notes()[0] == "Not renewed."


def test_an_effect_that_is_not_monotonic_is_called_so(make_folder):
    valley, slope, idle = np.random.default_rng(1).uniform(-1, 1, (3, 400))
    columns = {"valley": valley, "slope": slope, "idle": idle}
    lives = HOUR * (1000 + 2000 * valley**2 + 500 * slope)
    analysis = analyse_folder(make_folder(lives, columns=columns, sampled=list(columns)))
    assert {each["parameter"]: each["effect"] for each in analysis.to_dict()["drivers"]} == {
        "valley": "not monotonic",
        "slope": "larger values live longer",
        "idle": "none found on its own",
    }
    (line,) = (line for line in analysis.text().splitlines() if "valley" in line)
    assert "not monotonic" in line and "correlation" not in line


def test_faults_count_from_the_start_time_and_lead_the_answer(make_folder):
    random = np.random.default_rng(1)
    leak, scratch = HOUR * random.exponential(4000, (2, 2000))
    lives = np.minimum(leak, 3000 * HOUR)
    start = 1000 * HOUR
    columns = {
        "fault.scratch": np.where(scratch < lives, start + scratch, np.nan),
        "fault.leak": np.where(leak <= lives, start + leak, np.nan),
    }
    faults = {"scratch": "a", "leak": "b"}
    analysis = analyse_folder(make_folder(start + lives, columns=columns, faults=faults, start_time=start))
    found = analysis.to_dict()
    assert list(found["faults"]) == ["leak", "scratch"]
    assert found["faults"]["leak"]["life_lost"]["value"] == pytest.approx(3000 * HOUR - lives.mean())
    assert found["sequences"][0]["faults"] == ["leak"]
    assert "leak costs the most life" in answer(analysis) and "scratch > leak" not in answer(analysis)


def write_events(path, rows):
    path.write_text("\n".join(["time,variable,before,after", *rows]))
    return path


def test_a_net_is_told_by_its_firings(tmp_path):
    rows = [f"{60 * k},valve.cycle.firings,{k},{k + 1}" for k in range(5000)]
    rows += [
        "90,fail.firings,0,1",
        "90,stuck.tokens,0,1",
        "90,up.tokens,1,0",
        "90,up.outputs[1].available,1,0",
    ]
    rows += ["90,stuck.marked,0,1", "100,fail.dueTime,5,6", "110,alarm,0,1", "110,panel.lamp.u,0,1"]
    story = read_story(write_events(tmp_path / "events.csv", rows), {"jam": 90})
    failure, alarm, *ending = story.moments
    assert (failure.time, failure.fired, failure.marked, failure.faults) == (
        90,
        ["fail"],
        ["stuck"],
        ["jam"],
    )
    assert [change.variable for change in alarm.changes] == ["alarm"]
    assert [moment.time / 60 for moment in ending] == [4996, 4997, 4998, 4999]
    assert [(each.name, each.count, each.mean_gap) for each in story.routine] == [("valve.cycle", 5000, 60)]


def test_a_long_story_keeps_its_end_and_its_faults(tmp_path):
    rows = [f"{k},switch{k}.closed,0,1" for k in range(100)]
    story = read_story(write_events(tmp_path / "events.csv", rows), {"short": 3})
    assert [moment.time for moment in story.moments] == [3, *range(80, 100)]
    assert story.untold == 79
