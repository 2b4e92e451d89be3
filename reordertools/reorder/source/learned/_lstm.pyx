# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""The steps of a bidirectional LSTM layer, and their gradients. Direction 0 reads from the left, and 1 from the right.

In: what the inputs add to each gate, and the weights. Out: each word's state in both directions.

A row of gates has write, keep, read and candidate side by side. For each unit:

    cell  = keep * the cell before + write * candidate
    state = read * tanh(cell)

A layer may have no write gate, and then write = 1 - keep (Greff and others 2017). It learns as well with a quarter
less arithmetic, so only such a layer has gradients. The products and tanh are NumPy's, which has the fastest.
"""

cimport cython

from reordertools.base.runtime.wide cimport Unshared, wide

import numpy as np

# From the keep gate on, in multiples of the number of units.
cdef enum:
    WRITE = -1
    KEEP = 0
    READ = 1
    CANDIDATE = 2


@cython.final
cdef class Steps:
    """`gates` is [direction, position, sentence, gate]. It comes with the inputs' sums, and is overwritten.

    The cells and the states have a position of zeros at each end, which the two directions start from.
    """

    cdef readonly object padded_states  # [position, sentence, direction, unit]
    cdef object state_weights
    cdef float[:, :, :, ::1] gates, states, cells, squashed
    cdef Py_ssize_t length, rows, size, width

    def __init__(self, gates, state_weights, const float[:, :, ::1] bias):
        self.gates, self.state_weights, self.size = gates, state_weights, state_weights.shape[1]
        _, self.length, self.rows, self.width = gates.shape
        self.states = self.padded_states = np.empty((self.length + 2, self.rows, 2, self.size), np.float32)
        self.cells, self.squashed = memory = np.empty((2, 2, self.length + 2, self.rows, self.size), np.float32)
        self.padded_states[:: self.length + 1] = memory[0, :, :: self.length + 1] = 0
        # NumPy is called on these alone, since a view of each step would cost a short sentence more than its sums.
        step_sums = np.empty((2, self.rows, self.width), np.float32)
        step_states = np.zeros((2, self.rows, self.size), np.float32)
        cdef float[:, :, ::1] sums = step_sums, state = step_states
        cdef Py_ssize_t step
        matmul, tanh = np.matmul, np.tanh
        for step in range(self.length):
            matmul(step_states, state_weights, step_sums)
            wide(self._add_inputs(step, &bias[0, 0, 0], &sums[0, 0, 0]))
            tanh(step_sums, step_sums)
            wide(self._update_cells(step, &sums[0, 0, 0], &state[0, 0, 0]))
            tanh(step_states, step_states)
            wide(self._read_cells(step, &state[0, 0, 0]))

    def go_back(self, const float[:, :, :, ::1] of_states, float[:, :, ::1] of_bias):
        """Each gate becomes the gradient of its sum. `of_states` is like the states, without their padding."""
        step_gradients = np.empty((2, self.rows, self.width), np.float32)
        step_of_states, step_of_cells = np.zeros((2, 2, self.rows, self.size), np.float32)
        cdef float[:, :, ::1] of_sums = step_gradients, of_state = step_of_states, of_cell = step_of_cells
        cdef Py_ssize_t step
        matmul, back = np.matmul, np.ascontiguousarray(self.state_weights.swapaxes(1, 2))
        for step in reversed(range(self.length)):
            wide(self._step_back(step, &of_states[0, 0, 0, 0], &of_state[0, 0, 0], &of_cell[0, 0, 0]))
            wide(self._gather(step, &of_sums[0, 0, 0], &of_bias[0, 0, 0]))
            if step:
                matmul(step_gradients, back, step_of_states)

    cdef inline Py_ssize_t _position(self, Py_ssize_t direction, Py_ssize_t step) noexcept:
        return self.length - 1 - step if direction else step

    cdef inline float* _keep_gate(self, Py_ssize_t direction, Py_ssize_t position, Py_ssize_t row) noexcept:
        return &self.gates[direction, position, row, self.width - 3 * self.size]

    cdef int _add_inputs(self, Py_ssize_t step, const float* bias, Unshared sums) noexcept:
        cdef Py_ssize_t direction, row, gate, width = self.width
        cdef const float* inputs
        for direction in range(2):
            for row in range(self.rows):
                inputs = &self.gates[direction, self._position(direction, step), row, 0]
                for gate in range(width):
                    sums[gate] += inputs[gate] + bias[direction * width + gate]
                sums += width
        return 0

    cdef int _update_cells(self, Py_ssize_t step, const float* after_tanh, float* cells) noexcept:
        """Open the gates, and leave a copy of the new cells in `cells`."""
        cdef Py_ssize_t direction, position, row, size = self.size
        cdef bint has_write = self.width > 3 * size
        for direction in range(2):
            position = self._position(direction, step)
            for row in range(self.rows):
                _open_gates(after_tanh, &self.gates[direction, position, row, 0], self.width - size, self.width)
                _update(
                    self._keep_gate(direction, position, row), has_write, size,
                    &self.cells[direction, position + 2 * direction, row, 0],
                    &self.cells[direction, position + 1, row, 0], cells,
                )
                after_tanh += self.width
                cells += size
        return 0

    cdef int _read_cells(self, Py_ssize_t step, float* squashed) noexcept:
        """The `squashed` cells become the states."""
        cdef Py_ssize_t direction, position, row
        for direction in range(2):
            position = self._position(direction, step)
            for row in range(self.rows):
                _read(
                    self._keep_gate(direction, position, row), self.size, squashed,
                    &self.squashed[direction, position + 1, row, 0], &self.states[position + 1, row, direction, 0],
                )
                squashed += self.size
        return 0

    cdef int _step_back(self, Py_ssize_t step, const float* of_states, const float* passed, float* of_cells) noexcept:
        """A state's gradient is its own, and what the later step `passed` to it."""
        cdef Py_ssize_t direction, position, row, size = self.size
        cdef float* gates
        for direction in range(2):
            position = self._position(direction, step)
            for row in range(self.rows):
                gates = self._keep_gate(direction, position, row)
                _cell_gradients(
                    &self.cells[direction, position + 2 * direction, row, 0],
                    &self.squashed[direction, position + 1, row, 0],
                    of_states + ((position * self.rows + row) * 2 + direction) * size, passed, size, of_cells,
                    gates + KEEP * size, gates + READ * size, gates + CANDIDATE * size,
                )
                passed += size
                of_cells += size
        return 0

    cdef int _gather(self, Py_ssize_t step, Unshared of_sums, Unshared of_bias) noexcept:
        cdef Py_ssize_t direction, row, gate, width = self.width
        cdef const float* gradients
        for direction in range(2):
            for row in range(self.rows):
                gradients = &self.gates[direction, self._position(direction, step), row, 0]
                for gate in range(width):
                    of_sums[gate] = gradients[gate]
                    of_bias[direction * width + gate] += gradients[gate]
                of_sums += width
        return 0


