"""Scan a message for its syntax, and check that the syntax has survived in its translation.

The scanner splits a message into text and these pieces, which `inline.py`, `protected.py` and `layout.py` find:

    marks        tags, and the marks of Markdown and reST    are removed, and projected onto the translation
    verbatim     placeholders, code, and all unknown syntax  are searched as one word each, which must be copied
    separators   layout, list marks and ICU's branches       stay in place; the text between them is split into cells
    enclosures   brackets and quotation marks                are searched, and projected if the decoder misplaces them

The check scans the translation in the same way. So it also notices a piece that has merged with its neighbour, or that
no longer parses. The pieces that it does not find again become separators, and the message is translated again.
"""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from reordertools.text.offsets import Span
from .enclosures import BRACKETS, enclosures_in
from .format_strings import FormatGrammar, is_ordered
from .inline import MARK, is_icu
from .layout import between, breaks_in, gaps_in, unwrapped
from .markup import Mark, Markup
from .protected import MASKED, with_masked, with_verbatim_masked

# Verbatim pieces that no word may cross: operators, alternatives, and the statements and end tags of templates.
_IS_SEPARATOR = re.compile(r"(?s)(?!#$)[-+*/\\=<>~^_&:#@]++$|.*[|\n]|\{%|<%(?!=)|[\[{]++[/#]")
# The same in ordinary text: a footnote's asterisk, the items of `a;b;c;`, wiki marks, and the `::` of reST.
_SEPARATOR_IN_TEXT = re.compile(r"\*++|;(?=[^\W\d])|'{3,}|::")
# Nothing is known of such a piece, so it may be one of a pair.
_KEEPS_ORDER = re.compile(r"(?![-`]|\{[^{}]*\}$|<\w[^<>]*>).*?(?:[\\^~=*<>\[\]{}]|[$@]$)")
_PER_CENT = re.compile(r"\d[\d.,]*+\s?%|%\d[\d.,]*+")
_STRAY_PER_CENT = re.compile(r"(?<!\d)(?<!\d\s)%(?!\d)|%(?=[A-Za-z])")
_PUNCTUATION = re.compile(r"[.,:;!?]++(?!\S)")
_SIGILS = "\\^_`{}|~*#@=<>[]"


class Cell(NamedTuple):
    """A part of a message that is translated separately. All its offsets are in the plain text."""

    start: int
    end: int
    verbatim: Sequence[Span]
    enclosures: Sequence[Span]  # the offsets of the two marks of each


class _Item(NamedTuple):
    """A mark or a verbatim piece. The translation must have one with the same first three fields."""

    text: str
    kind: str  # the same characters may parse as markup in one place and not in another
    depth: int  # how many pairs of marks are around a piece
    separators: list[Span]  # that would hold it in place


