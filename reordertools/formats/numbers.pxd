# Numbers to text and back, without the cost of printf.

from libc.stdint cimport int64_t, uint64_t
from libc.stdio cimport snprintf
from libcpp.string cimport string

cdef enum:
    MAX_POSITION = 8388608  # no line within the limit on length has this many words


cdef inline int append_int(string& out, uint64_t number) except -1:
    cdef char digits[20]
    cdef int at = 20
    while True:
        at -= 1
        digits[at] = 48 + number % 10
        number //= 10
        if not number:
            break
    while at < 20:
        out.push_back(digits[at])
        at += 1
    return 0


cdef inline bint is_digit(char letter) noexcept:
    return 48 <= letter <= 57


cdef inline const char* read_int(const char* at, int64_t* number) noexcept:
    """Gives -1 if there are no digits. Saturates at 10**15."""
    number[0] = 0 if is_digit(at[0]) else -1
    while is_digit(at[0]):
        number[0] = min(number[0] * 10 + at[0] - 48, 1000000000000000LL)
        at += 1
    return at


cdef inline int put_general(char* out, double value, int precision) noexcept:
    """Write C's %.*g, for a precision up to 9, in at most 24 bytes. Returns the length."""
    cdef double size = -value if value < 0 else value, least = 1, scale = 1, scaled, fraction
    cdef int i, decimals = 0, length = 0
    cdef uint64_t digits
    cdef char text[24]
    for i in range(precision - 1):
        least *= 10
    if not 1e-4 <= size < least:
        return snprintf(out, 24, "%.*g", precision, value)
    while size * scale < least:
        scale *= 10
        decimals += 1
    scaled = size * scale
    digits = <uint64_t><int64_t>scaled
    fraction = scaled - <int64_t>digits
    if 0.49999 < fraction < 0.50001:  # too near a tie to trust the product
        return snprintf(out, 24, "%.*g", precision, value)
    digits += fraction > 0.5
    while decimals and digits % 10 == 0:
        digits //= 10
        decimals -= 1
    i = 0
    while digits or i <= decimals:
        text[i] = 48 + digits % 10
        digits //= 10
        i += 1
    if value < 0:
        out[0] = b"-"
        length = 1
    while i:
        if i == decimals:
            out[length] = b"."
            length += 1
        i -= 1
        out[length] = text[i]
        length += 1
    return length
