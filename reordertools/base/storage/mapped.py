"""A file of arrays that is mapped into memory, not parsed. All processes that open it share its pages.

    magic | arrays, each padded to 8 bytes | a checksum for each 4,096 bytes so far | the arrays' sizes | their number

The numbers after the arrays have 8 bytes each, and all numbers are little-endian.
"""

import hashlib
import mmap
import resource
import struct
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from itertools import accumulate

from reordertools.base.errors import InputError
from reordertools.base.io.output import open_output
from ._mapped import DAMAGED, PAGE_BYTES, Array, Pages, checksums

Arrays = Iterable[Iterable[bytes]]  # each in pieces

_MAGIC = b"reordertools\0map"
_NUMBER = struct.Struct("<Q")
_CHECKED_AT_ONCE = 4 << 20  # a millisecond's work, and all of a small file
_FAULTS_BETWEEN_LOOKS = 8  # each maps a page's neighbours too: from 64 KB to 2 MB, by the file system


def write_arrays(arrays: Arrays, write: Callable[[bytes], object]) -> None:
    sums, sizes, unsummed = bytearray(), [], b""

    def put(data: bytes) -> int:
        nonlocal unsummed
        write(data)
        unsummed += data
        whole_pages = len(unsummed) - len(unsummed) % PAGE_BYTES
        sums.extend(checksums(unsummed[:whole_pages]))
        unsummed = unsummed[whole_pages:]
        return len(data)

    put(_MAGIC)
    for pieces in arrays:
        sizes.append(sum(map(put, pieces)))
        put(bytes(_padded(sizes[-1]) - sizes[-1]))
    write(bytes(sums) + checksums(unsummed) + b"".join(map(_NUMBER.pack, [*sizes, len(sizes)])))


def save_arrays(arrays: Arrays, path: str) -> None:
    with open_output(path) as out:
        write_arrays(arrays, out.write)


def _padded(size: int) -> int:
    return size + -size % 8


class MappedFile:
    def __init__(self, name: str, data: bytes | mmap.mmap) -> None:
        self.name, self._data = name, data
        end = len(data) - _NUMBER.size
        if data[: len(_MAGIC)] != _MAGIC or (count := _NUMBER.unpack(data[end:])[0]) > end // _NUMBER.size:
            raise InputError(name, None, DAMAGED)
        end -= count * _NUMBER.size
        self._sizes = struct.unpack_from(f"<{count}Q", data, end)
        self._starts = list(accumulate(map(_padded, self._sizes), initial=len(_MAGIC)))
        if self._starts[-1] + -(-self._starts[-1] // PAGE_BYTES) * _NUMBER.size != end:
            raise InputError(name, None, DAMAGED)
        self._pages = Pages(name, data, self._starts[-1])
        self._pages.check_start(_CHECKED_AT_ONCE)

    @classmethod
    def open(cls, path: str) -> "MappedFile":
        try:
            with open(path, "rb") as file:
                return cls(path, file.read(1) and mmap.mmap(file.fileno(), 0, prot=mmap.PROT_READ))
        except OSError as error:
            raise InputError(path, None, f"cannot be mapped into memory: {error.strerror}") from None

    @classmethod
    def holding(cls, name: str, arrays: Arrays) -> "MappedFile":
        """An object that holds these arrays in memory, with no file on disk."""
        pieces: list[bytes] = []
        write_arrays(arrays, pieces.append)
        return cls(name, b"".join(pieces))

    def digest(self) -> str:
        """A hash of the checksums and sizes, which stand for the whole file."""
        return hashlib.sha256(self._data[self._starts[-1] :]).hexdigest()

    def arrays(self, *item_bytes: int) -> list[Array]:
        """The file must have just these arrays."""
        if len(item_bytes) != len(self._sizes):
            raise InputError(self.name, None, "the file does not fit the model's description; train the model again")
        return [Array(self._pages, *place) for place in zip(self._starts, self._sizes, item_bytes, strict=False)]

    def __len__(self) -> int:
        return len(self._data)

    def release(self) -> None:
        """The system keeps the pages in its cache, but they no longer count as this process's memory."""
        if isinstance(self._data, mmap.mmap):
            self._data.madvise(mmap.MADV_DONTNEED)


class MemoryLimiter:
    """Keeps the memory that some mapped files take in this process near a budget. Call `limit` often."""

    def __init__(self, files: Sequence[MappedFile], memory: int) -> None:
        self._files = files if sum(map(len, files)) > memory else ()
        self._most = _mapped_bytes() + memory
        self._next_look = 0

    def limit(self) -> None:
        if self._files and _faults() >= self._next_look:
            if _mapped_bytes() > self._most:
                for file in self._files:
                    file.release()
            self._next_look = _faults() + _FAULTS_BETWEEN_LOOKS


def _mapped_bytes() -> int:
    """How much of this process's memory is pages of files, or 0 on a system that does not say."""
    with suppress(OSError), open("/proc/self/statm", "rb", buffering=0) as sizes:
        return int(sizes.read().split()[2]) * mmap.PAGESIZE
    return 0


def _faults() -> int:
    usage = resource.getrusage(resource.RUSAGE_SELF)
    return usage.ru_minflt + usage.ru_majflt
