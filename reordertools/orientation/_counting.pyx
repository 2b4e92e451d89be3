"""A chunk's phrase pairs to sorted runs of their orientation counts.

In: the occurrences, a weight for each sentence pair, and the names of the counters (`_counters.pyx`).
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

from reordertools.orientation._counters cimport Counter
from reordertools.orientation._rule cimport COUNTS
from reordertools.phrases._occurrences cimport FETCH_AHEAD, SOURCE, Occurrences
from reordertools.runtime.interrupts cimport allow_interrupt
from reordertools.sorting._radix cimport Sorted
from reordertools.sorting._runs cimport RunEncoder
from reordertools.sorting.counts cimport Count

from reordertools.orientation._counters import counter_named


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
