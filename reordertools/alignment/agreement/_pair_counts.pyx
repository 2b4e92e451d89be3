"""How often each source stem is linked to each target stem, in a table that never passes its capacity.

A full table drops its less important half. A pair's importance is its count as a share of the rarer stem's
tokens: 2 links of a word seen 3 times outrank 50 stray links between words seen 10,000 times.
"""

cimport cython
from libcpp.algorithm cimport nth_element
from libcpp.vector cimport vector

from reordertools.runtime.hash_table cimport Slot

import numpy as np

LINKED = np.dtype([("source", "<u4"), ("target", "<u4"), ("count", "<f4")])
SLOT_BYTES = sizeof(Slot[uint64_t, float])

cdef enum:
    LOOK_AHEAD = 16


cdef inline Linked _linked(Slot[uint64_t, float] slot) noexcept:
    return Linked((slot.code >> 32) - 1, <uint32_t>slot.code, slot.value)


@cython.final
cdef class PairCounts:
    def __init__(self, size_t capacity, source_rarity, target_rarity):
        """A stem's rarity is all tokens over its own."""
        self.capacity = capacity
        self.source_rarity, self.target_rarity = source_rarity, target_rarity

    def __len__(self):
        return self.table.size()

    def __reduce__(self):
        return PairCounts, (self.capacity, self.source_rarity.base, self.target_rarity.base), (self.to_array(),)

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
        cdef size_t k, size = pairs.shape[0]
        # They come in the order of another table's slots, and would all pile up at the start of a smaller one.
        if self.table.size() + size > self.capacity:
            self._prune()
        self.reserve(self.table.size() + size)
        for k in range(size):
            if k + LOOK_AHEAD < size:
                self.table.prefetch(code_of(pairs[k + LOOK_AHEAD].source, pairs[k + LOOK_AHEAD].target))
            self.add(code_of(pairs[k].source, pairs[k].target), pairs[k].count)

    def add_to_totals(self, double[::1] sources, double[::1] targets):
        """Add each pair's count to its two stems'."""
        cdef Linked linked
        for slot in self.table.slots:
            if slot.code:
                linked = _linked(slot)
                sources[linked.source] += linked.count
                targets[linked.target] += linked.count

    cdef int add(self, uint64_t code, float count) except -1:
        if self.table.size() == self.capacity:
            self._prune()
        cdef Slot[uint64_t, float]* slot = self.table.find(code)
        if slot.code:
            slot.value += count
        else:
            self.table.fill(slot, code, count)
        return 0

    cdef int _prune(self) except -1:
        cdef size_t kept = self.capacity // 2
        cdef vector[float] importances
        cdef vector[Linked] survivors
        if self.table.size() <= kept:
            return 0
        importances.reserve(self.table.size())
        for slot in self.table.slots:
            if slot.code:
                importances.push_back(self._importance(_linked(slot)))
        cdef size_t last_dropped = importances.size() - kept - 1
        nth_element(importances.begin(), importances.begin() + last_dropped, importances.end())
        survivors.reserve(kept)
        for slot in self.table.slots:
            if slot.code and self._importance(_linked(slot)) > importances[last_dropped]:
                survivors.push_back(_linked(slot))
        self.table.clear()
        for linked in survivors:
            self.add(code_of(linked.source, linked.target), linked.count)
        return 0

    cdef float _importance(self, Linked linked) noexcept:
        return linked.count * max(self.source_rarity[linked.source], self.target_rarity[linked.target])
