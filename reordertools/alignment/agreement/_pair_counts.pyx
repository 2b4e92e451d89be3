"""How often each source stem is linked to each target stem, in a table that never passes its capacity.

A full table drops its pairs with the lowest counts. Those are mostly a rare word's first estimates, which later rounds
make again once the common words have found their partners. Sparing rare words would crowd out the common ones.

Aligning asks for every two words of every pair, and the hash table is too large for the processor's cache. So two small
things stand before it: a matrix of the common stems' counts, and a Bloom filter that rules out most other pairs.
"""

cimport cython
from libcpp.algorithm cimport nth_element

from reordertools.base.runtime.hash_table cimport Slot
from reordertools.base.runtime.vectors cimport prefetch, zeroed

import numpy as np

LINKED = np.dtype([("source", "<u4"), ("target", "<u4"), ("count", "<f4")])
SLOT_BYTES = sizeof(Slot[uint64_t, float])

cdef enum:
    LOOK_AHEAD = 32
    FILTER_BITS = 23


cdef inline uint64_t _filter_bit(uint64_t code) noexcept:
    return code * 0x9E3779B97F4A7C15ULL >> (64 - FILTER_BITS)


cdef inline Linked _linked(Slot[uint64_t, float] slot) noexcept:
    return Linked((slot.code >> 32) - 1, <uint32_t>slot.code, slot.value)


