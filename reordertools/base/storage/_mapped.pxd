cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

cdef enum:
    PAGE_BITS = 12


@cython.final
cdef class Pages:
    cdef readonly str name
    cdef Py_buffer buffer
    cdef const char* data
    cdef size_t size              # of what the checksums cover, and so where they start
    cdef vector[char] is_checked

    cdef inline const char* read(self, size_t start, size_t size) except NULL:
        cdef size_t page = start >> PAGE_BITS
        while page << PAGE_BITS < start + size:
            if not self.is_checked[page]:
                self._check(page)
            page += 1
        return self.data + start

    cdef int _check(self, size_t page) except -1
    cdef int refuse(self) except -1


@cython.final
cdef class Array:
    cdef Pages pages
    cdef size_t start, item_bytes
    cdef readonly size_t count

    cdef inline const void* items(self, uint64_t first, uint64_t count) except NULL:
        """Return `count` items from `first` on, after checking them. Both numbers must fit in 32 bits."""
        if first + count > self.count:
            self.pages.refuse()
        return self.pages.read(self.start + first * self.item_bytes, count * self.item_bytes)

    cdef inline const void* item(self, uint64_t number) except NULL:
        return self.items(number, 1)

    cdef inline const void* unchecked(self, uint64_t number) noexcept:
        """An item's address without any check, which may be used only for prefetching."""
        return self.pages.data + self.start + number * self.item_bytes

    cdef inline int require(self, bint holds) except -1:
        """Report the file as damaged unless this condition holds."""
        return 0 if holds else self.pages.refuse()


cdef inline bint is_score(float value) noexcept:
    """Whether weighted sums of such values stay finite."""
    return -1e15 < value < 1e15
