# A tuple as one token: `source_words|target_words`, with our separators and all spaces percent-encoded.

from libcpp.string cimport string


cdef inline int _escaped_bytes(const unsigned char* at) noexcept:
    """How many bytes here are a separator of ours, or a space or control character to some other tool."""
    if at[0] < 128:
        return at[0] < 32 or at[0] in b"%_|\x7f"
    if at[0] == 0xC2:
        return 2 if at[1] == 0x85 or at[1] == 0xA0 else 0
    if not 0xE1 <= at[0] <= 0xE3:
        return 0
    cdef int code = (at[0] & 15) << 12 | (at[1] & 63) << 6 | (at[2] & 63)
    return 3 if 0x2000 <= code <= 0x200A or code in (0x1680, 0x2028, 0x2029, 0x202F, 0x205F, 0x3000) else 0


cdef inline int append_escaped(string& out, const char* words, size_t size) except -1:
    """The words must be UTF-8. A space between them becomes `_`."""
    cdef const unsigned char* at = <const unsigned char*>words
    cdef const unsigned char* end = at + size
    cdef const char* digits = "0123456789ABCDEF"
    cdef int escaped
    while at < end:
        escaped = _escaped_bytes(at)
        if not escaped:
            out.push_back(<char>b"_" if at[0] == b" " else <char>at[0])
            at += 1
        while escaped:
            out.push_back(b"%")
            out.push_back(digits[at[0] >> 4])
            out.push_back(digits[at[0] & 15])
            at += 1
            escaped -= 1
    return 0
