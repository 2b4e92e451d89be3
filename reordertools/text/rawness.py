"""Telling raw text from tokenised text by its first lines, and tokenising raw text for a tool that needs tokens."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from reordertools.base.errors import OptionError, warn
from reordertools.base.formats.subwords import JOINER
from reordertools.base.io.blocks import LineReader, Reader, read_blocks
from reordertools.base.io.streams import NamedLines

LINES_JUDGED = 200
ADVICE = "prepare it with reorder-tokenize"
_LEAST_SHARE = 0.1
_HAN, _HIRAGANA, _KATAKANA = "\u3400-\u9fff", "\u3041-\u3096", "\u30a1-\u30fc"
_SOUTH_EAST_ASIAN = "\u0e01-\u109f\u1780-\u17ff"  # Thai, Lao, Tibetan, Burmese and Khmer
_STOPS = "!?؟۔।॥։።፡᙮꓿᱾꯫။។"  # of the scripts that have their own

# Patterns, not compiled here, since the wide classes would slow the start of tools that only see ASCII.
_UNSEGMENTED = f"[{_HAN}{_HIRAGANA}{_KATAKANA}][。、，！？」]|[{_HAN}{_HIRAGANA}]{{10}}|[{_SOUTH_EAST_ASIAN}]{{25}}"
# A bar before the mark would be a factor's or a tuple's.
_JOINED_MARK = rf"""[^\s.,|{_STOPS}]{{2}}(?:[,،፣] |(?:\.|[{_STOPS}]+)["'”“’»«)]?$)"""
_FREE_MARK = rf" {JOINER}?[.,،。、，།{_STOPS}]{JOINER}?(?: |$)"


class Rawness(NamedTuple):
    kind: str  # "raw" or "unsegmented"
    lines: list[int]  # that show it, counted from 1


def rawness_of(lines: Sequence[str]) -> Rawness | None:
    """Find the evidence that text is raw: more lines have punctuation attached to a word than standing alone."""
    lines = [line.strip() for line in lines[:LINES_JUDGED]]
    free = sum(bool(re.search(_FREE_MARK, line)) for line in lines)
    unsegmented = [at for at, line in enumerate(lines, 1) if not line.isascii() and re.search(_UNSEGMENTED, line)]
    joined = [at for at, line in enumerate(lines, 1) if re.search(_JOINED_MARK, line)]
    for found in (Rawness("unsegmented", unsegmented), Rawness("raw", joined)):
        if len(found.lines) > max(free, _LEAST_SHARE * len(lines)):
            return found
    return None


def looks_tokenised(lines: Sequence[str]) -> bool:
    """Whether most lines have a full stop or a comma that stands alone. French writes other marks so too."""
    lines = lines[:LINES_JUDGED]
    with_free_marks = sum(bool(re.search(r" [.,。、，](?: |$)", line)) for line in lines)
    return 2 * with_free_marks > len(lines) and not rawness_of(lines)


def first_raw(readers: Iterable[Reader]) -> tuple[str, Rawness] | None:
    """The first file, or column of one, that looks raw. Trees, GIZA++'s files and line-buffered text are not judged."""
    for reader in readers:
        if isinstance(reader, LineReader) and not reader.is_line_buffered:
            lines = reader.first_lines(1 << 16)
            rows = [[*re.split(r"\t| \|\|\| ", line), ""] for line in lines[:LINES_JUDGED]]
            for column in (0, 1):
                if found := rawness_of([row[column] for row in rows]):
                    return reader.name, found
    return None


def warn_if_raw(readers: Iterable[Reader]) -> None:
    if found := first_raw(readers):
        name, rawness = found
        warn(f"{name}:{rawness.lines[0]}: the text looks {rawness.kind}, and is split at spaces only; {ADVICE}")


def check_raw_option(raw: str, factor: int | None) -> None:
    if raw == "yes" and factor is not None:
        raise OptionError("raw text has no factors, so --raw yes does not go with --factor")


def as_tokens(text: LineReader, raw: str, language: str | None, factor: int | None) -> LineReader:
    """With `auto`, a file is judged by its first lines, and line-buffered text one line at a time."""
    if raw == "no" or factor is not None:
        return text
    if raw == "auto" and not text.is_line_buffered and not rawness_of(text.first_lines()):
        return text
    return LineReader(NamedLines(_tokens(text, raw, language), text.name), line_buffered=text.is_line_buffered)


def _tokens(text: LineReader, raw: str, language: str | None) -> Iterator[str]:
    from .scripts import UNKNOWN, language_by_script, language_of
    from .tokens import WordSplitter

    splitter, judges_each = None, raw == "auto" and text.is_line_buffered
    for block in read_blocks(text):
        for number, line in zip(block.numbers, lines := block.lines(), strict=True):
            if judges_each and not rawness_of([line]):
                yield line
                continue
            if not splitter:
                code = language_of(language, lines) if language else language_by_script(lines) or UNKNOWN
                splitter = WordSplitter(code, keeps_verbatim=False)
                if raw == "auto":
                    how = f"it gets the tokens of reorder-tokenize --lang {code}; --raw no keeps its own"
                    warn(f"{text.name}:{number}: the text looks raw, so {how}")
            yield splitter.plain(line).line
