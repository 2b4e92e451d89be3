"""Learning a preorderer from source sentences and their links."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from threadpoolctl import threadpool_limits

from reordertools.preorder.learned.features import Features, Sentence
from reordertools.preorder.learned.model import Preorderer, batches, pieces
from reordertools.preorder.learned.network import Array, Pass, Shape, Weights, initial_weights, pair_slices
from reordertools.runtime.progress import track

_BATCH_WORDS = 768
_LEAST_STEPS = 300
_LEARNING_RATE = 0.004
_DROPOUT = 0.2
_WORD_DROPOUT = 0.1
_SWAP_COST = 0.1


class Example(NamedTuple):
    sentence: Sentence
    links: Sequence[tuple[int, int]]


def train(examples: Sequence[Example], uses_trees: bool, epochs: int, seed: int) -> Preorderer:
    random = np.random.default_rng(seed)
    sentences = [example.sentence for example in examples]
    features = Features.induce(sentences, uses_trees)
    encoded = features.encode(sentences)
    places = np.concatenate([_target_places(example) for example in examples])
    bounds = pairwise(accumulate((len(sentence.words) for sentence in sentences), initial=0))
    spans = [piece for bound in bounds for piece in pieces(*bound)]
    shape = Shape(len(features.names) + 1)
    optimiser = _Adam(initial_weights(shape, random))
    per_epoch = sum(1 for _ in batches(spans, _BATCH_WORDS))
    epochs = max(epochs, -(-_LEAST_STEPS // per_epoch)) if per_epoch else 0
    with threadpool_limits(1):  # the same model on any number of cores
        for _ in track(range(epochs), "epochs", total=epochs):
            shuffled = list(batches([spans[at] for at in random.permutation(len(spans))], _BATCH_WORDS))
            for at in random.permutation(per_epoch):
                inputs = encoded[shuffled[at]]
                inputs[random.random(inputs.shape[:2]) < _WORD_DROPOUT, 0] = 0
                done = (optimiser.steps + 1) / (epochs * per_epoch + 1)
                rate = _LEARNING_RATE * min(done * 20, 1 - done)
                optimiser.step(_gradients(optimiser.weights, inputs, places[shuffled[at]], random), inputs, rate)
    return Preorderer(features, shape, optimiser.weights, _SWAP_COST)


def _target_places(example: Example) -> Array:
    """Each word's first, middle and last linked target position; NaN if it has no link."""
    targets: list[list[int]] = [[] for _ in example.sentence.words]
    for source, target in example.links:
        targets[source].append(target)
    places = [(t[0], (t[len(t) // 2] + t[(len(t) - 1) // 2]) / 2, t[-1]) if t else (np.nan,) * 3 for t in targets]
    return np.array(places, np.float32).reshape(-1, 3)


def _gradients(weights: Weights, inputs: Array, places: Array, random: np.random.Generator) -> Weights:
    """Of the logistic loss on each pair's order. Pairs whose links disagree among themselves count less."""
    network = Pass(weights, inputs, _DROPOUT, random)
    votes = np.empty_like(network.scores)
    for distance, pairs in pair_slices(len(inputs)):
        votes[pairs] = np.nan_to_num(np.sign(places[:-distance] - places[distance:]).mean(axis=2))
    sureness = np.abs(votes)
    return network.gradients(sureness * (np.tanh(network.scores / 2) - np.sign(votes)) / (len(inputs) * _BATCH_WORDS))


class _Adam:
    """A feature's vector, and its moments, move only when the feature is in the batch."""

    def __init__(self, weights: Weights) -> None:
        self.weights = weights
        self.steps = 0
        self._means = {name: np.zeros_like(values) for name, values in weights.items()}
        self._squares = {name: np.zeros_like(values) for name, values in weights.items()}

    def step(self, gradients: Weights, inputs: Array, rate: float) -> None:
        self.steps += 1
        rate *= (1 - 0.99**self.steps) ** 0.5 / (1 - 0.9**self.steps)
        used, numbers = np.unique(inputs.ravel(), return_inverse=True)
        starts = np.arange(0, inputs.size + 1, inputs.shape[2])
        usage = csr_array((np.ones(inputs.size, np.float32), numbers, starts))
        gradients["features"] = usage.T @ gradients["features"].reshape(len(starts) - 1, -1)
        for name, gradient in gradients.items():
            rows = used if name == "features" else slice(None)
            self._means[name][rows] = mean = 0.9 * self._means[name][rows] + 0.1 * gradient
            self._squares[name][rows] = square = 0.99 * self._squares[name][rows] + 0.01 * gradient * gradient
            self.weights[name][rows] -= rate * mean / (np.sqrt(square) + 1e-8)
