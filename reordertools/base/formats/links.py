"""Word alignments in other forms than `0-0 1-2`: gold links (`1p2`, `1?2`), after a label, or one to a line."""

import re
from collections import defaultdict
from typing import NamedTuple

from reordertools.base.io.blocks import Block, LineReader, Reader, SparseReader, read_blocks

Link = tuple[int, int]

_LINK = re.compile(r"([0-9]{1,9})([-p?])([0-9]{1,9})")
Lengths = tuple[int, int]

_BYTES_JUDGED = 1 << 12
_LONGEST_GAP = 100_000

_BARS = rb"[ \t]+\|\|\|"
_LINKS = rb"[ \t]+\d+[-?p]\d"
_ID = rb"(?P<id>\d{1,12})"
# Without bars, lengths with a hyphen would be a link; and so they are before bars and a score.
_LENGTHS = rb"(?P<lengths>\d{1,9}(?:-(?=\d+%b)|[ \t]+)\d{1,9})(?:%b)?(?=%b|[ \t]*$)" % (_BARS, _BARS, _LINKS)
_LABELS = [
    re.compile(rb" *" + _LENGTHS),
    re.compile(rb" *%b(?:%b)?[ \t]+%b" % (_ID, _BARS, _LENGTHS)),
    re.compile(rb" *%b(?:%b|(?=\t|%b| *$))" % (_ID, _BARS, _LINKS)),
]
_ONE_LINK = re.compile(rb"\s*(\d{1,9})\s+(\d{1,6})\s+(\d{1,6})(?:\s+([SP]))?(?:\s+[01](?:\.\d*)?)?\s*")


class GoldLinks(NamedTuple):
    """Counted from 0. Every sure link is also a possible one (Och and Ney 2003)."""

    sure: set[Link]
    possible: set[Link]


def parse_gold(block: Block, from_one: bool) -> list[GoldLinks]:
    """A line may begin with its source and target, as two columns between tabs."""
    block, _ = without_labels(block)
    return [_parse_line(block, index, line, from_one) for index, line in enumerate(block.lines())]


def _parse_line(block: Block, index: int, line: str, from_one: bool) -> GoldLinks:
    columns = line.split("\t")
    has_sentences = len(columns) == 3 and not all(map(_LINK.fullmatch, line.split()))
    gold = GoldLinks(set(), set())
    for token in (columns[2] if has_sentences else line).split():
        match = _LINK.fullmatch(token)
        if not match:
            cause = f"{token[:40]!r} is not a gold link; sure ones look like 1-2, and possible ones like 1p2 or 1?2"
            raise block.error(index, cause)
        link = int(match[1]) - from_one, int(match[3]) - from_one
        if min(link) < 0:
            raise block.error(index, f"the link {token} is not counted from 1; leave out --gold-from-one")
        gold.possible.add(link)
        if match[2] == "-":
            gold.sure.add(link)
    return gold


def without_labels(block: Block) -> tuple[Block, dict[int, Lengths]]:
    """Take off what stands before each line's links: its number, which is checked here, or its sentences' lengths."""
    label = _label_of(block.data[:_BYTES_JUDGED].splitlines())
    if label is None:
        return block, {}
    lines, lengths = block.data.split(b"\n")[:-1], {}
    first_ids = {0, 1}
    for index, line in enumerate(lines):
        if not line.strip():
            continue
        if not (found := label.match(line)):
            raise block.error(index, "the other lines have a number or two lengths before their links; this has none")
        parts, lines[index] = found.groupdict(), line[found.end() :]
        if "lengths" in parts:
            source, target = map(int, re.findall(rb"\d+", parts["lengths"]))
            lengths[index] = source, target
        if "id" in parts:
            first_ids &= {int(parts["id"]) - block.numbers[index] + 1}
            if not first_ids:
                cause = f"the id {int(parts['id'])} is not this line's; give each sentence pair one line, in order"
                raise block.error(index, cause)
    return block._replace(data=b"\n".join(lines) + b"\n"), lengths


def _label_of(lines: list[bytes]) -> re.Pattern[bytes] | None:
    """A column of bare numbers has no label: it is the wrong column."""
    lines = [line for line in lines if line.strip() and not line.strip(b" ").isdigit()]
    return next((label for label in _LABELS if 2 * sum(bool(label.match(x)) for x in lines) > len(lines)), None)


def links_reader(lines: LineReader, first_position: int = 0) -> Reader:
    """`first_position` is what the caller expects positions to be counted from."""
    opening = [] if lines.is_line_buffered else lines.peek(_BYTES_JUDGED).splitlines()
    first = next((line for line in opening if line.strip()), b"")
    return _SharedTaskReader(lines, first_position) if _ONE_LINK.fullmatch(first) else lines


class _SharedTaskReader(SparseReader):
    """The format of the 2003 and 2005 shared tasks: sentence, source and target position, and perhaps S or P.

    All three count from 1, and position 0 stands for NULL. The lines may come in any order, so all are read at once.
    """

    unit = "sentence pair"

    def __init__(self, lines: LineReader, first_position: int) -> None:
        self.name = lines.name
        self.taken = 0
        self._links: defaultdict[int, bytearray] = defaultdict(bytearray)
        self._first_lines: dict[int, int] = {}
        self._count = 0
        for block in read_blocks(lines):
            for index, line in enumerate(block.data.split(b"\n")):
                if line.strip():
                    self._add(block, index, line, first_position - 1)
        self._end_line = lines.line

    def _add(self, block: Block, index: int, line: bytes, shift: int) -> None:
        found = _ONE_LINK.fullmatch(line)
        if not found or not 1 <= int(found[1]) <= block.numbers[index] + _LONGEST_GAP:
            cause = "expected the shared-task format of the first line: sentence, two positions, S or P, all from 1"
            raise block.error(index, cause)
        sentence, source, target = map(int, found.groups()[:3])
        self._count = max(self._count, sentence)
        self._first_lines.setdefault(sentence, block.numbers[index])
        if source and target:
            self._links[sentence] += b"%d%b%d " % (source + shift, b"p" if found[4] == b"P" else b"-", target + shift)

    @property
    def line(self) -> int:
        return self._first_lines.get(self.taken + 1, self._end_line)

    def available(self, most: int, size: int) -> int:
        return min(most, size, self._count - self.taken)

    def take(self, count: int) -> Block:
        sentences = range(self.taken + 1, self.taken + 1 + count)
        self.taken += count
        numbers = [self._first_lines.pop(sentence, self._end_line) for sentence in sentences]
        return Block(self.name, numbers, b"".join(self._links.pop(sentence, b"") + b"\n" for sentence in sentences))

    def add_empty(self, count: int) -> None:
        self._count += count
