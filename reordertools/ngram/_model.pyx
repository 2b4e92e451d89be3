"""A translation model in memory: the tuples in a trie of their source words, and the language models.

In: the three ARPA models, the word classes, and the tuple vocabulary. A line of that is:

    neemt_aan|adopts   2      2         1         neemt aan   adopts   0 1 -0.3 ...
    its token          gaps   sources   targets   the words            the stored features

Bit n of `gaps` says that other words may stand before source word n. `set_weights` sums, for each tuple,
all that does not depend on its context.
"""

cimport cython
from libc.math cimport INFINITY, isfinite
from libc.stdlib cimport strtoull
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair

from reordertools.formats.numbers cimport read_logarithm
from reordertools.lm._arpa cimport NO_CONTEXT, Step
from reordertools.ngram.coverage cimport MASK_BITS
from reordertools.runtime.hashing cimport two_halves

from reordertools.errors import InputError
from reordertools.ngram import features

cdef int TUPLE_LM = features.position("TupleLM"), TARGET_LM = features.position("TargetLM")
cdef int CLASS_LM = features.position("ClassLM")
cdef int WORDS = features.position("Words"), TUPLES = features.position("Tuples")
cdef int EMPTY_TUPLES = features.position("EmptyTuples"), UNKNOWN_WORDS = features.position("UnknownWords")
cdef int FIRST_STORED = features.FIRST_STORED, FIRST_ORIENTATION = features.FIRST_ORIENTATION

cdef enum Column:
    TOKEN, GAPS, SOURCES, TARGETS, FIRST_WORD


