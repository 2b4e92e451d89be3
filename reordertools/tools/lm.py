"""`reorder-lm`."""

from collections.abc import Iterator

from reordertools import options
from reordertools.errors import InputError, warn
from reordertools.files.blocks import LineReader, read_blocks
from reordertools.files.output import open_output
from reordertools.files.overwrites import refuse_overwrites
from reordertools.files.streams import File, StrPath
from reordertools.formats._text import Sentences, parse_text
from reordertools.lm.kneser_ney import FALLBACK_DISCOUNTS, estimate, require_plain_words
from reordertools.runtime.arguments import checked
from reordertools.runtime.memory import parse_size, working_memory
from reordertools.text.rawness import warn_if_raw


@checked(options.LM)
def estimate_lm(
    input: File = "-",
    output: File = "-",
    *,
    order: int = options.LM_ORDER.default,
    factor: int | None = None,
    memory: int | str = options.MEMORY.default,
    temp_dir: StrPath | None = None,
    encoding: str = options.ENCODING.default,
) -> None:
    """Write an interpolated modified Kneser-Ney model of the text as an ARPA file, as KenLM's lmplz would."""
    budget = working_memory(parse_size(memory))
    refuse_overwrites({"text": input}, {"language model": output})
    lines = LineReader(input, encoding)
    if not lines.available(1, 1):
        raise InputError(lines.name, 1, "the file is empty; a language model needs at least one line of text")
    warn_if_raw([lines])

    def text() -> Iterator[Sentences]:
        for block in read_blocks(lines):
            sentences = parse_text(block).factor(factor)
            require_plain_words(sentences)
            yield sentences

    with open_output(output) as out:
        fell_back = estimate(text(), order, out.write, budget, temp_dir)
    if orders := ", ".join(map(str, fell_back)):
        warn(
            f"the text is too small or too repetitive to estimate discounts for order {orders}; "
            f"falling back to {', '.join(f'{discount:g}' for discount in FALLBACK_DISCOUNTS)}"
        )
