"""Find where a message's layout splits it: at tabs, line breaks, runs of spaces, and the marks of lists and headings.

    "  -h,  --help      print this help\n"     has the cells "-h,", "--help" and "print this help"

A line break in running text does not split. The sentence is translated whole, and broken again at about the same place.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise

import regex

from reordertools.text.offsets import Edit, Span
from reordertools.text.scripts import UNSPACED
from reordertools.text.tokens import WHITESPACE

_SOFT_BREAK = regex.compile(r"\n(?<=[^\n]{30}[\w,;)'\"’”] ?\n)(?=[(\"“]?\p{Ll})")
_COLOUR = r"\x1b\[[\d;]*+[A-Za-z]"  # or another code for a terminal
# A Windows path, or a command of TeX.
_NO_ESCAPE = r"(?<![\w%](?<!\\[nrt]))(?:[A-Za-z]:|%\w++%|\\)\\\S*+|\\\\|\\[a-z]++\{"
_SPACE_ENTITY = r"&(?:nbsp|ensp|emsp|thinsp|#160|#x0*[aA]0);"
_BREAK = regex.compile(rf"(?:{_NO_ESCAPE})(*SKIP)(*FAIL)|\\[nrt]|{_COLOUR}|[\x01-\x1f]|{_SPACE_ENTITY}")
_MAY_HAVE_A_BREAK = re.compile(r"[\\\x01-\x1f&]")
_LIST_MARK = r"(?:#{1,6}|[-*+•]|>++|\d{1,3}\)|\[[ xX]\]|\.\. [\w-]++::|:\w[\w ]*+:)"
_LIST_MARKS = re.compile(rf"(?:{_LIST_MARK} ++)++")
_WITH_NUMBERS = re.compile(rf"(?:(?:{_LIST_MARK}|\d{{1,3}}\.) ++)++")
# In these languages, `1.` may be the ordinal number that starts a sentence.
_ORDINAL_WITH_STOP = re.compile("bs|cs|da|de|et|eu|fi|fo|hr|hu|is|lv|n[bno]|pl|sk|sl|sr|tr")
_SPACES = re.compile("  +")
# Two spaces in the middle of running text are a typing error.
_TYPO = regex.compile(r"(?<=\S \S{1,30} \S{0,30}[\p{Ll},])  \p{Ll}")
_LINE_BREAK = re.compile(r"[\t\n\r]\s*+")
_PLACE_TO_BREAK = regex.compile(rf" +|(?<=[{UNSPACED}、。，])(?=[{UNSPACED}])")
_SAME_NEIGHBOUR = 0.2  # as a share of the text's length, how much further away such a place may be


def unwrapped(text: str) -> str:
    """The text with a space for each line break in running text."""
    return _SOFT_BREAK.sub(" ", text) if "\n" in text else text


def breaks_in(text: str, language: str) -> Iterator[Span]:
    """Yield the control characters and their escapes, and the list marks at the start of each line."""
    breaks = [found.span() for found in _BREAK.finditer(text)] if _MAY_HAVE_A_BREAK.search(text) else []
    yield from breaks
    marks = _LIST_MARKS if _ORDINAL_WITH_STOP.fullmatch(language) else _WITH_NUMBERS
    for start, end in between(text, breaks):
        if found := marks.match(text, start, end):
            yield found.span()


def gaps_in(text: str, tags: Sequence[int]) -> Iterator[Span]:
    """Yield the runs of spaces that separate two cells. Spaces with a tag between them do not form a run."""
    for gap in (found.span() for found in _SPACES.finditer(text)):
        cuts = [gap[0], *tags[bisect_right(tags, gap[0]) : bisect_left(tags, gap[1])], gap[1]]
        if any(end - start > 1 for start, end in pairwise(cuts)) and not _TYPO.match(text, gap[0]):
            yield gap


def between(text: str, separators: Sequence[Span]) -> Iterator[Span]:
    """Yield the parts between these separators, which may overlap, without the whitespace at their ends."""
    start = 0
    for end, next_start in [*sorted(separators), (len(text), len(text))]:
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
