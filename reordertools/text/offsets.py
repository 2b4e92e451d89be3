"""Where words stand in the text that they were cut from, and in a text that was edited."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from operator import itemgetter

from .scripts import normalize

Span = tuple[int, int]
Edit = tuple[int, int, str]  # a span, and what replaces it


def starts_in(text: str, words: Sequence[str]) -> list[int]:
    """The offset of each word in a text that has them all, in this order."""
    starts, end = [], 0
    for word in words:
        starts.append(start := text.index(word, end))
        end = start + len(word)
    return starts


def raw_spans(line: str, words: Sequence[str], whitespace: re.Pattern[str]) -> list[Span]:
    """The span of each word in a line that was normalised before it was cut.

    Normalising composes accents, changes whitespace and replaces single characters. None of that changes how many
    characters other than whitespace the text has when it is decomposed (NFD). So a word's place is found by that count:

        line      c  a  f  e  ́     n  é        words   café  né
        counted   1  2  3  4  5  5  6  8                  5     8

    If a cut between subwords falls inside one character of the line, the first of them gets that character.
    """
    visible = whitespace.sub(lambda found: " " * len(found[0]), line)
    sizes = (len(normalize("NFD", character)) if character != " " else 0 for character in visible)
    counted = list(accumulate(sizes, initial=0))  # before each offset
    bounds = accumulate((len(normalize("NFD", word.replace(" ", ""))) for word in words), initial=0)
    spans, end = [], 0
    for before, after in pairwise(bounds):
        start = max(end, bisect_right(counted, before) - 1)
        end = max(start, bisect_left(counted, after))
        spans.append((start, end))
    return spans


class Edited:
    """A text after some edits, which maps spans in both directions. A span excludes insertions at its ends."""

    def __init__(self, text: str, edits: Iterable[Edit]) -> None:
        """The edits are in order, and do not overlap."""
        self._before: list[Span] = []
        self._after: list[Span] = []
        parts, done, growth = [], 0, 0
        for start, end, new in edits:
            parts += [text[done:start], new]
            self._before.append((start, end))
            self._after.append((start + growth, start + growth + len(new)))
            done, growth = end, growth + len(new) - (end - start)
        self.text = "".join(parts) + text[done:]

    def moved(self, span: Span) -> Span:
        return _carried(span, self._before, self._after)

    def origin(self, span: Span) -> Span:
        return _carried(span, self._after, self._before)


def _carried(span: Span, edits: Sequence[Span], results: Sequence[Span]) -> Span:
    if not edits:
        return span
    start, end = span
    passed = bisect_right(edits, start, key=itemgetter(1))
    if passed < len(edits):
        start = results[passed][0] - max(edits[passed][0] - start, 0)
    else:
        start += results[-1][1] - edits[-1][1]
    if begun := bisect_left(edits, end, key=itemgetter(0)):
        end = results[begun - 1][1] + max(end - edits[begun - 1][1], 0)
    return start, max(start, end)
