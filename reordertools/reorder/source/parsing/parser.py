"""`reorder-parse`: text to blocks of CoNLL-U, parsed by workers and kept in checkpoints."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import accumulate, chain, pairwise
from typing import TYPE_CHECKING

from reordertools.base import options
from reordertools.base.declarations import checked, checked_fields
from reordertools.base.errors import counted, warn
from reordertools.base.formats._text import parse_text
from reordertools.base.formats.trees._conllu import parse_trees
from reordertools.base.formats.trees.conllu import (
    Token,
    chain_of,
    count_unparsed,
    format_completed,
    format_tree,
    format_unchanged,
    holds_heads,
    holds_trees,
    require_no_tabs,
    sentence_reader,
    word_rows,
)
from reordertools.base.io.blocks import Block, LineReader, read_blocks
from reordertools.base.io.output import Several, open_output, refuse_overwrites
from reordertools.base.io.streams import File, StrPath
from reordertools.base.io.temporary import cache_folder
from reordertools.base.runtime.workers import Workers
from reordertools.text.rawness import as_tokens, check_raw_option

if TYPE_CHECKING:
    from .stanza_models import StanzaModel

# Enough lines to fill batches of like length, and few enough to share out and to lose in an interruption.
_CHUNK_LINES = 500


@checked_fields(options.PARSER)
@dataclass(frozen=True)
class Parser:
    """Stanza's parser for the language `lang`.

    Models come from `stanza_dir` with no use of the network, or else by Stanza's own download.
    A line of over `max_length` words is not parsed, and keeps its order.
    """

    lang: str
    stanza_dir: StrPath | None = None
    max_length: int = options.PARSE_MAX_LENGTH.default
    device: str = options.DEVICE.default


def with_absolute_folder(parser: Parser) -> Parser:
    """The parser with its folder named so that any process finds it."""
    folder = None if parser.stanza_dir is None else os.path.abspath(parser.stanza_dir)
    return Parser(parser.lang, folder, parser.max_length, parser.device)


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
    """Text, or CoNLL-U without heads, as blocks of CoNLL-U. Checkpoints are removed when the `with` block ends well."""
    import hashlib
    import shutil

    from .checkpoints import Checkpoints
    from .stanza_models import models_checksum, require_stanza

    parser = with_absolute_folder(parser)
    if not scheduler:
        require_stanza()
    own_folder = None
    if checkpoint_dir is None and isinstance(output, str | os.PathLike) and output != "-":
        name = hashlib.sha256(os.fsencode(os.path.abspath(output))).hexdigest()[:16]
        checkpoint_dir = own_folder = cache_folder("parse", name)
    checkpoints, unparsed = None, 0

    def blocks(workers: Workers) -> Iterator[Block]:
        nonlocal unparsed
        function = partial(complete_chunk if holds_trees(lines) else parse_chunk, parser, factor)
        chunks = read_blocks(sentence_reader(lines), _CHUNK_LINES)
        for data in checkpoints.map(workers, function, chunks) if checkpoints else workers.map(function, chunks):
            unparsed += count_unparsed(data)
            yield tree_block(lines.name, data)

    with Workers(jobs if parser.device == "cpu" else 1, scheduler, lines.is_line_buffered) as workers:
        if checkpoint_dir is not None:
            (checksum,) = workers.map(models_checksum, [_model_of(parser)])  # a cluster's workers have the models
            checkpoints = Checkpoints(os.fspath(checkpoint_dir), (parser, factor, checksum))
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
    from .stanza_parser import parse_sentences, words_of

    text = parse_text(block)
    require_no_tabs(text)
    shown = {at: tokens for at, tokens in enumerate(text.factor(factor)) if 0 < len(tokens) <= parser.max_length}
    words = dict(zip(shown, words_of(_model_of(parser), list(shown.values())), strict=True))
    trees = iter(parse_sentences(_model_of(parser), [list(chain.from_iterable(line)) for line in words.values()]))
    return "".join(
        _with_tokens(number, next(trees), tokens, words[at])
        if at in words
        else format_tree(number, chain_of(tokens), parsed=False)
        for at, (number, tokens) in enumerate(zip(block.numbers, text, strict=True))
    ).encode()


def _with_tokens(number: int, tree: list[Token], tokens: list[str], words: list[list[str]]) -> str:
    """The tree, with each token as it came."""
    multiword = {}
    for token, (start, end) in zip(tokens, pairwise(accumulate(map(len, words), initial=0)), strict=True):
        if end - start > 1:
            multiword[range(start, end)] = token
        else:
            tree[start] = tree[start]._replace(form=token)
    return format_tree(number, tree, tokens=multiword)


def complete_chunk(parser: Parser, factor: int | None, block: Block) -> bytes:
    """CoNLL-U, with the sentences that lack a head parsed. Their words are taken as they stand."""
    from .stanza_parser import parse_sentences

    trees = parse_trees(block, needs_heads=False)
    sentences = [trees.lines(at) for at in range(len(trees))]
    numbered = enumerate(map(word_rows, sentences))
    headless = {at: _forms(rows, factor) for at, rows in numbered if any(row[6] == "_" for row in rows)}
    shown = {at: words for at, words in headless.items() if len(words) <= parser.max_length}
    parsed = dict(zip(shown, parse_sentences(_model_of(parser), list(shown.values())), strict=True))
    return "".join(
        format_completed(lines, parsed.get(at) or chain_of(headless[at]), at in parsed)
        if at in headless
        else format_unchanged(lines)
        for at, lines in enumerate(sentences)
    ).encode()


def _forms(rows: list[list[str]], factor: int | None) -> list[str]:
    """The words of a multiword token may have no factors."""
    return [row[1] if factor is None else row[1].split("|")[: factor + 1][-1] for row in rows]


def _model_of(parser: Parser) -> "StanzaModel":
    from .stanza_models import StanzaModel

    return StanzaModel(parser.lang, os.fspath(parser.stanza_dir) if parser.stanza_dir else None, parser.device)


@checked(options.PARSE)
def parse(
    input: File = "-",
    output: File = "-",
    *,
    parser: Parser,
    factor: int | None = None,
    checkpoint_dir: StrPath | None = None,
    encoding: str = options.ENCODING.default,
    jobs: int | None = None,
    scheduler: str | None = None,
    raw: str = options.RAW.default,
) -> None:
    """Write one CoNLL-U tree for each line of text.

    Raw text is tokenised first, as by `tokenize`. Set `raw` to `yes` or `no` to say whether the text is raw; with
    `auto`, its first lines decide. CoNLL-U without heads is parsed too. The parser gets factor `factor` of each token,
    with Moses's escapes undone and multiword tokens such as German `im` expanded. When `output` is a path or
    `checkpoint_dir` is given, an interrupted run resumes where it stopped.
    """
    check_raw_option(raw, factor)
    refuse_overwrites({"text": input, "parser's model": parser_files(parser)}, {"trees": output})
    lines = LineReader(input, encoding)
    if holds_heads(lines):
        raise lines.take(1).error(0, "this is CoNLL-U with heads already; give text, one sentence a line")
    if not holds_trees(lines):
        lines = as_tokens(lines, raw, parser.lang, factor)
    with (
        parsed_blocks(lines, parser, factor, output, checkpoint_dir, jobs, scheduler) as blocks,
        open_output(output) as out,
    ):
        out.write_all(block.data for block in blocks)
