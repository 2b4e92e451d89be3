# cython: boundscheck=False, wraparound=False
"""Adam's step (Kingma and Ba 2015) for some rows of a matrix, and finding the rows that a batch has used.

In: gradients, and the rows that they belong to. Out: those rows' new moments and weights, in place.
Two words with the features (7, 2) and (7, 5) use the rows 7, 2 and 5, and row 7 gets the gradients of both.
"""

from libc.math cimport sqrtf

from reordertools.base.runtime.hash_table cimport Index, IndexSlot
from reordertools.base.runtime.wide cimport Unshared, wide

import numpy as np

cdef struct Rates:
    float step, mean_decay, square_decay


def gradients_by_feature(const int[:, ::1] features, const float[:, ::1] of_words):
    """The distinct features, and for each the sum of its words' gradients. Both arguments have a row for each word."""
    used_array = np.empty(features.size, np.int32)
    sums_array = np.zeros((features.size, of_words.shape[1]), np.float32)
    cdef int[::1] used = used_array
    cdef float[:, ::1] sums = sums_array
    cdef Index rows
    cdef IndexSlot* slot
    cdef Py_ssize_t word, column, unit, row
    rows.reserve(used.shape[0])
    for word in range(features.shape[0]):
        for column in range(features.shape[1]):
            slot = rows.find(features[word, column] + 1)
            row = slot.value if slot.code else rows.size()
            rows.fill(slot, features[word, column] + 1, row)
            used[row] = features[word, column]
            for unit in range(of_words.shape[1]):
                sums[row, unit] += of_words[word, unit]
    return used_array[:rows.size()], sums_array[:rows.size()]


def adam_step(
    const float[:, ::1] gradients, const int[::1] rows, float rate, float mean_decay, float square_decay,
    float[:, ::1] means, float[:, ::1] squares, float[:, ::1] weights,
):
    cdef Rates rates = Rates(rate, mean_decay, square_decay)
    cdef Py_ssize_t i, row
    for i in range(rows.shape[0]):
        row = rows[i]
        wide(_move(&gradients[i, 0], rates, weights.shape[1], &means[row, 0], &squares[row, 0], &weights[row, 0]))


cdef int _move(
    const float* gradients, Rates rates, Py_ssize_t size, Unshared means, Unshared squares, Unshared weights
) noexcept:
    cdef Py_ssize_t unit
    cdef float gradient, tiny = 1e-8
    for unit in range(size):
        gradient = gradients[unit]
        means[unit] = gradient + rates.mean_decay * (means[unit] - gradient)
        squares[unit] = gradient * gradient + rates.square_decay * (squares[unit] - gradient * gradient)
        weights[unit] -= rates.step * means[unit] / (sqrtf(squares[unit]) + tiny)
    return 0
