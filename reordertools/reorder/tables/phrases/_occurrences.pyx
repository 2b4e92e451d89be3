"""The phrase pairs found in a chunk, sorted by their keys without spelling the keys out.

A key is `source ||| target ||| `, or the same with the target first, and a table is in the byte order of its keys.
No `token + " "` starts another, so if tokens are ranked in that order, comparing keys rank by rank gives the same
result as byte by byte. Many ranks fit in one of the sort's 64-bit parts:

    tokens    das  haus  house  the  |||          key     das haus ||| the house |||
    ranks      1    2      3     4    5           part     1   2    5   4    3    5   0 0 ...

The links must be sorted by target position and lie within their sentences, and no token may be `|||`.
"""

cimport cython
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from reordertools.base.formats._vocabulary cimport Vocabulary
from reordertools.reorder.tables.phrases._pairs cimport Phrase
from reordertools.base.runtime.vectors cimport appended, prefetch, reserve_huge
from reordertools.base.sorting._radix cimport PART_BITS, Records, bits_for, bytes_part, sort_items

MAX_PHRASE_PAIRS = 2_000_000  # in one sentence pair

cdef enum:
    BARS_SIZE = 4              # "||| "
    PHRASES_PER_WORD = 40      # more than real text has
    LAST_PAIRS_PHRASES = 4096  # room for the sentence pair that goes over the budget

# What the sort needs to know of the keys.
cdef struct Keys:
    const Occurrence* items
    const uint32_t* ranks[2]
    int first, second
    uint32_t bars_rank
    int rank_bits, ranks_per_part


cdef class Observer:
    """Records, for each occurrence of a phrase pair, something that only the whole sentence pair can tell."""

    cdef int reserve(self, size_t occurrences) except -1:
        """Pages that are reserved but never touched cost nothing, and growing would need a second copy."""
        raise NotImplementedError

    cdef int observe(self, PhrasePairs pairs, size_t first) except -1:
        """Look at one sentence pair's phrase pairs, which are the occurrences from `first` on."""
        raise NotImplementedError


