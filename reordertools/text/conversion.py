"""Converting a file line by line, and learning a truecaser or subwords from it on the way."""

import os
from collections.abc import Callable, Iterator
from functools import partial

from reordertools.errors import InputError
from reordertools.files.blocks import Block, LineReader, read_blocks, read_lines
from reordertools.files.output import open_output, open_outputs
from reordertools.files.streams import File
from reordertools.files.temporary import scratch_folder
from reordertools.runtime.workers import Workers
from reordertools.text.subwords import Fineness, Subwords, WordCounts
from reordertools.text.tokenization import Tokenization
from reordertools.text.truecasing import CaseCounts, Truecaser

Conversion = Callable[[str], str]

_CHUNK_BYTES = 1 << 16


def convert_file(convert: Conversion, lines: LineReader, output: File, jobs: int | None) -> None:
    convert_blocks(partial(_convert_block, convert), lines, output, jobs)


def convert_blocks(convert: Callable[[Block], Block], lines: LineReader, output: File, jobs: int | None) -> None:
    with open_output(output) as out, Workers(jobs, line_buffered=lines.is_line_buffered) as workers:
        out.write_all(block.data for block in workers.map(convert, _chunks(lines)))


def _spare_model(model: File, tokens: str, name: str) -> None:
    """A model that has learned nothing must not replace a good one."""
    if isinstance(model, str | os.PathLike) and os.path.isfile(model) and not any(map(str.strip, read_lines(tokens))):
        raise InputError(name, 1, f"the file has no text, so there is nothing to learn from; {model} stays as it is")


def learn_subwords_and_cut(
    name: str, write_tokens: Callable[[str], None], fineness: Fineness, output: File, saved: File, jobs: int | None
) -> None:
    with open_outputs(output, saved) as (out, subwords_out), scratch_folder() as folder, Workers(jobs) as workers:
        write_tokens(tokens := os.path.join(folder, "tokens"))
        _spare_model(saved, tokens, name)
        subwords = Subwords.learn(WordCounts(_chunks(LineReader(tokens))), fineness)
        subwords_out.write(subwords.to_bytes())
        out.write_all(
            block.data for block in workers.map(partial(_convert_block, subwords.cut), _chunks(LineReader(tokens)))
        )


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
        _spare_model(save_truecaser, tokens, lines.name)
        truecaser = Truecaser.learn(tokenization.splitter.language, counts)
        saved.write(truecaser.to_bytes())
        finish = partial(_convert_block, tokenization._replace(truecaser=truecaser).finish)
        out.write_all(block.data for block in workers.map(finish, _chunks(LineReader(tokens))))


def _split_and_count(split: Conversion, block: Block) -> tuple[Block, CaseCounts]:
    tokens = _convert_block(split, block)
    return tokens, CaseCounts(tokens.lines())


def _chunks(lines: LineReader) -> Iterator[Block]:
    return read_blocks(lines, size=_CHUNK_BYTES)


def _convert_block(convert: Conversion, block: Block) -> Block:
    return block._replace(data="".join(f"{convert(line)}\n" for line in block.lines()).encode())
