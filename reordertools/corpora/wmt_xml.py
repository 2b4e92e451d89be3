"""WMT's XML, in use since 2021: each `<doc>` has a `<src>` and its `<ref>`s, in one file or in one for each."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from reordertools.corpora.records import Record
from reordertools.corpora.sides import Chooser, Sides
from reordertools.corpora.xml_elements import Element, elements
from reordertools.files.blocks import LineReader

_Id = tuple[str, int]


def records(files: Sequence[LineReader], sides: Sides) -> Iterator[Record]:
    """Segments are matched by their ids, with the first reference in the language. A system's `<hyp>` is not read."""
    documents: dict[_Id, list[Element]] = {}
    for file in files:
        for name, document in _by_id(elements(file, "doc")).items():
            documents.setdefault(name, []).extend(document.findall("{*}src") + document.findall("{*}ref"))
    chooser = Chooser(files[0].name, sides)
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
