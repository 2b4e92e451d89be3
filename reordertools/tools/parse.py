"""`reorder-parse`."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial

from reordertools.errors import counted, require_range, warn
from reordertools.formats._text import parse_text
from reordertools.formats.blocks import Block, LineReader, read_blocks
from reordertools.formats.conllu import chain_of, count_unparsed, format_tree, holds_trees, require_no_tabs
from reordertools.formats.output import open_output
from reordertools.formats.overwrites import refuse_overwrites
from reordertools.formats.streams import File
from reordertools.runtime.files import StrPath, cache_folder
from reordertools.runtime.workers import Workers

# Enough lines to fill batches of like length, and few enough to share out and to lose in an interruption.
_CHUNK_LINES = 500


@dataclass(frozen=True)
class Parser:
    """Stanza's parser for the language `lang`.

    Models come from `stanza_dir` with no use of the network, or else by Stanza's own download.
    A line of over `max_length` words is not parsed, and keeps its order.
    """

    lang: str
    stanza_dir: StrPath | None = None
    max_length: int = 200
    device: str = "cpu"


def parse(
    input: File = "-",
    output: File = "-",
    *,
    parser: Parser,
    factor: int | None = None,
    checkpoint_dir: StrPath | None = None,
    encoding: str = "utf-8",
    jobs: int | None = None,
    scheduler: str | None = None,
) -> None:
    """Write one CoNLL-U tree for each line of tokenised text, with every token as it came.

    The parser sees factor `factor` of each token, and the characters behind Moses's escapes.
    When `output` is a path or `checkpoint_dir` is given, an interrupted run resumes where it stopped.
    """
    refuse_overwrites({"text": input, "parser's model": parser_files(parser)}, {"trees": output})
    lines = LineReader(input, encoding)
    if holds_trees(lines):
        raise lines.take(1).error(0, "this is CoNLL-U already; give tokenised text, one sentence a line")
    with (
        parsed_blocks(lines, parser, factor, output, checkpoint_dir, jobs, scheduler) as blocks,
        open_output(output) as out,
    ):
        for block in blocks:
            out.write(block.data)


def parser_files(parser: Parser | None) -> list[File]:
    if parser is None or parser.stanza_dir is None:
        return []
    from pathlib import Path

    return [Path(parser.stanza_dir, "resources.json"), *Path(parser.stanza_dir).glob("*/*/*.pt")]


@contextmanager
def parsed_blocks(
    lines: LineReader,
    parser: Parser,
    factor: int | None,
    output: File,
    checkpoint_dir: StrPath | None,
    jobs: int | None,
    scheduler: str | None = None,
) -> Iterator[Iterator[Block]]:
    """The text as blocks of CoNLL-U. Checkpoints are removed when the `with` block ends well."""
    import hashlib
    import shutil

    from reordertools.preorder.stanza_parser import require_stanza
    from reordertools.runtime.checkpoints import Checkpoints

    require_range("--max-length", parser.max_length, 1)
    if not scheduler:
        require_stanza()
    folder = None if parser.stanza_dir is None else os.path.abspath(parser.stanza_dir)
    parser = Parser(parser.lang, folder, parser.max_length, parser.device)
    own_folder = None
    if checkpoint_dir is None and isinstance(output, str | os.PathLike) and output != "-":
        name = hashlib.sha256(os.fsencode(os.path.abspath(output))).hexdigest()[:16]
        checkpoint_dir = own_folder = cache_folder("parse", name)
    checkpoints = None if checkpoint_dir is None else Checkpoints(os.fspath(checkpoint_dir), (parser, factor))
    unparsed = 0

    def blocks(workers: Workers) -> Iterator[Block]:
        nonlocal unparsed
        function, chunks = partial(_parse_chunk, parser, factor), read_blocks(lines, _CHUNK_LINES)
        for data in checkpoints.map(workers, function, chunks) if checkpoints else workers.map(function, chunks):
            unparsed += count_unparsed(data)
            yield Block(f"{lines.name} (parsed)", range(1, data.count(b"\n") + 1), data)

    with Workers(jobs if parser.device == "cpu" else 1, scheduler) as workers:
        yield blocks(workers)
    if unparsed:
        warn(f"{counted(unparsed, 'line')} longer than --max-length {parser.max_length} passed through unparsed")
    if checkpoints:
        checkpoints.clear()
        if own_folder:  # with what earlier runs for this output left of another text
            shutil.rmtree(own_folder, ignore_errors=True)
        if checkpoints.resumed:
            warn(f"resumed an interrupted run: {counted(checkpoints.resumed, 'chunk')} had been parsed already")


def _parse_chunk(parser: Parser, factor: int | None, block: Block) -> bytes:
    from reordertools.preorder.stanza_parser import StanzaModel, parse_sentences

    text = parse_text(block)
    require_no_tabs(text)
    shown = [words for words in text.factor(factor) if 0 < len(words) <= parser.max_length]
    model = StanzaModel(parser.lang, os.fspath(parser.stanza_dir) if parser.stanza_dir else None, parser.device)
    trees = iter(parse_sentences(model, shown))
    written = []
    for number, words in zip(block.numbers, text, strict=True):
        fits = len(words) <= parser.max_length
        if words and fits:
            tokens = [token._replace(form=word) for token, word in zip(next(trees), words, strict=True)]
        else:
            tokens = chain_of(words)
        written.append(format_tree(number, tokens, parsed=fits))
    return "".join(written).encode()
