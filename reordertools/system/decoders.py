"""The two decoders behind one interface."""

import os
from collections.abc import Sequence
from typing import Any, Protocol

from reordertools.errors import ReorderError
from reordertools.files.blocks import Block
from reordertools.formats.decoded import Constraints, Decoded
from reordertools.moses.decoder import MosesDecoder
from reordertools.moses.markup import restore_markup
from reordertools.ngram.search.decoding import NgramDecoder
from reordertools.storage.locations import recall
from reordertools.system.folder import DECODER, Description


class Decoder(Protocol):
    can_fork: bool  # or else it has threads of its own
    chunk_bytes: int  # how much text it is best given at once

    def decode(self, block: Block, forced: Sequence[Constraints]) -> list[Decoded]:
        """A translation of each line of tokens. It should have the line's `forced` words, but it may fail to."""

    def close(self) -> None: ...


def open_decoder(folder: str, described: Description, moses: str | None, threads: int) -> Decoder:
    """A kept system's decoder. `moses` and `threads` are for a system that Moses decodes."""
    if not described.moses:
        return NgramDecoder(os.path.join(folder, DECODER))
    top = moses or os.environ.get("MOSES") or described.moses_path or recall(described.moses)
    if not top:
        raise ReorderError("this system needs Moses; name its folder with --moses, or set MOSES")
    running = top, "moses.ini", described.moses_flags, threads, os.path.join(folder, DECODER)
    # Raw text loses its escapes when its tokens are joined.
    return MosesDecoder(*running) if described.is_raw else _InOwnSpelling(described.escapes, *running)


class _InOwnSpelling(MosesDecoder):
    """Moses, with its escapes turned back into what the corpus wrote."""

    def __init__(self, escapes: list[str] | None, *running: Any) -> None:
        super().__init__(*running)
        self._escapes = escapes

    def decode(self, block: Block, forced: Sequence[Constraints]) -> list[Decoded]:
        pairs = zip(super().decode(block, forced), block.lines(), strict=True)
        return [one._replace(tokens=restore_markup(one.tokens, source, self._escapes)) for one, source in pairs]
