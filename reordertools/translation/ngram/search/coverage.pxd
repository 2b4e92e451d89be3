# Which source words a hypothesis has translated: all before the first gap, and those in a mask that starts there.
#
#     words   0 1 2 3 4 5 6       x is translated
#             x x . x x . .       gap = 2, mask = 0b00110, with bit 0 for word 2

from libc.stdint cimport uint64_t

from reordertools.translation.ngram.model.records cimport MASK_BITS

cdef extern from *:
    int trailing_zeros "__builtin_ctzll"(unsigned long long) noexcept
    int leading_zeros "__builtin_clzll"(unsigned long long) noexcept
    int count_ones "__builtin_popcountll"(unsigned long long) noexcept

cdef enum:
    # How far past the gap a word may be translated. The mask's top bit stays clear, so it always holds the next gap.
    WINDOW = MASK_BITS - 2

cdef struct Coverage:
    int gap
    uint64_t mask


cdef inline bint can_cover(Coverage coverage, int first, int last, uint64_t words) noexcept:
    """`words` is a mask whose bit 0 is the word `first`, which is not before the gap."""
    return last - coverage.gap <= WINDOW and not coverage.mask & words << (first - coverage.gap)


cdef inline Coverage covering(Coverage coverage, int first, uint64_t words) noexcept:
    cdef uint64_t mask = coverage.mask | words << (first - coverage.gap)
    cdef int filled = trailing_zeros(~mask)
    return Coverage(coverage.gap + filled, mask >> filled)


cdef inline int next_stretch(Coverage* coverage, int length) noexcept:
    """Cover the first stretch of untranslated words, and return its end."""
    if not coverage.mask:
        coverage.gap = length
        return length
    cdef int size = trailing_zeros(coverage.mask), end = coverage.gap + size
    coverage[0] = covering(coverage[0], coverage.gap, (<uint64_t>1 << size) - 1)
    return end


cdef inline int jumps_needed(Coverage coverage, int next_word, int length, int distortion_limit) noexcept:
    """One for each stretch of untranslated words, but none for a stretch that can be finished from `next_word`."""
    cdef int remaining = length - coverage.gap, here = next_word - coverage.gap, stretch_end
    if not coverage.mask:
        return remaining > 0 and here != 0
    cdef int top = MASK_BITS - leading_zeros(coverage.mask)
    cdef int stretches = count_ones(coverage.mask & ~(coverage.mask << 1)) + (top < remaining)
    if 0 <= here < remaining and not coverage.mask >> here & 1:
        stretch_end = here + trailing_zeros(coverage.mask >> here) if here < top else remaining
        if here == 0 or stretch_end <= distortion_limit:  # from its end, the gap must still be within reach
            stretches -= 1
    return stretches
