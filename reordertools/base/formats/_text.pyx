"""Tokenised text: one sentence a line, split at ASCII spaces alone."""

cimport cython

cimport cython
from libc.string cimport memchr, memcmp


def parse_text(block):
    cdef bytes data = block.data
    cdef const char* at = data
    cdef const char* end = at + len(data)
    cdef Sentences sentences = Sentences(block)
    cdef size_t used = 0
    cdef bint inside = False
    cdef char letter
    sentences.text.resize(len(data))
    sentences.start.reserve(len(data) // 4)
    cdef char* text = &sentences.text[0]
    while at < end:
        letter = at[0]
        at += 1
        if letter != b" " and letter != b"\n":
            text[used] = letter
            used += 1
            inside = True
            continue
        if inside:
            text[used] = b" "
            used += 1
            sentences.start.push_back(used)
            inside = False
        if letter == b"\n":
            sentences.end_sentence()
    sentences.text.resize(used)
    return sentences


cdef class BySentence:
    """The items of many sentences in one array, such as their tokens or their links."""

    def __cinit__(self):
        self.first.push_back(0)

    def __len__(self):
        return self.count()

    def __iter__(self):
        return map(self.__getitem__, range(self.count()))

    def lengths(self):
        return [self.length(line) for line in range(self.count())]


@cython.final
cdef class Sentences(BySentence):
    def __init__(self, block):
        self.block = block
        self.start.push_back(0)

    cdef int add_token(self, const char* token, size_t size) except -1:
        self.text.append(token, size)
        self.text.push_back(b" ")
        self.start.push_back(self.text.size())
        return 0

    cdef int add_tokens(self, const char* at, const char* end) except -1:
        """Returns how many there were."""
        cdef const char* token
        cdef int added = 0
        while at < end:
            token = at
            while at < end and at[0] != b" ":
                at += 1
            if at > token:
                self.add_token(token, at - token)
                added += 1
            at += 1
        return added

    cdef int end_sentence(self) except -1:
        self.first.push_back(self.start.size() - 1)
        return 0

    def __getitem__(self, Py_ssize_t line):
        if not 0 <= line < self.count():
            raise IndexError(line)
        return [self.token(i)[:self.size(i)].decode() for i in range(self.first[line], self.first[line + 1])]

    def to_bytes(self):
        cdef string out
        cdef Py_ssize_t line
        cdef size_t start
        for line in range(self.count()):
            start = self.start[self.first[line]]
            out.append(self.text.data() + start, self.start[self.first[line + 1]] - start)
            end_line(out)
        return out

    def refuse(self, bytes token, str cause):
        """Raise an input error at the first sentence that has this token."""
        cdef Py_ssize_t line
        cdef size_t i, size = len(token)
        cdef const char* letters = token
        for line in range(self.count()):
            for i in range(self.first[line], self.first[line + 1]):
                if self.size(i) == size and memcmp(self.token(i), letters, size) == 0:
                    raise self.block.error(line, cause)

    def refuse_bytes(self, bytes letters, str cause):
        """Raise an input error at a sentence that has one of these bytes."""
        cdef Py_ssize_t line = 0
        cdef size_t found
        cdef char letter
        for letter in letters:
            found = self.text.find(letter)
            if found < self.text.size():
                while self.start[self.first[line + 1]] <= found:
                    line += 1
                raise self.block.error(line, cause)

    def factor(self, number):
        """One factor of each `word|POS` token, counted from 0. None gives the tokens whole."""
        if number is None:
            return self
        cdef Sentences picked = Sentences(self.block)
        cdef Py_ssize_t line, skipped, wanted = number
        cdef size_t i
        cdef const char* at
        cdef const char* end
        cdef const char* bar
        for line in range(self.count()):
            for i in range(self.first[line], self.first[line + 1]):
                at = self.token(i)
                end = at + self.size(i)
                bar = <const char*>memchr(at, b"|", end - at)
                skipped = 0
                while bar and skipped < wanted:
                    at = bar + 1
                    bar = <const char*>memchr(at, b"|", end - at)
                    skipped += 1
                if bar:
                    end = bar
                if skipped != wanted or at == end:
                    raise self.block.error(
                        line,
                        f"the token {excerpt(self.token(i), self.size(i))} has no factor {number}; "
                        "--factor counts from 0, and | separates factors",
                    )
                picked.add_token(at, end - at)
            picked.end_sentence()
        return picked


cdef str excerpt(const char* text, size_t size):
    """A user's text, fit to be quoted in a one-line message."""
    return repr(text[:min(size, 40)].decode(errors="ignore") + ("..." if size > 40 else ""))
