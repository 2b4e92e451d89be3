"""Interpolated modified Kneser-Ney estimation, as streams of sorted rows. It agrees with KenLM's lmplz.

An n-gram is held last word first, so that sorted rows have each n-gram's extensions together.
The stages are `count`, `adjust`, `discount` for each order, and `interpolate` for each order from 1 up.
The n-grams go to a `Sink`, which makes ARPA lines of them or the rows of `_automaton.pyx`.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport log10
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

from reordertools.text.lm._arpa cimport Gram, Sink
from reordertools.text.lm._automaton cimport END, NO_CONTEXT, START, UNKNOWN, State
from reordertools.base.sorting._rows cimport Rows

from reordertools.base.errors import ReorderError

cdef enum:
    MOST_WORDS = 6
    WIDEST = MOST_WORDS + 3  # with three values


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
    """`new_rows(width, key_width, shares)` makes a store with that many shares of the memory.

    If it `prunes`, the longest n-grams that were seen once are left out, and their mass goes to the backoff weight.
    """

    cdef int order
    cdef bint prunes
    cdef object new_rows
    cdef uint32_t words
    cdef uint32_t latest[MOST_WORDS]
    cdef uint64_t places  # the automaton's rows so far
    cdef Rows counted, lower
    cdef dict by_context, by_suffix, backoffs

    def __init__(self, int order, new_rows, bint prunes):
        if not 1 <= order <= MOST_WORDS:
            raise ValueError("the order is out of range")
        self.order, self.new_rows, self.latest[0] = order, new_rows, END
        self.prunes = prunes and order > 1  # every word needs its unigram
        self.counted = new_rows(order, order, 2)
        self.by_context, self.by_suffix, self.backoffs = {}, {}, {}

    def count(self, bytes text not None):
        """Count the next part of the text, which is word numbers with END after each sentence.

        Each word gives one row: the n-gram that ends in it, padded with <s> at the start of a sentence.
        """
        cdef const uint32_t* words = <const uint32_t*><const char*>text
        cdef size_t token
        cdef bint starts_sentence
        cdef int i
        for token in range(len(text) // sizeof(uint32_t)):
            starts_sentence = self.latest[0] == END
            for i in range(self.order - 1, 0, -1):
                self.latest[i] = <uint32_t>START if starts_sentence else self.latest[i - 1]
            self.latest[0] = words[token]
            self.counted.add(self.latest)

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
            self.words = statistics[0]
        return statistics

    def discount(self, int order, discounts):
        """Each n-gram's discounted share of its context, and each context's left-over mass. Both get their places."""
        cdef vector[double] taken = [0, *discounts]
        cdef Rows rows = self.by_context.pop(order)
        cdef Rows by_suffix = self.new_rows(order + 3, order, 1), backoffs = self.new_rows(order + 2, 0, 0.25)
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
                total += upcoming[order]
                if self.prunes and order == self.order and upcoming[order] == 1:
                    left_over += 1
                else:
                    followers.push_back(upcoming[order - 1])
                    followers.push_back(upcoming[order])
                    left_over += taken[min(upcoming[order], 3)]
                upcoming = rows.next()
            if followers.empty():
                continue
            row[order], row[order + 1], row[order + 2] = _bits(left_over / total), self.places, followers.size() // 2
            backoffs.add(row + 1)
            row[order + 1] = row[order]
            for i in range(0, followers.size(), 2):
                row[0] = followers[i]
                row[order] = _bits((followers[i + 1] - taken[min(followers[i + 1], 3)]) / total)
                row[order + 2] = self.places + 1 + i // 2
                by_suffix.add(row)
            self.places += 1 + followers.size() // 2
            PyErr_CheckSignals()

    def interpolate(self, int order, Sink sink not None):
        """Interpolate this order's probabilities with those of the order below, and pass them to `sink`."""
        cdef Rows rows = self.by_suffix.pop(order), contexts = self.backoffs.pop(order, None), lower = self.lower
        cdef const uint32_t* below = lower.next() if order > 1 else NULL
        cdef const uint32_t* context = NULL
        cdef uint32_t row[WIDEST]
        cdef double probability
        cdef Gram gram
        if contexts is not None:
            context = contexts.next()
        self.lower = self.new_rows(order + 2, 0, 0.5)
        sink.start(order, self.places)
        gram.order, gram.words = order, rows.next()
        while gram.words:
            while order > 1 and not _same(below, gram.words, order - 1):
                below = lower.next()
            probability = _value(below[order - 1]) if order > 1 else 1.0 / (self.words - 1)
            probability = _value(gram.words[order]) + _value(gram.words[order + 1]) * probability
            gram.score = 0 if order == 1 and gram.words[0] == START else _logarithm(probability)
            gram.place, gram.backoff, gram.followers = gram.words[order + 2], 0, 0
            gram.state = gram.shorter = below[order] if order > 1 else <State>NO_CONTEXT
            if context and _same(context, gram.words, order):
                gram.backoff = _logarithm(_value(context[order]))
                gram.state, gram.followers = context[order + 1], context[order + 2]
                context = contexts.next()
            if order < self.order:
                memcpy(row, gram.words, 4 * order)
                row[order], row[order + 1] = _bits(probability), gram.state
                self.lower.add(row)
            sink.add(&gram)
            PyErr_CheckSignals()
            gram.words = rows.next()


cdef inline double _logarithm(double probability) noexcept:
    return 0 if probability >= 1 else log10(probability) if probability > 0 else -99


@cython.final
cdef class AutomatonRows(Sink):
    """Each row goes to `rows` after its place, so that sorting puts it there."""

    cdef Rows rows

    def __init__(self, Rows rows not None, uint32_t words):
        self.rows = rows
        self._add(NO_CONTEXT, words, 0, NO_CONTEXT)

    cdef int start(self, int order, uint64_t places) except -1:
        if places >> 32:
            raise ReorderError("a language model would have over 4 billion entries; train on less, or at a lower order")
        return 0

    cdef int add(self, const Gram* gram) except -1:
        if gram.followers:
            self._add(gram.state, gram.followers, gram.backoff, gram.shorter)
        return self._add(gram.place, gram.words[0], gram.score, gram.state)

    cdef inline int _add(self, uint32_t place, uint32_t number, float logarithm, State state) except -1:
        cdef uint32_t[4] row = [place, number, _bits(logarithm), state]
        return self.rows.add(row)
