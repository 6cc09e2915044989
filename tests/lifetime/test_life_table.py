import pytest

from pyfmi_driver import InputError, lives_in_table, read_table

USUAL = [(10, True), (20, False), (35, True)]
ALL_FAILED = [(10, True), (20, True), (35, True)]


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        path = tmp_path / "lives.csv"
        path.write_text(text.replace("|", "\n"), encoding="utf-8")
        return lives_in_table(read_table(path), **options)

    return read


def units(found):
    data = found.groups[""]
    rows = zip(data.time, data.failed, data.count, strict=True)
    return sorted((time, failed) for time, failed, count in rows for _ in range(int(count)))


@pytest.mark.parametrize(
    "text",
    [
        "time,status|10,Failed|20,Censored|35,FAILED",
        "State F or S,Hours|F,10|S,20|F,35",
        "ID,TimeToFailure,event|7,10,1|3,20,0|9,35,1",
        "life,status|10,1|20,0|35,1",
        "life,censored|10,0|20,1|35,0",
        "life,Censored?|10,no|20,yes|35,no",
        "life,failed|10,T|20,F|35,T",
        "life,failed|10,TRUE|20,FALSE|35,TRUE",
        "life,Status (0 = failed)|10,0|20,1|35,0",
        'life,"censor (1=censored, 0=failed)"|10,0|20,1|35,0',
        "life,type,status|10,pump,F|20,valve,S|35,pump,F",
        "Laufzeit;Zustand|10;Ausfall|20;zensiert|35;Ausfall",
        "10,F|20,S|35,F",
        "10 F|20 S|35 F",
        "time|10|20+|35",
        "time,mode|10,leak|20,censored|35,wear",
        "time,failures,suspensions|10,1,0|20,0,1|35,1,",
        "n,time,status|1,10,F|2,20,S|3,35,F",
        "time,status,Qty|10,F,1|20,S,1|30,F,0|35,F,1",
        "run,seed,status,end_time,cause|0,5,end_of_life,10,v|1,6,error,,|2,7,censored,20,|3,8,end_of_life,35,v",
    ],
)
def test_usual_ways_of_writing_life_data(read, text):
    assert units(read(text)) == USUAL


@pytest.mark.parametrize(
    "text", ["10|20|35", "Bearing life|10|20|35", "unit,hours|A,10|B,20|C,35", "10 h|20 h|35 h"]
)
def test_bare_times_are_failures(read, text):
    assert units(read(text)) == ALL_FAILED


@pytest.mark.parametrize(
    ("text", "flag", "options", "expected"),
    [
        ("time,censor|10,0|20,1|35,0", "--failed", {"failed": "0"}, USUAL),
        ("time,status|10,2|20,1|35,2", "--failed", {"failed": "2"}, USUAL),
        ("time,status (0=kaputt)|10,0|20,1|35,0", "--failed", {"failed": "0"}, USUAL),
        ("10\t1|20\t0|35\t1", "--failed", {"failed": "1"}, USUAL),
        ("hours,cycles,event|10,5,1|20,6,0|35,9,1", "--time", {"time": "hours"}, USUAL),
        ("time,flag|10,x|20,|35,x", "--status", {"status": "flag", "failed": "x"}, USUAL),
        ("unit,hours|1,10|1,20|2,35", "--status none", {"status": "none"}, ALL_FAILED),
        ("time,event,weight|10,1,70|20,0,82|35,1,64", "--count none", {"count": "none"}, USUAL),
        ("start,time,event|2,10,1|0,20,0|5,35,1", "late entry", {"time": "time"}, USUAL),
        ("seed,time,event|1,10,1|1,20,0|2,35,1", "--group", {"group": "none"}, USUAL),
    ],
)
def test_an_ambiguous_table_names_the_flag_that_settles_it(read, text, flag, options, expected):
    with pytest.raises(InputError, match=flag):
        read(text)
    assert units(read(text, **options)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,status|10,F|-20,F", "line 3, column 'time': '-20' is negative"),
        ("time,status|1O,F|20,F|30,F", "line 3, column 'time'|line 2, column 'time'"),
        ("time,status|lost,F|20,F|30,F", "line 2, column 'time': 'lost' is not a number"),
        ("about 10|20|30", "line 1.*is not a number"),
        ("time,status|10,F|,F", "line 3.*missing"),
        ("time,status|10,F|20,", "line 3.*missing"),
        ("time,status|10,F|20,interval", "line 3.*--after"),
        ("time,status,count|10,F,1.5", "not a number of units"),
        ("name,colour|a,red|b,blue", "no column of times"),
    ],
)
def test_a_bad_cell_is_named(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("header", "unit"), [("Life (h)", "h"), ("life_h", "h"), ("Kilocycles", "kilocycles"), ("time", "")]
)
def test_the_unit_comes_from_the_header(read, header, unit):
    assert read(f"{header}|1|5").groups[""].unit == unit
