"""Files and folders that appear whole or not at all, and scratch space that is always removed."""

import errno
import fcntl
import os
import stat
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import IO, BinaryIO

from reordertools.errors import ReorderError
from reordertools.runtime.leftovers import claim, remove_abandoned

StrPath = str | os.PathLike[str]


@contextmanager
def writing(name: str, advice: str = "free some space or write elsewhere") -> Iterator[None]:
    """Turn a failed write into an error that names the file."""
    try:
        yield
    except BrokenPipeError:
        raise BrokenPipeError from None  # without its number, or click would turn it into exit status 1
    except OSError as error:
        if isinstance(error, FileNotFoundError):
            advice = "create its folder first"
        elif isinstance(error, PermissionError | IsADirectoryError | NotADirectoryError):
            advice = "write elsewhere"
        raise ReorderError(f"{name}: cannot write: {error.strerror or error}; {advice}") from None


def write_through(file: IO[bytes], data: bytes) -> None:
    """Write and flush. If that fails the file is closed, since a later close would fail again and hide the cause."""
    try:
        file.write(data)
        file.flush()
    except OSError:
        with suppress(OSError):
            file.close()
        raise


class WholeFile:
    """Written under a hidden name beside its place, and renamed by `commit`."""

    def __init__(self, path: StrPath, mode: int = 0o666) -> None:
        """A new file gets the `mode`, less the umask. One that is replaced keeps its own."""
        self._draft: str | None = None
        existing = os.stat(path) if os.path.exists(path) else None
        if existing and not stat.S_ISREG(existing.st_mode):  # a pipe or a device cannot be replaced
            self.stream: BinaryIO = open(path, "wb")  # noqa: SIM115
            return
        self._path = os.path.realpath(path)
        folder, name = os.path.split(self._path)
        self._draft, self._lock = claim(folder, partial(_new_file, mode), draft_of=name)
        self.stream = open(os.dup(self._lock), "wb")  # noqa: SIM115
        if existing:
            os.fchmod(self.stream.fileno(), stat.S_IMODE(existing.st_mode))

    def commit(self) -> None:
        self.stream.close()
        if self._draft:
            os.replace(self._draft, self._path)
            self._release()

    def discard(self) -> None:
        """Remove what has not been committed."""
        if self._draft:
            with suppress(FileNotFoundError):
                os.unlink(self._draft)
            self._release()
        with suppress(OSError):
            self.stream.close()

    def _release(self) -> None:
        self._draft = None
        with suppress(OSError):
            os.close(self._lock)


def move_whole(source: StrPath, place: StrPath) -> None:
    """The place's folder is made if need be, and may be on another file system."""
    import shutil

    with writing(os.fspath(place)):
        os.makedirs(folder := os.path.dirname(place) or ".", exist_ok=True)
        try:
            os.replace(source, place)
        except OSError as error:
            if error.errno != errno.EXDEV:
                raise
            with scratch_folder(folder) as scratch:
                os.replace(shutil.copy(source, scratch), place)


def link_or_copy(original: StrPath, copy: StrPath) -> None:
    """Share the file by a hard link if possible. That is safe only if it is never changed in place."""
    import shutil

    with writing(os.fspath(copy)):
        try:
            os.link(os.path.realpath(original), copy)
        except OSError:  # not every file system has links
            shutil.copyfile(original, copy)


@contextmanager
def alone_in(folder: str, say: Callable[[str], None]) -> Iterator[None]:
    """Wait until no other run of ours uses the folder. If it has to be made, and then stays empty, it is removed."""
    made = []  # from the inside out
    path = os.path.abspath(folder)
    while not os.path.lexists(path):
        made.append(path)
        path = os.path.dirname(path)
    lock = _lock(folder, lambda: _open_folder(folder), lambda: say(f"Waiting for another run in {folder} to end."))
    try:
        yield
    finally:
        with suppress(OSError):
            for path in made:
                os.rmdir(path)
        _unlock(lock)


@contextmanager
def alone_with(file: str, say: Callable[[str], None]) -> Iterator[None]:
    """Wait until no other run of ours is about to replace this file. One that does not exist yet needs no lock."""
    if not os.path.isfile(file):
        yield
        return
    mode = os.O_RDWR if os.access(file, os.W_OK) else os.O_RDONLY  # NFS locks a file only if it is open for writing
    lock = _lock(file, lambda: os.open(file, mode), lambda: say(f"Waiting for another run that writes {file} to end."))
    try:
        yield
    finally:
        _unlock(lock)


def _open_folder(folder: str) -> int:
    os.makedirs(folder, exist_ok=True)
    return os.open(folder, os.O_RDONLY)


def _lock(path: str, open_it: Callable[[], int], on_wait: Callable[[], None]) -> int:
    while True:
        with writing(path):
            lock = open_it()
        with suppress(OSError):  # some file systems have no locks
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                on_wait()
                fcntl.flock(lock, fcntl.LOCK_EX)
        with suppress(FileNotFoundError):  # the other run may have removed or replaced it
            if os.path.samestat(os.fstat(lock), os.stat(path)):
                return lock
        os.close(lock)


def _unlock(lock: int) -> None:
    with suppress(OSError):
        fcntl.flock(lock, fcntl.LOCK_UN)  # a process that was forked meanwhile would otherwise keep it
    os.close(lock)


def _new_file(mode: int, path: str) -> int:
    return os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode)


def _new_folder(path: str) -> int:
    while True:
        os.mkdir(path, 0o700)
        with suppress(FileNotFoundError):  # another run may take it for abandoned until it is locked
            return os.open(path, os.O_RDONLY)


@contextmanager
def scratch_folder(parent: StrPath | None = None) -> Iterator[str]:
    """A new folder under `parent` (default: $TMPDIR), removed on leaving. So are those that killed runs left there."""
    import shutil
    import tempfile

    parent = os.fspath(parent or tempfile.gettempdir())
    remove_abandoned(parent)
    with writing(parent, SCRATCH_ADVICE):
        folder, lock = claim(os.path.abspath(parent), _new_folder)
    try:
        yield folder
    finally:
        # Once the folder has another name, a remote worker that is still running cannot add files to it.
        with suppress(OSError):
            os.rename(folder, folder + "-done")
            folder += "-done"
        shutil.rmtree(folder, ignore_errors=True)
        os.close(lock)


SCRATCH_ADVICE = "free some space, or name another folder for temporary files with --temp-dir or $TMPDIR"


def cache_folder(*parts: str) -> str:
    """A place for files that outlive a run, but only save work."""
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return os.path.join(home, "reordertools", *parts)


def data_folder(*parts: str) -> str:
    """A place for files that trained models depend on, and that clearing the cache must therefore spare."""
    home = os.environ.get("XDG_DATA_HOME") or os.path.expanduser("~/.local/share")
    return os.path.join(home, "reordertools", *parts)
