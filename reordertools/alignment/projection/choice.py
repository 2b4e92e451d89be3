"""Choosing the target spans of a sentence together, for the highest total score; and each format's interface."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import reduce
from heapq import nlargest
from operator import itemgetter, or_
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from reordertools.base.formats._links import Links
from reordertools.base.formats._text import Sentences
from reordertools.base.formats.spans.labels import Numbers, Span
from reordertools.base.io.blocks import Block
from ._candidates import Evidence

_CANDIDATES = 12  # of each span
_BEAM = 20
NO_PLACE = -1  # in place of a confidence

Flags = NDArray[np.bool_]


class Choice(NamedTuple):
    score: float  # over 0 if it beats leaving the span unprojected
    start: int  # in the target's words
    end: int
    confidence: float

    @property
    def words(self) -> int:
        """A bit for each."""
        return (1 << self.end) - (1 << self.start)


class PairEvidence(NamedTuple):
    batch: Evidence
    number: int

    def candidates(self, span: Span, most: int, allowed: bytearray | None = None) -> list[Choice]:
        """The best first. A span without words has none."""
        found = self.batch.candidates(self.number, *span, most, allowed) if span[0] < span[1] else ()
        return list(map(Choice._make, found))


def choose(
    evidence: PairEvidence,
    spans: Sequence[Span],
    overlapping: Sequence[Collection[int]] = (),
    allowed: bytearray | None = None,
) -> list[Choice | None]:
    """A place or None for each span. A span may share words only with the earlier ones in its item of `overlapping`."""
    for most in (1, _CANDIDATES):
        options = [[found for found in evidence.candidates(span, most, allowed) if found.score > 0] for span in spans]
        if most == 1 and _are_apart([found[0] for found in options if found]):
            return [found[0] if found else None for found in options]
    return _beam_search(options, overlapping or [()] * len(spans))


def _are_apart(choices: Sequence[Choice]) -> bool:
    taken = 0
    for choice in choices:
        if taken & choice.words:
            return False
        taken |= choice.words
    return True


def _beam_search(options: Sequence[Sequence[Choice]], overlapping: Sequence[Collection[int]]) -> list[Choice | None]:
    beam: list[tuple[float, int, tuple[Choice | None, ...]]] = [(0, 0, ())]  # the score, the words taken, the choices
    for choices, may_share in zip(options, overlapping, strict=True):
        grown: list[tuple[float, int, tuple[Choice | None, ...], Choice | None]] = []
        for score, taken, chosen in beam:
            barred = _words_of(one for at, one in enumerate(chosen) if at not in may_share) if may_share else taken
            grown += [(score + one.score, taken | one.words, chosen, one) for one in choices if not barred & one.words]
            grown.append((score, taken, chosen, None))
        beam = [(score, taken, (*chosen, one)) for score, taken, chosen, one in nlargest(_BEAM, grown, itemgetter(0))]
    return list(beam[0][2])


def _words_of(choices: Iterable[Choice | None]) -> int:
    return reduce(or_, (choice.words for choice in choices if choice), 0)


class Outcomes(NamedTuple):
    sentences: Numbers  # for each span, in order
    confidences: NDArray[np.float64]
    describe: Callable[[int], tuple[str, str]]  # a span's text and label
    write: Callable[[Flags], bytes]  # the output for the sentences that are kept
    dropped_relations: int = 0


class Pairs(Protocol):
    """A chunk of the source and the target."""

    words: tuple[Sentences, Sentences]  # as the aligner sees them
    has_spans: Flags  # the other pairs need not be aligned

    def faults(self) -> Iterator[tuple[int, str]]:
        """The sentences for which a rule is applied, each with the reason."""

    def links_count_spaces(self, links: Links) -> bool:
        """Whether another aligner split raw text at its spaces, and so counts other tokens than ours."""

    def between_words(self, links: Links, count_spaces: bool) -> Sequence[Sequence[tuple[int, int]]]:
        """Check another aligner's links, which count tokens, and give those between the `words`."""

    def project(self, evidence: Evidence) -> Outcomes: ...


class Source(Protocol):
    def pairs(self, source: Block, target: Block, needs_all_words: bool) -> Pairs: ...
