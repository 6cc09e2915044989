"""One sample of lives, written in many layouts under many headers, gives the same lives or an error."""

import datetime
import os
from collections import Counter

import numpy as np
import pandas as pd
import pytest

from pyfmi_driver import InputError, LifeData, life_statistics, lives_in_table, read_table

TABLES = int(os.environ.get("PYFMI_DRIVER_LAYOUT_TABLES", 60))
HEADERS = {
    "time": "Days|Time|Age (d)|Life|TTF|Laufzeit|Run days|Exposure",
    "status": "Status|State|Outcome|Result|Ende|Disposition",
    "failed": "Failed|Event|Failure?|Is failed|Kaputt",
    "count": "Count|Qty|No. of units|N|Number of items|Stück|Multiplicity|Population|Batch size|Total|#|How many",
    "failures": "Failures|Failed|No. failed|New failures|Ausfälle|Lost|Defective",
    "so far": "Cumulative failures|Total failed|Failures so far|Failed to date|Sum",
    "running": "Still running|Survivors|Remaining|Working|On test|Left|Suspended|OK|Units|In service|Count",
    "at risk": "At risk|No. at risk|On test|Running|Exposed|N|Operating",
    "removed": "Suspensions|Censored|Withdrawn|Survivors|Taken out|Removed",
    "cause": "Failure mode|Cause|Reason|Finding|Mode|Remark",
    "start": "Install date|Start|Commissioned|In service since|Von|Date 1",
    "end": "End date|Removed|Last date|Bis|Date 2",
    "failure date": "Failure date|Failed on|Date of failure|Ausfalldatum",
    "after": "Previous inspection|Last OK|Last seen working|Lower|From|Start|Vorher|Earlier reading|Good until",
    "by": "Days|Time|Upper|To|End|Found|Inspection",
    "entry": "Entry age|Age at entry|Entered|Start age|Truncation|Age when bought|Initial age|t0|Prior days",
    "unit": "Unit|Serial|ID|Pump|Tag|Ding",
}
STATUSES = [("F", "S"), ("failed", "running"), ("Failure", "Suspension"), ("broken", "fine"), ("X", "O")]
SURVIVORS = ["none", "censored", "end of test", "still in service", "n/a", "", "retired", "unversehrt", "0"]
DATES = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d %b %Y", "%B %d, %Y", "%Y%m%d", "%d/%m/%y"]


