"""`reorder-learn --like`, and `--rules`."""

from collections import Counter
from typing import BinaryIO

from reordertools import options
from reordertools.errors import InputError, warn
from reordertools.files.blocks import LineReader, read_blocks
from reordertools.files.output import open_output
from reordertools.files.overwrites import refuse_overwrites
from reordertools.files.streams import File, StrPath, name_of
from reordertools.formats.trees._conllu import parse_trees
from reordertools.formats.trees.conllu import TreeReader, tokens_of
from reordertools.preorder.borrowed.counts import Pair, pairs_of
from reordertools.preorder.borrowed.model import BorrowedOrder
from reordertools.preorder.borrowed.rules import rule_lines
from reordertools.preorder.model_file import borrowed_order_bytes, load_source_model
from reordertools.runtime.arguments import checked
from reordertools.storage.archives import require_archive_name

_FEW_TREES = 20


@checked()
def borrow_order(treebank: File, output: File, *, encoding: str = options.ENCODING.default) -> int:
    """Write a model for `reorder_source` that puts source trees in the order of a target language's treebank.

    Both have Universal Dependencies' relations. No parallel text is needed. Returns the number of trees read.
    """
    require_archive_name(output, "like.model")
    refuse_overwrites({"treebank": treebank}, {"model": output})
    counts: Counter[Pair] = Counter()
    read = 0
    with open_output(output) as out:
        for trees in map(parse_trees, read_blocks(TreeReader(LineReader(treebank, encoding)))):
            read += len(trees)
            counts.update(pair for at in range(len(trees)) for pair in pairs_of(tokens_of(trees, at)))
        if not counts:
            raise InputError(name_of(treebank), 1, "no word has a head and a relation; give a treebank in CoNLL-U")
        out.write(borrowed_order_bytes(counts))
    if read < _FEW_TREES:
        warn(f"{name_of(treebank)} has under {_FEW_TREES} trees, so the model is sure of few pairs")
    return read


@checked()
def write_rules(model: StrPath | BinaryIO, output: File = "-") -> None:
    """Write a model from `borrow_order` as rules, with the treebank's counts for each."""
    refuse_overwrites({"model": model}, {"rules": output})
    loaded = load_source_model(model)
    if not isinstance(loaded, BorrowedOrder):
        raise InputError(name_of(model), None, "this model is a network; only one from --like has rules")
    with open_output(output) as out:
        out.write("".join(f"{line}\n" for line in rule_lines(loaded.shares)).encode())
