"""Tables as they come from tests and from the field."""

import math

import pytest

from pyfmi_driver import InputError, analyse_table, lives_in_table, read_table

# Lives as (entry, last seen working, end, count); a survivor has no end.
LOG = [(0, 100, 100, 2), (0, 200, 200, 5), (0, 300, 300, 7), (0, 300, math.inf, 86)]
TWO_OF_FOUR = [(0, 100, 100, 1), (0, 200, 200, 1), (0, 400, math.inf, 2)]
INSPECTED = [(0, 0, 100, 1), (0, 100, 200, 1), (0, 300, math.inf, 1)]
DATED = [(0, 412, 412, 1), (0, 861, 861, 1), (0, 1065, math.inf, 1)]
LATE = [(0, 12, 12, 1), (20, 31, 31, 1), (30, 41, math.inf, 1)]


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "lives.csv").write_text(text.replace("|", "\n"), encoding="utf-8")
        return tmp_path / "lives.csv"

    return save


def lives(path, **options):
    data, counts = lives_in_table(read_table(path), **options).groups[""], {}
    for entry, after, time, failed, count in zip(
        data.entry, data.after, data.time, data.failed, data.count, strict=True
    ):
        key = (entry, after, time if failed else math.inf)
        counts[key] = counts.get(key, 0) + count
    return sorted((*key, count) for key, count in counts.items() if count)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Hours,Status,No. of units|100,F,2|200,F,5|300,F,7|300,S,86", LOG),
        ("Hours,Failures,Still running|100,2,98|200,5,93|300,7,86", LOG),
        ("Hours,Number failed,Survivors|300,7,86|200,5,93|100,2,98", LOG),
        ("Hours,At risk,Failed|100,100,2|200,98,5|300,93,7", LOG),
        ("Hours,Cumulative failures,Remaining|0,0,100|100,2,98|200,7,93|300,14,86", LOG),
        ("Hours,Failures,Survivors|100,2,0|200,5,0|300,7,86", LOG),
        ("Hours,Failures,Removed,Running|100,2,0,98|200,5,0,93|300,7,6,80", LOG),
        ("Hours,Failure mode|100,seal|200,bearing|400,none|400,none", TWO_OF_FOUR),
        ("Hours,Failure mode|100,flibber|200,B7|400,None|400,censored", TWO_OF_FOUR),
        (
            "Hours,Reason|100,seal leak|200,bearing|400,preventive replacement|400,still in service",
            TWO_OF_FOUR,
        ),
        ("Hours,Fate|100,failed in test|200,cracked|400,end of test|400,no fault found", TWO_OF_FOUR),
        (
            "S/N,Hours,Status,Temp (°C),Batch,Note|40417,100,F,80,2,a b|3,200,F,60,1,|9,400,S,80,2,|7,400,S,60,1,",
            TWO_OF_FOUR,
        ),
        ("Kennung,Hours,Status|204417,100,F|118230,200,F|730021,400,S|118231,400,S", TWO_OF_FOUR),
        ("Previous inspection,Hours,Status|0,100,F|100,200,F|300,300,S", INSPECTED),
        ("left,right|,100|100,200|300,inf", INSPECTED),
        ("From (h),To (h)|0,100|100,200|300,", INSPECTED),
        ("Hours|<100|100-200|>300", INSPECTED),
        ("Last OK,Hours,Status|,100,left censored|100,200,interval|,300,right censored", INSPECTED),
        (
            "Installed,Last check,Found failed|2020-01-01,2020-01-01,2020-04-10|"
            "2020-01-01,2020-04-10,2020-07-19|2020-01-01,2020-10-27,",
            INSPECTED,
        ),
        ("Entry age,Age,Failed|0,12,1|20,31,1|30,41,0", LATE),
        ("Age at entry (wk),Age (d),Failed|0,12,1|2,31,1", [(0, 12, 12, 1), (14, 31, 31, 1)]),
        (
            "Install date,Failure date,Status|2020-01-15,2021-03-02,failed|"
            "2020-02-01,2023-01-01,running|2020-03-10,2022-07-19,failed",
            DATED,
        ),
        ("B;A;Status|2 Mar 2021;15 Jan 2020;F|1 Jan 2023;1 Feb 2020;S|19 Jul 2022;10 Mar 2020;F", DATED),
        (
            "Installed,Failed on,Last seen|15/01/2020,02/03/2021,|01/02/2020,,01/01/2023|10/03/2020,19/07/2022,",
            DATED,
        ),
        ("Start date,Removed,Status|43845,44257,F|43862,44927,S|43900,44761,F", DATED),
    ],
)
def test_layouts_that_need_no_flag(saved, text, expected):
    assert lives(saved(text)) == expected


