"""Results of slow chunks, kept until the whole job is done so that an interrupted one can resume."""

import hashlib
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from reordertools.base.io.decoding import zstd
from reordertools.base.io.output import open_outputs
from reordertools.base.io.temporary import remove_abandoned, writing
from reordertools.base.runtime.workers import Chunk, Workers

_SUFFIX = ".checkpoint"
_MADE_BY_US = ".made-by-reordertools"  # an empty file, which tells a resumed run that the folder may go too
_DIGEST_BYTES = 16
_PRIVATE = 0o600


class Checkpoints:
    """A result is filed under a hash of its chunk and the job's settings, so a stale one is never found.

    Only the user can read the files, since they hold the text of an input that may be private.
    """

    def __init__(self, folder: str, settings: object) -> None:
        self.resumed = 0
        self._folder = folder
        self._settings = repr(settings).encode()
        self._paths: list[str] = []

    def map(self, workers: Workers, function: Callable[[Chunk], bytes], chunks: Iterable[Chunk]) -> Iterator[bytes]:
        pending: deque[tuple[str, bytes | None]] = deque()

        def unfinished() -> Iterator[Chunk | None]:
            for chunk in chunks:
                path = os.path.join(self._folder, _digest(self._settings + repr(chunk).encode()).hex() + _SUFFIX)
                self._paths.append(path)
                pending.append((path, _load(path)))
                yield chunk if pending[-1][1] is None else None

        for result in workers.map(lambda chunk: b"" if chunk is None else function(chunk), unfinished()):
            path, earlier = pending.popleft()
            if earlier is None:
                self._save(path, result)
            else:
                self.resumed += 1
            yield result if earlier is None else earlier

    def clear(self) -> None:
        """Delete this job's files, and the folder if we made it and nothing else is there."""
        for path in self._paths:
            with suppress(OSError):
                os.unlink(path)
        remove_abandoned(self._folder)
        with suppress(OSError):
            if os.listdir(self._folder) == [_MADE_BY_US]:
                os.unlink(os.path.join(self._folder, _MADE_BY_US))
                os.rmdir(self._folder)

    def _save(self, path: str, result: bytes) -> None:
        packed = zstd().compress(result)
        with writing(self._folder, "name another folder with --checkpoint-dir"), suppress(FileExistsError):
            os.makedirs(self._folder, mode=0o700)
            Path(self._folder, _MADE_BY_US).touch(mode=_PRIVATE)
        with open_outputs(path, mode=_PRIVATE) as (out,):
            out.write(_digest(packed) + packed)


def _digest(data: bytes) -> bytes:
    return hashlib.blake2b(data, digest_size=_DIGEST_BYTES).digest()


def _load(path: str) -> bytes | None:
    try:
        with open(path, "rb") as file:
            digest, packed = file.read(_DIGEST_BYTES), file.read()
    except OSError:
        return None
    return bytes(zstd().decompress(packed)) if digest == _digest(packed) else None
