"""A line with inline tags of XML, HTML or XLIFF, as its text and a tree of those tags."""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field

MAX_SPANS = 1000  # or tags, in one sentence
MAX_NESTING = 100
TOO_DEEP = f"tags are nested more than {MAX_NESTING} deep, which is the limit; split the line"
TOO_MANY = f"a sentence has more than {MAX_SPANS:,} tags or spans, which is the limit; split it"

_ATTRIBUTES = r"""(?:\s(?:[^<>"']++|"[^"<]*+"|'[^'<]*+')*+|/)?"""
ELEMENT_TAG = rf"</?(?:[^\W\d][\w:.-]*+|\d++(?=/?>)){_ATTRIBUTES}>"
# In XLIFF 1.2 and TMX these hold a document's own markup, and not text. DITA's `<ph>` holds text, and has no id.
_CODE = rf"<(?P<code>bpt|ept|it|ut|ph(?=\s[^<>]*?\b(?:id|x)=|>&lt;)){_ATTRIBUTES}(?<!/)>[^<]*+</(?P=code)>"
TAG = re.compile(rf"{_CODE}|{ELEMENT_TAG}|<!--.{{0,2000}}?-->|<!\[CDATA\[.{{0,2000}}?\]\]>|<\?[^<>]*+>")
ENTITY = re.compile(r"&(?:[A-Za-z][A-Za-z0-9]{1,30}|#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6});")
_NAME = re.compile(r"</?([\w:.-]*+)")
_ATTRIBUTE = re.compile(r"""\s([\w:-]++)\s*+=\s*+["']([^"']*+)""")
# XLIFF's tags that make a pair although each is closed in itself.
_BEGINS, _ENDS = ("bx", "bpt", "sc"), ("ex", "ept", "ec")
_PAIRING_ATTRIBUTES = ("startRef", "rid", "i", "id")
# HTML's elements that have no closing tag.
_VOID = {"area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track", "wbr"}


@dataclass(eq=False)
class Tag:
    """A pair of tags round `text[start:end]`, or one that stands alone at `start`, which has no `closing`."""

    opening: str
    start: int
    end: int
    closing: str = ""
    children: list["Tag"] = field(default_factory=list)
    is_unbalanced: bool = False  # it needs a partner, and has none in its line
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


def parse_tagged(line: str, as_text: Collection[str] = (), read: Callable[[str], str] = str) -> tuple[str, Tag]:
    """The line without its tags, and a root that holds them. Those in `as_text` are taken for text.

    `read` is applied to the text between two tags.
    A tag with no partner stands alone, and so do the two tags of a pair that crosses the end of an earlier pair.
    """
    root, parts, size, done = Tag("", 0, 0), [], 0, 0
    unclosed: list[tuple[str, Tag]] = [("", root)]
    too_deep = set()  # the names of tags that opened beyond the limit
    for found in TAG.finditer(line) if "<" in line else ():
        if found[0] in as_text:
            continue
        parts.append(read(line[done : found.start()]))
        size, done = size + len(parts[-1]), found.end()
        name, opens, closes = _role_of(found)
        root.is_too_deep |= closes and name in too_deep
        depth = next((at for at in range(len(unclosed) - 1, 0, -1) if unclosed[at][0] == name), 0) if closes else 0
        if depth:
            _leave_unpaired(unclosed, depth + 1)
            tag = unclosed.pop()[1]
            tag.end, tag.closing, tag.is_unbalanced = size, found[0], False
            continue
        needs_partner = (opens or closes) and not name.startswith("#") and name not in _VOID
        tag = Tag(found[0], size, size, is_unbalanced=needs_partner)
        unclosed[-1][1].children.append(tag)
        if opens and (name not in _VOID or f"</{name}>" in line[done : done + 1000]):
            if len(unclosed) <= MAX_NESTING:
                unclosed.append((name, tag))
            else:
                too_deep.add(name)
    _leave_unpaired(unclosed, 1)
    text = "".join([*parts, read(line[done:])])
    root.end = len(text)
    return text, root


def _role_of(found: re.Match[str]) -> tuple[str, bool, bool]:
    """The name by which the tag finds its partner, and whether it opens or closes a pair."""
    name, is_closing = _NAME.findall(found[0])[0].lower(), found[0].startswith("</")
    is_whole = bool(found["code"]) or found[0].endswith("/>") or not name
    if is_whole and name in _BEGINS + _ENDS:
        attributes = dict(_ATTRIBUTE.findall(found[0].partition(">")[0]))
        partner = next(filter(None, map(attributes.get, _PAIRING_ATTRIBUTES)), "")
        return f"#{partner}", name in _BEGINS, name in _ENDS
    return name, not is_whole and not is_closing, is_closing


def _leave_unpaired(unclosed: list[tuple[str, Tag]], depth: int) -> None:
    """Treat the open tags from this depth on as unpaired. Their children become their following siblings."""
    while len(unclosed) > depth:
        tag = unclosed.pop()[1]
        unclosed[-1][1].children += tag.children
        tag.children = []
