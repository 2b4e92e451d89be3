cimport cython
from libc.stdint cimport uint32_t
from libcpp.string cimport string
from libcpp.vector cimport vector


cdef class BySentence:
    cdef vector[uint32_t] first   # item of each sentence, and the end

    @cython.final
    cdef inline Py_ssize_t count(self) noexcept:
        return self.first.size() - 1

    @cython.final
    cdef inline int length(self, Py_ssize_t line) noexcept:
        return self.first[line + 1] - self.first[line]


@cython.final
cdef class Sentences(BySentence):
    cdef string text              # every token, each followed by one space
    cdef vector[uint32_t] start   # of each token in `text`, and the end
    cdef readonly object block    # where the sentences came from, a line each

    cdef inline const char* token(self, size_t index) noexcept:
        return self.text.data() + self.start[index]

    cdef inline size_t size(self, size_t index) noexcept:
        return self.start[index + 1] - self.start[index] - 1

    cdef int add_token(self, const char* token, size_t size) except -1
    cdef int add_tokens(self, const char* at, const char* end) except -1
    cdef int end_sentence(self) except -1


cdef inline int end_line(string& out) except -1:
    """End a line whose items were each written with a space after them."""
    if not out.empty() and out.back() == b" ":
        out.pop_back()
    out.push_back(b"\n")
    return 0


cdef str excerpt(const char* text, size_t size)
