"""The tuples that match one sentence, and a guess at what each word will cost to translate.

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
        self.starting.assign(1, 0)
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
        return self._guess_future()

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
                    entry, self.model.targets.data() + entry.first, entry.count, self.matches.size(), entry.target_guess
                ))
        if self.options.size() > start:
            self.matches.push_back(Match(first, last, words, mask, start, self.options.size(), 0))
        for following in range(last + 1, min(self.length, first + WINDOW)):
            if (gaps or following > last + 1) and following - first > self.reach:
                break
            self._extend(prefix, first, following, mask, gaps | <uint64_t>(following > last + 1) << words, words)
        return 0

    cdef int _pass_through(self, int position) except -1:
        """A word that no tuple translates alone is its own translation."""
        cdef int option = self.options.size()
        self.options.push_back(Option(
            entry=&self.model.tuples[self.model.passing],
            targets=&self.passed[position],
            count=1,
            match=self.matches.size(),
            target_guess=self.model.guess(&self.passed[position], 1),
        ))
        self.matches.push_back(
            Match(first=position, last=position, words=1, mask=1, first_option=option, last_option=option + 1, future=0)
        )
        return 0

    cdef int _guess_future(self) except -1:
        """A word's guess is its share of the best match that holds it."""
        cdef vector[double] best = vector[double](self.length, -INFINITY)
        cdef Match* match
        cdef Option* option
        cdef float share
        cdef size_t number
        cdef int word
        for number in range(self.matches.size()):
            match = &self.matches[number]
            option = &self.options[match.first_option]
            share = (option.entry.fixed + option.entry.tuple_guess + option.target_guess) / match.words
            for word in range(match.first, match.last + 1):
                if _holds(match, word):
                    best[word] = max(best[word], share)
        for number in range(self.matches.size()):
            match = &self.matches[number]
            for word in range(match.first, match.last + 1):
                if _holds(match, word):
                    match.future += best[word]
        self.future = 0
        for word in range(self.length):
            self.future += best[word]
        return 0


cdef inline bint _holds(const Match* match, int word) noexcept:
    return match.mask >> (word - match.first) & 1
