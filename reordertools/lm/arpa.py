"""Loading an ARPA file for our compiled searches."""

from reordertools.formats.blocks import LineReader, read_blocks
from reordertools.formats.streams import File
from reordertools.lm._arpa import ArpaModel, read_arpa


def load_arpa(file: File) -> ArpaModel:
    lines = LineReader(file)
    return read_arpa(lines.name, read_blocks(lines))
