"""The built-in aligner on files: read and perhaps tokenise the pairs, perhaps train on them, and write their links."""

import json
import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from functools import partial
from itertools import chain, repeat
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

from reordertools.base.errors import counted, warn
from reordertools.base.formats._links import parse_links
from reordertools.base.formats._text import Sentences, parse_text
from reordertools.base.io.blocks import Block, Reader
from reordertools.base.io.output import open_outputs
from reordertools.base.io.streams import File, StrPath, name_of
from reordertools.base.io.temporary import alone_with, scratch_folder
from reordertools.base.runtime.progress import track
from reordertools.base.runtime.workers import Workers
from reordertools.base.sorting.spill import Spool
from reordertools.base.storage.archives import require_archive_name
from reordertools.text.corpora.pairs import CorpusReader
from reordertools.text.rawness import warn_if_raw
from .agreement.aligning import TrainedAligner, require_learned, train_aligner
from .agreement.batches import Batch, why_unfit
from .agreement.language_check import language_codes
from .agreement.model_file import aligner_bytes, load_aligner

if TYPE_CHECKING:
    from reordertools.text.tokenizer import LineTokenizer
    from .encoder.encoding import Encoder

_SIDES = ("source", "target")
_Links = list[tuple[int, int, float]]
_Offsets = list[list[tuple[int, int]]]  # of each line's tokens


class Chunk(NamedTuple):
    """A batch of pairs. Each tuple has the source, then the target."""

    tokens: tuple[Block, ...]
    raw: tuple[tuple[Block, _Offsets], ...] = ()  # none if the text came in tokens
    others: tuple[Block, ...] = ()  # the two sides' subwords, and then any given links

    def sentences(self, factor: int | None = None) -> tuple[Sentences, Sentences]:
        return parse_text(self.tokens[0]).factor(factor), parse_text(self.tokens[1]).factor(factor)


class BuiltIn(NamedTuple):
    """The options of a run."""

    memory: int
    workers: Workers
    heuristic: str | None = None
    format: str = "links"
    factor: int | None = None
    languages: tuple[str, str] | None = None  # if raw text is to be tokenised
    others: Sequence[Reader] = ()  # as in a `Chunk`
    encoder: "Encoder | None" = None
    temp_dir: StrPath | None = None
    checks_languages: bool = True  # of the text, against those of a saved model

    def run(
        self, reader: CorpusReader, model: StrPath | BinaryIO | None, outputs: list[File], save_model: File | None
    ) -> None:
        """The `outputs` are for the links, and perhaps for the scores."""
        if save_model is not None:
            require_archive_name(save_model, "aligner.model")
        warn_if_raw([] if self.languages else reader.readers)
        with ExitStack() as stack:
            if isinstance(save_model, str | os.PathLike):  # before loading, since the model may be that very file
                stack.enter_context(alone_with(os.fspath(save_model), warn))
            aligner = None if model is None else TrainedAligner(load_aligner(model), name_of(model))
            if aligner and self.checks_languages:
                aligner.check.require_languages(self.languages)
                aligner.check.require_vocabulary(reader.first_pairs())
            outs = stack.enter_context(open_outputs(*outputs, *([] if save_model is None else [save_model])))
            if len(self.others) > 2:
                outs[0].write_all(self.workers.map(_given_links_between_subwords, self._chunks(reader)))
                return
            factor = aligner.counts.factor if aligner and self.factor is None else self.factor
            chunks = reporting_unfit(self._chunks(reader), reader.name)
            work: Iterable[tuple[Chunk | None, Batch | None]] = zip(chunks, repeat(None))
            if not aligner or save_model is not None:
                aligner, work = self._train(chunks, aligner, factor, stack.enter_context(scratch_folder(self.temp_dir)))
            score = aligner.scorer() if len(outputs) > 1 else None
            align = partial(_align, aligner, self.heuristic, self.format, factor, score)
            for written in aligner.batcher.fit_for(self.workers).map(align, work):
                for out, lines in zip(outs, written, strict=False):
                    out.write(lines)
            if save_model is not None:
                require_learned(aligner.counts, reader.name)
                outs[-1].write(aligner_bytes(aligner.counts))

    def _chunks(self, reader: CorpusReader) -> Iterator[Chunk]:
        chunks = (Chunk(blocks[:2], (), blocks[2:]) for blocks in reader.batches(self.others))
        if not self.languages:
            yield from chunks
        elif first := next(chunks, None):
            from reordertools.text.tokenizer import tokenizer_for

            # Text that comes a line at a time cannot be judged by its first lines.
            judged = [[] if self.workers.is_line_buffered else side.lines() for side in first.tokens]
            tokenizers = list(map(tokenizer_for, self.languages, judged))
            yield from self.workers.map(partial(_tokenised, tokenizers), chain([first], chunks))

    def _train(
        self, chunks: Iterable[Chunk], start: TrainedAligner | None, factor: int | None, folder: str
    ) -> tuple[TrainedAligner, Iterable[tuple[Chunk | None, Batch]]]:
        """Return the new aligner, and each batch of the corpus. A batch has its text only if the output needs that."""
        texts = Spool.of(chunks, folder, "texts") if self.languages or self.others or self.format != "links" else None
        pairs, old = (chunk.sentences(factor) for chunk in texts or chunks), start.counts if start else None
        counts, batches = train_aligner(pairs, old, self.encoder, self.memory, folder, self.workers)
        languages = language_codes(self.languages) or (old.languages if old else None)
        work = zip(texts or repeat(None), track(batches, "batches (links)", total=len(batches)), strict=False)
        return TrainedAligner(counts._replace(factor=factor, languages=languages)), work


