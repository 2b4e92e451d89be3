# The parts of a key such as `das haus ||| the house ||| 0-0 1-1`. We wrote the keys, so nothing is checked here.

from libc.string cimport memchr, memcmp

cdef enum:
    LONGEST_LINK = 8  # "254-254 "

# A link inside a phrase pair, in the order in which its key names the two phrases.
cdef struct InnerLink:
    int first, second


cdef inline size_t phrase_size(const char* key, size_t size) noexcept:
    """The size of the key's first phrase with the ` ||| ` after it."""
    cdef const char* at = <const char*>memchr(key + 2, b"|", size - 2)
    while memcmp(at - 1, b" ||| ", 5):
        at = <const char*>memchr(at + 1, b"|", key + size - at - 1)
    return at + 4 - key


cdef inline char* _put_position(char* at, int position) noexcept:
    if position >= 100:
        at[0] = 48 + position // 100
        at += 1
    if position >= 10:
        at[0] = 48 + position // 10 % 10
        at += 1
    at[0] = 48 + position % 10
    return at + 1


cdef inline char* put_link(char* at, int first, int second) noexcept:
    """Write a link and a space, and return where they end."""
    at = _put_position(at, first)
    at[0] = b"-"
    at = _put_position(at + 1, second)
    at[0] = b" "
    return at + 1


cdef inline const char* read_link(const char* at, const char* end, InnerLink* link) noexcept:
    """Read one link, and return where the next starts. After the last link that is `end`."""
    link.first = link.second = 0
    while at[0] != b"-":
        link.first = 10 * link.first + at[0] - 48
        at += 1
    at += 1
    while at < end and at[0] != b" ":
        link.second = 10 * link.second + at[0] - 48
        at += 1
    return at + (at < end)
