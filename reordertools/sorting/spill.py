"""Runs of compressed blocks in one nameless temporary file, which is made only if it is needed."""

import os
import tempfile
from collections.abc import Iterator
from typing import IO

from reordertools.files.decompression import zstd
from reordertools.files.streams import StrPath
from reordertools.files.temporary import SCRATCH_ADVICE, write_through, writing
from reordertools.sorting._rows import Rows

_SIZE_BYTES = 4


class Spill:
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
