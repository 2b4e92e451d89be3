"""The pair scorer: summed feature vectors, bidirectional LSTM layers, and one hidden layer for each word pair.

The last layer's outputs also go to the successor model, `Neighbours`.

It is written in NumPy, `_lstm.pyx` and `_pairs.pyx`, so that neither learning nor applying needs PyTorch. A batch holds
sentences of one length, with position as the first axis. Word pairs are listed by distance, then by left word.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from reordertools.base.runtime.threads import one_thread
from ._lstm import Steps
from ._pairs import add_pair_gradients, score_pairs

Array = NDArray[Any]

_NEAR = 4  # longer distances share one number on each side
DISTANCES = 2 * _NEAR + 1
Weights = dict[str, Array]

FARTHEST = 16  # longer distances share one vector
_ENCODED_START = 0.1  # as large as a feature's vector
_GATE_WEIGHTS = ("input", "state", "bias")


@cache
def _distances(length: int) -> Array:
    """The distance from each word to each other, as a one-hot array of [word, next word, distance]."""
    positions = np.arange(length)
    distances = np.clip(positions - positions[:, None], -_NEAR, _NEAR)
    return np.asarray(np.eye(DISTANCES, dtype=np.float32)[distances + _NEAR])


class Neighbours:
    """The successor model: for each word, the probability that each other word directly follows it in the new order.

    Most pairs of words are far apart, so an order can have nearly all pairs right and still break up phrases. Each word
    has one vector as a predecessor and one as a successor. A pair scores the product of their first parts, plus an
    entry of their last parts for its distance. A word that is its own successor ends the sentence.
    `vectors` is [before or after, position, sentence, unit]; `chances` is [sentence, word, next word].
    """

    def __init__(self, vectors: Array) -> None:
        self._distances = _distances(vectors.shape[1])
        self._scale = (vectors.shape[3] - DISTANCES) ** -0.5
        self._before, self._after = vectors[..., :-DISTANCES].swapaxes(1, 2)
        before_at, after_at = vectors[..., -DISTANCES:]
        scores = self._scale * self._before @ self._after.swapaxes(1, 2)
        scores += (before_at @ self._distances.transpose(0, 2, 1)).transpose(1, 0, 2)
        scores += (after_at @ self._distances.transpose(1, 2, 0)).transpose(1, 2, 0)
        powers = np.exp(scores - scores.max(axis=2, keepdims=True))
        self.chances = powers / powers.sum(axis=2, keepdims=True)

    def gradients(self, of_scores: Array) -> Array:
        """The gradients of the words' vectors, given those of the scores."""
        of_before = (self._scale * of_scores @ self._after).swapaxes(0, 1)
        of_after = (self._scale * of_scores.swapaxes(1, 2) @ self._before).swapaxes(0, 1)
        of_before_at = of_scores.transpose(1, 0, 2) @ self._distances
        of_after_at = of_scores.transpose(2, 0, 1) @ self._distances.swapaxes(0, 1)
        return np.concatenate([(of_before, of_after), (of_before_at, of_after_at)], axis=3)


def true_chances(places: Array) -> Array:
    """The probability that each word comes right after each other one in the target's order.

    `places` has each word's place in the target, as [position, sentence], or NaN if the word has no link.
    Such a word goes with the linked word before it, or with the one after it, and each way counts half.
    """
    length, sentences = places.shape
    positions, columns, is_linked = np.arange(length)[:, None], np.arange(sentences), ~np.isnan(places)
    linked_before = np.maximum.accumulate(np.where(is_linked, positions, -1))
    linked_after = np.minimum.accumulate(np.where(is_linked, positions, length)[::-1])[::-1]
    with_ends = np.vstack([places, np.full(sentences, np.inf), np.full(sentences, -np.inf)])
    chances = np.zeros((sentences, length, length), np.float32)
    for linked in (linked_before, linked_after):
        order = np.argsort(with_ends[linked, columns], axis=0, kind="stable")
        chances[columns, order, np.vstack([order[1:], order[-1:]])] += 0.5
    return chances


