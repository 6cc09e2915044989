"""Where a run stands while it is under way."""

import logging
import math
import time
from collections.abc import Callable
from dataclasses import dataclass

from pyfmi_driver.engine.experiment import Timing

_SECONDS_BETWEEN_REPORTS = 0.5
#: A run is stalled if, at its latest pace, the rest would take this many times what it has taken so far.
_STALLED = 20
_SECONDS_TO_FIRST_NOTICE, _SECONDS_BETWEEN_NOTICES = 10, 20
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Standing:
    """``time`` is the model's. The rest describes the stretch since the last report, as far as an engine knows."""

    time: float
    steps: int = 0
    events: int = 0
    #: The states whose errors decided the length of the steps, the worst first.
    holders: tuple[str, ...] = ()
    advance: float = 0.0
    #: The share of the run's time on the clock that this stretch took.
    share_of_clock: float = 1.0

    def is_stalled(self, timing: Timing) -> bool:
        return (timing.stop_time - self.time) * self.share_of_clock > _STALLED * self.advance

    def describe(self, timing: Timing) -> str:
        done = (self.time - timing.start_time) / timing.span
        text = f"It stands at {self.time:.6g} s of {timing.stop_time:.6g} s ({int(100 * done)} %)"
        if not self.is_stalled(timing):
            return f"{text}."
        text += " and hardly advances"
        if not self.steps:
            return f"{text}."
        text += f", in steps of {self.advance / self.steps:.1g} s"
        if 4 * self.events > self.steps:
            return f"{text}. Events keep cutting them short; look for a switch that needs a hysteresis band."
        return f"{text} that are held down by {', '.join(self.holders)}." if self.holders else f"{text}."


class Reporter:
    """Lets an engine say now and then where a long run stands."""

    def __init__(self, send: Callable[[Standing], object] = lambda _: None) -> None:
        self._send = send
        self.begin(0.0)

    def begin(self, start_time: float) -> None:
        self._began = self._last_clock = time.monotonic()
        self._last_time = start_time

    @property
    def is_due(self) -> bool:
        return time.monotonic() - self._last_clock > _SECONDS_BETWEEN_REPORTS

    def report(
        self, model_time: float, steps: int = 0, events: int = 0, holders: tuple[str, ...] = ()
    ) -> None:
        clock = time.monotonic()
        share = (clock - self._last_clock) / max(clock - self._began, 1e-9)
        self._send(Standing(model_time, steps, events, holders, model_time - self._last_time, share))
        self._last_clock, self._last_time = clock, model_time


class Notices:
    """Tells of a run that takes long, and far longer than the runs before it."""

    #: Shared, so that many workers say no more than one does.
    _said_at = -math.inf

    def __init__(self, timing: Timing, say: Callable[[str], object] = _log.warning) -> None:
        self._timing, self._say = timing, say
        self._latest = self._longest_finished = 0.0

    def __call__(self, seconds: float, standing: Standing) -> None:
        if seconds < self._latest:
            self._longest_finished = max(self._longest_finished, self._latest)
        self._latest = seconds
        is_long = seconds > max(_SECONDS_TO_FIRST_NOTICE, 3 * self._longest_finished)
        if is_long and time.monotonic() - Notices._said_at > _SECONDS_BETWEEN_NOTICES:
            Notices._said_at = time.monotonic()
            self._say(f"A run has taken {seconds:.0f} s so far. {standing.describe(self._timing)}")
