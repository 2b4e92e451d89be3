"""Bilingual documents in XLIFF 1.2 and 2, with what Trados (`sdl:`) and memoQ (`mq:`) add to 1.2."""

from collections.abc import Iterator, Mapping

from reordertools.corpora.inline_codes import markup_of, text_of
from reordertools.corpora.records import FUZZY, METADATA, NOT_EQUIVALENT, NOT_TO_TRANSLATE, UNTRANSLATED, Record
from reordertools.corpora.sides import Chooser, Sides
from reordertools.corpora.xml_elements import XML_LANG, Element, elements, name_of, prefixed
from reordertools.files.blocks import LineReader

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
_DOUBTFUL_QUALIFIERS = ("fuzzy-match", "mt-suggestion", "rejected-")

_Segment = tuple[Record, tuple[str, str]]  # with its two languages


def records(file: LineReader, sides: Sides) -> Iterator[Record]:
    chooser = Chooser(file.name, sides)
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
