cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from reordertools.formats._text cimport Sentences
from reordertools.lm._arpa cimport State
from reordertools.ngram._model cimport Model
from reordertools.ngram._options cimport Match, Options
from reordertools.runtime._lattice cimport Arc, Lattice

# The source words translated so far: all before `gap`, and those in the mask, whose bit 0 is `gap`.
cdef struct Coverage:
    int gap
    uint64_t mask

cdef struct Hypothesis:
    Coverage coverage
    Arc arc          # its label is the last option
    int jumps
    State tuple_state, target_state, class_state
    double future    # the guess for the words not yet translated
    double total     # what it is ranked by

# The hypotheses that cover one number of words.
cdef struct Group:
    vector[Hypothesis] hypotheses
    vector[int] slots
    double floor


@cython.final
cdef class Search:
    cdef Model model
    cdef Options options
    cdef int distortion_limit, jump_limit
    cdef size_t beam, list_size
    cdef double threshold, margin
    cdef Lattice lattice
    cdef vector[Group] groups
    cdef vector[Hypothesis] kept   # of the latest group; they are the lattice's last nodes
    cdef int run(self, Sentences sentences, Py_ssize_t line) except -1
    cdef int _expand(self, Hypothesis old, int node, int covered) except -1
    cdef int _jumps_needed(self, Coverage coverage, int next_word) noexcept
    cdef int _add(self, Group* group, Hypothesis* new) except -1
    cdef int _trim(self, Group* group) except -1
    cdef int _keep_best(self, Group* group) except -1
    cdef double _ending(self, const Hypothesis* last) noexcept


cdef inline int orientation(const Match* before, int first, int last) noexcept:
    """Monotone, swap, left or right. `before` is NULL at the start of the sentence."""
    cdef int next_word = before.last + 1 if before else 0
    if first >= next_word:
        return 0 if first == next_word else 3
    return 1 if last == before.first - 1 else 2