@cython.final
cdef class PairCounts:
    def __init__(self, size_t capacity):
        self.capacity = capacity

    def __len__(self):
        return self.table.size()

    def __reduce__(self):
        return PairCounts, (self.capacity,), (self.to_array(),)

    def __setstate__(self, state):
        self.add_array(state[0])

    def reserve(self, size_t pairs):
        self.table.reserve(min(pairs, self.capacity))

    def to_array(self):
        array = np.empty(self.table.size(), LINKED)
        cdef Linked[::1] pairs = array
        cdef size_t used = 0
        for slot in self.table.slots:
            if slot.code:
                pairs[used] = _linked(slot)
                used += 1
        return array

    def add_array(self, const Linked[::1] pairs):
        if pairs.shape[0]:
            self.add_all(&pairs[0], pairs.shape[0])

    def add_to_totals(self, double[::1] sources, double[::1] targets):
        """Add each pair's count to its two stems'."""
        cdef Linked linked
        for slot in self.table.slots:
            if slot.code:
                linked = _linked(slot)
                sources[linked.source] += linked.count
                targets[linked.target] += linked.count

    cdef int look_up(self, Sentence source, Sentence target, vector[float]& counts) except -1:
        """The count of each two words, as [source word, target word]."""
        cdef int i, j, at, asked = 0
        cdef uint32_t stem
        cdef uint64_t code
        zeroed(counts, source.length * target.length)
        if not self.table.size():
            return 0
        cdef int rare = self._list_rare_first(target)
        self.questions.resize(max(self.questions.size(), counts.size()))
        cdef Question* questions = self.questions.data()
        for i in range(source.length):
            stem = source.stems[i]
            for at in range(rare if stem < COMMON else target.length):
                j = self.rare_first[at]
                code = code_of(stem, target.stems[j])
                questions[asked].code, questions[asked].cell = code, i * target.length + j
                asked += self.filter[_filter_bit(code) // 64] >> (_filter_bit(code) % 64) & 1
        for at in range(asked):
            self.table.prefetch(questions[at].code)
        for i in range(source.length):
            stem = source.stems[i]
            for at in range(rare, target.length if stem < COMMON else 0):
                j = self.rare_first[at]
                counts[i * target.length + j] = self.common[stem * ROW + target.stems[j]]
        for at in range(asked):
            counts[questions[at].cell] = self.count(questions[at].code)
        return 0

    cdef int _list_rare_first(self, Sentence sentence) except -1:
        """List the positions of its words, and return how many are rare."""
        cdef int position, rare = 0, common = sentence.length
        cdef bint is_rare
        self.rare_first.resize(sentence.length)
        for position in range(sentence.length):
            is_rare = sentence.stems[position] >= COMMON
            common -= not is_rare
            self.rare_first[rare if is_rare else common] = position
            rare += is_rare
        return rare

    cdef int add_all(self, const Linked* pairs, size_t size) except -1:
        cdef size_t k
        cdef uint64_t later
        if not self.table.size():
            self._clear()
        # They may come in the order of another table's slots, and would all pile up at the start of a smaller one.
        if self.table.size() + size > self.capacity:
            self._prune()
        self.table.reserve(min(self.table.size() + size, self.capacity))
        for k in range(size):
            if k + LOOK_AHEAD < size:
                later = code_of(pairs[k + LOOK_AHEAD].source, pairs[k + LOOK_AHEAD].target)
                self.table.prefetch(later)
                prefetch(&self.filter[_filter_bit(later) // 64])
            self._add(pairs[k])
        return 0

    cdef int _add(self, Linked linked) except -1:
        if self.table.size() == self.capacity:
            self._prune()
        cdef uint64_t code = code_of(linked.source, linked.target)
        cdef Slot[uint64_t, float]* slot = self.table.find(code)
        cdef float count = slot.value + linked.count
        self.table.fill(slot, code, count)
        if are_common(linked.source, linked.target):
            self.common[cell_of(linked.source, linked.target)] = count
        else:
            self.filter[_filter_bit(code) // 64] |= 1ULL << (_filter_bit(code) % 64)
        return 0

    cdef int _clear(self) except -1:
        self.table.clear()
        self.filter.assign((1 << FILTER_BITS) // 64, 0)
        zeroed(self.common, ROW * ROW)
        return 0

    cdef int _prune(self) except -1:
        cdef size_t kept = self.capacity // 2
        cdef vector[float] counts
        cdef vector[Linked] survivors
        if self.table.size() <= kept:
            return 0
        counts.reserve(self.table.size())
        for slot in self.table.slots:
            if slot.code:
                counts.push_back(slot.value)
        cdef size_t last_dropped = counts.size() - kept - 1
        nth_element(counts.begin(), counts.begin() + last_dropped, counts.end())
        survivors.reserve(kept)
        for slot in self.table.slots:
            if slot.code and slot.value > counts[last_dropped]:
                survivors.push_back(_linked(slot))
        self._clear()
        for linked in survivors:
            self._add(linked)
        return 0


@cython.final
cdef class BatchCounts:
    """What one batch adds to the counts. Few pairs of rarer stems come twice in it, so those are only listed.

    Whenever the list reaches the capacity of the table `merged`, it is moved there.
    """

    def __init__(self, PairCounts merged not None):
        self.merged = merged
        self.common.resize(ROW * ROW)

    cdef int add_all(self, const Linked* pairs, size_t size) except -1:
        cdef size_t k, listed = self.others.size()
        self.others.resize(listed + size)
        for k in range(size):
            self.common[cell_of(pairs[k].source, pairs[k].target)] += pairs[k].count
            self.others[listed] = pairs[k]
            listed += not are_common(pairs[k].source, pairs[k].target)
        self.others.resize(listed)
        if listed >= self.merged.capacity:
            self.merged.add_all(self.others.data(), listed)
            self.others.clear()
        return 0

    @cython.boundscheck(False)
    def to_array(self):
        """A pair may be in it more than once."""
        array = np.empty(COMMON * COMMON + self.others.size(), LINKED)
        cdef Linked[::1] pairs = array
        cdef uint32_t source, target
        cdef size_t used = 0
        for source in range(COMMON):
            for target in range(COMMON):
                pairs[used] = Linked(source, target, self.common[cell_of(source, target)])
                used += pairs[used].count > 0
        for linked in self.others:
            pairs[used] = linked
            used += 1
        return np.concatenate([self.merged.to_array(), array[:used]]) if len(self.merged) else array[:used]
