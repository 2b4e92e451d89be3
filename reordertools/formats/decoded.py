"""What a decoder may be told about a sentence of tokens, and what it tells of its translation."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from reordertools.files.blocks import Block

Link = tuple[int, int]  # the positions of a source token and of a target token


class Forced(NamedTuple):
    """The source tokens from `first` up to `end` must give these target tokens, side by side."""

    first: int
    end: int
    tokens: Sequence[str]
    is_term: bool  # or else it is a placeholder or the like, which is its own translation


class Barred(NamedTuple):
    """A target token that a translation should have only as a copy of a source token."""

    token: str


Constraints = Sequence[Forced | Barred]


class Decoded(NamedTuple):
    tokens: list[str]
    links: list[Link]
    unknown: list[int]  # the source tokens that were copied, for want of a translation
    score: float


class Decoder(Protocol):
    can_fork: bool  # or else it has threads of its own
    chunk_bytes: int  # how much text it is best given at once

    def decode(self, block: Block, forced: Sequence[Constraints]) -> list[Decoded]:
        """A translation of each line of tokens. It should have the line's `forced` words, but it may fail to."""

    def close(self) -> None: ...
