"""The SHD²-minimal order of one node's items, with the tie rules of Zwarts and Dras.

On each side of the head, smaller items belong nearer. So an order is settled, up to swapping items of
one size, by how many of each size go left, and dynamic programming over the words on the left finds that.
In the limited model phrases keep their order, so they only choose where the head splits them.
Walls cut the items into stretches, and only the head's stretch has two sides.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libcpp.algorithm cimport sort

cdef enum:
    EXACT_TIES = 10  # items in a stretch up to which the Break Count and lexicographic rules are exact
    UNSET = 1 << 30
    THE_HEAD = -1


cdef int64_t shd_of(const Item* items, const int* order, int count, int head) noexcept:
    """SHD² of the items in an order, or as they stand if that is NULL."""
    cdef int place = head, at
    cdef Run left = Run(0, 0, 0, 0), right = left
    if order:
        place = 0
        while order[place] != head:
            place += 1
    for at in range(place - 1, -1, -1):
        _add_outside(&left, items[order[at] if order else at])
    for at in range(place + 1, count):
        _add_outside(&right, items[order[at] if order else at])
    return left.squares + right.squares


cdef inline void _add_outside(Run* run, Item item) noexcept:
    if not item.wall:
        run.count += 1
        run.distances += run.words + 1
        run.squares += (run.words + 1) * (run.words + 1)
    run.words += item.size


cdef inline Run _with_inside(Run run, int size) noexcept:
    return Run(run.count + 1, run.distances + run.count * size + 1, _cost_beyond(run, size) + 1, run.words + size)


cdef inline int64_t _cost_beyond(Run run, int64_t words) noexcept:
    return run.squares + 2 * words * run.distances + run.count * words * words


cdef inline int64_t _cost_of_equals(int64_t count, int64_t size, int64_t words) noexcept:
    words += 1
    return (
        count * words * words + words * size * count * (count - 1)
        + size * size * ((count - 1) * count * (2 * count - 1) // 6)
    )


cdef inline Balance _extended(Balance before, int words, Kind kind, int to_left) noexcept:
    return Balance(
        before.left + to_left * kind.size,
        before.changes + abs(to_left - kind.on_left),
        before.cost + _cost_of_equals(to_left, kind.size, before.left)
        + _cost_of_equals(kind.count - to_left, kind.size, words - before.left),
    )


cdef inline bint _better(Balance one, Balance other) noexcept:
    return one.cost < other.cost or (one.cost == other.cost and one.changes < other.changes)


@cython.final
cdef class Arranger:
    def __init__(self, bint limited):
        self.limited = limited

    cdef int arrange(self, const Item* items, int count, int head) except -1:
        cdef int start = 0, end, middle_start = 0, middle_end = 0, at
        self.items, self.count, self.head = items, count, head
        self.order.resize(count)
        self.kind_of.resize(count)
        self.placed.assign(count, False)
        for at in range(count):
            self.order[at] = at
        for end in range(count + 1):
            if end == count or items[end].wall:
                if start <= head < end:
                    middle_start, middle_end = start, end
                elif end - start > 1:
                    self._arrange_side(start, end)
                start = end + 1
        self.outer_left = self.outer_right = Run(0, 0, 0, 0)
        for at in range(middle_start - 1, -1, -1):
            _add_outside(&self.outer_left, items[self.order[at]])
        for at in range(middle_end, count):
            _add_outside(&self.outer_right, items[self.order[at]])
        if middle_end - middle_start > 1:
            self._arrange_around_head(middle_start, middle_end)
        return 0

    cdef int _find_kinds(self, int start, int end) except -1:
        """Sort a stretch's children into kinds. In the limited model each phrase is a kind of its own."""
        cdef int at, size, item
        cdef Kind* kind
        self.start, self.end, self.least_breaks = start, end, UNSET
        self.members.clear()
        self.kinds.clear()
        for at in range(start, end):
            size = self.items[at].size
            if at != self.head:
                self.members.push_back(pair[int, int](2 + at if self.limited and size > 1 else size, at))
        sort(self.members.begin(), self.members.end())
        for at in range(<int>self.members.size()):
            item = self.members[at].second
            if at == 0 or self.members[at].first != self.members[at - 1].first:
                self.kinds.push_back(Kind(at, 0, self.items[item].size, 0))
            self.kind_of[item] = self.kinds.size() - 1
            kind = &self.kinds[self.kind_of[item]]
            kind.count += 1
            kind.on_left += item < self.head
        self.kind_of[self.head] = THE_HEAD
        self.to_left.resize(self.kinds.size())
        return 0

    cdef int _arrange_side(self, int start, int end) except -1:
        cdef size_t kind
        self._find_kinds(start, end)
        for kind in range(self.kinds.size()):
            self.to_left[kind] = self.kinds[kind].on_left
        return self._lay_out()

    cdef int _arrange_around_head(self, int start, int end) except -1:
        self._find_kinds(start, end)
        cdef int kinds = self.kinds.size(), free = kinds, kind, split, words, sweep
        if self.limited:
            free = self.kinds[0].size == 1
        self.far_left.assign(1, Run(0, 0, 0, 0))
        self.far_right.assign(1, Run(0, 0, 0, 0))
        for kind in range(free, kinds):
            self.far_left.push_back(_with_inside(self.far_left.back(), self.kinds[kind].size))
            self.far_right.push_back(_with_inside(self.far_right.back(), self.kinds[kinds - 1 - kind + free].size))
        words = self._balance(free)
        cdef Balance best = Balance(0, 0, 1LL << 62), whole
        cdef size_t at
        for sweep in range(2):  # find the optimum, then visit each way to reach it
            for split in range(kinds - free + 1):
                PyErr_CheckSignals()
                for at in range(self.layers[free], self.layers[free + 1]):
                    whole = self._far_side(self.balances[at], words, split)
                    if sweep == 0 and _better(whole, best):
                        best = whole
                    elif sweep == 1 and not _better(best, whole):
                        for kind in range(free, kinds):
                            self.to_left[kind] = kind - free < split
                        if self._trace(free, words, self.balances[at]):
                            return 0
        return 0

    cdef int _balance(self, int kinds) except -1:
        """For the first 0, 1, ... kinds, the best way to have each number of words left. Returns their words."""
        cdef int words = 0, kind, to_left
        cdef size_t at
        cdef Balance balance
        self.balances.assign(1, Balance(0, 0, 0))
        self.layers.assign(1, 0)
        self.layers.push_back(1)
        for kind in range(kinds):
            if <int>self.place_of.size() <= words + self.kinds[kind].count * self.kinds[kind].size:
                self.place_of.resize(words + self.kinds[kind].count * self.kinds[kind].size + 1, UNSET)
            for at in range(self.layers[kind], self.layers[kind + 1]):
                PyErr_CheckSignals()
                for to_left in range(self.kinds[kind].count + 1):
                    balance = _extended(self.balances[at], words, self.kinds[kind], to_left)
                    if self.place_of[balance.left] == UNSET:
                        self.place_of[balance.left] = self.balances.size()
                        self.balances.push_back(balance)
                    elif _better(balance, self.balances[self.place_of[balance.left]]):
                        self.balances[self.place_of[balance.left]] = balance
            for at in range(self.layers[kind + 1], self.balances.size()):
                self.place_of[self.balances[at].left] = UNSET
            self.layers.push_back(self.balances.size())
            words += self.kinds[kind].count * self.kinds[kind].size
        return words

    cdef Balance _far_side(self, Balance near, int near_words, int split) noexcept:
        """Add the phrases that keep their order, `split` of them on the left, and what lies beyond the walls."""
        cdef int phrases = self.far_left.size() - 1
        cdef Run left = self.far_left[split], right = self.far_right[phrases - split]
        cdef int near_right = near_words - near.left, were_left = self.head - self.start
        if not phrases:
            were_left = 0
        elif near_words:
            were_left -= self.kinds[0].on_left
        near.changes += abs(split - were_left)
        near.cost += _cost_beyond(left, near.left) + _cost_beyond(self.outer_left, near.left + left.words)
        near.cost += _cost_beyond(right, near_right) + _cost_beyond(self.outer_right, near_right + right.words)
        return near

    cdef int _trace(self, int kinds, int words, Balance goal) except -1:
        """Lay out each way in which the first kinds reach a balance. Returns 1 if one way is enough.

        Calls nest once for each size of item, and the largest tree that we read has under 450 sizes.
        """
        if kinds == 0:
            self._lay_out()
            return self.end - self.start > EXACT_TIES
        cdef Kind kind = self.kinds[kinds - 1]
        cdef size_t at
        cdef int gap
        words -= kind.count * kind.size
        for at in range(self.layers[kinds - 1], self.layers[kinds]):
            gap = goal.left - self.balances[at].left
            if 0 <= gap <= kind.count * kind.size and gap % kind.size == 0:
                self.to_left[kinds - 1] = gap // kind.size
                if not _better(goal, _extended(self.balances[at], words, kind, gap // kind.size)):
                    if self._trace(kinds - 1, words, self.balances[at]):
                        return 1
        return 0

    cdef int _lay_out(self) except -1:
        """Give each place in the stretch a kind, as `to_left` says, and fill the places."""
        cdef int kinds = self.kinds.size(), kind, i
        cdef int first_phrase = self.kinds[0].size == 1 if self.limited else kinds
        self.slots.clear()
        self.quota.resize(kinds)
        for i in range(kinds):
            kind = first_phrase + i if first_phrase + i < kinds else kinds - 1 - i
            self.slots.insert(self.slots.end(), <size_t>self.to_left[kind], kind)
            self.quota[kind] = self.to_left[kind] - self.kinds[kind].on_left
        if self.start <= self.head < self.end:
            self.slots.push_back(THE_HEAD)
        for kind in range(kinds):
            self.slots.insert(self.slots.end(), <size_t>(self.kinds[kind].count - self.to_left[kind]), kind)
        if self.end - self.start > EXACT_TIES:
            self._fill_plainly()
        else:
            self.attempt.resize(self.slots.size())
            self._fill_best(0, 0)
        return 0

    cdef void _fill_best(self, int slot, int breaks) noexcept:
        """Branch and bound on the Break Count. `quota` is how many of a kind must still cross, left if positive."""
        cdef int length = self.end - self.start, item, kind, crossing, added, i
        cdef bint left = self.end <= self.head
        if slot == length:
            if breaks == self.least_breaks:
                i = 0
                while i < length - 1 and self.attempt[i] == self.order[self.start + i]:
                    i += 1
                if self.attempt[i] > self.order[self.start + i]:
                    return
            self.least_breaks = breaks
            for i in range(length):
                self.order[self.start + i] = self.attempt[i]
            return
        if self.start <= self.head < self.end:
            left = not self.placed[self.head]
        kind = self.slots[slot]
        for item in range(self.start, self.end):
            if self.placed[item] or self.kind_of[item] != kind:
                continue
            added = self.attempt[slot - 1] - item + 1 if slot and self.attempt[slot - 1] > item else 0
            crossing = 0 if kind == THE_HEAD else left - (item < self.head)
            if breaks + added > self.least_breaks or (crossing and crossing * self.quota[kind] <= 0):
                continue
            self.placed[item] = True
            self.attempt[slot] = item
            if crossing:
                self.quota[kind] -= crossing
            self._fill_best(slot + 1, breaks + added)
            if crossing:
                self.quota[kind] += crossing
            self.placed[item] = False

    cdef void _fill_plainly(self) noexcept:
        """Each kind keeps its order, which also changes the fewest sides."""
        cdef size_t slot
        cdef int kind
        for slot in range(self.quota.size()):
            self.quota[slot] = self.kinds[slot].start
        for slot in range(self.slots.size()):
            kind = self.slots[slot]
            if kind == THE_HEAD:
                self.order[self.start + slot] = self.head
            else:
                self.order[self.start + slot] = self.members[self.quota[kind]].second
                self.quota[kind] += 1
