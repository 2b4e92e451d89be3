"""A corpus's links, from a model that is trained on it or from one that is given."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from reordertools.alignment._symmetrise import symmetrise
from reordertools.alignment.agreement._agreement import link_batch, link_both_ways, links_with_probabilities
from reordertools.alignment.agreement.batches import Batch, Batcher, why_unfit
from reordertools.alignment.agreement.model import Counts, Model, model_of
from reordertools.alignment.agreement.scores import scorer
from reordertools.alignment.agreement.trained_pairs import NO_PAIRS
from reordertools.alignment.agreement.training import prepare, train
from reordertools.corpora.pairs import PairLayout, PairReader
from reordertools.errors import InputError, counted, warn
from reordertools.files.blocks import Block
from reordertools.files.output import Output
from reordertools.files.spool import Spool
from reordertools.formats._text import Sentences
from reordertools.runtime.memory import affordable_workers
from reordertools.runtime.progress import track
from reordertools.runtime.workers import Workers, job_count

if TYPE_CHECKING:
    from reordertools.encoder.encoding import Encoder


class Job(NamedTuple):
    """What is written for a batch: its links, and perhaps its scores."""

    model: Model
    heuristic: str | None
    score: Callable[[Batch], bytes] | None

    @classmethod
    def of(cls, counts: Counts, heuristic: str | None, with_scores: bool) -> "Job":
        model = model_of(counts, with_jumps=True)
        return cls(model, heuristic, scorer(model, counts) if with_scores else None)

    def run(self, batch: Batch) -> list[bytes]:
        model, heuristic = self.model, self.heuristic
        links = symmetrise(*link_both_ways(model, batch), heuristic) if heuristic else link_batch(model, batch)
        return [links.to_bytes(), self.score(batch)] if self.score else [links.to_bytes()]

    def with_probabilities(self, batch: Batch) -> list[list[tuple[int, int, float]]]:
        symmetrising = partial(symmetrise, heuristic=self.heuristic) if self.heuristic else None
        return links_with_probabilities(self.model, batch, symmetrising)


def workers_for(memory: int, jobs: int | None, scheduler: str | None = None, line_buffered: bool = False) -> Workers:
    """As many as half of the memory allows. The other half is for the tables of pairs."""
    return Workers(affordable_workers(memory // 2, job_count(jobs)), scheduler, line_buffered)


class Training(NamedTuple):
    """What the aligner learns with, beside the pairs."""

    start: Counts | None  # a model to learn on from
    encoder: "Encoder | None"  # to fit anew; without it, the start's is used as it is
    memory: int
    folder: str  # that keeps the batches
    workers: Workers

    def run(self, pairs: Iterable[tuple[Sentences, Sentences]], factor: int | None) -> tuple[Counts, Spool[Batch]]:
        """What is learned from the pairs, added to the `start`, and their batches."""
        start, encoder, memory, folder, workers = self
        stems, batches, corpus = prepare(pairs, start and start.stems, folder, workers)
        similarity, counts = start and start.similarity, None
        if encoder or similarity:
            from reordertools.alignment.agreement.hinting import fitted_similarity, hinted_batches

            if encoder:
                counts = train(stems, batches, start, memory, workers)
                similarity = fitted_similarity(encoder, corpus, counts, folder, workers)
            if similarity:
                batches, counts = hinted_batches(similarity, corpus, batches, folder, workers), None
        corpus.by_word.remove()
        trained = (start.trained if start else NO_PAIRS).plus(np.concatenate([NO_PAIRS.hashes, *corpus.hashes]))
        del corpus
        counts = counts or train(stems, batches, start, memory, workers)
        return counts._replace(factor=factor, similarity=similarity, trained=trained), batches


def require_learned(counts: Counts, corpus_name: str) -> None:
    """An empty model links nothing, and must not replace a good one."""
    if not counts.stems[0].counts:
        raise InputError(corpus_name, 1, "there is no pair that can be aligned, so there is nothing to learn from")


def read_pairs(reader: PairReader) -> Iterator[tuple[Sentences, Sentences]]:
    """The reader's chunks. At the end it warns of the pairs that cannot be aligned."""
    unfit = UnfitPairs(reader.name)
    for chunk in reader.chunks():
        pairs = reader.layout.parse(chunk)
        unfit.note(unfit_lines(*pairs))
        yield pairs
    unfit.warn()


def train_and_align(training: Training, reader: PairReader, outs: Sequence[Output], heuristic: str | None) -> Counts:
    """`outs` are for the links, and perhaps for the scores."""
    counts, batches = training.run(read_pairs(reader), reader.layout.factor)
    job = Job.of(counts, heuristic, len(outs) > 1)
    for written in training.workers.map(job.run, track(batches, "batches (links)", total=len(batches))):
        for out, lines in zip(outs, written, strict=True):
            out.write(lines)
    return counts


def align_with(
    counts: Counts, reader: PairReader, outs: Sequence[Output], heuristic: str | None, workers: Workers
) -> None:
    unfit = UnfitPairs(reader.name)
    job = Job.of(counts, heuristic, len(outs) > 1)
    chunks = ((reader.layout, chunk) for chunk in reader.chunks())
    batcher = Batcher(counts.stems, counts.similarity)
    for written, unfit_ones in batcher.fit_for(workers).map(partial(_read_and_run, batcher, job), chunks):
        for out, lines in zip(outs, written, strict=True):
            out.write(lines)
        unfit.note(unfit_ones)
    unfit.warn()


def _read_and_run(
    batcher: Batcher, job: Job, chunk: tuple[PairLayout, tuple[Block, ...]]
) -> tuple[list[bytes], dict[int, str]]:
    layout, blocks = chunk
    pairs = layout.parse(blocks)
    return job.run(batcher.of_text(pairs, with_hashes=bool(job.score))), unfit_lines(*pairs)


def unfit_lines(source: Sentences, target: Sentences) -> dict[int, str]:
    """What is wrong with each pair that can have no links."""
    kinds = map(why_unfit, source.lengths(), target.lengths())
    return {line: kind for line, kind in zip(source.block.numbers, kinds, strict=True) if kind}


class UnfitPairs:
    def __init__(self, file: str) -> None:
        self._file = file
        self._counts: Counter[str] = Counter()
        self._first_lines: dict[str, int] = {}

    def note(self, kinds: dict[int, str]) -> None:
        for line, kind in kinds.items():
            self._counts[kind] += 1
            self._first_lines.setdefault(kind, line)

    def warn(self) -> None:
        for kind, line in self._first_lines.items():
            warn(f"{self._file}:{line}: {counted(self._counts[kind], 'pair')} {kind} got no links")
