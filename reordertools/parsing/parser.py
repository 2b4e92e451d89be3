"""Text to blocks of CoNLL-U, parsed by workers and kept in checkpoints."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial

from reordertools import defaults
from reordertools.errors import counted, require_range, warn
from reordertools.formats._text import parse_text
from reordertools.formats.blocks import Block, LineReader, read_blocks
from reordertools.formats.conllu import chain_of, count_unparsed, format_tree, require_no_tabs
from reordertools.formats.overwrites import Several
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
    max_length: int = defaults.PARSE_MAX_LENGTH
    device: str = defaults.DEVICE


def parser_files(parser: Parser | None) -> Several:
    if parser is None or parser.stanza_dir is None:
        return Several()
    from pathlib import Path

    return Several([Path(parser.stanza_dir, "resources.json"), *Path(parser.stanza_dir).glob("*/*/*.pt")])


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

    from reordertools.parsing.checkpoints import Checkpoints
    from reordertools.parsing.stanza_parser import require_stanza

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
        function, chunks = partial(parse_chunk, parser, factor), read_blocks(lines, _CHUNK_LINES)
        for data in checkpoints.map(workers, function, chunks) if checkpoints else workers.map(function, chunks):
            unparsed += count_unparsed(data)
            yield tree_block(lines.name, data)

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


def tree_block(text_name: str, conllu: bytes) -> Block:
    return Block(f"{text_name} (parsed)", range(1, conllu.count(b"\n") + 1), conllu)


def parse_chunk(parser: Parser, factor: int | None, block: Block) -> bytes:
    from reordertools.parsing.stanza_parser import StanzaModel, parse_sentences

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
