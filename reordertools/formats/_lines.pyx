"""Finding where lines end."""

from libc.string cimport memchr

from reordertools.runtime.hashing cimport hash_bytes


def scan_lines(bytes data, Py_ssize_t start, Py_ssize_t most, Py_ssize_t size):
    """(count, end) of up to `most` lines that end within `size` bytes. The first line may end later."""
    cdef const char* text = data
    cdef const char* found
    cdef Py_ssize_t count = 0, end = start
    while count < most:
        found = <const char*>memchr(text + end, b"\n", len(data) - end)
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
        if hash_bytes(text + start, min(end - start, 48)) & 4095 == 0:
            cuts.append(end)
        start = end
