"""Fractional orientation counts from the reordering graph (Su, Liu, Lü, Mi and Liu).

Whether two nodes are linked depends only on where one ends and the other starts in the target. So α is
shared by the nodes that start at a position, β by those that end at one, and no link is ever stored.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport frexp, ldexp
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from reordertools.orientation._phrases cimport COUNTS, LEFT, MONOTONE, NEXT, PREVIOUS, RIGHT, SWAP, Phrase


cdef inline double _scaled(double value, int exponent) noexcept:
    cdef uint64_t bits = <uint64_t>(exponent + 1023) << 52
    cdef double power
    if not -1000 < exponent < 1000:
        return ldexp(value, exponent)
    memcpy(&power, &bits, 8)
    return value * power


cdef inline void _add(Paths* total, Paths more) noexcept:
    cdef int shift
    if total.value == 0 or more.exponent > total.exponent:
        total[0], more = more, total[0]
    if more.value:
        total.value += _scaled(more.value, more.exponent - total.exponent)
    if total.value > 1e30:
        total.value = frexp(total.value, &shift)
        total.exponent += shift


cdef inline double _ratio(Paths part, Paths whole) noexcept:
    return _scaled(part.value / whole.value, part.exponent - whole.exponent)


cdef inline double _share(Paths alpha, Paths beta, Paths whole) noexcept:
    return _ratio(Paths(alpha.value * beta.value, alpha.exponent + beta.exponent), whole)


cdef inline int _orientation(Span before, Span after) noexcept:
    if after.start > before.end:
        return MONOTONE if after.start == before.end + 1 else RIGHT
    return SWAP if after.end == before.start - 1 else LEFT


@cython.final
cdef class Graph:
    cdef int count(self, PhrasePairs pairs, double* counts) except -1:
        """Write each phrase pair's eight counts."""
        cdef pair[int, int] join
        cdef Boundary* start
        cdef Boundary* end
        cdef int before, after, orientation, i
        cdef double through, towards_start, towards_end
        cdef size_t node
        self._find_boundaries(pairs)
        self.spans.clear()
        self._sum_forward(pairs)
        self._sum_backward(pairs)
        # For each source span at a boundary: of the paths through one of its nodes, the share in each orientation.
        self.shares.assign(4 * self.spans.size(), 0)
        cdef double* shares = self.shares.data()
        cdef Span* spans = self.spans.data()
        for join in self.joins:
            end, start = &self.ends[join.first], &self.starts[join.second]
            towards_start, towards_end = _ratio(end.all, start.one), _ratio(start.all, end.one)
            for before in range(end.first_span, end.last_span):
                PyErr_CheckSignals()
                for after in range(start.first_span, start.last_span):
                    orientation = _orientation(spans[before], spans[after])
                    shares[4 * after + orientation] += towards_start * spans[before].share
                    shares[4 * before + orientation] += towards_end * spans[after].share
        for node in range(pairs.phrases.size()):
            start = &self.starts[self.start_at[pairs.phrases[node].target_start]]
            end = &self.ends[self.end_at[pairs.phrases[node].target_end]]
            through = _share(start.one, end.one, self.starts.back().one)
            for i in range(4):
                counts[COUNTS * node + PREVIOUS + i] = through * shares[4 * self.start_span[node] + i]
                counts[COUNTS * node + NEXT + i] = through * shares[4 * self.end_span[node] + i]
        return 0

    cdef int _find_boundaries(self, PhrasePairs pairs) except -1:
        cdef int length = pairs.target_length, position, end = 0, start = 0, joined
        cdef Paths none = Paths(0, 0)
        self.starts.clear()
        self.ends.assign(1, Boundary(-1, 0, 0, 0, 0, none, none))
        self.start_at.resize(length)
        self.end_at.resize(length)
        for position in range(length):
            self.start_at[position], self.end_at[position] = self.starts.size(), self.ends.size()
            if pairs.starting[position] < pairs.starting[position + 1]:
                self.starts.push_back(
                    Boundary(position, pairs.starting[position], pairs.starting[position + 1], 0, 0, none, none)
                )
            if pairs.ending[position] < pairs.ending[position + 1]:
                self.ends.push_back(
                    Boundary(position, pairs.ending[position], pairs.ending[position + 1], 0, 0, none, none)
                )
        self.starts.push_back(Boundary(length, 0, 0, 0, 0, none, none))
        self.start_span.resize(pairs.phrases.size())
        self.end_span.resize(pairs.phrases.size())
        # A start is joined to every end since the start before it, or else to the latest end.
        self.joins.clear()
        for start in range(<int>self.starts.size()):
            joined = end
            while end < <int>self.ends.size() and self.ends[end].position < self.starts[start].position:
                self.joins.push_back(pair[int, int](end, start))
                end += 1
            if end == joined:
                self.joins.push_back(pair[int, int](end - 1, start))
        return 0

    cdef int _add_span(self, Boundary* boundary, int start, int end, double share) except -1:
        """Nodes with one source span have the same orientations, so they are taken together."""
        cdef int span
        for span in range(boundary.last_span - 1, max(boundary.first_span, boundary.last_span - 64) - 1, -1):
            if self.spans[span].start == start and self.spans[span].end == end:
                self.spans[span].share += share
                return span
        if boundary.first_span == boundary.last_span:
            boundary.first_span = self.spans.size()
        self.spans.push_back(Span(start, end, share))
        boundary.last_span = self.spans.size()
        return boundary.last_span - 1

    cdef int _sum_forward(self, PhrasePairs pairs) except -1:
        cdef pair[int, int] join
        cdef Boundary* end = &self.ends[0]
        cdef Phrase phrase
        cdef int i
        end.all = Paths(1, 0)
        self._add_span(end, -1, -1, 1)
        for join in self.joins:
            end = &self.ends[join.first]
            if end.all.value == 0:
                for i in range(end.first, end.last):
                    _add(&end.all, self.starts[self.start_at[pairs.phrases[pairs.by_end[i]].target_start]].one)
                for i in range(end.first, end.last):
                    phrase = pairs.phrases[pairs.by_end[i]]
                    self.end_span[pairs.by_end[i]] = self._add_span(
                        end, phrase.source_start, phrase.source_end,
                        _ratio(self.starts[self.start_at[phrase.target_start]].one, end.all),
                    )
            _add(&self.starts[join.second].one, end.all)
        return 0

    cdef int _sum_backward(self, PhrasePairs pairs) except -1:
        cdef Boundary* start = &self.starts.back()
        cdef Phrase phrase
        cdef int join, i
        start.all = Paths(1, 0)
        self._add_span(start, pairs.source_length, pairs.source_length, 1)
        for join in reversed(range(<int>self.joins.size())):
            start = &self.starts[self.joins[join].second]
            if start.all.value == 0:
                for i in range(start.first, start.last):
                    _add(&start.all, self.ends[self.end_at[pairs.phrases[i].target_end]].one)
                for i in range(start.first, start.last):
                    phrase = pairs.phrases[i]
                    self.start_span[i] = self._add_span(
                        start, phrase.source_start, phrase.source_end,
                        _ratio(self.ends[self.end_at[phrase.target_end]].one, start.all),
                    )
            _add(&self.ends[self.joins[join].first].one, start.all)
        return 0
