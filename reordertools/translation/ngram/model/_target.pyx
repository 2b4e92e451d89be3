"""What a model knows of the target language alone: its words, their classes, and a language model of each."""

cimport cython
from libc.string cimport memcmp

from reordertools.text.lm._automaton cimport NO_CONTEXT, UNKNOWN, Step
from reordertools.base.storage._mapped_words cimport NOT_FOUND

from reordertools.base.formats.subwords import SUBWORD_MARK
from reordertools.text.lm._automaton import ROW_BYTES
from reordertools.base.storage._mapped_words import WORD_ITEMS

cdef enum:
    MOST_CLASSES = 1000  # the search has a number for each pair of them

cdef bytes MARK = SUBWORD_MARK.encode()


@cython.final
cdef class TargetModels:
    """The target's words, its word model and its class model, each from a mapped file.

    The file of words ends in an array with a `TargetWord` for each word.
    """

    def __init__(self, words, word_lm, class_lm):
        *spelt, self.numbers = words.arrays(*WORD_ITEMS, sizeof(TargetWord))
        self.words = MappedWords(*spelt)
        self.word_lm, self.class_lm = Automaton(*word_lm.arrays(ROW_BYTES)), Automaton(*class_lm.arrays(ROW_BYTES))
        self.class_lm.rows.require(self.class_lm.words <= MOST_CLASSES)

    def __iter__(self):
        """Each word, with its numbers in the two models."""
        cdef TargetWord word
        for number in range(len(self.words)):
            self.describe(number, &word)
            yield self.words[number], word.word, word.group

    cdef int describe(self, Py_ssize_t number, TargetWord* word) except -1:
        word[0] = TargetWord(UNKNOWN, UNKNOWN)
        if number != NOT_FOUND:
            word[0] = (<const TargetWord*>self.numbers.item(number))[0]
        return self.numbers.require(word.word < self.word_lm.words and word.group < self.class_lm.words)

    def has_subwords(self):
        for number in range(len(self.words)):
            if self.is_piece(number):
                return True
        return False

    cdef bint is_piece(self, uint32_t number) except -1:
        cdef size_t size, marked = len(MARK)
        cdef const char* word = self.words.word(number, &size)
        return size > marked and memcmp(word, <const char*>MARK, marked) == 0

    cdef int estimate(self, const TargetWord* words, size_t count, Estimate* estimate) except -1:
        cdef Step word = Step(0, 0, NO_CONTEXT), group = word
        cdef size_t i
        estimate[0] = Estimate(0, 0)
        for i in range(count):
            word = self.word_lm.step(word.state, words[i].word)[0]
            group = self.class_lm.step(group.state, words[i].group)[0]
            estimate.words += word.score
            estimate.classes += group.score
        return 0


@cython.final
cdef class MonoModel:
    """The language model that has seen more text than the corpus. Its file has words of its own before its rows."""

    def __init__(self, file):
        *spelt, rows = file.arrays(*WORD_ITEMS, ROW_BYTES)
        self.words, self.lm = MappedWords(*spelt), Automaton(rows)

    cdef Py_ssize_t number_of(self, const char* word, size_t size) except -1:
        cdef Py_ssize_t number = self.words.find(word, size)
        self.lm.rows.require(number < self.lm.words)
        return UNKNOWN if number == NOT_FOUND else number
