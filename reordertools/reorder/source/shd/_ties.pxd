cimport cython
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from reordertools.reorder.source.shd.costs cimport Item

cdef enum:
    MOST_EXACT_ITEMS = 10  # beyond, equal items just keep their order

# Children that cost the same in each other's places.
cdef struct Kind:
    int first_member, count
    int size       # of each, in words
    int were_left  # how many stand left of the head now
    int go_left    # how many are to


@cython.final
cdef class Stretch:
    cdef bint limited
    cdef int start, end, head             # item numbers; the end is not included, and the head may lie outside
    cdef vector[Kind] kinds               # the movable ones from the smallest up, then the phrases in their order
    cdef int movable                      # kinds
    cdef vector[pair[int, int]] members   # (rank of its kind, item), kind by kind
    cdef vector[int] kind_of              # each item
    cdef vector[int] places               # the kind that stands in each
    # The search among equal items.
    cdef int* best                        # the stretch's part of the node's order
    cdef int least_breaks
    cdef vector[int] attempt, to_cross
    cdef vector[char] is_placed

    cdef inline bint has_exact_ties(self) noexcept:
        return self.end - self.start <= MOST_EXACT_ITEMS

    cdef int load(self, const Item* items, int start, int end, int head, int* order) except -1
    cdef int lay_out(self) except -1
    cdef int _give_places_their_kinds(self) except -1
    cdef int _fill_in_order(self) except -1
    cdef int _fill_with_fewest_breaks(self) except -1
    cdef void _fill_from(self, int place, int breaks, bint on_left) noexcept
    cdef void _keep_if_better(self, int breaks) noexcept
