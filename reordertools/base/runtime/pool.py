"""Forked workers, each on a connection of its own.

The standard pools share one result queue, and hang if a worker dies while it writes there.
Here a dead worker is an end of file, and the workers die with their parent.
"""

import ctypes
import os
import pickle
import signal
import socket
import sys
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from multiprocessing.connection import wait
from typing import Any, Generic, NoReturn

from reordertools.base.errors import ReorderError
from .process import STOP_SIGNALS
from .workers import Chunk, Result

_PR_SET_PDEATHSIG = 1
_END: Any = object()


class _Connection:
    def __init__(self, end: socket.socket) -> None:
        end.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 1 << 20)
        self.socket = end
        self._file = end.makefile("rwb")

    def send(self, message: object) -> None:
        pickle.dump(message, self._file, pickle.HIGHEST_PROTOCOL)
        self._file.flush()

    def receive(self) -> Any:
        return pickle.load(self._file)

    def close(self) -> None:
        with suppress(OSError):
            self._file.close()
        self.socket.close()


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
                for worker in _answering(busy):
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
            with suppress(ProcessLookupError):
                os.kill(process, signal.SIGKILL)
            exit_code(process)
            worker.close()

    def _fork(self) -> _Connection:
        parent_id = os.getpid()
        ours, theirs = map(_Connection, socket.socketpair())
        # A signal between the fork and the bookkeeping would leave a worker behind.
        unblocked = signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)
        try:
            process = os.fork()
            if process == 0:
                self._serve(parent_id, theirs, ours)
            self._processes[ours] = process
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, unblocked)
            theirs.close()
        return ours

    def _serve(self, parent_id: int, parent: _Connection, unused: _Connection) -> NoReturn:
        try:
            signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent stops its workers itself
            for number in (signal.SIGTERM, signal.SIGHUP):
                if signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
                    signal.signal(number, signal.SIG_DFL)
            die_with(parent_id)
            signal.pthread_sigmask(signal.SIG_UNBLOCK, STOP_SIGNALS)
            for connection in (unused, *self._processes):
                connection.close()
            while True:
                parent.send(attempt(self._function, parent.receive()))
        finally:
            with suppress(Exception):  # nothing may keep a worker from ending here
                sys.stderr.flush()
            os._exit(1)

    def _report_death(self, worker: _Connection) -> NoReturn:
        worker.close()
        status = exit_code(self._processes.pop(worker))
        how = f"was killed by {signal.Signals(-status).name}" if status < 0 else "stopped"
        raise ReorderError(f"a worker process {how}; if memory ran out, try fewer --jobs") from None


def _answering(workers: Collection[_Connection]) -> list[_Connection]:
    """Wait until some of the workers have a result, or have died."""
    ready = wait([worker.socket for worker in workers])
    return [worker for worker in workers if worker.socket in ready]


def exit_code(process: int) -> int:
    try:
        return os.waitstatus_to_exitcode(os.waitpid(process, 0)[1])
    except ChildProcessError:  # we were started with SIGCHLD ignored, so the system keeps no codes
        return 1


def die_with(parent_id: int) -> None:
    """Have Linux kill this worker when its parent ends. Elsewhere a worker notices once its chunk is done."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))
    if os.getppid() != parent_id:
        os._exit(1)


def _read_ahead(chunks: Iterator[Chunk]) -> tuple[Chunk, ReorderError | None]:
    """A fault in the input waits its turn, so that the first fault is reported at any number of jobs."""
    try:
        return next(chunks, _END), None
    except ReorderError as error:
        return _END, error


def attempt(function: Callable[[Chunk], Result], chunk: Chunk) -> tuple[Exception | None, Result | None]:
    """The error or the result, to send to another process."""
    try:
        return None, function(chunk)
    except Exception as error:
        if not isinstance(error, ReorderError):
            import traceback

            error.add_note(traceback.format_exc())
        return error, None
