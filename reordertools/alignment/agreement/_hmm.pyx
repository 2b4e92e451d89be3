# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""One direction: each word of the `emitted` sentence comes from a word of the `given` one, or from the empty word.

In: the emission weight of each pair of words. Out: the posterior probability of each link, under IBM model 1
(Brown and others 1993) or under the HMM (Vogel, Ney and Tillmann 1996).

The HMM's state is the place of the last link, which a word that comes from the empty word leaves as it is (Och and
Ney 2003). With `the dog` given, and `de grote hond` emitted as the -, dog:

    start --jump +1--> the (emits de) --empty word--> the (emits grote) --jump +1--> dog (emits hond)

A link's posterior is the weight of all such paths through it, over the weight of all paths. Each forward row is
scaled to a sum of 1, and the backward row by the same factor (Rabiner 1989), so their product is the posterior.
"""

cimport cython
from libc.stdint cimport uint32_t
from libcpp.algorithm cimport fill_n

from reordertools.alignment.agreement._jumps cimport least_count
from reordertools.base.runtime.vectors cimport zeroed
from reordertools.base.runtime.wide cimport sum_by_lanes, whole_vectors, wide

cdef enum WorkRow:
    BACKWARD, AHEAD, JUMPED, WORK_ROWS

cdef float NEGLIGIBLE = 1e-15  # and near the numbers that processors are slow with


@cython.final
cdef class Direction:
    def __init__(self, jump_weights, empty):
        self.jumps = Jumps(jump_weights)
        self.empty = empty

    cdef int start(self, Sentence given, Sentence emitted, bint with_jumps) except -1:
        """Take up a sentence pair. The caller then fills in the emissions."""
        self.given, self.emitted = given, emitted
        if with_jumps:
            self.jumps.lay_out(given.stems, given.length)
            self.stride = self.jumps.stride
            zeroed(self.forward, self.stride * (emitted.length + 1))
            self.scales.resize(emitted.length)
            zeroed(self.work, self.stride * WORK_ROWS)
            self.origins.resize(self.jumps.places)
            self.arrivals.resize(self.jumps.places)
        else:
            self.stride = FAR + given.length + 2
        zeroed(self.emissions, self.stride * emitted.length)
        zeroed(self.posteriors, self.stride * emitted.length)
        return 0

    cdef inline float* _row(self, vector[float]& rows, int row) noexcept:
        """By place."""
        return rows.data() + self.stride * row + FAR

    cdef void run_model_1(self) noexcept:
        cdef int word, position
        cdef float total, scale
        cdef float* emission
        cdef float* posterior
        for word in range(self.emitted.length):
            emission, posterior = self.emission_row(word), self.posterior_row(word)
            total = self.empty[self.emitted.stems[word]] * self.given.length
            scale = 1 / (total + sum_by_lanes(emission, self.given.length))
            for position in range(self.given.length):
                posterior[position] = emission[position] * scale

    cdef void run_hmm(self, bint count_jumps) noexcept:
        wide(self._forward_and_backward(count_jumps))

    cdef int _forward_and_backward(self, bint count_jumps) noexcept:
        cdef int word
        self._row(self.forward, 0)[0] = 1
        for word in range(self.emitted.length):
            self._forward_step(word)
        fill_n(self._row(self.work, BACKWARD), self.jumps.places, 1)
        for word in reversed(range(self.emitted.length)):
            self._backward_step(word)
            if count_jumps:
                self._count_jumps(word)
        return 0

    cdef void _forward_step(self, int word) noexcept:
        """Also leaves, in the word's posterior row, the forward weight of each of its links."""
        cdef const float* before = self._row(self.forward, word)
        cdef const float* emission = self._row(self.emissions, word)
        cdef float* linked = self._row(self.posteriors, word)
        cdef float* after = self._row(self.forward, word + 1)
        cdef float empty = self.empty[self.emitted.stems[word]], scale
        cdef int place, width = whole_vectors(self.jumps.places)
        self.jumps.push_forward(before, self.emitted.stems[word], linked)
        for place in range(width):
            linked[place] *= emission[place]
        self.scales[word] = scale = 1 / (empty + sum_by_lanes(linked, width))
        for place in range(width):
            linked[place] *= scale
            after[place] = linked[place] + before[place] * empty * scale
        if after[0] < NEGLIGIBLE:  # no jump returns to the start, so its weight only falls
            after[0] = 0

    cdef void _backward_step(self, int word) noexcept:
        """Finish the word's posteriors, and move the backward row to before the word."""
        cdef const float* emission = self._row(self.emissions, word)
        cdef float* posterior = self._row(self.posteriors, word)
        cdef float* backward = self._row(self.work, BACKWARD)
        cdef float* ahead = self._row(self.work, AHEAD)  # of a jump to each place: its emission, and all after that
        cdef float* jumped = self._row(self.work, JUMPED)
        cdef uint32_t stem = self.emitted.stems[word]
        cdef float scale = self.scales[word], empty = self.empty[stem] * scale
        cdef int place, width = whole_vectors(self.jumps.places)
        for place in range(width):
            posterior[place] *= backward[place]
            ahead[place] = emission[place] * scale * backward[place]
        self.jumps.pull_back(ahead, stem, jumped)
        for place in range(width):
            backward[place] = jumped[place] + empty * backward[place]

    cdef void _count_jumps(self, int word) noexcept:
        """Call this after the word's backward step. A jump is no likelier than its two ends, so few can count."""
        cdef const float* before = self._row(self.forward, word)
        cdef const float* posterior = self._row(self.posteriors, word)
        cdef const float* ahead = self._row(self.work, AHEAD)
        cdef const float* jumped = self._row(self.work, JUMPED)
        cdef int place, origin, to, i, j, origins = 0, arrivals = 0
        for place in range(self.jumps.places):
            self.origins[origins] = self.arrivals[arrivals] = place
            origins += before[place] * jumped[place] >= least_count()
            arrivals += posterior[place] >= least_count()
        for j in range(arrivals):
            for i in range(origins):
                origin, to = self.origins[i], self.arrivals[j]
                self.jumps.count(origin, to, self.emitted.stems[word], before[origin] * ahead[to])
