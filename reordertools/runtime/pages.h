// Reads that go all over a large array also miss the address cache, unless the array is on huge pages.
#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <cstdint>
#include <vector>

namespace reordertools {

// `reserve`, asking for huge pages where the system has them.
template <class Item>
void reserve_huge(std::vector<Item>& items, size_t count) {
    items.reserve(count);
#ifdef MADV_HUGEPAGE
    constexpr uintptr_t kHugePage = 2 << 20;
    uintptr_t start = reinterpret_cast<uintptr_t>(items.data()), end = start + count * sizeof(Item);
    start = (start + kHugePage - 1) / kHugePage * kHugePage;
    if (start < end) madvise(reinterpret_cast<void*>(start), end - start, MADV_HUGEPAGE);
#endif
}

}  // namespace reordertools
