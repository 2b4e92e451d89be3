"""What a worker does with each chunk of pairs, and the pairs that an aligner is to learn from."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from reordertools.alignment.agreement.aligning import TrainedAligner
from reordertools.alignment.agreement.batches import MAX_WORDS, why_unfit
from reordertools.corpora.records import in_one_line
from reordertools.files.blocks import Block
from reordertools.formats._links import parse_links
from reordertools.pictures.typesetting import visible
from reordertools.projection.evidence import aligned_evidence, given_evidence, parts_of
from reordertools.projection.outcomes import NO_PLACE, Flags, Outcomes, Source

_TOO_LONG = f"over {MAX_WORDS:,} words on a side, where no span can be placed"

WordPair = tuple[list[str], list[str]]


class Projected(NamedTuple):
    lines: bytes
    rejected: bytes
    scores: bytes
    counts: Counter[str]  # by the fields of `ProjectStats`
    faults: list[tuple[int, str]]  # each with its line in the source


class Job(NamedTuple):
    source: Source
    aligner: TrainedAligner | None  # None if each chunk has its links
    by_parts: bool
    min_confidence: float
    with_scores: bool
    links_count_spaces: bool = False

    def fitted_to_links(self, chunk: Sequence[Block]) -> "Job":
        pairs = self.source.pairs(chunk[0], chunk[1], needs_all_words=True)
        return self._replace(links_count_spaces=pairs.links_count_spaces(parse_links(chunk[2])))

    def run(self, chunk: Sequence[Block]) -> Projected:
        pairs, source = self.source.pairs(chunk[0], chunk[1], needs_all_words=not self.aligner), chunk[0]
        lengths = np.array([side.lengths() for side in pairs.words])
        fits = lengths.max(axis=0) <= MAX_WORDS
        if self.aligner:
            has_words = lengths.min(axis=0) > 0
            evidence = aligned_evidence(self.aligner, self.by_parts, pairs.words, pairs.has_spans & fits & has_words)
        else:
            links = pairs.between_words(parse_links(chunk[2]), self.links_count_spaces)
            evidence = given_evidence(pairs.words, pairs.has_spans & fits, links)
        outcomes, kept = pairs.project(evidence), np.ones(len(source.numbers), bool)
        kept[outcomes.sentences[np.maximum(outcomes.confidences, 0) < self.min_confidence]] = False
        counts = Counter(sentences=len(kept), spans=len(outcomes.sentences), left_out=int((~kept).sum()))
        counts["unplaced"] = int((outcomes.confidences == NO_PLACE).sum())
        faults = chain(pairs.faults(), ((int(at), _TOO_LONG) for at in np.flatnonzero(pairs.has_spans & ~fits)))
        return Projected(
            outcomes.write(kept),
            Block.of(_rejected(outcomes, kept, source)).data,
            Block.of(_scores(outcomes, len(kept))).data if self.with_scores else b"",
            counts,
            [(source.numbers[at], fault) for at, fault in faults],
        )


def _rejected(outcomes: Outcomes, kept: Flags, source: Block) -> Iterator[str]:
    for span in np.flatnonzero((outcomes.confidences == NO_PLACE) | ~kept[outcomes.sentences]).tolist():
        confidence, line = outcomes.confidences[span], source.numbers[outcomes.sentences[span]]
        reason = (
            "found no place"
            if confidence == NO_PLACE
            else f"its sentence is left out; its confidence is {confidence:.3f}"
        )
        cells = *outcomes.describe(span), reason, f"{source.name}:{line}"
        yield "\t".join(visible(in_one_line(cell)) for cell in cells)


def _scores(outcomes: Outcomes, sentences: int) -> Iterator[str]:
    written = [f"{max(confidence, 0):.3f}" for confidence in outcomes.confidences.tolist()]
    bounds = np.searchsorted(outcomes.sentences, np.arange(sentences + 1)).tolist()
    return (" ".join(written[start:end]) for start, end in pairwise(bounds))


def own_pairs(source: Source, chunk: Sequence[Block]) -> list[WordPair]:
    return to_learn_from(zip(*source.pairs(chunk[0], chunk[1], needs_all_words=True).words, strict=True))


def to_learn_from(pairs: Iterable[WordPair]) -> list[WordPair]:
    """The pairs that can be aligned, with their words in parts."""
    parts = (([*chain(*map(parts_of, source))], [*chain(*map(parts_of, target))]) for source, target in pairs)
    return [(source, target) for source, target in parts if not why_unfit(len(source), len(target))]
