"""Reading an ARPA file for our compiled searches."""

from collections.abc import Iterator
from typing import NamedTuple

from reordertools.files.blocks import LineReader, read_blocks
from reordertools.files.streams import File
from reordertools.formats._vocabulary import Vocabulary
from reordertools.lm._arpa import read_arpa


class Arpa(NamedTuple):
    words: Vocabulary
    rows: Iterator[bytes]  # of an `Automaton`, in pieces


def load_arpa(file: File) -> Arpa:
    lines = LineReader(file)
    return Arpa(*read_arpa(lines.name, read_blocks(lines)))
