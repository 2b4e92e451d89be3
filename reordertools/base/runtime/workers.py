"""The one way to run chunks in parallel: `workers.map(function, chunks)` yields the results in order.

Only a few chunks are under way at once, so memory stays constant and a slow reader holds the input back.
"""

import os
import re
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing
from itertools import chain, islice
from typing import Any, Generic, Self, TypeVar

from reordertools.base import options
from reordertools.base.errors import OptionError, ReorderError

Chunk = TypeVar("Chunk")
Result = TypeVar("Result")
MEGABYTE = 1 << 20
LEAST_MEMORY = MEGABYTE
# What a Python process holds before it has done any work.
PROCESS_MEMORY = 30 * MEGABYTE
_LEAST_WORKING_MEMORY = 16 * MEGABYTE


def job_count(jobs: int | None) -> int:
    """`jobs`, or the number of cores that this process may use."""
    if jobs is not None:
        options.JOBS.check(jobs)
        return jobs
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class LoadedByEachWorker(Generic[Chunk, Result]):
    """A function for a cluster that holds what cannot be sent. Only `load` is sent, and each worker calls it once."""

    def __init__(self, load: Callable[[], Callable[[Chunk], Result]]) -> None:
        self._load = load
        self._function: Callable[[Chunk], Result] | None = None
        self._lock = threading.Lock()  # a worker may have several threads

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._load,)

    def __call__(self, chunk: Chunk) -> Result:
        with self._lock:
            self._function = self._function or self._load()
            return self._function(chunk)


class Workers:
    """This process, `jobs` forked ones or a dask cluster. Leaving the `with` block stops all work."""

    def __init__(self, jobs: int | None = None, scheduler: str | None = None, line_buffered: bool = False) -> None:
        """If `line_buffered`, each chunk is answered before the next is read."""
        self.jobs = job_count(jobs)
        self.is_line_buffered = line_buffered
        self._running = ExitStack()
        self._cluster = None
        if scheduler:
            from .cluster import Cluster

            self._cluster = self._running.enter_context(closing(Cluster(scheduler)))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._running.close()

    @property
    def is_cluster(self) -> bool:
        return self._cluster is not None

    def require_shared(self, folder: str, option: str = "--temp-dir") -> None:
        """Refuse to go on unless every worker can see the folder, which the user chooses with `option`."""
        if self._cluster:
            self._cluster.require_shared(folder, option)

    def map(self, function: Callable[[Chunk], Result], chunks: Iterable[Chunk]) -> Iterator[Result]:
        """Local workers inherit `function` and all that it holds; for a cluster it must pickle."""
        if self._cluster:
            yield from self._cluster.map(function, chunks, self.is_line_buffered)
            return
        chunks = iter(chunks)
        opening: list[Chunk] = []
        try:
            opening.extend(islice(chunks, 2 if self.jobs > 1 and not self.is_line_buffered else 0))
        except ReorderError:
            yield from map(function, opening)  # a fault in the first chunk comes first
            raise
        alone = len(opening) < 2  # forking for one chunk would only slow the start
        chunks = chain(iter(opening), chunks)
        del opening
        if alone:
            yield from map(function, chunks)
            return
        from .pool import Pool

        # A pool holds `function`, which may hold a large model, so it is let go as soon as it is done.
        with self._running.enter_context(ExitStack()) as running:
            yield from running.enter_context(closing(Pool(function, self.jobs))).map(chunks)


def parse_size(size: int | str) -> int:
    """Bytes from a number, or from text such as `500M` or `1.5G`."""
    if isinstance(size, str):
        match = re.fullmatch(r"(\d+(?:\.\d+)?)\s*([KMGT]?)(?:I?B)?", size.strip().upper())
        if not match:
            raise OptionError(f"{size!r} is not an amount of memory; write it like 500M or 2G")
        size = int(float(match[1]) * 1024 ** " KMGT".index(match[2] or " "))
    if size < LEAST_MEMORY:
        raise OptionError(f"{size} bytes is too little memory; give a unit, as in 500M or 2G")
    return size


def working_memory(total: int, processes: int = 1) -> int:
    """What each of several processes may spend on data. It is never 0, even if the budget is too small."""
    return max(total // processes - PROCESS_MEMORY, min(total, _LEAST_WORKING_MEMORY))


def affordable_workers(total: int, wanted: int) -> int:
    """How many workers fit in the budget beside the process that feeds them."""
    return max(1, min(wanted, total // (PROCESS_MEMORY + _LEAST_WORKING_MEMORY) - 1))
