"""Where the search keeps its hypotheses, and which it drops (Crego et al.).

In: hypotheses, in any order. Out: the best of each group, best first.

A *list* holds the hypotheses that cover the same source words, and a *group* the lists that cover as many:

    group of 2 words     x x . .    x . x .    . x x .        three lists

While a group fills, it holds a shortlist of the best candidates, whose scores are estimated. With their real scores,
those that no later step can tell apart are recombined. Threshold pruning drops those too far below the group's best.
Histogram pruning keeps `beam` of a group, and of those `list_size` of a list.

Comparing scores with each other would be most of the search's time. So they are first counted into bins of equal width.
"""

cimport cython
from libc.math cimport fabs
from libcpp.algorithm cimport sort

from reordertools.base.runtime.hash_table cimport Slot, index_code
from reordertools.base.runtime.hashing cimport mix, two_halves
from reordertools.base.runtime.vectors cimport zeroed

# The shortlist's size. In a given time, this finds about the best scores.
cdef enum:
    SHORTLIST_BEAMS = 4
    SHORTLIST_EXTRA = 100

cdef enum:
    BINS = 1024

cdef struct Extremes:
    double best, worst

# Puts a total in a bin, with the best in bin 0. One that is well below the worst gets BINS.
cdef struct Scale:
    double best, bins_per_unit, lowest


@cython.final
cdef class Groups:
    def __init__(self, size_t list_size, double threshold, Lattice lattice not None):
        self.list_size, self.threshold, self.lattice = list_size, threshold, lattice
        self.ring.resize(RING)

    cdef void start(self, size_t beam) noexcept:
        cdef int number
        self.beam, self.shortlist = beam, SHORTLIST_BEAMS * beam + SHORTLIST_EXTRA
        for number in range(RING):
            empty(&self.ring[number])

    cdef int trim(self, Group* group) except -1:
        """Cut a group down to its shortlist, and let nothing worse in. In the last bin, the earliest stay."""
        cdef Candidate* candidates = group.candidates.data()
        cdef size_t count = group.size, room = self.shortlist, kept = 0, last = 0, i, place
        cdef double floor = group.floor, worst = INFINITY
        cdef Scale scale = _scale(group.best, max(group.worst, floor))
        cdef Candidate one
        zeroed(self.bins, BINS + 1)
        cdef uint32_t* bins = self.bins.data()
        for i in range(count):
            bins[_bin(scale, candidates[i].total)] += 1
        while last < BINS - 1 and bins[last] < room:
            room -= bins[last]
            last += 1
        for i in range(count):
            candidates[kept] = one = candidates[i]
            place = _bin(scale, one.total)
            kept += place < last
            if place == last and room and one.total >= floor:
                kept, room, worst = kept + 1, room - 1, min(worst, one.total)
        group.floor = floor if room else worst
        group.size = kept
        return 0

    cdef int take_best(self, vector[Hypothesis]& scored, bint is_last, vector[Hypothesis]& kept) except -1:
        """Prune a scored group into `kept`. The last group is one list, and only the beam cuts it."""
        cdef const Hypothesis* one
        cdef IndexSlot* slot
        cdef uint32_t code
        cdef size_t i, distinct = 0, in_order = 0
        kept.clear()
        self.by_future.clear()
        self.list_sizes.clear()
        self._rank_by_bins(scored)
        for i in range(self.ranks.size()):
            if distinct == self.beam and not self.lattice.keep_rivals:
                break
            if i == in_order and distinct < self.beam:  # the order of mere rivals does not matter
                in_order = self.bins[self.ranks[i].bin]
                if in_order > i + 1:
                    sort(self.ranks.begin() + i, self.ranks.begin() + in_order, _is_better)
            one = &scored[self.ranks[i].number]
            code = _code(one)
            slot = self._find(kept, one, code)
            if slot.code:
                self.lattice.recombine(&kept[slot.value].arc, one.arc)
            elif distinct < self.beam:
                distinct += 1
                if is_last or <size_t>self._count_in_its_list(one) <= self.list_size:
                    self.by_future.fill(slot, code, kept.size())
                    kept.push_back(one[0])
        return 0

    cdef int _rank_by_bins(self, vector[Hypothesis]& scored) except -1:
        """Rank the hypotheses that are within the threshold by their bins. Each bin's entry is then where it ends."""
        cdef size_t i, place
        cdef Extremes totals = _extremes(scored)
        cdef double floor = max(totals.worst, totals.best - self.threshold)
        cdef Scale scale = _scale(totals.best, floor)
        zeroed(self.bins, BINS + 2)
        self.ranks.resize(scored.size())
        cdef uint32_t* bins = self.bins.data()
        for i in range(scored.size()):
            bins[_bin_above(floor, scale, scored[i].total) + 1] += 1
        for place in range(BINS):
            bins[place + 1] += bins[place]
        for i in range(scored.size()):
            place = _bin_above(floor, scale, scored[i].total)
            self.ranks[bins[place]].total = scored[i].total
            self.ranks[bins[place]].number, self.ranks[bins[place]].bin = i, place
            bins[place] += 1
        self.ranks.resize(bins[BINS - 1])
        return 0

    cdef IndexSlot* _find(self, vector[Hypothesis]& kept, const Hypothesis* one, uint32_t code) noexcept:
        cdef IndexSlot* slot = self.by_future.find(code)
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


cdef Extremes _extremes(vector[Hypothesis]& scored) noexcept:
    cdef double best = -INFINITY, worst = INFINITY
    cdef size_t i
    for i in range(scored.size()):
        best, worst = max(best, scored[i].total), min(worst, scored[i].total)
    return Extremes(best, worst)


cdef inline Scale _scale(double best, double worst) noexcept:
    cdef double width = max(best - worst, 1e-9 * (1 + fabs(best))) / (BINS - 1)
    return Scale(best, 1 / width, lowest=best - (BINS + 0.5) * width)


cdef inline size_t _bin(Scale scale, double total) noexcept:
    return <int>((scale.best - max(total, scale.lowest)) * scale.bins_per_unit)


cdef inline size_t _bin_above(double floor, Scale scale, double total) noexcept:
    return max(_bin(scale, total), <size_t>(total < floor) * BINS)


cdef inline bint _is_better(const Rank& one, const Rank& other) noexcept:
    return one.total > other.total or (one.total == other.total and one.number < other.number)


cdef inline bint _same_future(const Hypothesis* one, const Hypothesis* other) noexcept:
    """The last option matters too, for its orientation towards the next."""
    return (
        one.arc.label == other.arc.label and one.jumps == other.jumps
        and one.coverage.mask == other.coverage.mask and one.coverage.gap == other.coverage.gap
        and one.history.tuples == other.history.tuples and one.history.words == other.history.words
        and one.history.classes == other.history.classes and one.history.mono == other.history.mono
    )


cdef inline uint32_t _code(const Hypothesis* one) noexcept:
    cdef uint64_t hashed = mix(one.coverage.mask ^ two_halves(one.arc.label, one.history.mono))
    hashed = mix(hashed ^ two_halves(one.history.tuples, one.history.words))
    return index_code(mix(hashed ^ two_halves(one.history.classes, one.jumps)))
