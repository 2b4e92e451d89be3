"""JSON Lines with a text and spans of its characters, as spaCy, Prodigy, doccano and Label Studio write them.

A span is an item of any list in the object, at any depth, in one of these shapes:

    [0, 3, "PER"]                                            spaCy, doccano
    {"start": 0, "end": 3, "label": "PER"}                   spaCy, Prodigy
    {"start_offset": 0, "end_offset": 3, "label": "PER"}     doccano
    {"start": 0, "end": 3, "labels": ["PER"]}                Label Studio, which may wrap it as {"value": ...}
"""

import json
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from reordertools.base.errors import InputError
from reordertools.base.io.blocks import parse_json_line, require_characters
from .labels import LabelledSpan, Span

_OFFSETS = (("start", "end"), ("start_offset", "end_offset"))
_LABELS = ("label", "labels", "type")
_LISTS_OF_SPANS = ("spans", "ents", "entities", "label", "labels")
_DEEPEST = 20


class Placed(NamedTuple):
    """Where a span went in a translation."""

    characters: Span
    words: Span
    confidence: float


class _Item(NamedTuple):
    siblings: list[Any]
    at: int
    fields: Any  # the list or the object that has the offsets
    keys: tuple[Any, Any]


class Document:
    """One line. It is changed in place into its translation."""

    def __init__(self, name: str, number: int, line: str) -> None:
        self._whole = parse_json_line(name, number, line) if line.strip() else {"text": ""}
        if not (found := _text_in(self._whole)):
            raise InputError(name, number, 'expected an object with a string under "text"')
        self._holder, self._key = found
        self.text: str = self._holder[self._key]
        require_characters(name, number, self.text)
        self._items = list(_items_in(self._whole, _DEEPEST))
        self.spans: list[LabelledSpan] = []
        for item in self._items:
            if cause := self._fault(item):
                raise InputError(name, number, cause)
            start, end = (int(item.fields[key]) for key in item.keys)
            self.spans.append(LabelledSpan(start, end, _label_of(item.fields)))

    def _fault(self, item: _Item) -> str | None:
        start, end = (item.fields[key] for key in item.keys)
        if not all(type(edge) is int or (type(edge) is float and edge.is_integer()) for edge in (start, end)):
            return f"a span's offsets must be whole numbers, not {start!r:.20} and {end!r:.20}"
        if not 0 <= (start := int(start)) <= (end := int(end)) <= len(self.text):
            return f"the span from {start} to {end} is not within the text's {len(self.text):,} characters"
        quoted = item.fields.get("text") if isinstance(item.fields, dict) else None
        found = self.text[start:end]
        if isinstance(quoted, str) and quoted.replace("\\n", "\n").split() != found.replace("\\n", "\n").split():
            return f"the span {quoted[:40]!r} has the offsets of {found[:40]!r}; they must count characters"
        return None

    def translated(self, text: str, words: Sequence[Span], placed: Sequence[Placed | None]) -> str:
        """The line for this translation, without the spans that have no place. Lists of tokens are made anew."""
        self._holder[self._key] = text
        for item, place in zip(self._items, placed, strict=True):
            if place:
                _move(item, text, place)
        lists = {id(item.siblings): item.siblings for item in self._items}
        starts = {(id(item.siblings), item.at): place for item, place in zip(self._items, placed, strict=True)}
        for key, siblings in lists.items():
            moved = sorted((place.characters, at) for at in range(len(siblings)) if (place := starts.get((key, at))))
            others = [value for at, value in enumerate(siblings) if (key, at) not in starts]
            siblings[:] = [*(siblings[at] for _, at in moved), *others]
        if isinstance(self._whole, dict):
            _replace_tokens(self._whole, text, words)
        line = json.dumps(self._whole, ensure_ascii=False)
        return line.encode(errors="backslashreplace").decode()  # half a character stays an escape

    @property
    def has_tokens(self) -> bool:
        return isinstance(self._whole, dict) and bool(self._whole.get("tokens"))


def _text_in(whole: Any) -> tuple[Any, Any] | None:
    if isinstance(whole, list):  # spaCy's ["text", {"entities": ...}]
        return (whole, 0) if len(whole) == 2 and isinstance(whole[0], str) and isinstance(whole[1], dict) else None
    holders = [whole, whole.get("data")] if isinstance(whole, dict) else []
    places = ((holder, key) for key in ("text", "data") for holder in holders if isinstance(holder, dict))
    return next(((holder, key) for holder, key in places if isinstance(holder.get(key), str)), None)


def _items_in(value: Any, depth: int, name: str = "") -> Iterator[_Item]:
    if depth and isinstance(value, dict):
        for key, inner in value.items():
            if key not in ("tokens", "meta") and isinstance(inner, list | dict):
                yield from _items_in(inner, depth - 1, key)
    elif depth and isinstance(value, list):
        for at, inner in enumerate(value):
            fields = inner.get("value", inner) if isinstance(inner, dict) and "start" not in inner else inner
            if keys := _offset_keys(fields, name in _LISTS_OF_SPANS):
                yield _Item(value, at, fields, keys)
            else:
                yield from _items_in(inner, depth - 1)


def _offset_keys(fields: Any, is_expected: bool) -> tuple[Any, Any] | None:
    """Where a span `is_expected`, it needs no label, and offsets that are not numbers are a fault."""
    if isinstance(fields, list) and len(fields) > 1:
        is_span = len(fields) > 2 and isinstance(fields[2], str) and all(type(x) in (int, float) for x in fields[:2])
        return (0, 1) if is_span or (is_expected and str(fields[0]).isdecimal()) else None
    if isinstance(fields, dict) and (is_expected or any(key in fields for key in _LABELS)):
        return next((keys for keys in _OFFSETS if keys[0] in fields and keys[1] in fields), None)
    return None


def _label_of(fields: Any) -> str:
    label = fields[2:3] if isinstance(fields, list) else next((fields[key] for key in _LABELS if key in fields), "")
    return " ".join(map(str, label)) if isinstance(label, list) else str(label)


def _move(item: _Item, text: str, place: Placed) -> None:
    start, end = item.fields[item.keys[0]], item.fields[item.keys[1]] = place.characters
    if isinstance(item.fields, dict):
        derived = {"text": text[start:end], "token_start": place.words[0], "token_end": place.words[1] - 1}
        item.fields.update({key: value for key, value in derived.items() if key in item.fields})
        item.fields["confidence"] = round(place.confidence, 3)


def _replace_tokens(whole: dict[str, Any], text: str, words: Sequence[Span]) -> None:
    """The tokens and sentences that Prodigy and spaCy list are the source's, so they cannot stay."""
    if isinstance(tokens := whole.get("tokens"), list) and tokens:
        rows = [
            {"text": text[start:end], "start": start, "end": end, "id": at, "ws": text[end : end + 1].isspace()}
            for at, (start, end) in enumerate(words)
        ]
        keys = tokens[0] if isinstance(tokens[0], dict) else None
        whole["tokens"] = [{key: row[key] for key in keys if key in row} if keys else row["text"] for row in rows]
    if isinstance(whole.get("sents"), list):
        whole["sents"] = [{"start": 0, "end": len(text)}]
