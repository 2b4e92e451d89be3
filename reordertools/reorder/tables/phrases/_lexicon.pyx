"""Word translation probabilities, as Moses's `LexicalTranslationModel.pm` estimates them.

In: sentence pairs, with links that lie within them. Each link counts for its two words, and a word without a link
counts with the word NULL. Out: w(f | e) = count(f, e) / count(e), and the same the other way round.
For `a b` and `x`, with the link 0-0:

    lex.f2e    x a 1.0000000       lex.e2f    a x 1.0000000
               NULL b 1.0000000               b NULL 1.0000000

As in Moses, a token `NULL` in the text is that same word.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport fabs
from libc.stdint cimport int64_t
from libc.stdio cimport snprintf
from libc.stdlib cimport strtod
from libc.string cimport memcpy
from libcpp.algorithm cimport sort
from libcpp.string cimport string
from libcpp.utility cimport pair

from reordertools.base.formats._links cimport Links, source_of, target_of
from reordertools.base.formats._text cimport Sentences
from reordertools.base.runtime.hash_table cimport Slot
from reordertools.base.runtime.hashing cimport two_halves

cdef enum:
    DECIMALS = 7
    UNITS = 10_000_000  # of the last decimal, in 1
    PIECE_BYTES = 1 << 20

ctypedef Slot[uint64_t, double] Entry


@cython.final
cdef class Lexicon:
    def __init__(self, str null_word="NULL"):
        self.sources, self.targets = Vocabulary([null_word]), Vocabulary([null_word])

    def add(self, Sentences source not None, Sentences target not None, Links links not None, vector[double] weights):
        cdef vector[uint32_t] source_words, target_words
        cdef vector[char] source_linked, target_linked
        cdef Py_ssize_t line
        cdef size_t i, source_token, target_token
        if <Py_ssize_t>weights.size() != links.count():
            raise ValueError("weights and sentences differ in number")
        self.sources.number_tokens(source, source_words)
        self.targets.number_tokens(target, target_words)
        self.source_totals.resize(self.sources.count())
        self.target_totals.resize(self.targets.count())
        source_linked.resize(source_words.size())
        target_linked.resize(target_words.size())
        for line in range(links.count()):
            for i in range(links.first[line], links.first[line + 1]):
                source_token = source.first[line] + source_of(links.links[i])
                target_token = target.first[line] + target_of(links.links[i])
                source_linked[source_token] = target_linked[target_token] = True
                self._count(source_words[source_token], target_words[target_token], weights[line])
            for i in range(source.first[line], source.first[line + 1]):
                if not source_linked[i]:
                    self._count(source_words[i], NULL_WORD, weights[line])
            for i in range(target.first[line], target.first[line + 1]):
                if not target_linked[i]:
                    self._count(NULL_WORD, target_words[i], weights[line])

    cdef int _count(self, uint32_t source, uint32_t target, double weight) except -1:
        cdef Entry* entry = self.counts.find(pair_code(source, target))
        self.counts.fill(entry, pair_code(source, target), entry.value + weight)
        self.source_totals[source] += weight
        self.target_totals[target] += weight
        return 0

    cdef WordWeights weights(self, uint32_t source, uint32_t target) noexcept:
        """A word pair's weights, rounded to seven decimals as they are in the lexicons that Moses's scorer reads."""
        cdef double count = self.count(source, target)
        return WordWeights(
            <double>_in_units(count, self.target_totals[target]) / <double>UNITS,
            <double>_in_units(count, self.source_totals[source]) / <double>UNITS,
        )

    def memory(self):
        totals = sizeof(double) * (self.source_totals.capacity() + self.target_totals.capacity())
        return self.counts.bytes() + self.sources.memory() + self.targets.memory() + totals

    def lines(self, bint inverse):
        """The text of lex.f2e, or of lex.e2f, in pieces: by the given word, with its likeliest translation first."""
        cdef Vocabulary given = self.targets if inverse else self.sources
        cdef Vocabulary others = self.sources if inverse else self.targets
        cdef vector[uint32_t] given_order = given.in_order(False), other_order = others.in_order(False)
        cdef vector[uint32_t] given_places = _places(given_order), other_places = _places(other_order)
        cdef vector[pair[uint64_t, uint32_t]] rows
        cdef pair[uint64_t, uint32_t] row
        cdef Entry entry
        cdef uint32_t word, other
        cdef double total
        cdef string text
        cdef size_t i
        rows.reserve(self.counts.size())
        for i in range(self.counts.slots.size()):
            entry = self.counts.slots[i]
            if entry.code:
                word, other = source_in(entry.code), target_in(entry.code)
                if inverse:
                    word, other = other, word
                total = self.target_totals[word] if inverse else self.source_totals[word]
                row.first = two_halves(given_places[word], UNITS - _in_units(entry.value, total))
                row.second = other_places[other]
                rows.push_back(row)
        sort(rows.begin(), rows.end())
        for i in range(rows.size()):
            word, other = given_order[rows[i].first >> 32], other_order[rows[i].second]
            text.append(others.word(other), others.size(other) + 1)
            text.append(given.word(word), given.size(word) + 1)
            _append_decimals(text, UNITS - <uint32_t>rows[i].first)
            text.push_back(b"\n")
            if text.size() >= PIECE_BYTES or i + 1 == rows.size():
                PyErr_CheckSignals()
                yield <bytes>text
                text.clear()

    def __reduce__(self):
        slots = (<const char*>self.counts.slots.data())[:self.counts.bytes()]
        return Lexicon, (), (self.sources, self.targets, self.source_totals, self.target_totals, slots)

    def __setstate__(self, state):
        cdef bytes slots
        cdef Entry entry
        cdef size_t i
        self.sources, self.targets, self.source_totals, self.target_totals, slots = state
        self.counts.reserve(len(slots) // sizeof(Entry) // 2)
        for i in range(len(slots) // sizeof(Entry)):
            memcpy(&entry, <const char*>slots + i * sizeof(Entry), sizeof(Entry))
            if entry.code:
                self.counts.fill(self.counts.find(entry.code), entry.code, entry.value)


cdef inline uint32_t _in_units(double count, double total) noexcept:
    """count / total as C's %.7f rounds it. A word whose sentences all weigh nothing gets 0."""
    cdef double share = count / total if total else 0, scaled = share * <double>UNITS
    cdef int64_t units = <int64_t>(scaled + 0.5)
    cdef char text[16]
    if fabs(scaled - units) > 0.49999:  # too near a tie to trust the product
        snprintf(text, sizeof(text), "%.7f", share)
        units = <int64_t>(strtod(text, NULL) * <double>UNITS + 0.5)
    return units


cdef inline int _append_decimals(string& text, uint32_t units) except -1:
    cdef char digits[2 + DECIMALS]
    cdef int place
    digits[0], digits[1] = 48 + units // UNITS, b"."
    for place in reversed(range(2, 2 + DECIMALS)):
        digits[place] = 48 + units % 10
        units //= 10
    text.append(digits, sizeof(digits))
    return 0


cdef vector[uint32_t] _places(const vector[uint32_t]& order) except *:
    cdef vector[uint32_t] places = vector[uint32_t](order.size())
    cdef size_t place
    for place in range(order.size()):
        places[order[place]] = place
    return places
