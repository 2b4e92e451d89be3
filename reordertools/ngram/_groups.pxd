cimport cython
from libcpp.vector cimport vector

from reordertools.lm._arpa cimport State
from reordertools.ngram.coverage cimport MASK_BITS, Coverage
from reordertools.runtime._lattice cimport Arc, Lattice
from reordertools.runtime.hash_table cimport Index

cdef enum:
    RING = MASK_BITS  # groups in use at once: no tuple covers more words

# A partial translation.
cdef struct Hypothesis:
    Coverage coverage
    Arc arc          # its score so far, and as its label the last option
    int jumps
    State tuple_state, target_state, class_state
    double future    # the guess for the words not yet translated
    double total     # what it is ranked by

# The hypotheses that cover one number of words.
cdef struct Group:
    vector[Hypothesis] hypotheses
    Index by_future
    double floor     # a lower total would be pruned


@cython.final
cdef class Groups:
    cdef vector[Group] ring
    cdef size_t beam, list_size
    cdef double threshold
    cdef Lattice lattice

    cdef inline Group* covering(self, int words) noexcept:
        return &self.ring[words % RING]

    cdef void clear(self) noexcept
    cdef int add(self, Group* group, const Hypothesis* new) except -1
    cdef int _trim(self, Group* group) except -1
    cdef int take_best(self, Group* group, bint is_last, vector[Hypothesis]& kept) except -1
