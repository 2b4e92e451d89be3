"""Text for a tool that works on tokens. It is tokenised on its way in if it is raw."""

from collections.abc import Iterator

from reordertools.errors import OptionError, warn
from reordertools.files.blocks import LineReader, read_blocks
from reordertools.files.streams import NamedLines
from reordertools.text.rawness import rawness_of


def check_raw_option(raw: str, factor: int | None) -> None:
    if raw == "yes" and factor is not None:
        raise OptionError("raw text has no factors, so --raw yes does not go with --factor")


def as_tokens(text: LineReader, raw: str, language: str | None, factor: int | None) -> LineReader:
    """With `auto`, a file is judged by its first lines, and line-buffered text one line at a time."""
    if raw == "no" or factor is not None:
        return text
    if (
        raw == "auto"
        and not text.is_line_buffered
        and not rawness_of(text.peek().decode(errors="replace").split("\n")[:-1])
    ):
        return text
    return LineReader(NamedLines(_tokens(text, raw, language), text.name), line_buffered=text.is_line_buffered)


def _tokens(text: LineReader, raw: str, language: str | None) -> Iterator[str]:
    from reordertools.text.scripts import UNKNOWN, language_by_script, language_of
    from reordertools.text.tokenizing import WordSplitter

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
