"""The pair scorer: summed feature vectors, bidirectional LSTM layers, and one hidden layer for each word pair.

It is written in NumPy, so that neither learning nor applying needs PyTorch. A batch holds sentences of one
length, with position as the first axis. Word pairs are listed by distance, then by left word.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from reordertools.runtime.blas import one_thread

Array = NDArray[Any]
Weights = dict[str, Array]

FARTHEST = 16  # longer distances share one vector


class Shape(NamedTuple):
    features: int
    embedding: int = 64
    hidden: int = 64
    layers: int = 1
    pair: int = 128

    def sizes(self) -> dict[str, tuple[int, ...]]:
        sizes: dict[str, tuple[int, ...]] = {"features": (self.features, self.embedding)}
        for layer in range(self.layers):
            inputs = 2 * self.hidden if layer else self.embedding
            sizes[f"input{layer}"] = (2, inputs, 4 * self.hidden)
            sizes[f"state{layer}"] = (2, self.hidden, 4 * self.hidden)
            sizes[f"bias{layer}"] = (2, 1, 4 * self.hidden)
        sides = (2, 2 * self.hidden, self.pair)
        return sizes | {"sides": sides, "distances": (FARTHEST, self.pair), "output": (self.pair,)}


def initial_weights(shape: Shape, random: np.random.Generator) -> Weights:
    weights = {}
    for name, size in shape.sizes().items():
        spread = size[1] ** -0.5 if len(size) == 3 else 0.1
        weights[name] = random.standard_normal(size, dtype=np.float32) * (0 if name.startswith("bias") else spread)
    return weights


@contextmanager
def computing() -> Iterator[None]:
    """Run the network inside this."""
    # Once it has freed one large block, glibc keeps smaller ones for reuse. Without this, a quarter
    # of the time goes into the page faults of each batch's arrays.
    np.empty(30 << 20, np.uint8)
    with one_thread():
        yield


def pair_slices(length: int) -> Iterator[tuple[int, slice]]:
    """Each distance, and where its pairs are in the list."""
    start = 0
    for distance in range(1, length):
        yield distance, slice(start, start + length - distance)
        start += length - distance


class Pass:
    """One batch through the network. `features` is [position, sentence, feature]; `scores` is [pair, sentence]."""

    def __init__(
        self, weights: Weights, features: Array, dropout: float = 0, random: np.random.Generator | None = None
    ) -> None:
        self._weights = weights
        self._masks: list[Array | float] = []
        self._layers: list[_Recurrence] = []
        length, sentences, _ = features.shape

        def dropped(values: Array) -> Array:
            if random is None:
                self._masks.append(1.0)
                return values
            kept = random.integers(256, size=values.shape, dtype=np.uint8) >= round(256 * dropout)
            self._masks.append(kept * values.dtype.type(1 / (1 - dropout)))
            return values * self._masks[-1]

        values = dropped(weights["features"][features.transpose(2, 0, 1)].sum(axis=0))
        while f"input{len(self._layers)}" in weights:
            self._layers.append(_Recurrence(weights, len(self._layers), values))
            values = dropped(self._layers[-1].outputs)
        self._words = values.reshape(length * sentences, -1)
        left, right = (self._words @ weights["sides"]).reshape(2, length, sentences, -1)
        self._hidden = hidden = np.empty((length * (length - 1) // 2, *left.shape[1:]), left.dtype)
        for distance, pairs in pair_slices(length):
            np.add(left[:-distance], right[distance:], out=hidden[pairs])
            hidden[pairs] += weights["distances"][min(distance, FARTHEST) - 1]
        np.maximum(hidden, 0, out=hidden)
        self.scores: Array = (hidden.reshape(-1, hidden.shape[2]) @ weights["output"]).reshape(-1, sentences)

    def gradients(self, of_scores: Array) -> Weights:
        """Of each weight; but under `features`, of each word's summed vector."""
        weights, hidden = self._weights, self._hidden
        sentences = hidden.shape[1]
        length = len(self._words) // sentences
        gradients = {"output": of_scores.reshape(-1) @ hidden.reshape(-1, hidden.shape[2])}
        of_hidden = (hidden > 0) * of_scores[:, :, None]
        of_sides = np.zeros((2, length, *hidden.shape[1:]), hidden.dtype)
        of_distances = np.zeros_like(weights["distances"])
        for distance, pairs in pair_slices(length):
            of_sides[0, :-distance] += of_hidden[pairs]
            of_sides[1, distance:] += of_hidden[pairs]
            of_distances[min(distance, FARTHEST) - 1] += of_hidden[pairs].sum(axis=0).sum(axis=0)
        flat = of_sides.reshape(2, length * sentences, -1) * weights["output"]
        gradients["distances"] = of_distances * weights["output"]
        gradients["sides"] = self._words.T @ flat
        of_values = (flat @ weights["sides"].transpose(0, 2, 1)).sum(axis=0).reshape(length, sentences, -1)
        for layer, mask in zip(self._layers[::-1], self._masks[::-1], strict=False):
            of_values = layer.back(of_values * mask, gradients)
        gradients["features"] = of_values * self._masks[0]
        return gradients


