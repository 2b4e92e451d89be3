"""`reorder-tokenize`."""

import os
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from reordertools import defaults
from reordertools.errors import OptionError, warn
from reordertools.formats.blocks import Block, LineReader, read_blocks
from reordertools.formats.output import open_output, open_outputs
from reordertools.formats.overwrites import refuse_overwrites
from reordertools.formats.streams import File, require_one_stdin
from reordertools.runtime.files import scratch_folder
from reordertools.runtime.workers import Workers
from reordertools.text.conversion import Conversion, convert_block, to_text, to_tokens
from reordertools.text.rawness import first_raw
from reordertools.text.tokenizing import SEGMENTERS, language_code

if TYPE_CHECKING:
    from reordertools.text.truecasing import CaseCounts

_CHUNK_BYTES = 1 << 16


def tokenize(
    input: File = "-",
    output: File = "-",
    *,
    lang: str,
    undo: bool = False,
    truecaser: File | None = None,
    save_truecaser: File | None = None,
    encoding: str = defaults.ENCODING,
    jobs: int | None = None,
) -> None:
    """Write each line of ordinary text as tokens that are safe for Moses; or with `undo`, the other way.

    Case stays as it is, unless a `truecaser` is given, or is learned from this text and written to `save_truecaser`.
    """
    language = language_code(lang)
    if save_truecaser is not None and (undo or truecaser is not None):
        raise OptionError("--save-truecaser learns from ordinary text, so it takes neither --undo nor --truecaser")
    require_one_stdin(input, truecaser)
    refuse_overwrites({"text": input, "truecaser": truecaser}, {"text": output, "truecaser": save_truecaser})
    lines = LineReader(input, encoding)
    if language not in SEGMENTERS and (found := first_raw([lines])) and found[1].kind == "unsegmented":
        warn(f"{lines.name}: the text has no spaces between words, and only --lang ja and --lang zh can add them")
    with Workers(jobs, typed=lines.typed) as workers:
        if save_truecaser is not None:
            _learn_case_and_tokenize(lines, language, output, save_truecaser, workers)
            return
        casing = None
        if truecaser is not None:
            from reordertools.text.truecasing import Truecaser

            casing = Truecaser.load(truecaser)
        convert = (to_text if undo else to_tokens)(language, casing)
        with open_output(output) as out:
            for block in workers.map(partial(convert_block, convert), _chunks(lines)):
                out.write(block.data)


def _chunks(lines: LineReader) -> Iterator[Block]:
    return read_blocks(lines, size=_CHUNK_BYTES)


def _learn_case_and_tokenize(lines: LineReader, language: str, output: File, saved: File, workers: Workers) -> None:
    from reordertools.text.truecasing import CaseCounts, Truecaser

    counts = CaseCounts()
    with open_outputs(output, saved) as (out, truecaser_out), scratch_folder() as folder:
        with open_output(tokens := os.path.join(folder, "tokens")) as tokens_out:
            for block, more in workers.map(partial(_tokenize_and_count, to_tokens(language, None)), _chunks(lines)):
                tokens_out.write(block.data)
                counts.add(more)
        truecaser = Truecaser.learn(counts)
        truecaser_out.write(truecaser.to_bytes())
        for block in workers.map(partial(convert_block, truecaser.apply), _chunks(LineReader(tokens))):
            out.write(block.data)


def _tokenize_and_count(convert: Conversion, block: Block) -> tuple[Block, "CaseCounts"]:
    from reordertools.text.truecasing import CaseCounts

    tokens = convert_block(convert, block)
    return tokens, CaseCounts(tokens.lines())
