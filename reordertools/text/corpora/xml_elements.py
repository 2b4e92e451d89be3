"""XML as a stream of lxml's elements. No entity is expanded or fetched."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any
from xml.parsers import expat

from lxml import etree

from reordertools.base.errors import InputError
from reordertools.base.io.blocks import LineReader

Element = Any  # lxml has no types
XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
# XML forbids these control characters, but tools copy them from documents, where most are breaks.
_CONTROL = re.compile(
    rb"[\x01-\x08\x0b\x0c\x0e-\x1f]|&#(?:x0{0,8}(?:[1-8bBcCeEfF]|1[0-9a-fA-F])|0{0,8}(?:[1-8]|1[124-9]|2\d|3[01]));"
)


def elements(file: LineReader, *names: str) -> Iterator[Element]:
    """Yield each element with one of these names, in any namespace. Earlier ones are taken out of the tree."""
    file.declare(_declared_encoding(file.opening))
    tags, held = [f"{{*}}{name}" for name in names], b""
    parser = etree.XMLPullParser(tag=tags, encoding="utf-8", resolve_entities=False, remove_comments=True)
    try:
        for piece in file.pieces():
            text = held + piece
            cut = found if (found := text.rfind(b"&", -13)) >= 0 else len(text)  # never inside a character reference
            parser.feed(_CONTROL.sub(b" ", text[:cut]))
            held = text[cut:]
            for _, element in parser.read_events():
                yield _without_entities(file.name, element)
                while element.getprevious() is not None and element.getparent() is not None:
                    del element.getparent()[0]
        parser.feed(_CONTROL.sub(b" ", held))
        _without_entities(file.name, parser.close())
        yield from (element for _, element in parser.read_events())
    except etree.XMLSyntaxError as error:
        is_encoding = error.code == etree.ErrorTypes.ERR_INVALID_ENCODING
        advice = "name its encoding with --encoding" if is_encoding else "fix it, or export it again"
        cause = " ".join(error.msg.rpartition(", line")[0].split())[:200]
        raise InputError(file.name, error.lineno or 1, f"this is not well-formed XML ({cause}); {advice}") from None


def _declared_encoding(opening: bytes) -> str:
    """Read the declaration with expat. lxml would decode by it, but it lacks Windows's larger character sets."""
    declared, parser = ["utf-8"], expat.ParserCreate()
    parser.XmlDeclHandler = lambda _, name, __: declared.append(name or "utf-8")
    with suppress(expat.ExpatError, LookupError, ValueError):
        parser.Parse(opening[:1000])
    # These names leave the byte order open, and .NET writes them over UTF-8 too.
    return json.detect_encoding(opening) if re.match("(?i)utf|ucs|unicode", declared[-1]) else declared[-1]


def _without_entities(file: str, element: Element) -> Element:
    for entity in element.iter(etree.Entity):
        cause = f"the entity {entity.text} is not expanded, for safety; write its text in its place"
        raise InputError(file, entity.getparent().sourceline, cause)
    return element


def name_of(element: Element) -> str:
    """Return the element's name without its namespace. A processing instruction has none."""
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def prefixed(element: Element, prefix: str, attribute: str) -> str:
    """Return the value of an attribute such as `mq:status`, or an empty string."""
    return str(element.get(f"{{{element.nsmap.get(prefix)}}}{attribute}", ""))
