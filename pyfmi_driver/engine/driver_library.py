"""Builds the C driver in fmu/driver, and declares its functions."""

import ctypes
from ctypes import POINTER, c_char_p, c_double, c_int, c_size_t, c_uint, c_uint64, c_void_p
from functools import cache
from pathlib import Path

from pyfmi_driver.support.toolchain import c_compiler

FindFunction = ctypes.CFUNCTYPE(c_void_p, c_char_p)
SampleFunction = ctypes.CFUNCTYPE(c_int, c_double)
Doubles = POINTER(c_double)
ProbeFunction = ctypes.CFUNCTYPE(c_int, c_void_p, c_double, Doubles)


class Signal(ctypes.Structure):
    _fields_ = (
        ("unit", c_void_p),
        ("type", c_int),
        ("reference", c_uint),
        ("size", c_size_t),
        ("element", c_size_t),
        ("discrete", c_int),
        ("set_when", c_int),
    )


class UnitSetup(ctypes.Structure):
    _fields_ = (
        ("find", FindFunction),
        *((name, c_char_p) for name in ("name", "token", "resources")),
        ("categories", POINTER(c_char_p)),
        ("sample", SampleFunction),
        ("values", Doubles),
        ("sample_interval", c_double),
        ("nominals", Doubles),
        ("sparse", c_void_p),
        ("state_references", POINTER(c_uint)),
        ("derivative_references", POINTER(c_uint)),
        ("reference_count", c_size_t),
        ("largest_array", c_size_t),
        ("time_unit", c_double),
        ("fixed_step", c_double),
        *((name, c_int) for name in ("category_count", "version", "cosimulation", "states", "indicators")),
        *((name, c_int) for name in ("survives_errors", "reusable", "uses_event_mode", "logs", "iterates")),
    )


class Clock(ctypes.Structure):
    _fields_ = (
        ("reference", c_uint),
        ("kind", c_int),
        *((name, c_double) for name in ("given_interval", "given_shift", "origin", "count", "interval")),
        ("is_active", c_int),
    )


class GaugeSetup(ctypes.Structure):
    _fields_ = (("following", c_int), ("column", c_int), ("nominal", c_double), ("tolerance", c_double))


class Effort(ctypes.Structure):
    _fields_ = (("work", c_double), ("steps", c_double), ("events", c_double))


_SIGNAL = POINTER(Signal)
_FUNCTIONS = {
    "run_new": (c_void_p, *[c_double] * 5, c_size_t),
    "run_free": (None, c_void_p),
    "run_add_unit": (c_void_p, c_void_p, POINTER(UnitSetup)),
    "run_add_output": (c_int, c_void_p, _SIGNAL),
    "run_lend_output_times": (None, c_void_p, Doubles, c_size_t),
    "run_add_setting": (c_int, c_void_p, _SIGNAL),
    "run_add_connection": (c_int, c_void_p, _SIGNAL, _SIGNAL),
    "run_add_clock": (c_int, c_void_p, POINTER(Clock)),
    "run_add_watch": (c_int, _SIGNAL, c_int),
    "run_lend_meter": (None, c_void_p, c_void_p),
    "run_add_tap": (c_int, _SIGNAL, c_size_t, c_int),
    "run_add_table": (c_int, _SIGNAL, Doubles, Doubles, c_size_t, c_int),
    "run_add_rule": (c_int, _SIGNAL, c_int, c_double, c_double, c_double, c_int),
    "run_set_number": (None, c_void_p, c_int, c_double),
    "run_set_text": (c_int, c_void_p, c_int, c_char_p),
    "run_begin": (None, c_void_p, c_double, c_int),
    "run_continue": (c_int, c_void_p, Doubles),
    "run_output_bits": (c_uint64, c_void_p, c_size_t),
    "run_get_scales": (None, c_void_p, Doubles),
    "run_time": (c_double, c_void_p),
    "run_effort": (POINTER(Effort), c_void_p),
    "run_lend_blame": (None, c_void_p, Doubles),
    "run_is_fatal": (c_int, c_void_p),
    "run_solver_gave_up": (c_int, c_void_p),
    "run_message": (c_char_p, c_void_p),
    "run_recorded": (Doubles, c_void_p, c_int, POINTER(c_size_t)),
    "meter_new": (c_void_p, *[c_double] * 4, c_size_t, c_size_t),
    "meter_add_gauge": (c_int, c_void_p, POINTER(GaugeSetup)),
    "meter_add_measure": (c_int, c_void_p, c_size_t, c_int),
    "meter_free": (None, c_void_p),
    "meter_begin": (None, c_void_p, c_int),
    "meter_move": (None, c_void_p, c_size_t, c_double, c_double),
    "meter_move_through": (None, c_void_p, c_size_t, Doubles, Doubles, c_size_t),
    "meter_settle": (None, c_void_p),
    "meter_finish": (None, c_void_p, c_double, Doubles),
    "meter_packed_curves": (c_void_p, c_void_p),
    "meter_pack_curves": (c_size_t, c_void_p),
    "meter_failure": (c_int, c_void_p, POINTER(c_size_t)),
    "probing_follow": (
        c_int,
        c_void_p,
        POINTER(c_size_t),
        c_size_t,
        c_double,
        ProbeFunction,
        c_void_p,
        Doubles,
    ),
}


def build_driver() -> Path:
    return c_compiler().own_library("solver", "driver")


@cache
def load_driver() -> ctypes.CDLL:
    library = ctypes.CDLL(str(build_driver()))
    for name, (result, *arguments) in _FUNCTIONS.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, arguments
    return library
