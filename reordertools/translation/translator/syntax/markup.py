"""A line without its marks and entities. The search sees only this plain text.

raw      Click <b>Q&amp;A</b> to **open** `the file`.
plain    Click Q&A to open `the file`.
"""

import html
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from reordertools.base.formats.spans.tags import ENTITY, UNESCAPED, Role, Tag, tree_of
from reordertools.text.offsets import Edit, Edited, Span
from .format_strings import FormatGrammar, grammar_for
from .inline import BLOCK, MARK, SEPARATOR, VERBATIM, Inline, inline_markup

_OF_XML = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}
_PREDEFINED = (*_OF_XML.values(), "&quot;", "&apos;")
_UNFLAGGED = grammar_for("", frozenset())


class Mark(NamedTuple):
    """One tag of a line, or another mark such as Markdown's `**`."""

    text: str
    start: int  # in the raw line
    offset: int  # in the plain text
    role: Role
    partner: int | None  # its offset, if it has one
    is_closing: bool

    @property
    def end(self) -> int:
        return self.start + len(self.text)


class Markup:
    def __init__(
        self, line: str, is_from_xml: bool = False, grammar: FormatGrammar = _UNFLAGGED, reads_code: bool = False
    ) -> None:
        """A line that has neither tags nor entities is treated as XML only if it `is_from_xml`."""
        self.line, self.is_xml, self.plain = line, is_from_xml, Edited(line, ())
        self.marks: list[Mark] = []
        self.verbatim: list[Span] = []  # in the plain text, as the separators are
        self.separators: list[Span] = []
        self.is_too_deep = False
        self._unbalanced: list[str] = []
        self._spellings = dict(_OF_XML)
        self._literals: set[str] = set()  # entities and code, which are neither decoded nor escaped
        if (found := inline_markup(line, grammar, reads_code)) or "&" in line:
            self._take_out(found, is_from_xml)
        if ">" in line and "&gt;" not in line and ">" in self.plain.text and "]]" not in self.plain.text:
            del self._spellings[">"]

    def _take_out(self, found: Sequence[Inline], is_from_xml: bool) -> None:
        line, tags = self.line, [one for one in found if one.is_tag]
        stretches = list(zip([0, *(one.end for one in found)], [*(one.start for one in found), len(line)], strict=True))
        text = " ".join(line[start:end] for start, end in stretches)
        self._literals = {line[one.start : one.end] for one in found if one.kind != MARK}
        is_well_formed = not UNESCAPED.search(text) and all(tag.kind == MARK for tag in tags)
        has_element = bool(tags) or any(literal.startswith("<") for literal in self._literals)
        self.is_xml = is_well_formed and (is_from_xml or has_element or "&" in text)
        marks = [one for one in found if one.kind == MARK]
        edits = [(one.start, one.end, "") for one in marks]
        for start, end in stretches if self.is_xml else ():
            edits += self._decodings(start, end)
        self.plain = Edited(line, sorted(edits))
        self.verbatim = [self.plain.moved(one[:2]) for one in found if one.kind == VERBATIM]
        self.separators = [self.plain.moved(one[:2]) for one in found if one.kind == SEPARATOR]
        placed = [(self.plain.moved(one[:2])[0], line[one.start : one.end], one.role) for one in marks]
        root, opened = tree_of(placed, len(self.plain.text)), set[Tag]()
        self.is_too_deep = root.is_too_deep
        self._unbalanced = [tag.opening for tag in root.descendants() if tag.is_unbalanced]
        for one, (offset, text, role), tag in zip(marks, placed, root.in_order(), strict=True):
            partner = tag.start if tag in opened else tag.end if tag.closing else None
            self.marks.append(Mark(text, one.start, offset, role, partner, tag in opened))
            opened.add(tag)

    def _decodings(self, start: int, end: int) -> Iterator[Edit]:
        """Decode entities. One for whitespace stays, or the tokens would lose it. So does a doubly escaped one."""
        for found in ENTITY.finditer(self.line, start, end):
            sign = html.unescape(found[0])
            is_twice = sign == "&" and ENTITY.match(f"&{self.line[found.end() : min(end, found.end() + 40)]}")
            if len(sign) == 1 and sign.isprintable() and sign != " " and not is_twice:
                self._spellings[sign] = found[0]
                yield *found.span(), sign
            else:
                self._literals.add(found[0])

    def marks_within(self, start: int, end: int) -> Sequence[Mark]:
        """The marks in this span of the raw line."""
        first, last = (bisect_left(self.marks, edge, key=lambda mark: mark.start) for edge in (start, end))
        return self.marks[first:last]

    def escapes(self, translation: str) -> Iterator[Edit]:
        """The edits that write the special characters of a plain translation as the source has them."""
        if self.is_xml:
            for literal in sorted(self._literals, key=len, reverse=True):
                translation = translation.replace(literal, " " * len(literal))
            spelt = enumerate(map(self._spellings.get, translation))
            yield from ((at, at + 1, spelling) for at, spelling in spelt if spelling)

    def admits(self, translation: str) -> bool:
        """Whether a document stays well formed if a translation with markup of its own replaces this line."""
        if not self.is_xml:
            return True
        other = Markup(translation, is_from_xml=True)
        named = {one for one in ENTITY.findall(translation) if one[1] != "#" and one not in _PREDEFINED}
        return other.is_xml and other._unbalanced == self._unbalanced and all(one in self.line for one in named)

    def breaks(self) -> Iterator[int]:
        """The offsets at which tags split the text: a line break, a paragraph, or two cells with nothing between."""
        text = self.plain.text
        for before, mark in zip([None, *self.marks], self.marks, strict=False):
            at = mark.offset
            follows_pair = before and before.is_closing and before.offset == at and not mark.is_closing
            left, right = text[max(at - 1, 0) : at], text[at : at + 1]
            is_in_word = left.isalnum() and right.lower() != right.upper() and (mark.partner is None or follows_pair)
            if is_in_word or (left in (".", ":", "!", "?") and right.isupper()) or BLOCK.match(mark.text):
                yield at


def without_markup(line: str) -> str:
    """Return the text that a system is trained on."""
    markup = Markup(line, reads_code=True)
    return Edited(markup.plain.text, ((at, at, " ") for at in markup.breaks())).text


def is_xml_text(lines: Iterable[str]) -> bool:
    """Whether more lines have tags or entities as XML writes them than characters which XML would escape."""
    markups = (Markup(line) for line in lines if "<" in line or "&" in line)
    return sum(1 if markup.is_xml else -10 for markup in markups) > 0
