"""`reorder-words`."""

from functools import partial

from reordertools import options
from reordertools.errors import OptionError
from reordertools.files.blocks import LineReader, read_blocks
from reordertools.files.output import open_output
from reordertools.files.overwrites import refuse_overwrites
from reordertools.files.streams import File
from reordertools.runtime.arguments import checked
from reordertools.runtime.workers import Workers
from reordertools.words.language_model import load_language_model
from reordertools.words.lines import Job, order_block, short_enough
from reordertools.words.ordering import Ordering, limit_of

_CHUNK_BYTES = 1 << 11


@checked(options.WORDS)
def order_words(
    input: File = "-",
    output: File = "-",
    *,
    lm: File,
    method: str = options.WORDS_METHOD.default,
    k: int = options.LOOK_AHEAD.default,
    l: int | None = None,  # noqa: E741 (the paper's name)
    beam: int | None = None,
    end_symbol: bool = False,
    phrases: str | None = None,
    format: str = options.WORDS_FORMAT.default,
    n_best: int | None = None,
    factor: int | None = None,
    encoding: str = options.ENCODING.default,
    jobs: int | None = None,
) -> None:
    """Write each line in the order that the KenLM model `lm` (ARPA or binary) scores best.

    `method` is `beam`, `exact`, or `local` with `k` and `l` (by default 3, or `k` if that is less).
    `exact` takes lines of up to 18 units, and `local` with a `k` over 8 takes up to 12.
    By default the `beam` is wide on short lines and narrower on long ones.
    With `phrases`, that token separates units that move whole; it is not written, and an `order` counts units.
    """
    keep = min(options.USUAL_UNITS_KEPT, k) if l is None else l
    options.UNITS_KEPT._replace(limits=(1, k)).check(keep)
    if phrases is not None and (not phrases or " " in phrases):
        raise OptionError("--phrases takes one token, such as '|||'")
    written = "n-best list" if n_best else "orders" if format == "order" else "text"
    refuse_overwrites({"text": input, "language model": lm}, {written: output})
    lines = LineReader(input, encoding)
    with open_output(output) as out, Workers(jobs, line_buffered=lines.is_line_buffered) as workers:
        job = Job(Ordering(load_language_model(lm), method, k, keep, beam, end_symbol), phrases, factor, format, n_best)
        blocks = read_blocks(lines, size=_CHUNK_BYTES)
        if limit := limit_of(method, k):
            # Checked a large block ahead, so that a long line is refused before hours go into the others.
            blocks = (part for block in read_blocks(lines) for part in short_enough(block, phrases, limit))
        out.write_all(workers.map(partial(order_block, job), blocks))
