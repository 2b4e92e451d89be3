"""Split a message into its text and four kinds of syntax.

    marks        tags, and the marks of Markdown and reST    are removed, and projected onto the translation
    verbatim     placeholders, code, and all unknown syntax  are searched as one word each, which must be copied
    separators   layout, list marks and ICU's branches       stay in place; the cells between them are translated alone
    enclosures   brackets and quotation marks                are searched, and projected if the decoder misplaces them

`inline.py` finds the markup in the raw line, and `markup.py` takes the marks out. In the plain text that is left,
`layout.py` finds separators, `protected.py` verbatim pieces, and `enclosures.py` brackets and quotation marks.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from reordertools.text.offsets import Span
from .enclosures import enclosures_in
from .format_strings import FormatGrammar
from .inline import is_icu
from .layout import between, breaks_in, gaps_in, unwrapped
from .markup import Markup
from .protected import MASKED, with_masked, with_verbatim_masked

# Verbatim pieces that no word may cross: operators, alternatives, and the statements and end tags of templates.
_IS_SEPARATOR = re.compile(r"(?s)(?!#$)[-+*/\\=<>~^_&:#@]++$|.*[|\n]|\{%|<%(?!=)|[\[{]++[/#]")
# The same in ordinary text: a footnote's asterisk, the items of `a;b;c;`, wiki marks, and the `::` of reST.
_SEPARATOR_IN_TEXT = re.compile(r"\*++|;(?=[^\W\d])|'{3,}|::")
_PUNCTUATION = re.compile(r"[.,:;!?]++(?!\S)")
_SIGILS = "\\^_`{}|~*#@=<>"


class Cell(NamedTuple):
    """A part of a message that is translated separately. All its offsets are in the plain text."""

    start: int
    end: int
    verbatim: Sequence[Span]
    enclosures: Sequence[Span]  # the offsets of the two marks of each


class Syntax:
    """All offsets are in the plain `text`. `pieces` are verbatim, and `unpaired` are lone brackets and quotes."""

    def __init__(self, message: str, language: str, grammar: FormatGrammar, is_from_xml: bool) -> None:
        self.language, self.grammar = language, grammar
        self.markup = markup = Markup(message, is_from_xml, grammar)
        self.text = text = unwrapped(markup.plain.text)
        masked = with_masked(text, markup.verbatim) if markup.verbatim else text
        self._separators = [*markup.separators, *breaks_in(masked, language), *((at, at) for at in markup.breaks())]
        self.pieces: list[Span] = []
        parts, done = [], 0
        for start, end in between(text, self._separators):
            indent = " " if start else ""  # only at the very start may `-I` be a dash and a word
            part = with_verbatim_masked(indent + masked[start:end], language, grammar)[len(indent) :]
            self.pieces += [(start + one.start(), start + one.end()) for one in MASKED.finditer(part)]
            parts += ["\n" * (start - done), part]
            done = end
        self.prose = "".join(parts)  # the text with its verbatim pieces masked, and line feeds for its separators
        self.enclosures, self.unpaired = enclosures_in(self.prose)

    def cells(self, failed: Collection[Span] = ()) -> list[Cell]:
        """Split the message at its separators, and at the pieces that have `failed` to survive."""
        separators = [*self._separators, *self.separating_pieces(), *failed]
        if "  " in self.prose:
            separators += gaps_in(self.prose, [mark.offset for mark in self.markup.marks])
        if separators and self.enclosures:  # a decoder that sees only one of two marks would change or drop it
            edges = sorted(edge for separator in separators for edge in separator)
            split = (pair for pair in self.enclosures if bisect_right(edges, pair[0]) != bisect_right(edges, pair[1]))
            separators += [(at, at + 1) for pair in split for at in pair]
        # A decoder would move or change punctuation that starts its input.
        separators += (found.span() for _, end in separators[:] if (found := _PUNCTUATION.match(self.prose, end)))
        return [
            Cell(start, end, _within(self.pieces, start, end), _within(self.enclosures, start, end))
            for start, end in between(self.text, separators)
        ]

    def separating_pieces(self) -> Iterator[Span]:
        """Yield the pieces that no word may cross.

        Among them is a piece that touches a word, as in `{b}Open`, and then so are the others in such brackets. So are
        two that may be the halves of a pair, as in `==two words==`.
        """
        text, brackets = self.text, set()
        for start, end in self.pieces:
            beside = text[max(start - 1, 0) : start] + text[end : end + 1]
            if beside.lower() != beside.upper() or _IS_SEPARATOR.match(text[start:end]):
                brackets.update({text[start]} & {"[", "{"})
                yield start, end
        pieces = ((start, end) for start, end in self.pieces if text[start] != text[end - 1])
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


def _within(spans: Sequence[Span], start: int, end: int) -> Sequence[Span]:
    return spans[bisect_left(spans, (start, 0)) : bisect_left(spans, (end, 0))]
