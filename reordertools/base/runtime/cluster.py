"""Chunks on the workers of a dask.distributed scheduler."""

import logging
import os
import time
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from typing import Any

from reordertools.base.errors import ReorderError, missing_extra
from .pool import attempt
from .workers import Chunk, Result

_CONNECT_SECONDS = 5
_WORKER_WAIT_VARIABLE = "REORDERTOOLS_WORKER_WAIT"
_DEFAULT_WORKER_WAIT_SECONDS = 30


class Cluster:
    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise missing_extra("--scheduler", "dask.distributed", "cluster") from None
        for logger in ("distributed", "distributed.client"):  # a fault is reported once, as one line
            logging.getLogger(logger).setLevel(logging.CRITICAL)
        self._address = address
        self._task_died = distributed.KilledWorker
        try:
            self._client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise ReorderError(
                f"no dask scheduler answers at {address} ({str(error).splitlines()[0]}); "
                "start one with `dask scheduler`, or leave out --scheduler"
            ) from None
        self._checked_workers: set[str] = set()
        try:
            with self._faults():
                _require_package({f"the scheduler at {address}": self._client.run_on_scheduler(_package_probe())})
        except ReorderError:
            self.close()
            raise

    def close(self) -> None:
        with suppress(OSError):
            self._client.close(timeout=_CONNECT_SECONDS)

    def require_shared(self, folder: str, option: str) -> None:
        with self._faults():
            self._threads()
            sees = self._client.run(os.path.isdir, folder)
        for worker, visible in sees.items():
            if not visible:
                raise ReorderError(
                    f"the worker at {worker} cannot see {folder}; "
                    f"give a {option} on a file system that all workers share"
                )

    def map(self, function: Callable[[Chunk], Result], chunks: Iterable[Chunk], one_by_one: bool) -> Iterator[Result]:
        pending: deque[Any] = deque()
        with self._faults(), warnings.catch_warnings():
            # The function may hold a large model, so it is sent once. Scattering it, as dask would advise here,
            # would lose it with the last worker that has it.
            warnings.filterwarnings("ignore", "Sending large graph")
            sent_function = self._client.submit(_giving(function), pure=False)
        for chunk in chunks:
            with self._faults():
                pending.append(self._client.submit(_applying_to(chunk), sent_function, pure=False))
                window = 1 if one_by_one else 2 * self._threads()
            while len(pending) >= window:
                yield self._result(pending.popleft())
        while pending:
            yield self._result(pending.popleft())

    def _result(self, future: Any) -> Any:
        """A task returns its own error, since dask would raise it as it does a fault of the cluster."""
        outcome = None
        with self._faults():
            while outcome is None:
                try:
                    outcome = future.result(timeout=1)
                except TimeoutError:
                    self._threads()
        error, result = outcome
        if error:
            raise error
        return result

    def _threads(self) -> int:
        """The cluster's size. Waits a while for a first worker, or for one to replace the last."""
        patience = float(os.environ.get(_WORKER_WAIT_VARIABLE, _DEFAULT_WORKER_WAIT_SECONDS))
        deadline = time.monotonic() + patience
        while True:
            if self._client.status != "running":
                raise CancelledError
            if threads := self._client.nthreads():
                self._check_workers(threads.keys() - self._checked_workers)
                return int(sum(threads.values()))
            if time.monotonic() > deadline:
                raise ReorderError(
                    f"the scheduler at {self._address} has had no workers for {patience:g} s; start some "
                    f"with `dask worker {self._address}`, or set {_WORKER_WAIT_VARIABLE} to wait longer"
                )
            time.sleep(0.2)

    def _check_workers(self, addresses: set[str]) -> None:
        """A worker without the package would drop each task in silence. One that has just died gives no answer."""
        if addresses:
            answers = self._client.run(_package_probe(), workers=list(addresses), on_error="ignore")
            _require_package({f"the worker at {address}": answer for address, answer in answers.items()})
            self._checked_workers |= addresses

    @contextmanager
    def _faults(self) -> Iterator[None]:
        try:
            yield
        except self._task_died:
            raise ReorderError("dask workers keep dying on one chunk; give them more memory") from None
        except ReorderError:
            raise
        except Exception as error:
            if self._client.status == "running" and not isinstance(error, CancelledError | OSError):
                raise
            raise ReorderError(f"lost the dask scheduler at {self._address}; restart it and run again") from None


def _package_probe() -> Callable[[], str]:
    """A closure is sent as code, so it runs where this module is missing."""

    def why_it_cannot_be_imported() -> str:
        try:
            __import__("reordertools")
        except ImportError as error:
            return str(error)
        return ""

    return why_it_cannot_be_imported


def _require_package(answers: dict[str, str]) -> None:
    for place, fault in answers.items():
        if fault:
            raise ReorderError(f"{place} cannot import reordertools ({fault}); install it there, and start that again")


# Values go to dask inside closures, since it would search a bare tuple or list for tasks.
def _giving(function: Callable[[Chunk], Result]) -> Callable[[], Callable[[Chunk], Result]]:
    def reordertools_function() -> Callable[[Chunk], Result]:
        return function

    return reordertools_function


def _applying_to(chunk: Chunk) -> Callable[[Callable[[Chunk], object]], object]:
    def reordertools_chunk(function: Callable[[Chunk], object]) -> object:
        return attempt(function, chunk)

    return reordertools_chunk
