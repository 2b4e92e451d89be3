from libc.string cimport memcmp


cdef inline int compare_bytes(const char* a, size_t a_size, const char* b, size_t b_size) noexcept:
    """Negative if `a` comes first in byte order, and 0 if they are the same."""
    cdef int order = memcmp(a, b, min(a_size, b_size))
    return order if order else (a_size > b_size) - (a_size < b_size)
