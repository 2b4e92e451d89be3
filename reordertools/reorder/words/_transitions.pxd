cimport cython
from libcpp.vector cimport vector

from reordertools.text.lm._automaton cimport Automaton

cdef struct Move:
    double score  # log10
    int state     # -1 until the model has been asked

cdef enum:
    AFTER_START = 0
    NO_CONTEXT = 1


@cython.final
cdef class Transitions:
    cdef Automaton automaton  # or else the model is KenLM's
    cdef object base_score, new_state
    cdef list units, states
    cdef dict numbers
    cdef int kinds
    cdef bint end_symbol
    cdef vector[int] counts
    cdef vector[vector[Move]] rows
    cdef size_t held

    cdef inline Move move(self, int state, int kind) except *:
        if self.rows[state].empty() or self.rows[state][kind].state < 0:
            self._ask(state, kind)
        return self.rows[state][kind]

    cdef inline double ending(self, int state) except? 1:
        return self.move(state, self.kinds).score if self.end_symbol else 0

    cdef int _ask(self, int state, int kind) except -1
    cdef int _number(self, state) except -1
