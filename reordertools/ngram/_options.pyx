"""The tuples that match one sentence, and a guess at what each stretch of its words will score.

In: a sentence. Out: its matches by first word, each with its best tuples as options. In `wij nemen de wet aan`:

    match          mask      options
    nemen          0b1       nemen|take
    nemen .. aan   0b1001    nemen_aan|adopt, if training showed a gap before `aan`
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from cython.operator cimport dereference
from libc.math cimport INFINITY

from reordertools.ngram.coverage cimport WINDOW
from reordertools.orientation._rule cimport NEXT, ORIENTATIONS, PREVIOUS
from reordertools.runtime.hashing cimport two_halves

cdef enum:
    MOST_MATCHES = 2000  # at one position; only a line of repeated words comes near it


@cython.final
cdef class Options:
    """A tuple with gaps may span `reach` words. Each match keeps its `most` best tuples."""

    def __init__(self, Model model not None, int reach, size_t most):
        self.model, self.reach, self.most = model, reach, most

    cdef int find(self, Sentences sentences, Py_ssize_t line) except -1:
        cdef Model model = self.model
        cdef size_t token, before
        cdef int position
        self.length = sentences.length(line)
        self.words.clear()
        self.passed.clear()
        self.matches.clear()
        self.options.clear()
        self.gapped.clear()
        self.starting.assign(1, 0)
        self.gapped_starting.assign(1, 0)
        for token in range(sentences.first[line], sentences.first[line + 1]):
            self.words.push_back(model.source_words.find(sentences.token(token), sentences.size(token)))
            self.passed.push_back(model.target_word(sentences.token(token), sentences.size(token)))
        for position in range(self.length):
            PyErr_CheckSignals()
            before = self.matches.size()
            self._extend(0, position, position, 0, 0, 0)
            if self.matches.size() == before or self.matches[before].words > 1:
                self._pass_through(position)
            self.starting.push_back(self.matches.size())
            self.gapped_starting.push_back(self.gapped.size())
        return self._guess_stretches()

    cdef int _extend(self, int prefix, int first, int last, uint64_t mask, uint64_t gaps, int words) except -1:
        """Add the word at `last` to a prefix, and go on from there. Calls nest at most WINDOW deep."""
        cdef const Tuple* entry
        cdef size_t start = self.options.size()
        cdef int number, following
        found = self.model.extensions.find(two_halves(prefix, self.words[last]))
        if found == self.model.extensions.end() or self.matches.size() - self.starting.back() > MOST_MATCHES:
            return 0
        prefix = dereference(found).second
        if gaps >> words & 1 and not self.model.prefixes[prefix].after_gap:
            return 0
        mask |= <uint64_t>1 << (last - first)
        words += 1
        for number in self.model.prefixes[prefix].tuples:
            entry = &self.model.tuples[number]
            if self.options.size() - start == self.most:
                break
            if not gaps & ~entry.gaps:
                self.options.push_back(Option(
                    entry, self.model.targets.data() + entry.first, entry.count, self.matches.size(), entry.guess, 0
                ))
        if self.options.size() > start:
            self._add_match(first, last, words, mask, start)
        for following in range(last + 1, min(self.length, first + WINDOW)):
            if (gaps or following > last + 1) and following - first > self.reach:
                break
            self._extend(prefix, first, following, mask, gaps | <uint64_t>(following > last + 1) << words, words)
        return 0

    cdef int _pass_through(self, int position) except -1:
        """A word that no tuple translates alone is its own translation."""
        cdef const Tuple* entry = &self.model.tuples[self.model.passing]
        cdef double guess = entry.guess + self.model.guess(&self.passed[position], 1)
        self.options.push_back(Option(entry, &self.passed[position], 1, self.matches.size(), guess, 0))
        return self._add_match(position, position, 1, 1, self.options.size() - 1)

    cdef int _add_match(self, int first, int last, int words, uint64_t mask, int first_option) except -1:
        """Its options are the latest ones."""
        cdef double hope = -INFINITY
        cdef Option* option
        cdef int choice
        for choice in reversed(range(first_option, <int>self.options.size())):
            option = &self.options[choice]
            hope = max(hope, option.entry.fixed + option.guess + _best_orientations(option.entry))
            option.hope = hope
        self.matches.push_back(Match(first, last, words, mask, first_option, self.options.size()))
        if skipped_words(&self.matches.back()):
            self.gapped.push_back(self.matches.size() - 1)
        return 0

    cdef int _guess_stretches(self) except -1:
        """A stretch's guess is that of the best way to cut it into matches without gaps."""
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


cdef inline double _best_orientations(const Tuple* entry) noexcept:
    cdef double before = -INFINITY, after = -INFINITY
    cdef int way
    for way in range(ORIENTATIONS):
        before = max(before, entry.orientations[PREVIOUS + way])
        after = max(after, entry.orientations[NEXT + way])
    return before + after
