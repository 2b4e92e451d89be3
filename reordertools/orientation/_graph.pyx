"""Fractional orientation counts from the reordering graph (Su, Liu, Lü, Mi and Liu).

In: the phrase pairs of one sentence pair, which are the nodes. Out: eight counts for each.

A path from the start node to the end node is one segmentation. α(p) is the number of paths from the start to p,
and β(q) the number from q to the end. A link from p to q counts α(p)·β(q) / β(start), in its orientation,
for both p and q. With `a b` translated as `y x`, and the links 0-1 1-0, there are two paths:

    start --R--> b|y --S--> a|x --R--> end        a|x counts 1/2 for a swap with the previous phrase,
    start --M-->   a b|y x      --M--> end        and 1/2 for a jump right to the next

Whether two nodes are linked depends only on where one ends and the other starts in the target. So α is
shared by the nodes that start at a position, β by those that end at one, and no link is ever stored.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport frexp, ldexp
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from reordertools.phrases._pairs cimport Phrase
from reordertools.orientation._rule cimport COUNTS, NEXT, ORIENTATIONS, PREVIOUS, orientation_of

cdef enum:
    GROUPS_SEARCHED = 64  # for one with the same span; two groups for one span only cost time


@cython.final
cdef class Graph:
    cdef int count(self, PhrasePairs pairs, double* counts) except -1:
        pairs.index_ends()
        self._find_boundaries(pairs)
        self._join_boundaries()
        self._sum_alpha(pairs)
        self._sum_beta(pairs)
        self._share_by_orientation()
        self._write_counts(pairs, counts)
        return 0

    cdef int _find_boundaries(self, PhrasePairs pairs) except -1:
        """The first end is the start node's, and the last start is the end node's."""
        cdef int position
        self.groups.clear()
        self.starts.clear()
        self.ends.assign(1, _boundary(-1, 0, 0))
        self.start_at.resize(pairs.target_length)
        self.end_at.resize(pairs.target_length)
        for position in range(pairs.target_length):
            self.start_at[position], self.end_at[position] = self.starts.size(), self.ends.size()
            if pairs.starting[position] < pairs.starting[position + 1]:
                self.starts.push_back(_boundary(position, pairs.starting[position], pairs.starting[position + 1]))
            if pairs.ending[position] < pairs.ending[position + 1]:
                self.ends.push_back(_boundary(position, pairs.ending[position], pairs.ending[position + 1]))
        self.starts.push_back(_boundary(pairs.target_length, 0, 0))
        self.start_group.resize(pairs.phrases.size())
        self.end_group.resize(pairs.phrases.size())
        return 0

    cdef int _join_boundaries(self) except -1:
        """A start is joined to every end since the start before it, or else to the latest end."""
        cdef int start, end = 0, first_end
        self.joins.clear()
        for start in range(<int>self.starts.size()):
            first_end = end
            while end < <int>self.ends.size() and self.ends[end].position < self.starts[start].position:
                self.joins.push_back(Join(end=end, start=start))
                end += 1
            if end == first_end:
                self.joins.push_back(Join(end=end - 1, start=start))
        return 0

    cdef int _sum_alpha(self, PhrasePairs pairs) except -1:
        """α of a node is the sum of its predecessors' α."""
        cdef Join join
        self.ends[0].onward = Paths(1, 0)
        self._add_to_group(&self.ends[0], Span(-1, -1), 1)
        for join in self.joins:
            if self.ends[join.end].onward.value == 0:
                self._gather_end(pairs, &self.ends[join.end])
            _add(&self.starts[join.start].each, self.ends[join.end].onward)
        return 0

    cdef int _gather_end(self, PhrasePairs pairs, Boundary* end) except -1:
        """Sum the α of the nodes that end here, and find each group's share of that."""
        cdef Phrase phrase
        cdef Paths alpha
        cdef int i
        for i in range(end.first_node, end.last_node):
            _add(&end.onward, self.starts[self.start_at[pairs.phrases[pairs.by_end[i]].target_start]].each)
        for i in range(end.first_node, end.last_node):
            phrase = pairs.phrases[pairs.by_end[i]]
            alpha = self.starts[self.start_at[phrase.target_start]].each
            self.end_group[pairs.by_end[i]] = self._add_to_group(end, _source_of(phrase), _ratio(alpha, end.onward))
        return 0

    cdef int _sum_beta(self, PhrasePairs pairs) except -1:
        """β of a node is the sum of its successors' β."""
        cdef Join join
        cdef int i
        self.starts.back().onward = Paths(1, 0)
        self._add_to_group(&self.starts.back(), Span(pairs.source_length, pairs.source_length), 1)
        for i in reversed(range(<int>self.joins.size())):
            join = self.joins[i]
            if self.starts[join.start].onward.value == 0:
                self._gather_start(pairs, &self.starts[join.start])
            _add(&self.ends[join.end].each, self.starts[join.start].onward)
        return 0

    cdef int _gather_start(self, PhrasePairs pairs, Boundary* start) except -1:
        """Sum the β of the nodes that start here, and find each group's share of that."""
        cdef Phrase phrase
        cdef Paths beta
        cdef int node
        for node in range(start.first_node, start.last_node):
            _add(&start.onward, self.ends[self.end_at[pairs.phrases[node].target_end]].each)
        for node in range(start.first_node, start.last_node):
            phrase = pairs.phrases[node]
            beta = self.ends[self.end_at[phrase.target_end]].each
            self.start_group[node] = self._add_to_group(start, _source_of(phrase), _ratio(beta, start.onward))
        return 0

    cdef int _add_to_group(self, Boundary* boundary, Span source, double share) except -1:
        """Returns the group's number."""
        cdef int group, earliest = max(boundary.first_group, boundary.last_group - GROUPS_SEARCHED)
        for group in reversed(range(earliest, boundary.last_group)):
            if self.groups[group].source.start == source.start and self.groups[group].source.end == source.end:
                self.groups[group].share += share
                return group
        if boundary.first_group == boundary.last_group:
            boundary.first_group = self.groups.size()
        self.groups.push_back(Group(source, share))
        boundary.last_group = self.groups.size()
        return boundary.last_group - 1

    cdef int _share_by_orientation(self) except -1:
        """Visit the links, a pair of groups at a time."""
        self.shares.assign(ORIENTATIONS * self.groups.size(), 0)
        cdef double* shares = self.shares.data()
        cdef const Group* groups = self.groups.data()
        cdef Join join
        cdef Boundary* start
        cdef Boundary* end
        cdef int before, after, way
        cdef double of_alpha, of_beta  # what comes over this join: of α at its start, and of β at its end
        for join in self.joins:
            end, start = &self.ends[join.end], &self.starts[join.start]
            of_alpha, of_beta = _ratio(end.onward, start.each), _ratio(start.onward, end.each)
            for before in range(end.first_group, end.last_group):
                PyErr_CheckSignals()
                for after in range(start.first_group, start.last_group):
                    way = orientation_of(groups[before].source, groups[after].source)
                    shares[ORIENTATIONS * after + way] += of_alpha * groups[before].share
                    shares[ORIENTATIONS * before + way] += of_beta * groups[after].share
        return 0

    cdef void _write_counts(self, PhrasePairs pairs, double* counts) noexcept:
        """A node is on α·β of the paths, and those divide among the orientations as its groups' paths do."""
        cdef Paths alpha, beta, all_paths = self.starts.back().each
        cdef double through
        cdef size_t node
        cdef int way
        for node in range(pairs.phrases.size()):
            alpha = self.starts[self.start_at[pairs.phrases[node].target_start]].each
            beta = self.ends[self.end_at[pairs.phrases[node].target_end]].each
            through = _ratio(Paths(alpha.value * beta.value, alpha.exponent + beta.exponent), all_paths)
            for way in range(ORIENTATIONS):
                counts[PREVIOUS + way] = through * self.shares[ORIENTATIONS * self.start_group[node] + way]
                counts[NEXT + way] = through * self.shares[ORIENTATIONS * self.end_group[node] + way]
            counts += COUNTS


