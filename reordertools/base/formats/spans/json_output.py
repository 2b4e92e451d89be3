"""Write a JSON record with a translation in place of its text, so that no position refers to the source any more."""

import json
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from .json_fields import LABELS, Rows, SpanField, plain
from .json_lines import Document
from .labels import LabelledSpan, Span
from .token_labels import cells_of


class Placed(NamedTuple):
    """Where a span went in a translation."""

    characters: Span
    confidence: float


def translated(document: Document, text: str, words: Sequence[Span], placed: Mapping[Span, Placed]) -> tuple[str, int]:
    """Return the line for this translation, and how many relations went with the spans that are not `placed`.

    The document is changed in place.
    """
    starts = [start for start, _ in _replace_tokens(document, text, words)]
    tokens = {old: (bisect_left(starts, start), bisect_left(starts, end)) for old, ((start, end), _) in placed.items()}
    for key, spans in document.token_spans.items():
        assert document.layout.tokens
        moved = [LabelledSpan(*tokens[span[:2]], span.label) for span in spans if span[:2] in placed]
        document.top[key] = cells_of(moved, len(starts), document.layout.tokens.schemes[key])
    for field, span in document.located:
        if span in placed:
            _move(document, field, document.text[slice(*span)], text, placed[span], tokens[span])
    relations = _remove_and_sort(document, placed)
    if field_of_text := document.text_field:
        field_of_text.parent[field_of_text.key] = text
    line = json.dumps(plain(document.whole), ensure_ascii=False)
    return line.encode(errors="backslashreplace").decode(), relations  # half a character stays an escape


def _move(document: Document, field: SpanField, old: str, text: str, place: Placed, tokens: Span) -> None:
    fields, (start, end) = field.fields, (document.layout.length(text[:edge]) for edge in place.characters)
    for key, edge in zip(field.keys, (start, end), strict=True):
        if key is not None:
            fields[key] = edge
    if not isinstance(fields, dict):
        return
    for key, value in fields.items():
        if (key == "text" and isinstance(value, str)) or (value == old and key not in ("id", *LABELS)):
            fields[key] = text[slice(*place.characters)]
    derived = {"token_start": tokens[0], "token_end": tokens[1] - 1, "length": end - start}
    fields.update({key: value for key, value in derived.items() if key in fields})
    if field.is_in_relation and (key := field.name.removesuffix("_span")) in field.owner.value:
        field.owner.value[key] = tokens[1] - 1
    # spaCy's schema forbids a confidence, and a column would need one in every record.
    elif field.is_labelled and "ents" not in document.top and not isinstance(field.owner.parent, Rows):
        fields["confidence"] = round(place.confidence, 3)


def _remove_and_sort(document: Document, placed: Mapping[Span, Placed]) -> int:
    """Remove the spans that are not placed and the relations that name them, and return the number of the latter."""
    lost = [field for field, span in document.located if span not in placed]
    lost_ids = [field.id for field in lost if field.id is not None]
    relations = [owner for owner, value in document.fields.references if value in lost_ids]
    relations += [field.owner for field in lost if field.is_in_relation]
    of_relations = {id(owner.value) for owner in relations}
    removed = of_relations | {id(field.owner.value) for field in lost}
    ranks = {id(field.owner.value): placed[span].characters for field, span in document.located if span in placed}
    owners = (*relations, *(field.owner for field, _ in document.located))
    for parent in {id(owner.parent): owner.parent for owner in owners}.values():
        if isinstance(parent, list):
            kept = (value for value in parent if id(value) not in removed)
            parent[:] = sorted(kept, key=lambda value: (id(value) not in ranks, ranks.get(id(value), (0, 0))))
        else:
            parent.update({key: None for key, value in parent.items() if id(value) in removed})
    return len(of_relations)


def _replace_tokens(document: Document, text: str, words: Sequence[Span]) -> Sequence[Span]:
    """Replace the source's tokens and sentences by the translation's, and return its tokens."""
    top, layout, length = document.top, document.layout.tokens, document.layout.length
    if layout and document.tokens is not None:
        top[layout.tokens] = [text[start:end] for start, end in words]
        for key in layout.others:
            top.pop(key, None)
    elif isinstance(tokens := top.get("tokens"), list):
        keys = tokens[0] if tokens and isinstance(tokens[0], dict) else ("id", "start", "end")
        words, top["tokens"], done, offset = list(_with_whitespace(text, words)), [], 0, 0
        for at, (start, end) in enumerate(words):
            done, offset, word = start, offset + length(text[done:start]), text[start:end]
            has_space = text.startswith(" ", end)
            row = {"text": word, "start": offset, "end": offset + length(word), "id": at, "ws": has_space}
            top["tokens"].append({key: row[key] for key in keys if key in row})
    if isinstance(top.get("sents"), list):
        end = words[-1][1] if words and "tokens" in top else len(text)
        top["sents"] = [{"start": 0, "end": length(text[:end])}] if end else []
    return words


def _with_whitespace(text: str, words: Sequence[Span]) -> Iterator[Span]:
    """In spaCy, a token owns one space after it, and all other whitespace is a token of its own."""
    done = 0
    for start, end in [*words, (len(text), len(text))]:
        if done < start:
            yield done, start
        if start < end:
            yield start, end
        done = end + text.startswith(" ", end)