class _Recurrence:
    """One LSTM layer. Its two directions run together, as the first axis, the second on the reversed sentence."""

    def __init__(self, weights: Weights, layer: int, inputs: Array) -> None:
        self._layer = layer
        self._input, self._state = weights[f"input{layer}"], weights[f"state{layer}"]
        length, sentences, _ = inputs.shape
        size = self._state.shape[1]
        self._inputs = np.stack([inputs, inputs[::-1]]).reshape(2, length * sentences, -1)
        totals = (self._inputs @ self._input + weights[f"bias{layer}"]).reshape(2, length, sentences, 4 * size)
        self._states = states = np.zeros((2, length + 1, sentences, size), inputs.dtype)
        self._steps = []
        cell = states[:, 0]
        for step in range(length):
            total = totals[:, step] + states[:, step] @ self._state if step else totals[:, 0]
            gates = np.ascontiguousarray(np.tanh(total).reshape(2, sentences, 4, size).transpose(2, 0, 1, 3))
            gates[:3] += 1  # (tanh + 1) / 2 is a sigmoid, and one tanh serves all four
            gates[:3] *= 0.5
            write, keep, read, candidate = gates
            previous, cell = cell, keep * cell + write * candidate
            squashed = np.tanh(cell)
            np.multiply(read, squashed, out=states[:, step + 1])
            self._steps.append((gates, previous, squashed))
        self.outputs: Array = np.concatenate([states[0, 1:], states[1, :0:-1]], axis=2)

    def back(self, of_outputs: Array, gradients: Weights) -> Array:
        length, sentences, _ = of_outputs.shape
        size = self._state.shape[1]
        of_states = np.stack([of_outputs[:, :, :size], of_outputs[::-1, :, size:]], axis=1)
        of_totals = np.empty((2, length, sentences, 4 * size), of_outputs.dtype)
        state_back = np.ascontiguousarray(self._state.transpose(0, 2, 1))
        of_cell = np.zeros_like(of_states[0])
        for step in reversed(range(length)):
            gates, previous, squashed = self._steps[step]
            write, keep, read, candidate = gates
            of_cell += of_states[step] * read * (1 - squashed * squashed)
            slopes = 1 - gates
            slopes[:3] *= gates[:3]
            slopes[:3] *= 2
            slopes[0] *= of_cell * candidate
            slopes[1] *= of_cell * previous
            slopes[2] *= of_states[step] * squashed
            slopes[3] *= (1 + candidate) * of_cell * write
            of_totals[:, step].reshape(2, sentences, 4, size)[:] = slopes.transpose(1, 2, 0, 3)
            of_cell *= keep
            if step:
                of_states[step - 1] += of_totals[:, step] @ state_back
        flat = of_totals.reshape(2, length * sentences, -1)
        gradients[f"input{self._layer}"] = self._inputs.transpose(0, 2, 1) @ flat
        gradients[f"state{self._layer}"] = self._states[:, :-1].reshape(2, -1, size).transpose(0, 2, 1) @ flat
        gradients[f"bias{self._layer}"] = np.ones((1, flat.shape[1]), flat.dtype) @ flat
        of_inputs = (flat @ self._input.transpose(0, 2, 1)).reshape(2, length, sentences, -1)
        return np.asarray(of_inputs[0] + of_inputs[1, ::-1])
