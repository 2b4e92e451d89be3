"""Interpolated modified Kneser-Ney estimation, as streams of sorted rows. It agrees with KenLM's lmplz.

An n-gram is held last word first, so that sorted rows have each n-gram's extensions together.
The stages are `count`, `adjust`, `discount` for each order, and `write` for each order from 1 up.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport log10
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcpy
from libcpp.string cimport string
from libcpp.vector cimport vector

from reordertools.formats._text cimport Sentences
from reordertools.formats._vocabulary cimport Vocabulary
from reordertools.formats.numbers cimport put_general
from reordertools.sorting._rows cimport Rows

cdef enum:
    UNKNOWN = 0
    START = 1
    END = 2
    WIDEST = 8  # six words and two values


cdef inline uint32_t _bits(float value) noexcept:
    cdef uint32_t bits
    memcpy(&bits, &value, 4)
    return bits


cdef inline float _value(uint32_t bits) noexcept:
    cdef float value
    memcpy(&value, &bits, 4)
    return value


cdef inline bint _same(const uint32_t* one, const uint32_t* other, int width) noexcept:
    cdef int column
    for column in range(width):
        if one[column] != other[column]:
            return False
    return True


@cython.final
cdef class Estimator:
    """`new_rows(width, key_width, shares)` makes a store with that many shares of the memory."""

    cdef int order
    cdef object new_rows
    cdef readonly Vocabulary words
    cdef Rows counted, lower
    cdef dict by_context, by_suffix, backoffs

    def __init__(self, int order, new_rows):
        if not 1 <= order <= WIDEST - 2:
            raise ValueError("the order is out of range")
        self.order, self.new_rows = order, new_rows
        self.words = Vocabulary(["<unk>", "<s>", "</s>"])
        self.counted = new_rows(order, order, 2)
        self.by_context, self.by_suffix, self.backoffs = {}, {}, {}

    def count(self, Sentences sentences not None):
        """Every word ends one row; near the start the row is padded with <s>."""
        cdef vector[uint32_t] numbers
        cdef uint32_t row[WIDEST]
        cdef Py_ssize_t line
        cdef size_t token
        cdef int i
        self.words.number_tokens(sentences, numbers)
        for line in range(sentences.count()):
            for i in range(self.order):
                row[i] = START
            for token in range(sentences.first[line], sentences.first[line + 1] + 1):
                for i in range(self.order - 1, 0, -1):
                    row[i] = row[i - 1]
                row[0] = numbers[token] if token < sentences.first[line + 1] else <uint32_t>END
                self.counted.add(row)

    def adjust(self):
        """For each order from 1 up: its number of n-grams, then how many have the adjusted counts 1 to 4."""
        cdef Rows rows = self.counted
        statistics = []
        for order in range(self.order, 0, -1):
            self.lower = self.new_rows(order + 1, 0, 0.5)
            self.by_context[order] = self.new_rows(order + 1, order, 1)
            statistics.insert(0, self._adjust(order, rows, self.by_context[order]))
            rows = self.lower
        return statistics

    cdef list _adjust(self, int order, Rows rows, Rows by_context):
        """Rows below the top order come with their adjusted count and their plain count."""
        cdef uint32_t gram[WIDEST]
        cdef uint32_t suffix[WIDEST]
        cdef uint32_t row[WIDEST]
        cdef uint32_t adjusted, plain
        cdef vector[uint64_t] statistics = vector[uint64_t](5)
        cdef bint has_suffix = False, padded
        cdef const uint32_t* upcoming = rows.next()
        while upcoming:
            memcpy(gram, upcoming, 4 * rows.width)
            if order == self.order:
                plain = 0
                while upcoming and _same(upcoming, gram, order):
                    plain += 1
                    upcoming = rows.next()
                adjusted = plain
            else:
                adjusted, plain = gram[order], gram[order + 1]
                upcoming = rows.next()
            padded = order > 1 and gram[order - 2] == START
            if not padded:
                memcpy(row, gram + 1, 4 * (order - 1))
                row[order - 1], row[order] = gram[0], adjusted
                by_context.add(row)
                statistics[0] += 1
                # lmplz takes the plain count of each order's last n-gram here, which shows on small texts.
                if (adjusted if upcoming else plain) <= 4:
                    statistics[adjusted if upcoming else plain] += 1
            if order > 1:
                if not (has_suffix and _same(suffix, gram, order - 1)):
                    if has_suffix:
                        self.lower.add(suffix)
                    memcpy(suffix, gram, 4 * (order - 1))
                    suffix[order - 1] = suffix[order] = 0
                    has_suffix = True
                suffix[order - 1] += plain if padded else 1
                suffix[order] += plain
            PyErr_CheckSignals()
        if has_suffix:
            self.lower.add(suffix)
        if order == 1:
            for word in (UNKNOWN, START):
                row[0], row[1] = word, 0
                by_context.add(row)
            statistics[0] += 2
        return statistics

    def discount(self, int order, discounts):
        """Each n-gram's discounted share of its context, and each context's left-over mass."""
        cdef vector[double] taken = [0, *discounts]
        cdef Rows rows = self.by_context.pop(order)
        cdef Rows by_suffix = self.new_rows(order + 2, order, 1), backoffs = self.new_rows(order, 0, 0.25)
        cdef vector[uint32_t] followers
        cdef uint32_t row[WIDEST]
        cdef double total, left_over
        cdef size_t i
        cdef const uint32_t* upcoming = rows.next()
        self.by_suffix[order], self.backoffs[order - 1] = by_suffix, backoffs
        while upcoming:
            memcpy(row + 1, upcoming, 4 * (order - 1))
            followers.clear()
            total = left_over = 0
            while upcoming and _same(upcoming, row + 1, order - 1):
                followers.push_back(upcoming[order - 1])
                followers.push_back(upcoming[order])
                total += upcoming[order]
                left_over += taken[min(upcoming[order], 3)]
                upcoming = rows.next()
            row[order] = row[order + 1] = _bits(left_over / total)
            backoffs.add(row + 1)
            for i in range(0, followers.size(), 2):
                row[0] = followers[i]
                row[order] = _bits((followers[i + 1] - taken[min(followers[i + 1], 3)]) / total)
                by_suffix.add(row)
            PyErr_CheckSignals()

    def write(self, int order, write):
        """Interpolate with the order below, and pass this order's ARPA lines to `write`."""
        cdef Rows rows = self.by_suffix.pop(order), backoffs = self.backoffs.pop(order, None), lower = self.lower
        cdef const uint32_t* below = lower.next() if order > 1 else NULL
        cdef const uint32_t* backoff = NULL
        cdef const uint32_t* gram = rows.next()
        cdef uint32_t row[WIDEST]
        cdef double probability, uniform = 1.0 / (self.words.count() - 1)
        cdef string out
        cdef int i
        if backoffs is not None:
            backoff = backoffs.next()
        self.lower = self.new_rows(order + 1, 0, 0.5)
        while gram:
            while order > 1 and not _same(below, gram, order - 1):
                below = lower.next()
            probability = _value(gram[order])
            probability += _value(gram[order + 1]) * (_value(below[order - 1]) if order > 1 else uniform)
            _append_log(out, 1 if order == 1 and gram[0] == START else probability)
            out.push_back(b"\t")
            for i in range(order - 1, -1, -1):
                out.append(self.words.word(gram[i]), self.words.size(gram[i]) + (i > 0))
            if order < self.order:
                memcpy(row, gram, 4 * order)
                row[order] = _bits(probability)
                self.lower.add(row)
                out.push_back(b"\t")
                if backoff and _same(backoff, gram, order):
                    _append_log(out, _value(backoff[order]))
                    backoff = backoffs.next()
                else:
                    out.push_back(b"0")
            out.push_back(b"\n")
            if out.size() > 1 << 20:
                write(out)
                out.clear()
            gram = rows.next()
        write(out)


cdef inline int _append_log(string& out, double probability) except -1:
    cdef char text[24]
    if probability >= 1:
        out.push_back(b"0")
    else:
        out.append(text, put_general(text, log10(probability) if probability > 0 else -99, 8))
    return 0
