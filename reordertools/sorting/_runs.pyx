"""Records of a byte key and a few counts: packed into blocks in key order, and merged with equal keys summed.

After `a ||| x ||| `, the record of `a ||| y ||| ` with the counts 0, 1, 0, 1 is:

    6         6      "y ||| "   0b1010      0x80 0x01   0xFF
    shared    rest   the rest   which are   a count     the same
    length    length            not 0                   again

Lengths and the mask take 7 bits a byte. A count's first byte says which of its 16 bytes are written: the lowest
in its top half, and how many more in its bottom half. The count 1 is 2 ** 64, so it has byte 8 alone.
"""

cimport cython
from libc.stdint cimport uint64_t
from libc.string cimport memcmp, memcpy, memset

from reordertools.runtime.heap cimport make_heap, top_moved_on
from reordertools.sorting.counts cimport from_count

cdef extern from *:
    int leading_zeros "__builtin_clzll"(unsigned long long) noexcept
    int trailing_zeros "__builtin_ctzll"(unsigned long long) noexcept

BLOCK_BYTES = 1 << 15
cdef size_t _BLOCK_BYTES = BLOCK_BYTES

cdef enum:
    SAME_AS_BEFORE = 0xFF
    LONGEST_NUMBER = 10  # bytes


@cython.final
cdef class RunEncoder:
    """Calls `sink(first_key, block)` for each full block. Keys must come in ascending order."""

    def __init__(self, sink, int width):
        if not 0 < width <= MAX_WIDTH:
            raise ValueError("too many counts in a record")
        self.sink = sink
        self.width = width

    cdef int add(self, const char* key, size_t size, const Count* counts) except -1:
        cdef size_t shared = 0, common = min(size, self.previous.size())
        cdef size_t room = size + (1 + sizeof(Count)) * self.width + 3 * LONGEST_NUMBER
        cdef const char* previous = self.previous.data()
        cdef uint64_t mask = 0
        cdef Count last = 0
        cdef int i
        if self.used == 0:
            self.first_key = key[:size]
        if self.block.size() < self.used + room:
            self.block.resize(_BLOCK_BYTES + room)
        while shared + 8 <= common and memcmp(key + shared, previous + shared, 8) == 0:
            shared += 8
        while shared < common and key[shared] == previous[shared]:
            shared += 1
        cdef unsigned char* start = <unsigned char*>&self.block[0]
        cdef unsigned char* at = _put_number(_put_number(start + self.used, shared), size - shared)
        memcpy(at, key + shared, size - shared)
        for i in range(self.width):
            mask |= <uint64_t>(counts[i] != 0) << i
        at = _put_number(at + size - shared, mask)
        while mask:
            i = trailing_zeros(mask)
            mask &= mask - 1
            if counts[i] == last:
                at[0] = SAME_AS_BEFORE
                at += 1
            else:
                last = counts[i]
                at = _put_count(at, last)
        self.used = at - start
        self.previous.assign(key, size)
        if self.used >= _BLOCK_BYTES:
            self.flush()
        return 0

    def write(self, Merge records):
        while records.advance():
            self.add(records.key.data(), records.key.size(), records.counts.data())

    cpdef flush(self):
        if self.used:
            self.sink(self.first_key, self.block.data()[:self.used])
        self.used = 0
        self.previous.clear()


