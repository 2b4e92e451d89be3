cimport cython
from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

from reordertools.base.runtime.wide cimport LANES

cpdef enum:
    FAR = 7                # all jumps of this many words or more, to one side, share a bucket
    BUCKETS = 2 * FAR + 1  # a jump of d words is in bucket FAR + d
    COMMON_STEMS = 1000    # each has jump tables of its own
    OTHER_STEMS = COMMON_STEMS
    SENTENCE_START = COMMON_STEMS + 1
    TABLES = COMMON_STEMS + 2

# The three words that a jump depends on.
cpdef enum:
    LEAVING, ARRIVING, EMITTING, ROLES

# What a step needs for as many places as a vector holds. Column FAR + d has the weight of the jump between each place
# and the one d to its right. The outer two columns have the place's own factor of any far jump.
cdef struct Band:
    float[BUCKETS][LANES] columns

# The transition matrix, as a step one way reads it.
cdef struct Matrix:
    Band* bands
    float* far_left   # by place: its factor of a far jump, if it is the left end,
    float* far_right  # and if it is the right end


cdef inline float least_count() noexcept:
    """Most jumps are far less likely than this, and counting them would take most of the time."""
    return 0.01


@cython.final
cdef class Jumps:
    cdef const float[:, :, ::1] weights  # by role, table and bucket
    cdef float[:, :, ::1] counts
    cdef int places, stride
    cdef vector[int] tables              # by place
    cdef vector[Band] bands
    cdef vector[float] rows
    cdef Matrix by_arrival, by_origin
    cdef float* left_sums                # by place: what a step has added up far to its left,
    cdef float* right_sums               # and far to its right

    cdef int start_counting(self) except -1
    cdef int lay_out(self, const uint32_t* stems, int length) except -1
    cdef void push_forward(self, const float* before, uint32_t emitted, float* after) noexcept
    cdef void pull_back(self, const float* after, uint32_t emitted, float* before) noexcept
    cdef void count(self, int origin, int to, uint32_t emitted, float around) noexcept
    cdef int _allocate(self) except -1
    cdef inline float _factor(self, int role, int place, int distance) noexcept
    cdef inline int _step(self, Matrix matrix, int sign, uint32_t emitted, const float* values, float* sums) noexcept
    cdef inline void _sum_far(self, Matrix matrix, const float* values) noexcept
