# Numbers to text and back, without the cost of printf.

from libc.math cimport isfinite
from libc.stdint cimport int64_t, uint64_t
from libc.stdio cimport snprintf
from libc.stdlib cimport strtod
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


cdef inline const char* read_logarithm(const char* at, double* number, double log_zero) noexcept:
    """NULL if there is no finite one. `-inf` is read as `log_zero`.

    Plain decimals are read here, since strtod would be most of a model's loading time.
    """
    cdef const char* digits = at + (at[0] == b"-")
    cdef const char* point
    cdef const char* end
    cdef int64_t whole, fraction = 0
    cdef double scale = 1
    end = point = read_int(digits, &whole)
    if point[0] == b".":
        end = read_int(point + 1, &fraction)
    if whole >= 0 and fraction >= 0 and end - digits < 15 and end[0] in b" \t\n":
        while point + 1 < end:
            scale *= 10
            point += 1
        number[0] = (whole + fraction / scale) * (-1 if at[0] == b"-" else 1)
        return end
    number[0] = max(strtod(at, <char**>&end), log_zero)
    return end if end > at and isfinite(number[0]) else NULL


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
