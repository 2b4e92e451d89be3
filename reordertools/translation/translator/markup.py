"""A line's tags and entities. They are taken out before the search, which sees only the plain text.

    raw      Click <b>Q&amp;A</b> to open <file>.
    plain    Click Q&A to open <file>.

A tag with no partner and no attributes that stands apart, as `<file>` does, is a word of the sentence.
"""

import html
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from reordertools.base.formats.spans.tags import ENTITY, TAG, Tag, parse_tagged
from reordertools.text.offsets import Edit, Edited

_OF_XML = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}
_PREDEFINED = (*_OF_XML.values(), "&quot;", "&apos;")
_NAME_ALONE = re.compile(r"<\w[^=]*>")
_UNESCAPED = re.compile(rf"<|(?!{ENTITY.pattern})&")
_BLOCK = re.compile(
    r"(?i)</?(?:br|hr|p|div|li|[uod]l|d[td]|t[dhr]|table|h[1-6]|title|blockquote|para|entry|note)(?![\w:.-])"
)


class Mark(NamedTuple):
    """One tag of a line."""

    text: str
    start: int  # in the raw line
    offset: int  # in the plain text
    partner: int | None  # its offset, if it has one
    is_closing: bool

    @property
    def end(self) -> int:
        return self.start + len(self.text)


class Markup:
    def __init__(self, line: str, is_from_xml: bool = False) -> None:
        """A line that has neither tags nor entities is taken for XML only if it `is_from_xml`."""
        self.line = line
        self.marks: list[Mark] = []
        self.is_too_deep = False
        self._words: set[str] = set()  # that look like tags
        self._unbalanced: list[str] = []
        self._spellings = dict(_OF_XML)
        self._entities: set[str] = set()  # that stay as they are
        self.is_xml, self.plain = is_from_xml, Edited(line, ())
        if "<" in line or "&" in line:
            self._take_out(is_from_xml)
        if ">" in line and "&gt;" not in line and ">" in self.plain.text and "]]" not in self.plain.text:
            del self._spellings[">"]

    def _take_out(self, is_from_xml: bool) -> None:
        found, root = list(TAG.finditer(self.line)), parse_tagged(self.line)[1]
        tags, self.is_too_deep = list(zip(found, root.in_order(), strict=True)), root.is_too_deep
        self._words = {one[0] for one in found} - {one[0] for one, tag in tags if not _is_word(one, tag)}
        self._unbalanced = [one[0] for one, tag in tags if tag.is_unbalanced]
        found = [one for one in found if one[0] not in self._words]
        edits = [(*one.span(), "") for one in found]
        bare = Edited(self.line, edits)
        self.is_xml = not _UNESCAPED.search(bare.text) and bool(is_from_xml or found or "&" in bare.text)
        starts, ends = [0, *(one.end() for one in found)], [*(one.start() for one in found), len(self.line)]
        for start, end in zip(starts, ends, strict=True) if self.is_xml else ():
            edits += self._decodings(self.line, start, end)
        self.plain = Edited(self.line, sorted(edits))
        opened: set[Tag] = set()
        for one, tag in zip(found, self.tags_in(self.line).in_order(), strict=True):
            offset, partner = (tag.end, tag.start) if tag in opened else (tag.start, tag.end if tag.closing else None)
            self.marks.append(Mark(one[0], one.start(), offset, partner, tag in opened))
            opened.add(tag)

    def _decodings(self, text: str, start: int, end: int) -> Iterator[Edit]:
        """Decode entities. One for whitespace stays, or the tokens would lose it. So does a doubly escaped one."""
        for found in ENTITY.finditer(text, start, end):
            sign = html.unescape(found[0])
            is_twice = sign == "&" and ENTITY.match(f"&{text[found.end() : min(end, found.end() + 40)]}")
            if len(sign) == 1 and sign.isprintable() and sign != " " and not is_twice:
                self._spellings[sign] = found[0]
                yield *found.span(), sign
            else:
                self._entities.add(found[0])

    def tags_in(self, part: str) -> Tag:
        """The root of the tags in a part of the raw line. Their offsets are those of the part's plain text."""

        def read(text: str) -> str:
            return Edited(text, self._decodings(text, 0, len(text))).text if self.is_xml and "&" in text else text

        return parse_tagged(part, self._words, read)[1]

    def escapes(self, translation: str) -> Iterator[Edit]:
        """The edits that write the special characters of a plain translation as the source has them."""
        for at, sign in enumerate(translation if self.is_xml else ""):
            if sign in self._spellings and not (
                (found := ENTITY.match(translation, at)) and found[0] in self._entities
            ):
                yield at, at + 1, self._spellings[sign]

    def admits(self, translation: str) -> bool:
        """Whether a document stays well formed if a translation with markup of its own stands for this line."""
        if not self.is_xml:
            return True
        other = Markup(translation, is_from_xml=True)
        named = {one for one in ENTITY.findall(translation) if one[1] != "#" and one not in _PREDEFINED}
        return other.is_xml and other._unbalanced == self._unbalanced and all(one in self.line for one in named)

    def breaks(self) -> Iterator[int]:
        """The offsets at which tags part the text: a line break, a paragraph, or two cells with nothing between."""
        text = self.plain.text
        for before, mark in zip([None, *self.marks], self.marks, strict=False):
            at = mark.offset
            follows_pair = before and before.is_closing and before.offset == at and not mark.is_closing
            left, right = text[max(at - 1, 0) : at], text[at : at + 1]
            is_in_word = left.isalnum() and _is_cased(right) and (mark.partner is None or follows_pair)
            if is_in_word or (left in (".", ":", "!", "?") and right.isupper()) or _BLOCK.match(mark.text):
                yield at


def _is_cased(letter: str) -> bool:
    return letter.lower() != letter.upper()


def _is_word(found: re.Match[str], tag: Tag) -> bool:
    if not tag.is_unbalanced or not _NAME_ALONE.fullmatch(found[0]) or _BLOCK.match(found[0]):
        return False
    is_in_directive = "%" in found.string[max(found.start() - 4, 0) : found.start()]  # as in %<PRIu64>kB
    return is_in_directive or not _is_cased(found.string[found.end() : found.end() + 1])


def without_markup(line: str) -> str:
    """The text that a system learns from."""
    if "<" not in line and "&" not in line:
        return line
    markup = Markup(line)
    return Edited(markup.plain.text, ((at, at, " ") for at in markup.breaks())).text


def is_xml_text(lines: Iterable[str]) -> bool:
    """Whether more lines have tags or entities as XML writes them than characters which XML would escape."""
    markups = (Markup(line) for line in lines if "<" in line or "&" in line)
    return sum(1 if markup.is_xml else -10 for markup in markups) > 0