cdef inline void _open_gates(const float* after_tanh, Unshared gates, Py_ssize_t sigmoids, Py_ssize_t width) noexcept:
    """(tanh + 1) / 2 is a sigmoid, which all but the candidate become."""
    cdef Py_ssize_t gate
    for gate in range(sigmoids):
        gates[gate] = after_tanh[gate] * <float>0.5 + <float>0.5
    for gate in range(sigmoids, width):
        gates[gate] = after_tanh[gate]


cdef inline void _update(
    const float* gates, bint has_write, Py_ssize_t size, const float* before, Unshared after, Unshared copy
) noexcept:
    cdef Py_ssize_t unit
    cdef float write
    for unit in range(size):
        write = gates[WRITE * size + unit] if has_write else <float>1 - gates[KEEP * size + unit]
        after[unit] = copy[unit] = gates[KEEP * size + unit] * before[unit] + write * gates[CANDIDATE * size + unit]


cdef inline void _read(const float* gates, Py_ssize_t size, Unshared cells, Unshared kept, Unshared states) noexcept:
    cdef Py_ssize_t unit
    for unit in range(size):
        kept[unit] = cells[unit]
        states[unit] = cells[unit] = cells[unit] * gates[READ * size + unit]


cdef inline void _cell_gradients(
    const float* before, const float* squashed, const float* own, const float* passed, Py_ssize_t size,
    Unshared of_cells, Unshared keeps, Unshared reads, Unshared candidates,
) noexcept:
    """`of_cells` becomes that of the step before, and each gate the gradient of its sum."""
    cdef Py_ssize_t unit
    cdef float of_state, of_cell, keep, read, candidate
    for unit in range(size):
        keep, read, candidate = keeps[unit], reads[unit], candidates[unit]
        of_state = own[unit] + passed[unit]
        of_cell = of_cells[unit] + of_state * read * _tanh_slope(squashed[unit])
        reads[unit] = of_state * squashed[unit] * _gate_slope(read)
        keeps[unit] = of_cell * (before[unit] - candidate) * _gate_slope(keep)
        candidates[unit] = of_cell * (<float>1 - keep) * _tanh_slope(candidate)
        of_cells[unit] = of_cell * keep


cdef inline float _tanh_slope(float value) noexcept:
    return <float>1 - value * value


cdef inline float _gate_slope(float value) noexcept:
    return (value + value) * (<float>1 - value)
