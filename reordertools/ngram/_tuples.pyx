"""Cutting aligned sentence pairs into tuples (Crego, Mariño and de Gispert), and writing them.

In: source, target and links. Out: each pair's tuples, in target order. With the links 0-0 1-1 4-2 2-3 3-4:

    wij moeten dit probleem aanpakken        we must tackle this problem

    unfold     wij|we  moeten|must  aanpakken|tackle  dit|this  probleem|problem
    regular    wij|we  moeten|must  dit_probleem_aanpakken|tackle_this_problem

`find_groups` is the paper's unfolding. Regular tuples merge its groups further, until the source is in order too.
"""

cimport cython
from libc.stdint cimport uint32_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from reordertools.formats._links cimport Link, Links
from reordertools.formats._orders cimport Orders
from reordertools.formats._text cimport Sentences, end_line
from reordertools.formats.numbers cimport append_int

cdef struct Group:
    int target_start, target_end  # the end is not in it
    int source_low, source_high


def cut_tuples(Sentences source not None, Sentences target not None, Links links not None, bint unfold):
    cdef Tuples tuples = Tuples(source, target)
    cdef _Cutter cutter = _Cutter()
    cdef Py_ssize_t line
    links.require_within(source.lengths(), target.lengths())
    for line in range(links.count()):
        cutter.find_groups(links, line, source.length(line))
        if not unfold:
            cutter.merge_crossing()
        cutter.write(tuples, source.length(line), target.length(line))
        tuples.source_order.end_sentence()
        tuples.first.push_back(tuples.target_end.size())
    return tuples


@cython.final
cdef class _Cutter:
    cdef vector[Group] groups
    cdef vector[int] owner, last_target, head, following

    cdef int find_groups(self, Links links, Py_ssize_t line, int length) except -1:
        """A group runs along the target until none of its source words has a later link."""
        cdef size_t i
        cdef Link link
        cdef Group* group = NULL
        self.groups.clear()
        self.owner.assign(length, -1)
        self.last_target.resize(length)
        for i in range(links.first[line], links.first[line + 1]):
            self.last_target[links.links[i].second] = links.links[i].first
        for i in range(links.first[line], links.first[line + 1]):
            link = links.links[i]
            if group == NULL or link.first >= group.target_end:
                self.groups.push_back(Group(link.first, 0, link.second, link.second))
                group = &self.groups.back()
            group.target_end = max(group.target_end, self.last_target[link.second] + 1)
            group.source_low = min(group.source_low, link.second)
            group.source_high = max(group.source_high, link.second)
            self.owner[link.second] = self.groups.size() - 1
        return 0

    cdef void merge_crossing(self) noexcept:
        """Merge groups until they are in order in the source too."""
        cdef int kept = 0, i, position
        cdef Group group, earlier
        for i in range(<int>self.groups.size()):
            group = self.groups[i]
            while kept and self.groups[kept - 1].source_high > group.source_low:
                kept -= 1
                earlier = self.groups[kept]
                group.source_low = min(group.source_low, earlier.source_low)
                group.source_high = max(group.source_high, earlier.source_high)
            self.groups[kept] = group
            kept += 1
        self.groups.resize(kept)
        for i in range(kept):
            for position in range(self.groups[i].source_low, self.groups[i].source_high + 1):
                self.owner[position] = i

    cdef int write(self, Tuples tuples, int source_length, int target_length) except -1:
        cdef int count = self.groups.size(), position, group, slot, target_end
        if not count:
            for position in range(source_length):
                tuples.source_order.positions.push_back(position)
            if source_length or target_length:
                tuples.end_tuple(target_length)
            return 0
        # Slot 0 lists the opening unlinked words; then each group has its words, and the unlinked ones after them.
        self.head.assign(2 * count + 1, -1)
        self.following.resize(source_length)
        slot = 0
        for position in range(source_length):
            slot = 2 * self.owner[position] + 1 if self.owner[position] >= 0 else slot + slot % 2
            self.owner[position] = slot
        for position in reversed(range(source_length)):
            self.following[position] = self.head[self.owner[position]]
            self.head[self.owner[position]] = position
        target_end = 0
        for slot in range(2 * count + 1):
            position = self.head[slot]
            while position >= 0:
                tuples.source_order.positions.push_back(position)
                position = self.following[position]
                if slot % 2 == 0:
                    tuples.end_tuple(target_end)
            if slot % 2:
                group = slot // 2
                target_end = target_length if group == count - 1 else self.groups[group].target_end
                tuples.end_tuple(target_end)
        return 0


