"""`reordertools check`: what in a corpus would stop a long run, or be dropped from it."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import NamedTuple

from reordertools.base import options
from reordertools.base.declarations import checked
from reordertools.base.errors import InputError
from reordertools.base.formats._links import Links, parse_links
from reordertools.base.formats._text import Sentences, parse_text
from reordertools.base.formats.pasted import usual_columns
from reordertools.base.io.blocks import (
    ANY_NUMBER,
    BLOCK_BYTES,
    Block,
    LineReader,
    Reader,
    UnequalLengthError,
    require_text,
    take_together,
    with_progress,
)
from reordertools.base.io.output import refuse_overwrites
from reordertools.base.io.streams import File
from reordertools.base.options import GIZA_RATIO
from reordertools.base.runtime.workers import Workers
from reordertools.text.corpora.pairs import CorpusReader, Layout, pairs_in
from reordertools.text.rawness import ADVICE, LINES_JUDGED, first_raw
from .corpus import AlignedCorpus, GizaLayout, files_of, open_aligned

_LINES_LISTED = 10
_ESCAPE = "escape them with Moses's escape-special-chars.perl"
_CLEAN = "clean-corpus-n.perl removes such pairs"
# Kind: whether our tools would stop, and what it means.
_KINDS = {
    "unreadable": (True, "the corpus cannot be read to its end"),
    "not text": (True, "the line has a byte that is not in the encoding; name the right one with --encoding"),
    "one side": (True, "a corpus has source and target between tabs or ` ||| `; to check one text, use --source"),
    "no pairs": (True, "there is nothing to learn from"),
    "unequal lengths": (True, "the files do not have one line for each pair"),
    "bad line": (True, "the line cannot be split into the corpus's columns"),
    "bad links": (True, "links are malformed or out of range"),
    "token |||": (True, f"it would break a phrase or reordering table; {_ESCAPE}"),
    "reserved word": (True, f"a language model cannot hold <s>, </s> or <unk> as a target word; {_ESCAPE}"),
    "tab": (True, "reordering, parsing and language models refuse a tab inside a sentence; replace it with a space"),
    "carriage return": (True, "a language model cannot hold one inside a target word; remove it"),
    "raw text": (False, f"the first {LINES_JUDGED} lines show text that is not cut into words; {ADVICE}"),
    "special characters": (False, f"Moses reads | as a factor mark, and < > [ ] as markup; {_ESCAPE}"),
    "unusual spaces": (False, "control or space characters inside a token, where other tools may split"),
    "empty side": (False, f"Moses and GIZA++ drop these; {_CLEAN}"),
    "too long": (False, f"GIZA++ cuts sentences of over {{most}} words short; {_CLEAN}"),
    "length ratio": (False, f"GIZA++ cuts a side that is over {GIZA_RATIO} times as long as the other; {_CLEAN}"),
    "no links": (False, "no phrase pair is extracted from these"),
}
_SPECIAL = re.compile(r"[|<>\[\]]")
_UNUSUAL = re.compile(r"(?!\t)(?:[^\S ]|[\x00-\x1f\x7f])")


@dataclass(frozen=True)
class Finding:
    """One kind of problem. `lines` has the first ten lines that have it, and `detail` describes the first."""

    kind: str
    is_error: bool
    count: int
    lines: tuple[int, ...]
    meaning: str
    detail: str


@dataclass(frozen=True)
class CorpusReport:
    """The number of sentence pairs that were read, and each kind of problem that was found."""

    pairs: int
    findings: tuple[Finding, ...]


class Findings:
    def __init__(self, max_length: int) -> None:
        self._max_length = max_length
        self._lines: defaultdict[str, list[int]] = defaultdict(list)
        self._counts: Counter[str] = Counter()
        self._details: dict[str, str] = {}

    def note(self, kind: str, line: int, detail: str) -> None:
        self._counts[kind] += 1
        self._details.setdefault(kind, detail)
        self._lines[kind] = sorted([*self._lines[kind], line])[:_LINES_LISTED]

    def __iter__(self) -> Iterator[Finding]:
        for kind, (is_error, meaning) in _KINDS.items():
            if count := self._counts[kind]:
                meaning = meaning.format(most=self._max_length)
                yield Finding(kind, is_error, count, tuple(self._lines[kind]), meaning, self._details[kind])


@checked(options.CHECK)
def check_corpus(
    corpus: AlignedCorpus, *, max_length: int = options.CHECK_MAX_LENGTH.default, jobs: int | None = None
) -> CorpusReport:
    """Read a whole corpus, and report what would stop a long run or be dropped from it.

    Links are optional: `file` may hold pairs alone, and `source` or `target` may be the only text.
    """
    not_text: list[InputError] = []
    findings = Findings(max_length)
    reader = _open(corpus, partial(CheckedLines, not_text), findings)
    pairs = _find_problems(reader.readers, reader.layout, findings, max_length, jobs)
    for fault in not_text:
        findings.note("not text", fault.line or 0, str(fault))
    return CorpusReport(pairs, tuple(findings))


def _open(corpus: AlignedCorpus, open_lines: Callable[[File, str], LineReader], findings: Findings) -> CorpusReader:
    refuse_overwrites(files_of(corpus), {})
    texts = [file for file in (corpus.source, corpus.target) if file is not None]
    if texts and all(given is None for given in (corpus.file, corpus.links, corpus.giza, corpus.heuristic)):
        return CorpusReader([open_lines(file, corpus.encoding) for file in texts], Layout())
    reader = open_aligned(corpus, options.USUAL_HEURISTIC, open_lines)
    first = reader.readers[0]
    if not reader.layout.separator or not isinstance(first, LineReader) or (columns := usual_columns(first.peek())) > 2:
        return reader
    reader = pairs_in([first])
    if columns == 1:
        findings.note("one side", 1, f"{first.name} has one column")
    return reader if columns == 2 else CorpusReader([first], Layout())


class CheckedLines(LineReader):
    """Notes the lines that are not text, and reads on with a stand-in for each bad byte."""

    def __init__(self, faults: list[InputError], file: File, encoding: str) -> None:
        super().__init__(file, encoding)
        self._faults = faults

    def _checked(self, block: Block) -> Block:
        if not _text_fault(block):
            return block
        self._faults += filter(None, map(_text_fault, _records(block, len(block.numbers))))
        return block._replace(data=block.data.replace(b"\0", b"?").decode(errors="replace").encode())


class _Checked(NamedTuple):
    pairs: int
    found: list[tuple[str, int, str]]  # kind, index in the chunk, detail


def _find_problems(readers: list[Reader], layout: Layout, findings: Findings, max_length: int, jobs: int | None) -> int:
    """Fill the findings, and return the number of pairs."""

    def check_surplus(reader: Reader, block: Block) -> None:
        if layout == Layout() and (side := readers.index(reader)) < 2:
            for line, words in zip(block.numbers, parse_text(block), strict=True):
                for kind, detail in _word_problems(words, words * side):
                    findings.note(kind, line, detail)

    pairs = 0
    try:
        if raw := first_raw(readers):
            name, rawness = raw
            for line in rawness.lines:
                findings.note("raw text", line, f"{name} looks {rawness.kind}")
        chunks = iter(lambda: take_together(readers, ANY_NUMBER, BLOCK_BYTES, check_surplus), None)
        with Workers(jobs) as workers:
            for result in workers.map(partial(_check, layout, max_length), with_progress(chunks, readers[0])):
                for kind, index, detail in result.found:
                    findings.note(kind, pairs + index + 1, detail)
                pairs += result.pairs
        if not pairs:
            findings.note("no pairs", 1, f"{readers[0].name} is empty")
    except InputError as error:
        if error.line is None:
            raise
        kind = "unequal lengths" if isinstance(error, UnequalLengthError) else "unreadable"
        findings.note(kind, error.line, str(error))
    return pairs


def _text_fault(block: Block) -> InputError | None:
    try:
        require_text(block)
    except InputError as error:
        return error
    return None


def _records(block: Block, count: int) -> Iterator[Block]:
    lines, size = block.data.split(b"\n"), len(block.numbers) // count
    for at in range(0, len(block.numbers), size):
        yield Block(block.name, block.numbers[at : at + size], b"\n".join(lines[at : at + size]) + b"\n")


def _check(layout: Layout, max_length: int, chunk: tuple[Block, ...]) -> _Checked:
    """A reader stops at its first fault, so a chunk that has one is read again, a pair at a time."""
    count = len(chunk[0].numbers) // (3 if isinstance(layout, GizaLayout) else 1)
    try:
        return _Checked(count, list(_problems(*_read(layout, chunk), max_length)))
    except InputError as error:
        first_fault = error
    found = []
    for index, row in enumerate(zip(*(_records(block, count) for block in chunk), strict=True)):
        found += [(kind, index, detail) for kind, _, detail in _problems_of_pair(layout, row, max_length)]
    if not any(kind in ("bad line", "bad links") for kind, _, _ in found):  # as when ids change their count
        found.append(("bad links", (first_fault.line or 0) - chunk[-1].numbers[0], str(first_fault)))
    return _Checked(count, found)


def _read(layout: Layout, chunk: tuple[Block, ...]) -> tuple[list[Sentences], Links | None]:
    columns = layout.split(chunk)
    sides = list(map(parse_text, columns[:2]))
    if len(columns) < 3:
        return sides, None
    links = parse_links(columns[2])
    links.require_within(*(side.lengths() for side in sides))
    return sides, links


def _problems_of_pair(layout: Layout, row: tuple[Block, ...], max_length: int) -> Iterator[tuple[str, int, str]]:
    try:
        columns = layout.split(row)
    except InputError as error:
        yield "bad line", 0, str(error)
        if not isinstance(layout, GizaLayout):
            words = parse_text(row[0]._replace(data=row[0].data.replace(b"\t", b" ")))[0]
            yield from ((kind, 0, detail) for kind, detail in _word_problems(words, []))
        return
    try:
        yield from _problems(*_read(Layout(), columns), max_length)
    except InputError as error:
        yield "bad links", 0, str(error)
        yield from _problems(list(map(parse_text, columns[:2])), None, max_length)


def _problems(sides: list[Sentences], links: Links | None, max_length: int) -> Iterator[tuple[str, int, str]]:
    """A text alone may be either side."""
    for index, texts in enumerate(zip(*sides, strict=True)):
        yield from ((kind, index, detail) for kind, detail in _word_problems([*chain(*texts)], texts[-1]))
        lengths = list(map(len, texts))
        sizes = f"{lengths[0]} source and {lengths[1]} target words" if len(texts) > 1 else f"{lengths[0]} words"
        if not min(lengths):
            yield "empty side", index, sizes
        elif max(lengths) > GIZA_RATIO * min(lengths):
            yield "length ratio", index, sizes
        if max(lengths) > max_length:
            yield "too long", index, sizes
        if links is not None and min(lengths) and not links[index]:
            yield "no links", index, ""


def _word_problems(words: list[str], target: list[str]) -> Iterator[tuple[str, str]]:
    tests: dict[str, tuple[list[str], Callable[[str], object]]] = {
        "token |||": (words, "|||".__eq__),
        "reserved word": (target, {"<s>", "</s>", "<unk>"}.__contains__),
        "tab": (words, lambda word: "\t" in word),
        "carriage return": (target, lambda word: "\r" in word),
        "special characters": (words, _SPECIAL.search),
        "unusual spaces": (words, _UNUSUAL.search),
    }
    for kind, (looked_at, has) in tests.items():
        if word := next(filter(has, looked_at), None):
            yield kind, f"the token {word[:40]!r}"
