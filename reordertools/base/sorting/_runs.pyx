"""Records of a byte key and a few counts: packed into blocks in key order, and merged with equal keys summed.

After `a ||| x ||| `, the record of `a ||| y ||| ` with the counts 0, 1, 0, 1 is:

    6         6      "y ||| "   0b1010      0x80 0x01   0xFF
    shared    rest   the rest   which are   a count     the same
    length    length            not 0                   again

Lengths and the mask take 7 bits a byte. A count's first byte says which of its 16 bytes are written: the lowest
in its top half, and how many more in its bottom half. The count 1 is 2 ** 64, so it has byte 8 alone.
A block ends in 16 spare bytes, so that any count can be read in one piece.

The merge is a tournament in which each match's loser is remembered, so a run that moves on plays only the losers
on its way up. Keys have long common starts, so they are hardly ever compared. Each is measured against the key
that beat it, by where it first differs and by its byte there, and those two numbers decide most matches. This is
Conner's offset-value coding.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint64_t
from libc.string cimport memcpy, memset

from reordertools.base.runtime.comparing cimport compare_bytes
from reordertools.base.sorting.counts cimport from_count

cdef extern from *:
    int leading_zeros "__builtin_clzll"(unsigned long long) noexcept
    int trailing_zeros "__builtin_ctzll"(unsigned long long) noexcept

BLOCK_BYTES = 1 << 15
cdef size_t _BLOCK_BYTES = BLOCK_BYTES

cdef enum:
    SAME_AS_BEFORE = 0xFF
    LONGEST_NUMBER = 10  # bytes
    SPARE_BYTES = 16
    BYTE_BITS = 9        # of a player's code; the rest is how many bytes it shares
    SAME_KEY = 257       # in place of a byte, and better than any
    ENDED = 0            # the code of a run that has no more keys


@cython.final
cdef class RunEncoder:
    """Calls `sink(first_key, block)` for each full block. Keys must come in ascending order."""

    def __init__(self, sink, int width):
        if not 0 < width <= MAX_WIDTH:
            raise ValueError("too many counts in a record")
        self.sink = sink
        self.width = width

    cdef int add(self, const char* key, size_t size, const Count* counts) except -1:
        cdef size_t shared = _common_start(key, self.previous.data(), 0, min(size, self.previous_size))
        cdef size_t room = size + (1 + sizeof(Count)) * self.width + 3 * LONGEST_NUMBER + SPARE_BYTES
        cdef uint64_t mask = 0
        cdef Count last = 0
        cdef int i
        if self.used == 0:
            self.first_key = key[:size]
        if self.block.size() < self.used + room:
            self.block.resize(_BLOCK_BYTES + room)
        if self.previous.size() <= size:
            self.previous.resize(2 * size + 1)
        cdef unsigned char* start = <unsigned char*>&self.block[0]
        cdef unsigned char* at = _put_number(_put_number(start + self.used, shared), size - shared)
        memcpy(at, key + shared, size - shared)
        for i in range(self.width):
            mask |= <uint64_t>(counts[i] != 0) << i
        at = _put_number(at + size - shared, mask)
        while mask:
            i = trailing_zeros(mask)
            mask &= mask - 1
            if counts[i] == last:
                at[0] = SAME_AS_BEFORE
                at += 1
            else:
                last = counts[i]
                at = _put_count(at, last)
        self.used = at - start
        memcpy(&self.previous[shared], key + shared, size - shared)
        self.previous_size = size
        if self.used >= _BLOCK_BYTES:
            self.flush()
        return 0

    def write(self, Merge records):
        while records.advance():
            self.add(records.key, records.size, records.counts.data())

    cpdef flush(self):
        if self.used:
            self.sink(self.first_key, self.block.data()[:self.used + SPARE_BYTES])
        self.used = self.previous_size = 0


@cython.final
cdef class Merge:
    """The records of several runs, each an iterator of blocks, whose keys are in [low, high)."""

    def __init__(self, sources, int width, bytes low=b"", bytes high=None):
        self.sources = list(sources) or [iter(())]
        cdef size_t count = len(self.sources), run, match
        cdef vector[Player] winners = vector[Player](2 * count)  # match m is between the winners of 2m and 2m + 1
        cdef Cursor* cursor
        self.blocks = [None] * count
        self.width = width
        self.counts.resize(width)
        self.bounded = high is not None
        self.high = high or b""
        self.cursors.resize(count)
        self.keys.resize(count)
        self.losers.resize(count)
        for run in range(count):
            cursor, winners[count + run] = &self.cursors[run], Player(ENDED, run)
            while self._step(run) >= 0:
                if compare_bytes(cursor.key, cursor.size, low, len(low)) >= 0:
                    winners[count + run].code = _code(cursor, 0)
                    break
                cursor.at = _add_counts(cursor.at, self.counts.data())
        for match in reversed(range(1, count)):
            self.losers[match] = winners[2 * match + 1]
            winners[match] = self._play(winners[2 * match], &self.losers[match])
        self.winner = winners[1]

    def __iter__(self):
        return self

    def __next__(self):
        """(key, counts), for Python. Kernels call `advance`."""
        if not self.advance():
            raise StopIteration
        return self.key[:self.size], [from_count(self.counts[i]) for i in range(self.width)]

    cdef int advance(self) except -1:
        """Move to the next key; 0 at the end."""
        if self.winner.code == ENDED:
            return 0
        cdef Cursor* cursor = &self.cursors[self.winner.run]
        self.shared, self.size = self.winner.code >> BYTE_BITS, cursor.size
        if self.current.size() <= self.size:
            self.current.resize(2 * self.size + 1)
            self.key = self.current.data()
        memcpy(&self.current[self.shared], cursor.key + self.shared, self.size - self.shared)
        if self.bounded and self._has_reached_high():
            self.winner.code = ENDED
            return 0
        memset(self.counts.data(), 0, self.width * sizeof(Count))
        while True:
            cursor = &self.cursors[self.winner.run]
            cursor.at = _add_counts(cursor.at, self.counts.data())
            self._replace_winner()
            if self.winner.code != self.size << BYTE_BITS | SAME_KEY:
                return 1

    cdef bint _has_reached_high(self) noexcept:
        """A key that agrees with the one before it, past where that one fell short of `high`, falls short too."""
        if self.shared > self.shared_with_high:
            return False
        self.shared_with_high = _common_start(self.key, self.high.data(), 0, min(self.size, self.high.size()))
        return compare_bytes(self.key, self.size, self.high.data(), self.high.size()) >= 0

    cdef int _replace_winner(self) except -1:
        """The winner's run moves on. Its next key and the losers on its way up are all measured against its last."""
        cdef Player player = self.winner
        cdef Py_ssize_t shared = self._step(player.run)
        cdef size_t match = (self.losers.size() + player.run) // 2
        player.code = _code(&self.cursors[player.run], shared) if shared >= 0 else ENDED
        while match:
            player = self._play(player, &self.losers[match])
            match //= 2
        self.winner = player
        return 0

    cdef inline Player _play(self, Player one, Player* other) noexcept:
        """Compare two runs' keys and return the winner. The loser is left in `other`, coded against the winner."""
        cdef Player two = other[0]
        cdef bint one_wins = one.code >= two.code
        cdef const Cursor* first
        cdef const Cursor* second
        cdef size_t shared
        if one.code == two.code != ENDED:
            first, second = &self.cursors[one.run], &self.cursors[two.run]
            shared = _common_start(first.key, second.key, one.code >> BYTE_BITS, min(first.size, second.size))
            one_wins = _code(first, shared) >= _code(second, shared)
            other[0] = Player(_code(second, shared), two.run) if one_wins else Player(_code(first, shared), one.run)
        else:
            other.code, other.run = min(one.code, two.code), two.run if one_wins else one.run
        return Player(max(one.code, two.code), one.run if one_wins else two.run)

    cdef Py_ssize_t _step(self, size_t run) except -2:
        """Read a run's next key. Returns how many bytes it shares with the run's last, or -1 at the end."""
        cdef Cursor* cursor = &self.cursors[run]
        cdef bint starts_block = cursor.at == cursor.end
        cdef bytes block
        cdef uint64_t kept, rest
        if starts_block:
            PyErr_CheckSignals()
            block = self.blocks[run] = next(self.sources[run], None)
            if block is None:
                return -1
            cursor.at = block
            cursor.end = cursor.at + len(block) - SPARE_BYTES
        cursor.at = _get_number(_get_number(cursor.at, &kept), &rest)
        cdef size_t shared = kept
        if starts_block:  # its first key is written in full
            shared = _common_start(cursor.key, <const char*>cursor.at, 0, min(cursor.size, rest))
        cursor.size = kept + rest
        if self.keys[run].size() <= cursor.size:
            self.keys[run].resize(2 * cursor.size + 1)
            cursor.key = &self.keys[run][0]
        memcpy(cursor.key + kept, cursor.at, rest)
        cursor.at += rest
        return shared


