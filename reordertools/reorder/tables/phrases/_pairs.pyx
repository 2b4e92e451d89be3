"""The phrase pairs of one sentence pair that Moses extracts: boxes that hold a link, and that no link leaves.

They are the bilingual phrases bp in section 2.2 of Su et al., and the phrase table's pairs.

In: the links, sorted by target position and within their sentences. Out: `phrases`, by target start.
For `a b c` and `y x`, with the links 0-1 1-0:

    b|y    b c|y    a b|y x    a b c|y x    a|x        `c` has no link, so a source span may widen over it
"""

cimport cython

from reordertools.base.runtime.interrupts cimport allow_interrupt
from reordertools.base.runtime.vectors cimport appended


@cython.final
cdef class PhrasePairs:
    def __init__(self, int max_length, size_t most):
        self.max_length, self.most = max_length, most

    cdef int find(self, Links links, Py_ssize_t line, int source_length, int target_length) except -1:
        cdef int i, start, end, low, high
        cdef Link link
        self.source_length, self.target_length = source_length, target_length
        self.links = links.links.data() + links.first[line]
        self.low.assign(target_length, source_length)
        self.high.assign(target_length, -1)
        self.source_links.assign(source_length + 1, 0)
        self.target_links.assign(target_length + 1, 0)
        for i in range(<int>(links.first[line + 1] - links.first[line])):
            link = self.links[i]
            self.low[link.first] = min(self.low[link.first], link.second)
            self.high[link.first] = link.second
            self.source_links[link.second + 1] += 1
            self.target_links[link.first + 1] += 1
        for i in range(source_length):
            self.source_links[i + 1] += self.source_links[i]
        for i in range(target_length):
            self.target_links[i + 1] += self.target_links[i]
        self.phrases.clear()
        self.ending.clear()
        self.starting.assign(1, 0)
        for start in range(target_length):
            allow_interrupt(start)
            low, high = source_length, -1
            for end in range(start, min(target_length, start + self.max_length)):
                low, high = min(low, self.low[end]), max(high, self.high[end])
                if high - low >= self.max_length:
                    break
                if high >= 0 and self.is_closed(low, high, start, end):
                    self._add(low, high, start, end)
            if self.phrases.size() > self.most:
                raise links.block.error(
                    line,
                    f"the sentence pair has over {self.most:,} phrase pairs; "
                    "split it, or lower --max-phrase-length",
                )
            self.starting.push_back(self.phrases.size())
        return 0

    cdef int _add(self, int low, int high, int target_start, int target_end) except -1:
        """A source span, and the same widened over unlinked words."""
        cdef int start = low, end
        cdef Phrase* phrase
        while high - start < self.max_length and (start == low or self.is_unlinked(start)):
            end = high
            while end - start < self.max_length and (end == high or self.is_unlinked(end)):
                phrase = appended(self.phrases)
                phrase.source_start, phrase.source_end = start, end
                phrase.target_start, phrase.target_end = target_start, target_end
                end += 1
            start -= 1
        return 0

    cdef int index_ends(self) except -1:
        """For the models that need it. A second call costs nothing."""
        cdef int i, end
        if not self.ending.empty():
            return 0
        self.ending.assign(self.target_length + 2, 0)
        self.by_end.resize(self.phrases.size())
        for i in range(<int>self.phrases.size()):
            self.ending[self.phrases[i].target_end + 2] += 1
        for end in range(self.target_length):
            self.ending[end + 2] += self.ending[end + 1]
        for i in range(<int>self.phrases.size()):
            end = self.phrases[i].target_end
            self.by_end[self.ending[end + 1]] = i
            self.ending[end + 1] += 1
        return 0


def phrase_spans(Links links not None, Py_ssize_t line, int source_length, int target_length, int max_length):
    """(source start, source end, target start, target end) of each phrase pair. The links must be in range."""
    cdef PhrasePairs pairs = PhrasePairs(max_length, 1_000_000)
    pairs.find(links, line, source_length, target_length)
    return [(p.source_start, p.source_end, p.target_start, p.target_end) for p in pairs.phrases]
