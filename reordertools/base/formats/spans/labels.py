"""Spans, and the schemes that write them as a label for each token. Here, tokens count through a whole block.

token    Ann    Lee    met   Bo     Cy
IOB1     I-PER  I-PER  O     I-PER  B-PER     B- only separates two spans of one type
IOB2     B-PER  I-PER  O     B-PER  B-PER
IOBES    B-PER  E-PER  O     S-PER  S-PER     BILOU has L- and U- for E- and S-, and BMES has M- for I-
IO       PER    PER    O     PER    PER       two spans of one type merge if they touch
"""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

IOB1, IOB2, IOBES, BILOU, BMES, IO = "IOB1", "IOB2", "IOBES", "BILOU", "BMES", "IO"
OUTSIDE = "O"
LABEL = re.compile(r"O|[BIESLUM](?:-.+)?")
_MARKS = (*"OBIESLUM", "")
_O, _B, _I, _E, _S, _L, _U, _M, _NO_MARK = range(len(_MARKS))
_INSIDE = {BMES: _M, IO: _NO_MARK}
_LAST_AND_SINGLE = {IOBES: (_E, _S), BILOU: (_L, _U), BMES: (_E, _S)}

Numbers = NDArray[np.intp]
Span = tuple[int, int]  # a start and an end


class LabelledSpan(NamedTuple):
    """From `start` up to `end`, in characters."""

    start: int
    end: int
    label: str


class TokenSpans(NamedTuple):
    """An item of each array for each span, in order. They do not overlap."""

    starts: Numbers
    ends: Numbers
    types: Numbers


class Labels(NamedTuple):
    """An item of `marks` and of `types` for each token: `B` and the number of `PER`, for `B-PER`."""

    marks: Numbers
    types: Numbers
    type_names: Sequence[str]
    bounds: Numbers  # where the sentences start, and where the last ends

    @classmethod
    def of(cls, names: Sequence[str], numbers: NDArray[np.uint32], bounds: Numbers) -> "Labels":
        """`numbers` say which of the `names` each token has. A name without a mark is a type, as in IO."""
        split = [(name[0], name[2:]) if LABEL.fullmatch(name) else ("", name) for name in names]
        types = {name: number for number, name in enumerate(dict.fromkeys(kind for _, kind in split))}
        parts = np.array([(_MARKS.index(mark), types[kind]) for mark, kind in split], np.intp).reshape(-1, 2)
        return cls(parts[numbers, 0], parts[numbers, 1], list(types), bounds)

    def spans(self) -> TokenSpans:
        """Read labels of any scheme. As in conlleval, one that cannot continue a span begins a new one."""
        marks, continues = self.marks, np.zeros(len(self.marks) + 1, bool)
        is_inside = (marks == _I) | (marks >= _M)
        is_open, goes_on = is_inside | (marks == _B), is_inside | (marks == _E) | (marks == _L)
        continues[1:-1] = is_open[:-1] & goes_on[1:] & (self.types[:-1] == self.types[1:])
        continues[self.bounds] = False
        starts, lasts = (np.flatnonzero((marks != _O) & ~joined) for joined in (continues[:-1], continues[1:]))
        return TokenSpans(starts, lasts + 1, self.types[starts])

    def of_spans(self, spans: TokenSpans, bounds: Numbers, scheme: str) -> "Labels":
        """The labels that other sentences get from spans of the same types."""
        (starts, ends, kinds), size = spans, bounds[-1]
        marks, types = np.zeros((2, size), np.intp)
        inside = np.repeat(ends - np.cumsum(ends - starts), ends - starts) + np.arange((ends - starts).sum())
        marks[inside], types[inside] = _INSIDE.get(scheme, _I), np.repeat(kinds, ends - starts)
        if scheme == IOB1:
            follows = (starts[1:] == ends[:-1]) & (kinds[1:] == kinds[:-1]) & ~np.isin(starts[1:], bounds)
            marks[starts[1:][follows]] = _B
        elif scheme != IO:
            marks[starts] = _B
        if scheme in _LAST_AND_SINGLE:
            marks[ends - 1] = np.take(_LAST_AND_SINGLE[scheme], ends - starts == 1)
        return Labels(marks, types, self.type_names, bounds)

    def sentences_of(self, tokens: Numbers) -> Numbers:
        return np.searchsorted(self.bounds, tokens, "right") - 1

    def broken(self, scheme: str) -> Numbers:
        """The sentences whose spans this scheme would write otherwise."""
        differing = np.flatnonzero(self.of_spans(self.spans(), self.bounds, scheme).marks != self.marks)
        return np.unique(self.sentences_of(differing))

    def scheme(self) -> str:
        return min((IOB2, IOB1, IOBES, BILOU, BMES, IO), key=lambda scheme: len(self.broken(scheme)))

    def written(self, before: str, after: str) -> NDArray[np.object_]:
        """The bytes of each label, between these two texts."""

        def name(mark: str, kind: str) -> bytes:
            return f"{before}{mark if mark == OUTSIDE else '-'.join(filter(None, (mark, kind)))}{after}".encode()

        table = np.array([[name(mark, kind) for kind in self.type_names] for mark in _MARKS], object)
        labels: NDArray[np.object_] = table[self.marks, self.types]
        return labels


def are_labels(cells: Sequence[str]) -> bool:
    """Whether most of them have a mark. A bare `I` or `E` might be a word, so some must be `O` or have a type."""
    marked = {cell: count for cell, count in Counter(map(str.strip, cells)).items() if LABEL.fullmatch(cell)}
    return 2 * sum(marked.values()) > len(cells) and any(cell == OUTSIDE or len(cell) > 1 for cell in marked)


def are_types(cells: Sequence[str]) -> bool:
    """Whether they are labels in IO: many are `O`, and the others are names without a mark."""
    counts = Counter(map(str.strip, cells))
    types = counts.keys() - {OUTSIDE}
    is_named = bool(types) and all(name[:1].isalpha() and not LABEL.fullmatch(name) for name in types)
    return is_named and 4 * counts[OUTSIDE] >= len(cells)
