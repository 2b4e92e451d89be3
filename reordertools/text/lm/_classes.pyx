"""Word classes by the exchange algorithm: each word in turn moves to where a class bigram model gains most.

In: sentences of word numbers. Out: a class for each word. With f(n) = n log n, the text's log likelihood is,
but for a constant,

    the sum of f(count of class a before class b) over all a and b  -  2 * the sum of f(count of class a) over all a

A word's move changes only the terms of its own class and of its neighbours' classes, so only those are computed.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport log
from libc.stdint cimport int64_t, uint32_t
from libcpp.vector cimport vector

from reordertools.base.sorting._rows cimport Rows

from contextlib import closing

from reordertools.base.sorting.spill import RowStores

cdef enum:
    TABULATED = 1 << 16

cdef enum:
    BEFORE, AFTER

cdef struct Neighbour:
    uint32_t word, count

# All that concerns one side of the words.
cdef struct Side:
    vector[Neighbour] neighbours  # of each word in turn, without the word itself
    vector[size_t] first          # of each word's neighbours, and the end
    vector[int64_t] bigrams       # [the class on this side, the class]
    vector[int64_t] beside        # how often each class is on this side of the word that is moving


def induce_classes(sentences, int words, int classes, int rounds=8, size_t memory=1 << 28, temp_dir=None):
    """A class for each word. Sentences are lists of word numbers below `words`.

    Sorting the bigrams keeps to `memory`. After that, each distinct one takes 16 bytes.
    """
    cdef _Exchange exchange
    cdef int word
    cdef bint moved
    with closing(RowStores(temp_dir)) as stores:
        exchange = _Exchange(sentences, words, classes, stores.new(2, 2, memory))
    by_frequency = sorted(range(words), key=list(exchange.word_counts).__getitem__, reverse=True)
    exchange.start(by_frequency)
    for _ in range(rounds):
        moved = False
        for word in by_frequency:
            moved |= exchange.move(word)
            PyErr_CheckSignals()
        if not moved:
            break
    return list(exchange.class_of)[:words]


@cython.final
cdef class _Exchange:
    """The sentence boundary is one more word, in one more class."""

    cdef int classes, width
    cdef vector[Side] sides
    cdef vector[int64_t] word_counts, repeats, class_counts
    cdef vector[int] class_of, touched
    cdef vector[double] table, class_terms, gains

    def __init__(self, sentences, uint32_t words, int classes, Rows bigrams not None):
        cdef uint32_t previous, word
        self.classes, self.width = classes, classes + 1
        self.word_counts.resize(words + 1)
        self.repeats.resize(words + 1)
        for sentence in sentences:
            previous = words
            for word in sentence:
                self._count(bigrams, previous, word)
                previous = word
            self._count(bigrams, previous, words)
        self.sides.resize(2)
        _list_followers(&self.sides[AFTER], bigrams, words + 1)
        _list_reversed(&self.sides[BEFORE], &self.sides[AFTER])
        self.table.resize(TABULATED)
        for word in range(1, TABULATED):
            self.table[word] = word * log(word)

    cdef inline int _count(self, Rows bigrams, uint32_t previous, uint32_t word) except -1:
        cdef uint32_t[2] bigram = [previous, word]
        if word >= self.word_counts.size():
            raise IndexError(word)
        self.word_counts[word] += 1
        if previous == word:
            self.repeats[word] += 1
        else:
            bigrams.add(bigram)
        return 0

    cdef inline double f(self, int64_t count) noexcept:
        return self.table[count] if count < TABULATED else count * log(count)

    cdef int start(self, list by_frequency) except -1:
        cdef int word, side, group
        cdef Neighbour other
        cdef Side* one
        cdef size_t i
        self.class_of.assign(self.word_counts.size(), self.classes)
        for rank, word in enumerate(by_frequency):
            self.class_of[word] = min(rank, self.classes - 1)
        self.class_counts.resize(self.width)
        for side in range(2):
            one = &self.sides[side]
            one.bigrams.resize(self.width * self.width)
            for word in range(<int>self.class_of.size()):
                one.bigrams[self.class_of[word] * (self.width + 1)] += self.repeats[word]
                for i in range(one.first[word], one.first[word + 1]):
                    other = one.neighbours[i]
                    one.bigrams[self.class_of[other.word] * self.width + self.class_of[word]] += other.count
        for word in range(<int>self.class_of.size()):
            self.class_counts[self.class_of[word]] += self.word_counts[word]
        for group in range(self.width):
            self.class_terms.push_back(self.f(self.class_counts[group]))
        self.gains.resize(self.width)
        return 0

    cdef int move(self, int word) except -1:
        """Move the word to its best class, and return whether that is another one than before."""
        cdef int old = self.class_of[word], best = 0, group
        self._find_neighbouring_classes(word)
        self._shift(word, old, -1)
        self._find_gains(word)
        for group in range(self.classes):
            if self.gains[group] > self.gains[best]:
                best = group
        self._shift(word, best, 1)
        self.class_of[word] = best
        return best != old

    cdef int _find_neighbouring_classes(self, int word) except -1:
        cdef int side, other
        cdef Side* one
        cdef size_t i
        for side in range(2):
            one = &self.sides[side]
            one.beside.assign(self.width, 0)
            for i in range(one.first[word], one.first[word + 1]):
                one.beside[self.class_of[one.neighbours[i].word]] += one.neighbours[i].count
        self.touched.clear()
        for other in range(self.width):
            if self.sides[BEFORE].beside[other] or self.sides[AFTER].beside[other]:
                self.touched.push_back(other)
        return 0

    cdef void _shift(self, int word, int group, int sign) noexcept:
        """Add the word to a class, or take it out."""
        cdef int side, other
        for side in range(2):
            for other in self.touched:
                self.sides[side].bigrams[other * self.width + group] += sign * self.sides[side].beside[other]
                self.sides[1 - side].bigrams[group * self.width + other] += sign * self.sides[side].beside[other]
            self.sides[side].bigrams[group * (self.width + 1)] += sign * self.repeats[word]
        self.class_counts[group] += sign * self.word_counts[word]
        self.class_terms[group] = self.f(self.class_counts[group])

    cdef void _find_gains(self, int word) noexcept:
        """Compute what each class would gain by taking in the word, which must be in no class now."""
        cdef double* gains = self.gains.data()
        cdef const int64_t* counts
        cdef int64_t count, added
        cdef int group, other, side
        cdef double own
        for group in range(self.classes):
            count = self.sides[BEFORE].bigrams[group * (self.width + 1)]
            added = self.sides[BEFORE].beside[group] + self.sides[AFTER].beside[group] + self.repeats[word]
            gains[group] = self.f(count + added) - self.f(count) if added else 0
            gains[group] -= 2 * (self.f(self.class_counts[group] + self.word_counts[word]) - self.class_terms[group])
        for other in self.touched:
            own = gains[other]  # that class's bigram with itself is counted above
            for side in range(2):
                counts, added = &self.sides[side].bigrams[other * self.width], self.sides[side].beside[other]
                for group in range(self.classes if added else 0):
                    gains[group] += self.f(counts[group] + added) - self.f(counts[group])
            gains[other] = own


cdef int _list_followers(Side* after, Rows bigrams, size_t words) except -1:
    cdef const uint32_t* bigram = bigrams.next()
    cdef Neighbour follower
    cdef size_t word
    for word in range(words):
        after.first.push_back(after.neighbours.size())
        while bigram and bigram[0] == word:
            follower = Neighbour(bigram[1], 0)
            while bigram and bigram[0] == word and bigram[1] == follower.word:
                follower.count += 1
                bigram = bigrams.next()
            after.neighbours.push_back(follower)
    after.first.push_back(after.neighbours.size())
    return 0


cdef int _list_reversed(Side* before, const Side* after) except -1:
    cdef size_t words = after.first.size() - 1, word, i
    cdef Neighbour follower
    before.first.resize(words + 1)
    before.neighbours.resize(after.neighbours.size())
    for i in range(after.neighbours.size()):
        before.first[after.neighbours[i].word] += 1
    for word in range(words):
        before.first[word + 1] += before.first[word]
    for word in range(words):
        for i in range(after.first[word], after.first[word + 1]):
            follower = after.neighbours[i]
            before.first[follower.word] -= 1
            before.neighbours[before.first[follower.word]] = Neighbour(word, follower.count)
    return 0
