"""The interfaces of translation: what a system is given and returns, and the same for the decoder inside it."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from reordertools.base.io.blocks import Block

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
    unknown: list[int]  # the source tokens that were copied, because they have no translation
    score: float


class Decoder(Protocol):
    can_fork: bool  # or else it has threads of its own
    chunk_bytes: int  # how much text it is best given at once

    def decode(self, block: Block, forced: Sequence[Constraints]) -> list[Decoded]:
        """A translation of each line of tokens. It should have the line's `forced` words, but it may fail to."""

    def close(self) -> None: ...


class Message(NamedTuple):
    """A line of text, or an entry of a PO file, which may have line breaks."""

    number: int  # of its line in the file
    text: str
    formats: frozenset[str] = frozenset()  # gettext's names for its kinds of placeholders, such as `c`
    is_code: bool = False  # a line of a script or the like, which is copied


class Translation(NamedTuple):
    """A line's translation, with its word alignment, its unknown words and its score.

    Each of the `links` is a span of the source line and a span of `text`, as `((start, end), (start, end))` in
    characters. `unknown` has the source's words that were copied because they have no translation. `score` is the sum
    of the decoder's scores for the line's sentences; higher is better, but it falls with a line's length. If
    `is_exact_match`, the whole text is from the corpus or the corrections. It then has the score 0, and only those
    links that the decoder's own translation confirms.
    """

    text: str
    links: list[tuple[tuple[int, int], tuple[int, int]]]
    unknown: list[str]
    score: float
    is_exact_match: bool = False
