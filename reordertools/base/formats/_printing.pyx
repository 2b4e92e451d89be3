"""Printing the millions of lines of a table: numbers as C's %g writes them, into a buffer that needs no last copy.

    0.25 -> 0.25        1/3 -> 0.333333        0.00001234567 -> 1.23457e-05        12 -> 12
"""

cimport cython
from libc.math cimport fabs
from libc.stdint cimport uint32_t, uint64_t
from libc.stdio cimport snprintf
from libc.string cimport memcpy

cdef extern from *:
    int resize_bytes "PyByteArray_Resize"(object, Py_ssize_t size) except -1
    int leading_zeros "__builtin_clzll"(unsigned long long) noexcept

cdef enum:
    MOST_ZEROS = 60  # after the point; smaller numbers are left to snprintf

cdef double[MOST_ZEROS + 8] _POWERS = [float(f"1e{power}") for power in range(MOST_ZEROS + 8)]
# A byte for each digit, the first lowest, with the values 0 to 9.
cdef uint32_t[1000] _THREE_DIGITS = [
    number // 100 | number // 10 % 10 << 8 | number % 10 << 16 for number in range(1000)
]
cdef uint64_t _ASCII_ZEROS = 0x303030303030


cdef char* put_six_digits(char* at, double value) noexcept:
    """Print the value as C's %g does, and return where it ends.

    Loops of varying length would be most of the cost, so there are none.
    """
    cdef int whole
    if value >= 1 and value < 10 and value == <int>value:
        at[0] = 48 + <int>value
        return at + 1
    if not 1e-60 < value < 1e6:
        return at + snprintf(at, LONGEST_NUMBER, "%g", value)
    cdef int exponent = _decimal_exponent(value)
    cdef double scaled = value * _POWERS[5 - exponent]
    cdef int rounded = <int>(scaled + 0.5)
    if fabs(scaled - rounded) > 0.49999 or not 100_000 <= rounded < 1_000_000:  # the product cannot be trusted
        return at + snprintf(at, LONGEST_NUMBER, "%g", value)
    cdef uint64_t digits = _THREE_DIGITS[rounded // 1000] | <uint64_t>_THREE_DIGITS[rounded % 1000] << 24
    cdef int length = 8 - leading_zeros(digits) // 8  # without the zeros at the end
    digits |= _ASCII_ZEROS
    if -4 <= exponent < 0:
        memcpy(at, b"0.000000", 8)
        memcpy(at + 1 - exponent, &digits, 8)
        return at + 1 - exponent + length
    whole = 1 + max(exponent, 0)
    memcpy(at, &digits, 8)
    at[whole] = b"."
    digits >>= 8 * whole
    memcpy(at + whole + 1, &digits, 8)
    at += length + 1 if length > whole else whole
    if exponent >= 0:
        return at
    at[0], at[1], at[2], at[3] = b"e", b"-", 48 + -exponent // 10, 48 + -exponent % 10
    return at + 4


cdef inline int _decimal_exponent(double value) noexcept:
    """The binary exponent times log 2 is the decimal one, or one too low."""
    cdef uint64_t bits
    memcpy(&bits, &value, 8)
    cdef int exponent = (<int>(bits >> 52) - 1023) * 1233 >> 12
    return exponent + (value * _POWERS[5 - exponent] >= 1e6)


def six_digits(double value):
    cdef char text[LONGEST_NUMBER]
    return text[:put_six_digits(text, value) - text].decode()


@cython.final
cdef class Text:
    def __init__(self):
        self.held = bytearray()

    cdef int _resize(self, size_t room) except -1:
        resize_bytes(self.held, room)
        self.start, self.room = self.held, room
        return 0

    cdef bytearray finish(self):
        self._resize(self.used)
        return self.held
