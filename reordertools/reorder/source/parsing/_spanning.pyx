"""The best dependency tree with one root (Chu, Liu and Edmonds)."""

from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY
from libcpp.utility cimport pair
from libcpp.vector cimport vector

ctypedef pair[int, int] Edge  # (word, head)

cdef double LEAST_SCORE = -1e6
cdef double ROOT_COST = 1e9  # more than any tree can gain by a second root


def best_heads(bytes scores, int size):
    """`scores` is float64 [word, head], where 0 is the root. Returns each word's head; the root's is 0."""
    if len(scores) != 8 * size * size or size < 1:
        raise ValueError("the scores are not a square of this size")
    cdef const double* given = <const double*><const char*>scores
    cdef vector[double] gain = vector[double](size * size)
    cdef vector[Edge] edge = vector[Edge](size * size), entering = vector[Edge](size)
    # A group is a word or a contracted cycle. It lives in the row and column of one of its words.
    cdef vector[int] group_at = list(range(size)), inside = vector[int](size, -1), source = vector[int](size, -1), cycle
    cdef int row, column, member, head, at
    cdef double taken, score
    for row in range(size):
        for column in range(size):
            score = given[row * size + column]
            gain[row * size + column] = score if score > LEAST_SCORE else LEAST_SCORE
            edge[row * size + column] = Edge(row, column)
        gain[row * size] -= ROOT_COST
    row = 1
    while row < size:
        PyErr_CheckSignals()
        if group_at[row] < 0:
            row += 1
            continue
        head = 0
        for column in range(1, size):
            if column != row and group_at[column] >= 0 and gain[row * size + column] > gain[row * size + head]:
                head = column
        source[row], entering[group_at[row]] = head, edge[row * size + head]
        cycle.assign(1, row)
        while 0 < head < row:
            cycle.push_back(head)
            head = source[head]
        if head != row:
            row += 1
            continue
        for member in cycle:  # each way in now costs the edge that it would replace
            taken = gain[member * size + source[member]]
            for column in range(size):
                gain[member * size + column] -= taken
            inside[group_at[member]] = inside.size()
        for member in cycle:
            for at in range(size if member != row else 0):
                if gain[member * size + at] > gain[row * size + at]:
                    gain[row * size + at], edge[row * size + at] = gain[member * size + at], edge[member * size + at]
                if gain[at * size + member] > gain[at * size + row]:
                    gain[at * size + row], edge[at * size + row] = gain[at * size + member], edge[at * size + member]
                if source[at] == member:
                    source[at] = row
            group_at[member] = -1
        group_at[row] = inside.size()
        inside.push_back(-1)
        entering.push_back(Edge(0, 0))
    # From the last cycle down: the edge into a group replaces those of all the groups that hold its word.
    cdef vector[char] replaced = vector[char](inside.size())
    heads = [0] * size
    for at in range(<int>inside.size() - 1, 0, -1):
        if not replaced[at]:
            member = entering[at].first
            heads[member] = entering[at].second
            while member != at:
                replaced[member] = True
                member = inside[member]
    return heads
