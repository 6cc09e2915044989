"""Worker processes on a Dask cluster. The FMUs travel with the work, so no disk is shared."""

import logging
import queue
import tempfile
import threading
import uuid
from collections.abc import Sequence
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from pyfmi_driver import __version__
from pyfmi_driver.engine.launch import Launch
from pyfmi_driver.engine.worker import Order, Worker
from pyfmi_driver.ensemble.local_pool import Batch, run_on_idle_worker
from pyfmi_driver.errors import InputError, SimulationError

_SECONDS_TO_CONNECT = 10
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class _Shipment:
    name: str
    version: str
    launch: Launch
    time_limit: float | None
    files: list[bytes]


class _Site:
    """A study's files and processes on one Dask worker."""

    def __init__(self, shipment: _Shipment) -> None:
        if shipment.version != __version__:
            raise SimulationError(
                f"A worker has pyfmi-driver {__version__}, not {shipment.version}. Install the same."
            )
        self.folder = tempfile.TemporaryDirectory(prefix="pyfmi-driver-", ignore_cleanup_errors=True)
        experiment, components = shipment.launch.experiment, []
        for index, (component, content) in enumerate(
            zip(experiment.system.components, shipment.files, strict=True)
        ):
            path = Path(self.folder.name, str(index), component.fmu.path.name)
            path.parent.mkdir()
            path.write_bytes(content)
            components.append(replace(component, fmu=replace(component.fmu, path=path)))
        system = replace(experiment.system, components=tuple(components))
        self.launch = replace(shipment.launch, experiment=replace(experiment, system=system))
        self.idle: queue.LifoQueue[Worker] = queue.LifoQueue()
        self.workers: list[Worker] = []


_sites: dict[str, _Site] = {}
_sites_lock = threading.Lock()


def _hold(shipment: _Shipment) -> _Shipment:
    return shipment


def _run_batch(shipment: _Shipment, orders: "_Orders") -> Batch:
    with _sites_lock:
        if shipment.name not in _sites:
            _sites[shipment.name] = _Site(shipment)
        site = _sites[shipment.name]
        if site.idle.empty():
            site.workers.append(Worker(site.launch, shipment.time_limit))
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
        if launch.engine == "omc":
            raise InputError("The omc engine runs on this machine only. Use the native engine on a cluster.")
        self._owns_client = isinstance(scheduler, str)
        self._client = _connect(scheduler) if self._owns_client else scheduler
        self._name = uuid.uuid4().hex
        files = [component.fmu.path.read_bytes() for component in launch.experiment.system.components]
        # As a task, and not as scattered data, it survives the death of every worker that holds it.
        shipment = _Shipment(self._name, __version__, launch, time_limit, files)
        self._shipment = self._client.submit(_hold, shipment, key=f"pyfmi-driver-{self._name}")
        self._executor = self._client.get_executor(pure=False)
        if not self._client.nthreads():
            _log.warning("The scheduler has no workers yet. Waiting for `dask worker` to join.")

    @property
    def size(self) -> int:
        return max(1, sum(self._client.nthreads().values()))

    def submit(self, orders: Sequence[Order]) -> "Future[Batch]":
        return self._executor.submit(_run_batch, self._shipment, _Orders(orders))

    def close(self) -> None:
        with suppress(OSError, RuntimeError):  # the cluster may be gone, and the results are safe here
            self._executor.shutdown(wait=False)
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
