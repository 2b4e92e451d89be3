"""The tuples in a trie of their source words, as the arrays of a mapped file.

In: the tuples, sorted by their source words. Out: the source words, the prefixes, the tuples and their target words.

    prefix        tuples                     children
    (the root)    the one for unknown words  neemt, wij
    neemt         neemt|takes                neemt aan
    neemt aan     neemt_aan|adopts

A prefix's tuples lie together, and so do its children, in the order of their words' numbers. Children are written
when their parent is complete, so the root comes last.
"""

cimport cython
from libc.string cimport memcpy
from libcpp.algorithm cimport sort

from reordertools.translation.ngram.model.records cimport MASK_BITS, next_word
from reordertools.base.storage._mapped_words cimport NOT_FOUND

from reordertools.base.storage._mapped_words import WORD_ITEMS, word_arrays


@cython.final
cdef class Trie:
    def __init__(self, file, TargetModels target not None):
        item_bytes = *WORD_ITEMS, sizeof(Prefix), sizeof(Tuple), sizeof(uint32_t)
        *spelt, self.prefixes, self.tuples, self.spellings = file.arrays(*item_bytes)
        self.words, self.target = MappedWords(*spelt), target
        self.root = <const Prefix*>self.prefixes.item(<uint32_t>(self.prefixes.count - 1))

    cdef int extend(self, const Prefix** prefix, Py_ssize_t word) except -1:
        """Go on to the child with this word. Returns whether there is one."""
        cdef uint64_t low = prefix[0].first_child, high = low + prefix[0].children, middle
        cdef const Prefix* child
        while low < high and word != NOT_FOUND:
            middle = (low + high) // 2
            child = <const Prefix*>self.prefixes.item(middle)
            if child.word == word:
                self.prefixes.require(child < prefix[0])
                prefix[0] = child
                return 1
            low, high = middle + 1 if child.word < word else low, high if child.word < word else middle
        return 0

    cdef int append_target(self, const Tuple* entry, string& out) except -1:
        """Append the tuple's target words to `out`, with a space after each."""
        cdef const uint32_t* words = self.target_words(entry)
        cdef size_t i
        for i in range(entry.count):
            self.target.words.append_word(words[i], out)
        return 0


@cython.final
cdef class TrieWriter:
    """`new_rows(width)` makes a store that keeps its rows in their order.

    Tuples are buffered up to `memory`, and their language-model estimates are computed in batches. `pause` is called
    often while the target models are read.
    """

    def __init__(self, TargetModels target not None, new_rows, size_t memory, pause):
        self.target, self.words, self.memory, self.batch = target, Vocabulary(), memory, EstimateBatch(target, pause)
        self.unestimated.reserve(memory // sizeof(Tuple) + 1)
        self.prefixes, self.tuples = new_rows(sizeof(Prefix) // 4), new_rows(sizeof(Tuple) // 4)
        self.spellings = new_rows(1)
        self.path.resize(1)

    cdef int add(self, Phrase source, Phrase target, uint32_t token, uint64_t gaps, const float* scores) except -1:
        """Add a tuple. Returns 0 if the target models lack one of its words."""
        cdef Tuple entry
        cdef uint32_t spelling
        cdef Py_ssize_t number
        cdef Phrase word
        self.described.clear()
        while target.size:
            word = next_word(&target)
            number = self.target.words.find(word.text, word.size)
            if number == NOT_FOUND:
                return 0
            spelling = number
            self.spellings.add(&spelling)
            self.described.resize(self.described.size() + 1)
            self.target.describe(number, &self.described.back())
        self._go_to(source, gaps)
        entry.gaps, entry.token, entry.sources = gaps, token, self.path.size() - 1
        entry.first, entry.count = self.spelling_count, self.described.size()
        memcpy(entry.scores, scores, sizeof(entry.scores))
        self.unestimated.push_back(entry)
        self.batch.add(self.described)
        if self.unestimated.size() * sizeof(Tuple) + self.batch.memory() > self.memory:
            self._write_unestimated()
        self.path[entry.sources].prefix.tuples += 1
        self.count += 1
        self.spelling_count += entry.count
        return 1

    cdef int _write_unestimated(self) except -1:
        cdef const Estimate* estimates = self.batch.answer()
        cdef size_t i
        for i in range(self.unestimated.size()):
            self.unestimated[i].estimate = estimates[i]
            self.tuples.add(<const uint32_t*>&self.unestimated[i])
        self.unestimated.clear()
        return 0

    cdef int _go_to(self, Phrase source, uint64_t gaps) except -1:
        """Close the prefixes that do not start this phrase, and open those that do."""
        cdef size_t depth = 1
        cdef uint32_t number
        cdef Phrase word
        while source.size:
            word = next_word(&source)
            number = self.words.add(word.text, word.size)
            if depth == self.path.size() or self.path[depth].prefix.word != number:
                while self.path.size() > depth:
                    self._close()
                self.path.resize(depth + 1)
                self.path[depth].prefix.word, self.path[depth].prefix.first_tuple = number, self.count
            self.path[depth].prefix.after_gap |= depth <= MASK_BITS and gaps >> (depth - 1) & 1
            depth += 1
        return 0

    cdef int _close(self) except -1:
        """Write the children of the longest open prefix, and make it a child of the one before."""
        cdef OpenPrefix* last = &self.path.back()
        cdef Prefix closed = last.prefix
        cdef size_t i
        sort(last.children.begin(), last.children.end(), _has_lower_word)
        for i in range(last.children.size()):
            self.prefixes.add(<const uint32_t*>&last.children[i])
        closed.first_child, closed.children = self.prefix_count, last.children.size()
        self.prefix_count += closed.children
        self.path.pop_back()
        if self.path.empty():
            return self.prefixes.add(<const uint32_t*>&closed)
        self.path.back().children.push_back(closed)
        return 0

    def arrays(self):
        """Finish the trie and return its arrays. Call this only once, after the last tuple was added."""
        self._write_unestimated()
        vector[Tuple]().swap(self.unestimated)
        while not self.path.empty():
            self._close()
        return [*word_arrays(self.words), self.prefixes.pieces(), self.tuples.pieces(), self.spellings.pieces()]


cdef bint _has_lower_word(const Prefix& one, const Prefix& other) noexcept:
    return one.word < other.word
