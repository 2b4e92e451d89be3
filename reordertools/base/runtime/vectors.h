// Helpers for the vectors that kernels fill with millions of items.
#pragma once

#include <Python.h>
#include <sys/mman.h>

#include <cstddef>
#include <cstdint>
#include <vector>

namespace reordertools {

// `reserve`, on huge pages where the system has them. On small ones, scattered reads also miss the address cache.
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

// Room for one more item, to be filled in place. Cython would build a struct field by field and then copy it whole,
// and the processor stalls on a wide read of narrow writes.
template <class Item>
Item* appended(std::vector<Item>& items) {
    return &items.emplace_back();
}

// Unlike `assign`, this becomes the C library's `memset`.
template <class Item>
void zeroed(std::vector<Item>& items, size_t count) {
    items.clear();
    items.resize(count);
}

template <class Item>
PyObject* bytes_of(const std::vector<Item>& items) {
    return PyBytes_FromStringAndSize(reinterpret_cast<const char*>(items.data()), items.size() * sizeof(Item));
}

}  // namespace reordertools
