"""`reorder-tuples`."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from reordertools.alignment._tuples import cut_tuples
from reordertools.errors import require_choice
from reordertools.formats.blocks import Block
from reordertools.formats.output import open_output
from reordertools.formats.overwrites import refuse_overwrites
from reordertools.formats.streams import File
from reordertools.runtime.workers import Workers
from reordertools.tools.corpus import AlignedCorpus, CorpusReader, Layout, files_of

METHODS = ("unfold", "regular")
FORMATS = ("tuples", "json", "source", "order")


@dataclass(frozen=True)
class TupleStats:
    """Table 1 of Crego et al. `vocabulary` is None unless it was asked for."""

    total: int
    vocabulary: int | None
    mean_size: float


class _Result(NamedTuple):
    lines: bytes
    total: int
    words: int
    vocabulary: set[bytes]
    cut_short: tuple[int, ...]


def extract_tuples(
    corpus: AlignedCorpus,
    output: File = "-",
    *,
    method: str = "unfold",
    format: str = "tuples",
    count_vocabulary: bool = False,
    jobs: int | None = None,
) -> TupleStats:
    """Cut each sentence pair into `regular` or `unfold` tuples, and write one line for it.

    Formats: `tuples` (one token each), `json` (positions), `source` (the source words in tuple order)
    and `order` (their positions). Counting the vocabulary takes memory for every distinct tuple.
    """
    require_choice("method", method, METHODS)
    require_choice("format", format, FORMATS)
    written = {"source": "source text", "order": "orders"}.get(format, "tuples")
    refuse_overwrites(files_of(corpus), {written: output})
    reader = CorpusReader(corpus, "union")
    total = words = 0
    vocabulary: set[bytes] = set()
    cut = partial(_cut, reader.layout, method == "unfold", format, count_vocabulary)
    with open_output(output) as out, Workers(jobs) as workers:
        for result in workers.map(cut, reader.chunks()):
            out.write(result.lines)
            total += result.total
            words += result.words
            vocabulary |= result.vocabulary
            reader.note_cut_short(result.cut_short)
    reader.warn()
    return TupleStats(total, len(vocabulary) if count_vocabulary else None, words / total if total else 0.0)


def _cut(layout: Layout, unfold: bool, format: str, count_vocabulary: bool, chunk: tuple[Block, ...]) -> _Result:
    pairs = layout.parse_sorted(chunk)
    tuples = cut_tuples(pairs.source, pairs.target, pairs.links, unfold)
    if format == "source":
        lines = tuples.source_order.apply(pairs.source)
    else:
        lines = {"tuples": tuples.to_tokens, "json": tuples.to_json, "order": tuples.source_order.to_bytes}[format]()
    vocabulary = set(tuples.to_tokens().split()) if count_vocabulary else set()
    return _Result(lines, tuples.total(), tuples.words(), vocabulary, pairs.cut_short)


def split_tuple(token: str) -> tuple[list[str], list[str]]:
    """The source and target words of one token of the `tuples` format."""
    from urllib.parse import unquote

    source, bar, target = token.partition("|")
    if not bar:
        raise ValueError(f"{token!r} is not a tuple")
    return [unquote(word) for word in source.split("_") if word], [unquote(word) for word in target.split("_") if word]
