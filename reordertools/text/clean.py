"""`reorder-clean`: leave out the pairs that would only mislead training."""

import hashlib
import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import regex

from reordertools.base import options
from reordertools.base.declarations import checked
from reordertools.base.errors import InputError, OptionError, counted, visible
from reordertools.base.io.blocks import Block, LineReader, numbered_lines, read_together
from reordertools.base.io.output import Several, open_outputs, refuse_overwrites
from reordertools.base.io.streams import File
from .corpora.corpus_files import files_named_by, is_reversed, records_in
from .corpora.records import Record, Sides, in_one_line
from .scripts import length_of, normalize
from .tokens import is_blank, unescape

EMPTY, RANGE = "with an empty side", "with <range> for a side"
# In a Bible corpus, this stands for a verse that was translated as part of the one before.
_RANGE_MARKS = ("<range>", "&lt;range&gt;")
_NO_LETTERS = regex.compile(r"[^\p{L}\p{M}\p{N}]+")
_ALIGN_THESE = "align these very pairs"


def why_no_pair(source: str, target: str) -> str | None:
    if is_blank(source) or is_blank(target):
        return EMPTY
    return RANGE if source.strip() in _RANGE_MARKS or target.strip() in _RANGE_MARKS else None


def bare_letters(sentence: str) -> str:
    """A sentence without its case, spaces and punctuation, so that raw text and its tokens compare as equal."""
    text = normalize("NFC", unescape(sentence)).casefold()
    return _NO_LETTERS.sub("", text) or "".join(text.split())


class Limits(NamedTuple):
    length: int = options.CLEAN_MAX_LENGTH.default
    ratio: float = options.MAX_RATIO.default
    unit: str = "words"

    @property
    def reasons(self) -> tuple[str, ...]:
        return EMPTY, f"of over {self.length} {self.unit}", f"with one side over {self.ratio:g} times as long", RANGE

    def why_unfit(self, source: str, target: str) -> str | None:
        if reason := why_no_pair(source, target):
            return reason
        shorter, longer = sorted((length_of(source), length_of(target)))
        return self.reasons[1] if longer > self.length else self.reasons[2] if longer > self.ratio * shorter else None


def clean_tokens(sides: tuple[File, File], outputs: tuple[File, File], limits: Limits) -> Counter[str | None]:
    """Returns the number of pairs left out for each reason, and under None, the number kept."""
    counts: Counter[str | None] = Counter()
    with open_outputs(*outputs) as outs:
        for chunk in read_together([LineReader(side) for side in sides]):
            texts = [block.lines() for block in chunk]
            reasons = list(map(limits.why_unfit, *texts))
            counts.update(reasons)
            for out, lines in zip(outs, texts, strict=True):
                out.write("".join(f"{line}\n" for line, why in zip(lines, reasons, strict=True) if not why).encode())
    return counts


@dataclass(frozen=True)
class CleanStats:
    """`left_out` has the number of pairs for each reason that applied to any."""

    kept: int
    left_out: Mapping[str, int]