@cython.final
cdef class Model:
    def __init__(self, ArpaModel tuple_lm, ArpaModel target_lm, ArpaModel class_lm, classes, file, lines, weights):
        """`classes` maps target words to class names, and `lines` is the tuple vocabulary from `file`, in blocks."""
        cdef Sentences block
        cdef Py_ssize_t line
        self.tuple_lm, self.target_lm, self.class_lm = tuple_lm, target_lm, class_lm
        self.features = len(weights)
        self.source_words, self.target_words, self.classified = Vocabulary(), Vocabulary(), Vocabulary(classes)
        for name in classes.values():
            encoded = name.encode()
            self.classes.push_back(class_lm.number(encoded, len(encoded)))
        self.prefixes.resize(1)
        self.passing = -1
        for block in lines:
            for line in range(block.count()):
                if not self._add(block, line):
                    raise block.block.error(line, "this is not a line of a tuple vocabulary; train the model again")
        if self.passing < 0:
            raise InputError(file, None, "the tuple vocabulary has no line for unknown words; train the model again")
        self.set_weights(weights)

    cdef int _add(self, Sentences lines, Py_ssize_t line) except -1:
        """Returns 0 if the line is not well formed."""
        cdef size_t row = lines.first[line], end = lines.first[line + 1], i
        if end - row < FIRST_WORD:
            return 0
        cdef uint64_t sources = strtoull(lines.token(row + SOURCES), NULL, 10)
        cdef uint64_t targets = strtoull(lines.token(row + TARGETS), NULL, 10)
        cdef size_t first_target = row + FIRST_WORD + sources, first_score = first_target + targets
        if sources >= MASK_BITS or targets > end or first_score + self.features - FIRST_STORED != end:
            return 0
        if targets and not sources:
            return 0
        cdef Tuple entry
        cdef double score
        entry.token = self.tuple_lm.number(lines.token(row + TOKEN), lines.size(row + TOKEN))
        entry.gaps = strtoull(lines.token(row + GAPS), NULL, 10)
        entry.first, entry.count = self.targets.size(), targets
        for i in range(first_target, first_score):
            self.spelling.push_back(self.target_words.add(lines.token(i), lines.size(i)))
            self.targets.push_back(self.target_word(lines.token(i), lines.size(i)))
        for i in range(first_score, end):
            if not read_logarithm(lines.token(i), &score, -INFINITY) or not isfinite(<float>score):
                return 0
            self.scores.push_back(score)
        if sources:
            self._file_under_its_source(lines, row + FIRST_WORD, sources, entry.gaps)
        else:
            self.passing = self.tuples.size()
        self.tuples.push_back(entry)
        return 1

    cdef int _file_under_its_source(self, Sentences lines, size_t first, size_t count, uint64_t gaps) except -1:
        """Put the number of the tuple that is added next into the trie."""
        cdef int prefix = 0
        cdef uint64_t key
        cdef size_t i
        for i in range(count):
            key = two_halves(prefix, self.source_words.add(lines.token(first + i), lines.size(first + i)))
            if not self.extensions.count(key):
                self.extensions[key] = self.prefixes.size()
                self.prefixes.resize(self.prefixes.size() + 1)
            prefix = self.extensions[key]
            self.prefixes[prefix].after_gap |= gaps >> i & 1
        self.prefixes[prefix].tuples.push_back(self.tuples.size())
        return 0

    cdef TargetWord target_word(self, const char* word, size_t size) noexcept:
        cdef int known = self.classified.find(word, size)
        cdef uint32_t group = self.classes[known] if known >= 0 else self.class_lm.unknown
        return TargetWord(self.target_lm.number(word, size), group)

    def weight(self, str name):
        return self.weights[features.position(name)]

    def set_weights(self, weights):
        cdef size_t number
        if len(weights) != self.features:
            raise ValueError("one weight for each feature is needed")
        self.weights = weights
        for number in range(self.tuples.size()):
            self._weigh(&self.tuples[number])
        for number in range(self.prefixes.size()):
            self._put_best_first(self.prefixes[number].tuples)
        self._weigh_affinities()

    cdef void _weigh(self, Tuple* entry) noexcept:
        """The weighted sums of what `add_values` and `add_orientation` report."""
        cdef const double* weights = self.weights.data()
        cdef const float* stored = self._stored(entry)
        cdef int feature, column
        entry.fixed = weights[TUPLES] + weights[WORDS] * entry.count
        if entry == &self.tuples[self.passing]:
            entry.fixed += weights[UNKNOWN_WORDS] + weights[WORDS]
        elif not entry.count:
            entry.fixed += weights[EMPTY_TUPLES]
        for feature in range(FIRST_STORED, FIRST_ORIENTATION):
            entry.fixed += weights[feature] * stored[feature - FIRST_STORED]
        for column in range(COUNTS):
            entry.orientations[column] = 0
        for feature in range(FIRST_ORIENTATION, self.features):
            column = (feature - FIRST_ORIENTATION) % COUNTS
            entry.orientations[column] += weights[feature] * stored[feature - FIRST_STORED]
        entry.guess = weights[TUPLE_LM] * self.tuple_lm.step(NO_CONTEXT, entry.token).score
        entry.guess += self.guess(self.targets.data() + entry.first, entry.count)

    cdef void add_values(self, const Tuple* entry, double* values) noexcept:
        cdef const float* stored = self._stored(entry)
        cdef int feature
        values[TUPLES] += 1
        values[WORDS] += entry.count
        if entry == &self.tuples[self.passing]:
            values[UNKNOWN_WORDS] += 1
            values[WORDS] += 1
        elif not entry.count:
            values[EMPTY_TUPLES] += 1
        for feature in range(FIRST_STORED, FIRST_ORIENTATION):
            values[feature] += stored[feature - FIRST_STORED]

    cdef void add_orientation(self, const Tuple* entry, int column, double* values) noexcept:
        """One of the eight columns, in each orientation model."""
        cdef int feature = FIRST_ORIENTATION + column
        while feature < self.features:
            values[feature] += self._stored(entry)[feature - FIRST_STORED]
            feature += COUNTS

    cdef const float* _stored(self, const Tuple* entry) noexcept:
        return &self.scores[(entry - self.tuples.data()) * (self.features - FIRST_STORED)]

    cdef float guess(self, const TargetWord* words, size_t count) noexcept:
        """The weighted score of target words with nothing before them."""
        cdef Step word = Step(0, NO_CONTEXT), group = word
        cdef double total = 0
        cdef size_t i
        for i in range(count):
            word = self.target_lm.step(word.state, words[i].word)
            group = self.class_lm.step(group.state, words[i].group)
            total += self.weights[TARGET_LM] * word.score + self.weights[CLASS_LM] * group.score
        return total

    cdef const float* affinities_after(self, State class_state) noexcept:
        """For each class, what the last word's class adds to the guess for a word of it."""
        cdef size_t classes = self.class_lm.unigrams.size()
        while class_state > classes:  # the states of single classes have the lowest numbers
            class_state = self.class_lm.contexts[class_state].shorter
        return &self.affinities[class_state * classes]

    cdef int _weigh_affinities(self) except -1:
        """log P(class | the class before) - log P(class). It stands in for the target model's context too."""
        cdef ArpaModel model = self.class_lm
        cdef double weight = self.weights[TARGET_LM] + self.weights[CLASS_LM]
        cdef State before
        cdef uint32_t group
        self.affinities.clear()
        for before in range(min(model.unigrams.size() + 1, model.contexts.size())):
            for group in range(model.unigrams.size()):
                self.affinities.push_back(weight * (model.step(before, group).score - model.unigrams[group].score))
        return 0

    cdef int _put_best_first(self, vector[int]& numbers) except -1:
        cdef vector[pair[float, int]] ranked
        cdef const Tuple* entry
        cdef size_t i
        if numbers.size() < 2:
            return 0
        for i in range(numbers.size()):
            entry = &self.tuples[numbers[i]]
            ranked.push_back(pair[float, int](-(entry.fixed + entry.guess), numbers[i]))
        sort(ranked.begin(), ranked.end())
        for i in range(ranked.size()):
            numbers[i] = ranked[i].second
        return 0
