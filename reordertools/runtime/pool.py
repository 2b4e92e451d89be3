"""Forked workers, each on a connection of its own.

The standard pools share one result queue, and hang if a worker dies while it writes there.
Here a dead worker is an end of file, and so is a dead parent.
"""

import os
import pickle
import select
import signal
import socket
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, Generic, NoReturn, TypeVar

from reordertools.errors import ReorderError

Chunk = TypeVar("Chunk")
Result = TypeVar("Result")

_STOP_SIGNALS = {signal.SIGINT, signal.SIGTERM, signal.SIGHUP}
_END: Any = object()


class _Connection:
    def __init__(self, end: socket.socket) -> None:
        end.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 1 << 20)
        self._socket = end
        self._file = end.makefile("rwb")

    def fileno(self) -> int:
        return self._socket.fileno()

    def send(self, message: object) -> None:
        pickle.dump(message, self._file, pickle.HIGHEST_PROTOCOL)
        self._file.flush()

    def receive(self) -> Any:
        return pickle.load(self._file)

    def close(self) -> None:
        with suppress(OSError):
            self._file.close()
        self._socket.close()


class Pool(Generic[Chunk, Result]):
    def __init__(self, function: Callable[[Chunk], Result], size: int) -> None:
        self._function = function
        self._size = size
        self._processes: dict[_Connection, int] = {}

    def map(self, chunks: Iterator[Chunk]) -> Iterator[Result]:
        idle: list[_Connection] = []
        busy: dict[_Connection, int] = {}
        finished: dict[int, tuple[Exception | None, Result]] = {}
        sent = delivered = 0
        upcoming, unreadable = _read_ahead(chunks)
        while True:
            while upcoming is not _END and len(busy) < self._size and sent - delivered < 2 * self._size:
                worker = idle.pop() if idle else self._fork()
                try:
                    worker.send(upcoming)
                except OSError:
                    self._report_death(worker)
                busy[worker] = sent
                sent += 1
                upcoming, unreadable = _read_ahead(chunks)
            if delivered in finished:
                error, result = finished.pop(delivered)
                if error:
                    raise error
                delivered += 1
                yield result
                del result
            elif busy:
                for worker in select.select(list(busy), [], [])[0]:
                    try:
                        finished[busy.pop(worker)] = worker.receive()
                    except (EOFError, OSError, pickle.UnpicklingError):
                        self._report_death(worker)
                    idle.append(worker)
            elif unreadable:
                raise unreadable
            else:
                return

    def close(self) -> None:
        while self._processes:
            worker, process = self._processes.popitem()
            os.kill(process, signal.SIGKILL)
            os.waitpid(process, 0)
            worker.close()

    def _fork(self) -> _Connection:
        ours, theirs = map(_Connection, socket.socketpair())
        # A signal between the fork and the bookkeeping would leave a worker behind.
        unblocked = signal.pthread_sigmask(signal.SIG_BLOCK, _STOP_SIGNALS)
        try:
            process = os.fork()
            if process == 0:
                self._serve(theirs, ours)
            self._processes[ours] = process
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, unblocked)
            theirs.close()
        return ours

    def _serve(self, parent: _Connection, unused: _Connection) -> NoReturn:
        try:
            signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent stops its workers itself
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
            signal.signal(signal.SIGHUP, signal.SIG_DFL)
            signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOP_SIGNALS)
            for connection in (unused, *self._processes):
                connection.close()
            while True:
                parent.send(_attempt(self._function, parent.receive()))
        finally:
            sys.stderr.flush()
            os._exit(1)

    def _report_death(self, worker: _Connection) -> NoReturn:
        worker.close()
        status = os.waitstatus_to_exitcode(os.waitpid(self._processes.pop(worker), 0)[1])
        how = f"was killed by {signal.Signals(-status).name}" if status < 0 else "stopped"
        raise ReorderError(f"a worker process {how}; if memory ran out, try fewer --jobs") from None


def _read_ahead(chunks: Iterator[Chunk]) -> tuple[Chunk, ReorderError | None]:
    """A fault in the input waits its turn, so that the first fault is reported at any number of jobs."""
    try:
        return next(chunks, _END), None
    except ReorderError as error:
        return _END, error


def _attempt(function: Callable[[Chunk], Result], chunk: Chunk) -> tuple[Exception | None, Result | None]:
    try:
        return None, function(chunk)
    except Exception as error:
        if not isinstance(error, ReorderError):
            import traceback

            error.add_note(traceback.format_exc())
        return error, None