@cython.final
cdef class Tuples:
    cdef Sentences source, target
    cdef readonly Orders source_order
    cdef vector[uint32_t] first       # tuple of each sentence, and the end
    cdef vector[uint32_t] source_at   # where each tuple starts in `source_order`, and the end
    cdef vector[int] target_end

    def __init__(self, Sentences source, Sentences target):
        self.source, self.target, self.source_order = source, target, Orders()
        self.first.push_back(0)
        self.source_at.push_back(0)

    cdef inline int end_tuple(self, int target_end) except -1:
        self.source_at.push_back(self.source_order.positions.size())
        self.target_end.push_back(target_end)
        return 0

    cdef inline int target_start(self, Py_ssize_t line, size_t index) noexcept:
        return 0 if index == self.first[line] else self.target_end[index - 1]

    def __len__(self):
        return self.first.size() - 1

    def __getitem__(self, Py_ssize_t line):
        """(source positions, target positions) for each tuple."""
        cdef size_t index, i
        if not 0 <= line < len(self):
            raise IndexError(line)
        return [
            (
                [self.source_order.positions[i] for i in range(self.source_at[index], self.source_at[index + 1])],
                list(range(self.target_start(line, index), self.target_end[index])),
            )
            for index in range(self.first[line], self.first[line + 1])
        ]

    def total(self):
        return self.target_end.size()

    def words(self):
        return self.source.start.size() + self.target.start.size() - 2

    def to_tokens(self):
        """One token a tuple: `source_words|target_words`."""
        cdef string out
        cdef Py_ssize_t line
        cdef size_t index, i
        cdef int position
        for line in range(len(self)):
            for index in range(self.first[line], self.first[line + 1]):
                for i in range(self.source_at[index], self.source_at[index + 1]):
                    if i > self.source_at[index]:
                        out.push_back(b"_")
                    _append_word(out, self.source, self.source.first[line] + self.source_order.positions[i])
                out.push_back(b"|")
                for position in range(self.target_start(line, index), self.target_end[index]):
                    if position > self.target_start(line, index):
                        out.push_back(b"_")
                    _append_word(out, self.target, self.target.first[line] + position)
                out.push_back(b" ")
            end_line(out)
        return out

    def to_json(self):
        cdef string out
        cdef Py_ssize_t line
        cdef size_t index, i
        cdef int position
        for line in range(len(self)):
            out.push_back(b"[")
            for index in range(self.first[line], self.first[line + 1]):
                _separate(out)
                out.append(b'{"source": [')
                for i in range(self.source_at[index], self.source_at[index + 1]):
                    _separate(out)
                    append_int(out, self.source_order.positions[i])
                out.append(b'], "target": [')
                for position in range(self.target_start(line, index), self.target_end[index]):
                    _separate(out)
                    append_int(out, position)
                out.append(b"]}")
            out.append(b"]\n")
        return out


cdef inline int _separate(string& out) except -1:
    if out.back() != b"[":
        out.append(b", ")
    return 0


cdef inline int _escaped_bytes(const unsigned char* at) noexcept:
    """How many bytes here are a separator of ours, or a space or control character to some other tool."""
    if at[0] < 128:
        return at[0] < 32 or at[0] in b"%_|\x7f"
    if at[0] == 0xC2:
        return 2 if at[1] == 0x85 or at[1] == 0xA0 else 0
    if not 0xE1 <= at[0] <= 0xE3:
        return 0
    cdef int code = (at[0] & 15) << 12 | (at[1] & 63) << 6 | (at[2] & 63)
    return 3 if 0x2000 <= code <= 0x200A or code in (0x1680, 0x2028, 0x2029, 0x202F, 0x205F, 0x3000) else 0


cdef int _append_word(string& out, Sentences sentences, size_t token) except -1:
    cdef const unsigned char* at = <const unsigned char*>sentences.token(token)
    cdef const unsigned char* end = at + sentences.size(token)
    cdef const char* digits = "0123456789ABCDEF"
    cdef int escaped
    while at < end:
        escaped = _escaped_bytes(at)
        if not escaped:
            out.push_back(at[0])
            at += 1
        while escaped:
            out.push_back(b"%")
            out.push_back(digits[at[0] >> 4])
            out.push_back(digits[at[0] & 15])
            at += 1
            escaped -= 1
    return 0
