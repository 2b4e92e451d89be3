"""The one pass over a corpus. Workers find each chunk's phrase pairs once, and every table counts from those."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple, Protocol

from reordertools.base.io.blocks import ANY_NUMBER, BLOCK_BYTES, Block, Reader, take_together, with_progress
from reordertools.base.runtime.workers import Workers
from reordertools.text.corpora.pairs import CorpusReader, Layout, Pairs
from ._lexicon import Lexicon
from ._occurrences import Observer, Occurrences

_BARS = b" ||| "
MAX_WEIGHT = 1e6


class Chunk(NamedTuple):
    pairs: Pairs
    weights: list[float]
    weight_lines: Block | None


class ChunkTally(Protocol):
    """One table's work on one chunk, in a worker."""

    @property
    def observers(self) -> Sequence[Observer]: ...

    def write(self) -> None:
        """Write the occurrences that were just collected. A chunk that is too large for memory has several lots."""

    def result(self) -> Any: ...


class Tally(Protocol):
    """The counts that one table takes from the pass over the corpus."""

    @property
    def start(self) -> Callable[[Chunk, Occurrences], ChunkTally]:
        """The function that starts the work on a chunk. It is sent to the workers."""

    def add(self, result: Any) -> None:
        """Take a chunk's result."""


class _Parser(NamedTuple):
    layout: Layout
    weighted: bool
    refuses_tabs: bool

    def __call__(self, blocks: tuple[Block, ...]) -> Chunk:
        weights = parse_weights(blocks[-1]) if self.weighted else None
        pairs = self.layout.parse(blocks[:-1] if self.weighted else blocks)
        for side in (pairs.source, pairs.target):
            side.refuse(b"|||", "the token ||| would break the table; escape it with Moses's escape-special-chars.perl")
            if self.refuses_tabs:
                side.refuse_bytes(b"\t", "Moses would split a word at this tab; make it a space before aligning")
        pairs.links.require_within(pairs.source.lengths(), pairs.target.lengths())
        return Chunk(pairs, weights or [1.0] * len(pairs.links), blocks[-1] if self.weighted else None)


def count_corpus(
    corpus: CorpusReader,
    weights: Reader | None,
    tallies: Sequence[Tally],
    lexicon: Lexicon | None,
    max_length: int,
    memory: int,
    workers: Workers,
) -> None:
    """Fill the tallies and the lexicon. `memory` is for each process."""
    parse = _Parser(corpus.layout, weights is not None, refuses_tabs=lexicon is not None)
    readers = [*corpus.readers, *([] if weights is None else [weights])]
    chunks = with_progress(_growing_chunks(readers, memory), readers[0])
    if lexicon is not None:
        chunks = _counting_words(lexicon, parse, chunks)
    if not tallies:
        for _ in chunks:
            pass
        return
    count = partial(_count, parse, [tally.start for tally in tallies], max_length, memory)
    for results, cut_short in workers.map(count, chunks):
        for tally, result in zip(tallies, results, strict=True):
            tally.add(result)
        corpus.note_cut_short(cut_short)


def first_phrase(key: bytes) -> bytes:
    """The start that a key shares with all the others of its first phrase."""
    return key[: key.index(_BARS) + len(_BARS)]


def _growing_chunks(readers: Sequence[Reader], memory: int) -> Iterator[tuple[Block, ...]]:
    """Small chunks keep every worker busy on a small corpus; large ones make fewer runs of a large one."""
    largest = max(1 << 14, min(memory // 150, 1 << 23))
    size, read = min(BLOCK_BYTES, largest), 0
    while chunk := take_together(readers, ANY_NUMBER, size):
        yield chunk
        read += size
        size = min(largest, max(size, read // 16))


def _counting_words(
    lexicon: Lexicon, parse: _Parser, chunks: Iterator[tuple[Block, ...]]
) -> Iterator[tuple[Block, ...]]:
    """Pass the chunks on, and count their words into the lexicon on the way.

    That is little work, and doing it here adds the weights in the corpus's order, so they round as Moses's do.
    """
    for blocks in chunks:
        pairs, weights, _ = parse(blocks)
        lexicon.add(pairs.source, pairs.target, pairs.links, weights)
        yield blocks


def _count(
    parse: _Parser,
    starts: Sequence[Callable[[Chunk, Occurrences], ChunkTally]],
    max_length: int,
    memory: int,
    blocks: tuple[Block, ...],
) -> tuple[list[Any], tuple[int, ...]]:
    chunk = parse(blocks)
    found = Occurrences(chunk.pairs.source, chunk.pairs.target, chunk.pairs.links, max_length)
    tallies = [start(chunk, found) for start in starts]
    observers = [observer for tally in tallies for observer in tally.observers]
    while found.collect(memory * 2 // 3, observers):
        for tally in tallies:
            tally.write()
    return [tally.result() for tally in tallies], chunk.pairs.cut_short


def parse_weights(block: Block) -> list[float]:
    weights = []
    for index, line in enumerate(block.lines()):
        try:
            weight = float(line)
        except ValueError:
            weight = -1
        if not 0 <= weight <= MAX_WEIGHT:
            raise block.error(index, f"{line[:40]!r} is not a weight; give one number from 0 to {MAX_WEIGHT:,.0f}")
        weights.append(abs(weight))  # -0.0 passes the test above
    return weights
