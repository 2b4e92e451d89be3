"""The phrase pairs found in a chunk, sorted by their keys without spelling the keys out.

A key is `source ||| target ||| `, and a table is in the byte order of its keys. No `token + " "` starts another,
so if tokens are ranked in that order, comparing keys rank by rank gives the same result as byte by byte.
Many ranks fit in one of the sort's 64-bit parts:

    tokens    das  haus  house  the  |||          key     das haus ||| the house |||
    ranks      1    2      3     4    5           part     1   2    5   4    3    5   0 0 ...
"""

cimport cython
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from reordertools.formats._vocabulary cimport Vocabulary
from reordertools.orientation._phrases cimport Phrase
from reordertools.sorting._radix cimport PART_BITS, PART_BYTES, bits_for, sort_items

cdef enum:
    BARS_SIZE = 4  # "||| "


@cython.final
cdef class Occurrences:
    def __init__(self, Sentences source not None, Sentences target not None):
        self.source, self.target = source, target
        self._rank_tokens()

    cdef int _rank_tokens(self) except -1:
        cdef Vocabulary words = Vocabulary(["|||"])
        cdef vector[Sorted] order
        cdef size_t i
        words.number_tokens(self.source, self.source_ranks)
        words.number_tokens(self.target, self.target_ranks)
        sort_items(<void*>words, words.count(), _word_part, order)
        cdef vector[uint32_t] rank_of = vector[uint32_t](words.count())
        for i in range(words.count()):
            rank_of[order[i].item] = i + 1
        for i in range(self.source_ranks.size()):
            self.source_ranks[i] = rank_of[self.source_ranks[i]]
        for i in range(self.target_ranks.size()):
            self.target_ranks[i] = rank_of[self.target_ranks[i]]
        self.highest_rank, self.bars_rank = words.count(), rank_of[0]
        self.rank_bits = bits_for(self.highest_rank)
        self.ranks_per_part = PART_BITS // self.rank_bits
        return 0

    cdef int add(self, PhrasePairs pairs, Py_ssize_t line, float weight) except -1:
        cdef Phrase phrase
        for phrase in pairs.phrases:
            self.items.push_back(Occurrence(
                source=self.source.first[line] + phrase.source_start,
                target=self.target.first[line] + phrase.target_start,
                weight=weight,
                source_length=phrase.source_end - phrase.source_start + 1,
                target_length=phrase.target_end - phrase.target_start + 1,
            ))
        return 0

    cdef int sort(self, vector[Sorted]& order) except -1:
        return sort_items(<void*>self, self.items.size(), _key_part, order)

    cdef Py_ssize_t spell(self, size_t item, string& key) except -1:
        """Write an occurrence's key at the start of `key`, and return its size."""
        cdef Occurrence found = self.items[item]
        cdef const char* source = self.source.token(found.source)
        cdef const char* target = self.target.token(found.target)
        cdef size_t source_size = self.source.token(found.source + found.source_length) - source
        cdef size_t target_size = self.target.token(found.target + found.target_length) - target
        cdef size_t size = source_size + BARS_SIZE + target_size + BARS_SIZE
        if key.size() < size:
            key.resize(size)
        _put_phrase(_put_phrase(&key[0], source, source_size), target, target_size)
        return size


cdef inline char* _put_phrase(char* out, const char* words, size_t size) noexcept:
    memcpy(out, words, size)
    memcpy(out + size, b"||| ", BARS_SIZE)
    return out + size + BARS_SIZE


cdef uint64_t _word_part(void* words, uint32_t item, int depth) noexcept:
    """The next bytes of a word and the space after it."""
    cdef const unsigned char* word = <const unsigned char*>(<Vocabulary>words).word(item)
    cdef size_t size = (<Vocabulary>words).size(item) + 1, at
    cdef uint64_t part = 0
    for at in range(PART_BYTES * depth, PART_BYTES * (depth + 1)):
        part = part << 8 | (word[at] if at < size else 0)
    return part


cdef uint64_t _key_part(void* occurrences, uint32_t item, int depth) noexcept:
    """The next ranks of a key, from the part's top bits down."""
    cdef Occurrence found = (<Occurrences>occurrences).items[item]
    cdef const uint32_t* source = &(<Occurrences>occurrences).source_ranks[found.source]
    cdef const uint32_t* target = &(<Occurrences>occurrences).target_ranks[found.target]
    cdef int bits = (<Occurrences>occurrences).rank_bits, per_part = (<Occurrences>occurrences).ranks_per_part
    cdef int first_bars = found.source_length, last_bars = first_bars + 1 + found.target_length, shift = PART_BITS, at
    cdef uint64_t part = 0, rank
    for at in range(depth * per_part, min((depth + 1) * per_part, last_bars + 1)):
        if at < first_bars:
            rank = source[at]
        elif at == first_bars or at == last_bars:
            rank = (<Occurrences>occurrences).bars_rank
        else:
            rank = target[at - first_bars - 1]
        shift -= bits
        part |= rank << shift
    return part
