"""The best distinct translations in a finished search, with their feature values.

In: a search and a sentence. Out: (text, values, score) for each translation, such as

    (b"we must tackle this problem", [-4.1, -5.2, ...], -2.7)

The search keeps only weighted sums. The values, in the order of `feature_names`, are found by walking the path again.
"""

from libcpp.string cimport string
from libcpp.vector cimport vector

from reordertools.formats._text cimport Sentences
from reordertools.lm._arpa cimport Step
from reordertools.ngram._model cimport Model, Tuple
from reordertools.ngram._options cimport Match, Option, Options, skipped_words, span_of
from reordertools.ngram._search cimport Search
from reordertools.orientation._rule cimport NEXT, PREVIOUS, Span, orientation_of
from reordertools.runtime._lattice cimport Lattice

from reordertools.ngram.features import position

cdef enum:
    PATHS_PER_TRANSLATION = 30  # many paths give the same words; this bounds the hunt for new ones

cdef int TUPLE_LM = position("TupleLM"), TARGET_LM = position("TargetLM"), CLASS_LM = position("ClassLM")
cdef int DISTORTION = position("Distortion"), JUMPS = position("Jumps"), GAP_WORDS = position("GapWords")


def best_translations(Search search not None, Sentences sentences not None, Py_ssize_t line, Py_ssize_t count):
    """Up to `count`, best first."""
    cdef Lattice lattice = search.lattice
    if not 0 <= line < sentences.count():
        raise IndexError(line)
    search.run(sentences, line)
    found = {}
    for _ in range(PATHS_PER_TRANSLATION * count):
        if len(found) == count or not lattice.next_path():
            break
        text = _spell(search.model, search.options, sentences, line, lattice.labels)
        if text not in found:
            found[text] = (text, _values(search.model, search.options, lattice.labels), lattice.score)
    return list(found.values())


cdef bytes _spell(Model model, Options options, Sentences sentences, Py_ssize_t line, vector[int]& path):
    cdef const Option* option
    cdef string text
    cdef size_t word, i
    cdef int number
    for number in path:
        option = &options.options[number]
        if option.entry == &model.tuples[model.passing]:
            word = sentences.first[line] + options.matches[option.match].first
            text.append(sentences.token(word), sentences.size(word) + 1)
        for i in range(option.entry.count):
            word = model.spelling[option.entry.first + i]
            text.append(model.target_words.word(word), model.target_words.size(word) + 1)
    return text.data()[:text.size() - (not text.empty())]


cdef list _values(Model model, Options options, vector[int]& path):
    cdef vector[double] values = vector[double](model.features)
    cdef int number
    for number in path:
        model.add_values(options.options[number].entry, values.data())
    _add_reordering(model, options, path, values.data())
    _add_language_models(model, options, path, values.data())
    return values


cdef void _add_reordering(Model model, Options options, vector[int]& path, double* values) noexcept:
    cdef Span before = Span(-1, -1)
    cdef const Tuple* last = NULL
    cdef const Match* match
    cdef int number, way, jump
    for number in path:
        match = &options.matches[options.options[number].match]
        way, jump = orientation_of(before, span_of(match)), abs(match.first - (before.end + 1))
        if last:
            model.add_orientation(last, NEXT + way, values)
        before, last = span_of(match), options.options[number].entry
        model.add_orientation(last, PREVIOUS + way, values)
        values[DISTORTION] -= jump
        values[JUMPS] -= jump > 0
        values[GAP_WORDS] -= skipped_words(match)
    if last:
        way = orientation_of(before, Span(options.length, options.length))
        model.add_orientation(last, NEXT + way, values)


cdef void _add_language_models(Model model, Options options, vector[int]& path, double* values) noexcept:
    cdef Step tuples = Step(0, model.tuple_lm.start), words = Step(0, model.target_lm.start)
    cdef Step classes = Step(0, model.class_lm.start)
    cdef const Option* option
    cdef int number, i
    for number in path:
        option = &options.options[number]
        tuples = model.tuple_lm.step(tuples.state, option.entry.token)
        values[TUPLE_LM] += tuples.score
        for i in range(option.count):
            words = model.target_lm.step(words.state, option.targets[i].word)
            classes = model.class_lm.step(classes.state, option.targets[i].group)
            values[TARGET_LM] += words.score
            values[CLASS_LM] += classes.score
    values[TUPLE_LM] += model.tuple_lm.ending(tuples.state)
    values[TARGET_LM] += model.target_lm.ending(words.state)
    values[CLASS_LM] += model.class_lm.ending(classes.state)
