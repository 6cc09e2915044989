"""Shows how far a single run has come in the model's time."""

from typing import Any

from pyfmi_driver.engine.experiment import Timing
from pyfmi_driver.engine.standing import Notices, Standing
from pyfmi_driver.support.progress import seconds_between_redraws

_SECONDS_UNTIL_SHOWN = 1
_LAYOUT = "{percentage:3.0f}%|{bar}| {n:.6g} of {total:.6g} s [{elapsed}<{remaining}]"


class ModelTimeBar:
    """A short run shows nothing. One that stalls is told of even where no bar is wanted."""

    def __init__(self, timing: Timing, is_wanted: bool) -> None:
        self._timing, self._is_wanted, self._notices = timing, is_wanted, Notices(timing)
        self._bar: Any = None

    def __call__(self, seconds: float, standing: Standing) -> None:
        if standing.is_stalled(self._timing):
            self._notices(seconds, standing)
        if not self._is_wanted or seconds < _SECONDS_UNTIL_SHOWN:
            return
        done = min(standing.time - self._timing.start_time, self._timing.span)
        if self._bar is None:
            from tqdm import tqdm

            self._bar = tqdm(
                total=self._timing.span,
                initial=done,
                bar_format=_LAYOUT,
                leave=False,
                miniters=0,
                mininterval=seconds_between_redraws(),
            )
        self._bar.update(done - self._bar.n)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
