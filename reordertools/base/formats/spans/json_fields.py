"""Find the positions in a JSON record: its spans, the relations between them, and any that we cannot interpret.

A span is one of these, at any depth:

    [0, 3, "PER"]                                            spaCy, doccano
    {"start": 0, "end": 3, "label": "PER"}                   spaCy, Prodigy, Label Studio; or with other names for both
    {"answer_start": 0, "text": "Ann"}                       SQuAD
    {"answer_start": [0], "text": ["Ann"]}                   Hugging Face's columns, for any of these objects
"""

import re
from collections.abc import Collection
from typing import Any, NamedTuple

_OFFSETS = (
    ("start", "end"), ("start_offset", "end_offset"), ("start_char", "end_char"), ("char_start", "char_end"),
    ("startOffset", "endOffset"), ("begin", "end"), ("answer_start", "answer_end"), ("answer_start", None),
)  # fmt: skip
LABELS = ("label", "labels", "type", "entity", "entity_group")
_DERIVED = ("token_start", "token_end", "length")  # the other positions that a span may have
_LISTS_OF_SPANS = ("spans", "ents", "entities", "label", "labels")
_WORDS_OF_KEY = re.compile(r"[A-Z]?[a-z]+")
_POSITION = re.compile(r"start|end|begin|stop|(?:offset|span|position)s?")
_POSITION_IN_A_LIST = re.compile(r"pos|idx|index|indices|tokens?|head|tail|child")  # not at the top level
_NOT_A_POSITION = re.compile(r"time|date|year|at|ms|page|line|paragraph|id|hash|count")
_REFERENCE = re.compile(r"(?i)(?:from|to|head|tail|child|parent|source|target|subj|obj|arg|span|entity).*")
_DEEPEST = 20


class UnknownPositionError(Exception):
    """Its argument is the field's name."""


class Rows(list[Any]):
    """An object of lists, as a list of objects. `plain` turns it back."""

    names: Collection[str]


class Place(NamedTuple):
    """Where a value is, so that it can be removed."""

    parent: Any
    key: Any

    @property
    def value(self) -> Any:
        return self.parent[self.key]


class SpanField(NamedTuple):
    fields: Any  # the list or the object that has the offsets
    keys: tuple[Any, Any]  # of the start and the end; a span without an end has its text
    name: str  # of the nearest field around it
    owner: Place  # the innermost list item around the span; it is removed if the span is

    @property
    def label(self) -> str:
        fields = self.fields
        label = fields[2:3] if isinstance(fields, list) else next((fields[key] for key in LABELS if key in fields), "")
        return " ".join(map(str, label)) if isinstance(label, list) else str(label)

    @property
    def is_in_relation(self) -> bool:
        """Whether it is like Prodigy's `head_span`."""
        return self.name.endswith("_span") and self.owner.value is not self.fields

    @property
    def is_labelled(self) -> bool:
        """Whether it is a span in its own right, and not an end of a relation or a note on another span."""
        return bool(self.label) and not self.is_in_relation

    @property
    def id(self) -> Any:
        return self.owner.value.get("id") if isinstance(self.owner.value, dict) else None


class Fields:
    """A record's spans, and the references to them. Fields whose keys are in `skipped` are not searched."""

    def __init__(self, record: Any, skipped: Collection[str]) -> None:
        self.spans: list[SpanField] = []
        self.references: list[tuple[Place, Any]] = []  # an item of a list, with a value that may be a span's id
        self._skipped = skipped
        self._positions: list[tuple[str, Any]] = []
        self._visit_object(record[1] if isinstance(record, list) else record, (), None, _DEEPEST)
        ids = [span.id for span in self.spans]
        for key, value in self._positions:
            if not _REFERENCE.fullmatch(key) or value not in ids:
                raise UnknownPositionError(key)

    def _visit_object(self, value: dict[str, Any], known: Collection[Any], owner: Place | None, depth: int) -> None:
        for key, inner in value.items():
            if key in self._skipped or key in known or f"{key}_span" in value:  # Prodigy's `head` follows `head_span`
                continue
            if owner and _REFERENCE.fullmatch(key):
                self.references.append((owner, inner))
            if _is_position(key, inner, is_in_list=bool(owner)):
                self._positions.append((key, inner))
            elif depth and isinstance(inner, list | dict):
                self._visit(Place(value, key), key, owner, depth - 1)

    def _visit(self, place: Place, name: str, owner: Place | None, depth: int) -> None:
        value, is_item = place.value, isinstance(place.parent, list)
        if isinstance(value, dict) and (rows := _as_rows(value)):
            value = place.parent[place.key] = rows
        if keys := _offset_keys(value, is_item, is_expected=is_item and name in _LISTS_OF_SPANS):
            self.spans.append(SpanField(value, keys, name, owner or place))
        if isinstance(value, dict):
            self._visit_object(value, (*keys, *_DERIVED) if keys else (), owner, depth)
        elif keys:
            self._positions += [(name, inner) for inner in value[2:] if isinstance(inner, list)]
        elif is_item and len(value) > 1 and _is_whole(value[0]) and _is_whole(value[1]):
            self._positions.append((name, value))
        elif depth:
            for at in (at for at, inner in enumerate(value) if isinstance(inner, list | dict)):
                self._visit(Place(value, at), name, Place(value, at), depth - 1)


def _is_whole(value: Any) -> bool:
    return type(value) is int


def _is_position(key: str, value: Any, is_in_list: bool) -> bool:
    """Whether a field holds whole numbers, and has a name such as `start` or `tokenOffsets`."""
    if not _is_whole(value) and not (isinstance(value, list) and value and all(map(_is_whole, value))):
        return False
    words = [word.lower() for word in _WORDS_OF_KEY.findall(key)]
    is_named = any(_POSITION.fullmatch(word) or (is_in_list and _POSITION_IN_A_LIST.fullmatch(word)) for word in words)
    return is_named and not any(map(_NOT_A_POSITION.fullmatch, words))


def _offset_keys(fields: Any, is_item: bool, is_expected: bool) -> tuple[Any, Any] | None:
    """Where a span `is_expected`, it needs no label, and offsets that are not whole numbers are a fault."""
    if isinstance(fields, list):
        is_span = len(fields) > 2 and isinstance(fields[2], str) and all(type(x) in (int, float) for x in fields[:2])
        is_span |= is_expected and len(fields) > 1 and str(fields[0]).isdecimal()
        return (0, 1) if is_item and is_span else None
    keys = next((keys for keys in _OFFSETS if keys[0] in fields and (keys[1] or "text") in fields), None)
    is_labelled = is_expected or any(key in fields for key in LABELS)
    return keys if keys and (is_labelled or _is_whole(fields[keys[0]])) else None


def _as_rows(value: dict[str, Any]) -> Rows | None:
    columns = list(value.values())
    if not any(keys[0] in value for keys in _OFFSETS) or not all(isinstance(column, list) for column in columns):
        return None
    if len(set(map(len, columns))) > 1:
        return None
    rows = Rows(dict(zip(value, cells, strict=True)) for cells in zip(*columns, strict=True))
    rows.names = list(value)
    return rows


def plain(value: Any) -> Any:
    """Return the value with each of its `Rows` as an object of lists again."""
    if isinstance(value, Rows):
        return {name: [row[name] for row in value] for name in value.names}
    if isinstance(value, dict):
        return {key: plain(inner) for key, inner in value.items()}
    return list(map(plain, value)) if isinstance(value, list) else value
