// The kernels' hash table: open addressing with linear probing. It is C++ because Cython has no class templates.
//
// A slot holds a code, which is never 0, and a value. The code may be the whole key, as for an n-gram:
//
//     slot = table.find(code)
//     if not slot.code: table.fill(slot, code, value)
//
// Or it may be a hash, with the value saying where the key is kept, as for a word:
//
//     slot = table.find(code)
//     while slot.code and words[slot.value] != word: slot = table.find_next(slot)
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "reordertools/base/runtime/vectors.h"

namespace reordertools {

template <class Code, class Value>
struct Slot {
    Code code;  // 0 if the slot is free
    Value value;
};

template <class Code, class Value>
class HashTable {
  public:
    using Entry = Slot<Code, Value>;

    std::vector<Entry> slots = std::vector<Entry>(2);  // their number is a power of 2

    // The first slot with this code, or else the free slot where it belongs.
    Entry* find(Code code) { return probe(home(code), code); }

    // Start loading what `find` will read. In a large table, waiting for memory is most of the time.
    void prefetch(Code code) const {
        __builtin_prefetch(&slots[home(code)]);
        asm volatile("");  // or GCC drops calls to this, as having no effect
    }

    // The same, going on after a slot that `find` gave.
    Entry* find_next(Entry* slot) { return probe((slot - slots.data() + 1) & mask_, slot->code); }

    // Write to a slot that was just found. This may move all slots.
    void fill(Entry* slot, Code code, Value value) {
        size_ += !slot->code;
        *slot = {code, value};
        reserve(size_);
    }

    void reserve(size_t count) {
        if (count > capacity()) grow(count);
    }

    void clear() {
        if (size_) std::fill(slots.begin(), slots.end(), Entry{});
        size_ = 0;
    }

    size_t size() const { return size_; }

    // A third stays free, which keeps the probes short.
    size_t capacity() const { return 2 * (mask_ + 1) / 3; }

    size_t bytes() const { return slots.size() * sizeof(Entry); }

  private:
    static constexpr uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;  // the product's top bits depend on all of the code's
    size_t size_ = 0, mask_ = 1;
    int shift_ = 63;

    size_t home(Code code) const { return (code * kGoldenRatio) >> shift_; }

    Entry* probe(size_t at, Code code) {
        while (slots[at].code && slots[at].code != code) at = (at + 1) & mask_;
        return &slots[at];
    }

    static std::vector<Entry> free_slots(size_t count) {
        std::vector<Entry> slots;
        reserve_huge(slots, count);
        slots.resize(count);
        return slots;
    }

    void grow(size_t count) {
        int doublings = 1;
        while (2 * (slots.size() << doublings) / 3 < count) ++doublings;
        std::vector<Entry> old = free_slots(slots.size() << doublings);
        old.swap(slots);
        mask_ = slots.size() - 1;
        shift_ -= doublings;
        for (const Entry& entry : old) {
            if (!entry.code) continue;
            Entry* slot = find(entry.code);
            while (slot->code) slot = find_next(slot);
            *slot = entry;
        }
    }
};

}  // namespace reordertools
