"""Finding where lines end."""

from libc.stdint cimport uint64_t
from libc.string cimport memchr, memcpy

from reordertools.base.runtime.hashing cimport hash_bytes, mix


def scan_lines(bytes data, Py_ssize_t start, Py_ssize_t most, Py_ssize_t size):
    """(count, end) of up to `most` lines that end within `size` bytes. The first line may end later."""
    cdef const char* text = data
    cdef const char* found
    cdef Py_ssize_t count = 0, end = start, length = len(data)
    while count < most:
        found = <const char*>memchr(text + end, b"\n", length - end)
        if found == NULL or (count and found - text - start >= size):
            break
        end = found - text + 1
        count += 1
    return count, end


def content_cuts(data):
    """The ends of about one line in 4,096, chosen by the line's own bytes: the same however text is split."""
    cdef const char* text = data
    cdef const char* found
    cdef Py_ssize_t start = 0, end, size = len(data)
    cuts = []
    while True:
        found = <const char*>memchr(text + start, b"\n", size - start)
        if found == NULL:
            return cuts
        end = found - text + 1
        if _sample_hash(text + start, end - start) & 4095 == 0:
            cuts.append(end)
        start = end


cdef inline uint64_t _sample_hash(const char* line, size_t size) noexcept:
    """Hash only a line's size, start and middle, which tell a table's lines apart well enough."""
    cdef uint64_t start, middle
    if size < 16:
        return hash_bytes(line, size)
    memcpy(&start, line, 8)
    memcpy(&middle, line + size // 2, 8)
    return mix(mix(start ^ size) ^ middle)
