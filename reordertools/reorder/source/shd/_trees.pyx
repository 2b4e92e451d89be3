"""Dependency reordering of whole trees: read-off, full and limited (Zwarts and Dras). Nothing recurses.

In: trees. Out: an order of each one's nodes, and SHD² before and after.

A node's items are its own word and its children's subtrees. `load` finds them, `rearrange` gives each node
the order from `_arrange.pyx` if that gains the threshold R, and `read_off` writes the words from the root down.

    aanpakken: wij  moeten  [dit probleem]  AANPAKKEN     SHD² 26 to 6, so it moves if R <= 20 / 26
    probleem:  dit  PROBLEEM                              SHD² 1, which is the least
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t
from libcpp.algorithm cimport sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from reordertools.base.formats._orders cimport Orders
from reordertools.base.formats.trees._conllu cimport Node, Trees
from reordertools.reorder.source.shd._arrange cimport Arranger
from reordertools.reorder.source.shd.costs cimport Item, shd_of


def reorder_trees(Trees trees not None, str model, double threshold, bint walls, bint function_heads):
    """(orders of the nodes, SHD² as read off, SHD² after)."""
    cdef _Tree tree = _Tree(walls, function_heads)
    cdef Arranger arranger = None if model == "readoff" else Arranger(model == "limited")
    cdef Orders orders = Orders()
    cdef Py_ssize_t sentence
    cdef int64_t before = 0, after = 0
    if model != "limited":
        threshold = 0
    for sentence in range(trees.count()):
        tree.load(trees, sentence)
        tree.rearrange(arranger, threshold, &before, &after)
        tree.read_off(orders)
    return orders, before, after


def shd_in_order(Trees trees not None, Orders orders not None, bint walls, bint function_heads):
    """SHD² of the trees read off with their nodes in these orders."""
    cdef _Tree tree = _Tree(walls, function_heads)
    cdef Py_ssize_t sentence
    cdef int64_t total = 0, unchanged = 0
    if orders.first != trees.first:
        raise ValueError("the orders are not of these trees")
    for sentence in range(trees.count()):
        tree.load(trees, sentence, orders.positions.data() + orders.first[sentence])
        tree.rearrange(None, 0, &total, &unchanged)
    return total


def heads_used(Trees trees not None, size_t sentence, bint function_heads):
    cdef _Tree tree = _Tree(True, function_heads)
    trees.first.at(sentence + 1)
    tree.load(trees, sentence)
    return [head if head < tree.count else -1 for head in tree.heads]


@cython.final
cdef class _Tree:
    """Node n's items are `items[first[n]:first[n + 1]]`. The roots are the items of one more node."""

    cdef bint walls, function_heads
    cdef int count
    cdef const Node* nodes
    cdef vector[int] heads, first, sizes, filled, top_down
    cdef vector[Item] items, spare

    def __init__(self, bint walls, bint function_heads):
        self.walls, self.function_heads = walls, function_heads

    cdef int load(self, Trees trees, Py_ssize_t sentence, const int* order=NULL) except -1:
        """With its words in `order`, or as they stand if that is NULL."""
        cdef int node
        self.count = trees.first[sentence + 1] - trees.first[sentence]
        self.nodes = trees.nodes.data() + trees.first[sentence]
        self.heads.resize(self.count)
        for node in range(self.count):
            self.heads[node] = self.count if self.nodes[node].head < 0 else self.nodes[node].head
        if self.function_heads:
            self._raise_function_words()
        self._list_items(order)
        self._list_from_the_top()
        return self._measure_items()

    cdef int _list_items(self, const int* order) except -1:
        """Each word is an item twice: of its own node, and as a subtree of its head's."""
        cdef int node, head, i
        self.first.assign(self.count + 2, 0)
        for node in range(self.count):
            self.first[node + 1] += 1
            self.first[self.heads[node] + 1] += 1
        for node in range(self.count + 1):
            self.first[node + 1] += self.first[node]
        self.filled = self.first
        self.items.resize(2 * self.count)
        for i in range(self.count):
            node = order[i] if order else i
            head = self.heads[node]
            self.items[self.filled[node]] = Item(node=node, size=1, wall=False)
            self.items[self.filled[head]] = Item(node=node, size=1, wall=self.walls and self.nodes[node].punctuation)
            self.filled[node] += 1
            self.filled[head] += 1
        return 0

    cdef int _list_from_the_top(self) except -1:
        cdef int node, i, at
        self.top_down.assign(1, self.count)
        for i in range(self.count + 1):
            node = self.top_down[i]
            for at in range(self.first[node], self.first[node + 1]):
                if self.items[at].node != node:
                    self.top_down.push_back(self.items[at].node)
        return 0

    cdef int _measure_items(self) except -1:
        cdef int node, i, at
        self.sizes.assign(self.count + 1, 1)
        for i in range(self.count, 0, -1):
            self.sizes[self.heads[self.top_down[i]]] += self.sizes[self.top_down[i]]
        for node in range(self.count):
            for at in range(self.first[node], self.first[node + 1]):
                if self.items[at].node != node:
                    self.items[at].size = self.sizes[self.items[at].node]
        return 0

    cdef int _raise_function_words(self) except -1:
        """Put each preposition and complementiser above the word that it marks, the farthest on top."""
        cdef vector[pair[int, int]] markers
        cdef pair[int, int] marker
        cdef int node, marked
        for node in range(self.count):
            marked = self.nodes[node].head
            if self.nodes[node].function and marked >= 0 and not self.nodes[marked].function:
                markers.push_back(pair[int, int](-abs(node - marked), node))
        sort(markers.begin(), markers.end())
        for marker in markers:
            marked = self.nodes[marker.second].head
            self.heads[marker.second] = self.heads[marked]
            self.heads[marked] = marker.second
        return 0

    cdef int rearrange(self, Arranger arranger, double threshold, int64_t* before, int64_t* after) except -1:
        cdef int node, count, head, at
        cdef Item* items
        cdef int64_t old, new
        for node in range(self.count):
            items, count = &self.items[self.first[node]], self.first[node + 1] - self.first[node]
            head = 0
            while items[head].node != node:
                head += 1
            old = shd_of(items, NULL, count, head)
            before[0] += old
            after[0] += old
            # Two children can each be at distance 1, and no more.
            if arranger is None or old <= 2 or <double>(old - 1) / old < threshold:
                continue
            PyErr_CheckSignals()
            arranger.arrange(items, count, head)
            new = shd_of(items, arranger.order.data(), count, head)
            if new < old and <double>(old - new) / old >= threshold:
                after[0] -= old - new
                self.spare.assign(items, items + count)
                for at in range(count):
                    items[at] = self.spare[arranger.order[at]]
        return 0

    cdef int read_off(self, Orders orders) except -1:
        cdef size_t base = orders.positions.size()
        cdef int node, at, position
        orders.positions.resize(base + self.count)
        self.filled[self.count] = 0  # now where each node's words start
        for node in self.top_down:
            position = self.filled[node]
            for at in range(self.first[node], self.first[node + 1]):
                if self.items[at].node == node:
                    orders.positions[base + position] = node
                    position += 1
                else:
                    self.filled[self.items[at].node] = position
                    position += self.sizes[self.items[at].node]
        return orders.end_sentence()
