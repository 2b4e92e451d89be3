"""A translation model in memory: the tuples in a trie of their source words, and the language models."""

cimport cython
from libc.math cimport isfinite
from libc.stdlib cimport strtod, strtoull
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair

from reordertools.lm._arpa cimport Step


@cython.final
cdef class Model:
    def __init__(self, ArpaModel tuple_lm, ArpaModel target_lm, ArpaModel class_lm, classes, lines, int features):
        """`classes` maps target words to class names, and `lines` is the tuple vocabulary in blocks."""
        cdef Sentences block
        cdef Py_ssize_t line
        self.tuple_lm, self.target_lm, self.class_lm, self.features = tuple_lm, target_lm, class_lm, features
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
        if self.passing < 0 or features < ORIENTATIONS + 8 or features % 8:
            raise ValueError("the tuple vocabulary is incomplete")
        self.set_weights([0] * features)

    cdef int _add(self, Sentences lines, Py_ssize_t line) except -1:
        """Returns 0 if the line is not well formed."""
        cdef size_t at = lines.first[line], end = lines.first[line + 1], i
        cdef Tuple entry
        cdef int prefix = 0
        cdef uint64_t key, sources, targets
        if end - at < 4:
            return 0
        entry.token = self.tuple_lm.number(lines.token(at), lines.size(at))
        entry.gaps = strtoull(lines.token(at + 1), NULL, 10)
        sources, targets = strtoull(lines.token(at + 2), NULL, 10), strtoull(lines.token(at + 3), NULL, 10)
        at += 4
        if sources > 63 or targets > end or at + sources + targets + self.features - EMBEDDED != end:
            return 0
        for i in range(sources):
            key = <uint64_t>prefix << 32 | self.source_words.add(lines.token(at + i), lines.size(at + i))
            if not self.extensions.count(key):
                self.extensions[key] = self.prefixes.size()
                self.prefixes.resize(self.prefixes.size() + 1)
            prefix = self.extensions[key]
            self.prefixes[prefix].after_gap |= entry.gaps >> i & 1
        entry.first, entry.count = self.targets.size(), targets
        for i in range(at + sources, at + sources + targets):
            self.spelling.push_back(self.target_words.add(lines.token(i), lines.size(i)))
            self.targets.push_back(self.target_word(lines.token(i), lines.size(i)))
        for i in range(at + sources + targets, end):
            self.scores.push_back(strtod(lines.token(i), NULL))
            if not isfinite(self.scores.back()):
                return 0
        if sources:
            self.prefixes[prefix].tuples.push_back(self.tuples.size())
        else:
            self.passing = self.tuples.size()
        self.tuples.push_back(entry)
        return 1

    cdef TargetWord target_word(self, const char* word, size_t size) noexcept:
        cdef int known = self.classified.find(word, size)
        return TargetWord(self.target_lm.number(word, size), self.classes[known] if known >= 0 else self.class_lm.unknown)

    cdef float guess(self, const TargetWord* words, size_t count) noexcept:
        cdef Step word = Step(0, 0), group = word
        cdef double total = 0
        cdef size_t i
        for i in range(count):
            word, group = self.target_lm.step(word.state, words[i].word), self.class_lm.step(group.state, words[i].group)
            total += self.weights[TARGET_LM] * word.score + self.weights[CLASS_LM] * group.score
        return total

    def set_weights(self, weights):
        cdef size_t number, i
        cdef int feature
        cdef Tuple* entry
        cdef const float* scores
        cdef vector[pair[float, int]] ranked
        if len(weights) != self.features:
            raise ValueError("one weight for each feature is needed")
        self.weights = weights
        for number in range(self.tuples.size()):
            entry, scores = &self.tuples[number], &self.scores[number * (self.features - EMBEDDED)]
            entry.fixed = self.weights[TUPLES] + self.weights[WORDS] * entry.count
            if <int>number == self.passing:
                entry.fixed += self.weights[UNKNOWN] + self.weights[WORDS]
            elif not entry.count:
                entry.fixed += self.weights[EMPTY]
            for feature in range(EMBEDDED, ORIENTATIONS):
                entry.fixed += self.weights[feature] * scores[feature - EMBEDDED]
            for i in range(8):
                entry.orientations[i] = 0
            for feature in range(ORIENTATIONS, self.features):
                entry.orientations[feature % 8] += self.weights[feature] * scores[feature - EMBEDDED]
            entry.tuple_guess = self.weights[TUPLE_LM] * self.tuple_lm.step(0, entry.token).score
            entry.target_guess = self.guess(self.targets.data() + entry.first, entry.count)
        for number in range(self.prefixes.size()):
            ranked.clear()
            for i in range(self.prefixes[number].tuples.size()):
                feature = self.prefixes[number].tuples[i]
                entry = &self.tuples[feature]
                ranked.push_back(pair[float, int](-(entry.fixed + entry.tuple_guess + entry.target_guess), feature))
            sort(ranked.begin(), ranked.end())
            for i in range(ranked.size()):
                self.prefixes[number].tuples[i] = ranked[i].second
