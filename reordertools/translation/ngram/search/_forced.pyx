"""Stretches of a sentence whose translation is given, and the tuples that agree with them.

In: terms, placeholders and numbers. Out: whether a tuple may be used. If `folder` must give `carpeta`:

    folder|la_carpeta             yes, so the model still chooses the term's neighbours
    new_folder|carpeta_nueva      yes
    folder|directorio             no

This is the rule of Moses's `-xml-input constraint`. A word's joiners do not count, since they belong to its spacing.
"""

cimport cython
from libc.string cimport memcmp

from reordertools.translation.ngram.model.records cimport LONGEST_TUPLE, MASK_BITS, next_word

from reordertools.base.formats.subwords import JOINER
from reordertools.translation.interfaces import Barred

cdef bytes MARK = JOINER.encode()


@cython.final
cdef class ForcedWords:
    def __init__(self, Trie trie not None):
        self.trie = trie

    cdef int start(self, int length, forced) except -1:
        """Take a sentence's `Forced` stretches and `Barred` tokens."""
        cdef Stretch stretch
        cdef int position
        cdef bytes word
        self.stretches.clear()
        self.barred.clear()
        self.owners.assign(length, FREE)
        for one in forced:
            if isinstance(one, Barred):
                word = one.token.encode()
                self.barred.push_back(self.trie.target.words.find(word, len(word)))
                continue
            stretch.first, stretch.end = one.first, one.end
            stretch.target = "".join([f"{token} " for token in one.tokens]).encode()
            if not 0 <= stretch.first < stretch.end <= min(length, stretch.first + LONGEST_TUPLE) or not one.tokens:
                raise ValueError("a forced stretch does not fit its sentence")
            for position in range(stretch.first, stretch.end):
                if self.owners[position] != FREE:
                    raise ValueError("two forced stretches overlap")
                self.owners[position] = self.stretches.size()
            self.stretches.push_back(stretch)
        return 0

    cdef int select(self, int first, int last, uint64_t mask) except -1:
        """Select the stretches that a match touches. Returns 0 if it has only a part of one."""
        cdef const Stretch* stretch
        cdef uint64_t words
        cdef int position
        self.selected.clear()
        for position in range(first, first if self.stretches.empty() else last + 1):
            stretch = self.at(position)
            if stretch and mask >> (position - first) & 1:
                if stretch.first < first or stretch.end > last + 1:
                    return 0
                words = ((<uint64_t>1 << (stretch.end - stretch.first)) - 1) << (stretch.first - first)
                if words & ~mask:
                    return 0
                if position == stretch.first:
                    self.selected.push_back(self.owners[position])
        return 1

    cdef int allows(self, uint64_t number) except -1:
        """Whether a tuple has the words of each selected stretch, with none of its own used for two of them.

        It must have no barred word.
        """
        cdef size_t count = min(<size_t>self.trie.entry(number).count, <size_t>MASK_BITS - 1), place, size
        cdef uint64_t used = 0, words
        cdef int owner
        if not self.barred.empty() and self._has_barred_word(self.trie.entry(number)):
            return 0
        for owner in self.selected:
            for place in range(count):
                size = self._has_at(number, place, &self.stretches[owner])
                words = ((<uint64_t>1 << size) - 1) << place if place + size <= count else 0
                if words and not words & used:
                    used |= words
                    break
            else:
                return 0
        return 1

    cdef int _has_barred_word(self, const Tuple* entry) except -1:
        cdef const uint32_t* words = self.trie.target_words(entry)
        cdef size_t place
        for place in range(entry.count):
            for word in self.barred:
                if word == words[place]:
                    return 1
        return 0

    cdef int is_exactly(self, uint64_t number, const Stretch* stretch) except -1:
        return self._has_at(number, 0, stretch) == <int>self.trie.entry(number).count

    cdef int _has_at(self, uint64_t number, size_t place, const Stretch* stretch) except -1:
        """The number of the stretch's words if the tuple has them from this place on, and otherwise 0."""
        cdef const Tuple* entry = self.trie.entry(number)
        cdef Phrase wanted = target_of(stretch), word
        cdef size_t at = place
        while wanted.size:
            if at == entry.count:
                return 0
            word.text = self.trie.target.words.word(self.trie.target_words(entry)[at], &word.size)
            if not _is_same(_without_joiners(word), _without_joiners(next_word(&wanted))):
                return 0
            at += 1
        return at - place


cdef inline bint _is_same(Phrase one, Phrase other) noexcept:
    return one.size == other.size and memcmp(one.text, other.text, one.size) == 0


cdef inline Phrase _without_joiners(Phrase word) noexcept:
    cdef const char* mark = MARK
    cdef size_t size = len(MARK)
    if word.size > size and memcmp(word.text, mark, size) == 0:
        word = Phrase(word.text + size, word.size - size)
    if word.size > size and memcmp(word.text + word.size - size, mark, size) == 0:
        word.size -= size
    return word
