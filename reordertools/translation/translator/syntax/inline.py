"""Find the markup in a raw line: tags, Markdown, reST, ICU's branches, and code that must not be translated.

    See <b>the [list](a.md)</b> of `{n, plural}` for {n, plural, one {# file} other {# files}}
        mmm    m    mmmmmmmmmmm    vvvvvvvvvvvvv     sssssssssssssssss      sssssssss       ss

A mark (m) is removed before the search, and projected onto the translation. A verbatim piece (v) is searched as one
word, which must be copied. A separator (s) stays in place, and the text on its two sides is translated separately.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from string import ascii_letters
from typing import TYPE_CHECKING, NamedTuple

from reordertools.base.formats.spans.tags import TAG, Role, Tag, role_of, tree_of
from .format_strings import FormatGrammar

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.rules_inline import StateInline

MARK, VERBATIM, SEPARATOR = "mark", "verbatim", "separator"
BLOCK = re.compile(
    r"(?i)</?(?:br|hr|p|div|li|[uod]l|d[td]|t[dhr]|table|h[1-6]|title|blockquote|para|entry|note|nl)(?![\w:.-])"
)
# The code elements of HTML, DITA, DocBook and KDE, and the ways to mark an element as not translatable.
NOT_TRANSLATED = re.compile(
    r"(?i)<(?:code|kbd|samp|tt|pre|script|style|codeph|codeblock|cmdname|filepath|literal|command|filename|screen"
    r"|programlisting|computeroutput|[ib]code|envar|xliff:g)[\s>]|<[^>]*?\s(?:(?:its:)?translate\s*=\s*.?no\b"
    r"""|translatable\s*=\s*.false|mtype\s*=\s*.protected|class\s*=\s*["'][^"']*\bnotranslate)"""
)
_ICU_HEAD = r"\{\s*+[\w.-]++\s*+,\s*+(?:plural|select|selectordinal)\s*+,(?:\s*+offset:\s*+\d++)?"
_ICU_SELECTOR = r"\s*+=?[\w.-]++\s*+\{"
# A simple argument is matched too, or its closing brace could be taken for the end of a branch.
_ICU = rf"(?P<separator>(?:{_ICU_HEAD}|\}}){_ICU_SELECTOR}|\}}\s*+\}})|'[{{}}#][^']*+'|\{{[^{{}}]*+\}}"
_HAS_ICU = re.compile(_ICU_HEAD)
_ROLE = r":[A-Za-z][\w:.+-]{0,40}:"
# reST's links and references with a title, and Markdown's images and links by reference
_TITLED = (
    r"(?<!\w)(?P<opening>:(?:ref|doc|term|download):`|`(?=[^`]*+`_)|!\[|\[(?=[^][]++\]\[))(?P<title>[^][`<]+?)"
    r"(?P<closing>\s<[^`<>]++>`_{0,2}|\]\[[^][]++\]|\]\([^()]*+\))(?!\w)"
)
# A backtick may also be an apostrophe, or open a quotation that `'` closes.
_CODE = (
    r"(?s:```.{1,5000}?```)|"
    rf"(?<!\w)(?:{_ROLE}`[^`]++`|``(?:[^`]|`(?!`))++``(?!`)|`[^`]++`(?:__?|{_ROLE}))(?!\w)"
    r"|(?<![A-Za-zÀ-ɏ`])`(?:[^`']++|[^`]++(?<![\s(]))`(?!`)"
)
_NAME_IN_UNDERSCORES = r"(?a:(?<!\w)(?:__\w+__|_[A-Z][A-Z0-9_]+_)(?!\w))"
_MAY_HAVE_MARKUP = re.compile(r"[<`*_~\[{]")
_MAY_BE_MARKDOWN = re.compile(r"([*_]|~~)(?<![^\W_][_])[^\s*_](?s:.{0,2000}?)(?<!\s)\1|\]\(")
_NOT_EMPHASIS = re.compile(r"\\.|(?<=[%.A-Za-z0-9])[*_]++(?=[A-Za-z0-9])|(?<=/)[*_]++|(?<![*_])[*_]++(?=/)")
_NAME_ALONE = re.compile(r"<\w[^=]*>")


class Inline(NamedTuple):
    start: int
    end: int
    kind: str
    role: Role = Role("", False, False)  # of a mark
    is_tag: bool = False


def is_icu(line: str) -> bool:
    return "{" in line and bool(_HAS_ICU.search(line))


