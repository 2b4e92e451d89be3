"""From the counted tuples and the links to each tuple's stored features.

In: the sorted run of `_counting.pyx`, and the lexicon. Out: each tuple, to a `TrieWriter`. For the tuple (s, t):

    TupleTarget     count(s, t) / count(s), and TupleSource is count(s, t) / count(t)
    LexicalTarget   the product, over t's words, of the best w(that word | a word of s, or no word)
    orientations    its own counts, smoothed towards those of s, which are smoothed towards those of all tuples

A word that no tuple translates alone is *embedded*. It gets tuples of the words that it was best linked to.
"""

cimport cython
from libc.math cimport log10
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memset
from libcpp.algorithm cimport find, reverse
from libcpp.string cimport string
from libcpp.vector cimport vector

from reordertools.base.formats._vocabulary cimport Vocabulary
from reordertools.text.lm._automaton cimport UNKNOWN
from reordertools.translation.ngram.model._trie cimport SCORES, STORED, TrieWriter
from reordertools.translation.ngram.model.records cimport (
    GAPS, LONGEST_TUPLE, NUMBER, Phrase, next_word, source_in, target_in,
)
from reordertools.reorder.tables.orientation._rule cimport COUNTS, ORIENTATIONS, PREVIOUS
from reordertools.reorder.tables.phrases cimport _lexicon
from reordertools.reorder.tables.phrases._lexicon cimport NULL_WORD, Lexicon, WordWeights
from reordertools.base.runtime.comparing cimport compare_bytes
from reordertools.base.sorting._rows cimport Rows
from reordertools.base.sorting._runs cimport Merge

from reordertools.translation.ngram.model.features import LEAST_SHARE, stored_position

cdef int EMBEDDED_WORDS = stored_position("EmbeddedWords"), SINGLETONS = stored_position("Singletons")
cdef int LEXICAL_TARGET = stored_position("LexicalTarget"), LEXICAL_SOURCE = stored_position("LexicalSource")
cdef int TUPLE_TARGET = stored_position("TupleTarget"), TUPLE_SOURCE = stored_position("TupleSource")
cdef double LEAST = LEAST_SHARE

cdef enum:
    EMBEDDED_TRANSLATIONS = 3
    PRIOR_COUNT = 2  # how many sightings the broader estimate is worth

cdef struct Ways:
    double of[COUNTS]

cdef struct Counted:
    string target
    Ways ways
    uint64_t gaps
    uint32_t number, target_total

cdef struct Translation:
    uint32_t word  # NULL_WORD if there is none
    uint32_t links


