"""Who may read a work folder: nobody who cannot read each of its inputs."""

import os
import stat
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path


def withheld_permissions(inputs: Iterable[str], work: str) -> int:
    """The bits to take from the mode of what is made in `work`, as in a umask.

    An input is also private if a folder above it is. A folder that is above `work` too protects both alike.
    """
    place, folder = Path(os.path.realpath(work)), os.stat(work)
    group = folder.st_gid if folder.st_mode & stat.S_ISGID else os.getegid()  # of new files
    withheld = 0
    for path in map(Path, map(os.path.realpath, filter(os.path.exists, inputs))):
        needed = {path: stat.S_IROTH} | {one: stat.S_IXOTH for one in path.parents if not place.is_relative_to(one)}
        for step, bit in needed.items():
            status = step.stat()
            if not status.st_mode & bit:
                withheld |= stat.S_IRWXO
            if not status.st_mode & (bit << 3 if status.st_gid == group else bit):
                withheld |= stat.S_IRWXG
    return withheld


def restrict(path: Path, withheld: int) -> None:
    """Some file systems have no modes, and a link's target is not ours."""
    with suppress(OSError):
        if withheld and not path.is_symlink() and (mode := stat.S_IMODE(path.stat().st_mode)) & withheld:
            path.chmod(mode & ~withheld)
