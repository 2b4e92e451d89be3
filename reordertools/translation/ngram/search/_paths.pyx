"""The best distinct translations in a finished search, with their feature values.

In: a search and a sentence. Out: (text, values, score) for each translation, such as

    (b"we must tackle this problem", [-4.1, -5.2, ...], -2.7)

The search keeps only weighted sums. The values, in the order of `feature_names`, are found by walking the path again.
They come as the bytes of doubles, since tuning puts millions of them into arrays.
A saved system asks for the best translation alone, and for its links instead.
"""

from libc.math cimport pow
from libc.stdint cimport uint32_t, uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from reordertools.base.formats._text cimport Sentences
from reordertools.text.lm._automaton cimport END, State
from reordertools.translation.ngram.model._model cimport Model
from reordertools.translation.ngram.model._trie cimport PASSING, Prefix, Trie, Tuple
from reordertools.translation.ngram.search._forced cimport Stretch
from reordertools.translation.ngram.search._options cimport Match, Option, Options, skipped_words, span_of
from reordertools.translation.ngram.search._search cimport Search
from reordertools.reorder.tables.orientation._rule cimport NEXT, PREVIOUS, Span, orientation_of
from reordertools.reorder.words._lattice cimport Lattice

from reordertools.translation.interfaces import Decoded
from reordertools.translation.ngram.model.features import position, stored_position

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


# Which words inside a tuple translate each other.
#
# In: one step of a path. Out: its links, as positions in the sentence and in the translation.
#
# A model does not store the links inside its tuples, but its tuples of one word for one word serve as a lexicon:
#
#     new_file|el_archivo_nuevo      el   archivo  nuevo
#                           new      0    0        0.5        the geometric mean of the two probabilities
#                           file     0.02 0.6      0
#
# Each source word is linked to its best target word. A target word is linked to its best source word too, unless that
# has a far better one; then it goes to the source words that have none. A common word such as `el` gets a link only as
# some word's best, since tuples take in the target words that had no link.

cdef int TUPLE_TARGET = stored_position("TupleTarget"), TUPLE_SOURCE = stored_position("TupleSource")
cdef double COMMON = -2.5  # the log10 probability of a word without a context, above which it is common
cdef double FAR_WORSE = 0.3  # as a share of the best affinity
cdef int NO_WORD = -1

cdef struct Partner:
    int word
    double affinity


cdef int add_links(Options options, const Option* option, int first_target, list links) except -1:
    cdef const Match* match = &options.matches[option.match]
    cdef vector[int] sources
    cdef Partner best
    cdef int source, i, j
    for source in range(match.first, match.last + 1):
        if match.mask >> (source - match.first) & 1:
            sources.push_back(source)
    if option.number == PASSING or option.count <= 1 == match.words:
        links.extend([(source, first_target + j) for source in sources for j in range(option.count)])
        return 0
    cdef vector[Partner] of_source = vector[Partner](match.words, Partner(NO_WORD, 0))
    cdef vector[Partner] of_target = vector[Partner](option.count, Partner(NO_WORD, 0))
    for i in range(match.words):
        _find_partners(options, option, i, options.words[sources[i]], of_source, of_target)
    found = {(i, of_source[i].word) for i in range(match.words) if of_source[i].word != NO_WORD}
    strangers = [i for i in range(match.words) if of_source[i].word == NO_WORD]
    for j in range(option.count):
        if options.model.target_lm.unigram(options.targets[option.first + j].word).score <= COMMON:
            best = of_target[j]
            is_near = best.word != NO_WORD and best.affinity >= FAR_WORSE * of_source[best.word].affinity
            found.update([(i, j) for i in ([best.word] if is_near else strangers)])
    found = found or {(i, j) for i in range(match.words) for j in range(option.count)}
    links.extend([(sources[i], first_target + j) for i, j in sorted(found)])
    return 0


cdef int _find_partners(
    Options options, const Option* option, int i, Py_ssize_t word, vector[Partner]& of_source,
    vector[Partner]& of_target,
) except -1:
    """Go through the tuples of the option's source word `i` alone."""
    cdef Trie trie = options.model.trie
    cdef const uint32_t* targets = trie.target_words(trie.entry(option.number))
    cdef const Prefix* prefix = trie.root
    cdef const Tuple* entry
    cdef uint64_t number
    cdef double affinity
    cdef int j
    if not trie.extend(&prefix, word):
        return 0
    for number in range(prefix.first_tuple, <uint64_t>prefix.first_tuple + prefix.tuples):
        entry = trie.entry(number)
        for j in range(option.count if entry.count == 1 else 0):
            if targets[j] == trie.target_words(entry)[0]:
                affinity = pow(10, (entry.scores[TUPLE_TARGET] + entry.scores[TUPLE_SOURCE]) / 2)
                if affinity > of_source[i].affinity:
                    of_source[i] = Partner(j, affinity)
                if affinity > of_target[j].affinity:
                    of_target[j] = Partner(i, affinity)
    return 0
