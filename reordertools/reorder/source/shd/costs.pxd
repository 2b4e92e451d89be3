# SHD², the sum of squared head distances, for the children on one side of a head.
#
# A child's distance is 1 plus the words between it and the head. So if a row of children is pushed w words
# further out, each d² becomes d² + 2·w·d + w², and three sums are enough to cost the row at any distance.

from libc.stdint cimport int64_t

# A node's own word, or one child's subtree.
cdef struct Item:
    int node
    int size   # in words
    bint wall  # it stays, nothing crosses it, and it adds length but no term

# Children in a row, as if the innermost stood next to the head.
cdef struct Row:
    int64_t children, distances, squares  # the sums of 1, d and d²
    int64_t words


cdef inline Row empty_row() noexcept:
    return Row(0, 0, 0, 0)


cdef inline int64_t cost_beyond(Row row, int64_t words) noexcept:
    """With this many words between the row and the head."""
    return row.squares + 2 * words * row.distances + row.children * words * words


cdef inline Row with_outermost(Row row, Item item) noexcept:
    cdef int64_t distance = row.words + 1
    if not item.wall:
        row.children += 1
        row.distances += distance
        row.squares += distance * distance
    row.words += item.size
    return row


cdef inline Row with_innermost(Row row, int size) noexcept:
    return Row(
        children=row.children + 1,
        distances=row.distances + row.children * size + 1,
        squares=cost_beyond(row, size) + 1,
        words=row.words + size,
    )


cdef inline int64_t cost_of_equals(int64_t count, int64_t size, int64_t words) noexcept:
    """Of `count` children of one size beyond `words` words: the sum of (words + 1 + i·size)² for i below `count`."""
    cdef int64_t nearest = words + 1
    cdef int64_t sum_of_i = count * (count - 1) // 2, sum_of_i_squared = (count - 1) * count * (2 * count - 1) // 6
    return count * nearest * nearest + 2 * nearest * size * sum_of_i + size * size * sum_of_i_squared


cdef inline int64_t shd_of(const Item* items, const int* order, int count, int head) noexcept:
    """Of a node's items in an order, or as they stand if that is NULL."""
    cdef int place = head, at
    cdef Row left = empty_row(), right = empty_row()
    if order:
        place = 0
        while order[place] != head:
            place += 1
    for at in reversed(range(place)):
        left = with_outermost(left, items[order[at] if order else at])
    for at in range(place + 1, count):
        right = with_outermost(right, items[order[at] if order else at])
    return left.squares + right.squares
