cimport cython

cdef enum:
    LONGEST_NUMBER = 16  # the bytes that `put_six_digits` may touch

cdef char* put_six_digits(char* at, double value) noexcept


@cython.final
cdef class Text:
    cdef bytearray held
    cdef char* start
    cdef size_t used, room

    cdef inline char* room_for(self, size_t size) except NULL:
        """Where up to `size` more bytes may be written. `end_at` then says how many were."""
        if self.used + size > self.room:
            self._resize(2 * self.room + size)
        return self.start + self.used

    cdef inline void end_at(self, const char* end) noexcept:
        self.used = end - self.start

    cdef int _resize(self, size_t room) except -1
    cdef bytearray finish(self)
