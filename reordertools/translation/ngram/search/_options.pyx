"""The tuples that match one sentence, and an estimate of what each stretch of its words will score.

In: a sentence. Out: its matches by first word, each with its best tuples as options. In `wij nemen de wet aan`:

    match          mask      options
    nemen          0b1       nemen|take
    nemen .. aan   0b1001    nemen_aan|adopt, if training showed a gap before `aan`
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY
from libcpp.algorithm cimport partial_sort

from reordertools.translation.ngram.model._model cimport Weighed
from reordertools.translation.ngram.model._target cimport Estimate
from reordertools.translation.ngram.model._trie cimport PASSING, Tuple
from reordertools.translation.ngram.model.records cimport LONGEST_TUPLE, next_word
from reordertools.translation.ngram.search._forced cimport target_of
from reordertools.translation.ngram.search.coverage cimport WINDOW
from reordertools.reorder.tables.orientation._rule cimport NEXT, ORIENTATIONS, PREVIOUS
from reordertools.base.runtime.hash_table cimport Slot
from reordertools.base.runtime.vectors cimport appended

cdef enum:
    MOST_MATCHES = 2000  # at one position; only a line of repeated words comes near it
    MANY_TUPLES = 50     # then a phrase's best are worth remembering


@cython.final
cdef class Options:
    """A tuple with gaps may span `reach` words. Each match keeps its `most` best tuples."""

    def __init__(self, Model model not None, int reach, size_t most):
        self.model, self.reach, self.most = model, reach, most
        self.forced = ForcedWords(model.trie)

    cdef int find(self, Sentences sentences, Py_ssize_t line, forced) except -1:
        cdef const Stretch* stretch
        cdef size_t token, before
        cdef int position
        self.length = sentences.length(line)
        self.forced.start(self.length, forced)
        self.words.clear()
        self.targets.clear()
        self.mono_targets.clear()
        self.matches.clear()
        self.options.clear()
        self.gapped.clear()
        self.starting.assign(1, 0)
        self.gapped_starting.assign(1, 0)
        for token in range(sentences.first[line], sentences.first[line + 1]):
            self.words.push_back(self.model.trie.words.find(sentences.token(token), sentences.size(token)))
        for position in range(self.length):
            PyErr_CheckSignals()
            before, token = self.matches.size(), sentences.first[line] + position
            self._extend(self.model.trie.root, position, position, 0, 0, 0)
            stretch = self.forced.at(position)
            if stretch:
                if position == stretch.first and not self._is_offered(stretch, before):
                    self._pass_through(position, stretch.end, target_of(stretch))
            elif self.matches.size() == before or self.matches[before].words > 1:
                self._pass_through(position, position + 1, Phrase(sentences.token(token), sentences.size(token) + 1))
            self.starting.push_back(self.matches.size())
            self.gapped_starting.push_back(self.gapped.size())
        return self._estimate_stretches()

    cdef int _extend(
        self, const Prefix* prefix, int first, int last, uint64_t mask, uint64_t gaps, int words
    ) except -1:
        """Add the word at `last` to a prefix, and go on from there. Calls nest at most LONGEST_TUPLE deep."""
        cdef size_t start = self.options.size()
        cdef int following
        if words == LONGEST_TUPLE or self.matches.size() - self.starting.back() > MOST_MATCHES:
            return 0
        if not self.model.trie.extend(&prefix, self.words[last]) or (gaps >> words & 1 and not prefix.after_gap):
            return 0
        mask |= <uint64_t>1 << (last - first)
        words += 1
        if self.forced.select(first, last, mask):
            self._add_best_tuples(prefix, gaps)
        if self.options.size() > start:
            self._add_match(first, last, words, mask, start)
        for following in range(last + 1, min(self.length, first + WINDOW)):
            if (gaps or following > last + 1) and following - first > self.reach:
                break
            self._extend(prefix, first, following, mask, gaps | <uint64_t>(following > last + 1) << words, words)
        return 0

    cdef int _add_best_tuples(self, const Prefix* prefix, uint64_t gaps) except -1:
        cdef bint is_free = self.forced.selected.empty() and self.forced.barred.empty()
        cdef bint is_remembered = prefix.tuples >= MANY_TUPLES and not gaps and is_free
        cdef uint64_t code = <uint64_t>prefix.first_tuple + 1
        cdef Slot[uint64_t, Choice]* slot = self.choices.find(code)
        cdef Choice choice = slot.value
        cdef size_t i
        if not (is_remembered and slot.code):
            choice.first = self.best.size()
            choice.count = self._rank(prefix, gaps)
        for i in range(choice.count):
            self._add_option(self.best[choice.first + i])
        if is_remembered:
            self.choices.fill(slot, code, choice)
        else:
            self.best.resize(choice.first)
        return 0

    cdef int _rank(self, const Prefix* prefix, uint64_t gaps) except -1:
        """Append the best tuples that may have these gaps to `best`, best first. Returns how many."""
        cdef Weighed weighed
        cdef uint64_t number
        cdef size_t i
        self.ranked.clear()
        for number in range(prefix.first_tuple, <uint64_t>prefix.first_tuple + prefix.tuples):
            if not gaps & ~self.model.trie.entry(number).gaps and self.forced.allows(number):
                self.model.weigh(number, &weighed)
                self.ranked.push_back(pair[float, uint32_t](-(weighed.fixed + weighed.estimate), number))
        cdef size_t count = min(self.most, self.ranked.size())
        partial_sort(self.ranked.begin(), self.ranked.begin() + count, self.ranked.end())
        for i in range(count):
            self.best.push_back(self.ranked[i].second)
        return count

    cdef int _add_option(self, uint32_t number) except -1:
        cdef const Tuple* entry = self.model.trie.entry(number)
        cdef const uint32_t* words = self.model.trie.target_words(entry)
        cdef Option* option = appended(self.options)
        cdef Weighed weighed
        cdef const char* word
        cdef size_t i, size
        self.model.weigh(number, &weighed)
        self.model.weigh_orientations(number, option.orientations)
        option.fixed, option.estimate = weighed.fixed, weighed.estimate
        option.number, option.token = number, entry.token
        option.first, option.count, option.match = self.targets.size(), entry.count, self.matches.size()
        for i in range(entry.count):
            self.model.target.describe(words[i], appended(self.targets))
            if self.model.mono is not None:
                word = self.model.target.words.word(words[i], &size)
                self.mono_targets.push_back(self.model.mono.number_of(word, size))
        option.opening = self.targets[option.first] if option.count else TargetWord(0, 0)
        return 0

    cdef int _is_offered(self, const Stretch* stretch, size_t first_match) except -1:
        """Whether one of the latest matches has a tuple for just this stretch, with just its words."""
        cdef const Match* match
        cdef size_t number
        cdef int choice
        for number in range(first_match, self.matches.size()):
            match = &self.matches[number]
            for choice in range(match.first_option, match.last_option if match.last + 1 == stretch.end else 0):
                if self.forced.is_exactly(self.options[choice].number, stretch):
                    return 1
        return 0

    cdef int _pass_through(self, int first, int end, Phrase target) except -1:
        """Add an option that the model has no tuple for. A word that none translates alone is its own translation."""
        cdef Estimate estimate
        cdef Phrase word
        self._add_option(PASSING)
        cdef Option* option = &self.options.back()
        while target.size:
            word = next_word(&target)
            self.model.target.describe(self.model.target.words.find(word.text, word.size), appended(self.targets))
            if self.model.mono is not None:
                self.mono_targets.push_back(self.model.mono.number_of(word.text, word.size))
        option.count = self.targets.size() - option.first
        self.model.target.estimate(&self.targets[option.first], option.count, &estimate)
        option.estimate += self.model.weigh_estimate(estimate)
        option.fixed += self.model.weigh_words(option.count - 1)
        option.opening = self.targets[option.first]
        return self._add_match(first, end - 1, end - first, (<uint64_t>1 << (end - first)) - 1, self.options.size() - 1)

    cdef int _add_match(self, int first, int last, int words, uint64_t mask, int first_option) except -1:
        """Its options are the latest ones."""
        cdef double hope = -INFINITY
        cdef Option* option
        cdef int choice
        for choice in reversed(range(first_option, <int>self.options.size())):
            option = &self.options[choice]
            hope = max(hope, option.fixed + option.estimate + _best_orientations(option))
            option.hope = hope
        self.matches.push_back(Match(first, last, words, mask, first_option, self.options.size()))
        if skipped_words(&self.matches.back()):
            self.gapped.push_back(self.matches.size() - 1)
        return 0

    cdef int _estimate_stretches(self) except -1:
        """A stretch's estimate is that of the best way to cut it into matches without gaps."""
        cdef const Match* match
        cdef double best
        cdef int number, size, here, rest
        self.stretches.assign((self.length + 1) * MASK_BITS, -INFINITY)
        self.endings.assign(self.length + 1, -INFINITY)
        self.endings[self.length] = 0
        for here in range(self.length + 1):
            self.stretches[here * MASK_BITS] = 0
        for number in reversed(range(<int>self.matches.size())):
            match = &self.matches[number]
            if skipped_words(match):
                continue
            best = self.options[match.first_option].hope
            self.endings[match.first] = max(self.endings[match.first], best + self.endings[match.last + 1])
            for size in range(match.words, MASK_BITS):
                here, rest = match.first * MASK_BITS + size, (match.last + 1) * MASK_BITS + size - match.words
                self.stretches[here] = max(self.stretches[here], best + self.stretches[rest])
        return 0


cdef inline double _best_orientations(const Option* option) noexcept:
    cdef double before = -INFINITY, after = -INFINITY
    cdef int way
    for way in range(ORIENTATIONS):
        before = max(before, option.orientations[PREVIOUS + way])
        after = max(after, option.orientations[NEXT + way])
    return before + after
