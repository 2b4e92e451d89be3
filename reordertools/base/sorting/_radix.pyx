"""A stable radix sort for long keys, which looks at no more of each key than it must."""

from cpython.exc cimport PyErr_CheckSignals
from libc.string cimport memcpy, memset

from reordertools.base.runtime.vectors cimport prefetch, reserve_huge

cdef extern from *:
    int leading_zeros "__builtin_clzll"(unsigned long long) noexcept

cdef enum:
    FETCH_AHEAD = 16
    FEW_ROWS = 24  # which are sorted by insertion


cdef int sort_items(void* items, Records records, size_t count, KeyPart key_part, vector[Sorted]& result) except -1:
    cdef vector[Sorted] spare
    cdef size_t i
    reserve_huge(result, count)
    reserve_huge(spare, count)
    result.resize(count)
    spare.resize(count)
    for i in range(count):
        result[i].item = i
        result[i].repeated = False
    return _sort_from(0, items, records, key_part, result.data(), spare.data(), count)


cdef int _sort_from(
    int depth, void* items, Records records, KeyPart key_part, Sorted* rows, Sorted* spare, size_t count
) except -1:
    """Sort rows whose keys agree in their first `depth` parts.

    Rows that tie on this part are sorted by the next. A tie among most of the rows is left to the loop,
    so each call has at most half of its caller's rows, and the stack stays shallow however long the keys are.
    """
    cdef size_t i, start, end, majority_start, majority_count, fetched
    while count:
        if count > FEW_ROWS:
            PyErr_CheckSignals()
        for i in range(count):
            rows[i].key = key_part(items, rows[i].item, depth)
        _sort_keys(rows, spare, count)
        start = majority_start = majority_count = fetched = 0
        while start < count:
            end = start + 1
            while end < count and rows[end].key == rows[start].key:
                end += 1
            while depth == 0 and fetched < min(end + FETCH_AHEAD, count):
                prefetch(<const char*>records.start + records.size * rows[fetched].item)
                fetched += 1
            if rows[start].key == 0:
                for i in range(start + 1, end):
                    rows[i].repeated = True
            elif end - start > max(1, count // 2):
                majority_start, majority_count = start, end - start
            elif end - start > 1:
                _sort_from(depth + 1, items, records, key_part, rows + start, spare, end - start)
            start = end
        rows, count, depth = rows + majority_start, majority_count, depth + 1
    return 0


cdef inline void _sort_keys(Sorted* rows, Sorted* spare, size_t count) noexcept:
    cdef size_t i, j
    cdef Sorted row
    if count > FEW_ROWS:
        _distribute(rows, spare, count)
        return
    for i in range(1, count):
        row = rows[i]
        j = i
        while j and rows[j - 1].key > row.key:
            rows[j] = rows[j - 1]
            j -= 1
        rows[j] = row


cdef void _distribute(Sorted* rows, Sorted* spare, size_t count) noexcept:
    """Split by the highest bits in which the keys differ. That uses up 6 or more, so calls nest at most 11 deep."""
    cdef uint32_t ends[2049]
    cdef uint64_t different = 0, bucket
    cdef size_t i, start = 0
    for i in range(count):
        different |= rows[i].key ^ rows[0].key
    if not different:
        return
    cdef int bits = 11 if count > 4096 else 8 if count > 128 else 6
    cdef int shift = max(0, 64 - leading_zeros(different) - bits)
    cdef uint64_t mask = (1 << bits) - 1
    memset(ends, 0, (mask + 2) * sizeof(uint32_t))
    for i in range(count):
        ends[(rows[i].key >> shift & mask) + 1] += 1
    for bucket in range(mask):
        ends[bucket + 1] += ends[bucket]
    for i in range(count):
        bucket = rows[i].key >> shift & mask
        spare[ends[bucket]] = rows[i]
        ends[bucket] += 1
    memcpy(rows, spare, count * sizeof(Sorted))
    for bucket in range(mask + 1):
        if ends[bucket] - start > 1:
            _sort_keys(rows + start, spare, ends[bucket] - start)
        start = ends[bucket]
