"""GIZA++'s A3.final records: a header, one sentence plain, and the other with its links in ({ })."""

from libc.stdint cimport int64_t
from libc.string cimport memchr, memcmp

from reordertools.base.formats._links cimport Links
from reordertools.base.formats._text cimport Sentences, excerpt
from reordertools.base.formats.numbers cimport read_int


cdef inline const char* _next_line(const char* at, const char* end) noexcept:
    cdef const char* found = <const char*>memchr(at, b"\n", end - at)
    return found + 1 if found else NULL


cdef inline const char* _skip_spaces(const char* at) noexcept:
    while at[0] == b" ":
        at += 1
    return at


cdef int64_t _pair_number(const char* at) noexcept:
    cdef int64_t number = -1
    cdef const char* letter = "#Sentencepair("
    while letter[0]:
        at = _skip_spaces(at)
        if at[0] != letter[0]:
            return -1
        at += 1
        letter += 1
    return number if read_int(at, &number)[0] == b")" else -1


def pair_numbers(bytes data):
    """The number of each whole record, or -1 where its header is not one."""
    cdef const char* at = data
    cdef const char* end = at + len(data)
    cdef const char* header
    cdef int line
    numbers = []
    while True:
        header = at
        for line in range(3):
            at = _next_line(at, end)
            if at == NULL:
                return numbers
        numbers.append(_pair_number(header))


def parse_giza(block, bint reverse=False):
    """(source, target, links). The words with ({ }) are the source, or with `reverse` the target."""
    cdef bytes data = block.data
    cdef const char* at = data
    cdef const char* end = at + len(data)
    cdef const char* plain_end
    cdef int length
    records = block._replace(numbers=block.numbers[::3], data=b"")
    cdef Sentences listed = Sentences(records), plain = Sentences(records)
    cdef Links links = Links(records)
    while at < end:
        at = _next_line(at, end)
        plain_end = _next_line(at, end)
        length = plain.add_tokens(at, plain_end - 1)
        at = _read_listed(plain_end, length, listed, links, reverse, block)
        plain.end_sentence()
        listed.end_sentence()
        links.end_sentence(False)
    return (plain, listed, links) if reverse else (listed, plain, links)


cdef const char* _read_listed(
    const char* at, int length, Sentences listed, Links links, bint reverse, block
) except NULL:
    # A word is known by its place, not its spelling, so NULL, ({ and }) can be words.
    cdef int position = -1
    cdef int64_t linked
    cdef const char* word
    cdef size_t size
    at = _skip_spaces(at)
    while at[0] != b"\n" or position < 0:
        word = at
        while at[0] != b" " and at[0] != b"\n":
            at += 1
        size = at - word
        at = _skip_spaces(at)
        if at[0] != b"(" or at[1] != b"{" or (position < 0 and (size != 4 or memcmp(word, b"NULL", 4))):
            raise _malformed(block, links, word, size)
        at = _skip_spaces(at + 2)
        while at[0] != b"}" or at[1] != b")":
            at = _skip_spaces(read_int(at, &linked))
            if linked < 0:
                raise _malformed(block, links, word, size)
            if not 1 <= linked <= length:
                raise block.error(
                    3 * links.count() + 2,
                    f"{excerpt(word, size)} is linked to word {linked}, but the line above has {length} words; "
                    "the file is damaged, so run GIZA++ again",
                )
            if position >= 0 and reverse:
                links.add(linked - 1, position)
            elif position >= 0:
                links.add(position, linked - 1)
        at = _skip_spaces(at + 2)
        if position >= 0:
            listed.add_token(word, size)
        position += 1
    return at + 1


cdef _malformed(block, Links links, const char* word, size_t size):
    return block.error(
        3 * links.count() + 2,
        f"expected `NULL ({{ }}) word ({{ 1 2 }}) ...`, but it breaks off at {excerpt(word, size)}; "
        "the file is cut short or damaged",
    )


def first_difference(Sentences one, Sentences other):
    """The first sentence in which neither version is the start of the other, or None."""
    cdef Py_ssize_t line
    cdef size_t a, b, shared
    if one.count() != other.count():
        raise ValueError("the two versions differ in number")
    for line in range(one.count()):
        a, b = one.first[line], other.first[line]
        shared = min(one.length(line), other.length(line))
        if one.start[a + shared] - one.start[a] != other.start[b + shared] - other.start[b]:
            return line
        if memcmp(one.token(a), other.token(b), one.start[a + shared] - one.start[a]):
            return line
    return None


def longer_of(Sentences one, Sentences other):
    """Each sentence's longer version, and the sentences of which a version was cut short."""
    if one.first == other.first:
        return one, []
    cdef Sentences longer = Sentences(one.block), chosen
    cdef Py_ssize_t line
    cdef size_t i
    cut = []
    for line in range(one.count()):
        chosen = one if one.length(line) >= other.length(line) else other
        if one.length(line) != other.length(line) and one.length(line) and other.length(line):
            cut.append(line)
        for i in range(chosen.first[line], chosen.first[line + 1]):
            longer.add_token(chosen.token(i), chosen.size(i))
        longer.end_sentence()
    return longer, cut
