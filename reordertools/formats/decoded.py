"""What a decoder may be told about a sentence of tokens, and what it tells of its translation."""

from collections.abc import Sequence
from typing import NamedTuple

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
