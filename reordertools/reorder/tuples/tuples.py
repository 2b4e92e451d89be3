"""`reorder-tuples`: cut an aligned corpus into tuples, and write them in one of several formats."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from reordertools.alignment.corpus import AlignedCorpus, files_of, open_aligned
from reordertools.base import options
from reordertools.base.declarations import checked
from reordertools.base.io.blocks import Block, LineReader
from reordertools.base.io.output import open_output, refuse_overwrites
from reordertools.base.io.streams import File
from reordertools.base.runtime.workers import Workers
from reordertools.text.corpora.pairs import Layout
from ._tuples import cut_tuples


@dataclass(frozen=True)
class TupleStats:
    """Table 1 of Crego et al. `vocabulary` is None unless it was asked for."""

    total: int
    vocabulary: int | None
    mean_size: float


@checked(options.TUPLES)
def extract_tuples(
    corpus: AlignedCorpus,
    output: File = "-",
    *,
    method: str = options.TUPLE_METHOD.default,
    format: str = options.TUPLE_FORMAT.default,
    count_vocabulary: bool = False,
    jobs: int | None = None,
) -> TupleStats:
    """Cut each sentence pair into `regular` or `unfold` tuples, and write one line for it.

    Formats: `tuples` (one token each), `json` (positions), `source` (the source words in tuple order)
    and `order` (their positions). Counting the vocabulary takes memory for every distinct tuple.
    """
    written = {"source": "source text", "order": "orders"}.get(format, "tuples")
    refuse_overwrites(files_of(corpus), {written: output})
    reader = open_aligned(corpus, options.TUPLE_HEURISTIC)
    total = words = 0
    vocabulary: set[bytes] = set()
    cut = partial(cut_chunk, reader.layout, method == "unfold", format, count_vocabulary)
    is_typed = any(isinstance(file, LineReader) and file.is_line_buffered for file in reader.readers)
    with open_output(output) as out, Workers(jobs, line_buffered=is_typed) as workers:
        for result in workers.map(cut, reader.chunks()):
            out.write(result.lines)
            total += result.total
            words += result.words
            vocabulary |= result.vocabulary
            reader.note_cut_short(result.cut_short)
    reader.warn()
    return TupleStats(total, len(vocabulary) if count_vocabulary else None, words / total if total else 0.0)


class Cut(NamedTuple):
    lines: bytes
    total: int
    words: int
    vocabulary: set[bytes]
    cut_short: tuple[int, ...]


def cut_chunk(layout: Layout, unfold: bool, format: str, count_vocabulary: bool, chunk: tuple[Block, ...]) -> Cut:
    pairs = layout.parse(chunk)
    tuples = cut_tuples(pairs.source, pairs.target, pairs.links, unfold)
    if format == "source":
        lines = tuples.source_order.apply(pairs.source)
    else:
        lines = {"tuples": tuples.to_tokens, "json": tuples.to_json, "order": tuples.source_order.to_bytes}[format]()
    vocabulary = set(tuples.to_tokens().split()) if count_vocabulary else set()
    return Cut(lines, tuples.total(), tuples.words(), vocabulary, pairs.cut_short)


@checked()
def split_tuple(token: str) -> tuple[list[str], list[str]]:
    """The source and target words of one token of the `tuples` format."""
    from urllib.parse import unquote

    source, bar, target = token.partition("|")
    if not bar:
        raise ValueError(f"{token!r} is not a tuple")
    return [unquote(word) for word in source.split("_") if word], [unquote(word) for word in target.split("_") if word]
