"""Words numbered from 0, in order of first appearance."""

cimport cython
from libc.string cimport memcmp

from reordertools.runtime.hashing cimport hash_bytes


@cython.final
cdef class Vocabulary:
    def __init__(self, words=()):
        self.start.push_back(0)
        self.slots.resize(1024)
        for word in words:
            encoded = word.encode()
            self.add(encoded, len(encoded))

    def __len__(self):
        return self.count()

    def words(self):
        return [self.word(i)[:self.size(i)].decode() for i in range(self.count())]

    def memory(self):
        return self.text.capacity() + 8 * (self.start.capacity() + self.slots.size())

    cdef size_t _slot(self, const char* word, size_t size, uint64_t code) noexcept:
        cdef size_t mask = self.slots.size() - 1, slot = code >> 32 & mask, number
        while self.slots[slot]:
            if self.slots[slot] >> 32 == code >> 32:
                number = <uint32_t>self.slots[slot] - 1
                if self.size(number) == size and memcmp(self.word(number), word, size) == 0:
                    break
            slot = (slot + 1) & mask
        return slot

    cdef int find(self, const char* word, size_t size) noexcept:
        """-1 for a new word."""
        return <int><uint32_t>self.slots[self._slot(word, size, hash_bytes(word, size))] - 1

    cdef int add(self, const char* word, size_t size) except -1:
        cdef uint64_t code = hash_bytes(word, size), entry
        cdef size_t slot = self._slot(word, size, code), mask
        cdef vector[uint64_t] old
        if self.slots[slot]:
            return <uint32_t>self.slots[slot] - 1
        self.text.append(word, size)
        self.text.push_back(b" ")
        self.start.push_back(self.text.size())
        self.slots[slot] = code >> 32 << 32 | self.count()
        if 2 * self.count() > self.slots.size():
            old.swap(self.slots)
            self.slots.resize(2 * old.size())
            mask = self.slots.size() - 1
            for entry in old:
                if entry:
                    slot = entry >> 32 & mask
                    while self.slots[slot]:
                        slot = (slot + 1) & mask
                    self.slots[slot] = entry
        return self.count() - 1

    cdef int number_tokens(self, Sentences sentences, vector[uint32_t]& numbers) except -1:
        cdef size_t i
        numbers.resize(sentences.start.size() - 1)
        for i in range(numbers.size()):
            numbers[i] = self.add(sentences.token(i), sentences.size(i))
        return 0
