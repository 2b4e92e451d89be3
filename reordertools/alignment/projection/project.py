"""`reorder-project`: align each chunk of pairs, and carry the source's spans onto the target."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from itertools import chain, pairwise
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

import numpy as np

from reordertools.alignment.agreement.aligning import TrainedAligner
from reordertools.alignment.agreement.batches import MAX_WORDS, why_unfit
from reordertools.alignment.aligner import Aligner, train_on_words, trained_model
from reordertools.alignment.encoder import open_encoder
from reordertools.base import options
from reordertools.base.declarations import checked
from reordertools.base.errors import InputError, OptionError, counted, visible, warn
from reordertools.base.formats._links import parse_links
from reordertools.base.formats.links import links_reader
from reordertools.base.formats.spans.files import open_spans
from reordertools.base.formats.spans.tags import parse_tagged
from reordertools.base.io.blocks import BLOCK_BYTES, Block, LineReader, Reader, read_together, take_together
from reordertools.base.io.output import Several, open_outputs, refuse_overwrites
from reordertools.base.io.streams import File, StrPath
from reordertools.base.io.temporary import scratch_folder
from reordertools.base.runtime.workers import Workers
from reordertools.base.sorting.spill import Spool
from reordertools.text.corpora.corpus_files import files_named_by, records_in
from reordertools.text.corpora.records import Record, Sides, in_one_line
from reordertools.text.rawness import LINES_JUDGED
from .choice import NO_PLACE, Flags, Outcomes, Source
from .evidence import aligned_evidence, given_evidence, parts_of
from .forms import open_forms
from .raw_words import words_in

if TYPE_CHECKING:
    from reordertools.text.tokenizer import LineTokenizer

_PAIRS_CHECKED = 100  # against a saved model's vocabulary
_CHUNKS_HELD = 16
_NO_SPANS = "no span was found; expected tags, columns with labels such as B-PER, or JSON with offsets or labels"
_TOO_LONG = f"over {MAX_WORDS:,} words on a side, where no span can be placed"

WordPair = tuple[list[str], list[str]]


@dataclass(frozen=True)
class ProjectStats:
    """Of the `spans`, which may be pairs of tags, the `unplaced` were not projected. `left_out` counts sentences.

    `dropped_relations` counts the relations in JSON that were removed because one of their spans was not projected.
    """

    sentences: int = 0
    spans: int = 0
    unplaced: int = 0
    left_out: int = 0
    dropped_relations: int = 0


@checked(options.PROJECT)
def project(
    source: File,
    target: File,
    output: File = "-",
    *,
    src: str,
    tgt: str,
    model: StrPath | BinaryIO | Aligner | None = None,
    links: File | None = None,
    corpus: Sequence[File] = (),
    columns: tuple[int, int] | None = None,
    min_confidence: float = options.MIN_CONFIDENCE.default,
    rejected: File | None = None,
    scores: File | None = None,
    encoding: str | None = None,
    jobs: int | None = None,
    encoder: StrPath | None = None,
    utf16: bool = False,
) -> ProjectStats:
    """Write the `target` with the labels or tags of the `source`, in the source's form.

    The source is columns of tokens and labels, JSON Lines with spans, or lines with tags. `columns` are the numbers of
    its token and its label, from 1. With `utf16`, offsets in JSON count UTF-16 units, in the source and in the output.
    `src` and `tgt` name the languages, for tokenising. The words are aligned by a `model`, which is an `Aligner` or its
    file, by given `links`, or else by an aligner that is trained on these pairs and on the files of a further `corpus`.
    Training may use a pretrained `encoder`, which is a name on the Hugging Face hub or a folder.

    A sentence is left out if one of its spans has under `min_confidence`; an unprojected span has 0. `rejected` gets
    each span that is not in the output, with its line. `scores` gets a line of confidences for each source sentence.
    """
    if (model is not None) + (links is not None) + bool(corpus) > 1:
        raise OptionError(
            "give only one of --model, --links and --corpus; "
            "to add a corpus to a model, use reorder-align --model OLD --save-model NEW"
        )
    if encoder is not None and (model is not None or links is not None):
        raise OptionError("--encoder is for learning, so it does not go with --links or --model; a model has its own")
    if columns is not None and (min(columns) < 1 or columns[0] == columns[1]):
        raise OptionError("--columns takes two different numbers from 1: the token's column and the label's")
    corpus = [file for name in corpus for file in files_named_by(name, Sides(src, tgt))]
    written = {"labelled target": output, "rejected spans": rejected, "scores": scores}
    inputs = {"source": source, "target": target, "links": links, "corpus": Several(corpus)}
    refuse_overwrites(inputs | {"model": None if isinstance(model, Aligner) else model}, written)
    aligner = None if model is None else trained_model(model)
    pretrained = None if encoder is None else open_encoder(encoder)
    form, readers = open_forms(open_spans(source, encoding), open_spans(target, encoding), (src, tgt), columns, utf16)
    given: list[Reader] = [] if links is None else [links_reader(LineReader(links, encoding))]
    chunks: Iterable[Sequence[Block]] = read_together([*readers, *given])
    counts, faults, first_lines = Counter[str](), Counter[str](), dict[str, int]()
    with ExitStack() as stack:
        outs = stack.enter_context(open_outputs(*(file for file in written.values() if file is not None)))
        workers = stack.enter_context(Workers(jobs))
        if aligner and (first := take_together(readers, _PAIRS_CHECKED, BLOCK_BYTES)):
            aligner.check.require_languages((src, tgt))
            aligner.check.require_vocabulary(own_pairs(form, first))
            chunks = chain([first], chunks)
        if learns := model is None and links is None:
            chunks = Spool.of(chunks, stack.enter_context(scratch_folder(None)), "pairs")
            pairs: Iterable[WordPair] = chain.from_iterable(workers.map(partial(own_pairs, form), chunks))
            if corpus:
                pairs = chain(pairs, further_pairs(corpus, Sides(src, tgt), encoding, workers))
            aligner = train_on_words(pairs, pretrained, workers.jobs)
        job = _Projector(form, aligner, learns, min_confidence, scores is not None)
        if given and (first := take_together(readers + given, LINES_JUDGED, BLOCK_BYTES)):
            job, chunks = job.fitted_to_links(first), chain([first], chunks)
            if job.links_count_spaces:
                warn(f"{given[0].name}: the links fit the text as split at its spaces, so they are read that way")
        results = (aligner.batcher.fit_for(workers) if aligner else workers).map(job.run, chunks)
        for done in _with_some_span(results, readers[0].name):
            texts = (text for text, file in zip(done[:3], written.values(), strict=True) if file is not None)
            for out, text in zip(outs, texts, strict=True):
                out.write(text)
            counts.update(done.counts)
            for line, fault in done.faults:
                faults[fault] += 1
                first_lines.setdefault(fault, line)
    for fault, line in first_lines.items():
        warn(f"{readers[0].name}:{line}: {counted(faults[fault], 'sentence')} with {fault}")
    if counts["unplaced"] and rejected is None:
        warn(f"{counted(counts['unplaced'], 'span')} found no place; --rejected FILE lists each one")
    return ProjectStats(**counts)


class Projected(NamedTuple):
    lines: bytes
    rejected: bytes
    scores: bytes
    counts: Counter[str]  # by the fields of `ProjectStats`
    faults: list[tuple[int, str]]  # each with its line in the source
    has_spans: bool


def _with_some_span(results: Iterable[Projected], name: str) -> Iterator[Projected]:
    """Refuse a source without spans, since it must have them in a form that we do not know.

    Its first chunks are held back, so that a small file is refused before any output.
    """
    held, has_spans, number = list[Projected](), False, 0
    for number, done in enumerate(results, 1):
        held.append(done)
        if (has_spans := has_spans or done.has_spans) or number > _CHUNKS_HELD:
            yield from held
            held.clear()
    if number and not has_spans:
        raise InputError(name, None, _NO_SPANS)


class _Projector(NamedTuple):
    source: Source
    aligner: TrainedAligner | None  # None if each chunk has its links
    by_parts: bool
    min_confidence: float
    with_scores: bool
    links_count_spaces: bool = False

    def fitted_to_links(self, chunk: Sequence[Block]) -> "_Projector":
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
        counts["dropped_relations"] = outcomes.dropped_relations
        counts["unplaced"] = int((outcomes.confidences == NO_PLACE).sum())
        faults = chain(pairs.faults(), ((int(at), _TOO_LONG) for at in np.flatnonzero(pairs.has_spans & ~fits)))
        return Projected(
            outcomes.write(kept),
            Block.of(_rejected(outcomes, kept, source)).data,
            Block.of(_scores(outcomes, len(kept))).data if self.with_scores else b"",
            counts,
            [(source.numbers[at], fault) for at, fault in faults],
            bool(pairs.has_spans.any()),
        )


def _rejected(outcomes: Outcomes, kept: Flags, source: Block) -> Iterator[str]:
    for span in np.flatnonzero((outcomes.confidences == NO_PLACE) | ~kept[outcomes.sentences]).tolist():
        confidence, line = outcomes.confidences[span], source.numbers[outcomes.sentences[span]]
        left_out = f"its sentence is left out; its confidence is {confidence:.3f}"
        reason = "found no place" if confidence == NO_PLACE else left_out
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


def further_pairs(files: Sequence[File], sides: Sides, encoding: str | None, workers: Workers) -> Iterator[WordPair]:
    """Read a further corpus to train on, in any form. It is split into words as the source is, without its tags."""
    from reordertools.text.tokenizer import tokenizer_for  # labels in columns need not wait for the tokenisers

    batches = ([pair for pair in batch if not pair.left_out] for _, batch in records_in(files, sides, encoding))
    if first := next(filter(None, batches), None):
        source = tokenizer_for(sides.source, [pair.source for pair in first])
        target = tokenizer_for(sides.target, [pair.target for pair in first])
        for pairs in workers.map(partial(_word_pairs, source, target), chain([first], batches)):
            yield from pairs


def _word_pairs(source: "LineTokenizer", target: "LineTokenizer", records: Sequence[Record]) -> list[WordPair]:
    return to_learn_from((_words(source, pair.source), _words(target, pair.target)) for pair in records)


def _words(cut: "LineTokenizer", line: str) -> list[str]:
    text = parse_tagged(line)[0]
    return words_in(text, cut(text)).texts
