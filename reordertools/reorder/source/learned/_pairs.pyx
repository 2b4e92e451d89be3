# cython: boundscheck=False, wraparound=False
"""The hidden layer for each pair of words, in one pass over memory where NumPy would make many.

In: float32 arrays, whose sizes `network.py` makes fit. Out: results in the arrays that are given last.

The pair of the words i < j scores  output . max(0, left[i] + right[j] + distances[j - i - 1]):

    left[i]   right[j]   distance   output
      0.5       0.25       0.25       2        max(0, 1) * 2
     -1         0.25       0.25       3      + max(0, -0.5) * 3   =  2
"""

from cpython.exc cimport PyErr_CheckSignals
from libcpp.vector cimport vector

from reordertools.base.runtime.wide cimport Unshared, sum_by_lanes, wide

cdef enum:
    LEFT, RIGHT

# The pairs at one distance in all the sentences, as rows of units.
cdef struct Pairs:
    const float* left
    const float* right
    const float* distance
    int count, units


def score_pairs(
    const float[:, :, :, ::1] sides, const float[:, ::1] distances, const float[::1] output, float[:, ::1] scores
):
    """`sides` is [left or right, position, sentence, unit], and `scores` is [pair, sentence]."""
    cdef vector[float] shares = vector[float](sides.shape[3])
    cdef int distance, first = 0
    cdef Pairs pairs
    for distance in range(1, sides.shape[1]):
        PyErr_CheckSignals()
        pairs = _pairs_at(distance, sides, distances)
        wide(_score(pairs, &output[0], shares.data(), &scores[first, 0]))
        first += sides.shape[1] - distance


def add_pair_gradients(
    const float[:, :, :, ::1] sides, const float[:, ::1] distances, const float[:, ::1] of_scores,
    float[:, :, :, ::1] of_sides, float[:, ::1] of_distances,
):
    """Each pair's gradient goes to the units that were active in it. The caller multiplies by `output`."""
    cdef int distance, first = 0
    cdef Pairs pairs
    cdef float* of_left
    cdef float* of_right
    cdef float* of_distance
    for distance in range(1, sides.shape[1]):
        PyErr_CheckSignals()
        pairs, of_distance = _pairs_at(distance, sides, distances), &of_distances[_row_for(distance, distances), 0]
        of_left, of_right = &of_sides[<int>LEFT, 0, 0, 0], &of_sides[<int>RIGHT, distance, 0, 0]
        wide(_pass_back(pairs, &of_scores[first, 0], of_left, of_right, of_distance))
        first += sides.shape[1] - distance


cdef inline Py_ssize_t _row_for(Py_ssize_t distance, const float[:, ::1] distances) noexcept:
    return min(distance, distances.shape[0]) - 1


cdef Pairs _pairs_at(int distance, const float[:, :, :, ::1] sides, const float[:, ::1] distances) noexcept:
    return Pairs(
        left=&sides[<int>LEFT, 0, 0, 0],
        right=&sides[<int>RIGHT, distance, 0, 0],
        distance=&distances[_row_for(distance, distances), 0],
        count=(sides.shape[1] - distance) * sides.shape[2],
        units=sides.shape[3],
    )


cdef int _score(Pairs pairs, const float* output, Unshared shares, float* scores) noexcept:
    cdef Py_ssize_t pair, unit, at
    for pair in range(pairs.count):
        for unit in range(pairs.units):
            at = pair * pairs.units + unit
            shares[unit] = output[unit] * max(pairs.left[at] + pairs.right[at] + pairs.distance[unit], <float>0)
        scores[pair] = sum_by_lanes(shares, pairs.units)
    return 0


cdef int _pass_back(
    Pairs pairs, const float* of_scores, Unshared of_left, Unshared of_right, Unshared of_distance
) noexcept:
    cdef Py_ssize_t pair, unit, at
    cdef float gradient, passed
    for pair in range(pairs.count):
        gradient = of_scores[pair]
        for unit in range(pairs.units):
            at = pair * pairs.units + unit
            passed = gradient if pairs.left[at] + pairs.right[at] + pairs.distance[unit] > <float>0 else <float>0
            of_left[at] += passed
            of_right[at] += passed
            of_distance[unit] += passed
    return 0
