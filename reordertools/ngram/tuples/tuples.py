"""A chunk of an aligned corpus as tuples, in each format."""

from typing import NamedTuple

from reordertools.corpora.pairs import Layout
from reordertools.files.blocks import Block
from reordertools.ngram.tuples._tuples import cut_tuples
from reordertools.runtime.arguments import checked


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
