"""Where the search keeps its hypotheses, and which it drops (Crego et al.).

In: hypotheses, in any order. Out: the best of each group, best first.

A *list* holds the hypotheses that cover the same source words, and a *group* the lists that cover as many:

    group of 2 words     x x . .    x . x .    . x x .        three lists

Hypotheses that no later step can tell apart are recombined. Threshold pruning drops those too far below
the group's best. Histogram pruning keeps `beam` of a group, and of those `list_size` of a list.
"""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport uint32_t, uint64_t
from libcpp.algorithm cimport nth_element, sort
from libcpp.unordered_map cimport unordered_map
from libcpp.utility cimport pair

from reordertools.runtime.hash_table cimport IndexSlot, index_code
from reordertools.runtime.hashing cimport mix, two_halves

# (minus the total, the hypothesis's number): ascending order is best first, and of equals the earliest.
ctypedef pair[double, int] Rank


@cython.final
cdef class Groups:
    def __init__(self, size_t beam, size_t list_size, double threshold, Lattice lattice not None):
        self.beam, self.list_size, self.threshold, self.lattice = beam, list_size, threshold, lattice
        self.ring.resize(RING)

    cdef void clear(self) noexcept:
        cdef int number
        for number in range(RING):
            _empty(&self.ring[number])

    cdef int add(self, Group* group, const Hypothesis* new) except -1:
        cdef IndexSlot* slot = _find(group, new)
        cdef Hypothesis* known
        group.floor = max(group.floor, new.total - self.threshold)
        if slot.code:
            known = &group.hypotheses[slot.value]
            if self.lattice.recombine(&known.arc, new.arc):
                known.total = new.total
            return 0
        group.by_future.fill(slot, _code(new), group.hypotheses.size())
        group.hypotheses.push_back(new[0])
        if group.hypotheses.size() // 2 > self.beam:
            self._trim(group)
        return 0

    cdef int _trim(self, Group* group) except -1:
        """Cut a growing group down to the beam, and let nothing worse in."""
        cdef vector[Rank] ranks
        cdef size_t i, kept = 0
        for i in range(group.hypotheses.size()):
            ranks.push_back(_rank(group, i))
        nth_element(ranks.begin(), ranks.begin() + self.beam - 1, ranks.end())
        cdef Rank worst_kept = ranks[self.beam - 1]
        group.floor = max(group.floor, -worst_kept.first)
        group.by_future.clear()
        for i in range(group.hypotheses.size()):
            if _rank(group, i) <= worst_kept:
                group.hypotheses[kept] = group.hypotheses[i]
                group.by_future.fill(_find(group, &group.hypotheses[kept]), _code(&group.hypotheses[kept]), kept)
                kept += 1
        group.hypotheses.resize(kept)
        return 0

    cdef int take_best(self, Group* group, bint is_last, vector[Hypothesis]& kept) except -1:
        """Prune a finished group into `kept`, and empty it. The last group is one list, and only the beam cuts it."""
        cdef vector[Rank] ranks
        cdef unordered_map[uint64_t, size_t] list_sizes  # within a group, the mask gives the gap
        cdef Hypothesis* one
        cdef size_t i
        for i in range(group.hypotheses.size()):
            if group.hypotheses[i].total >= group.floor:
                ranks.push_back(_rank(group, i))
        sort(ranks.begin(), ranks.end())
        kept.clear()
        for i in range(min(ranks.size(), self.beam)):
            one = &group.hypotheses[ranks[i].second]
            list_sizes[one.coverage.mask] += 1
            if is_last or list_sizes[one.coverage.mask] <= self.list_size:
                kept.push_back(one[0])
        _empty(group)
        return 0


cdef inline void _empty(Group* group) noexcept:
    group.hypotheses.clear()
    group.by_future.clear()
    group.floor = -INFINITY


cdef inline Rank _rank(const Group* group, size_t number) noexcept:
    return Rank(-group.hypotheses[number].total, number)


cdef inline IndexSlot* _find(Group* group, const Hypothesis* one) noexcept:
    cdef IndexSlot* slot = group.by_future.find(_code(one))
    while slot.code and not _same_future(&group.hypotheses[slot.value], one):
        slot = group.by_future.find_next(slot)
    return slot


cdef inline bint _same_future(const Hypothesis* one, const Hypothesis* other) noexcept:
    """The last option matters too, for its orientation towards the next."""
    return (
        one.arc.label == other.arc.label and one.jumps == other.jumps
        and one.coverage.mask == other.coverage.mask and one.coverage.gap == other.coverage.gap
        and one.tuple_state == other.tuple_state and one.target_state == other.target_state
        and one.class_state == other.class_state
    )


cdef inline uint32_t _code(const Hypothesis* one) noexcept:
    cdef uint64_t hashed = mix(one.coverage.mask ^ two_halves(one.arc.label, 0))
    hashed = mix(hashed ^ two_halves(one.tuple_state, one.target_state))
    return index_code(mix(hashed ^ two_halves(one.class_state, one.jumps)))
