"""Sentence pairs without links, in two files or in one."""

from collections.abc import Iterator
from typing import NamedTuple

from reordertools.errors import InputError
from reordertools.formats._text import Sentences, parse_text
from reordertools.formats.blocks import BLOCK_BYTES, Block, LineReader, read_together
from reordertools.formats.giza import holds_giza
from reordertools.formats.pasted import pair_separator, split_pairs
from reordertools.formats.streams import File

# Chunks are cut by their number of pairs, so that both forms of a corpus give the aligner the same batches.
_PAIRS_IN_CHUNK = 1000
_MOST_CHUNK_BYTES = 4 << 20


class PairLayout(NamedTuple):
    """How to parse a chunk."""

    separator: str | None  # None for two files
    factor: int | None

    def parse(self, chunk: tuple[Block, ...]) -> tuple[Sentences, Sentences]:
        source, target = split_pairs(chunk[0], self.separator) if self.separator else chunk
        return parse_text(source).factor(self.factor), parse_text(target).factor(self.factor)


class PairReader:
    def __init__(self, files: list[File], factor: int | None, encoding: str) -> None:
        self.readers = [LineReader(file, encoding) for file in files]
        first = self.readers[0]
        self.name = first.name
        if len(files) == 1 and holds_giza(first):
            cause = "this is one direction of GIZA++; give both with --giza FORWARD REVERSE"
            raise InputError(first.name, 1, cause)
        separator = pair_separator(first.peek(1 if first.typed else BLOCK_BYTES)) if len(files) == 1 else None
        self.layout = PairLayout(separator, factor)

    def chunks(self) -> Iterator[tuple[Block, ...]]:
        return read_together(self.readers, _PAIRS_IN_CHUNK, _MOST_CHUNK_BYTES)