@cython.final
cdef class Merge:
    """The records of several runs, each an iterator of blocks, whose keys are in [low, high)."""

    def __init__(self, sources, int width, bytes low=b"", bytes high=None):
        cdef int run
        cdef Cursor* cursor
        self.sources = list(sources)
        self.blocks = [None] * len(self.sources)
        self.width = width
        self.counts.resize(width)
        self.bounded = high is not None
        self.high = high or b""
        self.cursors.resize(len(self.sources))
        self.keys.resize(len(self.sources))
        for run in range(len(self.sources)):
            cursor = &self.cursors[run]
            while self._step(run):
                if _compare(cursor.key, cursor.size, low, len(low)) >= 0:
                    self.heap.push_back(run)
                    break
                cursor.at = _add_counts(cursor.at, self.counts.data())
        make_heap(self.heap, _comes_first, self.cursors.data())

    def __iter__(self):
        return self

    def __next__(self):
        """(key, counts), for Python. Kernels call `advance`."""
        if not self.advance():
            raise StopIteration
        return self.key, [from_count(self.counts[i]) for i in range(self.width)]

    cdef int advance(self) except -1:
        """Move to the next key; 0 at the end."""
        if self.heap.empty():
            return 0
        cdef Cursor* cursor = &self.cursors[self.heap[0]]
        if self.bounded and _compare(cursor.key, cursor.size, self.high.data(), self.high.size()) >= 0:
            return 0
        self.key.assign(cursor.key, cursor.size)
        memset(self.counts.data(), 0, self.width * sizeof(Count))
        while True:
            cursor.at = _add_counts(cursor.at, self.counts.data())
            top_moved_on(self.heap, not self._step(self.heap[0]), _comes_first, self.cursors.data())
            if self.heap.empty():
                return 1
            cursor = &self.cursors[self.heap[0]]
            if cursor.size != self.key.size() or memcmp(cursor.key, self.key.data(), cursor.size):
                return 1

    cdef int _step(self, int run) except -1:
        """Read a run's next key; 0 at its end."""
        cdef Cursor* cursor = &self.cursors[run]
        cdef bytes block
        cdef uint64_t shared, rest
        if cursor.at == cursor.end:
            block = self.blocks[run] = next(self.sources[run], None)
            if block is None:
                return 0
            cursor.at = block
            cursor.end = cursor.at + len(block)
        cursor.at = _get_number(_get_number(cursor.at, &shared), &rest)
        cursor.size = shared + rest
        if self.keys[run].size() <= cursor.size:
            self.keys[run].resize(2 * cursor.size + 1)
            cursor.key = &self.keys[run][0]
        memcpy(cursor.key + shared, cursor.at, rest)
        cursor.at += rest
        return 1


cdef inline int _compare(const char* a, size_t a_size, const char* b, size_t b_size) noexcept:
    cdef int order = memcmp(a, b, min(a_size, b_size))
    return order if order else (a_size > b_size) - (a_size < b_size)


cdef inline bint _comes_first(void* runs, int one, int other) noexcept:
    cdef const Cursor* cursors = <const Cursor*>runs
    return _compare(cursors[one].key, cursors[one].size, cursors[other].key, cursors[other].size) < 0


cdef inline unsigned char* _put_number(unsigned char* at, uint64_t number) noexcept:
    while number >= 128:
        at[0] = number & 127 | 128
        at += 1
        number >>= 7
    at[0] = number
    return at + 1


cdef inline const unsigned char* _get_number(const unsigned char* at, uint64_t* number) noexcept:
    cdef int shift = 0
    number[0] = 0
    while at[0] & 128:
        number[0] |= <uint64_t>(at[0] & 127) << shift
        shift += 7
        at += 1
    number[0] |= <uint64_t>at[0] << shift
    return at + 1


cdef inline unsigned char* _put_count(unsigned char* at, Count count) noexcept:
    cdef uint64_t low = <uint64_t>count, high = <uint64_t>(count >> 64)
    cdef int first = trailing_zeros(low) >> 3 if low else 8 + (trailing_zeros(high) >> 3)
    cdef int last = 15 - (leading_zeros(high) >> 3) if high else 7 - (leading_zeros(low) >> 3)
    at[0] = first << 4 | (last - first)
    count >>= 8 * first
    memcpy(at + 1, &count, 16)
    return at + 2 + last - first


cdef inline const unsigned char* _add_counts(const unsigned char* at, Count* counts) noexcept:
    cdef uint64_t mask
    cdef Count count = 0
    cdef int i, size
    at = _get_number(at, &mask)
    while mask:
        if at[0] == SAME_AS_BEFORE:
            at += 1
        else:
            size = (at[0] & 15) + 1
            count = 0
            for i in range(size, 0, -1):
                count = count << 8 | at[i]
            count <<= 8 * (at[0] >> 4)
            at += 1 + size
        counts[trailing_zeros(mask)] += count
        mask &= mask - 1
    return at
