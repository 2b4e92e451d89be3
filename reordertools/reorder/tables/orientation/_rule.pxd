# The orientation of a step from one source span to the next, as Moses's decoder finds it.
#
#     LEFT      SWAP      the span before      MONOTONE      RIGHT
#     [   ] ... [   ]     [             ]      [      ]  ... [   ]
#
# Spans that overlap count as LEFT. A sentence starts with the span (-1, -1), and ends with (length, length).

# In the order of Moses's mslr columns.
cdef enum Orientation:
    MONOTONE, SWAP, LEFT, RIGHT

# A phrase has a count for each orientation towards the phrase before it, and then for each towards the next.
cdef enum:
    ORIENTATIONS = 4
    PREVIOUS = 0
    NEXT = ORIENTATIONS
    COUNTS = 2 * ORIENTATIONS

# Both ends are inside.
cdef struct Span:
    int start, end


cdef inline Orientation orientation_of(Span before, Span after) noexcept:
    """How `after` lies beside `before` in the source. Branches would often be mispredicted, so it has none."""
    cdef int goes_left = after.start <= before.end
    cdef int touches = (after.start == before.end + 1) | (after.end == before.start - 1)
    return <Orientation>(touches * (MONOTONE + goes_left) + (1 - touches) * (RIGHT - goes_left))
