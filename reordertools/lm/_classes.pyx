"""Word classes by the exchange algorithm: each word in turn moves to where a class bigram model gains most."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport log
from libcpp.unordered_map cimport unordered_map
from libcpp.utility cimport pair
from libcpp.vector cimport vector

ctypedef pair[int, long] Neighbour

cdef enum:
    TABULATED = 1 << 16


def induce_classes(sentences, int words, int classes, int rounds=8):
    """A class for each word. Sentences are lists of word numbers below `words`."""
    cdef _Exchange exchange = _Exchange(sentences, words, classes)
    cdef int word
    cdef bint moved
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
    cdef vector[vector[Neighbour]] before, after
    cdef vector[long] word_counts, repeats, class_counts, bigrams, into, out_of
    cdef vector[int] class_of
    cdef vector[double] table

    def __init__(self, sentences, int words, int classes):
        cdef unordered_map[long, long] counts
        cdef pair[long, long] count
        cdef long previous, word
        self.classes, self.width = classes, classes + 1
        self.word_counts.resize(words + 1)
        self.repeats.resize(words + 1)
        self.before.resize(words + 1)
        self.after.resize(words + 1)
        for sentence in sentences:
            previous = words
            for word in [*sentence, words]:
                self.word_counts.at(word)
                self.word_counts[word] += 1
                counts[previous << 32 | word] += 1
                previous = word
        for count in counts:
            previous, word = count.first >> 32, count.first & 0x7FFFFFFF
            if previous == word:
                self.repeats[word] = count.second
            else:
                self.after[previous].push_back(Neighbour(word, count.second))
                self.before[word].push_back(Neighbour(previous, count.second))
        self.table.resize(TABULATED)
        for word in range(1, TABULATED):
            self.table[word] = word * log(word)

    cdef inline double entropy(self, long count) noexcept:
        return self.table[count] if count < TABULATED else count * log(count)

    cdef int start(self, list by_frequency) except -1:
        cdef int word
        cdef Neighbour neighbour
        self.class_of.assign(self.word_counts.size(), self.classes)
        for rank, word in enumerate(by_frequency):
            self.class_of[word] = min(rank, self.classes - 1)
        self.class_counts.resize(self.width)
        self.bigrams.resize(self.width * self.width)
        for word in range(<int>self.class_of.size()):
            self.class_counts[self.class_of[word]] += self.word_counts[word]
            self.bigrams[self.class_of[word] * (self.width + 1)] += self.repeats[word]
            for neighbour in self.after[word]:
                self.bigrams[self.class_of[word] * self.width + self.class_of[neighbour.first]] += neighbour.second
        return 0

    cdef void shift(self, int word, int group, int sign) noexcept:
        cdef int other
        for other in range(self.width):
            self.bigrams[other * self.width + group] += sign * self.into[other]
            self.bigrams[group * self.width + other] += sign * self.out_of[other]
        self.bigrams[group * (self.width + 1)] += sign * self.repeats[word]
        self.class_counts[group] += sign * self.word_counts[word]

    cdef int move(self, int word) except -1:
        cdef Neighbour neighbour
        cdef vector[int] touched
        cdef int old = self.class_of[word], best = old, group, other
        cdef long count
        cdef double gain, best_gain = -1e300
        self.into.assign(self.width, 0)
        self.out_of.assign(self.width, 0)
        for neighbour in self.before[word]:
            self.into[self.class_of[neighbour.first]] += neighbour.second
        for neighbour in self.after[word]:
            self.out_of[self.class_of[neighbour.first]] += neighbour.second
        for other in range(self.width):
            if self.into[other] or self.out_of[other]:
                touched.push_back(other)
        self.shift(word, old, -1)
        for group in range(self.classes):
            count = self.bigrams[group * (self.width + 1)]
            gain = self.entropy(count + self.into[group] + self.out_of[group] + self.repeats[word]) - self.entropy(count)
            count = self.class_counts[group]
            gain -= 2 * (self.entropy(count + self.word_counts[word]) - self.entropy(count))
            for other in touched:
                if other != group:
                    count = self.bigrams[other * self.width + group]
                    gain += self.entropy(count + self.into[other]) - self.entropy(count)
                    count = self.bigrams[group * self.width + other]
                    gain += self.entropy(count + self.out_of[other]) - self.entropy(count)
            if gain > best_gain:
                best, best_gain = group, gain
        self.shift(word, best, 1)
        self.class_of[word] = best
        return best != old
