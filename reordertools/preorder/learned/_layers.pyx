# cython: boundscheck=False, wraparound=False
"""The network's arithmetic between its matrix products, in one pass over memory where NumPy would make many.

In: float32 arrays, whose sizes `network.py` and `training.py` make fit. Out: results in the arrays that are given last.

The pair of the words i < j scores  output . max(0, left[i] + right[j] + distances[j - i - 1]):

    left[i]   right[j]   distance   output
      0.5       0.25       0.25       2        max(0, 1) * 2
     -1         0.25       0.25       3      + max(0, -0.5) * 3   =  2

An LSTM's four gates stand side by side in each row: write, keep, read and candidate.
The inner loops are kept short, since the compiler makes vector code only of those that use few arrays.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport sqrtf
from libcpp.vector cimport vector

cdef enum:
    WRITE, KEEP, READ, CANDIDATE

cdef enum:
    LEFT, RIGHT


def score_pairs(
    const float[:, :, :, ::1] sides, const float[:, ::1] distances, const float[::1] output, float[:, ::1] scores
):
    """`sides` is [left or right, position, sentence, unit], and `scores` is [pair, sentence]."""
    cdef Py_ssize_t length = sides.shape[1], size = sides.shape[3], sentence, distance, word, pair, row, unit
    cdef vector[float] shares = vector[float](size)
    cdef float total
    for sentence in range(sides.shape[2]):
        PyErr_CheckSignals()
        pair = 0
        for distance in range(1, length):
            row = min(distance, distances.shape[0]) - 1
            for word in range(length - distance):
                for unit in range(size):
                    total = sides[LEFT, word, sentence, unit] + sides[RIGHT, word + distance, sentence, unit]
                    shares[unit] = output[unit] * max(total + distances[row, unit], <float>0)
                scores[pair, sentence] = _sum(shares.data(), size)
                pair += 1


cdef inline float _sum(float* values, Py_ssize_t size) noexcept:
    """By folding them in four, which vector code can do. This overwrites them."""
    cdef Py_ssize_t part, i
    cdef float total = 0
    while size % 16 == 0:
        part = size // 4
        for i in range(part):
            values[i] += values[part + i] + values[2 * part + i] + values[3 * part + i]
        size = part
    for i in range(size):
        total += values[i]
    return total


def add_pair_gradients(
    const float[:, :, :, ::1] sides, const float[:, ::1] distances, const float[:, ::1] of_scores,
    float[:, :, :, ::1] of_sides, float[:, ::1] of_distances,
):
    """Each pair's gradient goes to the units that were active in it. The caller multiplies by `output`."""
    cdef Py_ssize_t length = sides.shape[1], size = sides.shape[3], sentence, distance, word, pair, row, unit
    cdef vector[float] passed = vector[float](size)
    cdef float gradient, total
    for sentence in range(sides.shape[2]):
        PyErr_CheckSignals()
        pair = 0
        for distance in range(1, length):
            row = min(distance, distances.shape[0]) - 1
            for word in range(length - distance):
                gradient = of_scores[pair, sentence]
                for unit in range(size):
                    total = sides[LEFT, word, sentence, unit] + sides[RIGHT, word + distance, sentence, unit]
                    passed[unit] = gradient if total + distances[row, unit] > <float>0 else <float>0
                for unit in range(size):
                    gradient = passed[unit]
                    of_sides[LEFT, word, sentence, unit] += gradient
                    of_sides[RIGHT, word + distance, sentence, unit] += gradient
                    of_distances[row, unit] += gradient
                pair += 1


def update_cells(float[:, :, ::1] gates, const float[:, ::1] before, float[:, ::1] after):
    """`gates` is [sentence, gate, unit], after tanh. (tanh + 1) / 2 is a sigmoid, which the first three become."""
    cdef Py_ssize_t sentence, gate, unit
    cdef float half = 0.5
    for sentence in range(gates.shape[0]):
        for gate in range(CANDIDATE):
            for unit in range(gates.shape[2]):
                gates[sentence, gate, unit] = gates[sentence, gate, unit] * half + half
        for unit in range(gates.shape[2]):
            after[sentence, unit] = (
                gates[sentence, KEEP, unit] * before[sentence, unit]
                + gates[sentence, WRITE, unit] * gates[sentence, CANDIDATE, unit]
            )


def cell_gradients(
    const float[:, ::1] before, const float[:, ::1] squashed, const float[:, ::1] of_states,
    float[:, ::1] of_cells, float[:, :, ::1] gates,
):
    """One step back. `of_cells` becomes that of the step before, and each gate the gradient of its sum."""
    cdef Py_ssize_t sentence, size = gates.shape[2]
    for sentence in range(gates.shape[0]):
        _cell_gradients(
            &before[sentence, 0], &squashed[sentence, 0], &of_states[sentence, 0], &of_cells[sentence, 0],
            &gates[sentence, 0, 0], size,
        )


cdef inline void _cell_gradients(
    const float* before, const float* squashed, const float* of_state, float* of_cell, float* gates, Py_ssize_t size
) noexcept:
    cdef float* write = gates + WRITE * size
    cdef float* keep = gates + KEEP * size
    cdef float* read = gates + READ * size
    cdef float* candidate = gates + CANDIDATE * size
    cdef float gate
    cdef Py_ssize_t unit
    for unit in range(size):
        gate = read[unit]
        of_cell[unit] += of_state[unit] * gate * _tanh_slope(squashed[unit])
        read[unit] = of_state[unit] * squashed[unit] * _gate_slope(gate)
    for unit in range(size):
        gate = write[unit]
        write[unit] = of_cell[unit] * candidate[unit] * _gate_slope(gate)
        candidate[unit] = of_cell[unit] * gate * _tanh_slope(candidate[unit])
    for unit in range(size):
        gate = keep[unit]
        keep[unit] = of_cell[unit] * before[unit] * _gate_slope(gate)
        of_cell[unit] *= gate


cdef inline float _tanh_slope(float value) noexcept:
    return <float>1 - value * value


cdef inline float _gate_slope(float value) noexcept:
    return (value + value) * (<float>1 - value)


def adam_step(
    const float[:, ::1] gradients, const int[::1] rows, float rate, float mean_decay, float square_decay,
    float[:, ::1] means, float[:, ::1] squares, float[:, ::1] weights,
):
    """Kingma and Ba's step, for the rows of the weights that the gradients belong to."""
    cdef Py_ssize_t i, row, unit
    cdef float gradient, mean, square, tiny = 1e-8
    for i in range(rows.shape[0]):
        row = rows[i]
        for unit in range(weights.shape[1]):
            gradient = gradients[i, unit]
            mean = gradient + mean_decay * (means[row, unit] - gradient)
            square = gradient * gradient + square_decay * (squares[row, unit] - gradient * gradient)
            means[row, unit], squares[row, unit] = mean, square
            weights[row, unit] -= rate * mean / (sqrtf(square) + tiny)
