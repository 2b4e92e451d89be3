"""JSON records with a list of tokens and a list of their labels, as Hugging Face's data sets have them.

    {"tokens": ["Ann", "Lee", "left"], "ner_tags": ["B-PER", "I-PER", "O"]}
    {"tokens": ["Ann", "Lee", "left"], "ner_tags": [1, 2, 0]}

The names of numbered labels are not in the file. Most data sets number them as CoNLL-2003 does: 0 is `O`, an odd number
is a `B-` label, and the next number is its `I-` label. A record that breaks that rule is refused.
"""

import re
from collections.abc import Sequence
from itertools import accumulate, chain
from typing import Any, NamedTuple

import numpy as np

from .labels import IOB2, OUTSIDE, LabelledSpan, Labels, TokenSpans, are_labels, are_types

NUMBERED = "numbered"
_HOLDS_LABELS = re.compile(r"(?i)(?!.*(?:pos|chunk|dep)).*(?:ner|tags?|labels?|slots?|bio)(?:_ids)?")


class TokenLayout(NamedTuple):
    """The fields that have an item for each token."""

    tokens: str
    schemes: dict[str, str]  # of those that hold labels
    others: list[str]  # such as parts of speech, which cannot be projected


def token_layout(records: Sequence[Any]) -> TokenLayout | None:
    """Return the layout that a file's first records show, if they have lists of tokens."""
    objects = [record for record in records if isinstance(record, dict)]
    key = next((key for key in ("tokens", "words") if any(tokens_in(record, key) for record in objects)), None)
    if not key:
        return None
    objects = [record for record in objects if tokens_in(record, key)]
    layout = TokenLayout(key, {}, [])
    for name in (name for name in objects[0] if name != key):
        rows = [one[name] for one in objects if isinstance(one.get(name), list) and len(one[name]) == len(one[key])]
        cells = list(chain(*rows))
        if 2 * len(rows) <= len(objects) or any(isinstance(cell, dict | list) for cell in cells):
            continue
        if all(isinstance(cell, str) for cell in cells) and (are_labels(cells) or are_types(cells)):
            layout.schemes[name] = _labels(rows).scheme()
        elif all(type(cell) is int for cell in cells) and _HOLDS_LABELS.fullmatch(name):
            layout.schemes[name] = NUMBERED
        else:
            layout.others.append(name)
    return layout


def tokens_in(record: dict[str, Any], key: str) -> list[str] | None:
    tokens = record.get(key)
    return tokens if isinstance(tokens, list) and all(isinstance(token, str) for token in tokens) else None


def _labels(rows: Sequence[Sequence[str]]) -> Labels:
    names = list(chain(*rows))
    bounds = np.array(list(accumulate(map(len, rows), initial=0)), np.intp)
    numbers = {name: number for number, name in enumerate(dict.fromkeys([OUTSIDE, *names]))}
    return Labels.of(list(numbers), np.array([numbers[name] for name in names], np.uint32), bounds)


def spans_of(cells: Any, size: int, scheme: str) -> list[LabelledSpan]:
    """Return the spans of one field, counted in tokens. A `ValueError` says why there are none."""
    if not isinstance(cells, list) or len(cells) != size or {*map(type, cells)} - {int if scheme == NUMBERED else str}:
        raise ValueError("must have one label for each token")
    if scheme == NUMBERED:
        pairs = zip([0, *cells], cells, strict=False)
        if any(cell < 0 or (cell and not cell % 2 and before not in (cell - 1, cell)) for before, cell in pairs):
            raise ValueError("is not numbered 0 for O and then B- and I- in turn; replace its numbers by their names")
        cells = [f"{'IB'[cell % 2]}-{cell - 1 + cell % 2}" if cell else OUTSIDE for cell in cells]
    labels = _labels([cells])
    starts, ends, types = (column.tolist() for column in labels.spans())
    return list(map(LabelledSpan, starts, ends, map(labels.type_names.__getitem__, types)))


def cells_of(spans: Sequence[LabelledSpan], size: int, scheme: str) -> list[str] | list[int]:
    """Return the labels of a sentence of this size that has these spans."""
    spans = sorted(spans)
    types = ["", *(span.label for span in spans)]
    edges = np.array([span[:2] for span in spans], np.intp).reshape(-1, 2)
    given = TokenSpans(edges[:, 0], edges[:, 1], np.array(list(map(types.index, types[1:])), np.intp))
    empty, bounds = np.zeros(0, np.intp), np.array([0, size], np.intp)
    labels = Labels(empty, empty, types, bounds).of_spans(given, bounds, IOB2 if scheme == NUMBERED else scheme)
    names = [name.decode() for name in labels.written("", "")]
    return [int(name[2:] or 0) + (name[0] == "I") for name in names] if scheme == NUMBERED else names
