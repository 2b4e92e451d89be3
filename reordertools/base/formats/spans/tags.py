"""A line with inline tags of XML, HTML or XLIFF, as its text and a tree of those tags."""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

MAX_SPANS = 1000  # or tags, in one sentence
MAX_NESTING = 100
TOO_DEEP = f"tags are nested more than {MAX_NESTING} deep, which is the limit; split the line"
TOO_MANY = f"a sentence has more than {MAX_SPANS:,} tags or spans, which is the limit; split it"

_ATTRIBUTES = r"""(?:\s(?:[^<>"']++|"[^"<]*+"|'[^'<]*+')*+|/)?"""
ELEMENT_TAG = rf"</?(?:[^\W\d][\w:.-]*+|\d++(?=/?>)){_ATTRIBUTES}>"
# In XLIFF 1.2 and TMX these hold a document's native code, which is never text. DITA's `<ph>` does hold text.
_IS_NATIVE = r"\s[^<>]*?\b(?:id|x|c?type|assoc)=|>(?:&lt;|[{\\])"
_CODE = (
    rf"<(?P<code>bpt|ept|it|ut|ph(?={_IS_NATIVE})){_ATTRIBUTES}(?<!/)>"
    r"(?:[^<]++|<(?!/?(?P=code)\b))*+</(?P=code)>"
)
TAG = re.compile(rf"{_CODE}|{ELEMENT_TAG}|<!--.{{0,2000}}?-->|<!\[CDATA\[.{{0,2000}}?\]\]>|<\?[^<>]*+>")
ENTITY = re.compile(r"&(?:(?:[^\W\d]|:)[\w.:·\u0300-\u036f-]*+|#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6});")
UNESCAPED = re.compile(rf"<|(?!{ENTITY.pattern})&")  # what XML does not allow in text
_NAME = re.compile(r"</?([\w:.-]*+)")
_ATTRIBUTE = re.compile(r"""\s([\w:-]++)\s*+=\s*+["']([^"']*+)""")
# XLIFF's tags that make a pair although each is closed in itself.
_BEGINS, _ENDS = ("bx", "bpt", "sc", "sm"), ("ex", "ept", "ec", "em")
_PAIRING_ATTRIBUTES = ("startRef", "rid", "i", "id")
# HTML's elements that have no closing tag.
_VOID = {"area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track", "wbr"}


@dataclass(eq=False)
class Tag:
    """A pair of tags around `text[start:end]`, or one that stands alone at `start`, which has no `closing`."""

    opening: str
    start: int
    end: int
    closing: str = ""
    children: list["Tag"] = field(default_factory=list)
    is_unbalanced: bool = False  # it needs a partner, and has none in its line
    keeps_order: bool = False  # it has no partner here; true also of a lone XLIFF code, which is allowed
    is_too_deep: bool = False  # of a root: some pair was nested too deeply to be read as one

    def descendants(self) -> Iterator["Tag"]:
        for child in self.children:
            yield child
            yield from child.descendants()

    def in_order(self) -> Iterator["Tag"]:
        """The descendants as the line has them, so a pair comes twice."""
        for child in self.children:
            yield child
            if child.closing:
                yield from child.in_order()
                yield child


class Role(NamedTuple):
    """How a tag, or another mark, pairs with others. One that neither opens nor closes stands alone."""

    name: str  # which its partner has too
    opens: bool
    closes: bool


def parse_tagged(line: str, as_text: Collection[str] = ()) -> tuple[str, Tag]:
    """Return the line without its tags, and a root that holds them. Those in `as_text` are treated as text."""
    marks, parts, size, done = [], [], 0, 0
    for found in TAG.finditer(line) if "<" in line else ():
        if found[0] not in as_text:
            parts.append(line[done : found.start()])
            size, done = size + len(parts[-1]), found.end()
            marks.append((size, found[0], role_of(found)))
    text = "".join([*parts, line[done:]])
    return text, tree_of(marks, len(text))


def tree_of(marks: Iterable[tuple[int, str, Role]], size: int) -> Tag:
    """Pair up marks, each given with its offset in a text of this size, and return a root that holds them.

    A mark with no partner stands alone, and so do the two marks of a pair that crosses the end of an earlier pair.
    """
    root = Tag("", 0, size)
    unclosed: list[tuple[str, Tag]] = [("", root)]
    too_deep = set()  # the names of tags that opened beyond the limit
    for offset, text, (name, opens, closes) in marks:
        root.is_too_deep |= closes and name in too_deep
        depth = next((at for at in range(len(unclosed) - 1, 0, -1) if unclosed[at][0] == name), 0) if closes else 0
        if depth:
            _leave_unpaired(unclosed, depth + 1)
            tag = unclosed.pop()[1]
            tag.end, tag.closing, tag.is_unbalanced, tag.keeps_order = offset, text, False, False
            continue
        is_half = (opens or closes) and name not in _VOID
        tag = Tag(text, offset, offset, is_unbalanced=is_half and not name.startswith("#"), keeps_order=is_half)
        unclosed[-1][1].children.append(tag)
        if opens and len(unclosed) <= MAX_NESTING:
            unclosed.append((name, tag))
        elif opens:
            too_deep.add(name)
    _leave_unpaired(unclosed, 1)
    return root


def role_of(found: re.Match[str]) -> Role:
    """Return the role of a match of `TAG`."""
    name, is_closing = _NAME.findall(found[0])[0].lower(), found[0].startswith("</")
    is_whole = bool(found["code"]) or found[0].endswith("/>") or not name
    if is_whole and name in _BEGINS + _ENDS:
        attributes = dict(_ATTRIBUTE.findall(found[0].partition(">")[0]))
        partner = next(filter(None, map(attributes.get, _PAIRING_ATTRIBUTES)), "")
        return Role(f"#{partner}", name in _BEGINS, name in _ENDS)
    is_void = name in _VOID and f"</{name}>" not in found.string[found.end() : found.end() + 1000]
    return Role(name, not (is_whole or is_closing or is_void), is_closing)


def _leave_unpaired(unclosed: list[tuple[str, Tag]], depth: int) -> None:
    """Treat the open tags from this depth on as unpaired. Their children become their following siblings."""
    while len(unclosed) > depth:
        tag = unclosed.pop()[1]
        unclosed[-1][1].children += tag.children
        tag.children = []
