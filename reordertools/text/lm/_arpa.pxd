from libc.stdint cimport uint32_t, uint64_t

from reordertools.text.lm._automaton cimport State

cdef struct Gram:
    const uint32_t* words  # last word first
    int order
    double score, backoff  # log10
    uint32_t place         # its row in the automaton
    uint32_t followers
    State state, shorter   # after it, and after all its words but the first; the same if it has no followers


cdef class Sink:
    cdef int start(self, int order, uint64_t places) except -1
    cdef int add(self, const Gram* gram) except -1
