"""Sorted runs of counts on disk, and their merge by key range.

A run file is its compressed blocks, each after its first key; then the blocks' offsets; then their number.
Indexes stay on disk, so memory does not grow with the data.
"""

import heapq
import os
import struct
from array import array
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from itertools import islice

import lz4.block

from reordertools.base.io.temporary import SCRATCH_ADVICE, writing
from reordertools.base.runtime.workers import Workers
from ._runs import BLOCK_BYTES, Merge, RunEncoder

KeyRange = tuple[bytes, bytes | None]

MOST_RUNS = 64  # merged at once
_HEADER = struct.Struct("=II")  # sizes of the first key and of the compressed block
_NUMBER = struct.Struct("=Q")


@contextmanager
def new_run(folder: str, width: int) -> Iterator[tuple[str, RunEncoder]]:
    """A new run file's path, and the encoder that fills it."""
    # A random name, since a cluster may run one task twice.
    path = os.path.join(folder, os.urandom(8).hex())
    offsets = array("Q")
    with writing(folder, SCRATCH_ADVICE), open(path, "wb", buffering=1 << 18) as file:

        def store(first_key: bytes, block: bytes) -> None:
            packed = lz4.block.compress(block)  # a fifth larger than with zstd, in half the time
            offsets.append(file.tell())
            file.write(_HEADER.pack(len(first_key), len(packed)) + first_key + packed)

        encoder = RunEncoder(store, width)
        yield path, encoder
        encoder.flush()
        file.write(offsets.tobytes() + _NUMBER.pack(len(offsets)))


class _Run:
    def __init__(self, path: str) -> None:
        self._file = os.open(path, os.O_RDONLY)
        end = os.fstat(self._file).st_size - _NUMBER.size
        self.blocks = self._number(end)
        self._index = end - self.blocks * _NUMBER.size

    def close(self) -> None:
        os.close(self._file)

    def first_keys(self) -> Iterator[bytes]:
        return map(self._first_key, range(self.blocks))

    def blocks_from(self, key: bytes) -> Iterator[bytes]:
        first = bisect_right(range(self.blocks), key, key=self._first_key) - 1
        for block in range(max(first, 0), self.blocks):
            start, key_size, size = self._locate(block)
            yield lz4.block.decompress(os.pread(self._file, size, start + key_size))

    def _first_key(self, block: int) -> bytes:
        start, key_size, _ = self._locate(block)
        return os.pread(self._file, key_size, start)

    def _locate(self, block: int) -> tuple[int, int, int]:
        offset = self._number(self._index + block * _NUMBER.size)
        key_size, size = _HEADER.unpack(os.pread(self._file, _HEADER.size, offset))
        return offset + _HEADER.size, key_size, size

    def _number(self, offset: int) -> int:
        return int(_NUMBER.unpack(os.pread(self._file, _NUMBER.size, offset))[0])


@contextmanager
def _opened(paths: Sequence[str]) -> Iterator[list[_Run]]:
    with ExitStack() as stack:
        yield [stack.enter_context(closing(_Run(path))) for path in paths]


@contextmanager
def merged(paths: Sequence[str], width: int, keys: KeyRange = (b"", None)) -> Iterator[Merge]:
    """The runs' records in a range of keys, in order, with the counts of equal keys summed."""
    with _opened(paths) as runs:
        yield Merge([run.blocks_from(keys[0]) for run in runs], width, *keys)


def block_count(paths: Sequence[str]) -> int:
    with _opened(paths) as runs:
        return sum(run.blocks for run in runs)


def blocks_for_text(paths: Sequence[str], memory: int, workers: Workers) -> int:
    """How many blocks a key range should have if its records become lines.

    Each run wastes a block at a range's ends. But a block grows about fivefold as text, and a few ranges' text is
    held at once.
    """
    affordable = memory // (BLOCK_BYTES * 5 * 4 * workers.jobs)
    return max(4, min(affordable, max(32, 8 * len(paths))))


def key_ranges(paths: Sequence[str], blocks: int, group_of: Callable[[bytes], bytes]) -> Iterator[KeyRange]:
    """Ranges of about `blocks` blocks that cover all keys. Keys with the prefix `group_of(key)` stay together."""
    low = b""
    with _opened(paths) as runs:
        keys = heapq.merge(*(run.first_keys() for run in runs))
        for high in map(group_of, islice(keys, blocks, None, blocks)):
            if high > low:
                yield low, high
                low = high
    yield low, None


def fewer_runs(paths: list[str], width: int, workers: Workers) -> list[str]:
    """Merge the runs in groups until all that are left can be merged at once."""
    while len(paths) > MOST_RUNS:
        size = min(MOST_RUNS, -(-len(paths) // MOST_RUNS) + 1)
        # Each group leaves one run for `size`; the runs that need not be rewritten are not.
        starts = range(0, len(paths), size)[: -(-(len(paths) - MOST_RUNS) // (size - 1))]
        groups = [paths[start : start + size] for start in starts]
        paths = paths[len(groups) * size :]
        for number, path in enumerate(workers.map(partial(_merge_to_run, width), groups)):
            paths.append(path)
            for spent in groups[number]:
                os.unlink(spent)
    return paths


def _merge_to_run(width: int, paths: list[str]) -> str:
    with merged(paths, width) as records, new_run(os.path.dirname(paths[0]), width) as (path, encoder):
        encoder.write(records)
    return path