def reporting_unfit(chunks: Iterable[Chunk], name: str) -> Iterator[Chunk]:
    """Pass the chunks on, and then warn of the pairs that cannot be aligned."""
    counts, first_lines = Counter[str](), dict[str, int]()
    for chunk in chunks:
        reasons = map(why_unfit, *(side.lengths() for side in chunk.sentences()))
        for line, reason in zip(chunk.tokens[0].numbers, reasons, strict=True):
            if reason:
                counts[reason] += 1
                first_lines.setdefault(reason, line)
        yield chunk
    for reason, line in first_lines.items():
        warn(f"{name}:{line}: {counted(counts[reason], 'pair')} {reason} got no links")


def _tokenised(tokenizers: Sequence["LineTokenizer"], chunk: Chunk) -> Chunk:
    tokens, raw = [], []
    for cut, side in zip(tokenizers, chunk.tokens, strict=True):
        lines = list(map(cut, side.lines()))
        tokens.append(side.with_lines(" ".join(token.text for token in line) for line in lines))
        raw.append((side, [[token[1:] for token in line] for line in lines]))
    return Chunk(tuple(tokens), tuple(raw), chunk.others)


def _align(
    aligner: TrainedAligner,
    heuristic: str | None,
    format: str,
    factor: int | None,
    score: Callable[[Batch], bytes] | None,
    work: tuple[Chunk | None, Batch | None],
) -> list[bytes]:
    chunk, batch = work
    if not batch:
        assert chunk
        batch = aligner.batcher.of_text(chunk.sentences(factor), with_hashes=bool(score))
    if chunk and (chunk.others or format != "links"):
        lines = _lines(chunk, aligner.links_with_probabilities(batch, heuristic), format)
    else:
        lines = aligner.links(batch, heuristic).to_bytes()
    return [lines, score(batch)] if score else [lines]


def _given_links_between_subwords(chunk: Chunk) -> bytes:
    links = parse_links(chunk.others[2])
    links.require_within(*(side.lengths() for side in chunk.sentences()))
    return _lines(chunk, [[(i, j, 1) for i, j in pair] for pair in links], "links")


def _lines(chunk: Chunk, links: list[_Links], format: str) -> bytes:
    fields: dict[str, Sequence[object]] = {}
    if chunk.others:
        from .subword_links import between_subwords, subwords_by_word

        subwords = [list(parse_text(block)) for block in chunk.others[:2]]
        places = map(subwords_by_word, chunk.tokens, subwords, chunk.others)
        links, fields = list(map(between_subwords, links, *places)), dict(zip(_SIDES, subwords, strict=True))
    if format == "links":
        return Block.of(" ".join([f"{i}-{j}" for i, j, _ in pair]) for pair in links).data
    fields = fields or _words(chunk)
    fields["links"] = [[{"source": i, "target": j, "probability": round(p, 4)} for i, j, p in pair] for pair in links]
    rows = (dict(zip(fields, values, strict=True)) for values in zip(*fields.values(), strict=True))
    return Block.of(json.dumps(row, ensure_ascii=False) for row in rows).data


def _words(chunk: Chunk) -> dict[str, Sequence[object]]:
    """A token of raw text is given as it stands there, without Moses's escapes."""
    if not chunk.raw:
        return {side: list(parse_text(block)) for side, block in zip(_SIDES, chunk.tokens, strict=True)}
    words: dict[str, Sequence[object]] = {
        side: [[line[start:end] for start, end in found] for line, found in zip(block.lines(), places, strict=True)]
        for side, (block, places) in zip(_SIDES, chunk.raw, strict=True)
    }
    return words | {f"{side}_offsets": places for side, (_, places) in zip(_SIDES, chunk.raw, strict=True)}
