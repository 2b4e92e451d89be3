cimport cython
from libc.stdint cimport uint64_t
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from reordertools.lm._arpa cimport State
from reordertools.ngram.coverage cimport MASK_BITS, Coverage
from reordertools.runtime._lattice cimport Arc, Lattice
from reordertools.runtime.hash_table cimport HashTable, Index, IndexSlot

cdef enum:
    RING = MASK_BITS  # groups in use at once: no tuple covers more words

# (minus the total, the hypothesis's number): ascending order is best first, and of equals the earliest.
ctypedef pair[double, int] Rank

# A partial translation.
cdef struct Hypothesis:
    Coverage coverage
    Arc arc          # its score so far, and as its label the last option
    int jumps
    State tuple_state, target_state, class_state
    double ahead     # the guess for the words not yet translated, and for the way to them
    double total     # what it is ranked by

# The hypotheses that cover one number of words.
cdef struct Group:
    vector[Hypothesis] hypotheses
    double floor     # a lower total would be pruned


@cython.final
cdef class Groups:
    cdef vector[Group] ring
    cdef size_t shortlist, beam, list_size
    cdef double threshold
    cdef Lattice lattice
    cdef vector[Rank] ranks
    cdef Index by_future                          # the hypotheses kept so far
    cdef HashTable[uint64_t, size_t] list_sizes   # by mask, which within a group gives the gap

    cdef inline Group* covering(self, int words) noexcept:
        return &self.ring[words % RING]

    cdef void start(self, size_t beam) noexcept
    cdef int add(self, Group* group, const Hypothesis* new) except -1
    cdef int trim(self, Group* group) except -1
    cdef int _rank_all(self, const Group* group) except -1
    cdef IndexSlot* _find(self, vector[Hypothesis]& kept, const Hypothesis* one) noexcept
    cdef int _count_in_its_list(self, const Hypothesis* one) except -1
    cdef int take_best(self, Group* group, bint is_last, vector[Hypothesis]& kept) except -1
