# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""The HMM's transitions within one sentence: the weight of a jump from the last linked word to the next.

Place 0 is the start of the sentence, and word i is at place i + 1. A jump's weight is the product of three
tables' entries for its distance: that of the word it leaves (He 2007), of the word it arrives at, and of the word
that is emitted there. The places in a far bucket share its weight. With `de grote hond` and the emitted `dog`:

    weight(de -> hond) = LEAVING[de][+2] * ARRIVING[hond][+2] * EMITTING[dog][+2]

Near jumps are a narrow band of the transition matrix, and far ones are running sums, so a step through the
matrix takes time linear in the sentence. Rows of numbers by place need FAR zeros before and after them.
"""

cimport cython

from reordertools.base.runtime.vectors cimport zeroed
from reordertools.base.runtime.wide cimport Unshared, whole_vectors, wide

import numpy as np


cdef inline int table_of(uint32_t stem) noexcept:
    return min(stem, <uint32_t>OTHER_STEMS)


cdef inline float* entry(Matrix matrix, unsigned place, int offset) noexcept:
    return &matrix.bands[place // LANES].columns[FAR + offset][place % LANES]


@cython.final
cdef class Jumps:
    def __init__(self, weights):
        self.weights = weights

    cdef int start_counting(self) except -1:
        """Call this before `count`. Making the counts takes longer than aligning a short pair."""
        self.counts = np.zeros((ROLES, TABLES, BUCKETS), np.float32)
        return 0

    cdef int lay_out(self, const uint32_t* stems, int length) except -1:
        """Multiply what depends on this sentence alone."""
        cdef int place, distance, origin, to
        cdef float weight
        self.places = length + 1
        self.tables.assign(1, SENTENCE_START)
        for place in range(length):
            self.tables.push_back(table_of(stems[place]))
        self._allocate()
        for distance in range(1 - FAR, FAR):
            for to in range(max(1, distance), self.places + min(0, distance)):
                origin = to - distance
                weight = self._factor(LEAVING, origin, distance) * self._factor(ARRIVING, to, distance)
                entry(self.by_arrival, to, -distance)[0] = entry(self.by_origin, origin, distance)[0] = weight
        for place in range(self.places):
            weight = self._factor(LEAVING, place, FAR) / max(1, self.places - place - FAR)
            self.by_arrival.far_left[place] = entry(self.by_origin, place, FAR)[0] = weight
            weight = self._factor(LEAVING, place, -FAR) / max(1, place - FAR)
            self.by_arrival.far_right[place] = entry(self.by_origin, place, -FAR)[0] = weight
        for to in range(1, self.places):
            self.by_origin.far_right[to] = entry(self.by_arrival, to, -FAR)[0] = self._factor(ARRIVING, to, FAR)
            self.by_origin.far_left[to] = entry(self.by_arrival, to, FAR)[0] = self._factor(ARRIVING, to, -FAR)
        return 0

    cdef int _allocate(self) except -1:
        cdef int width = whole_vectors(self.places)
        self.stride = width + 2 * FAR
        zeroed(self.bands, 2 * width // LANES)
        zeroed(self.rows, 6 * width)
        cdef float* rows = self.rows.data()
        self.by_arrival = Matrix(self.bands.data(), rows, rows + width)
        self.by_origin = Matrix(self.bands.data() + width // LANES, rows + 2 * width, rows + 3 * width)
        self.left_sums, self.right_sums = rows + 4 * width, rows + 5 * width
        return 0

    cdef inline float _factor(self, int role, int place, int distance) noexcept:
        return self.weights[role, self.tables[place], FAR + distance]

    cdef void push_forward(self, const float* before, uint32_t emitted, float* after) noexcept:
        """after[to] = the sum, over all origins, of before[origin] * weight(origin -> to)"""
        wide(self._step(self.by_arrival, -1, emitted, before, after))

    cdef void pull_back(self, const float* after, uint32_t emitted, float* before) noexcept:
        """before[origin] = the sum, over all places to jump to, of weight(origin -> to) * after[to]"""
        wide(self._step(self.by_origin, 1, emitted, after, before))

    cdef inline int _step(self, Matrix matrix, int sign, uint32_t emitted, const float* values, float* sums) noexcept:
        """The jump between a place and the one `offset` to its right has the distance `sign * offset`."""
        cdef const float* emitting = &self.weights[<int>EMITTING, table_of(emitted), <int>FAR]
        cdef int band, first
        self._sum_far(matrix, values)
        for band in range(whole_vectors(self.places) // LANES):
            first = band * LANES
            _step_band(
                &matrix.bands[band], emitting, sign, values + first, self.left_sums + first, self.right_sums + first,
                sums + first,
            )
        return 0

    cdef inline void _sum_far(self, Matrix matrix, const float* values) noexcept:
        """For each place, add up the values that stand FAR or more places to each side, times their factors."""
        cdef int first, last = self.places - 1
        cdef float left = 0, right = 0
        for first in range(self.places - FAR):
            left += values[first] * matrix.far_left[first]
            right += values[last] * matrix.far_right[last]
            self.left_sums[first + FAR], self.right_sums[last - FAR] = left, right
            last -= 1

    cdef void count(self, int origin, int to, uint32_t emitted, float around) noexcept:
        """Count a jump by its posterior: its own weight, times that of all the paths `around` it."""
        cdef int distance = min(max(to - origin, -<int>FAR), <int>FAR), bucket = FAR + distance
        cdef int table = table_of(emitted)
        cdef float weight = entry(self.by_origin, origin, distance)[0]
        if abs(distance) == FAR:
            weight *= entry(self.by_arrival, to, -distance)[0]
        cdef float posterior = around * weight * self.weights[<int>EMITTING, table, bucket]
        if posterior >= least_count():
            self.counts[<int>LEAVING, self.tables[origin], bucket] += posterior
            self.counts[<int>ARRIVING, self.tables[to], bucket] += posterior
            self.counts[<int>EMITTING, table, bucket] += posterior


cdef inline void _step_band(
    const Band* band, const float* emitting, int sign, const float* values, const float* left_sums,
    const float* right_sums, Unshared sums,
) noexcept:
    cdef int lane, offset
    cdef float near, left, right
    for lane in range(LANES):
        near = 0
        for offset in range(1 - FAR, FAR):
            near += values[lane + offset] * (band.columns[FAR + offset][lane] * emitting[sign * offset])
        left = left_sums[lane] * (band.columns[0][lane] * emitting[-sign * FAR])
        right = right_sums[lane] * (band.columns[2 * FAR][lane] * emitting[sign * FAR])
        sums[lane] = near + (left + right)
