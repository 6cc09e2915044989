import math

import numpy as np
import pytest
from scipy import constants

from pyfmi_driver import EndOfLife, InputError, Trajectory, first_end_of_life
from pyfmi_driver.engine.input_signals import column_values
from pyfmi_driver.files.tables.reading import read_table
from pyfmi_driver.fmi.variables import Variable, display_units
from pyfmi_driver.support.shown_units import ShownUnits
from pyfmi_driver.support.units import USUAL_UNITS


def parameter(unit, **more):
    usual = {"type": "Real", "reference": 0, "causality": "parameter", "variability": "fixed"}
    return Variable(name="p", settable=True, unit=unit, **usual | more)


@pytest.mark.parametrize(
    ("text", "unit", "number"),
    [
        ("70 degC", "K", 343.15),
        ("-40 °F", "degC", -40),
        ("343.15 K", "degC", 70),
        ("300 h", "s", 1080000),
        ("5 H", "min", 300),
        ("2 bar", "Pa", 2e5),
        ("40 kW", "W", 4e4),
        ("80 %", "1", 0.8),
        ("80%", "", 0.8),
        ("0.3 kg/kg", "%", 30),
        ("3.6 /h", "1/s", 1e-3),
        ("3.6 1/h", "s-1", 1e-3),
        ("3.6/h", "Hz", 1e-3),
        ("3.6 h^-1", "", 1e-3),
        ("3.6 h⁻¹", "1/s", 1e-3),
        ("1 per 500 h", "1/h", 0.002),
        ("1/(500 h)", "1/h", 0.002),
        ("1.2 A/cm²", "A/m2", 12000),
        ("4.2 kJ/kg K", "J/(kg.K)", 4200),
        ("6 degC/min", "s-1.K", 0.1),
        ("60 l/min", "m3/s", 0.001),
        ("150 mOhm.cm2", "Ohm.m2", 1.5e-5),
        ("36 µV/h", "V/s", 1e-8),
        ("2 kWh", "J", 7.2e6),
        ("7 widgets", "widgets", 7),
    ],
)
def test_a_quantity_is_the_very_number_that_one_would_type(text, unit, number):
    assert parameter(unit).convert(text) == number


@pytest.mark.parametrize(
    ("text", "unit", "number"),
    [
        ("0.5 per year", "1/s", 0.5 / constants.Julian_year),
        ("30 psi", "bar", 30 * constants.psi / constants.bar),
        ("100 hp", "W", 100 * constants.hp),
        ("60 mph", "m/s", 60 * constants.mph),
        ("3000 rpm", "rad/s", 100 * math.pi),
        ("90 deg", "rad", math.pi / 2),
    ],
)
def test_conversions_match_scipys_constants(text, unit, number):
    assert parameter(unit).convert(text) == pytest.approx(number, rel=1e-13)


@pytest.mark.parametrize(
    ("text", "unit", "message"),
    [
        ("2 bar", "K", "another kind of quantity. Give a plain number in K"),
        ("70 C", "K", "degrees are degC"),
        ("300 h", "1/s", "another kind"),
        ("300 h", "1", "another kind"),
        ("3000 rpm", "Hz", "angle"),
        ("50 Hz", "rad/s", "angle"),
        ("70 degC", "", "no unit in the model"),
        ("3 blorbs", "m", "'blorbs' is not known"),
        ("3 dB", "1", "not known"),
        ("2 500 h", "s", "cannot be read"),
        ("1,5 h", "s", "cannot be read"),
        ("1/2 h", "", "cannot be read"),
        ("1 m/(s", "m/s", "cannot be read"),
        ("1e308 km", "m", "too large"),
        ("1e999 h", "s", "not"),
        ("warm", "K", "takes a finite number"),
    ],
)
def test_a_wrong_quantity_is_refused_with_the_reason(text, unit, message):
    with pytest.raises(InputError, match=message):
        parameter(unit).convert(text)


def test_any_text_gives_a_number_or_a_refusal():
    random = np.random.default_rng(1)
    pieces = [*"()/.*^-12 %°_", "m", "h", "degC", " per ", "kW", "nan", "__class__", "0"]
    accepted = 0
    for _ in range(3000):
        text = "3 " + "".join(random.choice(pieces, random.integers(1, 6)))
        try:
            accepted += math.isfinite(parameter(random.choice(["", "1", "m", "1/s"])).convert(text))
        except InputError:
            continue
    assert accepted > 10


def test_a_difference_of_temperatures_has_no_offset():
    assert parameter("K").quantity("2 degC", difference=True) == 2
    assert parameter("K", is_difference=True).convert("9 degF") == 5
    with pytest.raises(InputError, match=r"a temperature \(275.15 K\) or, .* a difference \(2 K\)"):
        parameter("K", start=5.0).convert("2 degC")
    marked = display_units([parameter("K", is_difference=True)])
    assert ShownUnits({"p": "K"}, marked, {"parameters": {"p": "9 degF"}}).text("p", 10) == "18 degF"


@pytest.mark.parametrize(("shown", "own"), [("degF", "K"), ("bar", "Pa"), ("1/h", "1/s"), ("degC", "degF")])
def test_showing_a_value_undoes_reading_it(shown, own):
    assert USUAL_UNITS.display(shown, own).of(USUAL_UNITS.convert(70, shown, own)) == pytest.approx(70)


def test_a_rule_takes_its_limit_in_any_unit():
    time = np.array([0.0, 100.0])
    run = Trajectory(time=time, variables={"T": 273.15 + time, "v": 100 - time}, units={"T": "K"})
    assert first_end_of_life(run, [EndOfLife(variable="T", above="90 degC")])[0] == pytest.approx(90)
    assert first_end_of_life(run, [EndOfLife(variable="v", loss="10 %")])[0] == pytest.approx(10)
    with pytest.raises(InputError, match="Give a plain number in K"):
        first_end_of_life(run, [EndOfLife(variable="T", above="2 bar")])


def test_values_are_shown_as_the_study_wrote_them_and_else_as_the_model_does():
    units = {"pm.interval": "s", "T": "K", "wall": "K", "rate": "1/s", "delay": "s", "share": "1"}
    celsius = parameter("K", display_unit="degC").shown_unit().to_dict()
    study = {
        "simulation": {"stop_time": "20 yr"},
        "parameters": {"pm": {"interval": {"sweep": ["90 min", "2 wk"]}}, "bare": "300 h"},
        "end_of_life": [{"variable": "wall", "above": "212 degF"}],
    }
    shown = ShownUnits(units, {"T": celsius, "wall": celsius}, study)
    values = {
        "pm.interval": 1209600,
        "T": 343.15,
        "wall": 273.15,
        "rate": 1e-6,
        "delay": 1080000,
        "bare": 3600,
    }
    texts = [shown.text(name, value) for name, value in values.items()]
    assert texts == ["2 wk", "70 degC", "32 degF", "0.0036 1/h", "300 h", "1 h"]
    assert (shown.text("share", 0.5), shown.of_time(1e9).name) == ("0.5", "yr")


@pytest.mark.parametrize(("unit", "number", "warns"), [("1", 0.8, False), ("", 80, True)])
def test_a_headers_unit_is_converted_or_else_warned_of(unit, number, warns, tmp_path, caplog):
    (tmp_path / "table.csv").write_text("t,rh [%]\n0,80\n")
    assert column_values(read_table(tmp_path / "table.csv"), "rh", parameter(unit)) == pytest.approx([number])
    assert ("not converted from %" in caplog.text) == warns
