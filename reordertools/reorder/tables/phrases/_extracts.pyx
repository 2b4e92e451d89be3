"""A chunk's phrase pairs as the lines of Moses's two extract files, sorted, with the number of times that each comes.

For `a b c` and `y x`, with the links 0-1 1-0, the longest phrase pair has these lines:

    extract        a b c ||| y x ||| 1-0 0-1
    extract.inv    y x ||| a b c ||| 0-1 1-0

Both list the links by target position. If sentence pairs have weights, a line ends in ` ||| ` and the weight as it
was written.
"""

cimport cython
from cython.operator cimport dereference, preincrement
from libc.stdint cimport uint32_t
from libc.string cimport memcpy
from libcpp.map cimport map
from libcpp.string cimport string
from libcpp.vector cimport vector

from reordertools.base.formats._links cimport Link, source_of, target_of
from reordertools.reorder.tables.phrases._occurrences cimport SOURCE, TARGET, Occurrence, Occurrences, Side
from reordertools.reorder.tables.phrases.keys cimport LONGEST_LINK, put_link
from reordertools.base.runtime.interrupts cimport allow_interrupt
from reordertools.base.sorting._radix cimport Sorted
from reordertools.base.sorting._runs cimport Merge, RunEncoder
from reordertools.base.sorting.counts cimport Count, whole_count, whole_part


@cython.final
cdef class ExtractWriter:
    """`weights` has the text of each sentence pair's weight, or is empty."""

    cdef Occurrences found
    cdef Side first
    cdef vector[string] endings
    cdef vector[uint32_t] first_link  # of each target token, and the end
    cdef string line

    def __init__(self, Occurrences found not None, bint inverse, weights):
        cdef Py_ssize_t line
        cdef size_t i
        self.found, self.first = found, TARGET if inverse else SOURCE
        self.endings = [b" ||| " + weight for weight in weights] or [b""] * found.links.count()
        if <Py_ssize_t>self.endings.size() != found.links.count():
            raise ValueError("weights and sentences differ in number")
        self.first_link.resize(found.target_ranks.size() + 1)
        for line in range(found.links.count()):
            for i in range(found.links.first[line], found.links.first[line + 1]):
                self.first_link[found.target.first[line] + target_of(found.links.links[i]) + 1] += 1
        for i in range(found.target_ranks.size()):
            self.first_link[i + 1] += self.first_link[i]

    def write(self, RunEncoder run not None):
        cdef vector[Sorted] order
        cdef map[string, size_t] lines  # of one phrase pair that has several occurrences
        cdef size_t at, size
        cdef bint is_last
        cdef Count once = whole_count(1)
        if run.width != 1:
            raise ValueError("the run has another number of counts")
        self.found.sort(self.first, order)
        for at in range(order.size()):
            allow_interrupt(at)
            self.found.fetch_ahead(order, at)
            size = self._spell(order[at].item)
            is_last = at + 1 == order.size() or not order[at + 1].repeated
            if is_last and lines.empty():
                run.add(self.line.data(), size, &once)
                continue
            lines[self.line.substr(0, size)] += 1
            if is_last:
                _write_lines(lines, run)
                lines.clear()

    cdef Py_ssize_t _spell(self, size_t item) except -1:
        """Write an occurrence's line at the start of `line`, and return its size."""
        cdef const Occurrence* found = &self.found.items[item]
        cdef size_t size = self.found.spell(item, self.first, self.line), i
        cdef size_t first_link = self.first_link[found.start[<int>TARGET]]
        cdef size_t last_link = self.first_link[found.start[<int>TARGET] + found.length[<int>TARGET]]
        cdef const string* ending = &self.endings[found.line]
        cdef size_t room = size + LONGEST_LINK * (last_link - first_link) + ending.size()
        cdef int source_start = found.start[<int>SOURCE] - self.found.source.first[found.line]
        cdef int target_start = found.start[<int>TARGET] - self.found.target.first[found.line]
        cdef int source, target
        cdef Link link
        if self.line.size() < room:
            self.line.resize(room)
        cdef char* at = &self.line[size]
        for i in range(first_link, last_link):
            link = self.found.links.links[i]
            source, target = source_of(link) - source_start, target_of(link) - target_start
            at = put_link(at, source, target) if self.first == SOURCE else put_link(at, target, source)
        at -= 1  # a phrase pair has a link, and the last needs no space
        memcpy(at, ending.data(), ending.size())
        return at + ending.size() - self.line.data()


cdef int _write_lines(map[string, size_t]& lines, RunEncoder run) except -1:
    cdef map[string, size_t].iterator line = lines.begin()
    cdef Count times
    while line != lines.end():
        times = whole_count(dereference(line).second)
        run.add(dereference(line).first.data(), dereference(line).first.size(), &times)
        preincrement(line)
    return 0


def repeated_lines(Merge records not None):
    """The text of an extract file, which has a line for each occurrence."""
    cdef string text
    while records.advance():
        for _ in range(whole_part(records.counts[0])):
            text.append(records.key, records.size)
            text.push_back(b"\n")
    return text
