"""Word order borrowed from a treebank of the target language.

An item is a head, or the subtree of one of its dependents. The treebank's counts say whether the order of two items is
sure or open. Each pair gains or loses by a swap, and the bracketing order that gains the most is taken:

    ate: she  ATE  [an apple]        Japanese has obj before head in all cases, and nsubj before both
         she  [an apple]  ATE

These rules decide the open pairs:

- If two dependents both move to the other side of their head, the smaller one goes nearer to it.
- If only one does, it goes next to the head, but outside the head's own modifiers. So `the red house [in Kyoto]`
  becomes `[Kyoto in] the red house`.
- A phrase before the subject stays there, if the treebank has that order in over 3% of such cases.
- A preposition that moves behind its noun also passes the nouns joined to it: `[Kyoto and Nara] in`.

The constants were chosen on the first 300 sentences of Parallel UD, on two dev sets and on 600 training pairs.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from reordertools.base.formats._orders import Orders
from reordertools.base.formats.trees._conllu import Trees
from reordertools.base.formats.trees.conllu import Token, is_unparsed, tokens_of
from reordertools.reorder.source.learned._search import best_orders
from reordertools.reorder.source.source_model import SourceModel

HEAD = "head"
SURE = 0.8  # a smaller share leaves a pair's order open
MOST_ITEMS = 128  # a head with more is no phrase, and would take cubic time

_CLASSES = {"PROPN": "NOUN", "PRON": "NOUN", "NUM": "NOUN", "AUX": "VERB"}
# For a treebank that lacks the first. A dummy subject has no translation, so it goes with the auxiliaries.
_STAND_INS = {"xcomp": "ccomp", "iobj": "obj", "expl": "aux"}
_LEAST_USES = 10
_EVEN_COUNTS = 2  # added to the pairs of two relations, half in each order
_GENERAL_COUNTS = 5  # added to a narrower case, in the shares of the wider one
# Where languages agree, a rare dependent on the wrong side is more likely the parser's error than a difference.
_LEAST_DISAGREEMENT = 0.2
_OPEN_GAIN = 0.3  # a sure pair's is over 0.6
_FRONTABLE = ("obl", "advcl", "advmod", "ccomp")
_LEAST_FRONTED = 0.03
_MARKERS = ("case", "mark", "cop")
_MODIFIERS = ("det", "amod", "nummod", "compound", "advmod")
_CONTINUATIONS = ("conj", "flat", "appos")  # UD hangs these on the first word of a phrase that they all head


class Label(NamedTuple):
    relation: str  # without its subtype, which differs between treebanks
    tag: str = ""


class Pair(NamedTuple):
    """Two items in this order. An empty tag or class stands for any."""

    head_class: str
    first: Label
    second: Label

    def swapped(self) -> "Pair":
        return Pair(self.head_class, self.second, self.first)

    def cases(self) -> tuple["Pair", "Pair", "Pair"]:
        """From the widest to itself."""
        relations = Label(self.first.relation), Label(self.second.relation)
        return Pair("", *relations), Pair(self.head_class, *relations), self


def items_of(tree: Sequence[Token]) -> list[list[int]]:
    """For each word, itself and its dependents, in order. The last list has the roots."""
    items: list[list[int]] = [[] for _ in range(len(tree) + 1)]
    for word, token in enumerate(tree):
        items[word].append(word)
        items[token.head].append(word)
    return items


def label_of(tree: Sequence[Token], head: int, item: int) -> Label:
    return Label(HEAD) if item == head else Label(tree[item].relation.partition(":")[0], tree[item].tag)


def class_of(head: Token) -> str:
    return _CLASSES.get(head.tag, head.tag)


def pairs_of(tree: Sequence[Token]) -> Iterator[Pair]:
    for head, items in enumerate(items_of(tree)[:-1]):
        if len(items) <= MOST_ITEMS:
            labels = [label for item in items if (label := label_of(tree, head, item)).relation not in ("punct", "_")]
            yield from (Pair(class_of(tree[head]), *both) for both in combinations(labels, 2))


class Shares:
    def __init__(self, counts: Mapping[Pair, int]) -> None:
        self.counts = counts
        self.by_case: Counter[Pair] = Counter()
        for pair, count in counts.items():
            self.by_case.update(dict.fromkeys(pair.cases(), count))
        self._stand_ins = {
            relation: other
            for relation, other in _STAND_INS.items()
            if self.seen(Pair("", Label(HEAD), Label(relation))) < _LEAST_USES
        }
        self._known: dict[Pair, float] = {}

    def of(self, pair: Pair) -> float:
        """How often the two come in this order. The share is smoothed towards that of the wider case."""
        if pair not in self._known:
            share, weight = 0.5, _EVEN_COUNTS
            labels = (Label(self._stand_ins.get(relation, relation), tag) for relation, tag in pair[1:])
            for case in dict.fromkeys(Pair(pair.head_class, *labels).cases()):
                share = (self.by_case[case] + weight * share) / (self.seen(case) + weight)
                weight = _GENERAL_COUNTS
            self._known[pair] = share
        return self._known[pair]

    def seen(self, case: Pair) -> int:
        """In either order."""
        return self.by_case[case] + self.by_case[case.swapped()]

    def gain_of_swap(self, pair: Pair) -> float:
        """From -1 to 1; 0 if the treebank leaves the pair open."""
        share = self.of(pair)
        return 1 - 2 * share if max(share, 1 - share) > SURE else 0


class BorrowedOrder(SourceModel):
    name = "borrowed"

    def __init__(self, shares: Shares) -> None:
        self.shares = shares

    def order_trees(self, trees: Trees, factor: int | None) -> Orders:
        tokens = [tokens_of(trees, at) for at in range(len(trees))]
        return Orders(
            range(len(tree)) if is_unparsed(trees, at) or self._agrees(tree) else self._order(tree)
            for at, tree in enumerate(tokens)
        )

    def _agrees(self, tree: Sequence[Token]) -> bool:
        """Whether nearly all dependents that have a sure side stand on it."""
        shares = [
            self.shares.of(Pair(class_of(tree[head]), *(label_of(tree, head, item) for item in sorted((word, head)))))
            for word, head in enumerate(token.head for token in tree)
            if head >= 0
        ]
        right, wrong = sum(share > SURE for share in shares), sum(share < 1 - SURE for share in shares)
        return wrong <= _LEAST_DISAGREEMENT * (right + wrong)

    def _order(self, tree: Sequence[Token]) -> list[int]:
        items = items_of(tree)
        top_down = list(items[-1])
        for head in top_down:
            top_down += [item for item in items[head] if item != head]
        sizes = [1] * (len(tree) + 1)
        for word in reversed(top_down):
            sizes[tree[word].head] += sizes[word]
        starts = [0] * (len(tree) + 1)
        order = [0] * len(tree)
        for head in (-1, *top_down):
            place = starts[head]
            for item in items[head] if head < 0 else self._arranged(tree, head, items[head], sizes):
                if item == head:
                    order[place] = head
                    place += 1
                else:
                    starts[item] = place
                    place += sizes[item]
        return order

    def _arranged(self, tree: Sequence[Token], head: int, items: list[int], sizes: Sequence[int]) -> list[int]:
        """Punctuation at either end stays there, and any other goes with the item before it."""
        places = [at for at, item in enumerate(items) if item == head or tree[item].relation != "punct"]
        if not 1 < len(places) <= MOST_ITEMS:
            return items
        groups = [items[start:end] for start, end in zip(places, [*places[1:], places[-1] + 1], strict=True)]
        phrase = _Phrase(self.shares, tree, head, [group[0] for group in groups], sizes)
        middle = [item for at in phrase.best_order() for item in groups[at]]
        return [*items[: places[0]], *middle, *items[places[-1] + 1 :]]


class _Phrase:
    """One head's items, by their places from 0. In each method, `left` is before `right` in the source."""

    def __init__(
        self, shares: Shares, tree: Sequence[Token], head: int, items: list[int], sizes: Sequence[int]
    ) -> None:
        self._shares, self._class = shares, class_of(tree[head])
        self._labels = [label_of(tree, head, item) for item in items]
        self._sizes = [sizes[item] for item in items]
        self._head = items.index(head)
        self._subject = next((at for at, label in enumerate(self._labels) if label.relation == "nsubj"), 0)
        self._crosses = [self._sure_gain(*sorted((at, self._head))) > 0 for at in range(len(items))]

    def best_order(self) -> list[int]:
        count = len(self._labels)
        pairs = ((left, left + distance) for distance in range(1, count) for left in range(count - distance))
        gains = [self._sure_gain(*pair) or self._open_gain(*pair) for pair in pairs]
        return best_orders(np.array(gains, np.float32).tobytes(), count, 1, 0)[0]

    def _sure_gain(self, left: int, right: int) -> float:
        if self._is_fronted(left):
            return -1
        marks = left < self._head < right and self._labels[left].relation in _MARKERS
        if marks and self._labels[right].relation in _CONTINUATIONS:
            right = self._head
        return self._shares.gain_of_swap(self._pair(left, right))

    def _is_fronted(self, item: int) -> bool:
        """What a writer put before the subject stays there, if the target language allows that at all."""
        if item >= self._subject or self._labels[item].relation not in _FRONTABLE:
            return False
        return self._shares.of(self._pair(item, self._subject)) > _LEAST_FRONTED

    def _open_gain(self, left: int, right: int) -> float:
        return _OPEN_GAIN if self._swaps_if_open(left, right) else -_OPEN_GAIN

    def _swaps_if_open(self, left: int, right: int) -> bool:
        """Of two that cross the head together, the smaller goes nearer, as for the least SHD².

        One that crosses alone comes next to the head, but for the modifiers there.
        """
        if self._head in (left, right):
            return False
        left_ends_before, right_ends_before = ((at < self._head) != self._crosses[at] for at in (left, right))
        if left_ends_before != right_ends_before:
            return right_ends_before
        far, near = (left, right) if left_ends_before else (right, left)  # unless they swap
        if not self._crosses[near]:
            return False
        if self._crosses[far]:
            return self._sizes[far] <= self._sizes[near]
        return self._labels[far].relation in _MODIFIERS

    def _pair(self, first: int, second: int) -> Pair:
        return Pair(self._class, self._labels[first], self._labels[second])
