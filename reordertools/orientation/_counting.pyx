"""A chunk's phrase pairs to sorted runs of their orientation counts.

In: the occurrences, a weight for each sentence pair, and the names of the counters (`_counters.pyx`).
Out: runs of records in key order, each with eight counts for each counter. For `a b`, `y x`, `0-1 1-0` and `wbe`:

    key                  previous M S L R    next M S L R
    a b ||| y x |||               1 0 0 0         1 0 0 0
    a ||| x |||                   0 1 0 0         0 0 0 1
    b ||| y |||                   0 0 0 1         0 1 0 0
"""

cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from reordertools.formats._text cimport Sentences
from reordertools.orientation._backoff cimport ROLES, SOURCE_LAST, TARGET_FIRST, TARGET_LAST, role_letter
from reordertools.orientation._counters cimport Counter
from reordertools.orientation._rule cimport COUNTS
from reordertools.phrases._occurrences cimport FETCH_AHEAD, SOURCE, TARGET, Occurrence, Occurrences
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

    def write_edge_words(self, RunEncoder run not None):
        """The same counts, summed by the word at each edge of the two phrases, for `_backoff.pyx`."""
        cdef int role
        for role in range(ROLES):
            if role < TARGET_FIRST:
                self._write_role(run, role, self.occurrences.source, self.occurrences.source_ranks.data())
            else:
                self._write_role(run, role, self.occurrences.target, self.occurrences.target_ranks.data())

    cdef int _write_role(self, RunEncoder run, int role, Sentences side, const uint32_t* ranks) except -1:
        cdef size_t width = self._width_of(run), words = self.occurrences.highest_rank + 1, item, rank, token
        cdef vector[Count] counts = vector[Count](width * words)
        cdef vector[long] token_of = vector[long](words, -1)  # one that spells each rank
        cdef string key
        for item in range(self.occurrences.items.size()):
            allow_interrupt(item)
            token = _edge_token(self.occurrences.items[item], role)
            token_of[ranks[token]] = token
            self._add_counts(item, &counts[width * ranks[token]])
        for rank in range(words):
            if token_of[rank] >= 0:
                key.assign(1, role_letter(role))
                key.append(side.token(token_of[rank]), side.size(token_of[rank]) + 1)
                run.add(key.data(), key.size(), &counts[width * rank])
        return 0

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


cdef inline size_t _edge_token(Occurrence found, int role) noexcept:
    cdef int side = SOURCE if role < TARGET_FIRST else TARGET
    return found.start[side] + (found.length[side] - 1 if role in (SOURCE_LAST, TARGET_LAST) else 0)