class Shape(NamedTuple):
    features: int
    embedding: int = 64
    hidden: int = 56
    layers: int = 2
    pair: int = 96
    neighbour: int = 32  # 0 in a file of version 1, which does not score neighbours
    encoded: int = 0  # the width of an encoder's vectors, if it has one

    def sizes(self) -> dict[str, tuple[int, ...]]:
        """As a file has them, with all four gates."""
        sizes: dict[str, tuple[int, ...]] = {"features": (self.features, self.embedding)}
        for layer in range(self.layers):
            inputs = 2 * self.hidden if layer else self.embedding
            sizes[f"input{layer}"] = (2, inputs, 4 * self.hidden)
            sizes[f"state{layer}"] = (2, self.hidden, 4 * self.hidden)
            sizes[f"bias{layer}"] = (2, 1, 4 * self.hidden)
        sides = (2, 2 * self.hidden, self.pair)
        sizes |= {"sides": sides, "distances": (FARTHEST, self.pair), "output": (self.pair,)}
        sizes |= {"neighbours": (2, 2 * self.hidden, self.neighbour + DISTANCES)} if self.neighbour else {}
        return sizes | ({"encoded": (1, self.encoded, self.embedding)} if self.encoded else {})


def initial_weights(shape: Shape, random: np.random.Generator) -> Weights:
    weights = {}
    for name, size in shape.sizes().items():
        spread = size[1] ** -0.5 if len(size) == 3 else 0.1
        spread *= _ENCODED_START if name == "encoded" else 1
        weights[name] = random.standard_normal(size, dtype=np.float32) * (0 if name.startswith("bias") else spread)
    return _without_write_gates(weights)


def as_stored(weights: Weights) -> Weights:
    """A file has all four gates. The write gate is 1 - keep if its weights are the opposite of the keep gate's."""
    if weights["state0"].shape[2] == 4 * (size := weights["state0"].shape[1]):
        return weights
    return {
        name: np.concatenate([-values[..., :size], values], axis=2) if name.startswith(_GATE_WEIGHTS) else values
        for name, values in weights.items()
    }


def from_stored(weights: Weights) -> Weights:
    """Drop the write gates, unless the model is of version 1 and has learned its own."""
    fewer = _without_write_gates(weights)
    return fewer if all(map(np.array_equal, as_stored(fewer).values(), weights.values())) else weights


def _without_write_gates(weights: Weights) -> Weights:
    size = weights["state0"].shape[1]
    return {
        name: values[..., size:].copy() if name.startswith(_GATE_WEIGHTS) else values
        for name, values in weights.items()
    }


@contextmanager
def computing() -> Iterator[None]:
    """Run the network inside this."""
    # Once it has freed one large block, glibc keeps smaller ones for reuse. Without this, a quarter
    # of the time goes into the page faults of each batch's arrays.
    np.empty(30 << 20, np.uint8)
    with one_thread:
        yield


@cache
def word_pairs(length: int) -> tuple[Array, Array]:
    """The left and the right word of each pair."""
    left, right = np.triu_indices(length, 1)
    by_distance = np.argsort(right - left, kind="stable")
    return left[by_distance], right[by_distance]