class Writer:
    def __init__(self, random, kind):
        self.random, size = random, random.integers(8, 40)
        entry = 10 * random.integers(0, 8, size) * (kind == "late")
        time = entry + 20 * np.ceil(5 * random.weibull(1.5, size))
        stop = entry + random.choice([80, 160], size, p=[0.2, 0.8]) if random.random() < 0.5 else entry + 160
        time[:2] = entry[:2] + np.array([20, 999])
        failed, time = time <= stop, np.minimum(time, stop).astype(int)
        after = np.where(failed & (kind == "inspected"), time - 20, time)
        self.units = pd.DataFrame({"entry": entry, "after": after, "time": time, "failed": failed})

    def pick(self, options):
        return options[self.random.integers(len(options))]

    def status(self, failed):
        if self.random.random() < 0.3:
            return {"failed": failed.astype(int)}
        return {"status": np.where(failed, *self.pick(STATUSES))}

    def ages(self, rows):
        found = {"entry": rows["entry"]} if self.units["entry"].any() else {}
        if (self.units["after"] < self.units["time"]).any():
            return {"after": rows["after"], "by": rows["time"]}
        return found | {"time": rows["time"]}

    def a_row_a_unit(self):
        return self.ages(self.units) | self.status(self.units["failed"])

    def counts(self):
        rows = self.units.value_counts().reset_index()
        return self.ages(rows) | self.status(rows["failed"]) | {"count": rows["count"]}

    def causes(self):
        causes = [self.pick(["seal", "bearing", "leak", "gremlin"]) for _ in self.units.index]
        words = [self.pick(SURVIVORS) for _ in range(self.pick([1, 1, 2]))]
        # Two words for survivors are told apart from failures only where one is not a plain "none".
        words = words if "end of test" in words else words[:1]
        survivors = [self.pick(words) for _ in causes]
        survivors[1] = "end of test" if len(words) > 1 else survivors[1]
        return self.ages(self.units) | {"cause": np.where(self.units["failed"], causes, survivors)}

    def log(self):
        rows = self.units.groupby("time")["failed"].agg(["sum", "size"])
        left = len(self.units) - rows["size"].cumsum()
        left.iloc[-1] = (rows["size"] - rows["sum"]).iloc[-1]
        failures = self.pick([{"failures": rows["sum"]}, {"so far": rows["sum"].cumsum()}])
        at_risk = rows["size"][::-1].cumsum()[::-1]
        others = self.pick([{"running": left}, {"at risk": at_risk}, {"removed": rows["size"] - rows["sum"]}])
        return {"time": rows.index} | failures | others

    def dates(self):
        form, first = self.pick(DATES), datetime.date(2019, 1, 1)
        starts = self.random.integers(0, 700, len(self.units))

        def written(days):
            return np.array([(first + datetime.timedelta(int(day))).strftime(form) for day in days])

        ends, failed = written(starts + self.units["time"]), self.units["failed"]
        if self.random.random() < 0.3:
            return {
                "start": written(starts),
                "failure date": np.where(failed, ends, ""),
                "end": np.where(failed, "", ends),
            }
        return {"start": written(starts), self.pick(["end", "failure date"]): ends} | self.status(failed)

    def open_intervals(self):
        return {"after": self.units["after"], "by": self.units["time"].where(self.units["failed"])}

    def inspections(self):
        looks = [
            (f"P{unit}", age) for unit, end in enumerate(self.units["time"]) for age in range(20, end + 1, 20)
        ]
        ends = {(f"P{unit}", end) for unit, end in self.units["time"][self.units["failed"]].items()}
        names, ages = zip(*looks, strict=True)
        return {"unit": names, "time": ages} | self.status(np.array([look in ends for look in looks]))

    def write(self, layout, path):
        columns = {
            self.pick(HEADERS[role].split("|")): np.asarray(each)
            for role, each in getattr(self, layout)().items()
        }
        size = len(next(iter(columns.values())))
        if self.random.random() < 0.3:
            columns[self.pick(["Serial no", "Ref"])] = 410_000 + self.random.permutation(5000)[:size]
        if self.random.random() < 0.3:
            columns["Notes"] = [self.pick(["", "see report", "site B"]) for _ in range(size)]
        table = pd.DataFrame(columns)
        table = table[self.random.permutation(table.columns)] if self.random.random() < 0.5 else table
        table.to_csv(
            path, index=False, sep=self.pick(",;\t"), encoding=self.pick(["utf-8", "cp1252", "utf-16"])
        )
        return table


def tally(data):
    rows = zip(data.entry, data.after, data.time, data.failed, strict=True)
    found = Counter()
    for row, count in zip(rows, data.count, strict=True):
        found[row] += count
    return +found


@pytest.mark.parametrize(
    ("kind", "layout"),
    [
        *(("exact", each) for each in ("a_row_a_unit", "counts", "causes", "log", "dates", "open_intervals")),
        *(
            ("inspected", each)
            for each in ("a_row_a_unit", "counts", "causes", "open_intervals", "inspections")
        ),
        *(("late", each) for each in ("a_row_a_unit", "counts", "causes")),
    ],
)
def test_each_layout_gives_the_same_lives_or_an_error(tmp_path, kind, layout):
    random, path, read = np.random.default_rng(17), tmp_path / "lives.csv", 0
    for _ in range(TABLES):
        writer = Writer(random, kind)
        table = writer.write(layout, path)
        options = {"id": "Unit"} if "Unit" in table else {}
        try:
            found = lives_in_table(read_table(path), **options).groups[""]
        except InputError as error:
            assert "--" in str(error) or ", line " in str(error)
            continue
        truth = LifeData(**writer.units.to_dict("series"))
        assert tally(found) == tally(truth), f"\n{table}"
        read += 1
        if read == 1:
            assert life_statistics(found).to_dataframe().equals(life_statistics(truth).to_dataframe())
    print(f"{read} of {TABLES} were read without a flag")
    assert read > 0