@cython.final
cdef class TupleScorer:
    """Each pair was cut in `cuts` ways. `overall` is what `join_chunks` returned."""

    cdef Lexicon lexicon
    cdef TrieWriter trie
    cdef int cuts
    cdef Ways usual
    cdef vector[Translation] translations  # the best few of each source word
    cdef vector[uint32_t] waiting          # the source words that the run has not passed yet, the next one last
    cdef vector[uint32_t] sources, targets

    def __init__(self, Lexicon lexicon not None, vector[double] overall, int cuts, TrieWriter trie not None):
        cdef Ways counts, even
        cdef int way
        for way in range(COUNTS):
            counts.of[way], even.of[way] = overall.at(way), 1.0 / ORIENTATIONS
        self.lexicon, self.trie, self.cuts, self.usual = lexicon, trie, cuts, _smoothed(counts, even)
        self.waiting = lexicon.sources.in_order(True)
        self.waiting.erase(find(self.waiting.begin(), self.waiting.end(), <uint32_t>NULL_WORD))
        reverse(self.waiting.begin(), self.waiting.end())
        self._find_translations()

    def write(self, Merge records not None, Rows target_totals not None):
        cdef vector[Counted] group
        cdef string source
        cdef float scores[SCORES]
        _start_scores(scores, self.usual)
        self._add(Phrase(NULL, 0), Phrase(NULL, 0), UNKNOWN, 0, scores)
        cdef bint has_record = records.advance()
        while has_record:
            source.assign(records.key, source_in(records.key).size)
            group.clear()
            while group.empty() or (has_record and records.shared > source.size()):
                group.push_back(_counted(records, target_totals.next()[1]))
                has_record = records.advance()
            self._write_source(Phrase(source.data(), source.size()), group)
        while not self.waiting.empty():
            self._write_embedded()

    cdef int _write_source(self, Phrase source, vector[Counted]& group) except -1:
        """Write the tuples of one source phrase, after those of the embedded words that sort before it."""
        cdef Ways total
        cdef size_t i, way
        memset(&total, 0, sizeof(total))
        for i in range(group.size()):
            for way in range(COUNTS):
                total.of[way] += group[i].ways.of[way]
        while self._compare_waiting(source) < 0:
            self._write_embedded()
        _number(self.lexicon.sources, source, self.sources)
        for i in range(group.size()):
            self._write_tuple(source, &group[i], total)
        if self._compare_waiting(source) == 0 and not group.back().target.empty():
            self.waiting.pop_back()
        return 0

    cdef int _compare_waiting(self, Phrase source) noexcept:
        if self.waiting.empty():
            return 1
        cdef Phrase word = _phrase(self.lexicon.sources, self.waiting.back())
        return compare_bytes(word.text, word.size, source.text, source.size)

    cdef int _write_tuple(self, Phrase source, Counted* one, Ways of_source) except -1:
        cdef Phrase target = Phrase(one.target.data(), one.target.size())
        cdef double seen = _seen(one.ways)
        cdef float scores[SCORES]
        _start_scores(scores, _smoothed(one.ways, _smoothed(of_source, self.usual)))
        if source.size and self.sources.size() - 1 <= LONGEST_TUPLE:  # the others are only the tuple model's words
            _number(self.lexicon.targets, target, self.targets)
            scores[SINGLETONS] = seen <= self.cuts
            scores[LEXICAL_TARGET], scores[LEXICAL_SOURCE] = self._lexical(False), self._lexical(True)
            scores[TUPLE_TARGET], scores[TUPLE_SOURCE] = log10(seen / _seen(of_source)), log10(seen / one.target_total)
        return self._add(source, target, one.number, one.gaps, scores)

    cdef double _lexical(self, bint of_source) noexcept:
        cdef const vector[uint32_t]* explained = &self.sources if of_source else &self.targets
        cdef const vector[uint32_t]* given = &self.targets if of_source else &self.sources
        cdef const vector[double]* totals = &self.lexicon.target_totals if of_source else &self.lexicon.source_totals
        cdef double total = 0, best, count
        cdef uint32_t word, other
        cdef size_t i, j
        for i in range(1, explained.size()):
            word, best = explained[0][i], LEAST
            for j in range(given.size()):
                other = given[0][j]
                count = self.lexicon.count(word, other) if of_source else self.lexicon.count(other, word)
                best = max(best, count / totals[0][other] if count else 0)
            total += log10(best)
        return total

    cdef int _find_translations(self) except -1:
        """Find each source word's best translations, by the product of the probabilities in both directions.

        Of equal ones, those that came first in the corpus are kept.
        """
        cdef Lexicon lexicon = self.lexicon
        cdef Translation new
        cdef Translation* kept
        cdef uint32_t source
        cdef size_t i, place
        self.translations.resize(EMBEDDED_TRANSLATIONS * lexicon.sources.count())
        for i in range(lexicon.counts.slots.size()):
            code, new.links = lexicon.counts.slots[i].code, <uint32_t>lexicon.counts.slots[i].value
            source, new.word = _lexicon.source_in(code), _lexicon.target_in(code)
            if code and new.word != NULL_WORD:
                for place in range(EMBEDDED_TRANSLATIONS):
                    kept = &self.translations[EMBEDDED_TRANSLATIONS * source + place]
                    if kept.word == NULL_WORD or self._is_better(source, new, kept[0]):
                        kept[0], new = new, kept[0]
                    if new.word == NULL_WORD:
                        break
        return 0

    cdef inline bint _is_better(self, uint32_t source, Translation one, Translation other) noexcept:
        cdef WordWeights first = self._weights(source, one), second = self._weights(source, other)
        cdef double product = first.of_target * first.of_source, other_product = second.of_target * second.of_source
        return product > other_product or (product == other_product and one.word < other.word)

    cdef inline WordWeights _weights(self, uint32_t source, Translation one) noexcept:
        return WordWeights(
            of_source=one.links / self.lexicon.target_totals[one.word],
            of_target=one.links / self.lexicon.source_totals[source],
        )

    cdef int _write_embedded(self) except -1:
        """Write the tuples of the next waiting word, which was seen only inside longer tuples."""
        cdef uint32_t word = self.waiting.back()
        cdef Translation found
        cdef WordWeights weights
        cdef float scores[SCORES]
        cdef size_t place
        self.waiting.pop_back()
        _start_scores(scores, self.usual)
        scores[EMBEDDED_WORDS] = 1
        for place in range(EMBEDDED_TRANSLATIONS):
            found = self.translations[EMBEDDED_TRANSLATIONS * word + place]
            if found.word != NULL_WORD:
                weights = self._weights(word, found)
                scores[LEXICAL_TARGET] = scores[TUPLE_TARGET] = log10(weights.of_target)
                scores[LEXICAL_SOURCE] = scores[TUPLE_SOURCE] = log10(weights.of_source)
                self._add(
                    _phrase(self.lexicon.sources, word), _phrase(self.lexicon.targets, found.word), UNKNOWN, 0, scores
                )
        return 0

    cdef int _add(self, Phrase source, Phrase target, uint32_t token, uint64_t gaps, const float* scores) except -1:
        if not self.trie.add(source, target, token, gaps, scores):
            raise ValueError("the target models are of another text")
        return 0


cdef Counted _counted(Merge records, uint32_t target_total) except *:
    cdef Counted one
    cdef Phrase target = target_in(records.key)
    cdef int way
    one.target.assign(target.text, target.size)
    for way in range(COUNTS):
        one.ways.of[way] = <uint64_t>records.counts[way]
    one.gaps, one.number, one.target_total = records.counts[GAPS], records.counts[NUMBER], target_total
    return one


cdef int _number(Vocabulary known, Phrase words, vector[uint32_t]& numbers) except -1:
    """Fill `numbers` with NULL_WORD and then the number of each word."""
    cdef Phrase word
    numbers.assign(1, NULL_WORD)
    while words.size:
        word = next_word(&words)
        numbers.push_back(known.find(word.text, word.size))
    return 0


cdef inline Phrase _phrase(Vocabulary words, uint32_t number) noexcept:
    return Phrase(words.word(number), words.size(number) + 1)


cdef inline double _seen(Ways counts) noexcept:
    cdef double seen = 0
    cdef int way
    for way in range(PREVIOUS, PREVIOUS + ORIENTATIONS):
        seen += counts.of[way]
    return seen


cdef Ways _smoothed(Ways counts, Ways prior) noexcept:
    cdef double total = _seen(counts) + PRIOR_COUNT
    cdef int way
    for way in range(COUNTS):
        counts.of[way] = (counts.of[way] + PRIOR_COUNT * prior.of[way]) / total
    return counts


cdef void _start_scores(float* scores, Ways shares) noexcept:
    cdef int way
    memset(scores, 0, STORED * sizeof(float))
    for way in range(COUNTS):
        scores[STORED + way] = log10(shares.of[way])
