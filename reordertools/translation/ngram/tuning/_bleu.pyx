"""BLEU's counts for many translations of one sentence. Tuning needs millions, too many for sacrebleu.

In: translations and references. Out: a row of counts for each translation. Against `the dog saw the cat`:

    translation     matches    n-grams    the reference's length
    the the the     2 0 0 0    3 2 1 0    5                         `the` may match only twice
"""

from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from reordertools.base.runtime.hash_table cimport HashTable, Slot
from reordertools.base.runtime.hashing cimport hash_bytes, mix
from reordertools.base.runtime.vectors cimport bytes_of

cdef enum:
    ORDERS = 4

# An n-gram of the references.
cdef struct Wanted:
    int most        # times in one of them
    int text, seen  # the latest text that has it, and how often

ctypedef HashTable[uint64_t, Wanted] Ngrams


def bleu_counts(translations, references):
    """For each translation: matches of 1 to 4 words, n-grams of 1 to 4 words, and the closest reference's length.

    All are bytes with one space between tokens. The rows come as the bytes of floats.
    """
    cdef Ngrams wanted
    cdef vector[uint64_t] words
    cdef vector[int] lengths
    cdef vector[float] rows
    cdef int order, text = 0
    for reference in references:
        text += 1
        lengths.push_back(_hash_words(reference, words))
        _add_reference(wanted, words, text)
    for translation in translations:
        text += 1
        _hash_words(translation, words)
        rows.resize(rows.size() + ORDERS)
        _count_matches(wanted, words, text, &rows[rows.size() - ORDERS])
        for order in range(ORDERS):
            rows.push_back(max(0, <int>words.size() - order))
        rows.push_back(_closest(lengths, words.size()))
    return bytes_of(rows)


cdef int _hash_words(bytes text, vector[uint64_t]& words) except -1:
    """Returns how many there are."""
    cdef const char* letters = text
    cdef size_t end, start = 0, size = len(text)
    words.clear()
    for end in range(size + 1 if size else 0):
        if end == size or letters[end] == b" ":
            words.push_back(hash_bytes(letters + start, end - start))
            start = end + 1
    return words.size()


cdef int _add_reference(Ngrams& wanted, vector[uint64_t]& words, int text) except -1:
    cdef Slot[uint64_t, Wanted]* slot
    cdef uint64_t code
    cdef size_t first, last
    for first in range(words.size()):
        code = 0
        for last in range(first, min(first + ORDERS, words.size())):
            code = _longer(code, words[last])
            slot = wanted.find(code)
            slot.value.most = max(slot.value.most, _see(&slot.value, text))
            wanted.fill(slot, code, slot.value)
    return 0


cdef void _count_matches(Ngrams& wanted, vector[uint64_t]& words, int text, float* matches) noexcept:
    cdef Slot[uint64_t, Wanted]* slot
    cdef uint64_t code
    cdef size_t first, last
    for first in range(words.size()):
        code = 0
        for last in range(first, min(first + ORDERS, words.size())):
            code = _longer(code, words[last])
            slot = wanted.find(code)
            if not slot.code:
                break
            matches[last - first] += _see(&slot.value, text) <= slot.value.most


cdef inline uint64_t _longer(uint64_t ngram, uint64_t word) noexcept:
    return mix(3 * ngram + word) | 1  # no code may be 0


cdef inline int _see(Wanted* ngram, int text) noexcept:
    """Returns how often this text has had it."""
    ngram.seen = ngram.seen + 1 if ngram.text == text else 1
    ngram.text = text
    return ngram.seen


cdef int _closest(vector[int]& lengths, int length) except -1:
    """Of two that are as close, the shorter."""
    cdef int other, closest = lengths.at(0)
    for other in lengths:
        if 2 * abs(other - length) + (other > length) < 2 * abs(closest - length) + (closest > length):
            closest = other
    return closest
