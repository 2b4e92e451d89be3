"""`reorder-source`."""

from collections.abc import Iterable
from contextlib import ExitStack
from dataclasses import dataclass
from typing import BinaryIO, NamedTuple

from reordertools.base import options
from reordertools.base.declarations import checked
from reordertools.base.errors import InputError
from reordertools.base.formats._orders import Orders
from reordertools.base.formats._text import parse_text
from reordertools.base.formats.trees._conllu import parse_trees
from reordertools.base.formats.trees.conllu import (
    TreeReader,
    format_reordered,
    format_untreed,
    holds_heads,
    holds_trees,
)
from reordertools.base.io.blocks import Block, LineReader, read_blocks
from reordertools.base.io.output import open_outputs, refuse_overwrites
from reordertools.base.io.streams import File, StrPath
from reordertools.base.runtime.workers import Workers
from reordertools.text.rawness import as_tokens, check_raw_option
from .parsing.parser import Parser, parsed_blocks, parser_files
from .reordering import Reordering


@dataclass(frozen=True)
class SourceStats:
    """SHD² is summed over all trees, and is None for text without trees or if it was not counted."""

    sentences: int
    changed: int
    shd_before: int | None
    shd_after: int | None


@checked(options.SOURCE)
def reorder_source(
    input: File = "-",
    output: File = "-",
    *,
    model: StrPath | BinaryIO = options.SOURCE_MODEL.default,
    threshold: float = options.THRESHOLD.default,
    punctuation: str = options.PUNCTUATION.default,
    heads: str = options.HEADS.default,
    format: str = options.SOURCE_FORMAT.default,
    order: File | None = None,
    parser: Parser | None = None,
    factor: int | None = None,
    checkpoint_dir: StrPath | None = None,
    encoding: str = options.ENCODING.default,
    jobs: int | None = None,
    count_shd: bool = True,
    scheduler: str | None = None,
    line_buffered: bool = False,
    raw: str = options.RAW.default,
) -> SourceStats:
    """Reorder each sentence, and write it as `text`, as an `order` or as `conllu`.

    `model` is `limited` (with `threshold` R), `full`, `readoff`, `collins` or a file from `learn_preorderer`
    or `borrow_order`. The input is CoNLL-U. If `parser` is given or the model needs no trees, it may lack
    heads, or be text. `order` names a second file, which gets the orders. Without `count_shd` the result has
    no SHD², which saves time with `collins` and learned models.
    Raw text is tokenised first, as by `tokenize`. Set `raw` to `yes` or `no` to say whether the text is raw; with
    `auto`, its first lines decide.
    """
    reordering = Reordering.of(model, threshold, punctuation, heads, factor)
    check_raw_option(raw, reordering.factor)
    lines = LineReader(input, encoding, line_buffered=line_buffered)
    has_trees = holds_trees(lines)
    inputs = {"trees" if has_trees else "text": input, "model": reordering.file, "parser's model": parser_files(parser)}
    written = {"text": "text", "order": "orders", "conllu": "trees"}[format]
    refuse_overwrites(inputs, {written: output, "orders of --order": order})
    counts = [0, 0, 0, 0]
    has_heads = holds_heads(lines)
    if not has_trees and (parser or not reordering.needs_trees):
        lines = as_tokens(lines, raw, parser.lang if parser else None, reordering.factor)
    with ExitStack() as stack:
        blocks: Iterable[Block]
        if parser is not None and not has_heads and (reordering.needs_trees or format == "conllu"):
            parsing = parsed_blocks(lines, parser, reordering.factor, output, checkpoint_dir, jobs, scheduler)
            blocks = stack.enter_context(parsing)
            has_trees, has_heads, jobs = True, True, 1  # the parser's workers have the cores
        elif has_trees or reordering.needs_trees:
            if not has_trees and reordering.file is not None and lines.available(1, 1):
                cause = f"the model {model} needs trees; give CoNLL-U, or --lang to parse this text"
                raise InputError(lines.name, 1, cause)
            blocks, has_trees = read_blocks(TreeReader(lines)), True
            has_heads = has_heads or reordering.needs_trees
        else:
            blocks = read_blocks(lines, size=1 << 16)
        outs = stack.enter_context(open_outputs(output, *([] if order is None else [order])))
        job = _BlockReorderer(reordering, format, order is not None, count_shd)
        jobs = jobs if scheduler or reordering.model.can_fork() else 1
        workers = stack.enter_context(Workers(jobs, scheduler, lines.is_line_buffered))
        for result in workers.map(job.on_trees if has_trees else job.on_text, blocks):
            for out, data in zip(outs, (result.lines, result.orders), strict=False):
                out.write(data)
            counts = [sum(pair) for pair in zip(counts, result.counts, strict=True)]
    return SourceStats(*counts) if has_heads and count_shd else SourceStats(counts[0], counts[1], None, None)


class _Reordered(NamedTuple):
    lines: bytes
    orders: bytes
    counts: tuple[int, int, int, int]  # sentences, those changed, SHD² before and after


class _BlockReorderer(NamedTuple):
    """What a worker does with each block."""

    reordering: Reordering
    format: str
    with_orders: bool
    count_shd: bool

    def on_trees(self, block: Block) -> _Reordered:
        trees = parse_trees(block, self.reordering.needs_trees)
        node_orders, before, after = self.reordering.order_trees(trees, self.count_shd)
        orders = trees.in_text(node_orders)
        if self.format == "conllu":
            lines = "".join(format_reordered(trees.lines(at), order) for at, order in enumerate(node_orders)).encode()
        else:
            lines = orders.apply(trees.sentences) if self.format == "text" else orders.to_bytes()
        return self._result(lines, orders, before, after)

    def on_text(self, block: Block) -> _Reordered:
        text = parse_text(block)
        orders = self.reordering.order_text(text)
        lines = orders.to_bytes() if self.format == "order" else orders.apply(text)
        if self.format == "conllu":
            lines = format_untreed(parse_text(block._replace(data=lines)))
        return self._result(lines, orders, 0, 0)

    def _result(self, lines: bytes, orders: Orders, before: int, after: int) -> _Reordered:
        written = orders.to_bytes() if self.with_orders else b""
        return _Reordered(lines, written, (len(orders), orders.changed(), before, after))
