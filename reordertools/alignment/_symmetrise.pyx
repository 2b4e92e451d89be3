"""The links of two directions joined into one set, as Moses's symal joins them and in its order.

In: `forward` links, in which a target word has at most one link, and `reverse` links, in which a source word has.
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
from libcpp.vector cimport vector

from reordertools.formats._links cimport Link, Links, source_of, target_of

from reordertools.defaults import HEURISTICS

cdef enum:
    NO_LINK = -1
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

cdef struct Word:
    int partner   # its one link in the direction that gives it one
    bint chosen   # whether that link is in the result
    bint covered  # whether any link of the word is


def symmetrise(Links forward not None, Links reverse not None, str heuristic):
    cdef Heuristic how = _heuristic_named(heuristic)
    cdef Links joined = Links(forward.block)
    cdef _SentencePair pair = _SentencePair()
    cdef Py_ssize_t line
    if forward.count() != reverse.count():
        raise ValueError("the directions differ in their number of sentences")
    for line in range(forward.count()):
        pair.load(forward, reverse, line)
        pair.join(how, joined)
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
    """No matrix is needed: every link is the one link of its target word, or of its source word."""

    cdef vector[Word] sources, targets
    cdef vector[Link] candidates  # the union of both directions

    cdef int load(self, Links forward, Links reverse, Py_ssize_t line) except -1:
        cdef size_t i
        cdef int source, target
        self._make_words(forward, reverse, line)
        self.candidates.clear()
        for i in range(forward.first[line], forward.first[line + 1]):
            source, target = source_of(forward.links[i]), target_of(forward.links[i])
            if self.targets[target].partner != NO_LINK:
                raise _two_links(forward, line, "target", target, "forward")
            self.targets[target].partner = source
            self.candidates.push_back(forward.links[i])
        for i in range(reverse.first[line], reverse.first[line + 1]):
            source, target = source_of(reverse.links[i]), target_of(reverse.links[i])
            if self.sources[source].partner != NO_LINK:
                raise _two_links(reverse, line, "source", source, "reverse")
            self.sources[source].partner = target
            if not self._is_forward(source, target):
                self.candidates.push_back(reverse.links[i])
        return 0

    cdef int _make_words(self, Links forward, Links reverse, Py_ssize_t line) except -1:
        """Up to one past the last linked word, since growing looks there."""
        cdef int last_source = 0, last_target = 0
        cdef size_t i
        for i in range(forward.first[line], forward.first[line + 1]):
            last_source = max(last_source, source_of(forward.links[i]))
            last_target = max(last_target, target_of(forward.links[i]))
        for i in range(reverse.first[line], reverse.first[line + 1]):
            last_source = max(last_source, source_of(reverse.links[i]))
            last_target = max(last_target, target_of(reverse.links[i]))
        self.sources.assign(last_source + 2, Word(partner=NO_LINK, chosen=False, covered=False))
        self.targets.assign(last_target + 2, Word(partner=NO_LINK, chosen=False, covered=False))
        return 0

    cdef int join(self, Heuristic how, Links joined) except -1:
        if how.base == GROW:
            sort(self.candidates.begin(), self.candidates.end())
            self._choose_intersection()
            self._grow(how.neighbours)
            if how.final_new_words:
                self._final(how.final_new_words, forward=True)
                self._final(how.final_new_words, forward=False)
            self._write_chosen(joined)
        elif how.base == FORWARD_ALONE:
            self._write_forward(joined, with_shared=True)
        elif how.base == INTERSECTION:
            self._write_reverse(joined, only_shared=True)
        else:
            self._write_reverse(joined, only_shared=False)
            if how.base == UNION:
                self._write_forward(joined, with_shared=False)
        return 0

    cdef void _choose_intersection(self) noexcept:
        cdef Link link
        cdef int source, target
        for link in self.candidates:
            source, target = source_of(link), target_of(link)
            if self._is_forward(source, target) and self._is_reverse(source, target):
                self._choose(source, target)

    cdef int _grow(self, int neighbours) except -1:
        """Pass over the chosen links until none has a neighbour to add."""
        cdef bint added = True
        cdef size_t i
        # Words only ever become covered, so a link's neighbours need be tried only once.
        cdef vector[char] tried = vector[char](self.candidates.size())
        while added:
            PyErr_CheckSignals()
            added = False
            for i in range(self.candidates.size()):
                if not tried[i] and self._is_chosen(self.candidates[i]):
                    tried[i] = True
                    added |= self._add_neighbours(self.candidates[i], neighbours)
        return 0

    cdef bint _add_neighbours(self, Link link, int neighbours) noexcept:
        cdef int step, source, target
        cdef bint added = False
        for step in range(neighbours):
            source, target = source_of(link) + SOURCE_STEP[step], target_of(link) + TARGET_STEP[step]
            if source < 0 or target < 0 or not self._new_words(source, target):
                continue
            if self._is_forward(source, target) or self._is_reverse(source, target):
                self._choose(source, target)
                added = True
        return added

    cdef void _final(self, int new_words, bint forward) noexcept:
        """Add the links of one direction that cover enough new words, wherever they are."""
        cdef Link link
        cdef int source, target
        for link in self.candidates:
            source, target = source_of(link), target_of(link)
            if self._is_forward(source, target) == forward and self._new_words(source, target) >= new_words:
                self._choose(source, target)

    cdef int _write_chosen(self, Links joined) except -1:
        cdef Link link
        for link in self.candidates:
            if self._is_chosen(link):
                joined.links.push_back(link)
        return 0

    cdef int _write_forward(self, Links joined, bint with_shared) except -1:
        cdef int source, target
        for target in range(<int>self.targets.size()):
            source = self.targets[target].partner
            if source != NO_LINK and (with_shared or not self._is_reverse(source, target)):
                joined.add(source, target)
        return 0

    cdef int _write_reverse(self, Links joined, bint only_shared) except -1:
        cdef int source, target
        for source in range(<int>self.sources.size()):
            target = self.sources[source].partner
            if target != NO_LINK and (not only_shared or self._is_forward(source, target)):
                joined.add(source, target)
        return 0

    cdef inline bint _is_forward(self, int source, int target) noexcept:
        return self.targets[target].partner == source

    cdef inline bint _is_reverse(self, int source, int target) noexcept:
        return self.sources[source].partner == target

    cdef inline int _new_words(self, int source, int target) noexcept:
        """How many of a link's two words are not yet covered."""
        return 2 - self.sources[source].covered - self.targets[target].covered

    cdef inline bint _is_chosen(self, Link link) noexcept:
        if self._is_forward(source_of(link), target_of(link)):
            return self.targets[target_of(link)].chosen
        return self.sources[source_of(link)].chosen

    cdef inline void _choose(self, int source, int target) noexcept:
        self.sources[source].covered = self.targets[target].covered = True
        self.sources[source].chosen |= self._is_reverse(source, target)
        self.targets[target].chosen |= self._is_forward(source, target)


cdef _two_links(Links links, Py_ssize_t line, str side, int position, str direction):
    return links.block.error(
        line,
        f"{side} word {position} has two links, which the {direction} direction cannot give; "
        "give the forward file first, and write both with the source first",
    )
