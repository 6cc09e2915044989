"""Simulated ageing tests with a known end of life. No method of `rul` shares their laws.

Each kind changes a plain test: hourly samples at one current, a steady loss, a daily swing and some noise.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.ndimage import uniform_filter1d
from scipy.signal import lfilter

import pyfmi_driver as fc

CELLS, CURRENT = 10, 100.0
CURVE = fc.PolarizationCurve(
    cells=CELLS, parameters={"E": 0.93, "A": 0.03, "R": 8e-4, "B": 0.05, "iL": 260.0}
)
KINDS = {
    "steady": set(),
    "wandering rate": {"wandering"},
    "accelerating": {"accelerating"},
    "a knee": {"knee"},
    "slowing": {"slowing"},
    "running in": {"run-in"},
    "sudden steps": {"steps"},
    "regular rests": {"rests"},
    "irregular recoveries": {"recoveries", "wandering"},
    "daily stops": {"daily stops"},
    "dips, smoothed": {"dips", "recoveries", "smoothed", "run-in"},
    "drive cycle, fine": {"cycle", "fine", "rests", "wandering"},
    "changes of load": {"load steps", "wandering"},
    "gaps": {"gaps", "recoveries", "accelerating"},
    "noise, outliers": {"noisy", "outliers", "wandering"},
    "coarse": {"coarse", "slowing"},
    "ripening catalyst": {"ripening", "recoveries"},
    "rough, ripening": {"rough", "ripening", "rests", "conditioning"},
    "rough, steady": {"rough", "recoveries", "conditioning", "smoothed"},
    "rough, accelerating": {"rough", "accelerating", "smoothed"},
}


@dataclass(frozen=True)
class Stack:
    record: pd.DataFrame
    power_loss: float
    #: When the power at CURRENT, without the sensor's noise, first fell by that share.
    end_hours: float


def fading_noise(random, count, steps):
    """Of unit variance, and forgotten after so many steps."""
    kept = np.exp(-1 / steps)
    start = [kept * random.normal()]
    return lfilter([np.sqrt(1 - kept**2)], [1, -kept], random.normal(size=count), zi=start)[0]


def lasting_loss(random, age, traits):
    """In shares of the limit, against the age in nominal lives."""
    step = age[1]
    if "accelerating" in traits:
        bend = random.uniform(0.7, 2.5)
        return np.expm1(bend * age) / np.expm1(bend)
    if "knee" in traits:
        knee, factor = random.uniform(0.4, 0.85), random.uniform(1.5, 4)
        return (age + (factor - 1) * np.maximum(age - knee, 0)) / (1 + (factor - 1) * (1 - knee))
    if "slowing" in traits:
        return age ** random.uniform(0.5, 0.85)
    if "ripening" in traits:
        # Particles that grow by Ostwald's law lose area like a power of time, which costs volts like its logarithm.
        share, time = random.uniform(0.3, 0.8), 10 ** random.uniform(-1.5, 0)
        return share * np.log1p(age / time) / np.log1p(1 / time) + (1 - share) * age
    if "run-in" in traits:
        size = random.uniform(-0.1, 0.4)
        return size * -np.expm1(-age / random.uniform(0.02, 0.15)) + (1 - size) * age
    if "steps" in traits:
        shape = random.uniform(10, 50)
        return np.cumsum(random.gamma(shape * step, 1 / shape, len(age)))
    if "wandering" in traits:
        swing = random.uniform(0.2, 0.6) * fading_noise(random, len(age), random.uniform(0.1, 1) / step)
        return np.cumsum(np.exp(swing)) * step
    return age


def reversible_loss(random, hours, life, traits):
    """In shares of the limit; and which samples fall into a stop."""
    running = np.zeros(len(hours), dtype=bool)
    if "daily stops" in traits:
        since = hours % 24
        return random.uniform(0.05, 0.25) * np.sqrt(since / 16), since > 16
    if not traits & {"rests", "recoveries"}:
        return 0 * hours, running
    usual = life * random.uniform(0.06, 0.25)
    stretches = usual * (np.ones(200) if "rests" in traits else random.gamma(5, 1 / 5, 200))
    starts = np.append(0, np.cumsum(stretches))
    number = np.searchsorted(starts, hours, side="right") - 1
    since = hours - starts[number]
    size = random.uniform(0.1, 0.4) * (1 + random.uniform(0, 1) * hours / life)
    shape = np.log1p(since / usual * 10 ** random.uniform(-0.5, 1.5))
    loss = size * random.lognormal(0, 0.2, 201)[number] * shape / np.quantile(shape, 0.95)
    return loss, (since < 4) & (number > 0) if "rests" in traits else running


def dips(random, hours, life):
    loss = np.zeros(len(hours))
    for middle in random.uniform(0.05 * life, hours[-1], random.poisson(12)):
        loss += random.exponential(0.1) * np.exp(-(((hours - middle) / random.uniform(3, 15)) ** 2))
    return loss


def load(random, hours, life, traits):
    if "cycle" in traits:
        return CURRENT * random.choice([0.1, 0.3, 0.6, 1.0, 1.0, 1.4], len(hours))
    if "load steps" in traits:
        levels = np.append(1.0, random.uniform(0.4, 1.5, 200))
        return CURRENT * levels[(hours / (life * random.uniform(0.05, 0.3))).astype(int)]
    return CURRENT + random.normal(0, 0.05, len(hours))


def simulate(kind, seed):
    traits = KINDS[kind]
    random = np.random.default_rng([seed, list(KINDS).index(kind)])
    life, power_loss = random.uniform(500, 2000), random.uniform(0.03, 0.1)
    step = 0.05 if "fine" in traits else 1.0
    hours = np.arange(0, 4 * life, step)
    reversible, stopped = reversible_loss(random, hours, life, traits)
    loss = lasting_loss(random, hours / life, traits) + reversible
    loss += random.uniform(0, 0.015) * np.sin(2 * np.pi * hours / 24)
    loss += random.uniform(0.003, 0.03) * fading_noise(random, len(hours), random.uniform(3, 50) / step)
    if "rough" in traits:
        loss += random.uniform(0.03, 0.06) * fading_noise(random, len(hours), random.uniform(10, 100) / step)
    if "conditioning" in traits:  # a new stack first gains
        loss += random.uniform(0, 0.15) * np.expm1(-hours / life / random.uniform(0.02, 0.1))
    if "dips" in traits:
        loss += dips(random, hours, life)

    # The stack differs from its curve, and a share of its loss is in proportion to the current.
    current = load(random, hours, life, traits)
    offset, misfit, share = random.normal(0, 0.05), random.normal(0, 0.03), random.uniform(0, 1)
    limit = power_loss * (CURVE.voltage(CURRENT) + offset)
    noise = CELLS * (random.uniform(2e-3, 4e-3) if "noisy" in traits else random.uniform(1e-4, 1e-3))
    errors = random.normal(0, noise, len(hours))
    if "smoothed" in traits:
        loss, errors = uniform_filter1d(loss, 11), uniform_filter1d(errors, 11)
    loss -= loss[0]
    voltage = CURVE.voltage(current) + offset + misfit * np.log(current / CURRENT) + errors
    voltage -= limit * loss * (1 - share + share * current / CURRENT)
    if "outliers" in traits:
        voltage *= np.where(random.random(len(hours)) < 0.02, random.uniform(0.3, 1.2, len(hours)), 1)

    kept = ~stopped
    if "gaps" in traits:
        for start in random.uniform(0.05 * life, life, 3):
            kept &= (hours < start) | (hours > start + random.uniform(0.03, 0.12) * life)
    if "coarse" in traits:
        kept &= hours % 12 == 0
    record = pd.DataFrame({"time": 3600 * hours, "current": current, "voltage": voltage})[kept]
    return Stack(record, power_loss, hours[(loss >= 1) & ~stopped].min(initial=np.inf))
