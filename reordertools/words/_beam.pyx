"""Ordering by dynamic programming over (units used, model state): Held-Karp's, or with a beam."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY, log10, pow
from libc.stdint cimport uint64_t
from libcpp.algorithm cimport nth_element
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from reordertools.words._transitions cimport AFTER_START, NO_CONTEXT, Move, Transitions
from reordertools.runtime._lattice cimport Arc, Lattice
from reordertools.runtime.hashing cimport mix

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
    cdef vector[int] left, slots   # `left`: for each kept partial, how many of each kind are unused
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
        cdef vector[double] rows = vector[double](size, 1), columns = vector[double](size, 1), counts = list(table.counts) + [1]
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
        cdef Transitions table = self.table
        cdef int kind, first = 0
        cdef size_t i
        cdef Partial old
        cdef Move move
        cdef double guessed
        self.kept.assign(1, Partial(Arc(-1, -1, -1, 0), 0, AFTER_START, 0))
        self.lattice.nodes.push_back(self.kept[0].arc)
        self.left = table.counts
        for _ in range(sum(table.counts)):
            self.floor = -INFINITY
            self.grown.clear()
            self._index(256)
            for i in range(self.kept.size()):
                old = self.kept[i]
                guessed = old.guessed + (self.leaving[old.arc.label] if old.arc.label >= 0 else 0)
                for kind in range(table.kinds):
                    if self.left[i * table.kinds + kind]:
                        move = table.move(old.state, kind)
                        self._add(Partial(
                            Arc(first + i, kind, -1, old.arc.score + move.score),
                            old.used + self.codes[kind], move.state, guessed + self.entering[kind],
                        ))
                PyErr_CheckSignals()
            self._trim()
            self._advance(first)
            first = self.lattice.nodes.size() - self.kept.size()
        for i in range(self.kept.size()):
            self.lattice.add_end(first + i, self.kept[i].arc.score + table.ending(self.kept[i].state))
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

    cdef inline int* _slot(self, const Partial* one) noexcept:
        cdef size_t mask = self.slots.size() - 1, at = mix(mix(one.used) + one.state) & mask
        while self.slots[at] >= 0 and (
            self.grown[self.slots[at]].used != one.used or self.grown[self.slots[at]].state != one.state
        ):
            at = (at + 1) & mask
        return &self.slots[at]

    cdef int _index(self, size_t slots) except -1:
        cdef size_t i
        self.slots.assign(slots, -1)
        for i in range(self.grown.size()):
            self._slot(&self.grown[i])[0] = i
        return 0

    cdef inline int _add(self, Partial new) except -1:
        if new.arc.score - new.guessed < self.floor:
            return 0
        cdef int* slot = self._slot(&new)
        if slot[0] >= 0:
            if self.lattice.recombine(&self.grown[slot[0]].arc, new.arc):
                self.grown[slot[0]].guessed = new.guessed
            return 0
        slot[0] = self.grown.size()
        self.grown.push_back(new)
        if self.beam and self.grown.size() > 2 * self.beam:
            self._trim()
            self._index(self.slots.size())
        elif 2 * self.grown.size() > self.slots.size():
            self._index(4 * self.slots.size())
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