@cython.final
cdef class Occurrences:
    def __init__(self, Sentences source not None, Sentences target not None, Links links not None, int max_length):
        if not 0 < max_length <= LONGEST_PHRASE:
            raise ValueError("the phrase length is out of range")
        self.source, self.target, self.links = source, target, links
        self.pairs = PhrasePairs(max_length, MAX_PHRASE_PAIRS)
        self._rank_tokens()

    cdef int _rank_tokens(self) except -1:
        cdef Vocabulary words = Vocabulary(["|||"])
        cdef vector[Sorted] order
        cdef size_t i
        words.number_tokens(self.source, self.source_ranks)
        words.number_tokens(self.target, self.target_ranks)
        sort_items(<void*>words, Records(words.start.data(), sizeof(size_t)), words.count(), _word_part, order)
        cdef vector[uint32_t] rank_of = vector[uint32_t](words.count())
        for i in range(words.count()):
            rank_of[order[i].item] = i + 1
        for i in range(self.source_ranks.size()):
            self.source_ranks[i] = rank_of[self.source_ranks[i]]
        for i in range(self.target_ranks.size()):
            self.target_ranks[i] = rank_of[self.target_ranks[i]]
        self.highest_rank, self.bars_rank = words.count(), rank_of[0]
        return 0

    def collect(self, size_t memory, observers=()):
        """Replace the occurrences by the next ones, until about `memory` bytes are in use. Returns if there are any."""
        cdef list all_observers = list(observers)
        cdef size_t most = self._make_room(memory, all_observers)
        while self.line < self.links.count() and self.items.size() < most:
            self._collect_pair(all_observers)
            self.line += 1
        return not self.items.empty()

    cdef Py_ssize_t _make_room(self, size_t memory, list observers) except -1:
        """Returns how many occurrences fit."""
        cdef Observer observer
        cdef size_t each = sizeof(Occurrence) + 2 * sizeof(Sorted)
        for observer in observers:
            each += observer.bytes_each
        cdef size_t most = memory // each + 1
        cdef size_t expected = min(most + LAST_PAIRS_PHRASES, PHRASES_PER_WORD * self.source_ranks.size())
        self.items.clear()
        reserve_huge(self.items, expected)
        for observer in observers:
            observer.reserve(expected)
        return most

    cdef int _collect_pair(self, list observers) except -1:
        cdef Observer observer
        cdef Phrase phrase
        cdef Occurrence* found
        self.pairs.find(self.links, self.line, self.source.length(self.line), self.target.length(self.line))
        if self.pairs.phrases.empty():
            return 0
        for observer in observers:
            observer.observe(self.pairs, self.items.size())
        for phrase in self.pairs.phrases:
            found = appended(self.items)
            found.line = self.line
            found.start[<int>SOURCE] = self.source.first[self.line] + phrase.source_start
            found.start[<int>TARGET] = self.target.first[self.line] + phrase.target_start
            found.length[<int>SOURCE] = phrase.source_end - phrase.source_start + 1
            found.length[<int>TARGET] = phrase.target_end - phrase.target_start + 1
        return 0

    cdef int sort(self, Side first, vector[Sorted]& order) except -1:
        cdef Keys keys
        keys.items = self.items.data()
        keys.ranks[<int>SOURCE], keys.ranks[<int>TARGET] = self.source_ranks.data(), self.target_ranks.data()
        keys.first, keys.second, keys.bars_rank = first, 1 - first, self.bars_rank
        keys.rank_bits = bits_for(self.highest_rank)
        keys.ranks_per_part = PART_BITS // keys.rank_bits
        return sort_items(&keys, Records(keys.items, sizeof(Occurrence)), self.items.size(), _key_part, order)

    cdef void fetch_ahead(self, const vector[Sorted]& order, size_t at) noexcept:
        """Start loading what `spell` will read for the rows after `at`. Each of three reads leads to the next."""
        cdef const Occurrence* found
        if at + 3 * FETCH_AHEAD >= order.size():
            return
        prefetch(&self.items[order[at + 3 * FETCH_AHEAD].item])
        found = &self.items[order[at + 2 * FETCH_AHEAD].item]
        prefetch(&self.source.start[found.start[<int>SOURCE]])
        prefetch(&self.target.start[found.start[<int>TARGET]])
        found = &self.items[order[at + FETCH_AHEAD].item]
        prefetch(self.source.token(found.start[<int>SOURCE]))
        prefetch(self.target.token(found.start[<int>TARGET]))

    cdef Py_ssize_t spell(self, size_t item, Side first, string& key) except -1:
        """Write an occurrence's key at the start of `key`, and return its size."""
        cdef const Occurrence* found = &self.items[item]
        cdef const char* words[2]
        cdef size_t sizes[2]
        words[0], words[1] = self.source.token(found.start[0]), self.target.token(found.start[1])
        sizes[0] = self.source.token(found.start[0] + found.length[0]) - words[0]
        sizes[1] = self.target.token(found.start[1] + found.length[1]) - words[1]
        cdef size_t size = sizes[0] + sizes[1] + 2 * BARS_SIZE
        if key.size() < size:
            key.resize(size)
        _put_phrase(_put_phrase(&key[0], words[<int>first], sizes[<int>first]), words[1 - first], sizes[1 - first])
        return size


cdef inline char* _put_phrase(char* out, const char* words, size_t size) noexcept:
    memcpy(out, words, size)
    memcpy(out + size, b"||| ", BARS_SIZE)
    return out + size + BARS_SIZE


cdef uint64_t _word_part(void* words, uint32_t item, int depth) noexcept:
    """The next bytes of a word and the space after it."""
    return bytes_part((<Vocabulary>words).word(item), (<Vocabulary>words).size(item) + 1, depth)


cdef uint64_t _key_part(void* all_keys, uint32_t item, int depth) noexcept:
    """The next ranks of a key, from the part's top bits down."""
    cdef const Keys* keys = <const Keys*>all_keys
    cdef const Occurrence* found = &keys.items[item]
    cdef const uint32_t* first = keys.ranks[keys.first] + found.start[keys.first]
    cdef const uint32_t* second = keys.ranks[keys.second] + found.start[keys.second]
    cdef int first_bars = found.length[keys.first], last_bars = first_bars + 1 + found.length[keys.second]
    cdef int shift = PART_BITS, at
    cdef uint64_t part = 0, rank
    for at in range(depth * keys.ranks_per_part, min((depth + 1) * keys.ranks_per_part, last_bars + 1)):
        if at < first_bars:
            rank = first[at]
        elif at == first_bars or at == last_bars:
            rank = keys.bars_rank
        else:
            rank = second[at - first_bars - 1]
        shift -= keys.rank_bits
        part |= rank << shift
    return part
