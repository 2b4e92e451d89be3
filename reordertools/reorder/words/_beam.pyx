"""Ordering by dynamic programming over (units used, model state): Held-Karp's, or with a beam.

In: one line's units, as a table of transitions. Out: its best orders.

Layer n holds the partial orders of n units. Two that have used the same units and end in the same state have
the same best completion, so only the better goes on. With a bigram model, where the state is the last word:

    we must tackle       these two are recombined
    must we tackle
    we tackle must       this one is not

Exact search keeps all that are left. A beam keeps the best of each layer, judged with a future cost.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY, log10, pow
from libc.stdint cimport uint32_t, uint64_t
from libcpp.algorithm cimport nth_element
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from reordertools.reorder.words._transitions cimport AFTER_START, NO_CONTEXT, Move, Transitions
from reordertools.reorder.words._lattice cimport NONE, Arc, Lattice
from reordertools.base.runtime.hash_table cimport Index, IndexSlot, index_code
from reordertools.base.runtime.hashing cimport mix

cdef enum:
    MOST_BALANCED = 200  # kinds of unit; beyond, a unit's future cost is its score with no context
    ROUNDS = 20

cdef double TEMPERATURE = 0.4
cdef double LEAST_SCORE = -15

cdef struct Partial:
    Arc arc
    uint64_t used   # the sum of its units' codes
    int state
    double guessed  # the future costs already met; what is left is one total for the line, less this


def best_orders(Transitions table not None, size_t beam, Py_ssize_t count):
    """Up to `count` of (kinds of unit in order, score), best first. A beam of 0 is exact search."""
    cdef _Layers layers = _Layers(table, beam, count > 1)
    layers.run()
    orders = []
    while len(orders) < count and layers.lattice.next_path():
        orders.append((list(layers.lattice.labels), layers.lattice.score))
    return orders


@cython.final
cdef class _Layers:
    cdef Transitions table
    cdef Lattice lattice
    cdef size_t beam
    cdef vector[uint64_t] codes
    cdef vector[double] entering, leaving
    cdef vector[Partial] kept, grown
    cdef vector[int] left  # for each kept partial, how many of each kind are unused
    cdef Index by_future   # of those that are grown
    cdef double floor

    def __init__(self, Transitions table, size_t beam, bint keep_rivals):
        cdef int kind
        self.table, self.beam, self.lattice = table, beam, Lattice(keep_rivals)
        # Place values where they fit in 64 bits, which makes equal sums equal sets; else random numbers.
        values = [1]
        for kind in range(table.kinds):
            values.append(min(values[kind] * (table.counts[kind] + 1), 1 << 64))
        for kind in range(table.kinds):
            self.codes.push_back(values[kind] if values[-1] < 1 << 64 else mix(mix(kind + 1)))
        self.entering.resize(table.kinds + 1)
        self.leaving.resize(table.kinds + 1)
        if beam and table.kinds <= MOST_BALANCED:
            self._balance()
        elif beam:
            for kind in range(table.kinds):
                self.entering[kind] = table.move(NO_CONTEXT, kind).score

    cdef int _balance(self) except -1:
        """The future cost: what it is worth to enter and to leave each unit.

        Every unit must follow one unit and precede one. Scaling the matrix of pair probabilities until its
        rows and columns say so (Sinkhorn) prices the units that many others want to be next to.
        The last row is the start of the line, and the last column its end.
        """
        cdef Transitions table = self.table
        cdef int size = table.kinds + 1, row, column, state
        cdef vector[double] pairs = vector[double](size * size)
        cdef vector[double] rows = vector[double](size, 1), columns = vector[double](size, 1)
        cdef vector[double] counts = list(table.counts) + [1]
        cdef double score, total
        for row in range(size):
            state = AFTER_START if row == table.kinds else table.move(NO_CONTEXT, row).state
            for column in range(size):
                score = table.ending(state) if column == table.kinds else table.move(state, column).score
                if row == column and counts[row] == 1:
                    score = LEAST_SCORE
                pairs[row * size + column] = pow(10, max(score, LEAST_SCORE) / TEMPERATURE)
        for _ in range(ROUNDS):
            for column in range(size):
                total = 0
                for row in range(size):
                    total += counts[row] * rows[row] * pairs[row * size + column]
                columns[column] = 1 / total
            for row in range(size):
                total = 0
                for column in range(size):
                    total += counts[column] * columns[column] * pairs[row * size + column]
                rows[row] = 1 / total
        for row in range(size):
            self.entering[row] = -TEMPERATURE * log10(columns[row])
            self.leaving[row] = -TEMPERATURE * log10(rows[row])
        return 0

    cdef int run(self) except -1:
        cdef int first = 0  # the lattice's node for the first kept partial
        cdef size_t i
        self.kept.assign(1, Partial(Arc(NONE, NONE, NONE, 0), used=0, state=AFTER_START, guessed=0))
        self.lattice.nodes.push_back(self.kept[0].arc)
        self.left = self.table.counts
        for _ in range(sum(self.table.counts)):
            self.floor = -INFINITY
            self.grown.clear()
            self.by_future.clear()
            for i in range(self.kept.size()):
                PyErr_CheckSignals()
                self._extend(self.kept[i], first + i, &self.left[i * self.table.kinds])
            self._trim()
            self._advance(first)
            first = self.lattice.nodes.size() - self.kept.size()
        for i in range(self.kept.size()):
            self.lattice.add_end(first + i, self.kept[i].arc.score + self.table.ending(self.kept[i].state))
        return 0

    cdef inline int _extend(self, Partial old, int node, const int* left) except -1:
        """By each kind of unit that it has left."""
        cdef double guessed = old.guessed + (self.leaving[old.arc.label] if old.arc.label != NONE else 0)
        cdef Move move
        cdef int kind
        for kind in range(self.table.kinds):
            if left[kind]:
                move = self.table.move(old.state, kind)
                self._add(Partial(
                    arc=Arc(previous=node, label=kind, rivals=NONE, score=old.arc.score + move.score),
                    used=old.used + self.codes[kind],
                    state=move.state,
                    guessed=guessed + self.entering[kind],
                ))
        return 0

    cdef int _advance(self, int first) except -1:
        cdef vector[int] left
        cdef size_t i, row, kinds = self.table.kinds
        left.reserve(self.grown.size() * kinds)
        for i in range(self.grown.size()):
            row = (self.grown[i].arc.previous - first) * kinds
            left.insert(left.end(), self.left.begin() + row, self.left.begin() + row + kinds)
            left[i * kinds + self.grown[i].arc.label] -= 1
            self.lattice.nodes.push_back(self.grown[i].arc)
        self.left.swap(left)
        self.kept.swap(self.grown)
        return 0

    cdef inline int _add(self, Partial new) except -1:
        if new.arc.score - new.guessed < self.floor:
            return 0
        cdef IndexSlot* slot = self._slot(&new)
        if slot.code:
            if self.lattice.recombine(&self.grown[slot.value].arc, new.arc):
                self.grown[slot.value].guessed = new.guessed
            return 0
        self.by_future.fill(slot, _code(&new), self.grown.size())
        self.grown.push_back(new)
        if self.beam and self.grown.size() > 2 * self.beam:
            self._trim()
            self._index_again()
        return 0

    cdef inline IndexSlot* _slot(self, const Partial* one) noexcept:
        cdef IndexSlot* slot = self.by_future.find(_code(one))
        while slot.code and (self.grown[slot.value].used != one.used or self.grown[slot.value].state != one.state):
            slot = self.by_future.find_next(slot)
        return slot

    cdef int _index_again(self) except -1:
        cdef size_t i
        self.by_future.clear()
        for i in range(self.grown.size()):
            self.by_future.fill(self._slot(&self.grown[i]), _code(&self.grown[i]), i)
        return 0

    cdef int _trim(self) except -1:
        cdef vector[pair[double, int]] ranked
        cdef size_t i, kept = 0
        if not self.beam or self.grown.size() <= self.beam:
            return 0
        for i in range(self.grown.size()):
            ranked.push_back(pair[double, int](self.grown[i].guessed - self.grown[i].arc.score, i))
        nth_element(ranked.begin(), ranked.begin() + self.beam - 1, ranked.end())
        self.floor = -ranked[self.beam - 1].first
        for i in range(self.grown.size()):
            if pair[double, int](self.grown[i].guessed - self.grown[i].arc.score, i) <= ranked[self.beam - 1]:
                self.grown[kept] = self.grown[i]
                kept += 1
        self.grown.resize(kept)
        return 0


cdef inline uint32_t _code(const Partial* one) noexcept:
    return index_code(mix(mix(one.used) + one.state))
