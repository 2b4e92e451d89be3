cimport cython
from libcpp.vector cimport vector

from reordertools.alignment.agreement._jumps cimport FAR, Jumps
from reordertools.alignment.agreement._pair_counts cimport Sentence


@cython.final
cdef class Direction:
    cdef Jumps jumps
    cdef const float[::1] empty      # the empty word's weight for each emitted stem
    cdef Sentence given, emitted
    cdef int stride
    # Each has a row for each emitted word, by place, with zeros on both sides.
    cdef vector[float] emissions, posteriors, forward
    cdef vector[float] scales        # what each step's forward row was multiplied by
    cdef vector[float] work
    cdef vector[int] origins, arrivals  # the likely places of one step

    cdef inline float* emission_row(self, int word) noexcept:
        """By the position of the given word."""
        return self.emissions.data() + self.stride * word + FAR + 1

    cdef inline float* posterior_row(self, int word) noexcept:
        """By the position of the given word. Positions -1 and `given.length` hold 0."""
        return self.posteriors.data() + self.stride * word + FAR + 1

    cdef int start(self, Sentence given, Sentence emitted, bint with_jumps) except -1
    cdef void run_model_1(self) noexcept
    cdef void run_hmm(self, bint count_jumps) noexcept
    cdef int _forward_and_backward(self, bint count_jumps) noexcept
    cdef void _forward_step(self, int word) noexcept
    cdef void _backward_step(self, int word) noexcept
    cdef void _count_jumps(self, int word) noexcept
    cdef inline float* _row(self, vector[float]& rows, int row) noexcept
