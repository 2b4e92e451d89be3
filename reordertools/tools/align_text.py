"""The ways of `reorder-align` that must keep each pair's text: for raw text, for JSON, and for subwords."""

import json
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain
from typing import NamedTuple

from reordertools.alignment.agreement.aligning import Job, UnfitPairs, unfit_lines
from reordertools.alignment.agreement.batches import Batch, Batcher
from reordertools.alignment.agreement.model import Counts
from reordertools.corpora.pairs import PairLayout, PairReader
from reordertools.files.blocks import Block, Reader
from reordertools.files.output import Output
from reordertools.formats._links import parse_links
from reordertools.formats._text import Sentences, parse_text
from reordertools.formats.pasted import TAB
from reordertools.objects.cutting import Cutter, cutter_for
from reordertools.runtime.workers import Workers
from reordertools.text.subword_links import OtherTextError, between_subwords, subwords_of_words

_SIDES = ("source", "target")

_Links = list[tuple[int, int, float]]
_Places = list[list[tuple[int, int]]]  # for each line


class Chunk(NamedTuple):
    """Each tuple has the source, then the target."""

    tokens: tuple[Block, ...]
    raw: tuple[tuple[Block, _Places], ...]  # none if the text came in tokens
    others: tuple[Block, ...]  # the two sides' subwords, and then any given links

    def sentences(self, factor: int | None) -> tuple[Sentences, Sentences]:
        return parse_text(self.tokens[0]).factor(factor), parse_text(self.tokens[1]).factor(factor)


def read_chunks(
    reader: PairReader, others: Sequence[Reader], languages: tuple[str, str] | None, workers: Workers
) -> Iterator[Chunk]:
    count = len(reader.readers)
    chunks = ((reader.layout, chunk[:count], chunk[count:]) for chunk in reader.chunks(others))
    if not languages:
        yield from (Chunk(layout.split(texts), (), rest) for layout, texts, rest in chunks)
    elif first := next(chunks, None):
        # What comes a line at a time cannot be judged by its first lines.
        judged = [[] if workers.is_line_buffered else side.lines() for side in first[0].split(first[1])]
        yield from workers.map(partial(_tokenised, list(map(cutter_for, languages, judged))), chain([first], chunks))


def _tokenised(cutters: Sequence[Cutter], chunk: tuple[PairLayout, tuple[Block, ...], tuple[Block, ...]]) -> Chunk:
    layout, texts, others = chunk
    tokens, raw = [], []
    for cut, side in zip(cutters, layout.split(texts), strict=True):
        if layout.separator not in (None, TAB):  # the spaces round ||| are part of it
            side = side._replace(data=Block.of(line.strip(" ") for line in side.lines()).data)
        lines = list(map(cut, side.lines()))
        tokens.append(side._replace(data=Block.of(" ".join(token.text for token in line) for line in lines).data))
        raw.append((side, [[token[1:] for token in line] for line in lines]))
    return Chunk(tuple(tokens), tuple(raw), others)


def align_chunks(
    chunks: Iterable[Chunk],
    batches: Iterable[Batch] | None,
    name: str,
    job: Job,
    counts: Counts,
    format: str,
    outs: Sequence[Output],
    workers: Workers,
) -> None:
    """`batches` are the chunks' own, if training has made them already."""
    unfit, batcher = UnfitPairs(name), Batcher(counts.stems, counts.similarity)
    given = zip(chunks, batches, strict=True) if batches else ((chunk, None) for chunk in chunks)
    for written, lines in batcher.fit_for(workers).map(partial(_align, job, batcher, counts.factor, format), given):
        for out, text in zip(outs, written, strict=True):
            out.write(text)
        unfit.note(lines)
    unfit.warn()


def _align(
    job: Job, batcher: Batcher, factor: int | None, format: str, given: tuple[Chunk, Batch | None]
) -> tuple[list[bytes], dict[int, str]]:
    chunk, batch = given
    pairs = chunk.sentences(factor)
    batch = batch or batcher.of_text(pairs, with_hashes=bool(job.score))
    lines = _lines(chunk, job.with_probabilities(batch), format)
    return [lines, job.score(batch)] if job.score else [lines], unfit_lines(*pairs)


def given_links_between_subwords(chunk: Chunk) -> bytes:
    links = parse_links(chunk.others[2])
    links.require_within(*(side.lengths() for side in chunk.sentences(None)))
    return _lines(chunk, [[(i, j, 1) for i, j in pair] for pair in links], "links")


def _lines(chunk: Chunk, links: list[_Links], format: str) -> bytes:
    fields: dict[str, Sequence[object]] = {}
    if chunk.others:
        subwords = [list(parse_text(block)) for block in chunk.others[:2]]
        places = map(_subwords_of_words, chunk.tokens, subwords, chunk.others)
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


def _subwords_of_words(words: Block, subwords: list[list[str]], file: Block) -> Iterator[list[range]]:
    for index, line in enumerate(parse_text(words)):
        try:
            yield subwords_of_words(line, subwords[index])
        except OtherTextError:
            cause = f"these are not the subwords of {words.name}:{words.numbers[index]}; cut that very text"
            raise file.error(index, cause) from None
