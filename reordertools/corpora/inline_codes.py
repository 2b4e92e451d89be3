"""Translation memories in TMX 1.4b, and the text of a segment without its inline codes, which XLIFF has too."""

import re
import sys
from collections.abc import Iterator, Mapping

from reordertools.corpora.records import Record
from reordertools.corpora.sides import Chooser, Sides
from reordertools.corpora.xml_elements import XML_LANG, Element, elements, name_of, prefixed
from reordertools.errors import InputError
from reordertools.files.blocks import LineReader

_CODES = {"bpt", "ept", "it", "ph", "ut", "x", "bx", "ex", "sc", "ec"}  # what they hold is markup, and not text
_TYPES = ("type", "ctype", "subType")
_TYPE_OF_A_BREAK = re.compile(r"(?i)(?:.*[-:])?(?:lb|pb|cb|br|tab|space|nbsp|newline|linebreak|break|softreturn)")
_MARKUP_OF_A_BREAK = re.compile(
    r"""\A\s+\Z
    | </?(?:\w+:)?(?:br|cr|hr|p|div|li|td|th|tr|h[1-6]|tab|line-?break)[\s/>] | <text:s[\s/>]  # HTML and office files
    | &(?:nbsp|\#0*(?:9|10|13|32|160)|\#x0*(?:9|a|d|20|a0));
    | \\(?:line|par|page|tab)\b | \A(?:\\[nrt])+\Z  # RTF, and strings in programs
    | <mq:(?:ch|rxt)\b[^<>]*\bval="(?:\s+|(?:\\[nrt])+|&lt;br\b[^"]*)"  # memoQ
    """,
    re.IGNORECASE | re.VERBOSE,
)


def tmx_records(file: LineReader, sides: Sides) -> Iterator[Record]:
    chooser = Chooser(file.name, sides)
    for unit in elements(file, "tu"):
        variants = unit.findall("{*}tuv")
        languages = tuple(variant.get(XML_LANG) or variant.get("lang", "") for variant in variants)
        yield chooser.among(unit.sourceline, languages, [_text(file.name, variant) for variant in variants])
    chooser.finish()


def _text(file: str, variant: Element) -> str:
    segments = variant.findall("{*}seg")
    if not segments and "".join(variant.xpath("text()")).strip():
        raise InputError(file, variant.sourceline, "the text of this <tuv> is not in a <seg>; put it in one")
    return " ".join([text_of(segment, {}) for segment in segments])


def text_of(segment: Element, markup: Mapping[str, str]) -> str:
    """A code for a break or a space is a space. `markup` has, by id, the markup that is stored apart from a code."""
    text = "".join(_parts(segment, markup))
    return re.sub("  +", " ", text) if "  " in text else text


def _parts(element: Element, markup: Mapping[str, str]) -> Iterator[str]:
    yield element.text or ""
    for child in element:
        if (name := name_of(child)) == "cp":
            yield _character(child)
        elif name in _CODES:
            yield " " * _is_break(child, markup)
        elif name and not _is_deleted(child):
            yield from _parts(child, markup)
        yield child.tail or ""


def markup_of(code: Element) -> str:
    return "".join(_parts(code, {}))


def _character(point: Element) -> str:
    """XLIFF 2 has `<cp>` for what XML cannot hold, which is no text."""
    digits = point.get("hex", "")
    is_valid = re.fullmatch("[0-9a-fA-F]{1,8}", digits) and int(digits, 16) <= sys.maxunicode
    character = chr(int(digits, 16)) if is_valid else " "
    return character if character.isprintable() else " "


def _is_break(code: Element, markup: Mapping[str, str]) -> bool:
    stored = markup.get(code.get("id" if name_of(code) == "x" else "dataRef"), "")
    forms = (markup_of(code), stored, code.get("equiv-text", ""), code.get("equiv", ""))
    is_typed = any(_TYPE_OF_A_BREAK.fullmatch(code.get(name, "")) for name in _TYPES)
    return is_typed or any(map(_MARKUP_OF_A_BREAK.search, forms))


def _is_deleted(marker: Element) -> bool:
    """Whether Trados or memoQ tracked it as a deletion."""
    return marker.get("mtype", "").endswith("-deleted") or prefixed(marker, "mq", "tctype") == "del"
