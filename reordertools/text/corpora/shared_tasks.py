"""The formats of the shared tasks WMT and IWSLT.

WMT's SGML has a file for each side, with a `<seg>` for each sentence in `<doc>`s. It is seldom well-formed XML.
In WMT's XML, used since 2021, each `<doc>` has a `<src>` and its `<ref>`s, in one file or in one for each.
IWSLT's `train.tags` has a file for each side, with lines of metadata before each talk.
"""

import html
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from reordertools.base.errors import InputError
from reordertools.base.io.blocks import LineReader, numbered_lines, read_together
from .records import METADATA, LanguageChooser, Record, Sides
from .xml_elements import Element, elements

_TAG = re.compile(r"<(/?)(seg|doc)\b([^>]*?)(/?)>", re.IGNORECASE)
_ID = re.compile(r"""\b(?:doc)?id\s*=\s*["']?([^"'\s]*)""", re.IGNORECASE)
_ENTITY = re.compile(r"&(?:amp|lt|gt|quot|apos|#\d{1,6}|#x[0-9a-fA-F]{1,5});")  # a bare & is text
_IWSLT_TAG = re.compile(rb"^ *<(url|talkid)>[^\n<]*</\1>", re.MULTILINE)
_METADATA = re.compile(r"\s*</?(?:doc|url|keywords|speaker|talkid|title|description|reviewer|translator|transcript)\b")
_Id = tuple[str, int]


class _Segment(NamedTuple):
    line: int
    place: str
    text: str


def sgml_records(source: LineReader, target: LineReader) -> Iterator[Record]:
    for one, other in zip_longest(_segments(source), _segments(target)):
        if one is None or other is None:
            file, extra = (target, other) if one is None else (source, one)
            raise InputError(file.name, extra.line, f"the other file ends before {extra.place}; give one reference")
        if one.place != other.place:
            cause = f"this is {other.place}, but {source.name}:{one.line} is {one.place}; they must be in one order"
            raise InputError(target.name, other.line, cause)
        yield Record(one.line, one.text, other.text)


def _segments(file: LineReader) -> Iterator[_Segment]:
    document, opened = "", None
    for number, line in numbered_lines(file):
        start = 0
        for tag in _TAG.finditer(line):
            is_end, is_segment, name = bool(tag[1]), tag[2].lower() == "seg", "".join(_ID.findall(tag[3])[:1])
            if bool(opened) != (is_end and is_segment):
                raise InputError(file.name, number, "each <seg> needs its </seg>")
            if opened:
                text = opened.text + line[start : tag.start()]
                yield opened._replace(text=_ENTITY.sub(lambda found: html.unescape(found[0]), text))
                opened = None
            elif not is_segment:
                document = "" if is_end else f" of document {name}"
            elif tag[4]:
                yield _Segment(number, f"segment {name}{document}", "")
            else:
                opened = _Segment(number, f"segment {name}{document}", "")
            start = tag.end()
        opened = opened and opened._replace(text=f"{opened.text}{line[start:]}\n")
    if opened:
        raise InputError(file.name, opened.line, "each <seg> needs its </seg>")


def has_iwslt_tags(file: LineReader) -> bool:
    """IWSLT's dev and test sets have such metadata too, but they are SGML."""
    return b"<seg" not in file.opening and bool(_IWSLT_TAG.search(file.opening))


def iwslt_records(source: LineReader, target: LineReader) -> Iterator[Record]:
    for sources, targets in read_together([source, target]):
        for line, *texts in zip(sources.numbers, sources.lines(), targets.lines(), strict=True):
            is_metadata = [bool(_METADATA.match(text)) for text in texts]
            if any(is_metadata) and not all(is_metadata):
                tagged, other = (source, target) if is_metadata[0] else (target, source)
                cause = f"this is metadata, but that line of {other.name} is not; the files are out of step"
                raise InputError(tagged.name, line, cause)
            yield Record(line, texts[0], texts[1], METADATA if all(is_metadata) else None)


def wmt_xml_records(files: Sequence[LineReader], sides: Sides) -> Iterator[Record]:
    """Segments are matched by their ids, with the first reference in the language. A system's `<hyp>` is not read."""
    documents: dict[_Id, list[Element]] = {}
    for file in files:
        for name, document in _by_id(elements(file, "doc")).items():
            documents.setdefault(name, []).extend(document.findall("{*}src") + document.findall("{*}ref"))
    chooser = LanguageChooser(files[0].name, sides)
    for versions in documents.values():
        languages = tuple(version.get("lang", "") for version in versions)
        segments = [_by_id(version.iter("{*}seg")) for version in versions]
        for name in dict.fromkeys(name for found in segments for name in found):
            line = next(found[name].sourceline for found in segments if name in found)
            texts = ["".join(found[name].itertext()) if name in found else "" for found in segments]
            yield chooser.among(line, languages, texts)
    chooser.finish()


def _by_id(found: Iterable[Element]) -> dict[_Id, Element]:
    """An id that comes again, or is missing, is told apart by its count."""
    counts: Counter[str] = Counter()
    by_id = {}
    for element in found:
        counts[element.get("id")] += 1
        by_id[element.get("id"), counts[element.get("id")]] = element
    return by_id
