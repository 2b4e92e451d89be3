"""Threads: the lock around shared models, and the limit that keeps NumPy's linear algebra on one thread.

`--jobs` decides how many cores are used, and sums that are split over threads would differ between machines.
"""

import os
import threading
from functools import cache
from typing import Any

# Threads hold this while they use a model that works on one text at a time, such as a decoder or a parser. A fork waits
# for it, or the child would inherit a model in the middle of its work. There is only one such lock, so that threads and
# forks cannot deadlock. Never hold it while running a caller's code, such as an iterator of input.
MODEL_LOCK = threading.RLock()


def start_no_threads() -> None:
    """For our own programs, before NumPy is imported. A library must not change its caller's environment."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


class _SharedLimit:
    """The limit is the whole process's, so of several threads the first to come sets it, and the last lifts it."""

    def __init__(self) -> None:
        self._lock, self._users = threading.Lock(), 0
        self._usual: list[tuple[Any, int]] = []  # each library, with its number of threads

    def __enter__(self) -> None:
        with self._lock:
            self._users += 1
            if self._users == 1:
                self._usual = [(library, library.get_num_threads()) for library in _libraries()]
                for library, _ in self._usual:
                    library.set_num_threads(1)

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._users -= 1
            for library, threads in () if self._users else self._usual:
                library.set_num_threads(threads)


one_thread = _SharedLimit()


@cache
def _libraries() -> list[Any]:
    """Finding the libraries that are loaded takes too long to repeat for each batch."""
    from threadpoolctl import ThreadpoolController

    return list(ThreadpoolController().select(user_api="blas").lib_controllers)


os.register_at_fork(before=MODEL_LOCK.acquire, after_in_parent=MODEL_LOCK.release, after_in_child=MODEL_LOCK.release)
