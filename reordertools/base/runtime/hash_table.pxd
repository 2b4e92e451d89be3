# Declarations for hash_table.h, which shows how the table is used.

from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector


cdef extern from "reordertools/base/runtime/hash_table.h" namespace "reordertools" nogil:
    cdef cppclass Slot[Code, Value]:
        Code code
        Value value

    cdef cppclass HashTable[Code, Value]:
        vector[Slot[Code, Value]] slots
        Slot[Code, Value]* find(Code code)
        Slot[Code, Value]* find_next(Slot[Code, Value]* slot)
        void prefetch(Code code)
        void fill(Slot[Code, Value]* slot, Code code, Value value) except +
        void reserve(size_t count) except +
        void clear()
        size_t size()
        size_t capacity()
        size_t bytes()


# Finds the items of a vector by their hashes: a slot's value is an item's number.
ctypedef HashTable[uint32_t, uint32_t] Index
ctypedef Slot[uint32_t, uint32_t] IndexSlot


cdef inline uint32_t index_code(uint64_t hashed) noexcept nogil:
    return hashed >> 32 | 1
