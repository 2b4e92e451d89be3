"""The states that a search kept and the ways into them, from which its paths are read best first."""

cimport cython


@cython.final
cdef class Lattice:
    def __init__(self, bint keep_rivals):
        self.keep_rivals = keep_rivals

    cdef int clear(self) except -1:
        self.nodes.clear()
        self.rivals.clear()
        self.tails.clear()
        self.queue = priority_queue[pair[double, int]]()
        return 0

    cdef int recombine(self, Arc* known, Arc new) except -1:
        """Give a state one more way in. Returns whether it is the new best."""
        cdef bint better = new.score > known.score
        new.rivals = known.rivals
        if better:
            known[0], new = new, known[0]
        if self.keep_rivals:
            known.rivals = self.rivals.size()
            self.rivals.push_back(new)
        return better

    cdef int add_end(self, int node, double score) except -1:
        return _queue(self, score, Tail(node, -1, -1))

    cdef int next_path(self) except -1:
        """Put the next best path in `labels` and `score`; 0 if there is none."""
        if self.queue.empty():
            return 0
        cdef int tail = -self.queue.top().second, rival
        cdef Arc best = self.nodes[self.tails[tail].node], other
        self.score = self.queue.top().first
        self.queue.pop()
        # Follow the best way back to the start, and queue each place where the path could branch off.
        while best.previous >= 0:
            rival = best.rivals
            while rival >= 0:
                other = self.rivals[rival]
                _queue(self, self.score - best.score + other.score, Tail(other.previous, other.label, tail))
                rival = other.rivals
            self.tails.push_back(Tail(best.previous, best.label, tail))
            tail, best = self.tails.size() - 1, self.nodes[best.previous]
        self.labels.clear()
        while self.tails[tail].rest >= 0:
            self.labels.push_back(self.tails[tail].label)
            tail = self.tails[tail].rest
        return 1


cdef int _queue(Lattice lattice, double score, Tail tail) except -1:
    lattice.queue.push(pair[double, int](score, -<int>lattice.tails.size()))  # of equals, the earliest first
    lattice.tails.push_back(tail)
    return 0
