"""`reorder-words`."""

import os
import re
from functools import partial
from itertools import groupby
from typing import Any, NamedTuple

import kenlm

from reordertools.errors import InputError, OptionError, require_choice, require_range
from reordertools.formats._text import parse_text
from reordertools.formats.blocks import Block, LineReader, read_blocks
from reordertools.formats.output import open_output
from reordertools.formats.overwrites import refuse_overwrites
from reordertools.formats.pasted import require_one_column
from reordertools.formats.streams import File
from reordertools.lm.ordering import METHODS, Limit, Ordering, limit_of
from reordertools.runtime.files import StrPath, scratch_folder
from reordertools.runtime.workers import Workers

FORMATS = ("text", "order")
_CHUNK_BYTES = 1 << 11
_READ_BY_KENLM = (b"mmap lm ", b"\\data\\\n", b"\n\\data\\\n")


class _Job(NamedTuple):
    ordering: Ordering
    separator: str | None
    factor: int | None
    format: str
    n_best: int | None


def order_words(
    input: File = "-",
    output: File = "-",
    *,
    lm: StrPath,
    method: str = "beam",
    k: int = 4,
    l: int | None = None,  # noqa: E741 (the paper's name)
    beam: int | None = None,
    end_symbol: bool = False,
    phrases: str | None = None,
    format: str = "text",
    n_best: int | None = None,
    factor: int | None = None,
    encoding: str = "utf-8",
    jobs: int | None = None,
) -> None:
    """Write each line in the order that the KenLM model `lm` (ARPA or binary) scores best.

    `method` is `beam`, `exact`, or `local` with `k` and `l` (by default 3, or `k` if that is less).
    `exact` takes lines of up to 18 units, and `local` with a `k` over 8 takes up to 12.
    By default the `beam` is wide on short lines and narrower on long ones.
    With `phrases`, that token separates units that move whole; it is not written, and an `order` counts units.
    """
    require_choice("method", method, METHODS)
    require_choice("format", format, FORMATS)
    require_range("-k", k, 1, 1000)
    keep = min(3, k) if l is None else l
    require_range("-l", keep, 1, k)
    require_range("--beam", 1 if beam is None else beam, 1, 1e9)
    require_range("--n-best", 1 if n_best is None else n_best, 1, 1e6)
    if phrases is not None and (not phrases or " " in phrases):
        raise OptionError("--phrases takes one token, such as '|||'")
    written = "n-best list" if n_best else "orders" if format == "order" else "text"
    refuse_overwrites({"text": input, "language model": lm}, {written: output})
    lines = LineReader(input, encoding)
    with open_output(output) as out, Workers(1 if lines.typed else jobs) as workers:
        job = _Job(Ordering(_load(os.fspath(lm)), method, k, keep, beam, end_symbol), phrases, factor, format, n_best)
        blocks = read_blocks(lines, size=_CHUNK_BYTES)
        if limit := limit_of(method, k):
            # Checked a large block ahead, so that a long line is refused before hours go into the others.
            blocks = (part for block in read_blocks(lines) for part in _short_enough(block, phrases, limit))
        for text in workers.map(partial(_order, job), blocks):
            out.write(text)


def _load(path: str) -> Any:
    config = kenlm.Config()
    config.show_progress = False
    config.arpa_complain = kenlm.ARPALoadComplain.NONE
    opening = b""
    if os.path.isfile(path) and os.access(path, os.R_OK):
        with open(path, "rb") as file:
            opening = file.read(16)
    try:
        if opening.startswith(_READ_BY_KENLM):
            return kenlm.Model(path, config)
        with scratch_folder() as folder:  # compressed, in a pipe, or saved in another way
            with open_output(plain := os.path.join(folder, "model.arpa")) as out:
                for block in read_blocks(LineReader(path)):
                    out.write(block.data)
            return kenlm.Model(plain, config)
    except (OSError, UnicodeError) as error:
        reason = re.sub(r"(?s)^.* threw \w+(?: because `.*?')?\.?", "", str(error)).strip(" ()\n")
        cause = f"KenLM cannot load this model ({' '.join(reason.split())[:200]}); make one with reorder-lm"
        raise InputError(path, None, cause) from None


def _units(words: list[str], separator: str | None) -> list[tuple[str, ...]]:
    if separator is None:
        return [(word,) for word in words]
    return [tuple(unit) for between, unit in groupby(words, separator.__eq__) if not between]


def _short_enough(block: Block, separator: str | None, limit: Limit) -> list[Block]:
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


def _order(job: _Job, block: Block) -> bytes:
    text = parse_text(block)
    lines = [_units(words, job.separator) for words in text]
    bare = parse_text(block._replace(data=Block.of(map(_joined, lines)).data))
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
