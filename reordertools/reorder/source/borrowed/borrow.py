"""`reorder-learn --like`, which counts a treebank's orders, and `--rules`, which prints the counts as rules."""

from collections import Counter
from collections.abc import Iterator
from typing import BinaryIO

from reordertools.base import options
from reordertools.base.declarations import checked
from reordertools.base.errors import InputError, warn
from reordertools.base.formats.trees._conllu import parse_trees
from reordertools.base.formats.trees.conllu import TreeReader, tokens_of
from reordertools.base.io.blocks import LineReader, read_blocks
from reordertools.base.io.output import open_output, refuse_overwrites, write_file
from reordertools.base.io.streams import File, StrPath, name_of
from reordertools.base.storage.archives import require_archive_name
from reordertools.reorder.source.model_file import borrowed_order_bytes, load_source_model
from .model import HEAD, SURE, BorrowedOrder, Label, Pair, Shares, pairs_of

_FEW_TREES = 20
_LEAST_SEEN = 5
_LEGEND = (
    f"# A < B: under one head, A comes before B. A ~ B: neither order has over {SURE:.0%}, so the pair is left open.",
    "# An indented line is a narrower case that differs. Relations and tags are Universal Dependencies'.",
    f"# Each line ends with the pairs in that order, and all pairs. Cases with under {_LEAST_SEEN} are not shown.",
)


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
    write_file(output, "".join(f"{line}\n" for line in rule_lines(loaded.shares)).encode())


def rule_lines(shares: Shares) -> Iterator[str]:
    """Heads and their dependents, then two dependents; of each, the commonest first."""
    yield from _LEGEND
    narrower: dict[Pair, list[Pair]] = {}
    for case in sorted(shares.by_case, key=lambda case: (-shares.seen(case), case)):
        if shares.seen(case) >= _LEAST_SEEN and case == _usual_way(shares, case):
            narrower.setdefault(_usual_way(shares, case.cases()[0]), []).append(case)
    for has_head, title in ((True, "A head and a dependent"), (False, "Two dependents")):
        yield from ("", f"# {title}")
        for general, cases in narrower.items():
            if general.first != general.second and (Label(HEAD) in general) == has_head:
                yield _line(shares, general)
                yield from (f"    {_line(shares, case)}" for case in cases if _differs(shares, case))


def _usual_way(shares: Shares, case: Pair) -> Pair:
    return max(case, case.swapped(), key=lambda way: (shares.of(way), way))


def _differs(shares: Shares, case: Pair) -> bool:
    """From the next wider case, in what is done with the pair."""
    cases = case.cases()
    level = cases.index(case)
    return level > 0 and _verdict(shares, cases[level - 1]) != _verdict(shares, case)


def _verdict(shares: Shares, case: Pair) -> tuple[bool, bool]:
    gain = shares.gain_of_swap(case)
    return gain < 0, gain > 0


def _line(shares: Shares, case: Pair) -> str:
    sign = "<" if shares.gain_of_swap(case) else "~"
    rule = f"{_name(case.first)} {sign} {_name(case.second)}"
    if case.head_class:
        rule += f", if the head is {case.head_class}"
    return f"{rule:<52} {shares.by_case[case]} of {shares.seen(case)}"


def _name(label: Label) -> str:
    return f"{label.relation} ({label.tag})" if label.tag else label.relation