class Syntax:
    def __init__(self, message: str, language: str, grammar: FormatGrammar, is_from_xml: bool) -> None:
        self._language, self.grammar = language, grammar
        self.markup = markup = Markup(message, is_from_xml, grammar)
        self.text = text = unwrapped(markup.plain.text)
        masked = with_masked(text, markup.verbatim) if markup.verbatim else text
        self._separators = [*markup.separators, *breaks_in(masked, language), *((at, at) for at in markup.breaks())]
        self._pieces: list[Span] = []
        parts, done = [], 0
        for start, end in between(text, self._separators):
            indent = " " if start else ""  # only at the very start may `-I` be a dash and a word
            part = with_verbatim_masked(indent + masked[start:end], language, grammar)[len(indent) :]
            self._pieces += [(start + one.start(), start + one.end()) for one in MASKED.finditer(part)]
            parts += ["\n" * (start - done), part]
            done = end
        self.prose = "".join(parts)  # the text with its verbatim pieces masked, and line feeds for its separators
        self._enclosures, self._unpaired = enclosures_in(self.prose)

    def cells(self, failed: Collection[Span] = ()) -> list[Cell]:
        """Split the message at its separators, and at the pieces that have `failed` to survive."""
        separators = [*self._separators, *self._separating_pieces(), *failed]
        if "  " in self.prose:
            separators += gaps_in(self.prose, [mark.offset for mark in self.markup.marks])
        if separators and self._enclosures:  # a decoder that sees only one of two marks would change or drop it
            edges = sorted(edge for separator in separators for edge in separator)
            split = (pair for pair in self._enclosures if bisect_right(edges, pair[0]) != bisect_right(edges, pair[1]))
            separators += [(at, at + 1) for pair in split for at in pair]
        # A decoder would move or change punctuation that starts its input.
        separators += (found.span() for _, end in separators[:] if (found := _PUNCTUATION.match(self.prose, end)))
        return [
            Cell(start, end, _within(self._pieces, start, end), _within(self._enclosures, start, end))
            for start, end in between(self.text, separators)
        ]

    def _separating_pieces(self) -> Iterator[Span]:
        """Yield the pieces that no word may cross.

        Among them is a piece that touches a word, as in `{b}Open`, and then so are the others in such brackets. So are
        two that may be the halves of a pair, as in `==two words==`.
        """
        text, brackets = self.text, set()
        for start, end in self._pieces:
            beside = text[max(start - 1, 0) : start] + text[end : end + 1]
            if beside.lower() != beside.upper() or _IS_SEPARATOR.match(text[start:end]):
                brackets.update({text[start]} & {"[", "{"})
                yield start, end
        pieces = ((start, end) for start, end in self._pieces if text[start] != text[end - 1])
        ends = {(start, end): (text[start], text[end - 1]) for start, end in pieces}
        halves = {first for first, _ in ends.values() if not first.isalnum()} & {last for _, last in ends.values()}
        yield from (piece for piece, (first, last) in ends.items() if first in brackets or halves & {first, last})
        for found in _SEPARATOR_IN_TEXT.finditer(self.prose):
            yield found.span()
            if found[0] == ";" and text.endswith(";"):
                yield len(text) - 1, len(text)

    def respellings(self) -> dict[str, str]:
        """How a translated word must spell the characters that would be read as syntax."""
        sigils = _SIGILS + "%$" if self.grammar.is_flagged else _SIGILS
        prose = _SEPARATOR_IN_TEXT.sub("", self.prose)
        spellings = {sign: "" for sign in sigils if sign not in prose} | self.grammar.respellings(self.text)
        if ";" in self.prose and self.text.endswith(";") and "; " not in prose:  # a list
            spellings[";"] = ""
        return spellings | {"'": "’"} if is_icu(self.text) else spellings  # ICU's `'` quotes the brace after it

    def failures(self, translation: str, earlier: Collection[Span]) -> set[Span]:
        """Return the pieces and marks that have not survived in the translation, as spans of the plain text.

        The `earlier` failures were separators in this translation.
        """
        if self.grammar.is_flagged and not self.grammar.is_valid(self.markup.line, translation):
            return self.all_pieces() or {(0, 0)}
        brackets = {(at, at + 1) for pair in self._enclosures for at in pair if self.text[at] in BRACKETS}
        if not (self._pieces or self.markup.marks or brackets or "%" in self.text):
            return set()
        found = Syntax(translation, self._language, self.grammar, self.markup.is_xml)
        failed = self._lost_items(found, earlier)
        if self.markup.marks and found._nesting() != self._nesting():
            failed.update(span for mark in self.markup.marks for span in _ends_of(mark))
        if brackets and found._count_unpaired_brackets() > self._count_unpaired_brackets():
            failed |= brackets
        if "%" in self.prose and len(_STRAY_PER_CENT.findall(found.text)) > len(_STRAY_PER_CENT.findall(self.text)):
            failed.update(one.span() for one in _PER_CENT.finditer(self.prose))
        return failed

    def _lost_items(self, found: "Syntax", earlier: Collection[Span]) -> set[Span]:
        own, theirs = self._items(), found._items()
        if [item[:3] for item in own] == [item[:3] for item in theirs]:
            return set()
        lost = Counter(item[:3] for item in own) - Counter(item[:3] for item in theirs)
        failed = {span for item in own if item[:3] in lost for span in item.separators}
        ordered = [one for one in own if is_ordered(one.text) or (one.kind != MARK and _KEEPS_ORDER.match(one.text))]
        texts = [item.text for item in ordered]
        if len(texts) > 1 and texts != list(filter(set(texts).__contains__, (item.text for item in theirs))):
            failed.update(span for item in ordered for span in item.separators)
        # A separator was copied with its spacing, even if the scanner now reads it together with the next word.
        copied = {start for start, end in (*self._separating_pieces(), *earlier) if start < end}
        return {(start, end) for start, end in failed if start == end or start not in copied}

    def all_pieces(self) -> set[Span]:
        """Return everything that `failures` could."""
        marks = {(at, at + 1) for pair in self._enclosures for at in pair}
        marks.update(found.span() for found in _PER_CENT.finditer(self.prose))
        return marks.union(*(item.separators for item in self._items()))

    def _items(self) -> list[_Item]:
        """Return the marks and the verbatim pieces, in their order."""
        markup, code = self.markup, {start for start, _ in self.markup.verbatim}
        items = {mark.start: _Item(mark.text, MARK, 0, _ends_of(mark)) for mark in markup.marks}
        starts = list(items)
        steps = (0 if mark.partner is None else -1 if mark.is_closing else 1 for mark in markup.marks)
        depths = list(accumulate(steps, initial=0))
        for start, end in self._pieces:
            first, last = markup.plain.origin((start, end))
            text = self.text[start:end] if "\n" not in markup.line[first:last] else markup.line[first:last]
            depth = depths[bisect_left(starts, first)]
            items[first] = _Item(text.removesuffix("%%"), "code" if start in code else "", depth, [(start, end)])
        return [items[start] for start in sorted(items)]

    def _nesting(self) -> tuple[int, int, list[str]]:
        """How many marks there are, how many of them enclose nothing, and which lack their partner, in order."""
        marks = self.markup.marks
        halves = [mark.text for mark in marks if mark.partner is None and (mark.role.opens or mark.role.closes)]
        return len(marks), sum(mark.partner == mark.offset for mark in marks), halves

    def _count_unpaired_brackets(self) -> int:
        return sum(self.text[at] in BRACKETS for at in self._unpaired)


def _ends_of(mark: Mark) -> list[Span]:
    return [(at, at) for at in (mark.offset, mark.partner) if at is not None]


def _within(spans: Sequence[Span], start: int, end: int) -> Sequence[Span]:
    return spans[bisect_left(spans, (start, 0)) : bisect_left(spans, (end, 0))]
