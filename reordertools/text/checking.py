"""What in a corpus would stop a long run, or be dropped from it."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from reordertools.alignment.corpus import Layout
from reordertools.errors import InputError
from reordertools.formats._links import parse_links
from reordertools.formats._text import parse_text
from reordertools.formats.blocks import Block, Reader, UnequalLengthError, read_together
from reordertools.formats.pasted import split_pasted
from reordertools.runtime.workers import Workers
from reordertools.text.cleaning import GIZA_RATIO
from reordertools.text.rawness import ADVICE, LINES_JUDGED, first_raw

_LINES_LISTED = 10
_ESCAPE = "escape them with Moses's escape-special-chars.perl"
_CLEAN = "clean-corpus-n.perl removes such pairs"
# Kind: whether our tools would stop, and what it means.
_KINDS = {
    "unreadable": (True, "the corpus cannot be read to its end"),
    "unequal lengths": (True, "the files do not have one line for each pair"),
    "bad line": (True, "the line cannot be split into source, target and links"),
    "bad links": (True, "links are malformed or out of range"),
    "token |||": (True, f"it would break a phrase or reordering table; {_ESCAPE}"),
    "reserved word": (True, f"a language model cannot hold <s>, </s> or <unk> as a target word; {_ESCAPE}"),
    "raw text": (False, f"the first {LINES_JUDGED} lines show text that is not cut into words; {ADVICE}"),
    "special characters": (False, f"Moses reads | as a factor mark, and < > [ ] as markup; {_ESCAPE}"),
    "unusual spaces": (
        False,
        "tabs and control or space characters inside a token, where other tools may split",
    ),
    "empty side": (False, f"Moses and GIZA++ drop these; {_CLEAN}"),
    "too long": (False, f"GIZA++ cuts sentences of over {{most}} words short; {_CLEAN}"),
    "length ratio": (
        False,
        f"GIZA++ cuts a side that is over {GIZA_RATIO} times as long as the other; {_CLEAN}",
    ),
    "no links": (False, "no phrase pair is extracted from these"),
}
_SPECIAL = re.compile(r"[|<>\[\]]")
_UNUSUAL = re.compile(r"[^\S ]|[\x00-\x1f\x7f]")


@dataclass(frozen=True)
class Finding:
    """One kind of trouble. `lines` holds the first ten pairs that have it, and `detail` is about the first."""

    kind: str
    is_error: bool
    count: int
    lines: tuple[int, ...]
    meaning: str
    detail: str


@dataclass(frozen=True)
class CorpusReport:
    pairs: int
    findings: tuple[Finding, ...]


class _Checked(NamedTuple):
    pairs: int
    found: list[tuple[str, int, str]]  # kind, index in the chunk, detail


def find_troubles(readers: list[Reader], layout: Layout, max_length: int, jobs: int | None) -> CorpusReport:
    findings: dict[str, Finding] = {}

    def note(kind: str, line: int, detail: str) -> None:
        is_error, meaning = _KINDS[kind]
        known = findings.get(kind) or Finding(kind, is_error, 0, (), meaning.format(most=max_length), detail)
        findings[kind] = replace(known, count=known.count + 1, lines=(*known.lines, line)[:_LINES_LISTED])

    pairs = 0
    try:
        if raw := first_raw(readers):
            name, rawness = raw
            for line in rawness.lines:
                note("raw text", line, f"{name} looks {rawness.kind}")
        with Workers(jobs) as workers:
            for checked in workers.map(partial(_check, layout, max_length), read_together(readers)):
                for kind, index, detail in checked.found:
                    note(kind, pairs + index + 1, detail)
                pairs += checked.pairs
    except InputError as error:
        if error.line is None:
            raise
        note(
            "unequal lengths" if isinstance(error, UnequalLengthError) else "unreadable",
            error.line,
            str(error),
        )
    return CorpusReport(pairs, tuple(findings[kind] for kind in _KINDS if kind in findings))


def _single_lines(block: Block) -> Iterator[Block]:
    lines = zip(block.numbers, block.data.split(b"\n"), strict=False)
    return (Block(block.name, [number], line + b"\n") for number, line in lines)


def _check(layout: Layout, max_length: int, chunk: tuple[Block, ...]) -> _Checked:
    if layout.form == "giza":
        chunk = tuple(side.block._replace(data=side.to_bytes()) for side in layout.parse_sorted(chunk)[:3])
    found = []
    for index, row in enumerate(zip(*map(_single_lines, chunk), strict=True)):
        found += [(kind, index, detail) for kind, detail in _troubles(row, max_length)]
    return _Checked(len(chunk[0].numbers), found)


def _troubles(row: tuple[Block, ...], max_length: int) -> Iterator[tuple[str, str]]:
    try:
        row = split_pasted(row[0]) if len(row) == 1 else row
    except InputError as error:
        yield "bad line", str(error)
        return
    source, target = sides = parse_text(row[0])[0], parse_text(row[1])[0]
    shorter, longer = sorted(map(len, sides))
    if len(row) > 2:
        try:
            links = parse_links(row[2])
            links.require_within([len(source)], [len(target)])
            if shorter and not links[0]:
                yield "no links", ""
        except InputError as error:
            yield "bad links", str(error)
    words = source + target
    tests: dict[str, tuple[list[str], Callable[[str], object]]] = {
        "token |||": (words, "|||".__eq__),
        "reserved word": (target, {"<s>", "</s>", "<unk>"}.__contains__),
        "special characters": (words, _SPECIAL.search),
        "unusual spaces": (words, _UNUSUAL.search),
    }
    for kind, (looked_at, has) in tests.items():
        if word := next(filter(has, looked_at), None):
            yield kind, f"the token {word[:40]!r}"
    sizes = f"{len(source)} source and {len(target)} target words"
    if not shorter:
        yield "empty side", sizes
    elif longer > GIZA_RATIO * shorter:
        yield "length ratio", sizes
    if longer > max_length:
        yield "too long", sizes
