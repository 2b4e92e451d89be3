"""A chunk of sentence pairs to sorted runs of `source ||| target ||| ` keys with orientation counts."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcpy, memset
from libcpp.string cimport string
from libcpp.vector cimport vector

from reordertools.formats._links cimport Links
from reordertools.formats._text cimport Sentences
from reordertools.formats._vocabulary cimport Vocabulary
from reordertools.orientation._backoff cimport ROLES, TARGET_FIRST
from reordertools.orientation._graph cimport Graph
from reordertools.orientation._moses cimport Corners, orient_by_words, orient_jumps_by_paths, orient_next_by_coverage
from reordertools.orientation._phrases cimport COUNTS, NEXT, PREVIOUS, Phrase, PhrasePairs
from reordertools.sorting._runs cimport RunEncoder
from reordertools.sorting._radix cimport Sorted, bits_for, sort_items
from reordertools.sorting.counts cimport Count, to_count

cdef extern from *:
    void prefetch "__builtin_prefetch"(const void*) noexcept

MAX_PHRASE_PAIRS = 2_000_000  # in one sentence pair

cdef enum:
    WBE, PHRASE, HIER, GRAPH_HIER, GRAPH

COUNTERS = ("wbe", "phrase", "hier", "graphhier", "graph")

cdef struct Occurrence:
    uint32_t source, target   # first tokens
    float weight
    unsigned char source_length, target_length

# Tokens ranked by the byte order of `token + " "`. No such string starts another, so
# comparing keys rank by rank is the same as comparing their bytes, and takes fewer steps.
cdef struct RankedKeys:
    const Occurrence* occurrences
    const uint32_t* source
    const uint32_t* target
    uint32_t bars
    int bits, per_part


cdef uint64_t _key_part(void* context, uint32_t item, int depth) noexcept:
    cdef const RankedKeys* keys = <const RankedKeys*>context
    cdef Occurrence occurrence = keys.occurrences[item]
    cdef int middle = occurrence.source_length, last = middle + 1 + occurrence.target_length
    cdef int at = depth * keys.per_part, end = min(at + keys.per_part, last + 1), shift = 64
    cdef uint64_t part = 0, rank
    while at < end:
        if at < middle:
            rank = keys.source[occurrence.source + at]
        elif at == middle or at == last:
            rank = keys.bars
        else:
            rank = keys.target[occurrence.target + at - middle - 1]
        shift -= keys.bits
        part |= rank << shift
        at += 1
    return part


cdef uint64_t _word_part(void* context, uint32_t item, int depth) noexcept:
    cdef const unsigned char* word = <const unsigned char*>(<Vocabulary>context).word(item)
    cdef size_t size = (<Vocabulary>context).size(item) + 1, at
    cdef uint64_t part = 0
    for at in range(8 * depth, 8 * depth + 8):
        part = part << 8 | (word[at] if at < size else 0)
    return part


@cython.final
cdef class OrientationCounter:
    """Call `collect` and `write` in turn until `collect` finds nothing more."""

    cdef Sentences source, target
    cdef Links links
    cdef vector[float] weights
    cdef vector[int] counters
    cdef Py_ssize_t line
    cdef PhrasePairs pairs
    cdef vector[uint32_t] source_ranks, target_ranks
    cdef size_t ranks
    cdef RankedKeys keys
    cdef vector[Occurrence] occurrences
    cdef vector[vector[unsigned char]] orientations   # for each counter that gives a phrase pair one
    cdef vector[double] fractions                     # for the graph
    cdef vector[Count] sums

    def __init__(self, Sentences source, Sentences target, Links links, weights, counters, int max_length):
        links.require_within(source.lengths(), target.lengths())
        self.source, self.target, self.links = source, target, links
        self.weights = [1] * links.count() if weights is None else weights
        if <Py_ssize_t>self.weights.size() != links.count() or not 0 < max_length < 256:
            raise ValueError("weights and sentences differ in number, or the phrase length is out of range")
        self.counters = [COUNTERS.index(counter) for counter in counters]
        self.orientations.resize(GRAPH)
        self.sums.resize(COUNTS * self.counters.size())
        self.pairs = PhrasePairs(max_length, MAX_PHRASE_PAIRS)
        self._rank_tokens()

    cdef int _rank_tokens(self) except -1:
        cdef Vocabulary words = Vocabulary(["|||"])
        cdef vector[Sorted] ordered
        cdef size_t i
        words.number_tokens(self.source, self.source_ranks)
        words.number_tokens(self.target, self.target_ranks)
        sort_items(<void*>words, words.count(), _word_part, ordered)
        cdef vector[uint32_t] ranks = vector[uint32_t](words.count())
        for i in range(words.count()):
            ranks[ordered[i].item] = i + 1
        for i in range(self.source_ranks.size()):
            self.source_ranks[i] = ranks[self.source_ranks[i]]
        for i in range(self.target_ranks.size()):
            self.target_ranks[i] = ranks[self.target_ranks[i]]
        self.keys.source, self.keys.target = self.source_ranks.data(), self.target_ranks.data()
        self.keys.bars, self.keys.bits = ranks[0], bits_for(words.count())
        self.ranks = words.count()
        self.keys.per_part = 64 // self.keys.bits
        return 0

    def collect(self, size_t memory):
        """Count sentence pairs until about `memory` bytes are in use. Returns whether any phrase was found."""
        cdef Graph graph = Graph()
        cdef Corners phrases = Corners(False), blocks = Corners(True)
        cdef Phrase phrase
        cdef size_t held, found, each = sizeof(Occurrence) + 2 * sizeof(Sorted) + self.counters.size()
        cdef int counter
        cdef bint by_end = False, fractional = False
        for counter in self.counters:
            by_end |= counter != WBE
            fractional |= counter >= GRAPH_HIER
        each += fractional * COUNTS * sizeof(double)
        # Pages that are reserved but never touched cost nothing, and growing would need a second copy.
        cdef size_t most = memory // each + 1, expected = min(most + 4096, 40 * self.source_ranks.size())
        self.occurrences.clear()
        self.occurrences.reserve(expected)
        self.fractions.reserve(fractional * COUNTS * expected)
        while self.line < self.links.count() and self.occurrences.size() < most:
            self.pairs.find(self.links, self.line, self.source.length(self.line), self.target.length(self.line))
            held, found = self.occurrences.size(), self.pairs.phrases.size()
            for phrase in self.pairs.phrases:
                self.occurrences.push_back(Occurrence(
                    self.source.first[self.line] + phrase.source_start,
                    self.target.first[self.line] + phrase.target_start,
                    self.weights[self.line],
                    phrase.source_end - phrase.source_start + 1,
                    phrase.target_end - phrase.target_start + 1,
                ))
            self.line += 1
            if not found:
                continue
            if by_end:
                self.pairs.index_ends()
            if fractional:
                self.fractions.resize(COUNTS * (held + found))
                graph.count(self.pairs, &self.fractions[COUNTS * held])
            for counter in self.counters:
                if counter == GRAPH:
                    continue
                self.orientations[counter].resize(held + found)
                if counter == WBE:
                    orient_by_words(self.pairs, &self.orientations[counter][held])
                elif counter == PHRASE:
                    phrases.orient(self.pairs, &self.orientations[counter][held])
                else:
                    blocks.orient(self.pairs, &self.orientations[counter][held])
                if counter == GRAPH_HIER:
                    orient_jumps_by_paths(self.pairs, &self.orientations[counter][held])
                    orient_next_by_coverage(self.pairs, &self.orientations[counter][held])
        return not self.occurrences.empty()

    def write(self, RunEncoder run not None):
        cdef vector[Sorted] ordered
        cdef vector[Count] counts = vector[Count](self.sums.size())
        cdef string key
        cdef size_t at, i, size, count = self.occurrences.size()
        if <size_t>run.width != counts.size():
            raise ValueError("the run has another number of counts")
        self.keys.occurrences = self.occurrences.data()
        sort_items(&self.keys, count, _key_part, ordered)
        for at in range(count):
            PyErr_CheckSignals()
            if at + 8 < count:
                prefetch(&self.occurrences[ordered[at + 8].item])
                if not self.fractions.empty():
                    prefetch(&self.fractions[COUNTS * ordered[at + 8].item])
            self._add_counts(ordered[at].item, counts.data())
            if at + 1 == count or not ordered[at + 1].repeated:
                size = self._spell(self.occurrences[ordered[at].item], key)
                run.add(key.data(), size, counts.data())
                for i in range(counts.size()):
                    self.sums[i] += counts[i]
                    counts[i] = 0

    def write_edge_words(self, RunEncoder run not None):
        """The same counts, summed by the word at each edge of the two phrases."""
        cdef size_t width = self.sums.size(), item, rank, token
        cdef vector[Count] counts
        cdef vector[uint32_t] example
        cdef Occurrence found
        cdef Sentences side
        cdef const uint32_t* ranks
        cdef string key
        cdef int role
        if <size_t>run.width != width:
            raise ValueError("the run has another number of counts")
        for role in range(ROLES):
            side = self.target if role >= TARGET_FIRST else self.source
            ranks = self.keys.target if role >= TARGET_FIRST else self.keys.source
            counts.assign(width * (self.ranks + 1), 0)
            example.assign(self.ranks + 1, 0)
            for item in range(self.occurrences.size()):
                found = self.occurrences[item]
                token = found.target if role >= TARGET_FIRST else found.source
                if role % 2:
                    token += (found.target_length if role >= TARGET_FIRST else found.source_length) - 1
                example[ranks[token]] = token + 1
                self._add_counts(item, &counts[width * ranks[token]])
            for rank in range(example.size()):
                if example[rank]:
                    key.assign(1, <char>(ord("0") + role))
                    key.append(side.token(example[rank] - 1), side.size(example[rank] - 1) + 1)
                    run.add(key.data(), key.size(), &counts[width * rank])

    def totals(self):
        """The sum of each count over all that has been written, in units of 2 ** -64."""
        return [<object><uint64_t>(total >> 64) << 64 | <uint64_t>total for total in self.sums]

    cdef void _add_counts(self, size_t item, Count* counts) noexcept:
        cdef double weight = self.occurrences[item].weight, share
        cdef Count count
        cdef int counter, i, both
        for counter in self.counters:
            if counter == GRAPH:
                for i in range(COUNTS):
                    counts[i] += to_count(weight * self.fractions[COUNTS * item + i])
            else:
                share = 0 if counter == GRAPH_HIER else 1
                for i in range(4 if counter == GRAPH_HIER else 0):
                    share += self.fractions[COUNTS * item + i]
                both, count = self.orientations[counter][item], to_count(weight * share)
                counts[PREVIOUS + both % 4] += count
                counts[NEXT + both // 4] += count
            counts += COUNTS

    cdef Py_ssize_t _spell(self, Occurrence occurrence, string& key) except -1:
        cdef const char* source = self.source.token(occurrence.source)
        cdef const char* target = self.target.token(occurrence.target)
        cdef size_t source_size = self.source.token(occurrence.source + occurrence.source_length) - source
        cdef size_t target_size = self.target.token(occurrence.target + occurrence.target_length) - target
        if key.size() < source_size + target_size + 8:
            key.resize(source_size + target_size + 8)
        cdef char* out = &key[0]
        memcpy(out, source, source_size)
        memcpy(out + source_size, b"||| ", 4)
        memcpy(out + source_size + 4, target, target_size)
        memcpy(out + source_size + 4 + target_size, b"||| ", 4)
        return source_size + target_size + 8
