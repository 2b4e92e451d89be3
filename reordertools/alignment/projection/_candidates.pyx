# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""Scoring the target spans that a source span may be projected to.

In: the words of a batch of pairs, and their links with probabilities. Out: one span's best candidates.

A target word is `inside` by the probability of its links to the span, and `outside` by that of its other links:

    source   on  [the  Red  Sea]  .
    target   am   Roten  Meer  .
    inside   0.4  1.0    1.0   0
    outside  0.6  0      0     1.0

A candidate's score is a weighted sum: of these two for each of its words, of how much of each source word's links it
holds, and of how its edges and its spelling agree with the span's. "Not projected" is also a candidate. The scores are
logarithms of odds, so their softmax is a candidate's confidence.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport exp, expf, fabs, log, logf
from libc.stdint cimport int32_t, uint32_t
from libcpp.algorithm cimport partial_sort
from libcpp.pair cimport pair
from libcpp.vector cimport vector

import numpy as np

WORD = np.dtype([("spelling", "u4"), ("letters", "i4"), ("kind", "i4"), ("commonness", "f4")])
LINK = np.dtype([("source", "i4"), ("target", "i4"), ("probability", "f4")])
CHOICE = np.dtype([("score", "f8"), ("start", "i4"), ("end", "i4"), ("confidence", "f8")])

cdef struct Word:
    uint32_t spelling  # a hash of it without case
    int32_t letters, kind
    float commonness

cdef struct Link:
    int32_t source, target
    float probability

cdef struct Choice:
    double score
    int32_t start, end
    double confidence

cpdef enum Kind:
    SIGN = 1
    QUOTE = 2
    OPENING = 4
    CLOSING = 8
    UPPER = 16
    LOWER = 32

cdef enum:
    LEAST_LONGEST = 12  # a candidate has at most this many words,
    MOST_GROWTH = 3     # or this many times the span's

# Fitted to spans that people placed; docs/results/projection.md says how.
cdef double EACH_WORD = 0.92
cdef double LOG_INSIDE = 0.205, INSIDE_FLOOR = 0.01
cdef double OUTSIDE = -0.78
cdef double EDGE_INSIDE = 2.5         # of the first word and of the last
cdef double NEIGHBOUR_INSIDE = -1.17  # of the word before and of the word after
cdef double LOG_HELD = 1.29, HELD_FLOOR = 0.05  # the mean over the span's words
cdef double NEW_SIGN = -1.44          # at an edge where the span has a word
cdef double LOST_CAPITAL = -1.46      # at an edge
cdef double COMMONER_FIRST = -0.23, COMMONER_LAST = -0.44  # such as an article that the span lacks
cdef double UNBALANCED = -1.76        # in brackets or quotation marks, unless the span is so too
cdef double LOG_LENGTH = -1.76        # for being longer or shorter than the pair's lengths suggest
cdef double SAME_SPELLING = 2.33
cdef double NO_PLACE = -0.16

cdef double NEGLIGIBLE = 12  # a candidate that scores this much less than the best adds nothing to the odds

ctypedef pair[double, pair[int, int]] Ranked  # the score negated, the start and the end


cdef struct Tally:
    int letters, quotes, brackets


cdef inline void _add(Tally* tally, Word word) noexcept:
    tally.letters += word.letters
    tally.quotes ^= (word.kind & QUOTE) != 0
    tally.brackets += ((word.kind & OPENING) != 0) - ((word.kind & CLOSING) != 0)


cdef Tally _tally_of(const Word* words, int count) noexcept:
    cdef Tally tally = Tally(0, 0, 0)
    cdef int at
    for at in range(count):
        _add(&tally, words[at])
    return tally


cdef inline double _edge_score(Word ours, Word theirs, bint is_sentence_start, double commoner) noexcept:
    """How a candidate's first or last word differs from the span's. A sentence's first capital means nothing."""
    cdef bint has_new_sign = theirs.kind & SIGN and not ours.kind & SIGN
    cdef bint lost_capital = ours.kind & UPPER and theirs.kind & LOWER and not is_sentence_start
    cdef double gained = max(0, theirs.commonness - ours.commonness)
    return NEW_SIGN * has_new_sign + LOST_CAPITAL * lost_capital + commoner * gained


