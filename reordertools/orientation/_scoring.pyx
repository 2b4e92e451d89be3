"""Merged counts to the lines of Moses reordering tables."""

cimport cython
from cpython.bytes cimport PyBytes_FromStringAndSize
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport fabs
from libc.stdint cimport uint64_t
from libc.stdlib cimport free, realloc
from libc.string cimport memchr, memcmp, memcpy
from libcpp.string cimport string
from libcpp.vector cimport vector

from reordertools.formats.numbers cimport put_general
from reordertools.orientation._backoff cimport EdgeWords
from reordertools.orientation._rule cimport COUNTS
from reordertools.sorting._runs cimport Merge
from reordertools.sorting.counts cimport Count, from_count
from reordertools.runtime.hashing cimport mix

cdef enum:
    REMEMBERED = 1024
    LONGEST_SCORES = 64  # four probabilities of at most 12 letters, each with a space

cdef double[4] _SCALES = [1e6, 1e7, 1e8, 1e9]
cdef bytes _all_three_digits = b"".join([b"%03d" % number for number in range(1000)])
cdef const char* _THREE_DIGITS = _all_three_digits

# One direction's scores as printed. Most phrase pairs are seen once, so the same few come again and again.
cdef struct Printed:
    Count counts[4]
    char text[LONGEST_SCORES]
    int size


def score_records(Merge records not None, tables):
    """The text of each table for these records."""
    cdef Table table
    cdef list all_tables = list(tables)
    while records.advance():
        PyErr_CheckSignals()
        for table in all_tables:
            table.add(records.key, records.counts.data())
    return [table.finish() for table in all_tables]


@cython.final
cdef class Table:
    """`groups` says which of four counts make each score; `additions` smooths each score of each direction.

    `opening` is added to the first line's counts, in units of 2 ** -64.
    With `edge_words`, each addition is multiplied by their prior.
    """

    cdef int offset, scores
    cdef int score_of[4]
    cdef vector[int] directions
    cdef vector[double] additions
    cdef bint by_source
    cdef EdgeWords edge_words
    cdef string source
    cdef vector[Count] held
    cdef vector[Printed] printed
    cdef char* text
    cdef size_t used, room
    cdef readonly size_t lines

    def __init__(self, int offset, groups, directions, additions, bint by_source, opening=(), edge_words=None):
        self.offset, self.scores, self.directions = offset, len(groups), directions
        self.additions, self.by_source, self.edge_words = additions, by_source, edge_words
        for score, group in enumerate(groups):
            for part in group:
                self.score_of[part] = score
        self.held.resize(COUNTS)
        for i, count in enumerate(opening):
            self.held[i] = <Count><uint64_t>(count >> 64) << 64 | <uint64_t>(count & 0xFFFFFFFFFFFFFFFF)
        self.printed.resize(2 * REMEMBERED)

    def __dealloc__(self):
        free(self.text)

    cdef int add(self, const string& key, const Count* counts) except -1:
        cdef int i
        cdef size_t size
        if self.by_source:
            size = _source_size(key)
            if size != self.source.size() or memcmp(key.data(), self.source.data(), size):
                if not self.source.empty():
                    self._write_line(self.source)
                self.source.assign(key.data(), size)
        for i in range(COUNTS):
            self.held[i] += counts[self.offset + i]
        if not self.by_source:
            self._write_line(key)
        return 0

    cdef bytes finish(self):
        if not self.source.empty():
            self._write_line(self.source)
        text = PyBytes_FromStringAndSize(self.text, self.used)
        free(self.text)
        self.text = NULL
        self.used = self.room = 0
        return text

    cdef int _write_line(self, const string& key) except -1:
        cdef size_t i
        cdef Printed* printed
        cdef Count* counts
        cdef char* grown
        cdef double prior[COUNTS]
        cdef double* additions
        cdef int score
        if self.used + key.size() + 2 * LONGEST_SCORES > self.room:
            self.room = 2 * self.room + key.size() + (1 << 20)
            grown = <char*>realloc(self.text, self.room)
            if grown == NULL:
                raise MemoryError
            self.text = grown
        memcpy(self.text + self.used, key.data(), key.size())
        self.used += key.size()
        if self.edge_words is not None:
            self.edge_words.prior(key.data(), _source_size(key), key.size(), prior)
        for i in range(self.directions.size()):
            counts = &self.held[4 * self.directions[i]]
            if self.edge_words is not None:
                additions = prior + self.directions[i] * self.scores
                for score in range(self.scores):
                    additions[score] *= self.additions[i * self.scores + score]
                self.used += self._print(counts, additions, self.text + self.used)
                continue
            printed = &self.printed[i * REMEMBERED + _hash_counts(counts) % REMEMBERED]
            if not printed.size or memcmp(printed.counts, counts, sizeof(printed.counts)):
                memcpy(printed.counts, counts, sizeof(printed.counts))
                printed.size = self._print(counts, &self.additions[i * self.scores], printed.text)
            memcpy(self.text + self.used, printed.text, LONGEST_SCORES)
            self.used += printed.size
        self.text[self.used - 1] = b"\n"
        self.lines += 1
        for i in range(COUNTS):
            self.held[i] = 0
        return 0

    cdef int _print(self, const Count* counts, const double* additions, char* out) noexcept:
        cdef Count merged[4]
        cdef double values[4]
        cdef double total = 0
        cdef int i, size = 0, length = 0
        for i in range(4):
            merged[i] = 0
        for i in range(4):
            merged[self.score_of[i]] += counts[i]
        for i in range(self.scores):
            values[i] = from_count(merged[i]) + additions[i]
            total += values[i]
        for i in range(self.scores):
            if i and values[i] == values[i - 1]:  # often two orientations were never seen
                memcpy(out + size, out + size - length - 1, length)
            else:
                length = _put_probability(out + size, values[i] / total if total else 1.0 / self.scores)
            size += length
            out[size] = b" "
            size += 1
        return size


cdef inline int _put_probability(char* out, double value) noexcept:
    """C's %g: six digits after the leading zeros. Loops of varying length would be most of the cost."""
    cdef int zeros = (value < 0.1) + (value < 0.01) + (value < 0.001), length = 8 + zeros
    cdef double scaled = value * _SCALES[zeros]
    cdef int digits = <int>(scaled + 0.5)
    cdef bint near_tie = fabs(scaled - digits) > 0.49999
    if near_tie or not 100_000 < digits < 1_000_000:
        return put_general(out, value, 6)
    memcpy(out, b"0.000", 5)
    memcpy(out + 2 + zeros, _THREE_DIGITS + 3 * (digits // 1000), 3)
    memcpy(out + 5 + zeros, _THREE_DIGITS + 3 * (digits % 1000), 3)
    while out[length - 1] == b"0":
        length -= 1
    return length


cdef inline uint64_t _hash_counts(const Count* counts) noexcept:
    cdef uint64_t code = 0
    cdef int i
    for i in range(4):
        code = code * 31 + <uint64_t>(counts[i] >> 32)
    return mix(code) >> 20


cdef inline size_t _source_size(const string& key) noexcept:
    """The length of `source ||| `."""
    cdef const char* at = key.data()
    while memcmp(at, b" ||| ", 5):
        at = <const char*>memchr(at + 1, b" ", key.data() + key.size() - at - 1)
    return at + 5 - key.data()
