"""Orientations as Moses's `extract` decides them, oddities included: its tables are the reference.

In: the phrase pairs of one sentence pair. Out: each one's orientation towards the previous phrase and the next.

Each model looks along the target row just before the phrase pair, and the row just after. `wbe` looks for links
there. `phrase` also looks for phrase pairs that end in that row, and `hier` for blocks: phrase pairs of any length.

             source
             0 1 2 3 4
    target 0 . x . . .      The phrase pair # has the link 0-1 in the row before it. That is left of it
           1 x . . . .      but does not touch its corner, so `wbe` sees a jump to the right.
           2 . . # # .      The block of rows 0-1 and words 0-1 does touch it, so `hier` sees a monotone step.
           3 . . . . x      Towards the next phrase, the link 4-3 at its corner makes it monotone for both.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals

from reordertools.base.formats._links cimport source_of
from reordertools.reorder.tables.orientation._rule cimport LEFT, MONOTONE, NEXT, PREVIOUS, RIGHT, SWAP

cdef enum:
    NO_ROW = -2  # row -1 is the start of the sentence


cdef inline int _decide(Sides touching, Sides distant, int direction) noexcept:
    """The previous phrase is monotone on the left, and the next on the right. In doubt, Moses says RIGHT."""
    if direction == NEXT:
        touching, distant = Sides(touching.right, touching.left), Sides(distant.right, distant.left)
    if touching.left:
        return MONOTONE
    if touching.right:
        return SWAP
    return LEFT if distant.right and not distant.left else RIGHT


cdef void orient_by_words(PhrasePairs pairs, Orientations* found) noexcept:
    """The `wbe` model."""
    cdef size_t i
    cdef Phrase phrase
    for i in range(pairs.phrases.size()):
        phrase = pairs.phrases[i]
        found[i].previous = _by_words(pairs, phrase, phrase.target_start - 1, PREVIOUS)
        found[i].next = _by_words(pairs, phrase, phrase.target_end + 1, NEXT)


cdef inline int _by_words(PhrasePairs pairs, Phrase phrase, int row, int direction) noexcept:
    cdef Sides corners = _corner_links(pairs, phrase, row), distant = Sides(False, False)
    if not corners.left and not corners.right and 0 <= row < pairs.target_length:
        distant = Sides(pairs.low[row] < phrase.source_start, pairs.high[row] > phrase.source_end)
    return _decide(_unless_both(corners), distant, direction)


cdef inline Sides _corner_links(PhrasePairs pairs, Phrase phrase, int row) noexcept:
    return Sides(_is_linked(pairs, phrase.source_start - 1, row), _is_linked(pairs, phrase.source_end + 1, row))


cdef inline Sides _unless_both(Sides corners) noexcept:
    """Links at both corners say nothing."""
    return Sides(corners.left and not corners.right, corners.right and not corners.left)


cdef inline bint _is_linked(PhrasePairs pairs, int source, int target) noexcept:
    """The corners before and after the sentence pair count as links."""
    cdef int i
    if target < 0:
        return source == -1
    if target >= pairs.target_length:
        return source == pairs.source_length
    if source <= pairs.low[target] or source >= pairs.high[target]:
        return pairs.high[target] >= 0 and (source == pairs.low[target] or source == pairs.high[target])
    for i in range(pairs.target_links[target], pairs.target_links[target + 1]):
        if source_of(pairs.links[i]) == source:
            return True
    return False


@cython.final
cdef class Blocks:
    """The `phrase` model, or with blocks of any length `hier`.

    Moses looks at the blocks that end in the row beside a phrase pair, even for the next phrase.
    """

    def __init__(self, bint any_length):
        self.any_length = any_length

    cdef int orient(self, PhrasePairs pairs, Orientations* found) except -1:
        """Find each row's blocks once, for the phrase pairs that start just after it or end just before it."""
        cdef int row, i, number
        pairs.index_ends()
        self.source_length = pairs.source_length
        self.start_rows.assign(pairs.source_length, NO_ROW)
        self.end_rows.assign(pairs.source_length, NO_ROW)
        for row in range(-1, pairs.target_length + 1):
            PyErr_CheckSignals()
            self._find_blocks(pairs, row)
            if row + 1 < pairs.target_length:
                for number in range(pairs.starting[row + 1], pairs.starting[row + 2]):
                    found[number].previous = self._orientation(pairs, pairs.phrases[number], PREVIOUS)
            if row > 0:
                for i in range(pairs.ending[row - 1], pairs.ending[row]):
                    number = pairs.by_end[i]
                    found[number].next = self._orientation(pairs, pairs.phrases[number], NEXT)
        return 0

    cdef int _orientation(self, PhrasePairs pairs, Phrase phrase, int direction) noexcept:
        cdef int left = phrase.source_start - 1, right = phrase.source_end + 1
        cdef Sides touching = _unless_both(_corner_links(pairs, phrase, self.row))
        touching.left |= left >= 0 and self.end_rows[left] == self.row
        touching.right |= right < self.source_length and self.start_rows[right] == self.row
        return _decide(touching, Sides(self.first_end < left, self.last_start > right), direction)

    cdef void _find_blocks(self, PhrasePairs pairs, int row) noexcept:
        self.row, self.first_end, self.last_start = row, self.source_length, -1
        if not 0 <= row < pairs.target_length:
            return
        if self.any_length:
            self._mark_any_length(pairs)
        else:
            self._mark_phrases(pairs)

    cdef void _mark_phrases(self, PhrasePairs pairs) noexcept:
        cdef int i
        for i in range(pairs.ending[self.row], pairs.ending[self.row + 1]):
            self._mark_start(pairs.phrases[pairs.by_end[i]].source_start)
            self._mark_end(pairs.phrases[pairs.by_end[i]].source_end)

    cdef void _mark_any_length(self, PhrasePairs pairs) noexcept:
        """Grow a block back from the row. Its source span may also widen over unlinked words."""
        cdef int first_row, source, low = self.source_length, high = -1
        for first_row in range(self.row, -1, -1):
            low, high = min(low, pairs.low[first_row]), max(high, pairs.high[first_row])
            if high < 0 or not pairs.is_closed(low, high, first_row, self.row):
                continue
            source = low
            while (source == low or pairs.is_unlinked(source)) and self.start_rows[source] != self.row:
                self._mark_start(source)
                source -= 1
            source = high
            while (source == high or pairs.is_unlinked(source)) and self.end_rows[source] != self.row:
                self._mark_end(source)
                source += 1

    cdef void _mark_start(self, int source) noexcept:
        self.start_rows[source] = self.row
        if source < self.source_length - 1:  # Moses's search for a distant block stops short of the last word
            self.last_start = max(self.last_start, source)

    cdef void _mark_end(self, int source) noexcept:
        self.end_rows[source] = self.row
        self.first_end = min(self.first_end, source)