@cache
def _pattern(grammar: FormatGrammar, has_icu: bool) -> re.Pattern[str]:
    icu = _ICU if has_icu else "(?P<separator>(?!))"
    skipped = f"(?P<skipped>{grammar.directive.pattern})"
    return re.compile("|".join([skipped, icu, _TITLED, _CODE, _NAME_IN_UNDERSCORES, "(?P<tag><)"]))


def inline_markup(line: str, grammar: FormatGrammar, reads_code: bool = False) -> list[Inline]:
    """Return the line's markup in order. With `reads_code`, the text in a code element counts as ordinary text."""
    if not _MAY_HAVE_MARKUP.search(line):
        return []
    found = list(_matches(line, _pattern(grammar, is_icu(line))))
    if "<" in line:
        found = _outermost([*_verbatim_elements(line, found, reads_code), *found])
    if _MAY_BE_MARKDOWN.search(line):
        found = _outermost([*found, *_markdown_marks(line, found)])
    return found


def _matches(line: str, pattern: re.Pattern[str]) -> Iterator[Inline]:
    at = 0
    while found := pattern.search(line, at):
        at = found.end()
        if found["tag"] and (tag := TAG.match(line, found.start())):
            at = tag.end()
            yield Inline(*tag.span(), MARK, role_of(tag), is_tag=True)
        elif found["title"]:
            yield Inline(*found.span("opening"), MARK, Role(f"`{at}", True, False))
            yield Inline(*found.span("closing"), MARK, Role(f"`{at}", False, True))
        elif not found["tag"] and not found["skipped"]:
            yield Inline(*found.span(), SEPARATOR if found["separator"] else VERBATIM)


def _outermost(found: Iterable[Inline]) -> list[Inline]:
    kept: list[Inline] = []
    for one in sorted(found, key=lambda one: (one.start, -one.end)):
        if not kept or kept[-1].end <= one.start:
            kept.append(one)
    return kept


def _verbatim_elements(line: str, found: Sequence[Inline], reads_code: bool) -> Iterator[Inline]:
    """Yield the elements that must not be translated, and the tags that are words, as `<file>` is."""
    tags = ((one.start, line[one.start : one.end], one.role) for one in found if one.is_tag)
    for tag in tree_of(tags, len(line)).descendants():
        if tag.closing and not reads_code and NOT_TRANSLATED.match(tag.opening):
            yield Inline(tag.start, tag.end + len(tag.closing), VERBATIM)
        elif _is_word(line, tag):
            name = line[max(tag.start - 40, 0) : tag.start]  # as in `List<File>`
            start = tag.start - len(name) + len(name.rstrip(ascii_letters))
            yield Inline(start, tag.start + len(tag.opening), VERBATIM, is_tag=True)


def _is_word(line: str, tag: Tag) -> bool:
    """Whether the tag has no partner and no attributes, and does not touch the next word."""
    following = line[tag.start + len(tag.opening) :][:1]
    is_apart = following.lower() == following.upper()
    return tag.is_unbalanced and is_apart and bool(_NAME_ALONE.fullmatch(tag.opening)) and not BLOCK.match(tag.opening)


@cache
def _markdown_parser() -> "MarkdownIt":
    from markdown_it import MarkdownIt
    from markdown_it.rules_inline import link

    def link_with_its_end(state: "StateInline", is_silent: bool) -> bool:
        """Inline tokens have no offsets, and a link's destination is the one token whose length is not known."""
        if (is_link := link(state, is_silent)) and not is_silent:
            state.tokens[-1].meta["end"] = state.pos
        return is_link

    parser = MarkdownIt("zero").enable(["emphasis", "strikethrough", "link"])
    parser.inline.ruler.at("link", link_with_its_end)
    return parser


def _markdown_marks(line: str, others: Sequence[Inline]) -> Iterator[Inline]:
    """Yield the marks of emphasis and links. The parser sees the other markup only as punctuation."""
    masked = list(_NOT_EMPHASIS.sub(lambda found: "x" * len(found[0]), line))
    for start, end, *_ in others:
        masked[start:end] = "." * (end - start)
    at, parser = 0, _markdown_parser()
    for token in parser.inline.parse("".join(masked), parser, {}, []):
        start, at = at, token.meta.get("end") or at + len(token.content or token.markup or token.nesting * "[")
        if token.nesting:
            is_image = token.type == "link_open" and line.endswith("!", 0, start)
            yield Inline(start - is_image, at, MARK, Role(f"*{token.tag}", token.nesting > 0, token.nesting < 0))
