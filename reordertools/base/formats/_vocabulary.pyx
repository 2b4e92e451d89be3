"""Words numbered from 0, in order of first appearance."""

cimport cython
from libcpp.algorithm cimport sort

from reordertools.base.runtime.comparing cimport compare_bytes
from reordertools.base.runtime.hash_table cimport index_code
from reordertools.base.runtime.hashing cimport hash_bytes
from reordertools.base.runtime.vectors cimport bytes_of

cdef struct Spelling:
    const char* text
    uint32_t size, number


@cython.final
cdef class Vocabulary:
    def __init__(self, words=()):
        self.start.push_back(0)
        for word in words:
            self.number_of(word)

    def __len__(self):
        return self.count()

    def __iter__(self):
        cdef size_t i
        for i in range(self.count()):
            yield self.word(i)[:self.size(i)].decode()

    def __reduce__(self):
        return Vocabulary, (self.words(),)

    def words(self):
        return list(self)

    def number_of(self, str word not None):
        """Adds a new word."""
        encoded = word.encode()
        return self.add(encoded, len(encoded))

    def numbers_of(self, Sentences sentences not None, end=None):
        """The number of each token, and `end` after each sentence, as the bytes of 32-bit integers. Adds new words."""
        cdef vector[uint32_t] numbers
        cdef Py_ssize_t line
        cdef size_t token
        for line in range(sentences.count()):
            for token in range(sentences.first[line], sentences.first[line + 1]):
                numbers.push_back(self.add(sentences.token(token), sentences.size(token)))
            if end is not None:
                numbers.push_back(end)
        return bytes_of(numbers)

    def memory(self):
        return self.text.capacity() + sizeof(size_t) * self.start.capacity() + self.numbers.bytes()

    cdef inline IndexSlot* _slot(self, const char* word, size_t size, uint32_t code) noexcept:
        cdef IndexSlot* slot = self.numbers.find(code)
        while slot.code and not self.is_word(slot.value, word, size):
            slot = self.numbers.find_next(slot)
        return slot

    cdef int find(self, const char* word, size_t size) noexcept:
        """-1 for a new word."""
        cdef IndexSlot* slot = self._slot(word, size, index_code(hash_bytes(word, size)))
        return <int>slot.value if slot.code else -1

    cdef int add(self, const char* word, size_t size) except -1:
        cdef uint32_t code = index_code(hash_bytes(word, size))
        cdef IndexSlot* slot = self._slot(word, size, code)
        if slot.code:
            return slot.value
        self.numbers.fill(slot, code, self.count())
        self.text.append(word, size)
        self.text.push_back(b" ")
        self.start.push_back(self.text.size())
        return self.count() - 1

    cdef vector[uint32_t] in_order(self, bint with_space) except *:
        """The numbers, by their words' bytes. `with_space` compares each word with the space after it."""
        cdef vector[Spelling] spellings = vector[Spelling](self.count())
        cdef vector[uint32_t] numbers = vector[uint32_t](self.count())
        cdef size_t i
        for i in range(self.count()):
            spellings[i] = Spelling(self.word(i), self.size(i) + with_space, i)
        sort(spellings.begin(), spellings.end(), _comes_first)
        for i in range(self.count()):
            numbers[i] = spellings[i].number
        return numbers

    cdef int number_tokens(self, Sentences sentences, vector[uint32_t]& numbers) except -1:
        cdef size_t i
        numbers.resize(sentences.start.size() - 1)
        for i in range(numbers.size()):
            numbers[i] = self.add(sentences.token(i), sentences.size(i))
        return 0


cdef bint _comes_first(const Spelling& one, const Spelling& other) noexcept:
    return compare_bytes(one.text, one.size, other.text, other.size) < 0
