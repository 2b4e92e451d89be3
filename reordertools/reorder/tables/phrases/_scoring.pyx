"""The records of `records.pxd` to the lines of a Moses phrase table: its `score` and `consolidate`.

    source    target     φ(f|e) lex(f|e) φ(e|f) lex(e|f)    links     counts of e, of f and of the pair
    a b ||| x ||| 0.5 0.25 1 0.75 ||| 1-0 ||| 4 2 2 ||| |||

Every word of the records must be in the lexicon.
"""

cimport cython
from libc.math cimport isfinite
from libc.stdint cimport uint32_t
from libc.stdlib cimport strtod
from libc.string cimport memchr, memcpy
from libcpp.string cimport string
from libcpp.vector cimport vector

from reordertools.base.formats._printing cimport LONGEST_NUMBER, Text, put_six_digits
from reordertools.base.formats._vocabulary cimport Vocabulary
from reordertools.reorder.tables.phrases._lexicon cimport NULL_WORD, Lexicon, WordWeights
from reordertools.reorder.tables.phrases.keys cimport InnerLink, phrase_size, read_link
from reordertools.reorder.tables.phrases.records cimport (
    INVERSE_PAIR_COUNT, PAIR_COUNT, RECORD_WIDTH, TARGET_COUNT, TARGET_TRANSLATIONS
)
from reordertools.base.sorting._runs cimport Merge
from reordertools.base.sorting.counts cimport from_count

cdef enum:
    BARS_SIZE = 4  # "||| "
    MOST_BESIDE_KEY = 7 * (LONGEST_NUMBER + 1) + 20

# A record that waits for the rest of its source's.
cdef struct Held:
    size_t start, size  # in `rests`, of what follows the source in its key
    float count, target_count, target_translations

# A word of a phrase, while the weights of its links are added up.
cdef struct Word:
    uint32_t number
    int links
    double weights


@cython.final
cdef class PhraseScorer:
    """A pair is left out if φ(f|e) is under `least_inverse`, or φ(e|f) under `least_direct`."""

    cdef Lexicon lexicon
    cdef Discounts discounts
    cdef float least_inverse, least_direct
    cdef string source, rests
    cdef vector[Held] held
    cdef vector[Word] source_words, target_words
    cdef Text text
    cdef readonly size_t lines
    cdef readonly size_t undefined  # lines with a probability that is not a number

    def __init__(self, Lexicon lexicon not None, discounting, counts_of_counts, least_inverse, least_direct):
        self.lexicon, self.discounts = lexicon, Discounts(discounting, counts_of_counts)
        self.least_inverse, self.least_direct = least_inverse, least_direct
        self.text = Text()

    def score(self, Merge records not None):
        cdef bint has_record = records.advance()
        cdef float total
        cdef Held held
        if records.width != RECORD_WIDTH:
            raise ValueError("the runs have another number of counts")
        while has_record:
            self.source.assign(records.key, phrase_size(records.key, records.size))
            self.rests.clear()
            self.held.clear()
            total = 0
            while has_record and (self.held.empty() or records.shared >= self.source.size()):
                total += <float>from_count(records.counts[<int>PAIR_COUNT])
                self._hold(records)
                has_record = records.advance()
            _look_up(self.lexicon.sources, self.source.data(), self.source.size(), self.source_words)
            for held in self.held:
                self._write_line(held, PhraseCounts(_as_printed(total), self.held.size()))
        return self.text.finish()

    cdef int _hold(self, Merge records) except -1:
        self.held.push_back(Held(
            start=self.rests.size(),
            size=records.size - self.source.size(),
            count=_as_printed(from_count(records.counts[<int>INVERSE_PAIR_COUNT])),
            target_count=_as_printed(from_count(records.counts[<int>TARGET_COUNT])),
            target_translations=from_count(records.counts[<int>TARGET_TRANSLATIONS]),
        ))
        self.rests.append(records.key + self.source.size(), records.size - self.source.size())
        return 0

    cdef int _write_line(self, Held held, PhraseCounts source) except -1:
        cdef PhraseCounts target = PhraseCounts(held.target_count, held.target_translations)
        cdef float inverse = self.discounts.probability(held.count, target, source)
        cdef float direct = self.discounts.probability(held.count, source, target)
        if (self.least_inverse > 0 and inverse < self.least_inverse) or (
            self.least_direct > 0 and direct < self.least_direct
        ):
            return 0
        cdef const char* rest = self.rests.data() + held.start
        cdef const char* end = rest + held.size
        cdef const char* links = rest + phrase_size(rest, held.size)
        cdef const char* bar = <const char*>memchr(links, b"|", end - links)
        cdef const char* links_end = bar if bar else end
        _look_up(self.lexicon.targets, rest, links - rest, self.target_words)
        cdef WordWeights lexical = self._lexical_weights(links, links_end)
        if bar:
            lexical.of_source = self._lexical_weights(bar + 1, end).of_source

        cdef char* at = self.text.room_for(self.source.size() + held.size + MOST_BESIDE_KEY)
        at = _put(_put(at, self.source.data(), self.source.size()), rest, links - rest)
        at = _put_number(_put_number(at, inverse), lexical.of_source)
        at = _put_number(_put_number(at, direct), lexical.of_target)
        at = _put(_put(_put(at, b"||| ", 4), links, links_end - links), b" ||| ", 5)
        at = _put_number(_put_number(_put_number(at, target.seen), source.seen), held.count)
        self.text.end_at(_put(at, b"||| |||\n", 8))
        self.lines += 1
        self.undefined += not (isfinite(inverse) and isfinite(direct))
        return 0

    cdef WordWeights _lexical_weights(self, const char* links, const char* end) noexcept:
        """Koehn, Och and Marcu's lexical weight in both directions: lex(e | f) = Π_i mean_j w(e_i | f_j).

        The mean is over the words f_j that e_i is linked to. A word with no link has w(e_i | NULL) instead.
        """
        cdef WordWeights product = WordWeights(1, 1), linked
        cdef InnerLink link
        cdef Word* source
        cdef Word* target
        cdef size_t i
        while links < end:
            links = read_link(links, end, &link)
            source, target = &self.source_words[link.first], &self.target_words[link.second]
            linked = self.lexicon.weights(source.number, target.number)
            source.weights += linked.of_source
            target.weights += linked.of_target
            source.links += 1
            target.links += 1
        for i in range(self.source_words.size()):
            source = &self.source_words[i]
            if source.links:
                product.of_source *= _take_mean(source)
            else:
                product.of_source *= self.lexicon.weights(source.number, NULL_WORD).of_source
        for i in range(self.target_words.size()):
            target = &self.target_words[i]
            if target.links:
                product.of_target *= _take_mean(target)
            else:
                product.of_target *= self.lexicon.weights(NULL_WORD, target.number).of_target
        return product


