cimport cython
from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

from reordertools.base.formats._text cimport BySentence, Sentences

# A token of the text. A multiword token stands in the tree where its highest word does.
cdef struct Node:
    int head           # -1 for a root
    int width          # text tokens: more than 1 if the form has spaces
    uint32_t form_row  # where its line starts in the block
    uint32_t word_row  # where its highest word's line starts
    bint punctuation
    bint function      # a preposition or a complementiser


@cython.final
cdef class Trees(BySentence):
    cdef vector[Node] nodes
    cdef vector[uint32_t] begin, end   # of each sentence's lines in the block
    cdef bytes data
    cdef readonly Sentences sentences
