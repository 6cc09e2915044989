"""Curves over all runs, against closed forms and against NumPy on the same values."""

import ctypes
import shutil

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import pyfmi_driver
from pyfmi_driver.engine.driver_library import GaugeSetup, load_driver
from pyfmi_driver.engine.meter import Following
from pyfmi_driver.ensemble.curve_cells import CurveCells, Fill
from pyfmi_driver.lifetime.mean_interval import Bounds, mean_estimate

SHARES = (0.05, 0.5, 0.95)
COUNT = 20_000
STREAMS = {
    "normal, far from zero": lambda random: 1e6 + random.normal(size=COUNT),
    "over many decades": lambda random: random.lognormal(0, 3, COUNT),
    "negative, over many decades": lambda random: -random.lognormal(0, 3, COUNT),
    "with outliers": lambda random: random.standard_cauchy(COUNT),
    "two narrow heaps": lambda random: random.integers(0, 2, COUNT) + 0.1 * random.random(COUNT),
    "mostly one value": lambda random: np.where(random.random(COUNT) < 0.8, 7, random.normal(7, 1, COUNT)),
    "sorted, as a table of cases may be": lambda random: np.sort(random.normal(size=COUNT)),
}


def cells_of(values, batch=1000):
    cells = CurveCells(1, 1)
    runs = [np.array([0, value], float).tobytes() for value in values]  # no stretch, and the value at the end
    for first in range(0, len(runs), batch):
        part = runs[first : first + batch]
        cells.add(part, [Fill.LAST_ROW] * len(part))
    return cells


@pytest.mark.parametrize("stream", STREAMS)
def test_quantiles_are_within_one_percent_in_rank_and_the_mean_is_numpys(stream):
    values = STREAMS[stream](np.random.default_rng(1))
    cells = cells_of(values)
    for share, found in zip(SHARES, cells.quantiles(SHARES)[0, 0], strict=True):
        assert np.mean(values < found) - 0.01 <= share <= np.mean(values <= found) + 0.01
    expected = mean_estimate(values)
    limits = np.ravel(cells.mean(0, Bounds()).limits())
    assert limits == pytest.approx([expected.value, expected.lower, expected.upper], abs=1e-8 * values.std())
    assert np.array_equal(cells_of(values, batch=384).memory, cells_of(values, batch=77).memory)


@pytest.mark.parametrize("count", [1, 20, 60, 384, 385, COUNT])
def test_quantiles_of_few_runs_and_of_counts_are_exact(count):
    random = np.random.default_rng(count)
    values = random.poisson(3, count) if count > 384 else random.normal(size=count)
    expected = np.quantile(values, SHARES, method="inverted_cdf")
    assert cells_of(values).quantiles(SHARES)[0, 0].tolist() == expected.tolist()


def packed_by_a_meter(table, times):
    """Tells a meter of whole seconds that each column jumps to its rows' values, and that the run ends in the last."""
    driver, (rows, columns) = load_driver(), table.shape
    meter = driver.meter_new(0, times - 1, 1, 1, times - 1, columns)
    for column in range(columns):
        driver.meter_add_gauge(meter, GaugeSetup(Following.BY_JUMPS, column, 1, 1e-6))
    driver.meter_begin(meter, False)
    for (time, column), value in np.ndenumerate(table):
        driver.meter_move(meter, column, time, value)
    driver.meter_finish(meter, rows - 1, None)
    packed = ctypes.string_at(driver.meter_packed_curves(meter), driver.meter_pack_curves(meter))
    driver.meter_free(meter)
    return packed


@pytest.mark.parametrize("seed", range(8))
def test_runs_that_stand_still_and_move_by_turns_add_up_as_in_numpy(seed):
    random, times, columns = np.random.default_rng(seed), 30, 3
    runs, fills, whole = [], random.integers(0, 3, 100), []
    for fill in fills:
        moves = random.random((random.integers(1, times + 1), columns)) < random.choice([0, 0.3, 0.7, 1])
        table = np.cumsum(moves * random.normal(size=moves.shape), axis=0) + random.integers(3)
        runs.append(packed_by_a_meter(table, times))
        assert len(runs[-1]) <= 8 * columns * (len(table) + 2)
        after = {Fill.NOTHING: np.nan, Fill.LAST_ROW: table[-1], Fill.ZERO: 0}[fill]
        whole.append(np.vstack([table[:-1], np.full((times - len(table) + 1, columns), after)]))
    cells = CurveCells(times, columns)
    cells.add(runs, fills)
    expected = np.nanquantile(whole, SHARES, axis=0, method="inverted_cdf")
    assert np.array_equal(cells.quantiles(SHARES), expected.transpose(1, 2, 0))
    for column in range(columns):
        means = cells.mean(column, Bounds()).limits()[0]
        assert means == pytest.approx(np.nanmean(whole, axis=0)[:, column], abs=1e-12)


