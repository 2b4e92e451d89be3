"""The network's second output: for each word, the chance that each other word comes right after it in the new order.

Most pairs of words are far apart, so an order can have nearly all pairs right and still tear up the phrases that a
decoder knows. A word that is its own next word ends the sentence.

Each word has a vector as the one before, and a vector as the one after. A pair scores the product of their first
parts. Their last parts hold a number for each distance between the two, and these are added.
"""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

_NEAR = 4  # longer distances share one number on each side
DISTANCES = 2 * _NEAR + 1


@cache
def _distances(length: int) -> Array:
    """The distance from each word to each other, as a one-hot array of [word, next word, distance]."""
    positions = np.arange(length)
    return np.asarray(
        np.eye(DISTANCES, dtype=np.float32)[np.clip(positions - positions[:, None], -_NEAR, _NEAR) + _NEAR]
    )


class Neighbours:
    """`vectors` is [before or after, position, sentence, unit]; `chances` is [sentence, word, next word]."""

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
    """The chance that each word comes right after each other one in the target's order.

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
