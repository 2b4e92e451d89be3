"""GIZA++ and MGIZA alignment files, read in the order of their pair numbers.

MGIZA writes its pairs into several parts, and both aligners drop some. A dropped pair
comes out as an empty record, so that the nth record is always the corpus's nth line.
"""

import os
import re
from array import array
from collections.abc import Iterator, Sequence

from reordertools.base.errors import InputError, counted, warn
from reordertools.base.io.blocks import BLOCK_BYTES, MAX_LINE_BYTES, Block, LineReader, SparseReader
from reordertools.base.io.streams import File
from reordertools.base.io.temporary import SCRATCH_ADVICE, write_through, writing
from ._giza import pair_numbers, parse_giza

_DROPPED = b"# Sentence pair (0)\n\nNULL ({ })\n"
_LONGEST_GAP = 100_000
_HEADER = re.compile(rb" *# +Sentence +pair +\(\d+\)")
_DISTORTION_TABLE = re.compile(rb"\d+ \d+ \d+ \d+ [\d.e+-]+\r?\n")


class Parts(tuple[str, ...]):
    """The paths of MGIZA's parts. A plain tuple would be one file's lines."""


def holds_giza(lines: LineReader) -> bool:
    opening = b"" if lines.is_line_buffered else lines.peek(1 << 12)
    return bool(_HEADER.match(opening) or _DISTORTION_TABLE.match(opening))


def parts_of(file: File) -> list[File]:
    """A file; or MGIZA's parts: listed, or named by their common start, by a pattern, or between commas."""
    if isinstance(file, Parts):
        return list(file)
    if not isinstance(file, str | os.PathLike) or file == "-" or os.path.exists(file):
        return [file]
    import glob

    name = os.fspath(file)
    listed = name.split(",") if "," in name else []
    return [*(sorted(glob.glob(glob.escape(name) + ".part*") or glob.glob(name)) or listed or [name])]


class GizaReader(SparseReader):
    unit = "sentence pair"

    def __init__(self, parts: Sequence[LineReader]) -> None:
        self.name = parts[0].name
        self.taken = 0
        self._parts = parts
        self._sorted: _SortedPairs | None = None
        self._empty_left = 0

    @property
    def line(self) -> int:
        return self._parts[0].line

    def first_numbers(self) -> set[int]:
        """Return the numbers of the sentence pairs at the start of each part."""
        return {number for part in self._parts for number in _upcoming(part, BLOCK_BYTES)}

    def add_empty(self, count: int) -> None:
        self._empty_left = count
        _warn_of_loss(self.name, count, self.taken + 1)

    def available(self, most: int, size: int) -> int:
        if self._empty_left:
            return min(most, self._empty_left)
        if self._sorted is None:
            numbers = _upcoming(self._parts[0], size)[:most]
            expected = range(self.taken + 1, self.taken + 1 + len(numbers))
            if len(self._parts) == 1 and numbers == list(expected):
                return len(numbers)
            self._sorted = _SortedPairs(self._parts, self.taken)
        return self._sorted.available(most, size)

    def take(self, count: int) -> Block:
        self.taken += count
        if self._empty_left:
            self._empty_left -= count
            return Block(self.name, [self.line] * 3 * count, _DROPPED * count)
        return self._parts[0].take(3 * count) if self._sorted is None else self._sorted.take(count)


def require_two_directions(forward: GizaReader, reverse: GizaReader) -> None:
    one, other = forward.first_numbers(), reverse.first_numbers()
    if one and other and one.isdisjoint(other):
        raise InputError(
            reverse.name,
            1,
            f"this and {forward.name} hold different sentence pairs, as two parts of one MGIZA file do; "
            "give the forward and the reverse file, each by its name without .partN",
        )


def _warn_of_loss(name: str, count: int, first: int) -> None:
    lost = f"{counted(count, 'sentence pair')}, first number {first}"
    warn(f"{name} lacks {lost}; each keeps its line, and gets no links from this file")


