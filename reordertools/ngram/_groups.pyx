"""Where the search keeps its hypotheses, and which it drops (Crego et al.).

In: hypotheses, in any order. Out: the best of each group, best first.

A *list* holds the hypotheses that cover the same source words, and a *group* the lists that cover as many:

    group of 2 words     x x . .    x . x .    . x x .        three lists

While a group fills, its hypotheses have guessed scores, and it holds a shortlist of the best. With their real scores,
those that no later step can tell apart are recombined. Threshold pruning drops those too far below the group's best.
Histogram pruning keeps `beam` of a group, and of those `list_size` of a list.
"""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport uint32_t
from libcpp.algorithm cimport nth_element, sort

from reordertools.runtime.hash_table cimport Slot, index_code
from reordertools.runtime.hashing cimport mix, two_halves

# The shortlist's size. In a given time, this finds about the best scores.
cdef enum:
    SHORTLIST_BEAMS = 5
    SHORTLIST_EXTRA = 100


@cython.final
cdef class Groups:
    def __init__(self, size_t list_size, double threshold, Lattice lattice not None):
        self.list_size, self.threshold, self.lattice = list_size, threshold, lattice
        self.ring.resize(RING)

    cdef void start(self, size_t beam) noexcept:
        cdef int number
        self.beam, self.shortlist = beam, SHORTLIST_BEAMS * beam + SHORTLIST_EXTRA
        for number in range(RING):
            _empty(&self.ring[number])

    cdef int add(self, Group* group, const Hypothesis* new) except -1:
        group.floor = max(group.floor, new.total - self.threshold)
        group.hypotheses.push_back(new[0])
        if group.hypotheses.size() // 2 >= self.shortlist:
            self.trim(group)
        return 0

    cdef int trim(self, Group* group) except -1:
        """Cut a group down to its shortlist, and let nothing worse in."""
        cdef Rank worst_kept = Rank(-group.floor, group.hypotheses.size())
        cdef size_t i, kept = 0
        if group.hypotheses.size() > self.shortlist:
            self._rank_all(group)
            nth_element(self.ranks.begin(), self.ranks.begin() + self.shortlist - 1, self.ranks.end())
            worst_kept = min(worst_kept, self.ranks[self.shortlist - 1])
            group.floor = -worst_kept.first
        for i in range(group.hypotheses.size()):
            if _rank(group, i) <= worst_kept:
                group.hypotheses[kept] = group.hypotheses[i]
                kept += 1
        group.hypotheses.resize(kept)
        return 0

    cdef int take_best(self, Group* group, bint is_last, vector[Hypothesis]& kept) except -1:
        """Prune a scored group into `kept`, and empty it. The last group is one list, and only the beam cuts it."""
        cdef const Hypothesis* one
        cdef IndexSlot* slot
        cdef size_t i, distinct = 0
        kept.clear()
        self.by_future.clear()
        self.list_sizes.clear()
        self._rank_all(group)
        sort(self.ranks.begin(), self.ranks.end())
        for i in range(self.ranks.size()):
            if self.ranks[i].first > self.ranks[0].first + self.threshold:
                break
            one = &group.hypotheses[self.ranks[i].second]
            slot = self._find(kept, one)
            if slot.code:
                self.lattice.recombine(&kept[slot.value].arc, one.arc)
            elif distinct < self.beam:
                distinct += 1
                if is_last or <size_t>self._count_in_its_list(one) <= self.list_size:
                    self.by_future.fill(slot, _code(one), kept.size())
                    kept.push_back(one[0])
        _empty(group)
        return 0

    cdef int _rank_all(self, const Group* group) except -1:
        cdef size_t i
        self.ranks.resize(group.hypotheses.size())
        for i in range(group.hypotheses.size()):
            self.ranks[i] = _rank(group, i)
        return 0

    cdef IndexSlot* _find(self, vector[Hypothesis]& kept, const Hypothesis* one) noexcept:
        cdef IndexSlot* slot = self.by_future.find(_code(one))
        while slot.code and not _same_future(&kept[slot.value], one):
            slot = self.by_future.find_next(slot)
        return slot

    cdef int _count_in_its_list(self, const Hypothesis* one) except -1:
        """Returns the list's size with it."""
        cdef uint64_t code = one.coverage.mask | 1  # the gap's own bit is free
        cdef Slot[uint64_t, size_t]* slot = self.list_sizes.find(code)
        cdef size_t size = slot.value + 1
        self.list_sizes.fill(slot, code, size)
        return size


cdef inline void _empty(Group* group) noexcept:
    group.hypotheses.clear()
    group.floor = -INFINITY


cdef inline Rank _rank(const Group* group, size_t number) noexcept:
    return Rank(-group.hypotheses[number].total, number)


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
