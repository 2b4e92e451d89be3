"""`reorder-source`."""

import os
from collections.abc import Iterable
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from reordertools.errors import InputError, OptionError, require_choice, require_range
from reordertools.formats._conllu import Trees, parse_trees
from reordertools.formats._orders import Orders
from reordertools.formats._text import parse_text
from reordertools.formats.blocks import Block, LineReader, read_blocks
from reordertools.formats.conllu import TreeReader, format_reordered, format_untreed, holds_trees, tokens_of
from reordertools.formats.output import open_outputs
from reordertools.formats.overwrites import refuse_overwrites
from reordertools.formats.pasted import require_one_column
from reordertools.formats.streams import File
from reordertools.preorder._shd import reorder_trees, shd_in_order
from reordertools.runtime.files import StrPath
from reordertools.runtime.workers import Workers
from reordertools.tools.parse import Parser, parsed_blocks, parser_files

if TYPE_CHECKING:
    from reordertools.preorder.learned.model import Preorderer

MODELS = ("limited", "full", "readoff", "collins")
FORMATS = ("text", "order", "conllu")
PUNCTUATION = ("wall", "free")
HEADS = ("content", "function")


@dataclass(frozen=True)
class SourceStats:
    """SHD² is summed over all trees, and is None for text without trees."""

    sentences: int
    changed: int
    shd_before: int | None
    shd_after: int | None


class Reordering(NamedTuple):
    """A model with its settings."""

    model: "str | Preorderer"
    threshold: float
    walls: bool
    function_heads: bool
    factor: int | None

    @classmethod
    def of(cls, model: StrPath, threshold: float, punctuation: str, heads: str, factor: int | None) -> "Reordering":
        require_choice("punctuation", punctuation, PUNCTUATION)
        require_choice("heads", heads, HEADS)
        require_range("--threshold", threshold, 0, 1)
        settings = (threshold, punctuation == "wall", heads == "function", factor)
        if isinstance(model, str) and model in MODELS:
            return cls(model, *settings)
        if not os.path.exists(model) and os.fspath(model).isalpha():
            raise OptionError(f"unknown model {model!r}; choose from {', '.join(MODELS)}, or name a model file")
        from reordertools.tools.learned_file import load_preorderer

        return cls(load_preorderer(model), *settings)

    @property
    def needs_trees(self) -> bool:
        return isinstance(self.model, str) or self.model.needs_trees

    def of_trees(self, trees: Trees) -> tuple[Orders, int, int]:
        """The orders of the nodes, and SHD² before and after."""
        if isinstance(self.model, str) and self.model != "collins":
            return reorder_trees(trees, self.model, self.threshold, self.walls, self.function_heads)
        if isinstance(self.model, str):
            from reordertools.preorder.collins import collins_order

            orders = Orders(collins_order(tokens_of(trees, sentence, self.factor)) for sentence in range(len(trees)))
        else:
            orders = self.model.order_trees(trees, self.factor)
        before = reorder_trees(trees, "readoff", 0, self.walls, self.function_heads)[1]
        return orders, before, shd_in_order(trees, orders, self.walls, self.function_heads)


class _Result(NamedTuple):
    lines: bytes
    orders: bytes
    counts: tuple[int, int, int, int]


def reorder_source(
    input: File = "-",
    output: File = "-",
    *,
    model: StrPath = "limited",
    threshold: float = 0.9,
    punctuation: str = "wall",
    heads: str = "content",
    format: str = "text",
    order: File | None = None,
    parser: Parser | None = None,
    factor: int | None = None,
    checkpoint_dir: StrPath | None = None,
    encoding: str = "utf-8",
    jobs: int | None = None,
) -> SourceStats:
    """Reorder each sentence, and write it as `text`, as an `order` or as `conllu`.

    `model` is `limited` (with `threshold` R), `full`, `readoff`, `collins` or a file from `learn_preorderer`.
    The input is CoNLL-U, or text if `parser` is given or the model needs no trees.
    `order` names a second file, which gets the orders.
    """
    require_choice("format", format, FORMATS)
    reordering = Reordering.of(model, threshold, punctuation, heads, factor)
    lines = LineReader(input, encoding)
    has_trees = holds_trees(lines)
    inputs = {
        "trees" if has_trees else "text": input,
        "model": None if isinstance(reordering.model, str) else model,
        "parser's model": parser_files(parser),
    }
    written = {"text": "text", "order": "orders", "conllu": "trees"}[format]
    refuse_overwrites(inputs, {written: output, "orders of --order": order})
    counts = [0, 0, 0, 0]
    with ExitStack() as stack:
        blocks: Iterable[Block]
        if has_trees or (reordering.needs_trees and parser is None):
            if not has_trees and not isinstance(reordering.model, str) and lines.available(1, 1):
                cause = f"the model {model} needs trees; give CoNLL-U, or --lang to parse this text"
                raise InputError(lines.name, 1, cause)
            blocks, has_trees = read_blocks(TreeReader(lines)), True
        elif parser is not None and (reordering.needs_trees or format == "conllu"):
            blocks = stack.enter_context(parsed_blocks(lines, parser, factor, output, checkpoint_dir, jobs))
            has_trees, jobs = True, 1  # the parser's workers have the cores
        else:
            blocks = read_blocks(lines, size=1 << 16)
        outs = stack.enter_context(open_outputs(output, *([] if order is None else [order])))
        reorder = partial(_reorder_trees if has_trees else _reorder_text, reordering, format, order is not None)
        for result in stack.enter_context(Workers(jobs)).map(reorder, blocks):
            for out, data in zip(outs, (result.lines, result.orders), strict=False):
                out.write(data)
            counts = [sum(pair) for pair in zip(counts, result.counts, strict=True)]
    return SourceStats(*counts) if has_trees else SourceStats(counts[0], counts[1], None, None)


def _reorder_trees(reordering: Reordering, format: str, with_orders: bool, block: Block) -> _Result:
    trees = parse_trees(block)
    node_orders, before, after = reordering.of_trees(trees)
    orders = trees.in_text(node_orders)
    if format == "conllu":
        lines = "".join(format_reordered(trees.lines(at), order) for at, order in enumerate(node_orders)).encode()
    else:
        lines = orders.apply(trees.sentences) if format == "text" else orders.to_bytes()
    return _Result(lines, orders.to_bytes() if with_orders else b"", (len(orders), orders.changed(), before, after))


def _reorder_text(reordering: Reordering, format: str, with_orders: bool, block: Block) -> _Result:
    assert not isinstance(reordering.model, str)
    text = parse_text(block)
    require_one_column(text)
    orders = reordering.model.order_text(text.factor(reordering.factor))
    lines = orders.to_bytes() if format == "order" else orders.apply(text)
    if format == "conllu":
        lines = format_untreed(parse_text(block._replace(data=lines)))
    return _Result(lines, orders.to_bytes() if with_orders else b"", (len(orders), orders.changed(), 0, 0))
