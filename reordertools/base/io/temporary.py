"""Temporary folders, files that appear whole or not at all, and locks.

A run holds a lock on each of its temporary folders, which the system drops when the process ends. So the next run can
remove the folders of one that was killed outright. A lock is `flock` on the folder itself, so it leaves no file.
"""

import errno
import fcntl
import os
import re
import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from functools import partial
from typing import IO, BinaryIO

from reordertools.base.errors import ReorderError
from .streams import StrPath

SCRATCH_ADVICE = "free some space, or name another folder for temporary files with --temp-dir or $TMPDIR"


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


@contextmanager
def scratch_folder(parent: StrPath | None = None) -> Iterator[str]:
    """Make a folder under `parent` (default: $TMPDIR), and remove it on leaving."""
    import tempfile

    with ExitStack() as stack:
        with writing(parent := os.fspath(parent or tempfile.gettempdir()), SCRATCH_ADVICE):
            folder = stack.enter_context(_temporary_folder(parent, ""))
        yield folder


@contextmanager
def whole_file(path: StrPath, mode: int = 0o666) -> Iterator[BinaryIO]:
    """Write a draft in a hidden folder beside the file, and move it into place if the `with` block ends well.

    A new file gets the `mode`, less the umask. One that is replaced keeps its own.
    """
    if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device cannot be replaced
        with open(path, "wb", buffering=0) as stream:
            yield stream
        return
    parent, name = os.path.split(path := os.path.realpath(path))
    with _temporary_folder(parent, ".") as folder:
        with open(draft := os.path.join(folder, name), "wb", 0, opener=partial(os.open, mode=mode)) as stream:
            yield stream
        with suppress(FileNotFoundError):
            os.chmod(draft, os.stat(path).st_mode)
        os.replace(draft, path)


@contextmanager
def _temporary_folder(parent: str, prefix: str) -> Iterator[str]:
    import shutil
    import tempfile

    remove_abandoned(parent)
    with _locked(partial(tempfile.mkdtemp, "", prefix + _machine_prefix(), os.path.abspath(parent))) as folder:
        try:
            yield folder
        finally:
            with suppress(OSError):  # under another name, a remote worker that still runs cannot add files to it
                os.rename(folder, f"{folder}-done")
                folder += "-done"
            shutil.rmtree(folder, ignore_errors=True)


def _machine_prefix() -> str:
    """A network file system may not show our locks to other machines, so each removes only its own folders."""
    return f"reordertools-{zlib.crc32(os.fsencode(os.uname().nodename)):08x}"


def remove_abandoned(parent: str) -> None:
    """Remove our temporary folders that no process holds."""
    import shutil

    with suppress(OSError):
        for name in filter(re.compile(rf"\.?{_machine_prefix()}\w{{8}}(-done)?").fullmatch, os.listdir(parent)):
            with suppress(OSError), ExitStack() as stack:  # it is in use, or another user's
                stack.callback(os.close, lock := os.open(folder := os.path.join(parent, name), os.O_DIRECTORY))
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                shutil.rmtree(folder)


@contextmanager
def _locked(make: Callable[[], str], on_wait: Callable[[], None] = lambda: None) -> Iterator[str]:
    """Lock the file or folder that `make` returns, if any. It is asked again if another run removes or replaces it."""
    while path := make():
        with ExitStack() as stack:
            try:
                # NFS locks a file only if it is open for writing.
                lock = os.open(path, os.O_RDWR if os.path.isfile(path) and os.access(path, os.W_OK) else os.O_RDONLY)
            except FileNotFoundError:
                continue
            stack.callback(os.close, lock)
            with suppress(OSError):  # some file systems have no locks
                try:
                    fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                except BlockingIOError:
                    on_wait()
                    fcntl.flock(lock, fcntl.LOCK_EX)
                stack.callback(fcntl.flock, lock, fcntl.LOCK_UN)  # or a process forked meanwhile would keep it
            if os.path.exists(path) and os.path.samestat(os.fstat(lock), os.stat(path)):
                yield path
                return
    yield path


@contextmanager
def alone_in(folder: str, say: Callable[[str], None]) -> Iterator[None]:
    """Wait until no other run of ours uses the folder. If it has to be made, and then stays empty, it is removed."""
    made, path = [], os.path.abspath(folder)  # from the inside out
    while not os.path.lexists(path):
        made.append(path)
        path = os.path.dirname(path)

    def make() -> str:
        with writing(folder):
            os.makedirs(folder, exist_ok=True)
        return folder

    with _locked(make, partial(say, f"Waiting for another run in {folder} to end.")):
        try:
            yield
        finally:
            with suppress(OSError):
                for path in made:
                    os.rmdir(path)


def alone_with(file: str, say: Callable[[str], None]) -> AbstractContextManager[object]:
    """Wait until no other run of ours is about to replace this file. One that does not exist needs no lock."""
    on_wait = partial(say, f"Waiting for another run that writes {file} to end.")
    return _locked(lambda: file if os.path.isfile(file) else "", on_wait)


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


def cache_folder(*parts: str) -> str:
    """A place for files that outlive a run, but only save work."""
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return os.path.join(home, "reordertools", *parts)


def data_folder(*parts: str) -> str:
    """A place for files that trained models depend on, and that clearing the cache must therefore spare."""
    home = os.environ.get("XDG_DATA_HOME") or os.path.expanduser("~/.local/share")
    return os.path.join(home, "reordertools", *parts)
