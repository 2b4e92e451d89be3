"""`reorder-words`: put each line's words or phrases in the order that a language model scores best (He and Liang)."""

import os
import re
from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from itertools import groupby
from typing import Any, NamedTuple

from reordertools.base import options
from reordertools.base.declarations import checked
from reordertools.base.errors import InputError, OptionError, ReorderError
from reordertools.base.formats._text import parse_text
from reordertools.base.formats.pasted import require_one_column
from reordertools.base.io.blocks import Block, LineReader, read_blocks
from reordertools.base.io.output import open_output, refuse_overwrites
from reordertools.base.io.streams import File
from reordertools.base.runtime.workers import Workers
from reordertools.base.storage.mapped import MappedFile
from reordertools.text.lm._arpa import load_arpa
from reordertools.text.lm._automaton import ROW_BYTES, Automaton
from ._beam import best_orders
from ._local import local_orders
from ._transitions import Transitions

_BINARY = b"mmap lm "
_TOO_HIGH = re.compile(r"has order (\d+) but KenLM was compiled to support up to (\d+)")
_BEAM_STEPS = 50_000_000
_CHUNK_BYTES = 1 << 11


class LanguageModel(NamedTuple):
    scorer: Any  # an `Automaton`, or a `kenlm.Model`
    numbers: dict[str, int] | None  # of an automaton's words; it has 0 for an unknown one
    new_state: Any = None  # KenLM's class of states

    def knows(self, word: str) -> bool:
        return bool(self.numbers.get(word)) if self.numbers else word in self.scorer


def load_language_model(model: File) -> LanguageModel:
    if isinstance(model, str | os.PathLike) and os.path.isfile(model) and os.access(model, os.R_OK):
        with open(model, "rb") as file:
            if file.read(len(_BINARY)) == _BINARY:
                return _load_binary(os.fspath(model))
    words, rows = load_arpa(model)
    automaton = Automaton(*MappedFile.holding("the language model", [rows]).arrays(ROW_BYTES))
    return LanguageModel(automaton, {word: number for number, word in enumerate(words)})


def _load_binary(path: str) -> LanguageModel:
    try:
        import kenlm
    except ImportError:
        # Two packages hold this module, and removing either takes it from both.
        raise ReorderError("KenLM is missing; run `pip install --force-reinstall ufal.kenlm`") from None
    config = kenlm.Config()
    config.show_progress = False
    try:
        return LanguageModel(kenlm.Model(path, config), None, kenlm.State)
    except (OSError, UnicodeError) as error:
        if found := _TOO_HIGH.search(str(error)):
            cause = f"the model has order {found[1]}, but this KenLM was compiled for orders up to {found[2]}"
        else:
            reason = re.sub(r"(?s)^.* threw \w+(?: because `.*?')?\.?", "", str(error)).strip(" ()\n")
            cause = f"KenLM cannot load this model ({' '.join(reason.split())[:200]})"
        raise InputError(path, None, f"{cause}; give the ARPA file that it was built from") from None


def default_beam(units: int, kinds: int) -> int:
    """Wide where the optimum is within cheap reach, 50 on long lines, and narrower still past a thousand words."""
    return max(1, min(max(50, 1_000_000 // (units**3 or 1)), _BEAM_STEPS // (units * kinds or 1)))


class Limit(NamedTuple):
    """The most units that a line may have for a search to end in good time."""

    units: int
    search: str
    advice: str


def limit_of(method: str, look: int) -> Limit | None:
    if method == "exact":
        return Limit(options.MOST_EXACT_UNITS, "exact search", "use --method beam")
    if method == "local" and look > options.MOST_LOOK_AHEAD:
        advice = f"use -k {options.MOST_LOOK_AHEAD} or less, or --method beam"
        return Limit(options.MOST_UNITS_AT_ANY_LOOK_AHEAD, f"-k {look}", advice)
    return None


class Ordering(NamedTuple):
    model: LanguageModel
    method: str
    look: int
    keep: int
    beam: int | None
    end_symbol: bool

    def best(self, units: Sequence[tuple[str, ...]], count: int) -> list[tuple[list[int], float]]:
        """Up to `count` of (positions of the units, log10 score), best first."""
        places = defaultdict(list)
        for position, unit in enumerate(units):
            places[unit].append(position)
        kinds = sorted(places)  # so the search cannot tell how the line was scrambled
        table = Transitions(self.model, kinds, [len(places[kind]) for kind in kinds], self.end_symbol)
        if self.method == "local":
            found = local_orders(table, self.look, self.keep, self._twins(kinds))[:count]
        else:
            beam = self.beam or default_beam(len(units), len(kinds))
            found = best_orders(table, beam if self.method == "beam" else 0, count)
        orders = []
        for sequence, score in found:
            unused = [iter(places[kind]) for kind in kinds]
            orders.append(([next(unused[kind]) for kind in sequence], score))
        return orders

    def _twins(self, kinds: Sequence[tuple[str, ...]]) -> list[int]:
        """For each kind of unit, the last before it that differs only in unknown words, or -1."""
        latest: dict[tuple[str | None, ...], int] = {}
        twins = []
        for number, kind in enumerate(kinds):
            as_scored = tuple(word if self.model.knows(word) else None for word in kind)
            twins.append(latest.get(as_scored, -1))
            latest[as_scored] = number
        return twins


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
    """Write each line in the order that the language model `lm` (ARPA, or KenLM's binary form) scores best.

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
        ordering = Ordering(load_language_model(lm), method, k, keep, beam, end_symbol)
        job = _LineOrderer(ordering, phrases, factor, format, n_best)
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
    return [Block.of(lines[at : at + 16], block.name, block.numbers[at]) for at in range(0, len(lines), 16)]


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
