"""chrF's counts (Popović 2015) for many translations of one sentence, as sacrebleu has them.

In: texts without spaces. Out: for each translation three sets of six numbers, one for each length of n-gram.
For the translation `abab` and the reference `abc`:

    matches  2 1 0 0 0 0        its n-grams  4 3 2 0 0 0        the reference's  3 2 1 0 0 0

The reference's n-grams form a trie. From each letter of a translation we walk down it, and stop at the first miss.
"""

from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector

from reordertools.base.runtime.hash_table cimport HashTable, Slot
from reordertools.base.runtime.hashing cimport two_halves
from reordertools.base.runtime.vectors cimport bytes_of

cdef enum:
    ORDERS = 6
    ROOT = 0


def chrf_counts(translations, str reference not None):
    """The rows come as the bytes of floats. A length of n-gram that the reference is too short for is not counted."""
    cdef HashTable[uint64_t, uint32_t] children
    cdef Slot[uint64_t, uint32_t]* child
    cdef vector[int] wanted = vector[int](1), left  # how often the reference has each node's n-gram
    cdef vector[float] rows
    cdef Py_ssize_t start, order, row
    cdef uint32_t node
    cdef str text
    for start in range(len(reference)):
        node = ROOT
        for order in range(min(ORDERS, len(reference) - start)):
            child = children.find(_edge(node, reference[start + order]))
            if child.code:
                node = child.value
            else:
                children.fill(child, _edge(node, reference[start + order]), wanted.size())
                node = wanted.size()
                wanted.push_back(0)
            wanted[node] += 1
    for text in translations:
        left, row = wanted, rows.size()
        rows.resize(row + 3 * ORDERS)
        for start in range(len(text)):
            node = ROOT
            for order in range(min(ORDERS, len(text) - start)):
                child = children.find(_edge(node, text[start + order]))
                if not child.code:
                    break
                node = child.value
                rows[row + order] += left[node] > 0
                left[node] -= 1
        for order in range(min(ORDERS, len(reference))):
            rows[row + ORDERS + order] = max(0, len(text) - order)
            rows[row + 2 * ORDERS + order] = len(reference) - order
    return bytes_of(rows)


cdef inline uint64_t _edge(uint32_t node, Py_UCS4 letter) noexcept:
    return two_halves(node, letter) + 1