cdef inline double _take_mean(Word* word) noexcept:
    """Return the mean weight of the word's links, and reset the word for the next set of links."""
    cdef double mean = word.weights / word.links
    word.weights = word.links = 0
    return mean


cdef int _look_up(Vocabulary vocabulary, const char* phrase, size_t size, vector[Word]& words) except -1:
    """`size` includes the bars after the phrase."""
    cdef const char* end = phrase + size - BARS_SIZE
    cdef const char* space
    cdef int number
    words.clear()
    while phrase < end:
        space = <const char*>memchr(phrase, b" ", end - phrase)
        number = vocabulary.find(phrase, space - phrase)
        if number < 0:
            raise ValueError("a word is not in the lexicon")
        words.push_back(Word(number, 0, 0))
        phrase = space + 1
    return 0


cdef inline float _as_printed(float count) noexcept:
    """Moses's two programs pass counts to each other as text, with six digits."""
    cdef char text[LONGEST_NUMBER + 1]
    if count < 1e6 and count == <int>count:
        return count
    put_six_digits(text, count)[0] = 0
    return strtod(text, NULL)


cdef inline char* _put(char* at, const char* text, size_t size) noexcept:
    memcpy(at, text, size)
    return at + size


cdef inline char* _put_number(char* at, float number) noexcept:
    at = put_six_digits(at, number)
    at[0] = b" "
    return at + 1


# A phrase's probability given the other phrase of its pair, as Moses's `consolidate` estimates it.
#
# In: the pair's count, and both phrases' counts. Out: the count's share of the given phrase's, after any discounting.
# Moses takes its Kneser-Ney formula from Foster et al. (2006), and its discounts from Chen and Goodman (1998).
# With 1,000 pairs that were seen once and 100 that were seen twice, Good-Turing makes a count of 1 into 0.2.
#
# Each step has the precision that it has in Moses, which decides a table's last digits.

# Of one phrase, on either side.
cdef struct PhraseCounts:
    float seen
    float translations  # how many different ones it has

cdef enum:
    GOOD_TURING_COUNTS = 10


@cython.final
cdef class Discounts:
    """`with_count` has the number of all phrase pairs, and then of those with the counts 1 to 10."""

    cdef vector[float] good_turing  # a factor for each count
    cdef vector[float] kneser_ney   # what is taken off the counts 1, 2, and 3 or more
    cdef float all_pairs

    def __init__(self, method, vector[float] with_count):
        if with_count.size() != GOOD_TURING_COUNTS + 1:
            raise ValueError("there must be eleven counts of counts")
        self.all_pairs = with_count[0]
        if method == "good-turing":
            self._fit_good_turing(with_count)
        elif method == "kneser-ney":
            self._fit_kneser_ney(with_count)

    cdef int _fit_good_turing(self, const vector[float]& with_count) except -1:
        """A count c becomes (c + 1) n(c + 1) / n(c). Moses keeps the factors rising, and no higher than 1."""
        cdef float factor
        cdef int count
        self.good_turing.push_back(0.01)
        for count in range(1, GOOD_TURING_COUNTS):
            factor = <float>(count + 1) / <float>count * ((with_count[count + 1] + 0.1) / (with_count[count] + 0.1))
            self.good_turing.push_back(max(min(factor, 1), self.good_turing.back()))
        return 0

    cdef int _fit_kneser_ney(self, const vector[float]& with_count) except -1:
        """Chen and Goodman's three discounts, D(c) = c - (c + 1) Y n(c + 1) / n(c), each kept 0.1 under its count."""
        cdef float y = with_count[1] / (with_count[1] + <float>2 * with_count[2]), discount
        cdef double[3] highest = [0.9, 1.9, 2.9]
        cdef int count
        for count in range(1, 4):
            discount = <float>count - <float>(count + 1) * y * with_count[count + 1] / with_count[count]
            self.kneser_ney.push_back(highest[count - 1] if discount > highest[count - 1] else discount)
        return 0

    cdef float probability(self, float count, PhraseCounts given, PhraseCounts other) noexcept:
        cdef float discount, freed
        if not self.good_turing.empty() and count + 0.99999 < GOOD_TURING_COUNTS - 1:
            count *= self.good_turing[<int>(count + 0.99998)]
        if not self.kneser_ney.empty():
            discount = self.kneser_ney[0 if count < 2 else 1 if count < 3 else 2]
            if discount > count:
                discount = count - 0.01
            # What the discounts free is shared out by how many different translations the other phrase has.
            freed = discount * given.translations / given.seen
            count = count - discount + given.seen * freed * (other.translations / self.all_pairs)
        return count / given.seen
