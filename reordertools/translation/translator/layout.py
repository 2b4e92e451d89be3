"""Split a message into cells at tabs, line breaks and runs of spaces, so that each is translated separately.

    "  -h,  --help      print this help\n"     has the cells "-h,", "--help" and "print this help"

A line break in running text does not split. The sentence is translated whole, and broken again at about the same place.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import regex

from reordertools.text.offsets import Edit, Span
from reordertools.text.scripts import UNSPACED
from reordertools.text.tokens import WHITESPACE
from .markup import Markup
from .protected import WINDOWS_PATH, Protection, is_ordered

_SOFT_BREAK = regex.compile(r"\n(?<=[^\n]{30}[\w,;)'\"’”] ?\n)(?=[(\"“]?\p{Ll})")
_COLOUR = r"\x1b\[[\d;]*+[A-Za-z]"  # or another code for a terminal
_BREAK = regex.compile(rf"(?:{WINDOWS_PATH}|\\\\)(*SKIP)(*FAIL)|\\[nrt]|{_COLOUR}|[\x01-\x1f]")
_MAY_HAVE_A_BREAK = re.compile(r"[\\\x01-\x1f]")
_SPACES = re.compile("  +")
# Two spaces in the middle of running text are a typing error.
_TYPO = regex.compile(r"(?<=\S \S{1,30} \S{0,30}[\p{Ll},])  \p{Ll}")
_LINE_BREAK = re.compile(r"[\t\n\r]\s*+")
_PLACE_TO_BREAK = regex.compile(rf" +|(?<=[{UNSPACED}、。，])(?=[{UNSPACED}])")
_SAME_NEIGHBOUR = 0.2  # as a share of the text's length, how much further away such a place may be


class Cell(NamedTuple):
    start: int  # in the plain text
    end: int
    protected: list[Span]


def unwrapped(text: str) -> str:
    """The text with a space for each line break in running text."""
    return _SOFT_BREAK.sub(" ", text) if "\n" in text else text


def cells_in(text: str, markup: Markup, protection: Protection) -> Iterator[Cell]:
    """`text` is the markup's plain text, unwrapped. A cell has no whitespace at its ends."""
    breaks = [found.span() for found in _BREAK.finditer(text)] if _MAY_HAVE_A_BREAK.search(text) else []
    offsets = [mark.offset for mark in markup.marks]
    if offsets:
        breaks += [(at, at) for at in [*markup.breaks(), *(markup.marks[at].offset for at in pinned_marks(markup))]]
    for start, end in _between(text, sorted(breaks), 0, len(text)):
        protected = protection.spans(text, start, end)
        starts = [first for first, _ in protected]
        gaps = [found.span() for found in _SPACES.finditer(text, start, end)]
        gaps = [gap for gap in gaps if _separates_cells(text, gap, offsets)]
        separators = [gap for gap in gaps if not _is_inside(gap[0], protected, starts)]
        for first, last in _between(text, separators, start, end):
            yield Cell(first, last, protected[bisect_left(starts, first) : bisect_left(starts, last)])


def pinned_marks(markup: Markup) -> set[int]:
    """The numbers of the tags such as `<a href="%s">`, which must not pass another such placeholder."""
    ordered = {at for at, mark in enumerate(markup.marks) if is_ordered(mark.text)}
    return ordered if len(ordered) > 1 or (ordered and is_ordered(markup.plain.text)) else set()


def _is_inside(offset: int, spans: Sequence[Span], starts: Sequence[int]) -> bool:
    return (before := bisect_right(starts, offset)) > 0 and offset < spans[before - 1][1]


def _separates_cells(text: str, gap: Span, tags: Sequence[int]) -> bool:
    """Whether this run of spaces separates two cells. Spaces with a tag between them do not form a run."""
    cuts = [gap[0], *tags[bisect_right(tags, gap[0]) : bisect_left(tags, gap[1])], gap[1]]
    return any(end - start > 1 for start, end in pairwise(cuts)) and not _TYPO.match(text, gap[0])


def _between(text: str, separators: Sequence[Span], start: int, stop: int) -> Iterator[Span]:
    for end, next_start in [*separators, (stop, stop)]:
        if start < end:
            start, end = without_whitespace(text, start, end)
            if start < end:
                yield start, end
        start = max(start, next_start)


def without_whitespace(text: str, start: int, end: int) -> Span:
    if found := WHITESPACE.match(text, start, end):
        start = found.end()
    while start < end and WHITESPACE.match(text, end - 1, end):
        end -= 1
    return start, end


def line_breaks(source: str, translation: str) -> Iterator[Edit]:
    """The edits that give a translation in one line the breaks and tabs of its source, as far as it has room."""
    breaks = list(_LINE_BREAK.finditer(source))
    places = [found.span() for found in _PLACE_TO_BREAK.finditer(translation)] if breaks else []
    first = 0
    for left, found in zip(range(len(breaks), 0, -1), breaks, strict=True):
        wanted = found.start() / len(source)
        near = bisect_left(places, (round(wanted * len(translation)), 0))
        last = max(first, len(places) - left)
        choices = range(max(first, min(near, last) - 20), min(len(places), last + 1, max(near, first) + 20))
        if not choices:
            return
        misses = [abs(places[at][0] / len(translation) - wanted) for at in choices]
        likenesses = [_likeness(source, found.span(), translation, places[at]) for at in choices]
        first = min(zip(misses, likenesses, choices, strict=True), key=lambda one: one[0] - _SAME_NEIGHBOUR * one[1])[2]
        yield places[first][0], places[first][1], found[0]
        first += 1


def _likeness(source: str, gap: Span, translation: str, place: Span) -> int:
    """On how many sides the two gaps have the same punctuation."""
    before = source[max(gap[0] - 2, 0) : gap[0]].rstrip()[-1:], translation[place[0] - 1 : place[0]]
    after = source[gap[1] : gap[1] + 1], translation[place[1] : place[1] + 1]
    return sum(one == other and not one.isalpha() for one, other in (before, after))
