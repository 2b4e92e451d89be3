"""Check that a message's syntax has survived in its translation.

The translation is scanned just as the source was. So the check also notices a piece that has merged with its neighbour,
or that no longer parses. What is not found again becomes a separator, and the message is translated again in parts.
"""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Collection
from itertools import accumulate
from typing import NamedTuple

from reordertools.text.offsets import Span
from .enclosures import BRACKETS
from .format_strings import is_ordered
from .inline import MARK
from .markup import Mark
from .scanner import Syntax

# Nothing is known of a piece with these sigils, so it may be one of a pair. Options and placeholders may move freely.
_KEEPS_ORDER = re.compile(r"(?![-`]|\{[^{}]*\}$|<\w[^<>]*>).*?(?:[\\^~=*<>\[\]{}]|[$@]$)")
_PER_CENT = re.compile(r"\d[\d.,]*+\s?%|%\d[\d.,]*+")
_STRAY_PER_CENT = re.compile(r"(?<!\d)(?<!\d\s)%(?!\d)|%(?=[A-Za-z])")


class _Item(NamedTuple):
    """A mark or a verbatim piece. The translation must have one with the same first three fields."""

    text: str
    kind: str  # the same characters may parse as markup in one place and not in another
    depth: int  # how many pairs of marks are around a piece
    separators: list[Span]  # that would hold it in place


def failures(source: Syntax, translation: str, earlier: Collection[Span]) -> set[Span]:
    """Return the spans of what has not survived. The `earlier` failures were separators in this translation."""
    if source.grammar.is_flagged and not source.grammar.is_valid(source.markup.line, translation):
        return all_syntax(source)
    brackets = {(at, at + 1) for pair in source.enclosures for at in pair if source.text[at] in BRACKETS}
    if not (source.pieces or source.markup.marks or brackets or "%" in source.text):
        return set()
    found = Syntax(translation, source.language, source.grammar, source.markup.is_xml)
    failed = _lost_items(source, found, earlier)
    if source.markup.marks and _nesting(found) != _nesting(source):
        failed.update(span for mark in source.markup.marks for span in _ends_of(mark))
    if brackets and _count_lone_brackets(found) > _count_lone_brackets(source):
        failed |= brackets
    if "%" in source.prose and len(_STRAY_PER_CENT.findall(found.text)) > len(_STRAY_PER_CENT.findall(source.text)):
        failed.update(one.span() for one in _PER_CENT.finditer(source.prose))
    return failed


def all_syntax(source: Syntax) -> set[Span]:
    """Return everything that `failures` could. The message's start is among it, so that it is never empty."""
    spans = {(0, 0), *((at, at + 1) for pair in source.enclosures for at in pair)}
    spans.update(found.span() for found in _PER_CENT.finditer(source.prose))
    return spans.union(*(item.separators for item in _items(source)))


def _lost_items(source: Syntax, found: Syntax, earlier: Collection[Span]) -> set[Span]:
    own, theirs = _items(source), _items(found)
    if [item[:3] for item in own] == [item[:3] for item in theirs]:
        return set()
    lost = Counter(item[:3] for item in own) - Counter(item[:3] for item in theirs)
    failed = {span for item in own if item[:3] in lost for span in item.separators}
    ordered = [one for one in own if is_ordered(one.text) or (one.kind != MARK and _KEEPS_ORDER.match(one.text))]
    texts = [item.text for item in ordered]
    if len(texts) > 1 and texts != list(filter(set(texts).__contains__, (item.text for item in theirs))):
        failed.update(span for item in ordered for span in item.separators)
    # A separator was copied with its spacing, even if the scanner now reads it together with the next word.
    copied = {start for start, end in (*source.separating_pieces(), *earlier) if start < end}
    return {(start, end) for start, end in failed if start == end or start not in copied}


def _items(syntax: Syntax) -> list[_Item]:
    """Return the marks and the verbatim pieces, in their order."""
    markup, code = syntax.markup, {start for start, _ in syntax.markup.verbatim}
    items = {mark.start: _Item(mark.text, MARK, 0, _ends_of(mark)) for mark in markup.marks}
    starts = list(items)
    steps = (0 if mark.partner is None else -1 if mark.is_closing else 1 for mark in markup.marks)
    depths = list(accumulate(steps, initial=0))
    for start, end in syntax.pieces:
        first, last = markup.plain.origin((start, end))
        text = syntax.text[start:end] if "\n" not in markup.line[first:last] else markup.line[first:last]
        depth = depths[bisect_left(starts, first)]
        items[first] = _Item(text.removesuffix("%%"), "code" if start in code else "", depth, [(start, end)])
    return [items[start] for start in sorted(items)]


def _nesting(syntax: Syntax) -> tuple[int, int, list[str]]:
    """How many marks there are, how many pairs enclose no word, and which lack their partner, in order."""
    marks = syntax.markup.marks
    halves = [mark.text for mark in marks if mark.partner is None and (mark.role.opens or mark.role.closes)]
    enclosed = (syntax.text[mark.partner : mark.offset] for mark in marks if mark.is_closing)
    return len(marks), sum(not any(map(str.isalnum, text)) for text in enclosed), halves


def _count_lone_brackets(syntax: Syntax) -> int:
    return sum(syntax.text[at] in BRACKETS for at in syntax.unpaired)


def _ends_of(mark: Mark) -> list[Span]:
    return [(at, at) for at in (mark.offset, mark.partner) if at is not None]
