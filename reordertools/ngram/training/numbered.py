"""Text as word numbers in a scratch file, and the language model of such a file."""

import os
from collections.abc import Iterable, Iterator

from reordertools.lm.kneser_ney import automaton_rows
from reordertools.storage.mapped import save_arrays

_PIECE_BYTES = 1 << 18


def read_numbers(path: str) -> Iterator[bytes]:
    """Yield a file of 32-bit word numbers in batches. It has END after each sentence."""
    with open(path, "rb") as file:
        while piece := file.read(_PIECE_BYTES):
            yield piece


def write_model(text: Iterable[bytes], order: int, path: str, memory: int, prunes: bool = False) -> None:
    save_arrays([automaton_rows(text, order, memory, os.path.dirname(path), prunes)], path)


def write_model_of_file(text: str, order: int, path: str, memory: int, prunes: bool = False) -> None:
    write_model(read_numbers(text), order, path, memory, prunes)
