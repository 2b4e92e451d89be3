"""Loading an ARPA file for our compiled searches."""

from reordertools.errors import InputError
from reordertools.formats.blocks import LineReader, read_blocks
from reordertools.formats.streams import File
from reordertools.lm._arpa import ArpaModel, read_arpa


def load_arpa(file: File) -> ArpaModel:
    lines = LineReader(file)
    return read_arpa(lines.name, read_blocks(lines))


def require_arpa(copy: str, name: str) -> None:
    """A fault in the copy is reported under the original's name."""
    try:
        load_arpa(copy)
    except InputError as error:
        raise InputError(name, error.line, error.cause) from None
