"""The best distinct translations in a finished search, with their feature values.

In: a search and a sentence. Out: (text, values, score) for each translation, such as

    (b"we must tackle this problem", [-4.1, -5.2, ...], -2.7)

The search keeps only weighted sums. The values, in the order of `feature_names`, are found by walking the path again.
They come as the bytes of doubles, since tuning puts millions of them into arrays.
A kept system asks for the best translation alone, and for its links instead.
"""

from libcpp.string cimport string
from libcpp.vector cimport vector

from reordertools.formats._text cimport Sentences
from reordertools.lm._automaton cimport END, State
from reordertools.ngram.model._model cimport Model
from reordertools.ngram.model._trie cimport PASSING
from reordertools.ngram.search._forced cimport Stretch
from reordertools.ngram.search._options cimport Match, Option, Options, skipped_words, span_of
from reordertools.ngram.search._search cimport Search
from reordertools.ngram.search._tuple_links cimport add_links
from reordertools.orientation._rule cimport NEXT, PREVIOUS, Span, orientation_of
from reordertools.runtime._lattice cimport Lattice

from reordertools.formats.decoded import Decoded
from reordertools.ngram.model.features import position

cdef enum:
    PATHS_PER_TRANSLATION = 30  # many paths give the same words; this bounds the hunt for new ones

cdef int TUPLE_LM = position("TupleLM"), TARGET_LM = position("TargetLM"), CLASS_LM = position("ClassLM")
cdef int MONO_LM = position("MonoLM")
cdef int DISTORTION = position("Distortion"), JUMPS = position("Jumps"), GAP_WORDS = position("GapWords")


def best_translations(
    Search search not None, Sentences sentences not None, Py_ssize_t line, Py_ssize_t count, list linked=None
):
    """Up to `count`, best first. The best is also added to `linked`, as `linked_translation` would give it."""
    cdef Lattice lattice = search.lattice
    if not 0 <= line < sentences.count():
        raise IndexError(line)
    search.run(sentences, line, ())
    cdef vector[string] spelt = _passed_words(search.options, sentences, line)
    found, seen = [], set()
    for _ in range(PATHS_PER_TRANSLATION * count):
        if len(found) == count or not lattice.next_path():
            break
        if linked is not None and not found:
            linked.append(_linked(search, spelt))
        text = _spell(search.options, lattice.labels, spelt)
        if text not in seen:
            seen.add(text)
            search.model.target.words.decoded(text)  # which checks it
            found.append((text, _values(search.model, search.options, lattice.labels), lattice.score))
    return found


def linked_translation(Search search not None, Sentences sentences not None, Py_ssize_t line, forced):
    """The best translation that has the `forced` words."""
    if not 0 <= line < sentences.count():
        raise IndexError(line)
    search.run(sentences, line, forced)
    if not search.lattice.next_path():
        raise AssertionError("a search always ends with a path")
    cdef vector[string] spelt = _passed_words(search.options, sentences, line)
    return _linked(search, spelt)


cdef object _linked(Search search, vector[string]& spelt):
    """The lattice's latest path, as a `Decoded`."""
    cdef Options options = search.options
    cdef const Option* option
    cdef int number, done = 0
    links, unknown = [], []
    for number in search.lattice.labels:
        option = &options.options[number]
        add_links(options, option, done, links)
        done += option.count
        if option.number == PASSING and not options.forced.at(options.matches[option.match].first):
            unknown.append(options.matches[option.match].first)
    text = search.model.target.words.decoded(_spell(options, search.lattice.labels, spelt))
    return Decoded(text.split(" ") if text else [], links, unknown, search.lattice.score)


cdef bytes _spell(Options options, vector[int]& path, vector[string]& spelt):
    """`spelt` keeps each option's words."""
    cdef string text
    cdef int number
    for number in path:
        if spelt[number].empty() and options.options[number].count:
            options.model.trie.append_target(options.model.trie.entry(options.options[number].number), spelt[number])
        text.append(spelt[number])
    return text.data()[:text.size() - (not text.empty())]


cdef vector[string] _passed_words(Options options, Sentences sentences, Py_ssize_t line) except *:
    """For each option that is no tuple of the model, the word that it passes through or the words that are forced."""
    cdef vector[string] spelt = vector[string](options.options.size())
    cdef const Stretch* stretch
    cdef size_t i, first, word
    for i in range(spelt.size()):
        if options.options[i].number == PASSING:
            first = options.matches[options.options[i].match].first
            stretch, word = options.forced.at(first), sentences.first[line] + first
            spelt[i] = stretch.target if stretch else string(sentences.token(word), sentences.size(word) + 1)
    return spelt


cdef bytes _values(Model model, Options options, vector[int]& path):
    cdef vector[double] values = vector[double](model.features)
    cdef int number
    for number in path:
        model.add_values(options.options[number].number, values.data())
    _add_reordering(model, options, path, values.data())
    _add_language_models(model, options, path, values.data())
    if model.mono is not None:
        _add_mono_model(model, options, path, values.data())
    return (<const char*>values.data())[:values.size() * sizeof(double)]


cdef int _add_reordering(Model model, Options options, vector[int]& path, double* values) except -1:
    cdef Span before = Span(-1, -1)
    cdef const Option* last = NULL
    cdef const Match* match
    cdef int number, way, jump
    for number in path:
        match = &options.matches[options.options[number].match]
        way, jump = orientation_of(before, span_of(match)), abs(match.first - (before.end + 1))
        if last:
            model.add_orientation(last.number, NEXT + way, values)
        before, last = span_of(match), &options.options[number]
        model.add_orientation(last.number, PREVIOUS + way, values)
        values[DISTORTION] -= jump
        values[JUMPS] -= jump > 0
        values[GAP_WORDS] -= skipped_words(match)
    if last:
        way = orientation_of(before, Span(options.length, options.length))
        model.add_orientation(last.number, NEXT + way, values)
    return 0


cdef int _add_language_models(Model model, Options options, vector[int]& path, double* values) except -1:
    cdef State tuples = model.tuple_lm.start, words = model.target_lm.start, classes = model.class_lm.start
    cdef const Option* option
    cdef int number, i
    for number in path:
        option = &options.options[number]
        model.tuple_lm.advance(&tuples, option.token, 1, &values[TUPLE_LM])
        for i in range(option.first, option.first + option.count):
            model.target_lm.advance(&words, options.targets[i].word, 1, &values[TARGET_LM])
            model.class_lm.advance(&classes, options.targets[i].group, 1, &values[CLASS_LM])
    model.tuple_lm.advance(&tuples, END, 1, &values[TUPLE_LM])
    model.target_lm.advance(&words, END, 1, &values[TARGET_LM])
    return model.class_lm.advance(&classes, END, 1, &values[CLASS_LM])


cdef int _add_mono_model(Model model, Options options, vector[int]& path, double* values) except -1:
    cdef State state = model.mono_lm.start
    cdef int number, i
    for number in path:
        for i in range(options.options[number].first, options.options[number].first + options.options[number].count):
            model.mono_lm.advance(&state, options.mono_targets[i], 1, &values[MONO_LM])
    return model.mono_lm.advance(&state, END, 1, &values[MONO_LM])
