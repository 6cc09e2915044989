"""Worker processes on a Dask cluster. The models travel with the work, so no disk is shared."""

import logging
import queue
import tempfile
import threading
import uuid
import warnings
from collections.abc import Sequence
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from pyfmi_driver.engine.launch import Launch
from pyfmi_driver.engine.standing import Notices
from pyfmi_driver.engine.worker import Order, Worker
from pyfmi_driver.ensemble.local_pool import Batch, run_on_idle_worker
from pyfmi_driver.ensemble.shipment import Shipment, pack, unpack
from pyfmi_driver.errors import InputError

_SECONDS_TO_CONNECT = 10
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class _Job:
    name: str
    shipment: Shipment
    time_limit: float | None


class _Site:
    """A study's files and processes on one Dask worker."""

    def __init__(self, shipment: Shipment) -> None:
        self.folder = tempfile.TemporaryDirectory(prefix="pyfmi-driver-", ignore_cleanup_errors=True)
        self.launch = unpack(shipment, Path(self.folder.name))
        self.idle: queue.LifoQueue[Worker] = queue.LifoQueue()
        self.workers: list[Worker] = []


_sites: dict[str, _Site] = {}
_sites_lock = threading.Lock()


def _hold(job: _Job) -> _Job:
    return job


def _run_batch(job: _Job, orders: "_Orders") -> Batch:
    from distributed import get_worker

    with _sites_lock:
        if job.name not in _sites:
            _sites[job.name] = _Site(job.shipment)
        site = _sites[job.name]
        if site.idle.empty():
            notices = Notices(site.launch.experiment.timing, partial(get_worker().log_event, job.name))
            site.workers.append(Worker(site.launch, job.time_limit, notices))
            site.idle.put(site.workers[-1])
        worker = site.idle.get()
    return run_on_idle_worker(site.idle, worker, orders.items)


def _leave(name: str) -> None:
    with _sites_lock:
        site = _sites.pop(name, None)
    if site is not None:
        for worker in site.workers:
            worker.interrupt()
            worker.close()
        site.folder.cleanup()


class _Orders:
    """Keeps Dask from searching every value of a batch for tasks and futures."""

    def __init__(self, items: Sequence[Order]) -> None:
        self.items = items


class DaskPool:
    """``scheduler`` is an address, or a ``distributed.Client``, which is then left open."""

    def __init__(self, launch: Launch, time_limit: float | None, scheduler: Any) -> None:
        self._owns_client = isinstance(scheduler, str)
        self._client = _connect(scheduler) if self._owns_client else scheduler
        self._name = uuid.uuid4().hex
        # As a task, and not as scattered data, it survives the death of every worker that holds it.
        job = _Job(self._name, pack(launch), time_limit)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            self._job = self._client.submit(_hold, job, key=f"pyfmi-driver-{self._name}")
        self._client.subscribe_topic(self._name, lambda event: _log.warning("%s", event[1]))
        self._executor = self._client.get_executor(pure=False)
        if not self._client.nthreads():
            _log.warning("The scheduler has no workers yet. Waiting for `dask worker` to join.")

    @property
    def size(self) -> int:
        return max(1, sum(self._client.nthreads().values()))

    def submit(self, orders: Sequence[Order]) -> "Future[Batch]":
        return self._executor.submit(_run_batch, self._job, _Orders(orders))

    def close(self) -> None:
        with suppress(OSError, RuntimeError):  # the cluster may be gone, and the results are safe here
            self._executor.shutdown(wait=False)
            self._client.unsubscribe_topic(self._name)
            self._client.run(_leave, self._name, on_error="ignore")
        if self._owns_client:
            self._client.close()


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError('Running on a cluster needs Dask. Run `pip install "dask[distributed]"`.') from None
    try:
        return Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at {address} ({error}). Start one with `dask scheduler`."
        ) from None