@cython.final
cdef class Evidence:
    """Each argument is an array for the whole batch, and the places in it where the pairs start and the last ends."""

    cdef const Word[::1] sources, targets
    cdef const Link[::1] links
    cdef const uint32_t[::1] source_starts, target_starts, link_starts
    cdef vector[double] inside, outside  # by target word
    cdef vector[vector[Link]] to_span    # by target word
    cdef vector[Ranked] ranked

    def __init__(self, source, target, links):
        self.sources, self.source_starts = source
        self.targets, self.target_starts = target
        self.links, self.link_starts = links

    def candidates(self, Py_ssize_t number, int start, int end, size_t most, const unsigned char[::1] allowed=None):
        """For the span of pair `number`: the best as (score, start, end, confidence). "Not projected" scores 0.

        They hold only the target words that are `allowed`, but a confidence is a share of all candidates.
        """
        cdef double total = self._rank_all(number, start, end, allowed)
        self._keep(most)
        return [(-one.first, one.second.first, one.second.second, exp(-one.first - total)) for one in self.ranked]

    def best(self, const Py_ssize_t[::1] numbers, const Py_ssize_t[::1] starts, const Py_ssize_t[::1] ends):
        """The first of `candidates` for each of many spans, as an array of `CHOICE`. It is zero if there is none."""
        if not numbers.shape[0] == starts.shape[0] == ends.shape[0]:
            raise ValueError("the arrays differ in length")
        array = np.zeros(numbers.shape[0], CHOICE)
        cdef Choice[::1] choices = array
        cdef Py_ssize_t span
        cdef double total
        for span in range(numbers.shape[0]):
            total = self._rank_all(numbers[span], starts[span], ends[span], None)
            self._keep(1)
            for one in self.ranked:
                choices[span] = Choice(-one.first, one.second.first, one.second.second, exp(-one.first - total))
        return array

    cdef void _keep(self, size_t most) noexcept:
        most = min(most, self.ranked.size())
        partial_sort(self.ranked.begin(), self.ranked.begin() + most, self.ranked.end())
        self.ranked.resize(most)

    cdef double _rank_all(self, Py_ssize_t number, int start, int end, const unsigned char[::1] allowed) except? -1:
        """A pair that was not aligned has no words here, and so no candidates."""
        if not 0 <= number < self.source_starts.shape[0] - 1:
            raise IndexError("no such pair")
        cdef int source_length = self.source_starts[number + 1] - self.source_starts[number]
        cdef int length = self.target_starts[number + 1] - self.target_starts[number]
        self.ranked.clear()
        if not length:
            return 0
        if not 0 <= start < end <= source_length or (allowed is not None and allowed.shape[0] != length):
            raise IndexError("the span or the allowed words do not fit the pair")
        self._share_out(number, start, end, source_length, length)
        return self._rank(
            &self.sources[self.source_starts[number]], source_length, start, end,
            &self.targets[self.target_starts[number]], length, &allowed[0] if allowed is not None else NULL,
        )

    cdef int _share_out(self, Py_ssize_t number, int start, int end, int source_length, int length) except -1:
        cdef Link link
        cdef size_t at
        self.inside.assign(length, 0)
        self.outside.assign(length, 0)
        self.to_span.resize(max(self.to_span.size(), <size_t>length))
        for at in range(<size_t>length):
            self.to_span[at].clear()
        for at in range(self.link_starts[number], self.link_starts[number + 1]):
            link = self.links[at]
            if not 0 <= link.source < source_length or not 0 <= link.target < length:
                raise IndexError("a link does not fit its pair")
            if start <= link.source < end:
                self.inside[link.target] = min(1, self.inside[link.target] + link.probability)
                self.to_span[link.target].push_back(link)
            else:
                self.outside[link.target] = min(1, self.outside[link.target] + link.probability)
        return 0

    cdef double _rank(
        self, const Word* source, int source_length, int start, int end, const Word* target, int length,
        const unsigned char* allowed,
    ) except? -1:
        """Score every candidate, each by adding a word to the one before. Returns the logarithm of all their odds."""
        cdef int size = end - start, first, last
        cdef Tally wanted = _tally_of(source + start, size), tally
        cdef double expected = log(
            <double>wanted.letters * _tally_of(target, length).letters / _tally_of(source, source_length).letters
        )
        cdef double so_far, score, highest = 0, odds = 1  # those of "not projected"; all odds are over exp(highest)
        cdef bint is_allowed, is_same
        cdef vector[double] held, own = vector[double](length), as_last = vector[double](length)
        cdef Link link
        for last in range(length):
            own[last] = EACH_WORD + LOG_INSIDE * log(self.inside[last] + INSIDE_FLOOR) + OUTSIDE * self.outside[last]
            as_last[last] = self._beside(last, last + 1)
            as_last[last] += _edge_score(source[end - 1], target[last], end == 1, COMMONER_LAST)
        for first in range(length):
            PyErr_CheckSignals()
            held.assign(size, 0)
            tally, is_allowed, is_same = Tally(0, 0, 0), True, True
            so_far = LOG_HELD * log(HELD_FLOOR) - NO_PLACE + self._beside(first, first - 1)
            so_far += _edge_score(source[start], target[first], start == 0, COMMONER_FIRST)
            for last in range(first, min(length, first + max(<int>LEAST_LONGEST, MOST_GROWTH * size))):
                so_far += own[last]
                for link in self.to_span[last]:
                    so_far += LOG_HELD / size * _log_gain(&held[link.source - start], link.probability)
                _add(&tally, target[last])
                is_allowed = is_allowed and (allowed == NULL or allowed[last])
                is_same = is_same and last - first < size
                is_same = is_same and target[last].spelling == source[start + last - first].spelling
                score = (
                    so_far + as_last[last]
                    + UNBALANCED * (tally.quotes != wanted.quotes or tally.brackets != wanted.brackets)
                    + LOG_LENGTH * fabs(logf(tally.letters) - expected)
                    + SAME_SPELLING * (is_same and last + 1 - first == size)
                )
                if score > highest:
                    odds, highest = odds * exp(highest - score), score
                if score > highest - NEGLIGIBLE:
                    odds += expf(score - highest)
                if is_allowed:
                    self.ranked.push_back(Ranked(-score, pair[int, int](first, last + 1)))
        return highest + log(odds)

    cdef inline double _beside(self, int edge, int neighbour) noexcept:
        cdef bint has_neighbour = 0 <= neighbour < <int>self.inside.size()
        return EDGE_INSIDE * self.inside[edge] + (NEIGHBOUR_INSIDE * self.inside[neighbour] if has_neighbour else 0)


cdef inline double _log_gain(double* held, double probability) noexcept:
    """Add a link to what the candidate holds of one source word."""
    cdef double before = held[0]
    held[0] = min(1, before + probability)
    return logf((held[0] + HELD_FLOOR) / (before + HELD_FLOOR))
