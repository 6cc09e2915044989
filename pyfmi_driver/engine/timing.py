"""Completes and checks the times and tolerance that a user gives."""

from collections.abc import Mapping
from numbers import Real

from pyfmi_driver.durations import parse_duration
from pyfmi_driver.engine.experiment import System, Timing
from pyfmi_driver.engine.openmodelica_quirks import own_interval
from pyfmi_driver.errors import InputError

TIMING_KEYS = ("start_time", "stop_time", "output_interval", "tolerance", "max_step", "communication_step")
_MOST_INTERVALS = 1e9


def make_timing(system: System, given: Mapping[str, object]) -> Timing:
    """What is not given comes from a single model's own experiment, or from the length of the run."""
    defaults = system.components[0].fmu.defaults if len(system.components) == 1 else {}
    times = {
        key: parse_duration(value, what=key)
        for key, value in given.items()
        if key in TIMING_KEYS and key != "tolerance" and value is not None
    }
    start = times.get("start_time", defaults.get("startTime", 0.0))
    stop = times.get("stop_time", defaults.get("stopTime"))
    if stop is None:
        raise InputError(
            f'{system.name} has no stop time of its own. Give one, such as stop_time = "5000 h".'
        )
    if stop <= start:
        raise InputError(f"The stop time, {stop:g} s, must lie after the start time, {start:g} s.")
    span = stop - start
    for key in ("output_interval", "max_step", "communication_step"):
        if times.get(key, span) < span / _MOST_INTERVALS:
            raise InputError(f"{key} is {times[key]:g} s. It must be positive, and at least 1e-9 of the run.")
    tolerance = given.get("tolerance")
    if tolerance is None:
        tolerance = min(defaults.get("tolerance") or 1e-6, 1e-6)
    if isinstance(tolerance, bool) or not isinstance(tolerance, Real) or not 1e-14 <= float(tolerance) <= 0.1:
        raise InputError(
            f"The tolerance is {tolerance!r}. Give a number between 1e-14 and 0.1, such as 1e-6."
        )
    if len(system.components) > 1 and "communication_step" not in times:
        raise InputError('Coupled components need a step. Add communication_step = "10 s" to [simulation].')
    own_step = defaults.get("stepSize") or span / 500
    interval = times.get("output_interval", own_step if 10 <= span / own_step <= 1e5 else span / 500)
    # The history of a delay is straight lines between the steps.
    for_delays = [min(span / 10_000, own_interval(c.fmu, span)) for c in system.components if c.fmu.has_delay]
    return Timing(
        start_time=start,
        stop_time=stop,
        output_interval=interval,
        tolerance=float(tolerance),
        max_step=times.get("max_step", min(for_delays, default=span / 100)),
        communication_step=times.get("communication_step", interval),
    )
