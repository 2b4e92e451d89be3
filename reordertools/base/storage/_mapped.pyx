"""The arrays of a mapped file, read in place. `mapped.py` has the file's layout.

Opening a file reads almost none of it. Each page is compared with its checksum when it is first read, and each index
with its array's size. So damage is reported before it can change a result, however large the file is.
"""

cimport cython
from cpython.buffer cimport PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from libc.stdint cimport uint32_t
from libc.string cimport memcpy

from reordertools.base.runtime.hashing cimport hash_bytes
from reordertools.base.runtime.vectors cimport bytes_of

from reordertools.base.errors import InputError

PAGE_BYTES = 1 << PAGE_BITS
DAMAGED = "the file is damaged or was changed; copy it again, or train again"


def checksums(bytes data):
    """An eight-byte checksum for each page of `data`. The last page may be short."""
    cdef vector[uint64_t] sums
    cdef size_t start
    for start in range(0, len(data), PAGE_BYTES):
        sums.push_back(_checksum(data, start, len(data)))
    return bytes_of(sums)


cdef inline uint64_t _checksum(const char* data, size_t start, size_t end) noexcept:
    return hash_bytes(data + start, min(<size_t>1 << PAGE_BITS, end - start))


@cython.final
cdef class Pages:
    """The first `size` bytes of `data`, whose checksums follow them."""

    def __cinit__(self, str name, data, size_t size):
        PyObject_GetBuffer(data, &self.buffer, PyBUF_SIMPLE)
        self.name, self.data, self.size = name, <const char*>self.buffer.buf, size
        cdef size_t pages = (size + PAGE_BYTES - 1) // PAGE_BYTES
        if size + pages * sizeof(uint64_t) > <size_t>self.buffer.len:
            self.refuse()
        self.is_checked.resize(pages)

    def __dealloc__(self):
        PyBuffer_Release(&self.buffer)

    def check_start(self, size_t size):
        self.read(0, min(size, self.size))

    cdef int _check(self, size_t page) except -1:
        cdef uint64_t stored
        memcpy(&stored, self.data + self.size + page * sizeof(uint64_t), sizeof(uint64_t))
        if stored != _checksum(self.data, page << PAGE_BITS, self.size):
            self.refuse()
        self.is_checked[page] = True
        return 0

    cdef int refuse(self) except -1:
        raise InputError(self.name, None, DAMAGED)


@cython.final
cdef class Array:
    """An array in a mapped file. It fills the `size` bytes from `start` with items of `item_bytes` each."""

    def __init__(self, Pages pages not None, size_t start, size_t size, size_t item_bytes):
        self.pages, self.start, self.item_bytes, self.count = pages, start, item_bytes, size // item_bytes
        self.require(start + size <= pages.size and size % item_bytes == 0 and self.count < <uint64_t>1 << 32)

    def read(self, uint32_t first, uint32_t count):
        """The bytes of these items."""
        return (<const char*>self.items(first, count))[:count * self.item_bytes]
