"""Applying a learned preorderer."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING

import numpy as np

from reordertools.base.formats._orders import Orders
from reordertools.base.formats._text import Sentences
from reordertools.base.formats.trees._conllu import Trees
from reordertools.base.formats.trees.conllu import is_unparsed, tokens_of
from reordertools.reorder.source.source_model import SourceModel
from ._exchanges import improved_orders
from ._search import best_orders
from .features import Features, Sentence
from .network import Array, Pass, Shape, Weights, computing

if TYPE_CHECKING:
    from reordertools.alignment.encoder.encoding import Encoder
    from .word_vectors import WordVectors

# A longer line is reordered in parts, which keeps time and memory linear in its length.
LONGEST_PIECE = 128
_BATCH_WORDS = 512
_BATCH_PAIRS = 40_000


@dataclass(frozen=True)
class LearnedOrder(SourceModel):
    features: Features
    shape: Shape
    networks: Sequence[Weights]  # learning makes one, but a file may hold several, whose scores are averaged
    swap_cost: float  # what a swap of two blocks must gain, in word pairs
    neighbour_gain: float  # what the right next word is worth, in word pairs
    factor: int | None = None
    vectors: "WordVectors | None" = None

    name = "learned"

    @property
    def needs_trees(self) -> bool:
        return self.features.uses_trees

    @property
    def encoder(self) -> "Encoder | None":
        return self.vectors.encoder if self.vectors else None

    def order_text(self, text: Sentences) -> Orders:
        return Orders(self.orders([Sentence(words) for words in text]))

    def order_trees(self, trees: Trees, factor: int | None) -> Orders:
        orders = self.orders(sentences_of(trees, factor))
        if self.needs_trees:
            orders = [sorted(order) if is_unparsed(trees, at) else order for at, order in enumerate(orders)]
        return Orders(orders)

    def orders(self, sentences: Sequence[Sentence]) -> list[list[int]]:
        return self.orders_by_gain(sentences, [self.neighbour_gain])[0]

    def orders_by_gain(self, sentences: Sequence[Sentence], gains: Sequence[float]) -> list[list[list[int]]]:
        """The orders that each of these values of `neighbour_gain` would give."""
        if not self.vectors:
            return self._orders(sentences, None, gains)
        orders: list[list[list[int]]] = [[] for _ in gains]
        for span, vectors in self.vectors.in_groups(sentence.words for sentence in sentences):
            for some, more in zip(orders, self._orders(sentences[span], vectors, gains), strict=True):
                some += more
        return orders

    def _orders(
        self, sentences: Sequence[Sentence], vectors: Array | None, gains: Sequence[float]
    ) -> list[list[list[int]]]:
        features = self.features.encode(sentences)
        bounds = list(pairwise(accumulate((len(sentence.words) for sentence in sentences), initial=0)))
        orders = [np.arange(len(features)) for _ in gains]
        with computing():
            for words in batches([piece for bound in bounds for piece in pieces(*bound)], _BATCH_WORDS):
                found = self._batch_orders(features[words], None if vectors is None else vectors[words], gains)
                for order, batch in zip(orders, found, strict=True):
                    order[words] = words[0] + np.array(batch).T
        return [[(order[start:end] - start).tolist() for start, end in bounds] for order in orders]

    def _batch_orders(self, features: Array, encoded: Array | None, gains: Sequence[float]) -> list[list[list[int]]]:
        passes = [Pass(weights, features, encoded) for weights in self.networks]
        # tanh(score / 2) is 2p - 1: the expected gain in pairs that are in the right order.
        swaps = np.tanh(_mean([one.scores for one in passes]) / 2).astype(np.float32).tobytes()
        orders = best_orders(swaps, features.shape[0], features.shape[1], self.swap_cost)
        if not self.shape.neighbour:
            return [orders] * len(gains)
        chances = _mean([one.neighbours.chances for one in passes])
        return [improved_orders(orders, swaps, (gain * chances).astype(np.float32).tobytes()) for gain in gains]


def _mean(arrays: Sequence[Array]) -> Array:
    return arrays[0] if len(arrays) == 1 else np.mean(arrays, axis=0)


def sentences_of(trees: Trees, factor: int | None) -> list[Sentence]:
    tokens = (tokens_of(trees, at, factor) for at in range(len(trees)))
    return [Sentence([token.form for token in tree], tree) for tree in tokens]


def pieces(start: int, end: int) -> list[tuple[int, int]]:
    count = -(-(end - start) // LONGEST_PIECE)
    return list(pairwise(start + (end - start) * piece // count for piece in range(count + 1))) if count else []


def batches(spans: Sequence[tuple[int, int]], words: int) -> Iterator[Array]:
    """Spans of one length, about `words` words at a time, as their words' numbers: [position, sentence]."""
    starts = defaultdict(list)
    for start, end in spans:
        starts[end - start].append(start)
    for length, group in sorted(starts.items()):
        if length > 1:
            size = max(1, min(words // length, 2 * _BATCH_PAIRS // length**2))
            for batch in np.array_split(group, -(-len(group) // size)) if len(group) > size else [group]:
                yield np.arange(length)[:, None] + batch
