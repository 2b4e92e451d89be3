"""A chunk's phrase pairs to sorted runs of their orientation counts.

In: the occurrences, a weight for each sentence pair, and the names of the counters.
Out: runs of records in key order, each with eight counts for each counter. For `a b`, `y x`, `0-1 1-0` and `wbe`:

    key                  previous M S L R    next M S L R
    a b ||| y x |||               1 0 0 0         1 0 0 0
    a ||| x |||                   0 1 0 0         0 0 0 1
    b ||| y |||                   0 0 0 1         0 1 0 0
"""

cimport cython
from libc.stdint cimport uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from reordertools.reorder.tables.orientation._graph cimport Graph
from reordertools.reorder.tables.orientation._graphhier cimport orient_for_decoder
from reordertools.reorder.tables.orientation._moses cimport Blocks, Orientations, orient_by_words
from reordertools.reorder.tables.orientation._rule cimport COUNTS, NEXT, ORIENTATIONS, PREVIOUS
from reordertools.reorder.tables.phrases._occurrences cimport FETCH_AHEAD, SOURCE, Observer, Occurrences
from reordertools.reorder.tables.phrases._pairs cimport PhrasePairs
from reordertools.base.runtime.interrupts cimport allow_interrupt
from reordertools.base.runtime.vectors cimport prefetch, reserve_huge
from reordertools.base.sorting._radix cimport Sorted
from reordertools.base.sorting._runs cimport RunEncoder
from reordertools.base.sorting.counts cimport Count, to_count


@cython.final
cdef class OrientationCounter:
    """The `counters` must observe the occurrences as they are collected."""

    cdef Occurrences occurrences
    cdef vector[float] weights
    cdef readonly list counters
    cdef vector[Count] sums

    def __init__(self, Occurrences occurrences not None, vector[float] weights, counters):
        if <Py_ssize_t>weights.size() != occurrences.links.count():
            raise ValueError("weights and sentences differ in number")
        self.occurrences, self.weights = occurrences, weights
        self.counters = [counter_named(name) for name in counters]
        self.sums.resize(COUNTS * len(self.counters))

    def write(self, RunEncoder run not None):
        """One record for each distinct phrase pair that was collected."""
        cdef vector[Sorted] order
        cdef vector[Count] counts = vector[Count](self._width_of(run))
        cdef string key
        cdef size_t at, size, i
        self.occurrences.sort(SOURCE, order)
        for at in range(order.size()):
            allow_interrupt(at)
            self.occurrences.fetch_ahead(order, at)
            if at + FETCH_AHEAD < order.size():
                for counter in self.counters:
                    (<Counter>counter).fetch(order[at + FETCH_AHEAD].item)
            self._add_counts(order[at].item, counts.data())
            if at + 1 < order.size() and order[at + 1].repeated:
                continue
            size = self.occurrences.spell(order[at].item, SOURCE, key)
            run.add(key.data(), size, counts.data())
            for i in range(counts.size()):
                self.sums[i] += counts[i]
                counts[i] = 0

    def totals(self):
        """The sum of each count over all that has been written, in units of 2 ** -64."""
        return [<object><uint64_t>(total >> 64) << 64 | <uint64_t>total for total in self.sums]

    cdef Py_ssize_t _width_of(self, RunEncoder run) except -1:
        if <size_t>run.width != self.sums.size():
            raise ValueError("the run has another number of counts")
        return run.width

    cdef inline void _add_counts(self, size_t item, Count* counts) noexcept:
        for counter in self.counters:
            (<Counter>counter).add(item, self.weights[self.occurrences.items[item].line], counts)
            counts += COUNTS


# The ways of counting: what each occurrence of a phrase pair adds to its eight counts.
#
#                  towards the previous    towards the next
#                  M    S    L    R        M    S    L    R
#     wbe, hier    1    0    0    0        0    1    0    0      one orientation each way
#     graph        0.3  0.1  0    0        0    0.2  0    0.2    the share of paths that have each orientation
#     graphhier    0.4  0    0    0        0    0.4  0    0      the share of paths, in one orientation each way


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