def _upcoming(lines: LineReader, size: int) -> list[int]:
    """The numbers of the next whole records."""
    while not (numbers := pair_numbers(lines.peek(size))) and not lines.ends_within(size):
        size *= 2
        if size > 8 * MAX_LINE_BYTES:
            break
    ahead = lines.peek(size)
    if lines.line == 1 and _DISTORTION_TABLE.match(ahead):
        cause = "this is GIZA++'s table a3.final; give the alignment file A3.final, with a capital A"
        raise InputError(lines.name, 1, cause)
    bad = next((record for record, number in enumerate(numbers) if number < 1), None)
    if bad is None and (numbers or not ahead.strip()):
        return numbers
    if bad is None and _HEADER.match(ahead):
        raise InputError(lines.name, lines.line, "the file ends inside a sentence pair; copy or write it again")
    if bad:
        return numbers[:bad]
    lines.take(1)  # a wrong encoding is the likelier cause, and has its own message
    cause = "expected a line `# Sentence pair (N) ...`; give GIZA++'s A3.final file, three lines for each pair"
    raise InputError(lines.name, lines.line - 1, cause)


class _SortedPairs:
    """The rest of the records, kept in a temporary file and handed out by number."""

    def __init__(self, parts: Sequence[LineReader], done: int) -> None:
        import tempfile

        import numpy as np

        self._name = parts[0].name if len(parts) == 1 else f"{parts[0].name} (or a later part)"
        self._next = done + 1
        self._file = tempfile.TemporaryFile()  # noqa: SIM115
        numbers, self._lines, self._offsets = array("q"), array("q"), array("q", [0])
        for block in _all_blocks(parts):
            numbers.extend(pair_numbers(block.data))
            self._lines.extend(block.numbers[::3])
            sizes = np.flatnonzero(np.frombuffer(block.data, np.uint8) == ord("\n"))[2::3] + 1
            self._offsets.extend((sizes + self._offsets[-1]).tolist())
            with writing(tempfile.gettempdir(), SCRATCH_ADVICE):
                write_through(self._file, block.data)
        self._records = np.argsort(numbers, kind="stable")
        self._numbers = np.asarray(numbers)[self._records]
        self._place = 0
        steps = np.diff(self._numbers, prepend=done)
        for place in np.flatnonzero((steps < 1) | (steps > _LONGEST_GAP))[:1]:
            what = "comes twice" if steps[place] < 1 else f"follows a gap of over {_LONGEST_GAP:,} pairs"
            cause = f"sentence pair {self._numbers[place]} {what}; give the files of one whole run, each once"
            raise InputError(self._name, self._lines[self._records[place]], cause)
        for place in np.flatnonzero(steps > 1)[:1]:
            _warn_of_loss(parts[0].name, int((steps - 1).sum()), self._numbers[place] - steps[place] + 1)

    def available(self, most: int, size: int) -> int:
        if self._place == len(self._numbers):
            self._file.close()
            return 0
        typical = self._offsets[-1] // len(self._numbers)
        return min(most, max(1, size // typical), int(self._numbers[-1]) - self._next + 1)

    def take(self, count: int) -> Block:
        pieces: list[bytes] = []
        lines: list[int] = []
        for number in range(self._next, self._next + count):
            record = self._records[self._place]
            if self._numbers[self._place] == number:
                start, end = self._offsets[record], self._offsets[record + 1]
                pieces.append(os.pread(self._file.fileno(), end - start, start))
                self._place += 1
            else:
                pieces.append(_DROPPED)
            lines += range(self._lines[record], self._lines[record] + 3)
        self._next += count
        return Block(self._name, lines, b"".join(pieces))


def _all_blocks(parts: Sequence[LineReader]) -> Iterator[Block]:
    for part in parts:
        while count := len(_upcoming(part, BLOCK_BYTES)):
            block = part.take(3 * count)
            parse_giza(block)  # a fault is reported here, while its part is still known
            yield block
