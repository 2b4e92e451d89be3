"""How a program of ours ends: one line for an error, and a clean stop on a signal.

That line has the word `error`, since Moses's EMS looks for it and not at the exit status.
"""

import gc
import os
import signal
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

from reordertools.base.errors import OptionError, ReorderError, ReorderWarning
from . import progress, threads

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
_INSIST_SECONDS = 0.05
# With Python's own 700, a large import or the reading of a corpus would look for cycles hundreds of times.
_OBJECTS_PER_COLLECTION = 20_000


class _Stopped(BaseException):
    """Unwinds like Ctrl-C, so that workers and temporary files are removed on the way out."""


class _StopSignals:
    """Python drops an exception that is raised in a finaliser, and a library may catch it, above all in an import.

    So a timer raises it again until it gets through.
    """

    def __init__(self) -> None:
        self.received: int | None = None
        self._handled = [number for number in STOP_SIGNALS if signal.getsignal(number) != signal.SIG_IGN]  # nohup
        for number in self._handled:
            signal.signal(number, self._stop)

    def _stop(self, number: int, _: object) -> NoReturn:
        for other in STOP_SIGNALS:  # a second signal must not cut the clean-up short
            signal.signal(other, signal.SIG_IGN)
        self.received = number
        sys.unraisablehook = lambda _: None
        signal.signal(signal.SIGALRM, self._insist)
        signal.setitimer(signal.ITIMER_REAL, _INSIST_SECONDS, _INSIST_SECONDS)
        raise _Stopped

    def _insist(self, *_: object) -> None:
        error = sys.exception()
        while error and not isinstance(error, _Stopped | GeneratorExit):
            error = error.__context__
        if error is None:  # nothing is unwinding
            raise _Stopped

    def release(self) -> None:
        """Let a signal end the process at once, since there is nothing left to clean up."""
        signal.setitimer(signal.ITIMER_REAL, 0)
        for number in self._handled:
            signal.signal(number, signal.SIG_DFL)


@contextmanager
def as_program(name: str) -> Iterator[None]:
    def say(message: object) -> None:
        with suppress(OSError):
            print(f"{name}: {message}".replace("\n", " "), file=sys.stderr, flush=True)

    _fill_closed_streams()
    warnings.simplefilter("always", ReorderWarning)
    warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    threads.start_no_threads()
    progress.enable(say, bars=sys.stderr.isatty())
    signals = _StopSignals()
    try:
        try:
            yield
        finally:
            signals.release()
            if signals.received:  # however the program ended
                raise _Stopped
    except _Stopped:
        assert signals.received
        if signals.received != signal.SIGINT:
            say(f"error: stopped by {signal.Signals(signals.received).name}")
        _die_of(signals.received)
    except BrokenPipeError:
        _die_of(signal.SIGPIPE)
    except (ReorderError, OSError, MemoryError) as error:
        say(f"error: {'out of memory; lower --memory or --jobs' if isinstance(error, MemoryError) else error}")
        # Output that could not be written would fail again, with a traceback, as Python exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        sys.exit(2 if isinstance(error, OptionError) else 1)


def _fill_closed_streams() -> None:
    """The next file opened would take a closed stream's number, and get what compiled libraries print there.

    `sys.stdin` and `sys.stdout` stay None, so using them is still an error.
    """
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        os.set_inheritable(descriptor, True)
    os.close(descriptor)
    if sys.stderr is None:
        sys.stderr = open(os.devnull, "w")  # noqa: SIM115


def _die_of(number: int) -> NoReturn:
    """End as the signal would have ended us, which is how a shell knows to stop its loop."""
    signal.signal(number, signal.SIG_DFL)
    os.kill(os.getpid(), number)
    os._exit(128 + number)
