import numpy as np
import pytest

from pyfmi_driver import LifeData


def _observe(truth, kind, random, units):
    """Lives from ``truth`` as one way of watching them records them."""
    mean = truth.mean()
    entry = np.zeros(units)
    if "entry" in kind:
        entry = random.uniform(0, 0.8 * mean, units) * (random.random(units) < 0.7)
    life = truth.isf(truth.sf(entry) * random.random(units))
    if kind == "left":
        first_look = random.uniform(0.2, 0.9, units) * mean
        return LifeData(np.maximum(life, first_look), after=np.where(life < first_look, 0, life))
    if kind == "one look":
        look = random.uniform(0.1, 2, units) * mean
        return LifeData(look, failed=life <= look, after=np.zeros(units))
    if kind in ("right", "entry"):
        end = entry + random.uniform(0.4, 1.5, units) * mean
        return LifeData(np.minimum(life, end), failed=life <= end, entry=entry)
    period = 0.4 * mean if kind == "common intervals" else random.uniform(0.2, 0.6, units) * mean
    looks = np.ceil((life - entry) / period)
    time, after = entry + np.minimum(looks, 4) * period, entry + (looks - 1) * period
    if "mixed" in kind:
        exact = (random.random(units) < 0.3) & (looks <= 4)
        time, after = np.where(exact, life, time), np.where(exact, life, after)
    return LifeData(time, failed=looks <= 4, after=after, entry=entry)


@pytest.fixture
def observe():
    return _observe
