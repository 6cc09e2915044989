"""Child processes that never outlive their use."""

import signal
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from os import PathLike
from typing import Any


def kill_tree(process: "subprocess.Popen[Any]") -> None:
    """Ends a process and all that it has started."""
    if process.poll() is None:
        import psutil

        with suppress(psutil.Error):
            parent = psutil.Process(process.pid)
            for member in (parent, *parent.children(recursive=True)):
                with suppress(psutil.Error):
                    member.kill()
    process.wait()


@contextmanager
def child_process(command: Sequence[str | PathLike[str]], **options: Any) -> Iterator["subprocess.Popen[Any]"]:
    process = subprocess.Popen(command, stdin=subprocess.DEVNULL, **options)
    try:
        yield process
    finally:
        kill_tree(process)


def describe_exit(code: int) -> str:
    with suppress(ValueError):
        if code < 0:
            return f"signal {signal.Signals(-code).name}"
    return f"exit code {code}"
