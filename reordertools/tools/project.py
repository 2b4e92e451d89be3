"""`reorder-project`."""

from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING, BinaryIO

from reordertools import options
from reordertools.corpora.corpus_files import files_named_by
from reordertools.corpora.sides import Sides
from reordertools.encoder import open_encoder
from reordertools.errors import OptionError, counted, warn
from reordertools.files.blocks import BLOCK_BYTES, Block, LineReader, Reader, read_together, take_together
from reordertools.files.output import open_outputs
from reordertools.files.overwrites import Several, refuse_overwrites
from reordertools.files.spool import Spool
from reordertools.files.streams import File, StrPath
from reordertools.files.temporary import scratch_folder
from reordertools.formats.links import links_reader
from reordertools.formats.spans.files import open_spans
from reordertools.objects.aligner import Aligner, train_on_words, trained_model
from reordertools.projection.opening import open_forms
from reordertools.projection.projecting import Job, WordPair, own_pairs
from reordertools.runtime.arguments import checked
from reordertools.runtime.workers import Workers
from reordertools.text.rawness import LINES_JUDGED

if TYPE_CHECKING:
    pass

_PAIRS_CHECKED = 100  # against a saved model's vocabulary


@dataclass(frozen=True)
class ProjectStats:
    """Of the `spans`, which may be pairs of tags, the `unplaced` found no place. `left_out` counts sentences."""

    sentences: int = 0
    spans: int = 0
    unplaced: int = 0
    left_out: int = 0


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
) -> ProjectStats:
    """Write the `target` with the labels or tags of the `source`, in the source's form.

    The source is columns of tokens and labels, JSON Lines with spans, or lines with tags. `columns` are the numbers of
    its token and its label, from 1. `src` and `tgt` name the languages, for tokenising. The words are aligned by a
    `model`, which is an `Aligner` or its file, by given `links`, or else by what is learned from these pairs and the
    files of a further `corpus`, perhaps with a pretrained `encoder`, by its name on the Hugging Face hub or its folder.

    A sentence is left out if one of its spans has under `min_confidence`; a span without a place has 0. `rejected` gets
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
    form, readers = open_forms(open_spans(source, encoding), open_spans(target, encoding), (src, tgt), columns)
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
                from reordertools.projection.further import further_pairs  # it brings the tokenisers

                pairs = chain(pairs, further_pairs(corpus, Sides(src, tgt), encoding, workers))
            aligner = train_on_words(pairs, pretrained, workers.jobs)
        job = Job(form, aligner, learns, min_confidence, scores is not None)
        if given and (first := take_together(readers + given, LINES_JUDGED, BLOCK_BYTES)):
            job, chunks = job.fitted_to_links(first), chain([first], chunks)
            if job.links_count_spaces:
                warn(f"{given[0].name}: the links fit the text as split at its spaces, so they are read that way")
        for done in (aligner.batcher.fit_for(workers) if aligner else workers).map(job.run, chunks):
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