cdef inline uint64_t _code(const Cursor* cursor, size_t shared) noexcept:
    """The offset-value code of a key that shares this many bytes with another, and does not sort before it."""
    return shared << BYTE_BITS | (256 - <unsigned char>cursor.key[shared] if shared < cursor.size else SAME_KEY)


cdef inline size_t _common_start(const char* a, const char* b, size_t known, size_t most) noexcept:
    """How many first bytes are the same, from the `known` ones up to `most`."""
    cdef uint64_t of_a, of_b
    while known + 8 <= most:
        memcpy(&of_a, a + known, 8)
        memcpy(&of_b, b + known, 8)
        if of_a != of_b:
            return known + trailing_zeros(of_a ^ of_b) // 8
        known += 8
    while known < most and a[known] == b[known]:
        known += 1
    return known


cdef inline unsigned char* _put_number(unsigned char* at, uint64_t number) noexcept:
    while number >= 128:
        at[0] = number & 127 | 128
        at += 1
        number >>= 7
    at[0] = number
    return at + 1


cdef inline const unsigned char* _get_number(const unsigned char* at, uint64_t* number) noexcept:
    cdef int shift = 0
    number[0] = 0
    while at[0] & 128:
        number[0] |= <uint64_t>(at[0] & 127) << shift
        shift += 7
        at += 1
    number[0] |= <uint64_t>at[0] << shift
    return at + 1


cdef inline unsigned char* _put_count(unsigned char* at, Count count) noexcept:
    cdef uint64_t low = <uint64_t>count, high = <uint64_t>(count >> 64)
    cdef int first = trailing_zeros(low) >> 3 if low else 8 + (trailing_zeros(high) >> 3)
    cdef int last = 15 - (leading_zeros(high) >> 3) if high else 7 - (leading_zeros(low) >> 3)
    at[0] = first << 4 | (last - first)
    count >>= 8 * first
    memcpy(at + 1, &count, 16)
    return at + 2 + last - first


cdef inline const unsigned char* _add_counts(const unsigned char* at, Count* counts) noexcept:
    cdef uint64_t mask
    cdef Count count = 0
    cdef int size
    at = _get_number(at, &mask)
    while mask:
        if at[0] == SAME_AS_BEFORE:
            at += 1
        else:
            size = (at[0] & 15) + 1
            memcpy(&count, at + 1, 16)
            count = count << 8 * (16 - size) >> 8 * (16 - size - (at[0] >> 4))
            at += 1 + size
        counts[trailing_zeros(mask)] += count
        mask &= mask - 1
    return at
