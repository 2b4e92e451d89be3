"""Merged counts to the lines of Moses reordering tables."""

cimport cython
from libc.stdint cimport uint64_t
from libc.string cimport memcmp, memcpy
from libcpp.string cimport string
from libcpp.vector cimport vector

from reordertools.base.formats._printing cimport LONGEST_NUMBER, Text, put_six_digits
from reordertools.reorder.tables.orientation._rule cimport COUNTS
from reordertools.reorder.tables.phrases.keys cimport phrase_size
from reordertools.base.runtime.hashing cimport mix
from reordertools.base.sorting._runs cimport Merge
from reordertools.base.sorting.counts cimport Count, from_count

cdef enum:
    REMEMBERED = 128
    LONGEST_SCORES = 3 * 13 + LONGEST_NUMBER + 1  # four probabilities of at most 12 letters, each with a space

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
        for table in all_tables:
            table.add(records)
    return [table.finish() for table in all_tables]


@cython.final
cdef class Table:
    """`groups` says which of four counts make each score; `additions` smooths each score of each direction.

    `opening` is added to the first line's counts, in units of 2 ** -64.
    """

    cdef int offset, scores
    cdef int score_of[4]
    cdef vector[int] directions
    cdef vector[double] additions
    cdef bint by_source
    cdef string source
    cdef vector[Count] held
    cdef vector[Printed] printed
    cdef Text text
    cdef readonly size_t lines

    def __init__(self, int offset, groups, directions, additions, bint by_source, opening=()):
        self.offset, self.scores, self.directions = offset, len(groups), directions
        self.additions, self.by_source = additions, by_source
        for score, group in enumerate(groups):
            for part in group:
                self.score_of[part] = score
        self.held.resize(COUNTS)
        for i, count in enumerate(opening):
            self.held[i] = <Count><uint64_t>(count >> 64) << 64 | <uint64_t>(count & 0xFFFFFFFFFFFFFFFF)
        self.printed.resize(2 * REMEMBERED)
        self.text = Text()

    cdef int add(self, Merge records) except -1:
        cdef const Count* counts = &records.counts[self.offset]
        cdef int i
        if not self.by_source and self.lines:  # only the first line can have counts held for it
            return self._write_line(records.key, records.size, counts)
        if self.by_source and (self.source.empty() or records.shared < self.source.size()):
            self._end_source()
            self.source.assign(records.key, phrase_size(records.key, records.size))
        for i in range(COUNTS):
            self.held[i] += counts[i]
        return 0 if self.by_source else self._write_line(records.key, records.size, self.held.data())

    cdef bytearray finish(self):
        self._end_source()
        return self.text.finish()

    cdef int _end_source(self) except -1:
        if not self.source.empty():
            self._write_line(self.source.data(), self.source.size(), self.held.data())
            self.held.assign(COUNTS, 0)
        return 0

    cdef int _write_line(self, const char* key, size_t size, const Count* both_ways) except -1:
        cdef size_t i
        cdef Printed* printed
        cdef const Count* counts
        cdef char* at = self.text.room_for(size + 2 * LONGEST_SCORES)
        memcpy(at, key, size)
        at += size
        for i in range(self.directions.size()):
            counts = both_ways + 4 * self.directions[i]
            printed = &self.printed[i * REMEMBERED + _hash_counts(counts) % REMEMBERED]
            if not printed.size or memcmp(printed.counts, counts, sizeof(printed.counts)):
                memcpy(printed.counts, counts, sizeof(printed.counts))
                printed.size = self._print(counts, &self.additions[i * self.scores], printed.text) - printed.text
            memcpy(at, printed.text, LONGEST_SCORES)
            at += printed.size
        at[-1] = b"\n"
        self.text.end_at(at)
        self.lines += 1
        return 0

    cdef char* _print(self, const Count* counts, const double* additions, char* at) noexcept:
        """One direction's p(o | bp): equation 2 of Su et al., with smoothing. Returns where the text ends."""
        cdef Count merged[4]
        cdef double values[4]
        cdef double total = 0
        cdef int i
        for i in range(4):
            merged[i] = 0
        for i in range(4):
            merged[self.score_of[i]] += counts[i]
        for i in range(self.scores):
            values[i] = from_count(merged[i]) + additions[i]
            total += values[i]
        for i in range(self.scores):
            at = put_six_digits(at, values[i] / total if total else 1.0 / self.scores)
            at[0] = b" "
            at += 1
        return at


cdef inline uint64_t _hash_counts(const Count* counts) noexcept:
    cdef uint64_t code = 0
    cdef int i
    for i in range(4):
        code = code * 31 + <uint64_t>(counts[i] >> 32)
    return mix(code) >> 20
