"""He and Liang's Local-(k,l)-Step: find the best next k units, keep the first l, and go on.

In: one line's units, as a table of transitions. Out: one order for each first unit. With k = 2 and l = 1:

    we | must tackle          the best two after `we`, of which `must` is kept
    we must | tackle this     the best two after `we must`
    we must tackle | this problem
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY
from libcpp.vector cimport vector

from reordertools.reorder.words._transitions cimport AFTER_START, Move, Transitions


def local_orders(Transitions table not None, int look, int keep, twins):
    """(kinds of unit in order, score) for each choice of the first unit, best first.

    `twins` gives for each kind an earlier one that the model cannot tell from it, or -1.
    """
    cdef _Stepper stepper = _Stepper(table, twins)
    if not 1 <= keep <= look or len(twins) != table.kinds:
        raise ValueError("l must be from 1 to k, and each kind needs a twin or -1")
    orders = [stepper.complete(first, look, keep) for first in range(table.kinds)]
    return sorted(orders, key=_score, reverse=True) or [([], table.ending(AFTER_START))]


def _score(order):
    return order[1]


@cython.final
cdef class _Stepper:
    cdef Transitions table
    cdef vector[int] twins, left, attempt, best
    cdef int remaining
    cdef double best_score

    def __init__(self, Transitions table, twins):
        self.table, self.twins = table, twins

    cdef tuple complete(self, int first, int look, int keep):
        cdef int state = AFTER_START, i, taken = 1
        cdef double score = 0
        cdef Move move
        self.left, self.remaining = self.table.counts, sum(self.table.counts)
        self.best.assign(1, first)
        order = []
        while True:
            for i in range(taken):
                move = self.table.move(state, self.best[i])
                state, score = move.state, score + move.score
                self.left[self.best[i]] -= 1
                order.append(self.best[i])
            self.remaining -= taken
            if not self.remaining:
                return order, score + self.table.ending(state)
            taken = keep if self.remaining >= look else self.remaining
            self.attempt.resize(min(look, self.remaining))
            self.best_score = -INFINITY
            self._try(0, state, 0)

    cdef int _try(self, size_t depth, int state, double score) except -1:
        """A log probability only falls as units are added, so a start that is already worse is dropped.

        A kind waits for its twin, which scores the same: else unknown words would be tried in every order.
        """
        cdef int kind
        cdef Move move
        if depth == self.attempt.size():
            if <int>depth == self.remaining:
                score += self.table.ending(state)
            if score > self.best_score:
                self.best_score, self.best = score, self.attempt
            return 0
        if depth + 2 < self.attempt.size() or not depth:
            PyErr_CheckSignals()
        for kind in range(self.table.kinds):
            if self.left[kind] and not (self.twins[kind] >= 0 and self.left[self.twins[kind]]):
                move = self.table.move(state, kind)
                if score + move.score > self.best_score:
                    self.attempt[depth] = kind
                    self.left[kind] -= 1
                    self._try(depth + 1, move.state, score + move.score)
                    self.left[kind] += 1
        return 0
