"""Data that is too large for memory, in temporary files: a list of objects, runs of compressed blocks, and rows."""

import os
import pickle
import tempfile
from collections.abc import Iterable, Iterator
from typing import IO, Generic, TypeVar

from reordertools.base.io.decoding import zstd
from reordertools.base.io.streams import StrPath
from reordertools.base.io.temporary import SCRATCH_ADVICE, write_through, writing
from ._rows import Rows

Item = TypeVar("Item")
_SIZE_BYTES = 4


class Spool(Generic[Item]):
    """A list for jobs that read their input several times. It is pickled, so the folder must be a `scratch_folder`."""

    def __init__(self, folder: str, name: str) -> None:
        self._path = os.path.join(folder, name)
        self._count = 0
        with writing(self._path, SCRATCH_ADVICE), open(self._path, "xb"):
            pass

    @classmethod
    def of(cls, items: Iterable[Item], folder: str, name: str) -> "Spool[Item]":
        spool = cls(folder, name)
        for item in items:
            spool.append(item)
        return spool

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Item]:
        with open(self._path, "rb") as file:
            for _ in range(self._count):
                yield pickle.load(file)

    def append(self, item: Item) -> None:
        with writing(self._path, SCRATCH_ADVICE), open(self._path, "ab") as file:
            pickle.dump(item, file, pickle.HIGHEST_PROTOCOL)
        self._count += 1

    def remove(self) -> None:
        os.unlink(self._path)


class Spill:
    """Runs of compressed blocks in one nameless file, which is made only if it is needed."""

    def __init__(self, folder: StrPath | None) -> None:
        self._folder = os.fspath(folder or tempfile.gettempdir())
        self._file: IO[bytes] | None = None
        self._compressor = zstd().ZstdCompressor(level=1)
        self._run_start = self._end = 0

    def write(self, block: bytes) -> None:
        packed = self._compressor.compress(block, self._compressor.FLUSH_FRAME)
        with writing(self._folder, SCRATCH_ADVICE):
            self._file = self._file or tempfile.TemporaryFile(dir=self._folder)  # noqa: SIM115
            write_through(self._file, len(packed).to_bytes(_SIZE_BYTES) + packed)
        self._end += _SIZE_BYTES + len(packed)

    def end_run(self) -> Iterator[bytes]:
        """The blocks written since the last run ended."""
        start, self._run_start = self._run_start, self._end
        return self._blocks(start, self._end)

    def close(self) -> None:
        if self._file:
            self._file.close()

    def _blocks(self, at: int, end: int) -> Iterator[bytes]:
        while self._file and at < end:
            size = int.from_bytes(os.pread(self._file.fileno(), _SIZE_BYTES, at))
            yield zstd().decompress(os.pread(self._file.fileno(), size, at + _SIZE_BYTES))
            at += _SIZE_BYTES + size


class RowStores:
    """Makes `Rows` that spill into one folder. Closing it removes their files."""

    def __init__(self, folder: StrPath | None) -> None:
        self._folder = folder
        self._spills: list[Spill] = []

    def new(self, width: int, key_width: int, memory: int) -> Rows:
        self._spills.append(Spill(self._folder))
        return Rows(width, key_width, memory, self._spills[-1])

    def close(self) -> None:
        for spill in self._spills:
            spill.close()