class Pass:
    """One batch through the network. `features` is [position, sentence, feature]; `scores` is [pair, sentence].

    `encoded` has an encoder's vectors, as [position, sentence, unit], if the network takes those.
    For dropout, `mask_for` gives the factors for the first layer's inputs, and then for each layer's outputs.
    """

    def __init__(
        self,
        weights: Weights,
        features: Array,
        encoded: Array | None = None,
        mask_for: Callable[[Array], Array] | None = None,
    ) -> None:
        self._weights, self._mask_for = weights, mask_for
        self._masks: list[Array] = []
        self._layers: list[_Layer] = []
        length, sentences, _ = features.shape
        self._words = _rows(weights["features"].take(features.transpose(2, 0, 1), axis=0).sum(axis=0))
        if encoded is not None:
            self._encoded = _rows(encoded)
            self._words += self._encoded @ weights["encoded"][0]
        self._words = self._dropped(self._words)
        while f"input{len(self._layers)}" in weights:
            self._layers.append(_Layer(weights, len(self._layers), self._words, length))
            self._words = self._dropped(self._layers[-1].outputs)
        self._sides = (self._words @ weights["sides"]).reshape(2, length, sentences, -1)
        self.scores = np.empty((length * (length - 1) // 2, sentences), np.float32)
        score_pairs(self._sides, weights["distances"], weights["output"], self.scores)

    def _dropped(self, values: Array) -> Array:
        if not self._mask_for:
            return values
        self._masks.append(self._mask_for(values))
        return np.asarray(values * self._masks[-1])

    @cached_property
    def neighbours(self) -> Neighbours:
        return Neighbours((self._words @ self._weights["neighbours"]).reshape(*self._sides.shape[:3], -1))

    def gradients(self, of_scores: Array, of_neighbours: Array) -> Weights:
        """Each weight's gradient. The entry `features` has those of the words' summed vectors instead.

        Call this only once, and only for a pass with dropout and with weights that have no write gates.
        """
        weights = self._weights
        of_sides, of_distances = np.zeros_like(self._sides), np.zeros_like(weights["distances"])
        gradients = {"distances": of_distances}
        add_pair_gradients(self._sides, weights["distances"], of_scores, of_sides, of_distances)
        by_words = self._words.T @ of_sides.reshape(2, len(self._words), -1)
        # An active unit is the sum of its three parts, so their gradients give the output's too.
        gradients["output"] = (by_words * weights["sides"]).sum((0, 1)) + (of_distances * weights["distances"]).sum(0)
        gradients["sides"] = by_words * weights["output"]
        of_distances *= weights["output"]
        of_vectors = self.neighbours.gradients(of_neighbours)
        gradients["neighbours"] = self._words.T @ of_vectors.reshape(2, len(self._words), -1)
        of_words = _passed_back(of_sides, weights["sides"] * weights["output"])
        of_words += _passed_back(of_vectors, weights["neighbours"])
        for layer in reversed(self._layers):
            of_words *= self._masks.pop()
            of_words = layer.back(of_words, gradients)
        of_words *= self._masks.pop()
        gradients["features"] = of_words
        if "encoded" in weights:
            gradients["encoded"] = (self._encoded.T @ of_words)[None]
        return gradients


def _passed_back(of_products: Array, matrices: Array) -> Array:
    """The gradients of the rows that were multiplied by each of two matrices."""
    of_rows: Array = _rows(of_products[0]) @ matrices[0].T
    of_rows += _rows(of_products[1]) @ matrices[1].T
    return of_rows


def _rows(values: Array) -> Array:
    return values.reshape(-1, values.shape[-1])


class _Layer:
    """A bidirectional LSTM layer. Its inputs and outputs have a row for each word."""

    def __init__(self, weights: Weights, layer: int, inputs: Array, length: int) -> None:
        self._names = [f"{part}{layer}" for part in _GATE_WEIGHTS]
        self._input, state, self._bias = (weights[name] for name in self._names)
        self._inputs, self._gates = inputs, inputs @ self._input
        self._steps = Steps(self._gates.reshape(2, length, len(inputs) // length, -1), state, self._bias)
        self.outputs = self._steps.padded_states[1:-1].reshape(len(inputs), -1)

    def back(self, of_outputs: Array, gradients: Weights) -> Array:
        """Fills in the layer's gradients, and returns those of its inputs."""
        states, of_bias = self._steps.padded_states, np.zeros_like(self._bias)
        self._steps.go_back(of_outputs.reshape(states[1:-1].shape), of_bias)
        of_sums, states_before = self._gates, (states[:-2, :, 0], states[2:, :, 1])
        of_state = np.array([_rows(before).T @ of_one for before, of_one in zip(states_before, of_sums, strict=True)])
        gradients.update(zip(self._names, (self._inputs.T @ of_sums, of_state, of_bias), strict=True))
        return _passed_back(of_sums, self._input)