@pytest.mark.parametrize(
    ("text", "flag", "options", "expected"),
    [
        ("Hours,Status,Wieviele|100,F,2|200,F,5|300,F,7|300,S,86", "--count 'Wieviele'", {"count": "3"}, LOG),
        ("Hours,Status,Batch size|100,F,2|200,F,5|300,F,7|300,S,86", "--count", {"count": "3"}, LOG),
        ("Hours,Status,Zone|100,F,2|200,F,5|400,S,2|400,S,9", "--ignore", {"ignore": "*"}, TWO_OF_FOUR),
        ("Hours,Failures|100,2|200,5|300,7", "--population", {"failures": "2", "population": 100}, LOG),
        (
            "Hours,Failures,Rest|100,2,98|200,5,93|300,7,86",
            "--running",
            {"failures": "2", "running": "3"},
            LOG,
        ),
        ("Hours,Failures,Running|100,2,100|200,5,98|300,7,93", "--at-risk", {"at_risk": "3"}, LOG),
        ("Hours,Failures,Suspended|100,2,98|200,5,93|300,7,86", "--running", {"running": "3"}, LOG),
        (
            "Hours,Failed,Running|100,2,98|200,7,93|300,14,86",
            "--total-failures",
            {"total_failures": "2"},
            LOG,
        ),
        (
            "Hours,Reason|100,seal|200,bearing|400,sold|400,end of test",
            "--censored 'sold'",
            {"censored": "sold"},
            TWO_OF_FOUR,
        ),
        (
            "Hours,Mode|100,seal|200,bearing|400,gesund|400,gesund",
            "--censored",
            {"censored": "gesund"},
            TWO_OF_FOUR,
        ),
        ("Hours,Mode|100,A|200,C|400,|400,-", "--censored", {"censored": ["", "-"]}, TWO_OF_FOUR),
        ("Bought at,Age,Failed|0,12,1|20,31,1|30,41,0", "--entry 'Bought at'", {"entry": "1"}, LATE),
        ("start,stop,event|0,12,1|20,31,1|30,41,0", "--time", {"time": "stop", "entry": "start"}, LATE),
        ("Vorher,Hours,Status|0,100,F|100,200,F|300,300,S", "--after 'Vorher'", {"after": "1"}, INSPECTED),
        ("Hours,Bis,Status|0,100,F|100,200,F|300,,S", "--time 'Bis'", {"after": "1", "time": "2"}, INSPECTED),
        (
            "time,c|100,-1|200,0|300,1",
            "--status",
            {"status": "c", "failed": "0", "left_censored": "-1"},
            [INSPECTED[0], TWO_OF_FOUR[1], INSPECTED[2]],
        ),
        (
            "Pump,Hours,State|A,100,F|B,100,OK|B,200,F|C,100,OK|C,300,OK",
            "--id 'Pump'",
            {"id": "Pump"},
            INSPECTED,
        ),
        (
            "km on,km off,Status|50,150,F|900,1100,F|0,400,S|70,470,S",
            "--time",
            {"start": "1", "end": "2"},
            TWO_OF_FOUR,
        ),
        (
            "In,Failure date|2020-01-15,2021-03-02|2020-02-01,in service|2020-03-10,2022-07-19",
            "--as-of",
            {"as_of": "2023-01-01"},
            DATED,
        ),
        ("In,Out|2020-01-15,2021-03-02", "--status none", {"status": "none"}, DATED[:1]),
        ("Date,Status|2021-03-02,F", "--start", {"start": "15 Jan 2020"}, DATED[:1]),
        (
            "In,Out,Status,Warranty (months)|2020-01-15,2021-03-02,F,24",
            "--start",
            {"start": "1", "end": "2", "ignore": "4"},
            DATED[:1],
        ),
    ],
)
def test_what_could_change_the_answer_stops_with_the_flag_that_settles_it(
    saved, text, flag, options, expected
):
    with pytest.raises(InputError, match=flag):
        lives(saved(text))
    assert lives(saved(text), **options) == expected


