cimport cython
from libc.stdint cimport int64_t
from libcpp.utility cimport pair
from libcpp.vector cimport vector

cdef struct Item:
    int node
    int size
    bint wall

# Items that cost the same in each other's places: `members[start:start + count]`.
cdef struct Kind:
    int start, count, size
    int on_left  # how many stand left of the head now

# Children in a row, with what is needed to cost them at any distance: the sums of 1, d and d².
cdef struct Run:
    int64_t count, distances, squares, words

cdef struct Balance:
    int left     # words left of the head
    int changes  # children that changed sides
    int64_t cost


@cython.final
cdef class Arranger:
    cdef bint limited
    cdef const Item* items
    cdef int count, head
    cdef vector[int] order    # the result: item numbers in their new order
    cdef vector[pair[int, int]] members   # (rank, item), nearest the head first
    cdef vector[Kind] kinds
    cdef vector[int] kind_of, to_left, slots, quota, attempt, place_of
    cdef vector[char] placed
    cdef vector[Balance] balances
    cdef vector[size_t] layers
    cdef vector[Run] far_left, far_right   # sums over the first n, and over the last n, phrases
    cdef Run outer_left, outer_right       # the children beyond the nearest walls
    cdef int start, end, least_breaks

    cdef int arrange(self, const Item* items, int count, int head) except -1
    cdef int _find_kinds(self, int start, int end) except -1
    cdef int _arrange_side(self, int start, int end) except -1
    cdef int _arrange_around_head(self, int start, int end) except -1
    cdef int _balance(self, int kinds) except -1
    cdef int _trace(self, int kinds, int words, Balance goal) except -1
    cdef Balance _far_side(self, Balance near, int near_words, int split) noexcept
    cdef int _lay_out(self) except -1
    cdef void _fill_best(self, int slot, int breaks) noexcept
    cdef void _fill_plainly(self) noexcept


cdef int64_t shd_of(const Item* items, const int* order, int count, int head) noexcept
