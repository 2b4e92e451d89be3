"""Numbered words as three arrays of a mapped file. For `we`, `must` and `go`:

    text  "we must go "        starts  0 3 8 11        in_order  2 1 0
"""

cimport cython

from reordertools.base.formats._vocabulary cimport Vocabulary
from reordertools.base.runtime.comparing cimport compare_bytes
from reordertools.base.runtime.hashing cimport hash_bytes
from reordertools.base.runtime.vectors cimport bytes_of

WORD_ITEMS = (1, 4, 4)  # the bytes of each array's items

cdef enum:
    RECENT = 1 << 16


def word_arrays(Vocabulary words not None):
    cdef vector[uint32_t] starts, in_order = words.in_order(False)
    starts.insert(starts.end(), words.start.begin(), words.start.end())
    return [[words.text], [bytes_of(starts)], [bytes_of(in_order)]]


@cython.final
cdef class MappedWords:
    def __init__(self, Array text not None, Array starts not None, Array in_order not None):
        self.text, self.starts, self.in_order = text, starts, in_order
        self.recent.resize(RECENT)

    def __len__(self):
        return self.in_order.count

    def __getitem__(self, uint32_t number):
        cdef size_t size
        cdef const char* word = self.word(number, &size)
        return self.decoded(word[:size])

    cdef str decoded(self, bytes words):
        """Text that is made of these words must be part of one line of UTF-8."""
        try:
            if b"\n" not in words:
                return words.decode()
        except UnicodeDecodeError:
            pass
        self.text.require(False)

    cdef const char* word(self, uint32_t number, size_t* size) except NULL:
        cdef const uint32_t* bounds = <const uint32_t*>self.starts.items(number, 2)
        self.starts.require(bounds[0] < bounds[1])
        size[0] = bounds[1] - bounds[0] - 1
        return <const char*>self.text.items(bounds[0], size[0])

    cdef int append_word(self, uint32_t number, string& out) except -1:
        """Append the word with this number to `out`, and a space after it."""
        cdef size_t size
        cdef const char* word = self.word(number, &size)
        out.append(word, size)
        out.push_back(b" ")
        return 0

    cdef Py_ssize_t find(self, const char* word, size_t size) except -2:
        cdef uint32_t* likely = &self.recent[hash_bytes(word, size) % RECENT]
        cdef size_t other_size
        cdef const char* other
        if likely[0]:
            other = self.word(likely[0], &other_size)
            if compare_bytes(other, other_size, word, size) == 0:
                return likely[0]
        cdef Py_ssize_t number = self._bisect(word, size)
        if number != NOT_FOUND:
            likely[0] = number
        return number

    cdef Py_ssize_t _bisect(self, const char* word, size_t size) except -2:
        cdef size_t low = 0, high = self.in_order.count, middle, other_size
        cdef const char* other
        cdef uint32_t number
        cdef int order
        while low < high:
            middle = (low + high) // 2
            number = (<const uint32_t*>self.in_order.item(middle))[0]
            other = self.word(number, &other_size)
            order = compare_bytes(other, other_size, word, size)
            if order == 0:
                return number
            low, high = middle + 1 if order < 0 else low, high if order < 0 else middle
        return NOT_FOUND
