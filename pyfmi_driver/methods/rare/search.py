"""Tunes twice, independently, and measures. A measurement with uneven weights becomes more tuning."""

import numpy as np

from pyfmi_driver.methods.rare.measuring import Measurement
from pyfmi_driver.methods.rare.sampling import Sampler
from pyfmi_driver.methods.rare.tuning import Tuner

_REPEATS, _MOST_RETUNINGS, _MOST_RESTARTS = 2, 2, 3


def search(sampler: Sampler, seed: int, precision: float, most_runs: int) -> Measurement:
    random, *streams = np.random.default_rng(seed % 2**64).spawn(1 + _REPEATS)
    last_run = sampler.runs + most_runs
    sampler.find_busy_places(random)
    tuners = _tuned(sampler, streams, last_run)
    for _ in range(_MOST_RETUNINGS):
        if any(tuner.is_blurred for tuner in tuners):
            sampler.count_more_places_as_busy()
            tuners = _tuned(sampler, streams, last_run)
    for restarts in range(_MOST_RESTARTS + 1):
        measurement = Measurement(sampler, [tuner.result() for tuner in tuners])
        left = last_run - sampler.runs
        may_restart = restarts < _MOST_RESTARTS
        measurement.go_on_until(precision, left, random, stops_at_a_surprise=may_restart)
        if not may_restart or not measurement.has_a_surprise or 2 * measurement.runs > left:
            break
        for at, tuner in enumerate(tuners):
            tuner.learn_from(*measurement.runs_of(at))
            tuner.go_on((last_run - sampler.runs) // (3 * _REPEATS))
    return measurement


def _tuned(sampler: Sampler, streams: list[np.random.Generator], last_run: int) -> list[Tuner]:
    most_runs = (last_run - sampler.runs) // (2 * _REPEATS)
    tuners = [Tuner(sampler, stream) for stream in streams]
    for tuner in tuners:
        tuner.go_on(most_runs)
    return tuners
