"""Rows of 32-bit numbers, added in any order and read back sorted, within a memory budget.

Rows are held one after another in one array. When that is full it is sorted and spilled as a run:

    add (3 1) (2 7) | (2 5) (9 0)      runs (2 7) (3 1) and (2 5) (9 0)      next gives (2 5) (2 7) (3 1) (9 0)
"""

cimport cython
from libc.stdint cimport uint64_t
from libc.string cimport memcpy
from libcpp.string cimport string

from reordertools.base.runtime.vectors cimport prefetch
from reordertools.base.sorting._radix cimport PART_BITS, Records, bits_for, sort_items

cdef size_t BLOCK_NUMBERS = 1 << 13
cdef size_t PIECE_BYTES = 1 << 18


cdef uint64_t _key_part(void* context, uint32_t item, int depth) noexcept:
    cdef int bits = (<Rows>context).bits, per_part = PART_BITS // bits, column
    cdef const uint32_t* row = (<Rows>context).held.data() + <size_t>item * (<Rows>context).width
    cdef uint64_t part = 0
    for column in range(depth * per_part, min((depth + 1) * per_part, (<Rows>context).key_width)):
        part = part << bits | (<uint64_t>row[column] + 1)
    return part


@cython.final
cdef class Rows:
    """Sorted by the first `key_width` columns; with 0, rows keep their order. Add them all, then read them once."""

    def __init__(self, int width, int key_width, size_t memory, spill):
        self.width, self.key_width, self.spill = width, key_width, spill
        self.most = min(1 << 31, max(256, memory // (4 * width + (2 * sizeof(Sorted) if key_width else 0))))
        self.sources = []

    cdef int add(self, const uint32_t* row) except -1:
        cdef int column
        if self.held.size() == self.most * self.width:
            self._spill()
        if self.held.size() + self.width > self.held.capacity():
            # Untouched pages cost nothing, and a late doubling would need two large copies at once.
            self.held.reserve(min(self.most * self.width, max(1 << 22, 16 * self.held.size())))
        for column in range(self.width):
            self.held.push_back(row[column])
        for column in range(self.key_width):
            self.largest = max(self.largest, row[column])
        return 0

    cdef const uint32_t* next(self) except? NULL:
        """The next row, valid until the next call; NULL at the end."""
        cdef RowCursor* cursor
        if not self.reading:
            self._start_reading()
        if self.served * self.width < self.held.size():
            self.served += 1
            if not self.key_width:
                return &self.held[(self.served - 1) * self.width]
            if self.served + 8 < self.order.size():
                prefetch(&self.held[<size_t>self.order[self.served + 8].item * self.width])
            return &self.held[<size_t>self.order[self.served - 1].item * self.width]
        if self.heap.empty():
            vector[uint32_t]().swap(self.held)
            vector[Sorted]().swap(self.order)
            self.spill.close()
            return NULL
        cursor = &self.cursors[self.heap[0]]
        memcpy(self.current.data(), cursor.at, 4 * self.width)
        cursor.at += self.width
        if cursor.at == cursor.end and not self._refill(self.heap[0]):
            self.heap[0] = self.heap.back()
            self.heap.pop_back()
        if not self.heap.empty():
            _sift_down(self, 0)
        return self.current.data()

    def pieces(self, int first_column=0):
        """The rows' bytes from that column on, a few thousand rows at a time."""
        cdef string piece
        cdef const uint32_t* row = self.next()
        while row:
            piece.append(<const char*>(row + first_column), 4 * (self.width - first_column))
            row = self.next()
            if not row or piece.size() >= PIECE_BYTES:
                yield <bytes>piece
                piece.clear()

    cdef int _sort(self) except -1:
        if self.key_width:
            self.bits = bits_for(<uint64_t>self.largest + 1)
            rows = Records(self.held.data(), 4 * self.width)
            sort_items(<void*>self, rows, self.held.size() // self.width, _key_part, self.order)
        return 0

    cdef int _spill(self) except -1:
        cdef vector[uint32_t] block
        cdef size_t i, row, count = self.held.size() // self.width
        self._sort()
        for i in range(count):
            row = self.order[i].item if self.key_width else i
            block.insert(block.end(), self.held.begin() + row * self.width, self.held.begin() + (row + 1) * self.width)
            if block.size() >= BLOCK_NUMBERS or i == count - 1:
                self.spill.write((<const char*>block.data())[:4 * block.size()])
                block.clear()
        if self.key_width:
            self.sources.append(self.spill.end_run())
        else:
            self.sources = [None]
        self.held.clear()
        return 0

    cdef int _start_reading(self) except -1:
        cdef int run
        self.reading = True
        if not self.sources:
            return self._sort()
        self._spill()
        vector[uint32_t]().swap(self.held)
        vector[Sorted]().swap(self.order)
        if not self.key_width:
            self.sources = [self.spill.end_run()]
        self.blocks = [None] * len(self.sources)
        self.cursors.resize(len(self.sources))
        self.current.resize(self.width)
        for run in range(len(self.sources)):
            if self._refill(run):
                self.heap.push_back(run)
        for run in reversed(range(<int>self.heap.size())):
            _sift_down(self, run)
        return 0

    cdef int _refill(self, int run) except -1:
        cdef bytes block = next(self.sources[run], None)
        self.blocks[run] = block
        if block is None:
            return 0
        self.cursors[run].at = <const uint32_t*><const char*>block
        self.cursors[run].end = self.cursors[run].at + len(block) // 4
        return 1


cdef inline void _sift_down(Rows rows, size_t place) noexcept:
    """Restore the heap of runs. The standard heap would pop and then push, which takes twice the comparisons."""
    cdef int* heap = rows.heap.data()
    cdef size_t size = rows.heap.size(), child
    cdef int run = heap[place]
    while 2 * place + 1 < size:
        child = 2 * place + 1
        if child + 1 < size and _comes_first(rows, heap[child + 1], heap[child]):
            child += 1
        if not _comes_first(rows, heap[child], run):
            break
        heap[place] = heap[child]
        place = child
    heap[place] = run


cdef inline bint _comes_first(Rows rows, int one, int other) noexcept:
    cdef const RowCursor* cursors = rows.cursors.data()
    cdef int column
    for column in range(rows.key_width):
        if cursors[one].at[column] != cursors[other].at[column]:
            return cursors[one].at[column] < cursors[other].at[column]
    return False
