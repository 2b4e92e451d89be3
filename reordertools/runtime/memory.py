"""Memory budgets."""

import re

from reordertools.errors import OptionError

MEGABYTE = 1 << 20
LEAST_MEMORY = MEGABYTE
# What a Python process holds before it has done any work.
PROCESS_MEMORY = 30 * MEGABYTE
_LEAST_WORKING_MEMORY = 16 * MEGABYTE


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
    """What each of several processes may spend on data. A budget too small to keep still gets a little."""
    return max(total // processes - PROCESS_MEMORY, min(total, _LEAST_WORKING_MEMORY))


def affordable_workers(total: int, wanted: int) -> int:
    """How many workers fit in the budget beside the process that feeds them."""
    return max(1, min(wanted, total // (PROCESS_MEMORY + _LEAST_WORKING_MEMORY) - 1))
