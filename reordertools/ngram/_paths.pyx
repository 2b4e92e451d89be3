"""The best distinct translations in a finished search, with their feature values."""

from libcpp.string cimport string
from libcpp.vector cimport vector

from reordertools.formats._text cimport Sentences
from reordertools.lm._arpa cimport Step
from reordertools.ngram._model cimport (
    CLASS_LM, DISTORTION, EMBEDDED, EMPTY, GAP_WORDS, JUMPS, ORIENTATIONS, TARGET_LM, TUPLE_LM, TUPLES, UNKNOWN,
    WORDS, Model,
)
from reordertools.ngram._options cimport Match, Option
from reordertools.ngram._search cimport Search, orientation
from reordertools.runtime._lattice cimport Lattice

cdef enum:
    PATHS_PER_TRANSLATION = 30  # many paths give the same words; this bounds the hunt for new ones


def best_translations(Search search not None, Sentences sentences not None, Py_ssize_t line, Py_ssize_t count):
    """Up to `count` of (text, feature values, score), best first."""
    cdef Lattice lattice = search.lattice
    if not 0 <= line < sentences.count():
        raise IndexError(line)
    search.run(sentences, line)
    found = {}
    for _ in range(PATHS_PER_TRANSLATION * count):
        if len(found) == count or not lattice.next_path():
            break
        text = _spell(search, sentences, line, lattice.labels)
        if text not in found:
            found[text] = (text, _features(search, lattice.labels), lattice.score)
    return list(found.values())


cdef bytes _spell(Search search, Sentences sentences, Py_ssize_t line, vector[int]& path):
    cdef Model model = search.model
    cdef Option* option
    cdef string text
    cdef size_t word, i
    cdef int number
    for number in path:
        option = &search.options.options[number]
        if option.entry == &model.tuples[model.passing]:
            word = sentences.first[line] + search.options.matches[option.match].first
            text.append(sentences.token(word), sentences.size(word) + 1)
        for i in range(option.entry.count):
            word = model.spelling[option.entry.first + i]
            text.append(model.target_words.word(word), model.target_words.size(word) + 1)
    return text.data()[:text.size() - (not text.empty())]


cdef list _features(Search search, vector[int]& path):
    cdef Model model = search.model
    cdef vector[double] values = vector[double](model.features)
    cdef Step tuples = Step(0, model.tuple_lm.start), words = Step(0, model.target_lm.start)
    cdef Step classes = Step(0, model.class_lm.start)
    cdef const Match* before = NULL
    cdef const Match* match
    cdef const float* scores = NULL
    cdef Option* option
    cdef int number, i, way, jump, entry, length = search.options.length
    for number in path:
        option = &search.options.options[number]
        match = &search.options.matches[option.match]
        way, jump = orientation(before, match.first, match.last), abs(match.first - (before.last + 1 if before else 0))
        if before:
            _add_orientation(values, scores, 4 + way)
        entry = option.entry - model.tuples.data()
        before, scores = match, &model.scores[<size_t>entry * (model.features - EMBEDDED)]
        _add_orientation(values, scores, way)
        for i in range(EMBEDDED, ORIENTATIONS):
            values[i] += scores[i - EMBEDDED]
        values[DISTORTION] -= jump
        values[JUMPS] -= jump > 0
        values[GAP_WORDS] -= match.last - match.first + 1 - match.words
        values[WORDS] += option.count
        values[TUPLES] += 1
        values[EMPTY] += option.count == 0
        values[UNKNOWN] += entry == model.passing
        tuples = model.tuple_lm.step(tuples.state, option.entry.token)
        values[TUPLE_LM] += tuples.score
        for i in range(option.count):
            words = model.target_lm.step(words.state, option.targets[i].word)
            classes = model.class_lm.step(classes.state, option.targets[i].group)
            values[TARGET_LM] += words.score
            values[CLASS_LM] += classes.score
    if before:
        _add_orientation(values, scores, 4 + orientation(before, length, length))
    values[TUPLE_LM] += model.tuple_lm.step(tuples.state, model.tuple_lm.end).score
    values[TARGET_LM] += model.target_lm.step(words.state, model.target_lm.end).score
    values[CLASS_LM] += model.class_lm.step(classes.state, model.class_lm.end).score
    return values


cdef inline void _add_orientation(vector[double]& values, const float* scores, int column) noexcept:
    cdef size_t feature
    for feature in range(ORIENTATIONS + column, values.size(), 8):
        values[feature] += scores[feature - EMBEDDED]
