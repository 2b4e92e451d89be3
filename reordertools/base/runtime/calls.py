"""Child processes that end when we do: a forked function that prints to a log, or another program with its children."""

import os
import pickle
import resource
import signal
import subprocess
import sys
import traceback
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any, BinaryIO, NamedTuple, NoReturn

from .pool import die_with, exit_code
from .process import STOP_SIGNALS, as_program

_MAXRSS_BYTES = 1 if sys.platform == "darwin" else 1024
# The program gets a process group of its own, with a watcher that stops the group when our pipe closes.
# The system closes the pipe even if we are killed outright.
_WATCHED = 'exec 3<&0 < /dev/null; (read -r _ <&3; kill 0) & exec "$@" 3<&-'


class Outcome(NamedTuple):
    failure: str | None = None
    result: Any = None
    megabytes: int = 0  # of its largest process


class Call:
    """`multiprocessing.connection.wait` takes calls, and returns those that have an outcome."""

    def __init__(self, function: Callable[[], object], log: BinaryIO) -> None:
        parent_id, (ours, theirs) = os.getpid(), os.pipe()
        # Until the child has handlers of its own, a signal would unwind its copy of our stack.
        unblocked = signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)
        try:
            self._process = os.fork()
            if self._process == 0:
                _serve(function, log, theirs, parent_id)
            self._answer = os.fdopen(ours, "rb")
        finally:
            os.close(theirs)
            signal.pthread_sigmask(signal.SIG_SETMASK, unblocked)

    def fileno(self) -> int:
        return self._answer.fileno()

    def outcome(self) -> Outcome:
        """Wait for the process to end, and return its outcome."""
        with self._answer:
            answer = self._answer.read()
        status = exit_code(self._process)
        if status < 0:
            return Outcome(f"it was killed by {signal.Signals(-status).name}")
        outcome: Outcome = pickle.loads(answer) if answer else Outcome(f"it stopped with status {status}")
        return outcome

    def stop(self) -> None:
        """Ask the process to end, which gives it time to remove its temporary files."""
        with suppress(ProcessLookupError):
            os.kill(self._process, signal.SIGTERM)
        self.outcome()


def _serve(function: Callable[[], object], log: BinaryIO, answer: int, parent_id: int) -> NoReturn:
    try:
        die_with(parent_id)
        for stream, source in enumerate([os.open(os.devnull, os.O_RDONLY), log.fileno(), log.fileno()]):
            os.dup2(source, stream)
        sys.stdout = sys.stderr = os.fdopen(2, "w", buffering=1, encoding="utf-8", errors="backslashreplace")
        signal.signal(signal.SIGTERM, signal.SIG_DFL)  # `stop` must work even if SIGTERM was ignored at the start
        with as_program("reordertools"), open(answer, "wb") as pipe:
            signal.pthread_sigmask(signal.SIG_UNBLOCK, STOP_SIGNALS)
            try:
                outcome = Outcome(None, function(), _peak_megabytes())
            except Exception as error:
                pickle.dump(Outcome(str(error) or type(error).__name__), pipe)
                raise
            pickle.dump(outcome, pipe)
    except Exception:
        traceback.print_exc()
    finally:
        os._exit(0)


def _peak_megabytes() -> int:
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return max(usage.ru_maxrss for usage in usages) * _MAXRSS_BYTES >> 20


def run_program(command: Sequence[str], environment: Mapping[str, str]) -> int:
    """Run a program, and return its exit status. `environment` is added to our own."""
    watched, variables = ["/bin/sh", "-c", _WATCHED, "sh", *command], {**os.environ, **environment}
    with subprocess.Popen(watched, stdin=subprocess.PIPE, env=variables, start_new_session=True) as process:
        try:
            return process.wait()
        finally:
            process.kill()
