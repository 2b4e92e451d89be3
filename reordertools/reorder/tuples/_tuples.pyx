"""Cutting aligned sentence pairs into tuples (Crego, Mariño and de Gispert), and writing them.

In: source, target, and links sorted by target. Out: each pair's tuples, in target order.
With the links 0-0 1-1 4-2 2-3 3-4:

    wij moeten dit probleem aanpakken        we must tackle this problem

    unfold     wij|we  moeten|must  aanpakken|tackle  dit|this  probleem|problem
    regular    wij|we  moeten|must  dit_probleem_aanpakken|tackle_this_problem

`find_groups` is the paper's unfolding. Regular tuples merge its groups further, until the source is in order too.
An unlinked target word, as `do` in `ik weet` / `i do know`, joins the next tuple (`weet|do_know`) as in the paper,
or with `join_previous`, the one before (`ik|i_do`).
"""

cimport cython
from libcpp.string cimport string
from libcpp.vector cimport vector

from reordertools.base.formats._links cimport Links, source_of, target_of
from reordertools.base.formats._orders cimport Orders
from reordertools.base.formats._text cimport Sentences, end_line
from reordertools.base.formats.numbers cimport append_int
from reordertools.reorder.tuples.tokens cimport append_escaped

cdef enum:
    NO_GROUP = -1
    NO_WORD = -1
    OPENING_CHAIN = 0  # the unlinked words before any linked one

# The words of one tuple that links connect.
cdef struct Group:
    int target_start, target_end  # the end is not in it
    int source_low, source_high


def cut_tuples(
    Sentences source not None, Sentences target not None, Links links not None, bint unfold, bint join_previous=False
):
    cdef Tuples tuples = Tuples(source, target)
    cdef _Cutter cutter = _Cutter()
    cdef Py_ssize_t line
    links.require_within(source.lengths(), target.lengths())
    for line in range(links.count()):
        cutter.find_groups(links, line, source.length(line))
        if not unfold:
            cutter.merge_crossing()
        if join_previous:
            cutter.stretch_to_next()
        cutter.write(tuples, source.length(line), target.length(line))
        tuples.source_order.end_sentence()
        tuples.first.push_back(tuples.target_end.size())
    return tuples


@cython.final
cdef class _Cutter:
    cdef vector[Group] groups
    cdef vector[int] owner, last_target  # of each source word: its group, and its last link
    cdef vector[int] chain_of, first_in_chain, next_in_chain

    cdef int find_groups(self, Links links, Py_ssize_t line, int length) except -1:
        """A group runs along the target until none of its source words has a later link."""
        cdef size_t i
        cdef int source, target
        cdef Group* group = NULL
        self.groups.clear()
        self.owner.assign(length, NO_GROUP)
        self.last_target.resize(length)
        for i in range(links.first[line], links.first[line + 1]):
            self.last_target[source_of(links.links[i])] = target_of(links.links[i])
        for i in range(links.first[line], links.first[line + 1]):
            source, target = source_of(links.links[i]), target_of(links.links[i])
            if group == NULL or target >= group.target_end:
                self.groups.push_back(Group(target_start=target, target_end=0, source_low=source, source_high=source))
                group = &self.groups.back()
            group.target_end = max(group.target_end, self.last_target[source] + 1)
            group.source_low = min(group.source_low, source)
            group.source_high = max(group.source_high, source)
            self.owner[source] = self.groups.size() - 1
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
                group.target_start = earlier.target_start
                group.source_low = min(group.source_low, earlier.source_low)
                group.source_high = max(group.source_high, earlier.source_high)
            self.groups[kept] = group
            kept += 1
        self.groups.resize(kept)
        for i in range(kept):
            for position in range(self.groups[i].source_low, self.groups[i].source_high + 1):
                self.owner[position] = i

    cdef void stretch_to_next(self) noexcept:
        """Give each group the unlinked target words after it."""
        cdef size_t i
        for i in range(1, self.groups.size()):
            self.groups[i - 1].target_end = self.groups[i].target_start

    cdef int write(self, Tuples tuples, int source_length, int target_length) except -1:
        """An unlinked source word is a tuple of its own. A target word in no group joins the next, or the last."""
        cdef int last = self.groups.size() - 1, position, group, target_end
        if self.groups.empty():
            for position in range(source_length):
                tuples.source_order.positions.push_back(position)
            if source_length or target_length:
                tuples.end_tuple(target_length)
            return 0
        self._chain_words(source_length)
        self._write_unlinked(tuples, OPENING_CHAIN, 0)
        for group in range(last + 1):
            position = self.first_in_chain[_own_chain(group)]
            while position != NO_WORD:
                tuples.source_order.positions.push_back(position)
                position = self.next_in_chain[position]
            target_end = target_length if group == last else self.groups[group].target_end
            tuples.end_tuple(target_end)
            self._write_unlinked(tuples, _trailing_chain(group), target_end)
        return 0

    cdef int _chain_words(self, int length) except -1:
        """Chain each group's words, and the unlinked words that have one of them as their nearest on the left."""
        cdef int position, chain, unlinked_chain = OPENING_CHAIN
        self.chain_of.resize(length)
        for position in range(length):
            if self.owner[position] == NO_GROUP:
                self.chain_of[position] = unlinked_chain
            else:
                self.chain_of[position] = _own_chain(self.owner[position])
                unlinked_chain = _trailing_chain(self.owner[position])
        self.first_in_chain.assign(_own_chain(self.groups.size()), NO_WORD)
        self.next_in_chain.resize(length)
        for position in reversed(range(length)):
            chain = self.chain_of[position]
            self.next_in_chain[position], self.first_in_chain[chain] = self.first_in_chain[chain], position
        return 0

    cdef int _write_unlinked(self, Tuples tuples, int chain, int target_end) except -1:
        cdef int position = self.first_in_chain[chain]
        while position != NO_WORD:
            tuples.source_order.positions.push_back(position)
            tuples.end_tuple(target_end)
            position = self.next_in_chain[position]
        return 0


cdef inline int _own_chain(int group) noexcept:
    return 2 * group + 1


cdef inline int _trailing_chain(int group) noexcept:
    return 2 * group + 2


@cython.final
cdef class Tuples(BySentence):
    def __init__(self, Sentences source, Sentences target):
        self.source, self.target, self.source_order = source, target, Orders()
        self.source_at.push_back(0)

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


cdef inline int _append_word(string& out, Sentences sentences, size_t token) except -1:
    return append_escaped(out, sentences.token(token), sentences.size(token))
