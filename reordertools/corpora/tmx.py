"""A translation memory in TMX 1.4b: a `<tu>` for each unit, with a `<tuv>` for each language."""

from collections.abc import Iterator

from reordertools.corpora.inline_codes import text_of
from reordertools.corpora.records import Record
from reordertools.corpora.sides import Chooser, Sides
from reordertools.corpora.xml_elements import XML_LANG, Element, elements
from reordertools.errors import InputError
from reordertools.files.blocks import LineReader


def records(file: LineReader, sides: Sides) -> Iterator[Record]:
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
