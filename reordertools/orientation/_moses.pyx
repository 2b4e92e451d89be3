"""Orientations as Moses's `extract` decides them, oddities included: its tables are the reference."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals

from reordertools.orientation._phrases cimport LEFT, MONOTONE, RIGHT, SWAP, Phrase


cdef inline bint _linked(PhrasePairs pairs, int source, int target) noexcept:
    """The corners before and after the sentence pair count as links."""
    cdef int i
    if target < 0:
        return source == -1
    if target >= pairs.target_length:
        return source == pairs.source_length
    if source <= pairs.low[target] or source >= pairs.high[target]:
        return pairs.high[target] >= 0 and (source == pairs.low[target] or source == pairs.high[target])
    for i in range(pairs.target_links[target], pairs.target_links[target + 1]):
        if pairs.links[i].second == source:
            return True
    return False


cdef inline int _by_words(PhrasePairs pairs, Phrase phrase, bint forward) noexcept:
    cdef int row = phrase.target_end + 1 if forward else phrase.target_start - 1
    cdef bint before = _linked(pairs, phrase.source_start - 1, row), after = _linked(pairs, phrase.source_end + 1, row)
    if before != after:
        return MONOTONE if after == forward else SWAP
    if before or not 0 <= row < pairs.target_length or pairs.high[row] < 0:
        return RIGHT
    before, after = pairs.low[row] < phrase.source_start, pairs.high[row] > phrase.source_end
    return LEFT if before != after and before == forward else RIGHT


cdef void orient_by_words(PhrasePairs pairs, unsigned char* orientations) noexcept:
    cdef size_t i
    for i in range(pairs.phrases.size()):
        orientations[i] = _by_words(pairs, pairs.phrases[i], False) + 4 * _by_words(pairs, pairs.phrases[i], True)


cdef int orient_jumps_by_paths(PhrasePairs pairs, unsigned char* orientations) except -1:
    """Give each jump from the previous phrase the side that it has on the graph's paths.

    `extract` says "right" whenever it finds blocks on both sides, or on neither. On a path, the previous phrase
    is one of those that end nearest before this one. They share their last linked word, so that word decides.
    """
    cdef int target, i, last_linked = -1, comes_from = -1
    for target in range(pairs.target_length):
        for i in range(pairs.starting[target], pairs.starting[target + 1]):
            if orientations[i] % 4 in (LEFT, RIGHT):
                orientations[i] -= orientations[i] % 4
                orientations[i] += LEFT if comes_from > pairs.phrases[i].source_end else RIGHT
        if pairs.high[target] >= 0:
            last_linked = pairs.high[target]
        if pairs.ending[target] < pairs.ending[target + 1]:
            comes_from = last_linked
    return 0


cdef int orient_next_by_coverage(PhrasePairs pairs, unsigned char* orientations) except -1:
    """Replace each next-phrase orientation by the one that Moses's hierarchical decoder would find.

    It calls a step monotone if it goes right and the word right of the phrase is not yet translated,
    and a swap if it goes left and the word left of the phrase is not. `extract` counts something else.
    """
    cdef int length = pairs.source_length, i, orientation
    cdef Phrase phrase
    # The last target position of the nearest linked word on each side of each source position.
    cdef vector[int] from_left = vector[int](length + 1, -1), from_right = vector[int](length + 1, -1)
    cdef vector[int] next_source = vector[int](pairs.target_length + 1, length)
    for i in range(pairs.target_links[pairs.target_length]):
        from_left[pairs.links[i].second + 1] = from_right[pairs.links[i].second] = pairs.links[i].first
    from_right[length] = pairs.target_length
    for i in range(length):
        if pairs.is_unlinked(i):
            from_left[i + 1] = from_left[i]
        if pairs.is_unlinked(length - 1 - i):
            from_right[length - 1 - i] = from_right[length - i]
    for i in reversed(range(pairs.target_length)):
        next_source[i] = pairs.low[i] if pairs.high[i] >= 0 else next_source[i + 1]
    for i in range(<int>pairs.phrases.size()):
        phrase = pairs.phrases[i]
        if next_source[phrase.target_end + 1] > phrase.source_end:
            orientation = MONOTONE if from_right[phrase.source_end + 1] > phrase.target_end else RIGHT
        else:
            orientation = SWAP if from_left[phrase.source_start] > phrase.target_end else LEFT
        orientations[i] = orientations[i] % 4 + 4 * orientation
    return 0


@cython.final
cdef class Corners:
    """The `phrase` model, or with blocks of any length `hier`.

    Moses looks at the blocks that end in the target row beside a phrase pair, even for the next phrase.
    """

    def __init__(self, bint any_length):
        self.any_length = any_length

    cdef int orient(self, PhrasePairs pairs, unsigned char* orientations) except -1:
        cdef int row, i, number, by_words, orientation
        cdef Phrase phrase
        cdef bint closes_before, opens_after, closes_far_before, opens_far_after, forward
        # Shifted by one, so that positions -1 and the length can be looked up.
        self.opens.assign(pairs.source_length + 2, -2)
        self.closes.assign(pairs.source_length + 2, -2)
        for row in range(-1, pairs.target_length + 1):
            PyErr_CheckSignals()
            self._mark_row(pairs, row)
            for forward in range(2):
                if row < 1 if forward else row + 1 >= pairs.target_length:
                    continue
                for i in range(
                    pairs.ending[row - 1] if forward else pairs.starting[row + 1],
                    pairs.ending[row] if forward else pairs.starting[row + 2],
                ):
                    number = pairs.by_end[i] if forward else i
                    phrase = pairs.phrases[number]
                    by_words = _by_words(pairs, phrase, forward)
                    closes_before = self.closes[phrase.source_start] == row
                    opens_after = self.opens[phrase.source_end + 2] == row
                    closes_far_before = self.first_close <= phrase.source_start - 2
                    opens_far_after = self.last_open >= phrase.source_end + 2
                    if by_words == MONOTONE or (opens_after if forward else closes_before):
                        orientation = MONOTONE
                    elif by_words == SWAP or closes_before or opens_after:
                        orientation = SWAP
                    elif closes_far_before != opens_far_after and closes_far_before == forward:
                        orientation = LEFT
                    else:
                        orientation = RIGHT
                    orientations[number] = orientations[number] + 4 * orientation if forward else orientation
        return 0

    cdef void _mark_row(self, PhrasePairs pairs, int row) noexcept:
        cdef int i, start, low = pairs.source_length, high = -1, marked_low = -1, marked_high = -1, at
        self.row, self.first_close, self.last_open = row, pairs.source_length, -1
        if not 0 <= row < pairs.target_length:
            return
        if not self.any_length:
            for i in range(pairs.ending[row], pairs.ending[row + 1]):
                self._mark(pairs.phrases[pairs.by_end[i]].source_start, pairs.phrases[pairs.by_end[i]].source_end)
            return
        for start in range(row, -1, -1):
            low, high = min(low, pairs.low[start]), max(high, pairs.high[start])
            if high < 0 or not pairs.is_closed(low, high, start, row):
                continue
            at = low
            while low != marked_low and (at == low or pairs.is_unlinked(at)):
                self._mark(at, high)
                at -= 1
            at = high
            while high != marked_high and (at == high or pairs.is_unlinked(at)):
                self._mark(low, at)
                at += 1
            marked_low, marked_high = low, high

    cdef void _mark(self, int start, int end) noexcept:
        self.opens[start + 1] = self.closes[end + 1] = self.row
        self.first_close = min(self.first_close, end)
        if start + 3 < <int>self.opens.size():  # Moses's search stops short of the last source word
            self.last_open = max(self.last_open, start)
