"""From how many children of each size go left, to one order, by the tie rules of Zwarts and Dras.

In: a stretch of one node's items between walls, and `go_left` for each kind. Out: the items in their new order.

Smaller items stand nearer the head, which fixes the kind in each place. Items of one kind can still trade places.
Of those orders, the one with the least Break Count is taken, and then the lexicographically first. A step back
from item a to item b adds a - b + 1 to the Break Count. With three one-word children before the head, one to go right:

    0 1 [3] 2    Break Count 2, and so it is taken
    0 2 [3] 1    Break Count 3
"""

cimport cython
from libc.limits cimport INT_MAX
from libcpp.algorithm cimport sort

cdef enum:
    THE_HEAD = -1  # in place of a kind


@cython.final
cdef class Stretch:
    """In the limited model a phrase, which is an item of several words, keeps its order among the phrases."""

    def __init__(self, bint limited):
        self.limited = limited

    cdef int load(self, const Item* items, int start, int end, int head, int* order) except -1:
        """Sort the children into kinds, each to stay on its side. `lay_out` will write to `order[start:end]`."""
        cdef int item, member
        cdef Kind* kind
        self.start, self.end, self.head = start, end, head
        self.best, self.least_breaks = order + start, INT_MAX
        self.members.clear()
        for item in range(start, end):
            if item != head:
                self.members.push_back(pair[int, int](_rank(items[item].size, item, self.limited), item))
        sort(self.members.begin(), self.members.end())
        self.kinds.clear()
        self.kind_of.assign(end - start, THE_HEAD)
        for member in range(<int>self.members.size()):
            item = self.members[member].second
            if member == 0 or self.members[member].first != self.members[member - 1].first:
                self.kinds.push_back(Kind(first_member=member, count=0, size=items[item].size, were_left=0, go_left=0))
            self.kind_of[item - start] = self.kinds.size() - 1
            kind = &self.kinds.back()
            kind.count += 1
            kind.were_left += item < head
            kind.go_left = kind.were_left
        self.movable = self.kinds.size()
        if self.limited:
            self.movable = 1 if self.kinds[0].size == 1 else 0
        return 0

    cdef int lay_out(self) except -1:
        """If it is called again with another `go_left`, the better of the orders stays."""
        self._give_places_their_kinds()
        if self.has_exact_ties():
            return self._fill_with_fewest_breaks()
        return self._fill_in_order()

    cdef int _give_places_their_kinds(self) except -1:
        """Left phrases, movable kinds from large to small, the head, the same from small to large, right phrases."""
        cdef int kinds = self.kinds.size(), kind
        self.places.clear()
        for kind in range(self.movable, kinds):
            self.places.insert(self.places.end(), <size_t>self.kinds[kind].go_left, kind)
        for kind in reversed(range(self.movable)):
            self.places.insert(self.places.end(), <size_t>self.kinds[kind].go_left, kind)
        if self.start <= self.head < self.end:
            self.places.push_back(THE_HEAD)
        for kind in range(kinds):
            self.places.insert(self.places.end(), <size_t>(self.kinds[kind].count - self.kinds[kind].go_left), kind)
        return 0

    cdef int _fill_in_order(self) except -1:
        """Each kind keeps its order, which also changes the fewest sides."""
        cdef vector[int] used = vector[int](self.kinds.size())
        cdef size_t place
        cdef int kind
        for place in range(self.places.size()):
            kind = self.places[place]
            if kind == THE_HEAD:
                self.best[place] = self.head
            else:
                self.best[place] = self.members[self.kinds[kind].first_member + used[kind]].second
                used[kind] += 1
        return 0

    cdef int _fill_with_fewest_breaks(self) except -1:
        cdef size_t kind
        self.attempt.resize(self.places.size())
        self.is_placed.assign(self.places.size(), False)
        self.to_cross.resize(self.kinds.size())
        for kind in range(self.kinds.size()):  # to the left if positive; no other item may change sides
            self.to_cross[kind] = self.kinds[kind].go_left - self.kinds[kind].were_left
        self._fill_from(0, 0, self.start <= self.head)
        return 0

    cdef void _fill_from(self, int place, int breaks, bint on_left) noexcept:
        """Branch and bound on the Break Count. Calls nest once for each place."""
        cdef int item, kind, crossing, added
        if place == self.end - self.start:
            self._keep_if_better(breaks)
            return
        kind = self.places[place]
        for item in range(self.start, self.end):
            if self.is_placed[item - self.start] or self.kind_of[item - self.start] != kind:
                continue
            added = _breaks(self.attempt[place - 1], item) if place else 0
            crossing = 0 if kind == THE_HEAD else on_left - (item < self.head)
            if breaks + added > self.least_breaks or (crossing and crossing * self.to_cross[kind] <= 0):
                continue
            self.attempt[place] = item
            self.is_placed[item - self.start] = True
            if crossing:
                self.to_cross[kind] -= crossing
            self._fill_from(place + 1, breaks + added, on_left and kind != THE_HEAD)
            if crossing:
                self.to_cross[kind] += crossing
            self.is_placed[item - self.start] = False

    cdef void _keep_if_better(self, int breaks) noexcept:
        cdef int last = self.end - self.start - 1, place = 0
        if breaks == self.least_breaks:
            while place < last and self.attempt[place] == self.best[place]:
                place += 1
            if self.attempt[place] > self.best[place]:
                return
        self.least_breaks = breaks
        for place in range(last + 1):
            self.best[place] = self.attempt[place]


cdef inline int _rank(int size, int item, bint limited) noexcept:
    """Items of one rank are one kind. In the limited model each phrase has its own, after the single words' 1."""
    return 2 + item if limited and size > 1 else size


cdef inline int _breaks(int before, int after) noexcept:
    return before - after + 1 if before > after else 0