cdef inline Boundary _boundary(int position, int first_node, int last_node) noexcept:
    return Boundary(position, first_node, last_node, first_group=0, last_group=0, each=Paths(0, 0), onward=Paths(0, 0))


cdef inline Span _source_of(Phrase phrase) noexcept:
    return Span(phrase.source_start, phrase.source_end)


# Arithmetic on numbers of paths.

cdef enum:
    MANTISSA_BITS = 52
    EXPONENT_BIAS = 1023
    SAFE_EXPONENT = 1000

cdef double LARGEST_VALUE = 1e30  # so that a product of two is still a double


cdef inline void _add(Paths* total, Paths more) noexcept:
    cdef int shift
    if total.value == 0 or more.exponent > total.exponent:
        total[0], more = more, total[0]
    if more.value:
        total.value += _scaled(more.value, more.exponent - total.exponent)
    if total.value > LARGEST_VALUE:
        total.value = frexp(total.value, &shift)
        total.exponent += shift


cdef inline double _ratio(Paths part, Paths whole) noexcept:
    return _scaled(part.value / whole.value, part.exponent - whole.exponent)


cdef inline double _scaled(double value, int exponent) noexcept:
    """`ldexp`, without the call where the power of 2 can be written as a double's bits."""
    cdef uint64_t bits = <uint64_t>(exponent + EXPONENT_BIAS) << MANTISSA_BITS
    cdef double power
    if not -SAFE_EXPONENT < exponent < SAFE_EXPONENT:
        return ldexp(value, exponent)
    memcpy(&power, &bits, sizeof(power))
    return value * power
