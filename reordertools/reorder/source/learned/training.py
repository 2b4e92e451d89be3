"""Learning a preorderer from source sentences and their links."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, chain, pairwise
from math import ceil
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from reordertools.base import options
from reordertools.base.runtime.progress import track
from .features import Features, Sentence
from .model import LearnedOrder, batches, pieces
from .network import Array, Pass, Shape, Weights, computing, initial_weights, true_chances, word_pairs
from .optimiser import Optimiser

if TYPE_CHECKING:
    from .word_vectors import TrainingVectors

_MIDDLE = 1  # among a word's places
_BATCH_WORDS = 768
_LEAST_STEPS, _ENOUGH_STEPS = 300, 1500
_LEARNING_RATE = 0.008
# Less dropout gives as good a τ on new text, but a lower BLEU. The corpus's own sentences then get a better order than
# new ones will, and a translator that learns from them is not ready for the mistakes.
_UNIT_DROPOUT, _WORD_DROPOUT, _ENCODED_DROPOUT = 0.2, 0.06, 0.2
_PULL_TO_EVEN = 0.3
_NEIGHBOUR_LOSS = 0.5  # for each word, against 1 for the mean of its pairs
_SWAP_COST = 0.1
NEIGHBOUR_GAINS = (3, 1, 0.5)  # the usual one, and those that held-back sentences may choose instead
_STARTS = 1 << 16  # where a mask may begin


class Example(NamedTuple):
    sentence: Sentence
    links: Sequence[tuple[int, int]]


class _Data(NamedTuple):
    shape: Shape
    features: Array
    places: Array  # [first, middle or last, word]
    spans: list[tuple[int, int]]
    vectors: "TrainingVectors | None"


def train(
    examples: Sequence[Example],
    uses_trees: bool,
    epochs: int | None,
    seed: int,
    vectors: "TrainingVectors | None" = None,
) -> LearnedOrder:
    sentences = [example.sentence for example in examples]
    features = Features.induce(sentences, uses_trees)
    bounds = pairwise(accumulate((len(sentence.words) for sentence in sentences), initial=0))
    data = _Data(
        Shape(len(features.names) + 1, encoded=vectors.words.encoder.width if vectors else 0),
        features.encode(sentences),
        target_places(examples),
        [piece for bound in bounds for piece in pieces(*bound)],
        vectors,
    )
    networks = [_train_network(data, epochs, seed)]
    return LearnedOrder(features, data.shape, networks, _SWAP_COST, NEIGHBOUR_GAINS[0], None, vectors and vectors.words)


def _train_network(data: _Data, epochs: int | None, seed: int) -> Weights:
    random = np.random.default_rng(seed)
    optimiser = Optimiser(initial_weights(data.shape, random))
    per_epoch = sum(1 for _ in batches(data.spans, _BATCH_WORDS))
    epochs = (epochs or _usual_epochs(per_epoch)) if per_epoch else 0

    def all_batches() -> Iterator[Array]:
        for _ in range(epochs):
            shuffled = list(batches([data.spans[at] for at in random.permutation(len(data.spans))], _BATCH_WORDS))
            yield from (shuffled[at] for at in random.permutation(per_epoch))

    dropout, encoded_dropout = Dropout(_UNIT_DROPOUT, random), Dropout(_ENCODED_DROPOUT, random)
    with computing():
        for words in track(all_batches(), "batches", total=epochs * per_epoch):
            inputs = data.features[words]
            inputs[random.random(inputs.shape[:2]) < _WORD_DROPOUT, 0] = 0
            done = (optimiser.steps + 1) / (epochs * per_epoch + 1)
            rate = _LEARNING_RATE * min(done * 20, 1 - done)
            encoded = data.vectors and encoded_dropout.applied_to(data.vectors.of_batch(words))
            network = Pass(optimiser.weights, inputs, encoded, dropout.mask_for)
            optimiser.step(_gradients(network, data.places[:, words]), inputs, rate)
    return optimiser.weights


def _usual_epochs(steps: int) -> int:
    """A small corpus gets up to twice as many, and a tiny one as many as it takes to learn anything."""
    enough = min(ceil(_ENOUGH_STEPS / steps), 2 * options.USUAL_EPOCHS)
    return max(options.USUAL_EPOCHS, enough, ceil(_LEAST_STEPS / steps))


def target_places(examples: Sequence[Example]) -> Array:
    """Each word's first, middle and last linked target position, as three rows; NaN if it has no link."""
    starts = np.cumsum([0, *(len(example.sentence.words) for example in examples)])
    links = chain.from_iterable(example.links for example in examples)
    words, targets = np.fromiter(chain.from_iterable(links), np.int64).reshape(-1, 2).T
    words += np.repeat(starts[:-1], [len(example.links) for example in examples])
    targets = targets[np.lexsort((targets, words))]
    linked, counts = np.unique(words, return_counts=True)
    first = np.cumsum(counts) - counts
    middle = (targets[first + counts // 2] + targets[first + (counts - 1) // 2]) / 2
    places = np.full((3, starts[-1]), np.nan, np.float32)
    places[:, linked] = targets[first], middle, targets[first + counts - 1]
    return places


def _gradients(network: Pass, places: Array) -> Weights:
    """The gradients of two losses: a logistic one on each pair's order, and cross-entropy on each word's next word.

    A pair whose links give no clear order is pulled to even odds.
    """
    length = places.shape[1]
    left, right = word_pairs(length)
    votes = np.zeros_like(network.scores)
    for place in places:
        gaps = place[left] - place[right]
        votes += (gaps > 0).astype(np.int8) - (gaps < 0)
    votes /= len(places)
    sureness, guesses = np.abs(votes), np.tanh(network.scores / 2)
    errors = sureness * (guesses - np.sign(votes)) + _PULL_TO_EVEN * (1 - sureness) * guesses
    neighbour_errors = network.neighbours.chances - true_chances(places[_MIDDLE])
    return network.gradients(errors / (length * _BATCH_WORDS), neighbour_errors * (_NEIGHBOUR_LOSS / _BATCH_WORDS))


class Dropout:
    """Each mask is a random slice of one long row, so that few random numbers are drawn."""

    def __init__(self, rate: float, random: np.random.Generator) -> None:
        self._rate, self._random = rate, random
        self._row: Array = np.empty(0, np.float32)

    def mask_for(self, values: Array) -> Array:
        if len(self._row) < values.size + _STARTS:
            is_kept = self._random.random(values.size + _STARTS, np.float32) >= self._rate
            self._row = is_kept * np.float32(1 / (1 - self._rate))
        start = self._random.integers(_STARTS)
        return self._row[start : start + values.size].reshape(values.shape)

    def applied_to(self, values: Array) -> Array:
        return np.asarray(values * self.mask_for(values))
