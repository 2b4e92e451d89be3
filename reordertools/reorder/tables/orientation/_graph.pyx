"""Fractional orientation counts from the reordering graph: sections 2.2 and 2.3 of Su, Liu, Lü, Mi and Liu.

In: the phrase pairs of one sentence pair, which are the nodes; there must be at least one. Out: eight counts for each.

A path from the start node b_s to the end node b_e is one segmentation. α(bp) is the number of paths from b_s to the
node bp, and β(bp) the number from bp to b_e. A link from bp' to bp counts α(bp')·β(bp) / β(b_s) in its orientation
(equation 3), and a node's count is the sum over its links (equation 4). With `a b` translated as `y x`, and the word
links 0-1 1-0, there are two paths:

    b_s --R--> b|y --S--> a|x --R--> b_e        a|x counts 1/2 for a swap with the previous phrase,
    b_s --M-->   a b|y x      --M--> b_e        and 1/2 for a jump right to the next

Whether two nodes are linked depends only on where one ends and the other starts in the target. So no link is ever
stored, and α and β are kept for those boundaries. A node has the α of its start, and the β of its end.
"""

cimport cython
from libc.math cimport frexp, ldexp
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from reordertools.reorder.tables.orientation._rule cimport COUNTS, NEXT, ORIENTATIONS, PREVIOUS, orientation_of
from reordertools.base.runtime.interrupts cimport allow_interrupt
from reordertools.base.runtime.vectors cimport appended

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
        """α(bp) = Σ α(bp') over the nodes before it, and α(b_s) = 1."""
        cdef Join join
        self.ends[0].alpha = Paths(1, 0)
        self._add_to_group(&self.ends[0], Span(-1, -1), 0, 1)
        for join in self.joins:
            if self.ends[join.end].alpha.value == 0:
                self._gather_end(pairs, &self.ends[join.end])
            _add(&self.starts[join.start].alpha, self.ends[join.end].alpha)
        return 0

    cdef int _gather_end(self, PhrasePairs pairs, Boundary* end) except -1:
        """Sum the α of the nodes that end here, and find each group's share of that."""
        cdef Phrase phrase
        cdef double share
        cdef int i
        for i in range(end.first_node, end.last_node):
            _add(&end.alpha, self._alpha(pairs.phrases[pairs.by_end[i]]))
        for i in range(end.first_node, end.last_node):
            phrase = pairs.phrases[pairs.by_end[i]]
            share = _ratio(self._alpha(phrase), end.alpha)
            self.end_group[pairs.by_end[i]] = self._add_to_group(end, _source_of(phrase), pairs.links_in(phrase), share)
        return 0

    cdef int _sum_beta(self, PhrasePairs pairs) except -1:
        """β(bp) = Σ β(bp'') over the nodes after it, and β(b_e) = 1."""
        cdef Join join
        cdef int i
        self.starts.back().beta = Paths(1, 0)
        self._add_to_group(&self.starts.back(), Span(pairs.source_length, pairs.source_length), 0, 1)
        for i in reversed(range(<int>self.joins.size())):
            join = self.joins[i]
            if self.starts[join.start].beta.value == 0:
                self._gather_start(pairs, &self.starts[join.start])
            _add(&self.ends[join.end].beta, self.starts[join.start].beta)
        return 0

    cdef int _gather_start(self, PhrasePairs pairs, Boundary* start) except -1:
        """Sum the β of the nodes that start here, and find each group's share of that."""
        cdef Phrase phrase
        cdef double share
        cdef int node
        for node in range(start.first_node, start.last_node):
            _add(&start.beta, self._beta(pairs.phrases[node]))
        for node in range(start.first_node, start.last_node):
            phrase = pairs.phrases[node]
            share = _ratio(self._beta(phrase), start.beta)
            self.start_group[node] = self._add_to_group(start, _source_of(phrase), pairs.links_in(phrase), share)
        return 0

    cdef int _add_to_group(self, Boundary* boundary, Span source, int links, double share) except -1:
        """Add a node's share to the group with its source span, and return that group's number.

        Nodes come in order of length, and those with one span hold equally many links, so few groups are searched.
        """
        cdef int group, earliest = max(boundary.first_group, boundary.last_group - GROUPS_SEARCHED)
        for group in reversed(range(earliest, boundary.last_group)):
            if self.groups[group].links != links:
                break
            if self.groups[group].source.start == source.start and self.groups[group].source.end == source.end:
                self.groups[group].share += share
                return group
        if boundary.first_group == boundary.last_group:
            boundary.first_group = self.groups.size()
        cdef Group* added = appended(self.groups)
        added.source, added.links, added.share = source, links, share
        boundary.last_group = self.groups.size()
        return boundary.last_group - 1

    cdef int _share_by_orientation(self) except -1:
        """The sum of equation 4, over a pair of groups' links at a time, as a share of the paths through a node."""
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
            of_alpha, of_beta = _ratio(end.alpha, start.alpha), _ratio(start.beta, end.beta)
            for before in range(end.first_group, end.last_group):
                allow_interrupt(before)
                for after in range(start.first_group, start.last_group):
                    way = orientation_of(groups[before].source, groups[after].source)  # equation 1
                    shares[ORIENTATIONS * after + way] += of_alpha * groups[before].share
                    shares[ORIENTATIONS * before + way] += of_beta * groups[after].share
        return 0

    cdef void _write_counts(self, PhrasePairs pairs, double* counts) noexcept:
        """Equation 3 summed over all of a node's links is α(bp)·β(bp) / β(b_s). The shares divide that up."""
        cdef Paths alpha, beta, all_paths = self.starts.back().alpha  # α(b_e), which equals β(b_s)
        cdef double through
        cdef size_t node
        cdef int way
        for node in range(pairs.phrases.size()):
            alpha, beta = self._alpha(pairs.phrases[node]), self._beta(pairs.phrases[node])
            through = _ratio(Paths(alpha.value * beta.value, alpha.exponent + beta.exponent), all_paths)
            for way in range(ORIENTATIONS):
                counts[PREVIOUS + way] = through * self.shares[ORIENTATIONS * self.start_group[node] + way]
                counts[NEXT + way] = through * self.shares[ORIENTATIONS * self.end_group[node] + way]
            counts += COUNTS


cdef inline Boundary _boundary(int position, int first_node, int last_node) noexcept:
    return Boundary(position, first_node, last_node, first_group=0, last_group=0, alpha=Paths(0, 0), beta=Paths(0, 0))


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
