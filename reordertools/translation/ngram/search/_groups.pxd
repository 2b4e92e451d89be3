cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from reordertools.text.lm._automaton cimport State
from reordertools.translation.ngram.model.records cimport MASK_BITS
from reordertools.translation.ngram.search.coverage cimport Coverage
from reordertools.reorder.tables.orientation._rule cimport Orientation
from reordertools.reorder.words._lattice cimport Arc, Lattice
from reordertools.base.runtime.hash_table cimport HashTable, Index, IndexSlot

cdef enum:
    RING = MASK_BITS  # groups in use at once: no tuple covers more words

# What the language models have seen of a hypothesis.
cdef struct History:
    State tuples, words, classes, mono
    uint32_t last_class

# A partial translation.
cdef struct Hypothesis:
    Coverage coverage
    Arc arc          # its score so far, and as its label the last option
    History history
    int jumps
    double total     # with the estimate for the words not yet translated, and for the way to them

# A step from a hypothesis to a match: what all the match's tuples share.
cdef struct Move:
    Coverage coverage
    History history  # before it
    int node         # where it starts, in the lattice
    int jumps
    Orientation way, way_on  # from the last tuple, and on to the first gap
    double score     # so far, without the tuple's own
    double ahead     # the estimate for the words not yet translated

# A move with one of its tuples, before the language models have scored that.
cdef struct Candidate:
    double total
    int move, option

# The candidates that cover one number of words.
cdef struct Group:
    vector[Move] moves
    vector[Candidate] candidates
    size_t size         # how many of them are in use
    double best, worst  # of the totals so far
    double floor        # a lower total would be pruned

cdef struct Rank:
    double total
    uint32_t number, bin


@cython.final
cdef class Groups:
    cdef vector[Group] ring
    cdef size_t shortlist, beam, list_size
    cdef double threshold
    cdef Lattice lattice
    cdef vector[uint32_t] bins
    cdef vector[Rank] ranks
    cdef Index by_future                          # the hypotheses kept so far
    cdef HashTable[uint64_t, size_t] list_sizes   # by mask, which within a group gives the gap

    cdef inline Group* covering(self, int words) noexcept:
        return &self.ring[words % RING]

    cdef inline int add(self, Group* group, const Move* move, int count) except -1:
        """Add a move, with so many candidates as were written where `room_for` said."""
        cdef size_t i
        cdef double best = group.best, worst = group.worst
        for i in range(group.size, group.size + count):
            best, worst = max(best, group.candidates[i].total), min(worst, group.candidates[i].total)
        group.best, group.worst, group.floor = best, worst, max(group.floor, best - self.threshold)
        group.size += count
        group.moves.push_back(move[0])
        return self.trim(group) if group.size // 2 >= self.shortlist else 0

    cdef void start(self, size_t beam) noexcept
    cdef int trim(self, Group* group) except -1
    cdef int take_best(self, vector[Hypothesis]& scored, bint is_last, vector[Hypothesis]& kept) except -1
    cdef int _rank_by_bins(self, vector[Hypothesis]& scored) except -1
    cdef IndexSlot* _find(self, vector[Hypothesis]& kept, const Hypothesis* one, uint32_t code) noexcept
    cdef int _count_in_its_list(self, const Hypothesis* one) except -1


cdef inline Candidate* room_for(Group* group, size_t count) except NULL:
    if group.size + count > group.candidates.size():
        group.candidates.resize(2 * (group.size + count))
    return group.candidates.data() + group.size


cdef inline void empty(Group* group) noexcept:
    group.moves.clear()
    group.size = 0
    group.best, group.worst, group.floor = -INFINITY, INFINITY, -INFINITY
