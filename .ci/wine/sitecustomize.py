"""Gives Python under Wine the clock of Windows, which ticks 64 times a second.

Dask calibrates itself until it reads the same time five times in a row, and on Wine's finer clock never starts.
"""

import time
from functools import partial

time.time = partial(lambda fine_time: int(fine_time() * 64) / 64, time.time)
