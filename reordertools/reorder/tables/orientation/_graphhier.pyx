"""The `graphhier` orientations: those that Moses's hierarchical decoder tests, where its training counts others.

In: the phrase pairs of one sentence pair. Out: each one's orientation towards the previous phrase and the next.

When `A B C D E` is translated in the order `D B E A C`:

    A comes after E, far to its right, so the step is LEFT. Moses's training says RIGHT.
    After B the decoder goes right, to E, and the word beside B is not yet translated, so that step is MONOTONE.

The decoder joins only two neighbouring blocks at a time, so it misses a block such as `2 4 1 3` unless that is one
phrase.
"""

from libcpp.vector cimport vector

from reordertools.base.formats._links cimport source_of, target_of
from reordertools.reorder.tables.phrases._pairs cimport Phrase
from reordertools.reorder.tables.orientation._rule cimport LEFT, MONOTONE, RIGHT, SWAP

cdef enum:
    BEFORE_THE_START = -1


cdef int orient_for_decoder(PhrasePairs pairs, Blocks blocks, Orientations* found) except -1:
    blocks.orient(pairs, found)
    _give_jumps_their_side(pairs, found)
    return _orient_next_by_coverage(pairs, found)


cdef void _give_jumps_their_side(PhrasePairs pairs, Orientations* found) noexcept:
    """On the graph's paths, the previous phrase is one of those that end nearest before this one.

    They share their last linked word, so that word says which side a jump comes from.
    """
    cdef int target, number, last_linked = BEFORE_THE_START, comes_from = BEFORE_THE_START
    for target in range(pairs.target_length):
        for number in range(pairs.starting[target], pairs.starting[target + 1]):
            if found[number].previous in (LEFT, RIGHT):
                found[number].previous = LEFT if comes_from > pairs.phrases[number].source_end else RIGHT
        if pairs.high[target] >= 0:
            last_linked = pairs.high[target]
        if pairs.ending[target] < pairs.ending[target + 1]:
            comes_from = last_linked


cdef int _orient_next_by_coverage(PhrasePairs pairs, Orientations* found) except -1:
    """A step right is monotone, and a step left is a swap, if the word on that side is not yet translated."""
    cdef vector[int] left_turns, right_turns, next_sources
    cdef Phrase phrase
    cdef size_t number
    _find_turns(pairs, left_turns, right_turns)
    _find_next_sources(pairs, next_sources)
    for number in range(pairs.phrases.size()):
        phrase = pairs.phrases[number]
        if next_sources[phrase.target_end + 1] > phrase.source_end:
            found[number].next = MONOTONE if right_turns[phrase.source_end + 1] > phrase.target_end else RIGHT
        else:
            found[number].next = SWAP if left_turns[phrase.source_start] > phrase.target_end else LEFT
    return 0


cdef int _find_turns(PhrasePairs pairs, vector[int]& left_turns, vector[int]& right_turns) except -1:
    """For the gap before each source word: the target position that translates the nearest linked word on each side."""
    cdef int length = pairs.source_length, i, source
    left_turns.assign(length + 1, BEFORE_THE_START)
    right_turns.assign(length + 1, pairs.target_length)
    for i in range(pairs.target_links[pairs.target_length]):
        source = source_of(pairs.links[i])
        left_turns[source + 1] = right_turns[source] = target_of(pairs.links[i])
    for source in range(length):
        if pairs.is_unlinked(source):
            left_turns[source + 1] = left_turns[source]
    for source in reversed(range(length)):
        if pairs.is_unlinked(source):
            right_turns[source] = right_turns[source + 1]
    return 0


cdef int _find_next_sources(PhrasePairs pairs, vector[int]& next_sources) except -1:
    """For each target position: the first source word of the next linked target word, from there on."""
    cdef int target
    next_sources.assign(pairs.target_length + 1, pairs.source_length)
    for target in reversed(range(pairs.target_length)):
        next_sources[target] = pairs.low[target] if pairs.high[target] >= 0 else next_sources[target + 1]
    return 0