@checked(options.CLEAN)
def clean_corpus(
    files: Sequence[File],
    output: File = "-",
    *,
    src: str,
    tgt: str,
    target_output: File | None = None,
    columns: tuple[str, str] | tuple[int, int] | None = None,
    max_length: int = options.CLEAN_MAX_LENGTH.default,
    max_ratio: float = options.MAX_RATIO.default,
    unique: bool = False,
    scores: File | None = None,
    min_score: float | None = None,
    rejected: File | None = None,
    encoding: str | None = None,
) -> CleanStats:
    """Read a corpus as it was downloaded, and write the pairs that are fit to train on, between tabs.

    With `target_output`, the targets go there and `output` gets the sources alone, unless the two files' endings name
    the languages the other way round. `files` are the two sides, or files that each hold both: TSV, CSV, JSON Lines,
    TMX, XLIFF, PO, MO or WMT's XML. `src` and `tgt` are any usual names of the languages; `columns` overrides them with
    two headings, or two numbers from 1. `scores` has a number for each pair that is read, as `align` writes them.
    `rejected` gets each pair that was left out, with the reason and its place. Without an `encoding`, a file is UTF-8
    or what it declares.
    """
    if not files:
        raise OptionError("give a list of at least one file")
    if (scores is None) != (min_score is None) or (min_score is not None and math.isnan(min_score)):
        raise OptionError("--scores and a number for --min-score go together")
    sides = Sides(src, tgt, None if columns is None else _checked_columns(columns))
    limits = Limits(max_length, max_ratio)
    files = [file for given in files for file in files_named_by(given, sides)]
    if target_output is not None and is_reversed(output, target_output, sides):
        output, target_output = target_output, output
    written = {"pairs": output, "targets": target_output, "rejected pairs": rejected}
    refuse_overwrites({"corpus": Several(files), "scores": scores}, written)
    judge = _PairFilter(limits, unique, None if scores is None else LineReader(scores, encoding), min_score or 0)
    counts: Counter[str | None] = Counter()
    outputs = {kind: file for kind, file in written.items() if file is not None}
    with open_outputs(*outputs.values()) as outs:
        for name, records in records_in(files, sides, encoding):
            reasons = list(map(judge.why_left_out, records))
            counts.update(reasons)
            lines = _lines(name, records, reasons, is_two_files=target_output is not None)
            for kind, out in zip(outputs, outs, strict=True):
                out.write(Block.of(lines[kind]).data)
        judge.require_no_more_scores(counts.total())
    return CleanStats(counts[None], {reason: count for reason, count in counts.most_common() if reason})


def _checked_columns(columns: Sequence[object]) -> tuple[str, str]:
    names = [str(name).strip() for name in columns]
    is_two = not isinstance(columns, str) and len(names) == len(set(names)) == 2
    if not is_two or names[0].isdecimal() != names[1].isdecimal():
        raise OptionError("--columns takes two headings, or two numbers from 1, with a comma between them")
    return names[0], names[1]


def _lines(name: str, records: list[Record], reasons: list[str | None], is_two_files: bool) -> dict[str, Iterator[str]]:
    """The lines for each kind of output."""
    judged = list(zip(records, reasons, strict=True))
    kept = [record for record, reason in judged if not reason]
    return {
        "pairs": (pair.source if is_two_files else f"{pair.source}\t{pair.target}" for pair in kept),
        "targets": (pair.target for pair in kept),
        "rejected pairs": (
            f"{pair.source}\t{pair.target}\t{reason}\t{in_one_line(visible(name))}:{pair.line}"
            for pair, reason in judged
            if reason
        ),
    }


class _PairFilter:
    def __init__(self, limits: Limits, unique: bool, scores: LineReader | None, min_score: float) -> None:
        self._limits, self._min_score = limits, min_score
        self._seen: set[bytes] | None = set() if unique else None
        self._file = scores
        self._scores = _numbers(scores) if scores else iter(())

    def why_left_out(self, record: Record) -> str | None:
        _, source, target, left_out = record
        score = next(self._scores, None) if self._file else math.inf
        if score is None:
            assert self._file
            cause = f"the file has {counted(self._file.taken, 'score')}, but there are more pairs; {_ALIGN_THESE}"
            raise InputError(self._file.name, self._file.line, cause)
        if reason := left_out or self._limits.why_unfit(source, target):
            return reason
        if score < self._min_score:
            return f"with a score below {self._min_score:g}"
        if self._seen is not None:
            digest = hashlib.blake2b(f"{source.split()}{target.split()}".encode(), digest_size=12).digest()
            if digest in self._seen:
                return "seen before"
            self._seen.add(digest)
        return None

    def require_no_more_scores(self, pairs: int) -> None:
        if self._file and next(self._scores, None) is not None:
            cause = f"there are only {counted(pairs, 'pair')} for these scores; {_ALIGN_THESE}"
            raise InputError(self._file.name, pairs + 1, cause)


def _numbers(scores: LineReader) -> Iterator[float]:
    """The file's scores, one for each line. Blank lines are allowed only after the last."""
    blank = None
    for number, line in numbered_lines(scores):
        if not line.strip():
            blank = blank or number
            continue
        try:
            score = float(line)
        except ValueError:
            score = math.nan
        if blank or math.isnan(score):
            raise InputError(scores.name, blank or number, "expected one number, as reorder-align --scores writes")
        yield score
