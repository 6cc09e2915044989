"""Worker processes on this machine."""

import os
import queue
import time
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Protocol

from pyfmi_driver.engine.experiment import RunResult
from pyfmi_driver.engine.launch import Launch
from pyfmi_driver.engine.worker import Order, Worker

#: The results, and the seconds that they took.
Batch = tuple[list[RunResult], float]


class Pool(Protocol):
    @property
    def size(self) -> int: ...

    def submit(self, orders: Sequence[Order]) -> "Future[Batch]": ...

    def close(self) -> None: ...


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_on_idle_worker(idle: "queue.LifoQueue[Worker]", worker: Worker, orders: Sequence[Order]) -> Batch:
    started = time.perf_counter()
    try:
        return worker.run(orders), time.perf_counter() - started
    finally:
        idle.put(worker)


class LocalPool:
    """A thread waits on each process. A process starts when it is first needed."""

    def __init__(
        self, launch: Launch, time_limit: float | None, size: int, model_files: Path | None = None
    ) -> None:
        self.size = size
        self._workers = [Worker(launch, time_limit, model_files=model_files) for _ in range(size)]
        self._idle: queue.LifoQueue[Worker] = queue.LifoQueue()
        for worker in self._workers:
            self._idle.put(worker)
        self._threads = ThreadPoolExecutor(size)

    def submit(self, orders: Sequence[Order]) -> "Future[Batch]":
        return self._threads.submit(lambda: run_on_idle_worker(self._idle, self._idle.get(), orders))

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for worker in self._workers:
            worker.interrupt()
        self._threads.shutdown()
        for worker in self._workers:
            worker.close()
