"""A translation model: its mapped parts, and the weights of its features.

In: a tuple's number. Out: its feature values, or their weighted sums. Nothing is computed for a tuple until a sentence
needs it, so a model of any size is ready at once.
"""

cimport cython

from reordertools.translation.ngram.model._trie cimport PASSING, STORED
from reordertools.reorder.tables.orientation._rule cimport COUNTS
from reordertools.base.storage._mapped cimport Array, is_score

from reordertools.translation.ngram.model import features

TABLE_ITEM = COUNTS * sizeof(float)  # the bytes of a tuple's scores in a reordering table

cdef int TUPLE_LM = features.position("TupleLM"), TARGET_LM = features.position("TargetLM")
cdef int CLASS_LM = features.position("ClassLM"), MONO_LM = features.position("MonoLM")
cdef int WORDS = features.position("Words"), PIECES = features.position("Pieces"), TUPLES = features.position("Tuples")
cdef int EMPTY_TUPLES = features.position("EmptyTuples"), UNKNOWN_WORDS = features.position("UnknownWords")
cdef int FIRST_STORED = features.FIRST_STORED, FIRST_ORIENTATION = features.FIRST_ORIENTATION

if FIRST_ORIENTATION - FIRST_STORED != STORED:
    raise ImportError("features.py and _trie.pxd differ in their number of stored features")


@cython.final
cdef class Model:
    def __init__(self, Trie trie not None, Automaton tuple_lm not None, MonoModel mono, list tables not None, weights):
        self.trie, self.tuple_lm, self.tables, self.target = trie, tuple_lm, tables, trie.target
        self.target_lm, self.class_lm = self.target.word_lm, self.target.class_lm
        self.mono, self.mono_lm = mono, mono.lm if mono else None
        self.features = FIRST_ORIENTATION + COUNTS * (1 + len(tables))
        self.set_weights(weights)

    def weight(self, str name):
        return self.weights[features.position(name)]

    def set_weights(self, weights):
        """A `Search` made before this must not be used again."""
        if len(weights) != self.features:
            raise ValueError("one weight for each feature is needed")
        self.weights = weights
        self.weights[MONO_LM] *= self.mono is not None
        self._weigh_affinities()

    cdef int weigh(self, uint32_t number, Weighed* weighed) except -1:
        """`fixed` is the weighted sum of what `add_values` reports."""
        cdef const Tuple* entry = self.trie.entry(number)
        cdef const double* weights = self.weights.data()
        cdef double fixed = weights[TUPLES] + weights[WORDS] * entry.count + weights[PIECES] * self._pieces(entry)
        cdef int feature
        if number == PASSING:
            fixed += weights[UNKNOWN_WORDS] + weights[WORDS]
        elif not entry.count:
            fixed += weights[EMPTY_TUPLES]
        for feature in range(STORED):
            fixed += weights[FIRST_STORED + feature] * entry.scores[feature]
        weighed.fixed = fixed
        weighed.estimate = (
            weights[TUPLE_LM] * self.tuple_lm.unigram(entry.token).score + self.weigh_estimate(entry.estimate)
        )
        return self.trie.tuples.require(is_score(weighed.fixed) and is_score(weighed.estimate))

    cdef float weigh_estimate(self, Estimate estimate) noexcept:
        """The target model's estimate stands in for the mono model's too."""
        return (
            (self.weights[TARGET_LM] + self.weights[MONO_LM]) * estimate.words
            + self.weights[CLASS_LM] * estimate.classes
        )

    cdef float weigh_words(self, int count) noexcept:
        return self.weights[WORDS] * count

    cdef int weigh_orientations(self, uint32_t number, float* orientations) except -1:
        """The weighted sums of what `add_orientation` reports, for each of the eight columns."""
        cdef const float* scores
        cdef size_t model, column
        for column in range(COUNTS):
            orientations[column] = 0
        for model in range(1 + len(self.tables)):
            scores = self._orientations(number, model)
            for column in range(COUNTS):
                orientations[column] += self.weights[FIRST_ORIENTATION + COUNTS * model + column] * scores[column]
                (<Array>self.tables[model - 1] if model else self.trie.tuples).require(is_score(orientations[column]))
        return 0

    cdef int add_values(self, uint32_t number, double* values) except -1:
        cdef const Tuple* entry = self.trie.entry(number)
        cdef int feature
        values[TUPLES] += 1
        values[WORDS] += entry.count
        values[PIECES] += self._pieces(entry)
        if number == PASSING:
            values[UNKNOWN_WORDS] += 1
            values[WORDS] += 1
        elif not entry.count:
            values[EMPTY_TUPLES] += 1
        for feature in range(STORED):
            values[FIRST_STORED + feature] += entry.scores[feature]
        return 0

    cdef int add_orientation(self, uint32_t number, int column, double* values) except -1:
        """One of the eight columns, in each orientation model."""
        cdef size_t model
        for model in range(1 + len(self.tables)):
            values[FIRST_ORIENTATION + COUNTS * model + column] += self._orientations(number, model)[column]
        return 0

    cdef int _pieces(self, const Tuple* entry) except -1:
        cdef int pieces = 0
        cdef size_t i
        for i in range(entry.count if self.counts_subwords else 0):
            pieces += self.target.is_piece(self.trie.target_words(entry)[i])
        return pieces

    cdef const float* _orientations(self, uint32_t number, size_t model) except NULL:
        """A tuple's scores in one orientation model. Model 0 is the tuples' own, and the others are the tables."""
        if model:
            return <const float*>(<Array>self.tables[model - 1]).item(number)
        return self.trie.entry(number).scores + STORED

    cdef int _weigh_affinities(self) except -1:
        """Weigh how well each class follows each other one: log P(class | the class before) - log P(class).

        In an estimate this also stands in for the word models' context, so it gets their weights too.
        """
        cdef Automaton model = self.class_lm
        cdef double weight = self.weights[TARGET_LM] + self.weights[MONO_LM] + self.weights[CLASS_LM]
        cdef uint32_t before, group
        cdef float alone
        self.affinities.clear()
        for before in range(model.words):
            for group in range(model.words):
                alone = model.unigram(group).score
                model.rows.require(is_score(alone))
                self.affinities.push_back(weight * (model.step(model.unigram(before).state, group).score - alone))
        return 0
