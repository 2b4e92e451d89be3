cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from reordertools.base.formats._vocabulary cimport Vocabulary
from reordertools.translation.ngram.model._estimates cimport EstimateBatch
from reordertools.translation.ngram.model._target cimport Estimate, TargetModels, TargetWord
from reordertools.translation.ngram.model.records cimport Phrase
from reordertools.reorder.tables.orientation._rule cimport COUNTS
from reordertools.base.sorting._rows cimport Rows
from reordertools.base.storage._mapped cimport Array
from reordertools.base.storage._mapped_words cimport MappedWords

cdef enum:
    STORED = 6   # the features that `features.py` marks so
    SCORES = STORED + COUNTS
    PASSING = 0  # the tuple that stands for an unknown word

cdef struct Tuple:
    uint64_t gaps           # bit n: other words may stand before source word n
    uint32_t token          # in the tuple model
    uint32_t sources        # how many words
    uint32_t first, count   # its target words, in `spellings`
    Estimate estimate
    float scores[SCORES]    # the stored features, and then its own orientation model

# A source phrase, or the start of some.
cdef struct Prefix:
    uint32_t word           # its last
    uint32_t after_gap      # whether that word may follow a gap in any of them
    uint32_t first_tuple, tuples
    uint32_t first_child, children

# A prefix that more tuples may still come under.
cdef struct OpenPrefix:
    Prefix prefix
    vector[Prefix] children


@cython.final
cdef class Trie:
    cdef MappedWords words
    cdef Array prefixes, spellings
    cdef readonly Array tuples
    cdef TargetModels target
    cdef const Prefix* root

    cdef inline const Tuple* entry(self, uint64_t number) except NULL:
        return <const Tuple*>self.tuples.item(number)

    cdef inline const uint32_t* target_words(self, const Tuple* entry) except NULL:
        return <const uint32_t*>self.spellings.items(entry.first, entry.count)

    cdef int extend(self, const Prefix** prefix, Py_ssize_t word) except -1
    cdef int append_target(self, const Tuple* entry, string& out) except -1


@cython.final
cdef class TrieWriter:
    cdef TargetModels target
    cdef Vocabulary words
    cdef Rows prefixes, tuples, spellings
    cdef uint32_t prefix_count, spelling_count
    cdef uint32_t count
    cdef size_t memory
    cdef vector[Tuple] unestimated
    cdef EstimateBatch batch  # their target words
    cdef vector[OpenPrefix] path
    cdef vector[TargetWord] described
    cdef int add(self, Phrase source, Phrase target, uint32_t token, uint64_t gaps, const float* scores) except -1
    cdef int _write_unestimated(self) except -1
    cdef int _go_to(self, Phrase source, uint64_t gaps) except -1
    cdef int _close(self) except -1
