# The heap that merges sorted runs. It holds the runs' numbers, and on top is the run whose next record comes first.
#
# The standard heap can only pop and then push. A merge just moves the top run on, which takes half the comparisons.

from libcpp.vector cimport vector

ctypedef bint (*ComesFirst)(void* runs, int one, int other) noexcept


cdef inline void sift_down(vector[int]& heap, size_t place, ComesFirst comes_first, void* runs) noexcept:
    cdef int* numbers = heap.data()
    cdef size_t size = heap.size(), child
    cdef int run = numbers[place]
    while 2 * place + 1 < size:
        child = 2 * place + 1
        if child + 1 < size and comes_first(runs, numbers[child + 1], numbers[child]):
            child += 1
        if not comes_first(runs, numbers[child], run):
            break
        numbers[place] = numbers[child]
        place = child
    numbers[place] = run


cdef inline void make_heap(vector[int]& heap, ComesFirst comes_first, void* runs) noexcept:
    cdef int place
    for place in reversed(range(<int>heap.size())):
        sift_down(heap, place, comes_first, runs)


cdef inline void top_moved_on(vector[int]& heap, bint has_ended, ComesFirst comes_first, void* runs) noexcept:
    """Mend the heap after the top run has gone to its next record, or has ended."""
    if has_ended:
        heap[0] = heap.back()
        heap.pop_back()
    if not heap.empty():
        sift_down(heap, 0, comes_first, runs)
