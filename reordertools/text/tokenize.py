"""`reorder-tokenize`: convert a file line by line, and perhaps learn a truecaser or subwords from it on the way."""

import os
from collections.abc import Callable, Iterator
from functools import partial

from reordertools.base import options
from reordertools.base.declarations import checked
from reordertools.base.errors import InputError, OptionError
from reordertools.base.formats.subwords import JOINER
from reordertools.base.io.blocks import Block, LineReader, read_blocks, read_lines
from reordertools.base.io.output import Output, open_output, open_outputs, refuse_overwrites
from reordertools.base.io.streams import File
from reordertools.base.io.temporary import scratch_folder
from reordertools.base.runtime.workers import Workers
from .scripts import language_of
from .subwords import FOR_SOURCE, FOR_TARGET, Fineness, Subwords, WordCounts
from .tokenizer import Tokenization, detokenize
from .truecasing import CaseCounts, Truecaser

Conversion = Callable[[str], str]

_CHUNK_BYTES = 1 << 16


@checked(options.TOKENIZE)
def tokenize(
    input: File = "-",
    output: File = "-",
    *,
    lang: str,
    undo: bool = False,
    reversible: bool = False,
    truecaser: File | None = None,
    save_truecaser: File | None = None,
    pieces: File | None = None,
    save_pieces: File | None = None,
    encoding: str = options.ENCODING.default,
    jobs: int | None = None,
    line_buffered: bool = False,
) -> None:
    """Write each line of ordinary text as tokens that are safe for Moses; or with `undo`, the other way.

    `lang` is any usual code or name of the language. `reversible` tokens have the mark `￭` where they were joined
    to a neighbour, so that undoing them gives the text back. Tokens with such marks are undone as reversible.
    Case stays as it is, unless a `truecaser` is given, or is learned from this text and written to `save_truecaser`.
    In the same way, `pieces` and `save_pieces` split rare words into subwords. Undoing joins them, and needs no file.
    Reversible text is taken to be a target language, whose words are split into smaller subwords.
    """
    if save_truecaser is not None and (undo or truecaser is not None):
        raise OptionError("--save-truecaser learns from ordinary text, so it takes neither --undo nor --truecaser")
    if save_pieces is not None and (undo or pieces is not None):
        raise OptionError("--save-pieces learns from ordinary text, so it takes neither --undo nor --pieces")
    if line_buffered and (save_truecaser is not None or save_pieces is not None):
        raise OptionError(
            "--save-truecaser and --save-pieces read the whole text first, so they cannot be --line-buffered"
        )
    refuse_overwrites(
        {"text": input, "truecaser": truecaser, "pieces": pieces},
        {"text": output, "truecaser": save_truecaser, "pieces": save_pieces},
    )
    lines = LineReader(input, encoding, line_buffered=line_buffered)
    opening = "" if lines.is_line_buffered else lines.peek().decode(errors="replace")
    language = language_of(lang, opening.split("\n"))
    if undo:
        casing = None if truecaser is None else Truecaser.load(language, truecaser)
        convert_file(partial(detokenize, language, reversible or JOINER in opening, casing), lines, output, jobs)
        return
    tokenization = Tokenization.load(language, reversible, truecaser, pieces)
    write = partial(tokenize_file, tokenization, lines, jobs=jobs, save_truecaser=save_truecaser)
    if save_pieces is None:
        write(output)
    else:
        learn_subwords_and_cut(lines.name, write, FOR_TARGET if reversible else FOR_SOURCE, output, save_pieces, jobs)


def convert_file(convert: Conversion, lines: LineReader, output: File, jobs: int | None) -> None:
    convert_blocks(partial(_convert_block, convert), lines, output, jobs)


def convert_blocks(convert: Callable[[Block], Block], lines: LineReader, output: File, jobs: int | None) -> None:
    with open_output(output) as out, Workers(jobs, line_buffered=lines.is_line_buffered) as workers:
        _write_converted(convert, lines, out, workers)


def _write_converted(convert: Callable[[Block], Block], lines: LineReader, out: Output, workers: Workers) -> None:
    out.write_all(block.data for block in workers.map(convert, _chunks(lines)))


def _refuse_empty_text(model: File, tokens: str, name: str) -> None:
    """A model that has learned nothing must not replace a good one."""
    if isinstance(model, str | os.PathLike) and os.path.isfile(model) and not any(map(str.strip, read_lines(tokens))):
        raise InputError(name, 1, f"the file has no text, so there is nothing to learn from; {model} stays as it is")


def learn_subwords_and_cut(
    name: str, write_tokens: Callable[[str], None], fineness: Fineness, output: File, saved: File, jobs: int | None
) -> None:
    with open_outputs(output, saved) as (out, subwords_out), scratch_folder() as folder, Workers(jobs) as workers:
        write_tokens(tokens := os.path.join(folder, "tokens"))
        _refuse_empty_text(saved, tokens, name)
        subwords = Subwords.learn(WordCounts(_chunks(LineReader(tokens))), fineness)
        subwords_out.write(subwords.to_bytes())
        _write_converted(partial(_convert_block, subwords.cut), LineReader(tokens), out, workers)


def tokenize_file(
    tokenization: Tokenization, lines: LineReader, output: File, jobs: int | None, save_truecaser: File | None = None
) -> None:
    """With `save_truecaser`, one is learned from this text and used on it."""
    if save_truecaser is None:
        convert_file(tokenization.apply, lines, output, jobs)
        return
    counts, split = CaseCounts(), tokenization._replace(subwords=None).apply
    with open_outputs(output, save_truecaser) as (out, saved), scratch_folder() as folder, Workers(jobs) as workers:
        with open_output(tokens := os.path.join(folder, "tokens")) as tokens_out:
            for block, more in workers.map(partial(_split_and_count, split), _chunks(lines)):
                tokens_out.write(block.data)
                counts.add(more)
        _refuse_empty_text(save_truecaser, tokens, lines.name)
        truecaser = Truecaser.learn(tokenization.splitter.language, counts)
        saved.write(truecaser.to_bytes())
        finish = partial(_convert_block, tokenization._replace(truecaser=truecaser).finish)
        _write_converted(finish, LineReader(tokens), out, workers)


def _split_and_count(split: Conversion, block: Block) -> tuple[Block, CaseCounts]:
    tokens = _convert_block(split, block)
    return tokens, CaseCounts(tokens.lines())


def _chunks(lines: LineReader) -> Iterator[Block]:
    return read_blocks(lines, size=_CHUNK_BYTES)


def _convert_block(convert: Conversion, block: Block) -> Block:
    return block.with_lines(map(convert, block.lines()))
