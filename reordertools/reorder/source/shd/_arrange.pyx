"""The SHD²-minimal order of one node's items (Zwarts and Dras), without trying every permutation.

In: the items as they stand, and which is the head's own word. Out: `order`. In the paper's Figure 1:

    wij  moeten  [dit probleem]  AANPAKKEN      distances 4, 3, 1    SHD² 26
    wij  moeten  AANPAKKEN  [dit probleem]      distances 2, 1, 1    SHD² 6

On each side of the head, smaller items belong nearer. So an order is settled, up to swapping items of one size,
by how many of each size go left. Sizes are added from the smallest up, and what the rest will cost depends only
on the words that are on the left so far: dynamic programming keeps the best `Balance` for each such number.

In the limited model only single words move that way. Phrases keep their order outside them, so they only
choose where the head splits them. Walls cut the items into stretches, and only the head's stretch has two sides.
Of the orders with the least SHD², those with the fewest changes of side go on to `_ties.pyx`.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport INT64_MAX

from reordertools.reorder.source.shd._ties cimport Kind
from reordertools.reorder.source.shd.costs cimport (
    cost_beyond, cost_of_equals, empty_row, with_innermost, with_outermost,
)

cdef enum:
    NO_BALANCE = -1


@cython.final
cdef class Arranger:
    def __init__(self, bint limited):
        self.stretch = Stretch(limited)

    cdef int arrange(self, const Item* items, int count, int head) except -1:
        cdef int start = head, end = head + 1, at
        self.order.resize(count)
        for at in range(count):
            self.order[at] = at
        while start > 0 and not items[start - 1].wall:
            start -= 1
        while end < count and not items[end].wall:
            end += 1
        self._arrange_sides(items, 0, start, head)
        self._arrange_sides(items, end, count, head)
        if end - start == 1:
            return 0
        self.outer_left = self.outer_right = empty_row()
        for at in reversed(range(start)):
            self.outer_left = with_outermost(self.outer_left, items[self.order[at]])
        for at in range(end, count):
            self.outer_right = with_outermost(self.outer_right, items[self.order[at]])
        self.stretch.load(items, start, end, head, self.order.data())
        return self._arrange_around_head()

    cdef int _arrange_sides(self, const Item* items, int start, int end, int head) except -1:
        """The stretches in `items[start:end]`, which a wall keeps on their side of the head."""
        cdef int at
        for at in range(start, end + 1):
            if at < end and not items[at].wall:
                continue
            if at - start > 1:
                self.stretch.load(items, start, at, head, self.order.data())
                self.stretch.lay_out()
            start = at + 1
        return 0

    cdef int _arrange_around_head(self) except -1:
        self._balance_movable_kinds()
        self._sum_phrases()
        return self._lay_out_each_way_to(self._least())

    cdef int _balance_movable_kinds(self) except -1:
        cdef int kind
        self.balances.assign(1, Balance(left=0, changes=0, cost=0))
        self.layers.assign(1, 0)
        self.layers.push_back(1)
        self.movable_words = 0
        for kind in range(self.stretch.movable):
            self._add_layer(kind)
        return 0

    cdef int _add_layer(self, int number) except -1:
        """Extend each balance by each division of one more kind, and keep the best for each number of words left."""
        cdef Kind kind = self.stretch.kinds[number]
        cdef int words = self.movable_words + kind.count * kind.size, go_left, known
        cdef size_t at
        cdef Balance new
        if <int>self.balance_with.size() <= words:
            self.balance_with.resize(words + 1, NO_BALANCE)
        for at in range(self.layers[number], self.layers[number + 1]):
            PyErr_CheckSignals()
            for go_left in range(kind.count + 1):
                new = _extended(self.balances[at], self.movable_words, kind, go_left)
                known = self.balance_with[new.left]
                if known == NO_BALANCE:
                    self.balance_with[new.left] = self.balances.size()
                    self.balances.push_back(new)
                elif _is_better(new, self.balances[known]):
                    self.balances[known] = new
        for at in range(self.layers[number + 1], self.balances.size()):
            self.balance_with[self.balances[at].left] = NO_BALANCE
        self.layers.push_back(self.balances.size())
        self.movable_words = words
        return 0

    cdef int _sum_phrases(self) except -1:
        cdef int first = self.stretch.movable, end = self.stretch.kinds.size(), kind
        self.left_phrases.assign(1, empty_row())
        self.right_phrases.assign(1, empty_row())
        self.phrases_were_left = 0
        for kind in range(first, end):
            self.left_phrases.push_back(with_innermost(self.left_phrases.back(), self.stretch.kinds[kind].size))
            self.phrases_were_left += self.stretch.kinds[kind].were_left
        for kind in reversed(range(first, end)):
            self.right_phrases.push_back(with_innermost(self.right_phrases.back(), self.stretch.kinds[kind].size))
        return 0

    cdef Balance _completed(self, Balance near, int split) noexcept:
        """Add the phrases, `split` of them on the left, and what lies beyond the walls."""
        cdef Row left = self.left_phrases[split], right = self.right_phrases[self.right_phrases.size() - 1 - split]
        cdef int near_right = self.movable_words - near.left
        near.changes += abs(split - self.phrases_were_left)
        near.cost += cost_beyond(left, near.left) + cost_beyond(self.outer_left, near.left + left.words)
        near.cost += cost_beyond(right, near_right) + cost_beyond(self.outer_right, near_right + right.words)
        return near

    cdef Balance _least(self) except *:
        cdef Balance least = Balance(left=0, changes=0, cost=INT64_MAX), whole
        cdef size_t at
        cdef int split
        for split in range(<int>self.left_phrases.size()):
            PyErr_CheckSignals()
            for at in range(self.layers[self.stretch.movable], self.balances.size()):
                whole = self._completed(self.balances[at], split)
                if _is_better(whole, least):
                    least = whole
        return least

    cdef int _lay_out_each_way_to(self, Balance least) except -1:
        cdef int movable = self.stretch.movable, phrases = self.left_phrases.size() - 1, split, phrase
        cdef size_t at
        for split in range(phrases + 1):
            PyErr_CheckSignals()
            for at in range(self.layers[movable], self.balances.size()):
                if _is_better(least, self._completed(self.balances[at], split)):
                    continue
                for phrase in range(phrases):
                    self.stretch.kinds[movable + phrase].go_left = phrase < split
                if self._trace_back(movable, self.movable_words, self.balances[at]):
                    return 0
        return 0

    cdef int _trace_back(self, int kinds, int words, Balance goal) except -1:
        """Lay out each way in which the first kinds, of so many words, reach a balance. Returns 1 if one is enough.

        Calls nest once for each size of item, and the largest tree that we read has under 450 sizes.
        """
        if kinds == 0:
            self.stretch.lay_out()
            return not self.stretch.has_exact_ties()
        cdef Kind* kind = &self.stretch.kinds[kinds - 1]
        cdef size_t at
        cdef int words_left
        words -= kind.count * kind.size
        for at in range(self.layers[kinds - 1], self.layers[kinds]):
            words_left = goal.left - self.balances[at].left
            if not 0 <= words_left <= kind.count * kind.size or words_left % kind.size:
                continue
            kind.go_left = words_left // kind.size
            if _is_better(goal, _extended(self.balances[at], words, kind[0], kind.go_left)):
                continue
            if self._trace_back(kinds - 1, words, self.balances[at]):
                return 1
        return 0


cdef inline Balance _extended(Balance before, int words, Kind kind, int go_left) noexcept:
    """With one more kind outside the `words` words that `before` has divided."""
    cdef int64_t left_cost = cost_of_equals(go_left, kind.size, before.left)
    cdef int64_t right_cost = cost_of_equals(kind.count - go_left, kind.size, words - before.left)
    return Balance(
        left=before.left + go_left * kind.size,
        changes=before.changes + abs(go_left - kind.were_left),
        cost=before.cost + left_cost + right_cost,
    )


cdef inline bint _is_better(Balance one, Balance other) noexcept:
    return one.cost < other.cost or (one.cost == other.cost and one.changes < other.changes)
