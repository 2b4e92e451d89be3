# cython: boundscheck=False, wraparound=False, initializedcheck=False
"""The lines of a file with a token to a line: which of them are tokens, and one column of those.

Each line of the data ends in a line feed. A sentence ends at the first blank line after a token.
"""

from libc.string cimport memchr
from libcpp.string cimport string

cpdef enum:
    BLANK = 0
    TOKEN = 1
    OTHER = 2  # such as a comment


cdef inline const char* _end_of_line(const char* at, const char* end) except NULL:
    cdef const char* found = <const char*>memchr(at, b"\n", end - at)
    if not found:
        raise ValueError("the last line has no end")
    return found


def roles_of(bytes data not None, bint hash_is_comment, is_token):
    """A byte for each line. The function `is_token` gets each line that may be a comment or the start of a document."""
    cdef string roles
    cdef const char* at = data
    cdef const char* end = at + len(data)
    cdef const char* line_end
    cdef const char* first
    while at < end:
        line_end, first = _end_of_line(at, end), at
        while first[0] == b" " or first[0] == b"\t":
            first += 1
        if first == line_end:
            roles.push_back(BLANK)
        elif at[0] == b"#" and hash_is_comment:
            roles.push_back(OTHER)
        elif at[0] == b"#" or at[0] == b"-":
            roles.push_back(TOKEN if is_token(at[:line_end - at].decode(errors="replace")) else OTHER)
        else:
            roles.push_back(TOKEN)
        at = line_end + 1
    return <bytes>roles


def column_of(bytes data not None, bytes roles not None, bint by_tabs, int column, int width):
    """One column as text, with a line for each sentence; or else the index of a line that lacks it.

    Columns between spaces must be `width` in number. So that each cell is one token, a space within it becomes a
    no-break space, and an empty one becomes `_`.
    """
    cdef string text
    cdef const char* at = data
    cdef const char* end = at + len(data)
    cdef const char* line_end
    cdef const char* line_roles = roles
    cdef Py_ssize_t line
    cdef bint is_open = False
    for line in range(len(roles)):
        line_end = _end_of_line(at, end)
        if line_roles[line] == TOKEN:
            if is_open:
                text.push_back(b" ")
            is_open = True
            if by_tabs and not _add_tabbed(text, at, line_end, column):
                return line
            if not by_tabs and not _add_spaced(text, at, line_end, column, width):
                return line
        elif line_roles[line] == BLANK and is_open:
            text.push_back(b"\n")
            is_open = False
        at = line_end + 1
    if is_open:
        text.push_back(b"\n")
    return <bytes>text


cdef bint _add_tabbed(string& text, const char* at, const char* end, int column) except -1:
    while column and at < end:
        column -= at[0] == b"\t"
        at += 1
    if column:
        return False
    cdef const char* tab = <const char*>memchr(at, b"\t", end - at)
    end = tab if tab else end
    while end > at and end[-1] == b" ":
        end -= 1
    if at == end:
        text.push_back(b"_")
    while at < end:
        if at[0] == b" ":
            text.append(b"\xc2\xa0")
        else:
            text.push_back(at[0])
        at += 1
    return True


cdef bint _add_spaced(string& text, const char* at, const char* end, int column, int width) except -1:
    cdef int cells = 0
    cdef bint was_space = True, is_space
    while at < end:
        is_space = at[0] == b" " or at[0] == b"\t"
        cells += was_space and not is_space
        if cells == column + 1 and not is_space:
            text.push_back(at[0])
        was_space = is_space
        at += 1
    return cells == width and column < width
