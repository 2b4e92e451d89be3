cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from reordertools.reorder.source.shd._ties cimport Stretch
from reordertools.reorder.source.shd.costs cimport Item, Row

# One way to divide some of the children between the two sides.
cdef struct Balance:
    int left     # words left of the head
    int changes  # children that changed sides
    int64_t cost


@cython.final
cdef class Arranger:
    cdef vector[int] order                        # the result: item numbers in their new order
    cdef Stretch stretch
    cdef vector[Balance] balances
    cdef vector[size_t] layers                    # where the balances of the first 0, 1, ... kinds begin
    cdef vector[int] balance_with                 # each number of words left, in the layer being made
    cdef int movable_words
    cdef vector[Row] left_phrases, right_phrases  # the first n phrases, and the last n
    cdef int phrases_were_left
    cdef Row outer_left, outer_right              # the children beyond the nearest walls

    cdef int arrange(self, const Item* items, int count, int head) except -1
    cdef int _arrange_sides(self, const Item* items, int start, int end, int head) except -1
    cdef int _arrange_around_head(self) except -1
    cdef int _balance_movable_kinds(self) except -1
    cdef int _add_layer(self, int number) except -1
    cdef int _sum_phrases(self) except -1
    cdef Balance _completed(self, Balance near, int split) noexcept
    cdef Balance _least(self) except *
    cdef int _lay_out_each_way_to(self, Balance least) except -1
    cdef int _trace_back(self, int kinds, int words, Balance goal) except -1