def test_failures_that_a_log_found_at_inspections(saved):
    path = saved("Hours,Failures,Suspensions|100,1,0|200,1,0|300,0,1")
    assert lives(path, after="previous") == INSPECTED
    assert lives(path, after="zero") == [(0, 0, 100, 1), (0, 0, 200, 1), INSPECTED[2]]


def test_records_that_began_on_a_date_give_late_entry(saved):
    path = saved(
        "Installed,Ended,Status|2020-01-25,2020-02-06,F|2020-01-01,2020-02-01,F|2019-12-22,2020-02-01,S"
    )
    assert lives(path, entry="2020-01-21") == LATE


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("Hours,Status,Count|100,F,2|100,S,98|200,F,5|200,S,93|300,F,7|300,S,86", {}, "same units"),
        ("Hours,Failures,Running|100,2,98|200,5,96|300,4,86", {"running": "3"}, "line 3.*does not fit"),
        ("Hours,Status|100,|200,", {}, "'Status'.*is empty"),
        ("Entry age,Duration,Status|5,100,F|0,200,S", {}, "whole age"),
        ("Warranty (months),Dauer,Status|24,10.5,F|24,30.5,S", {}, "--time"),
        ("Hours,Status,Qty|100,F,|200,S,", {}, "'Qty'.*is empty"),
        ("Hours,Failure mode|100,seal|400,none|300,retired", {}, "--censored 'retired'"),
        ("Hours,Failed,Count|100,1,9|200,0,9|300,1,8", {}, "--running 'Count'"),
        ("Hours,Survivors|100,98|200,93", {}, "--running 'Survivors'"),
        ("Hours,Side|100,left|200,right", {}, "'Side' tells"),
        ("Run-in,Age,Status|50,100,F|0,200,F|10,400,S", {}, "--entry 'Run-in'"),
        ("Built,Installed,Status|2020-01-15,2020-03-02,F", {}, "--end"),
        ("Hours,Note|1,a|2,b|3,c|4,d|5,was still running", {}, "'Note' tells"),
        ("Hours,Status,Reason|100,F,leak|200,F,planned replacement", {}, "line 3.*is no failure"),
        ("Hours,Status,Left censored|100,F,1|200,F,0|300,S,0", {}, "--left-censored"),
        ("Hours,Status|100,-1|200,0|300,1", {"failed": "0"}, "line 2.*--left-censored"),
        ("Entry age,Hours,Status|50,20,F|0,30,F", {}, "line 2.*whole age"),
        ("Last inspection,Hours,Status|,20,F|10,30,F", {}, "line 2.*never seen to work"),
        ("Installed,Failed on|2020-01-15,2019-03-02", {}, "line 2.*before the start"),
        ("Installed,Failed on|01/02/2020,03/04/2021", {}, "--date-order"),
        ("Install year,Status|2019,F|2020,S", {}, "may hold dates"),
    ],
)
def test_a_table_that_contradicts_itself_is_refused(saved, text, options, message):
    with pytest.raises(InputError, match=message):
        lives(saved(text), **options)


def test_late_entry_and_intervals_give_surpyvals_fits(saved):
    rows = "0,12,1|0,18,1|0,25,1|20,31,1|25,33,1|30,41,0|30,38,1|35,44,1|35,46,0|40,47,1"
    fit = analyse_table(saved(f"Entry age,Age,Failed|{rows}")).to_dict()["weibull2"]
    assert (round(fit["shape"], 5), round(fit["scale"], 4)) == (1.91558, 25.9003)
    rows = "0,1000,F,6|1000,2000,F,5|2000,3000,F,3|3000,3000,S,6"
    fit = analyse_table(saved(f"Previous inspection,Hours,Status,Count|{rows}")).to_dict()["weibull2"]
    assert (round(fit["shape"], 5), round(fit["scale"], 2)) == (1.09975, 2519.01)
