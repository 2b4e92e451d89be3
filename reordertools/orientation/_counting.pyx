"""A chunk of sentence pairs to sorted runs of phrase pairs with their orientation counts.

In: source, target and links, a weight for each sentence pair, and the names of the counters (`_counters.pyx`).
Out: runs of records in key order, each with eight counts for each counter. For `a b`, `y x`, `0-1 1-0` and `wbe`:

    key                  previous M S L R    next M S L R
    a b ||| y x |||               1 0 0 0         1 0 0 0
    a ||| x |||                   0 1 0 0         0 0 0 1
    b ||| y |||                   0 0 0 1         0 1 0 0
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint32_t, uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from reordertools.formats._links cimport Links
from reordertools.formats._text cimport Sentences
from reordertools.orientation._backoff cimport ROLES, SOURCE_FIRST, SOURCE_LAST, TARGET_FIRST, role_letter
from reordertools.orientation._counters cimport Counter
from reordertools.orientation._occurrences cimport LONGEST_PHRASE, Occurrence, Occurrences
from reordertools.orientation._phrases cimport PhrasePairs
from reordertools.orientation._rule cimport COUNTS
from reordertools.sorting._radix cimport Sorted
from reordertools.sorting._runs cimport RunEncoder
from reordertools.sorting.counts cimport Count

from reordertools.orientation._counters import counter_named

cdef extern from *:
    void prefetch "__builtin_prefetch"(const void*) noexcept

MAX_PHRASE_PAIRS = 2_000_000  # in one sentence pair

cdef enum:
    FETCH_AHEAD = 8            # sorted occurrences lie all over memory
    PHRASES_PER_WORD = 40      # more than real text has
    LAST_PAIRS_PHRASES = 4096  # room for the sentence pair that goes over the budget


@cython.final
cdef class OrientationCounter:
    """Call `collect` and `write` in turn until `collect` finds nothing more."""

    cdef Links links
    cdef vector[float] weights
    cdef list counters
    cdef Py_ssize_t line  # the next to collect
    cdef PhrasePairs pairs
    cdef Occurrences occurrences
    cdef vector[Count] sums

    def __init__(self, Sentences source, Sentences target, Links links, weights, counters, int max_length):
        links.require_within(source.lengths(), target.lengths())
        self.links = links
        self.weights = [1] * links.count() if weights is None else weights
        if <Py_ssize_t>self.weights.size() != links.count() or not 0 < max_length <= LONGEST_PHRASE:
            raise ValueError("weights and sentences differ in number, or the phrase length is out of range")
        self.counters = [counter_named(name) for name in counters]
        self.sums.resize(COUNTS * len(self.counters))
        self.pairs = PhrasePairs(max_length, MAX_PHRASE_PAIRS)
        self.occurrences = Occurrences(source, target)

    def collect(self, size_t memory):
        """Count sentence pairs until about `memory` bytes are in use. Returns whether any phrase was found."""
        cdef size_t most = self._make_room(memory)
        while self.line < self.links.count() and self.occurrences.items.size() < most:
            self._collect_pair(self.line)
            self.line += 1
        return not self.occurrences.items.empty()

    cdef Py_ssize_t _make_room(self, size_t memory) except -1:
        """Returns how many occurrences fit."""
        cdef Counter counter
        cdef size_t each = sizeof(Occurrence) + 2 * sizeof(Sorted)
        for counter in self.counters:
            each += counter.bytes_each
        cdef size_t most = memory // each + 1
        cdef size_t expected = min(most + LAST_PAIRS_PHRASES, PHRASES_PER_WORD * self.occurrences.source_ranks.size())
        self.occurrences.items.clear()
        self.occurrences.items.reserve(expected)
        for counter in self.counters:
            counter.reserve(expected)
        return most

    cdef int _collect_pair(self, Py_ssize_t line) except -1:
        cdef Counter counter
        self.pairs.find(self.links, line, self.occurrences.source.length(line), self.occurrences.target.length(line))
        if self.pairs.phrases.empty():
            return 0
        for counter in self.counters:
            counter.count(self.pairs, self.occurrences.items.size())
        return self.occurrences.add(self.pairs, line, self.weights[line])

    def write(self, RunEncoder run not None):
        """One record for each distinct phrase pair that was collected."""
        cdef vector[Sorted] order
        cdef vector[Count] counts = vector[Count](self._width_of(run))
        cdef string key
        cdef size_t at, size, i
        self.occurrences.sort(order)
        for at in range(order.size()):
            PyErr_CheckSignals()
            if at + FETCH_AHEAD < order.size():
                self._fetch(order[at + FETCH_AHEAD].item)
            self._add_counts(order[at].item, counts.data())
            if at + 1 < order.size() and order[at + 1].repeated:
                continue
            size = self.occurrences.spell(order[at].item, key)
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
            PyErr_CheckSignals()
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

    cdef inline void _fetch(self, size_t item) noexcept:
        prefetch(&self.occurrences.items[item])
        prefetch((<Counter>self.counters[0]).memory_of(item))

    cdef inline void _add_counts(self, size_t item, Count* counts) noexcept:
        for counter in self.counters:
            (<Counter>counter).add(item, self.occurrences.items[item].weight, counts)
            counts += COUNTS


cdef inline size_t _edge_token(Occurrence found, int role) noexcept:
    if role == SOURCE_FIRST:
        return found.source
    if role == SOURCE_LAST:
        return found.source + found.source_length - 1
    if role == TARGET_FIRST:
        return found.target
    return found.target + found.target_length - 1
