"""The ways of counting: what each occurrence of a phrase pair adds to its eight counts.

                 towards the previous    towards the next
                 M    S    L    R        M    S    L    R
    wbe, hier    1    0    0    0        0    1    0    0      one orientation each way
    graph        0.3  0.1  0    0        0    0.2  0    0.2    the share of paths that have each orientation
    graphhier    0.4  0    0    0        0    0.4  0    0      the share of paths, in one orientation each way
"""

cimport cython
from libcpp.vector cimport vector

from reordertools.orientation._graph cimport Graph
from reordertools.orientation._graphhier cimport orient_for_decoder
from reordertools.orientation._moses cimport Blocks, Orientations, orient_by_words
from reordertools.orientation._rule cimport COUNTS, NEXT, ORIENTATIONS, PREVIOUS
from reordertools.phrases._pairs cimport PhrasePairs
from reordertools.runtime.vectors cimport prefetch, reserve_huge
from reordertools.sorting.counts cimport to_count


def counter_named(str name):
    if name == "graph":
        return _GraphCounter()
    if name == "graphhier":
        return _GraphHierCounter()
    return _MosesCounter({"wbe": None, "phrase": Blocks(any_length=False), "hier": Blocks(any_length=True)}[name])


cdef class Counter(Observer):
    cdef void fetch(self, size_t occurrence) noexcept:
        """Start loading what `add` will read."""

    cdef void add(self, size_t occurrence, double weight, Count* counts) noexcept:
        """Add an occurrence's eight counts."""


cdef inline void _add_once_each_way(Orientations found, Count count, Count* counts) noexcept:
    counts[PREVIOUS + found.previous] += count
    counts[NEXT + found.next] += count


@cython.final
cdef class _MosesCounter(Counter):
    cdef Blocks blocks  # None for `wbe`
    cdef vector[Orientations] found

    def __init__(self, Blocks blocks):
        self.blocks, self.bytes_each = blocks, sizeof(Orientations)

    cdef int reserve(self, size_t occurrences) except -1:
        reserve_huge(self.found, occurrences)
        return 0

    cdef int observe(self, PhrasePairs pairs, size_t first) except -1:
        self.found.resize(first + pairs.phrases.size())
        if self.blocks is None:
            orient_by_words(pairs, &self.found[first])
        else:
            self.blocks.orient(pairs, &self.found[first])
        return 0

    cdef void fetch(self, size_t occurrence) noexcept:
        prefetch(&self.found[occurrence])

    cdef void add(self, size_t occurrence, double weight, Count* counts) noexcept:
        _add_once_each_way(self.found[occurrence], to_count(weight), counts)


@cython.final
cdef class _GraphCounter(Counter):
    cdef Graph graph
    cdef vector[double] shares

    def __init__(self):
        self.graph, self.bytes_each = Graph(), COUNTS * sizeof(double)

    cdef int reserve(self, size_t occurrences) except -1:
        reserve_huge(self.shares, COUNTS * occurrences)
        return 0

    cdef int observe(self, PhrasePairs pairs, size_t first) except -1:
        self.shares.resize(COUNTS * (first + pairs.phrases.size()))
        return self.graph.count(pairs, &self.shares[COUNTS * first])

    cdef void fetch(self, size_t occurrence) noexcept:
        prefetch(&self.shares[COUNTS * occurrence])
        prefetch(&self.shares[COUNTS * occurrence + COUNTS - 1])

    cdef void add(self, size_t occurrence, double weight, Count* counts) noexcept:
        cdef int i
        for i in range(COUNTS):
            counts[i] += to_count(weight * self.shares[COUNTS * occurrence + i])


@cython.final
cdef class _GraphHierCounter(Counter):
    cdef Graph graph
    cdef Blocks blocks
    cdef vector[Orientations] found
    cdef vector[double] shares
    cdef vector[double] graph_counts  # of one sentence pair

    def __init__(self):
        self.graph, self.blocks = Graph(), Blocks(any_length=True)
        self.bytes_each = sizeof(Orientations) + sizeof(double)

    cdef int reserve(self, size_t occurrences) except -1:
        reserve_huge(self.found, occurrences)
        reserve_huge(self.shares, occurrences)
        return 0

    cdef int observe(self, PhrasePairs pairs, size_t first) except -1:
        cdef size_t phrases = pairs.phrases.size(), phrase
        cdef int way
        self.found.resize(first + phrases)
        orient_for_decoder(pairs, self.blocks, &self.found[first])
        self.graph_counts.resize(COUNTS * phrases)
        self.graph.count(pairs, self.graph_counts.data())
        self.shares.resize(first + phrases)
        for phrase in range(phrases):  # every path through it comes from some previous phrase
            self.shares[first + phrase] = 0
            for way in range(ORIENTATIONS):
                self.shares[first + phrase] += self.graph_counts[COUNTS * phrase + PREVIOUS + way]
        return 0

    cdef void fetch(self, size_t occurrence) noexcept:
        prefetch(&self.shares[occurrence])

    cdef void add(self, size_t occurrence, double weight, Count* counts) noexcept:
        _add_once_each_way(self.found[occurrence], to_count(weight * self.shares[occurrence]), counts)
