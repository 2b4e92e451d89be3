"""Translation memories (TMX 1.4b), and documents in XLIFF 1.2 and 2 with what Trados (`sdl:`) and memoQ (`mq:`) add."""

import re
import sys
from collections.abc import Iterator, Mapping

from reordertools.base.errors import InputError
from reordertools.base.io.blocks import LineReader
from .records import FUZZY, METADATA, NOT_EQUIVALENT, NOT_TO_TRANSLATE, UNTRANSLATED, LanguageChooser, Record, Sides
from .xml_elements import XML_LANG, Element, elements, name_of, prefixed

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
_STATES = {
    # XLIFF 1.2
    "new": UNTRANSLATED, "needs-translation": UNTRANSLATED, "needs-l10n": UNTRANSLATED, "needs-adaptation": FUZZY,
    "needs-review-translation": FUZZY, "needs-review-l10n": FUZZY, "needs-review-adaptation": FUZZY,
    # XLIFF 2. This is also its default, but most tools that give no state have translated the segment.
    "initial": UNTRANSLATED,
    # Trados
    "Draft": FUZZY, "RejectedTranslation": FUZZY, "RejectedSignOff": FUZZY,
    # memoQ
    "NotStarted": UNTRANSLATED, "MachineTranslated": FUZZY, "AssembledFromFragments": FUZZY, "PartiallyEdited": FUZZY,
    "Edited": FUZZY, "Rejected": FUZZY,
}  # fmt: skip
_DOUBTFUL_QUALIFIERS = ("fuzzy-match", "mt-suggestion", "tm-suggestion", "leveraged-mt", "rejected-")

_Segment = tuple[Record, tuple[str, str]]  # with its two languages


def tmx_records(file: LineReader, sides: Sides) -> Iterator[Record]:
    chooser = LanguageChooser(file.name, sides)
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
            yield " " if _is_break(child, markup) else ""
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


def xliff_records(file: LineReader, sides: Sides) -> Iterator[Record]:
    chooser = LanguageChooser(file.name, sides)
    tags: dict[str, str] = {}
    for element in elements(file, "trans-unit", "unit", "tag-defs"):
        if name_of(element) == "tag-defs":  # Trados keeps the markup of a file's codes in its header
            tags = {code.getparent().get("id"): "".join(code.itertext()) for code in element.iterfind("{*}tag/{*}ph")}
            continue
        for record, languages in _segments_2(element) if name_of(element) == "unit" else _segments_1(element, tags):
            yield chooser.directed(record, languages)
    chooser.finish()


def _inherited(element: Element, attribute: str) -> str:
    """Return the attribute of this element, or else of the nearest ancestor that has one."""
    return next(filter(None, (one.get(attribute) for one in (element, *element.iterancestors()))), "")


def _sides(parent: Element, *attributes: str) -> tuple[Element, Element, tuple[str, str]]:
    """Return the source, the target and their languages. A missing side is an empty element."""
    sides = [next(parent.iterfind(f"{{*}}{name}"), parent.makeelement(name)) for name in ("source", "target")]
    source, target = (side.get(XML_LANG) or _inherited(parent, it) for side, it in zip(sides, attributes, strict=True))
    return sides[0], sides[1], (source, target)


def _segments_2(unit: Element) -> Iterator[_Segment]:
    markup = {data.get("id"): markup_of(data) for data in unit.iterfind("{*}originalData/{*}data")}
    for segment in unit.iterfind("{*}segment"):
        source, target, languages = _sides(segment, "srcLang", "trgLang")
        reason = _skip_reason_of_unit(unit) or _STATES.get(segment.get("state"))
        yield _record(segment.sourceline, text_of(source, markup), text_of(target, markup), reason), languages


def _segments_1(unit: Element, tags: Mapping[str, str]) -> Iterator[_Segment]:
    source, target, languages = _sides(unit, "source-language", "target-language")
    unit_reason = _skip_reason_of_unit(unit) or _skip_reason_of_target(unit, target)
    sources, targets = _marked_segments(next(unit.iterfind("{*}seg-source"), source)), _marked_segments(target)
    if not sources or (not targets and text_of(target, tags).strip()):  # only one side is cut into segments
        sources, targets = {"": [source]}, {"": [target]}
    statuses = {status.get("id"): status for status in unit.iterfind("{*}seg-defs/{*}seg")}
    for name in sources | targets:
        texts = [" ".join(text_of(part, tags).strip(" ") for part in side.get(name, ())) for side in (sources, targets)]
        status = statuses.get(name.replace("_x0020_", " "))  # as Trados spells the id of a segment that was split
        reason = unit_reason or (None if status is None else _skip_reason_in_trados(status, *texts))
        line = (sources[name][0] if name and name in sources else unit).sourceline
        yield _record(line, texts[0], texts[1], reason), languages


def _marked_segments(side: Element) -> dict[str, list[Element]]:
    """Group the side's segments by their ids. Parts with the same id are one segment."""
    segments: dict[str, list[Element]] = {}
    for number, marker in enumerate(side.iterfind(".//{*}mrk[@mtype='seg']")):
        segments.setdefault(marker.get("mid") or f"#{number}", []).append(marker)
    return segments


def _record(line: int, source: str, target: str, reason: str | None) -> Record:
    return Record(line, source, target, reason or (UNTRANSLATED if source.strip() and not target.strip() else None))


def _skip_reason_of_unit(unit: Element) -> str | None:
    if unit.get("restype") == "x-gettext-domain-header":
        return METADATA
    return NOT_TO_TRANSLATE if _inherited(unit, "translate") == "no" else None


def _skip_reason_of_target(unit: Element, target: Element) -> str | None:
    if target.get("equiv-trans") == "no":
        return NOT_EQUIVALENT
    state, status = target.get("state"), prefixed(unit, "mq", "status")
    if reason := _STATES.get(state) or _STATES.get(status):
        return reason
    is_approved = state in ("signed-off", "final") or unit.get("approved") == "yes"
    is_suggested = target.get("state-qualifier", "").startswith(_DOUBTFUL_QUALIFIERS) and not is_approved
    is_fuzzy_match = status == "PreTranslated" and _is_inexact(prefixed(unit, "mq", "percent"))
    return FUZZY if is_suggested or is_fuzzy_match else None


def _skip_reason_in_trados(status: Element, source: str, target: str) -> str | None:
    """A segment that nobody has worked on has no `conf`, and may hold a match or a copy of its source."""
    if status.get("conf", "") not in ("", "Unspecified"):
        return _STATES.get(status.get("conf"))
    return UNTRANSLATED if source == target else FUZZY if _is_inexact(status.get("percent", "")) else None


def _is_inexact(percent: str) -> bool:
    return percent.isdecimal() and len(percent) < 3 and int(percent) > 0