@pytest.fixture(scope="module")
def unit_fmu(fmu_of):
    """It fails at the given rate, and is at fault in the runs with `level` above 0.9."""
    return fmu_of("""import FuelCellReliability.PetriNets.*; parameter Integer seed = 1;
    parameter Real rate = 1, level = 0; ExponentialTransition fault(seed=seed, rate=rate);
    Boolean up = fault.firings == 0; Real age(start=0, fixed=true), ramp = level*time;
    equation der(age) = 1; assert(level < 0.9 or time < 1.5, "too high");""")


@pytest.fixture
def curves(unit_fmu, tmp_path):
    def run(names, *, runs, out="out", ended_runs="leave_out", workers=1, **sections):
        study = {
            "model": {"fmu": unit_fmu},
            "simulation": {"stop_time": 2.2, "output_interval": 0.5},
            "outputs": {"curves": names, "ended_runs": ended_runs, "trajectories": 0},
            **sections,
        }
        options = {"workers": workers, "report": False, "progress": False}
        done = pyfmi_driver.run(study, out=tmp_path / out, runs=runs, **options)
        return pd.read_csv(done.folder / "curves.csv"), done.runs

    return run


def test_the_share_of_working_units_is_exponential_with_clopper_and_pearsons_interval(curves):
    table, _ = curves(["up"], runs=2000, parameters={"rate": {"sweep": [1, 0.1]}})
    assert list(table) == ["time", "variable", "runs", "mean", "lower", "upper", "p05", "p50", "p95", "rate"]
    assert table["time"].tolist() == [0, 0.5, 1, 1.5, 2, 2.2] * 2 and set(table["runs"]) == {2000}
    exact = np.exp(-table["rate"] * table["time"])
    assert (abs(table["mean"] - exact) <= 4 * np.sqrt(exact * (1 - exact) / 2000)).all()
    for row in table.itertuples():
        interval = stats.binomtest(round(2000 * row.mean), 2000).proportion_ci()
        assert (row.lower, row.upper) == pytest.approx(interval, abs=1e-9)
        assert row.p50 == (row.mean > 0.5)


def test_an_ended_run_is_left_out_or_holds_its_last_value_or_is_zero(curves):
    for ended_runs in ("leave_out", "hold", "zero"):  # into one folder, whose rows stay
        rule = {"variable": "up", "below": 0.5}
        table, runs = curves(["age"], runs=300, ended_runs=ended_runs, end_of_life=[rule])
        lives = np.where(runs["status"] == "censored", np.inf, runs["end_time"])
        for row in table.itertuples():
            ages, is_alive = np.minimum(lives, row.time), lives > row.time
            values = {"leave_out": ages[is_alive], "hold": ages, "zero": ages * is_alive}[ended_runs]
            expected = [len(values), values.mean(), *np.quantile(values, SHARES, method="inverted_cdf")]
            assert [row.runs, row.mean, row.p05, row.p50, row.p95] == pytest.approx(expected, abs=1e-9)


UNIFORM = {"level": {"distribution": "uniform", "low": 0, "high": 1}}


def test_runs_that_end_in_an_error_count_at_no_time(curves):
    table, runs = curves(["ramp"], runs=100, parameters=UNIFORM)
    levels = runs["level"][runs["status"] != "error"]
    assert set(table["runs"]) == {len(levels)} != {100}
    assert table["mean"].tolist() == pytest.approx((table["time"] * levels.mean()).tolist())


def test_curves_do_not_depend_on_workers_or_on_how_the_folder_grew(curves, tmp_path):
    def grown_to(runs, out="grown", workers=1):
        curves(["ramp", "up"], runs=runs, out=out, workers=workers, parameters=UNIFORM)
        return (tmp_path / out / "curves.csv").read_bytes()

    expected, state = grown_to(900, "whole", workers=2), tmp_path / "grown" / "curves_state.npz"
    early = grown_to(500)
    shutil.copy(state, tmp_path / "early.npz")
    assert grown_to(900) == expected != early
    shutil.copy(tmp_path / "early.npz", state)  # as after a kill
    assert grown_to(900) == expected
    state.write_bytes(state.read_bytes()[:-100])
    assert grown_to(900) == expected
    rows = (tmp_path / "grown" / "runs.csv").read_bytes().splitlines(keepends=True)
    (tmp_path / "grown" / "runs.csv").write_bytes(b"".join(rows[:400]))
    assert grown_to(500) == early


def test_curves_that_would_not_fit_into_memory_or_name_nothing_are_refused(curves):
    with pytest.raises(pyfmi_driver.InputError, match="Lengthen output_interval"):
        curves(["up"], runs=1, simulation={"stop_time": 1, "output_interval": 1e-8})
    with pytest.raises(pyfmi_driver.InputError, match="agee"):
        curves(["agee"], runs=1)
