"""A Moses reordering table's scores for each tuple.

In: the table's lines, in any order. Out: eight logarithms for each tuple, in the trie's order. They are those of
its phrase pair, or else of its source phrase alone, or else the mean of all the lines that fit a tuple.

    neemt aan ||| adopts ||| 0.6 0.2 0.2        for the tuple neemt_aan|adopts
    neemt aan ||| 0.5 0.3 0.2                   an `-f` table's line, for each tuple of `neemt aan`
"""

cimport cython
from libc.math cimport log10
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memchr, memcpy
from libcpp.string cimport string
from libcpp.vector cimport vector

from reordertools.base.formats.numbers cimport read_logarithm
from reordertools.translation.ngram.model._trie cimport Prefix, Trie
from reordertools.translation.ngram.model.records cimport Phrase, next_word
from reordertools.reorder.tables.orientation._rule cimport COUNTS
from reordertools.base.runtime.comparing cimport compare_bytes
from reordertools.base.sorting._rows cimport Rows

from reordertools.translation.ngram.model.features import LEAST_SHARE

cdef enum:
    # A row of `found` is the tuple's number, whether the line has target words, and then the logarithms.
    ROW_KEY = 2
    BARS = 4        # the bytes of "||| "
    FEW_TUPLES = 8  # which are compared one by one, since an embedded word's are not sorted
    PIECE_BYTES = 1 << 18

cdef double LEAST = LEAST_SHARE
_MALFORMED = "expected `source ||| target ||| probabilities`; give a table from reorder-table"
_UNKNOWN_MODEL = "scores do not say which model this is; name the file reordering-table.MODEL.gz"


@cython.final
cdef class TableScores:
    """`columns_for(scores)` says which of a line's scores each of the eight orientations takes, or -1 for none.

    It returns None if it cannot tell. `new_rows(width, key_width)` makes a store.
    """

    cdef Trie trie
    cdef Rows found
    cdef object columns_for
    cdef vector[int] columns
    cdef size_t width
    cdef string source, spelt
    cdef const Prefix* prefix  # of `source`, or NULL
    cdef vector[double] scores, sums
    cdef uint64_t fitting

    def __init__(self, Trie trie not None, columns_for, new_rows):
        self.trie, self.columns_for, self.found = trie, columns_for, new_rows(ROW_KEY + COUNTS, ROW_KEY)
        self.sums.resize(COUNTS)

    def read(self, block):
        cdef bytes data = block.data
        cdef const char* at = data
        cdef const char* end = at + len(data)
        cdef const char* line_end
        cdef Py_ssize_t line = 0
        while at < end:
            line_end = <const char*>memchr(at, b"\n", end - at)
            fault = self._read_line(at, line_end)
            if fault:
                raise block.error(line, fault)
            at = line_end + 1
            line += 1

    cdef str _read_line(self, const char* at, const char* end):
        """Read one line of the table, and return what is wrong with it, or None."""
        cdef const char* bars = _find_bars(at, end)
        if not bars:
            return _MALFORMED
        self._find_source(Phrase(at, bars - at))
        if not self.prefix or not self.prefix.tuples:
            return None
        at = bars + BARS
        bars = _find_bars(at, end)
        if not self._read_scores(bars + BARS if bars else at, end):
            return _MALFORMED
        if not self.width:
            columns = self.columns_for(self.scores.size())
            if columns:
                self.columns, self.width = columns, self.scores.size()
        if self.scores.size() != self.width:
            return f"{self.scores.size()} {_UNKNOWN_MODEL}"
        if bars:
            self._add_pair(Phrase(at, bars - at))
        else:
            self._add(self.prefix.first_tuple, self.prefix.tuples, False)
        return None

    cdef int _find_source(self, Phrase source) except -1:
        cdef Phrase word
        if compare_bytes(source.text, source.size, self.source.data(), self.source.size()):
            self.source.assign(source.text, source.size)
            self.prefix = self.trie.root
            while self.prefix and source.size:
                word = next_word(&source)
                if not self.trie.extend(&self.prefix, self.trie.words.find(word.text, word.size)):
                    self.prefix = NULL
        return 0

    cdef int _read_scores(self, const char* at, const char* end) except -1:
        """Read a line's scores, and return whether they are all probabilities."""
        cdef double score
        self.scores.clear()
        while at < end:
            if at[0] in b" \t":
                at += 1
                continue
            at = read_logarithm(at, &score, -1)
            if not at or at > end or at[0] not in b" \t\n" or not 0 <= score <= 1:
                return 0
            self.scores.push_back(score)
        return not self.scores.empty()

    cdef int _add_pair(self, Phrase target) except -1:
        cdef uint32_t low = self.prefix.first_tuple, high = low + self.prefix.tuples, middle, number
        while high - low > FEW_TUPLES:
            middle = low + (high - low) // 2
            low, high = (middle, high) if self._compare(middle, target) <= 0 else (low, middle)
        for number in range(low, high):
            if self._compare(number, target) == 0:
                return self._add(number, 1, True)
        return 0

    cdef int _compare(self, uint32_t number, Phrase target) except? -2:
        self.spelt.clear()
        self.trie.append_target(self.trie.entry(number), self.spelt)
        return compare_bytes(self.spelt.data(), self.spelt.size(), target.text, target.size)

    cdef int _add(self, uint32_t first, uint32_t count, bint has_target) except -1:
        cdef uint32_t row[ROW_KEY + COUNTS]
        cdef uint32_t number
        cdef float logarithms[COUNTS]
        cdef double share
        cdef int way
        for way in range(COUNTS):
            share = self.scores.at(self.columns[way]) if self.columns[way] >= 0 else 1
            self.sums[way] += share
            logarithms[way] = log10(max(share, LEAST))
        self.fitting += 1
        memcpy(row + ROW_KEY, logarithms, sizeof(logarithms))
        for number in range(first, first + count):
            row[0], row[1] = number, has_target
            self.found.add(row)
        return 0

    def pieces(self):
        """Yield the tuples' scores in batches. Call this only once, after the table's last line was read."""
        cdef const uint32_t* row = self.found.next()
        cdef float mean[COUNTS]
        cdef float best[COUNTS]
        cdef string piece
        cdef size_t number, way
        for way in range(COUNTS):
            mean[way] = log10(max(self.sums[way] / self.fitting, LEAST)) if self.fitting else 0
        for number in range(self.trie.tuples.count):
            memcpy(best, mean, sizeof(best))
            while row and row[0] == number:
                memcpy(best, row + ROW_KEY, sizeof(best))
                row = self.found.next()
            piece.append(<const char*>best, sizeof(best))
            if piece.size() >= PIECE_BYTES:
                yield <bytes>piece
                piece.clear()
        yield <bytes>piece


cdef inline const char* _find_bars(const char* at, const char* end) noexcept:
    """Where the first `||| ` after a space starts, or NULL."""
    at += 1
    while at + BARS <= end:
        if at[0] == b"|" and at[-1] == b" " and at[1] == b"|" and at[2] == b"|" and at[3] == b" ":
            return at
        at += 1
    return NULL
