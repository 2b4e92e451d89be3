"""`reorder-words`: put the words or phrases of each line in the order that a language model scores best."""

from functools import partial
from itertools import groupby
from typing import NamedTuple

from reordertools import options
from reordertools.declarations import checked
from reordertools.errors import OptionError
from reordertools.files.blocks import Block, LineReader, read_blocks
from reordertools.files.output import open_output
from reordertools.files.overwrites import refuse_overwrites
from reordertools.files.streams import File
from reordertools.formats._text import parse_text
from reordertools.formats.pasted import require_one_column
from reordertools.runtime.workers import Workers
from reordertools.words.ordering import Limit, Ordering, limit_of, load_language_model

_CHUNK_BYTES = 1 << 11


@checked(options.WORDS)
def order_words(
    input: File = "-",
    output: File = "-",
    *,
    lm: File,
    method: str = options.WORDS_METHOD.default,
    k: int = options.LOOK_AHEAD.default,
    l: int | None = None,  # noqa: E741 (the paper's name)
    beam: int | None = None,
    end_symbol: bool = False,
    phrases: str | None = None,
    format: str = options.WORDS_FORMAT.default,
    n_best: int | None = None,
    factor: int | None = None,
    encoding: str = options.ENCODING.default,
    jobs: int | None = None,
) -> None:
    """Write each line in the order that the KenLM model `lm` (ARPA or binary) scores best.

    `method` is `beam`, `exact`, or `local` with `k` and `l` (by default 3, or `k` if that is less).
    `exact` takes lines of up to 18 units, and `local` with a `k` over 8 takes up to 12.
    By default the `beam` is wide on short lines and narrower on long ones.
    With `phrases`, that token separates units that move whole; it is not written, and an `order` counts units.
    """
    keep = min(options.USUAL_UNITS_KEPT, k) if l is None else l
    options.UNITS_KEPT._replace(limits=(1, k)).check(keep)
    if phrases is not None and (not phrases or " " in phrases):
        raise OptionError("--phrases takes one token, such as '|||'")
    written = "n-best list" if n_best else "orders" if format == "order" else "text"
    refuse_overwrites({"text": input, "language model": lm}, {written: output})
    lines = LineReader(input, encoding)
    with open_output(output) as out, Workers(jobs, line_buffered=lines.is_line_buffered) as workers:
        job = _LineOrderer(
            Ordering(load_language_model(lm), method, k, keep, beam, end_symbol), phrases, factor, format, n_best
        )
        blocks = read_blocks(lines, size=_CHUNK_BYTES)
        if limit := limit_of(method, k):
            # Checked a large block ahead, so that a long line is refused before hours go into the others.
            blocks = (part for block in read_blocks(lines) for part in short_enough(block, phrases, limit))
        out.write_all(workers.map(partial(order_block, job), blocks))


class _LineOrderer(NamedTuple):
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


def order_block(job: _LineOrderer, block: Block) -> bytes:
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
