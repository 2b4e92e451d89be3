"""NumPy's linear algebra runs on one thread.

`--jobs` decides how many cores are used, and sums that are split over threads would differ between machines.
"""

import os
from contextlib import AbstractContextManager
from functools import cache
from typing import Any


def start_no_threads() -> None:
    """For our own programs, before NumPy is imported. A library must not change its caller's environment."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def one_thread() -> AbstractContextManager[object]:
    limit: AbstractContextManager[object] = _controller().limit(limits=1)
    return limit


@cache
def _controller() -> Any:
    """It finds the libraries that are loaded, which takes too long to repeat for each batch."""
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()
