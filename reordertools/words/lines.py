"""Lines of text as units to order, and their orders as lines again."""

from itertools import groupby
from typing import NamedTuple

from reordertools.files.blocks import Block
from reordertools.formats._text import parse_text
from reordertools.formats.pasted import require_one_column
from reordertools.words.ordering import Limit, Ordering


class Job(NamedTuple):
    ordering: Ordering
    separator: str | None
    factor: int | None
    format: str
    n_best: int | None


def _units(words: list[str], separator: str | None) -> list[tuple[str, ...]]:
    if separator is None:
        return [(word,) for word in words]
    return [tuple(unit) for between, unit in groupby(words, separator.__eq__) if not between]


def short_enough(block: Block, separator: str | None, limit: Limit) -> list[Block]:
    """The block in parts of a few lines."""
    for line, words in enumerate(parse_text(block)):
        if (size := len(_units(words, separator))) > limit.units:
            what = "words" if separator is None else "phrases"
            cause = f"{size} {what} are over the limit of {limit.units} for {limit.search}; {limit.advice}"
            raise block.error(line, cause)
    lines = block.lines()
    return [
        Block.of(lines[at : at + 16], block.name)._replace(numbers=block.numbers[at : at + 16])
        for at in range(0, len(lines), 16)
    ]


def order_block(job: Job, block: Block) -> bytes:
    text = parse_text(block)
    lines = [_units(words, job.separator) for words in text]
    bare = parse_text(block.with_lines(map(_joined, lines)))
    require_one_column(bare)
    if job.n_best:
        bare.refuse(b"|||", "the token ||| would break the n-best list; escape it, or pass --phrases '|||'")
    written = []
    for number, units, seen in zip(block.numbers, lines, map(iter, bare.factor(job.factor)), strict=True):
        scored = [tuple(next(seen) for _ in unit) for unit in units]
        for order, score in job.ordering.best(scored, job.n_best or 1):
            line = " ".join(map(str, order)) if job.format == "order" else _joined([units[at] for at in order])
            written.append(f"{number - 1} ||| {line} ||| LM= {score:g} ||| {score:g}\n" if job.n_best else f"{line}\n")
    return "".join(written).encode()


def _joined(units: list[tuple[str, ...]]) -> str:
    return " ".join(word for unit in units for word in unit)
