"""The links of two directions joined into one set, as Moses's symal joins them and in its order.

In: `forward` and `reverse` links. In GIZA++'s, a target word has at most one forward link, and a source word at most
one reverse link; other aligners' may be many to many.
Out: one set of links for each sentence pair.

The grow heuristics (Koehn, Och and Marcu 2003) start from the links that both directions have, and choose among
the others, in three steps. With `B` in both directions, `f` only forward and `r` only reverse:

             source
             0 1 2 3
    target 0 B . . .      intersection: 0-0
           1 f r . .      grow:         0-1, beside 0-0; then 1-1, beside that. Each covers a new word.
           2 . . . .      diag:         lets a diagonal neighbour count as "beside" too
           3 . . . f      final:        3-3, which touches no chosen link but covers a new word;
                                        `final-and` would ask that both of its words are new, as they are
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from reordertools.base.formats._links cimport Link, Links, source_of, target_of

from reordertools.base.options import HEURISTICS

cdef enum:
    STRAIGHT_NEIGHBOURS = 4
    ALL_NEIGHBOURS = 8

# Steps to a link's neighbours, the straight ones first. Their order decides ties.
cdef int[ALL_NEIGHBOURS] TARGET_STEP = [-1, 0, 1, 0, -1, -1, 1, 1]
cdef int[ALL_NEIGHBOURS] SOURCE_STEP = [0, -1, 0, 1, -1, 1, -1, 1]

cdef enum Base:
    UNION, INTERSECTION, FORWARD_ALONE, REVERSE_ALONE, GROW

cdef struct Heuristic:
    Base base
    int neighbours        # that growing looks at
    int final_new_words   # that a link must cover in the final step; 0 if there is no such step

# A link of either direction.
cdef struct Candidate:
    int source, target
    bint forward, reverse
    bint chosen
    bint grown  # its neighbours have been tried


def symmetrise(Links forward not None, Links reverse not None, str heuristic):
    cdef Heuristic how = _heuristic_named(heuristic)
    cdef Links joined = Links(forward.block)
    cdef _SentencePair sentences = _SentencePair()
    cdef Py_ssize_t line
    if forward.count() != reverse.count():
        raise ValueError("the directions differ in their number of sentences")
    forward, reverse = forward.sorted(), reverse.sorted()
    for line in range(forward.count()):
        sentences.load(forward, reverse, line)
        sentences.join(how, joined)
        joined.end_sentence(False)
    return joined


cdef Heuristic _heuristic_named(str name) except *:
    if name not in HEURISTICS:
        raise ValueError(f"unknown heuristic {name!r}")
    bases = {"union": UNION, "intersect": INTERSECTION, "tgttosrc": FORWARD_ALONE, "srctotgt": REVERSE_ALONE}
    return Heuristic(
        base=bases.get(name, GROW),
        neighbours=ALL_NEIGHBOURS if "diag" in name else STRAIGHT_NEIGHBOURS,
        final_new_words=2 if name.endswith("final-and") else 1 if name.endswith("final") else 0,
    )


@cython.final
cdef class _SentencePair:
    """The candidates are kept row by row, as in the picture, so no matrix is needed."""

    cdef vector[Candidate] candidates  # by target, then source
    cdef vector[int] row_start         # each target word's first candidate
    cdef vector[char] source_covered, target_covered

    cdef int load(self, Links forward, Links reverse, Py_ssize_t line) except -1:
        """Merge the two directions' sorted links."""
        cdef size_t one = forward.first[line], one_end = forward.first[line + 1]
        cdef size_t other = reverse.first[line], other_end = reverse.first[line + 1]
        cdef bint is_forward, is_reverse
        cdef Link link
        self.candidates.clear()
        while one < one_end or other < other_end:
            is_forward = other == other_end or (one < one_end and forward.links[one] <= reverse.links[other])
            is_reverse = one == one_end or (other < other_end and reverse.links[other] <= forward.links[one])
            link = forward.links[one] if is_forward else reverse.links[other]
            self.candidates.push_back(Candidate(source_of(link), target_of(link), is_forward, is_reverse, False, False))
            one += is_forward
            other += is_reverse
        return self._make_words()

    cdef int _make_words(self) except -1:
        """Up to one past the last linked word, since growing looks there."""
        cdef int last_source = 0, last_target = self.candidates.back().target if self.candidates.size() else 0, i
        self.row_start.assign(last_target + 3, 0)
        for i in range(<int>self.candidates.size()):
            last_source = max(last_source, self.candidates[i].source)
            self.row_start[self.candidates[i].target + 1] += 1
        for i in range(last_target + 2):
            self.row_start[i + 1] += self.row_start[i]
        self.source_covered.assign(last_source + 2, False)
        self.target_covered.assign(last_target + 2, False)
        return 0

    cdef int join(self, Heuristic how, Links joined) except -1:
        cdef Candidate link
        if how.base == GROW:
            self._choose_intersection()
            self._grow(how.neighbours)
            if how.final_new_words:
                self._final(how.final_new_words, forward=True)
                self._final(how.final_new_words, forward=False)
        elif how.base != FORWARD_ALONE:
            self._write_reverse(joined, only_shared=how.base == INTERSECTION)
        for link in self.candidates:
            if link.chosen or (how.base == FORWARD_ALONE and link.forward) or (how.base == UNION and not link.reverse):
                joined.add(link.source, link.target)
        return 0

    cdef void _choose_intersection(self) noexcept:
        cdef size_t i
        for i in range(self.candidates.size()):
            if self.candidates[i].forward and self.candidates[i].reverse:
                self._choose(&self.candidates[i])

    cdef int _grow(self, int neighbours) except -1:
        """Pass over the chosen links until none has a neighbour to add."""
        cdef bint added = True
        cdef size_t i
        while added:
            PyErr_CheckSignals()
            added = False
            for i in range(self.candidates.size()):
                # Words only ever become covered, so a link's neighbours need be tried only once.
                if self.candidates[i].chosen and not self.candidates[i].grown:
                    self.candidates[i].grown = True
                    added |= self._add_neighbours(self.candidates[i], neighbours)
        return 0

    cdef bint _add_neighbours(self, Candidate link, int neighbours) noexcept:
        cdef int step, source, target, i
        cdef bint added = False
        for step in range(neighbours):
            source, target = link.source + SOURCE_STEP[step], link.target + TARGET_STEP[step]
            if source < 0 or target < 0 or not self._new_words(source, target):
                continue
            for i in range(self.row_start[target], self.row_start[target + 1]):
                if self.candidates[i].source == source:
                    self._choose(&self.candidates[i])
                    added = True
        return added

    cdef void _final(self, int new_words, bint forward) noexcept:
        """Add the links of one direction that cover enough new words, wherever they are."""
        cdef Candidate* link
        cdef size_t i
        for i in range(self.candidates.size()):
            link = &self.candidates[i]
            if link.forward == forward and self._new_words(link.source, link.target) >= new_words:
                self._choose(link)

    cdef int _write_reverse(self, Links joined, bint only_shared) except -1:
        """symal writes these by source word."""
        cdef vector[pair[int, int]] by_source
        cdef pair[int, int] words
        cdef Candidate link
        for link in self.candidates:
            if link.reverse and (link.forward or not only_shared):
                by_source.push_back(pair[int, int](link.source, link.target))
        sort(by_source.begin(), by_source.end())
        for words in by_source:
            joined.add(words.first, words.second)
        return 0

    cdef inline int _new_words(self, int source, int target) noexcept:
        """How many of a link's two words are not yet covered."""
        return 2 - self.source_covered[source] - self.target_covered[target]

    cdef inline void _choose(self, Candidate* link) noexcept:
        link.chosen = self.source_covered[link.source] = self.target_covered[link.target] = True
