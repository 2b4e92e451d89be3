"""The links of two directions joined into one set, as Moses's symal joins them and in its order."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from reordertools.formats._links cimport Link, Links

HEURISTICS = (
    "union", "intersect", "grow", "grow-diag", "grow-diag-final", "grow-diag-final-and", "srctotgt", "tgttosrc"
)

# Steps to a link's neighbours; the last four are diagonal. The order decides ties.
cdef int[8] TARGET_STEP = [-1, 0, 1, 0, -1, -1, 1, 1]
cdef int[8] SOURCE_STEP = [0, -1, 0, 1, -1, 1, -1, 1]

cdef struct Word:
    int partner   # its one link in the direction that gives it one, or -1
    bint chosen   # whether that link is in the result
    bint covered  # whether any link of the word is


def symmetrise(Links forward not None, Links reverse not None, str heuristic):
    """In `forward` a target word has at most one link, and in `reverse` a source word."""
    cdef Links joined = Links(forward.block)
    cdef _Pair pair = _Pair()
    cdef Py_ssize_t line
    cdef bint grow = heuristic.startswith("grow"), final = "final" in heuristic, both = heuristic.endswith("and")
    cdef bint reverse_only = heuristic in ("union", "srctotgt"), union = heuristic == "union"
    cdef bint forward_alone = heuristic == "tgttosrc"
    cdef int neighbours = 8 if "diag" in heuristic else 4, source, target
    if heuristic not in HEURISTICS or forward.count() != reverse.count():
        raise ValueError("unknown heuristic, or unequal numbers of sentences")
    for line in range(forward.count()):
        pair.load(forward, reverse, line)
        if grow:
            pair.grow(neighbours)
            if final:
                pair.finish(True, both)
                pair.finish(False, both)
            pair.write_chosen(joined)
        else:
            for source in range(0 if forward_alone else <int>pair.sources.size()):
                target = pair.sources[source].partner
                if target >= 0 and (reverse_only or pair.targets[target].partner == source):
                    joined.add(source, target)
            for target in range(<int>pair.targets.size() if union or forward_alone else 0):
                source = pair.targets[target].partner
                if source >= 0 and (forward_alone or pair.sources[source].partner != target):
                    joined.add(source, target)
        joined.end_sentence(False)
    return joined


@cython.final
cdef class _Pair:
    cdef vector[Word] sources, targets
    cdef vector[Link] candidates

    cdef int load(self, Links forward, Links reverse, Py_ssize_t line) except -1:
        cdef size_t i
        cdef int last_source = 0, last_target = 0
        cdef Link link
        self.candidates.clear()
        for i in range(forward.first[line], forward.first[line + 1]):
            self.candidates.push_back(forward.links[i])
        for i in range(reverse.first[line], reverse.first[line + 1]):
            self.candidates.push_back(reverse.links[i])
        for link in self.candidates:
            last_source, last_target = max(last_source, link.second), max(last_target, link.first)
        self.sources.assign(last_source + 2, Word(-1, False, False))
        self.targets.assign(last_target + 2, Word(-1, False, False))
        self.candidates.clear()
        for i in range(forward.first[line], forward.first[line + 1]):
            link = forward.links[i]
            if self.targets[link.first].partner >= 0:
                raise _two_links(forward, line, "target", link.first, "forward")
            self.targets[link.first].partner = link.second
            self.candidates.push_back(link)
        for i in range(reverse.first[line], reverse.first[line + 1]):
            link = reverse.links[i]
            if self.sources[link.second].partner >= 0:
                raise _two_links(reverse, line, "source", link.second, "reverse")
            self.sources[link.second].partner = link.first
            if self.targets[link.first].partner != link.second:
                self.candidates.push_back(link)
            else:
                self.choose(link.second, link.first)
        return 0

    cdef inline void choose(self, int source, int target) noexcept:
        self.sources[source].covered = self.targets[target].covered = True
        self.sources[source].chosen |= self.sources[source].partner == target
        self.targets[target].chosen |= self.targets[target].partner == source

    cdef inline bint is_chosen(self, Link link) noexcept:
        if self.targets[link.first].partner == link.second:
            return self.targets[link.first].chosen
        return self.sources[link.second].chosen

    cdef int grow(self, int neighbours) except -1:
        cdef bint added = True
        cdef Link link
        cdef int step, source, target
        cdef size_t i
        # Words only ever become covered, so a link's neighbours need be tried only once.
        cdef vector[char] tried = vector[char](self.candidates.size())
        sort(self.candidates.begin(), self.candidates.end())
        while added:
            PyErr_CheckSignals()
            added = False
            for i in range(self.candidates.size()):
                link = self.candidates[i]
                if tried[i] or not self.is_chosen(link):
                    continue
                tried[i] = True
                for step in range(neighbours):
                    source, target = link.second + SOURCE_STEP[step], link.first + TARGET_STEP[step]
                    if source < 0 or target < 0 or (self.sources[source].covered and self.targets[target].covered):
                        continue
                    if self.sources[source].partner == target or self.targets[target].partner == source:
                        self.choose(source, target)
                        added = True
        return 0

    cdef void finish(self, bint forward, bint both) noexcept:
        cdef Link link
        cdef int covered
        for link in self.candidates:
            covered = self.sources[link.second].covered + self.targets[link.first].covered
            if (self.targets[link.first].partner == link.second) == forward and covered < (1 if both else 2):
                self.choose(link.second, link.first)

    cdef int write_chosen(self, Links joined) except -1:
        cdef Link link
        for link in self.candidates:
            if self.is_chosen(link):
                joined.links.push_back(link)
        return 0


cdef _two_links(Links links, Py_ssize_t line, str side, int position, str direction):
    return links.block.error(
        line,
        f"{side} word {position} has two links, which the {direction} direction cannot give; "
        "give the forward file first, and write both with the source first",
    )
