"""Orders: for each sentence, its old positions in their new order."""

cimport cython
from libc.stdint cimport int64_t
from libcpp.string cimport string

from reordertools.base.formats._links cimport Links
from reordertools.base.formats._text cimport Sentences, end_line, excerpt
from reordertools.base.formats.numbers cimport MAX_POSITION, append_int, read_int


def parse_orders(block):
    cdef bytes data = block.data
    cdef const char* at = data
    cdef const char* end = at + len(data)
    cdef const char* token
    cdef int64_t position
    cdef Orders orders = Orders()
    cdef vector[char] seen
    while at < end:
        if at[0] == b"\n":
            orders.end_sentence()
            fault = _fault(orders, orders.count() - 1, seen)
            if fault:
                raise block.error(orders.count() - 1, fault)
            at += 1
        elif at[0] == b" " or at[0] == b"\t":
            at += 1
        else:
            token = at
            at = read_int(at, &position)
            if not 0 <= position < MAX_POSITION or at[0] not in b" \t\n":
                while at[0] not in b" \t\n":
                    at += 1
                raise block.error(
                    orders.count(), f"{excerpt(token, at - token)} is not a position; an order looks like 0 1 4 2 3"
                )
            orders.positions.push_back(position)
    return orders


cdef str _fault(Orders orders, Py_ssize_t line, vector[char]& seen):
    cdef int length = orders.length(line), position
    cdef size_t i
    seen.assign(length, False)
    for i in range(orders.first[line], orders.first[line + 1]):
        position = orders.positions[i]
        if not 0 <= position < length or seen[position]:
            what = "comes twice" if 0 <= position < length else "is out of range"
            return f"position {position} {what}; this order must have each of 0 to {length - 1} once"
        seen[position] = True
    return None


@cython.final
cdef class Orders(BySentence):
    def __init__(self, orders=()):
        cdef vector[char] seen
        for order in orders:
            for position in order:
                self.positions.push_back(position)
            self.end_sentence()
            fault = _fault(self, self.count() - 1, seen)
            if fault:
                raise ValueError(fault)

    def __getitem__(self, Py_ssize_t line):
        if not 0 <= line < self.count():
            raise IndexError(line)
        return [self.positions[i] for i in range(self.first[line], self.first[line + 1])]

    def changed(self):
        """How many sentences get a new order."""
        cdef Py_ssize_t line, total = 0
        cdef int i
        for line in range(self.count()):
            for i in range(self.length(line)):
                if self.positions[self.first[line] + i] != i:
                    total += 1
                    break
        return total

    def inverse(self):
        cdef Orders inverse = Orders()
        cdef Py_ssize_t line
        cdef int i
        inverse.first = self.first
        inverse.positions.resize(self.positions.size())
        for line in range(self.count()):
            for i in range(self.length(line)):
                inverse.positions[self.first[line] + self.positions[self.first[line] + i]] = i
        return inverse

    def to_bytes(self):
        cdef string out
        cdef Py_ssize_t line
        cdef size_t i
        for line in range(self.count()):
            for i in range(self.first[line], self.first[line + 1]):
                append_int(out, self.positions[i])
                out.push_back(b" ")
            end_line(out)
        return out

    def apply(self, Sentences sentences not None):
        """The sentences in these orders, as lines."""
        cdef string out
        cdef Py_ssize_t line
        cdef size_t i, token
        if sentences.count() != self.count():
            raise ValueError("orders and sentences differ in number")
        out.reserve(sentences.text.size() + self.count())
        for line in range(self.count()):
            if sentences.length(line) != self.length(line):
                raise sentences.block.error(
                    line,
                    f"the line has {sentences.length(line)} words, but its order has {self.length(line)} "
                    "positions; use the orders that were made for this text",
                )
            for i in range(self.first[line], self.first[line + 1]):
                token = sentences.first[line] + self.positions[i]
                out.append(sentences.token(token), sentences.size(token) + 1)
            end_line(out)
        return out

    def apply_to_links(self, Links links not None):
        """The links of the reordered source."""
        cdef Orders places = self.inverse()
        cdef Links moved = Links(links.block)
        cdef Py_ssize_t line
        cdef size_t i
        links.require_within(self.lengths())
        for line in range(self.count()):
            for i in range(links.first[line], links.first[line + 1]):
                moved.add(places.positions[self.first[line] + links.links[i].second], links.links[i].first)
            moved.end_sentence(True)
        return moved
