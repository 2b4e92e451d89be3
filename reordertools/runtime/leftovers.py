"""Temporary files and folders that the next run can remove if this one is killed outright.

Their maker holds a lock on each, which the system drops when the process ends. So one that
has our kind of name and can be locked is abandoned. The name also stands for the machine,
since a network file system may not show a lock to the others.
"""

import fcntl
import os
import re
import zlib
from collections.abc import Callable
from contextlib import suppress


def _mark() -> str:
    return f"reordertools-{zlib.crc32(os.fsencode(os.uname().nodename)):08x}"


def claim(folder: str, create: Callable[[str], int], draft_of: str | None = None) -> tuple[str, int]:
    """A new path in `folder`, and the descriptor that `create(path)` opened. Close that last: it holds the lock."""
    while True:
        name = _mark() + os.urandom(4).hex()
        path = os.path.join(folder, name if draft_of is None else f".{draft_of[:50]}.{name}.part")
        descriptor = create(path)
        with suppress(OSError):  # where there are no locks, nothing is ever taken for abandoned
            fcntl.flock(descriptor, fcntl.LOCK_EX)
        if os.path.exists(path):  # or else another run removed it before we held the lock
            return path, descriptor
        os.close(descriptor)


def remove_abandoned(folder: str) -> None:
    unique = _mark() + "[0-9a-f]{8}"
    ours = re.compile(rf"{unique}(-done)?|\..*\.{unique}\.part", re.DOTALL)
    with suppress(OSError):
        for name in filter(ours.fullmatch, os.listdir(folder)):
            with suppress(OSError):  # it is in use, or another user's
                _remove_unless_locked(os.path.join(folder, name))


def _remove_unless_locked(path: str) -> None:
    import shutil

    is_folder = os.path.isdir(path)
    # NFS locks a file only if it is open for writing.
    descriptor = os.open(path, (os.O_RDONLY if is_folder else os.O_WRONLY) | os.O_NOFOLLOW | os.O_NONBLOCK)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        if is_folder:
            shutil.rmtree(path)
        else:
            os.unlink(path)
    finally:
        os.close(descriptor)
