"""Tuning's objective, from counts that can be summed over sentences, and its optimisers: batch MIRA and simplex.

A row has BLEU's nine counts, and if the aim is chrF, its eighteen after them. `_mira.pyx` has the same formulas.
"""

import html
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from reordertools.base.formats.subwords import JOINER, join_encoded_subwords
from ._bleu import bleu_counts
from ._chrf import chrf_counts
from ._mira import FREE_LENGTH, LENGTH_COST, Mira

Array = NDArray[Any]

_WORDS, _REFERENCE_WORDS, _BLEU_COLUMNS = 4, 8, 9
_LETTERS, _REFERENCE_LETTERS = 15, 21
_RECALL_WEIGHT = 4  # β², for β = 2
_CLOSE_ENOUGH = 0.02
_MOST_TRIES = 6
_MIRA_PASSES = 30
_SIMPLEX_STARTS = 4


def counts_of(translations: Sequence[bytes], references: Sequence[bytes], metric: str) -> Array:
    """A row of the metric's counts for each translation, after its subwords are joined into words.

    For chrF, each translation is counted against the reference that suits it best.
    """
    translations, references = (list(map(join_encoded_subwords, texts)) for texts in (translations, references))
    rows = np.frombuffer(bleu_counts(translations, references), np.float32).reshape(len(translations), -1)
    if metric == "bleu":
        return rows
    letters = list(map(_letters, translations))
    against = (np.frombuffer(chrf_counts(letters, _letters(one)), np.float32) for one in references)
    choices = np.array([np.hstack([rows, counts.reshape(len(rows), -1)]) for counts in against])
    return np.asarray(choices[chrf(choices).argmax(axis=0), np.arange(len(rows))])


def _letters(tokens: bytes) -> str:
    return "".join(html.unescape(tokens.decode().replace(JOINER, "")).split())


def bleu(counts: Array) -> Array:
    """From 0 to 1, over the last axis."""
    precisions = (counts[..., :4] + 1e-9) / (counts[..., 4:8] + 1e-6)
    brevity = np.minimum(0, 1 - counts[..., _REFERENCE_WORDS] / np.maximum(counts[..., _WORDS], 1e-9))
    return np.asarray(np.exp(np.log(precisions).sum(axis=-1) / 4 + brevity))


def chrf(counts: Array) -> Array:
    """From 0 to 1, over the last axis."""
    matches, ngrams, wanted = np.split(counts[..., _BLEU_COLUMNS:], 3, axis=-1)
    orders = np.maximum(1, (ngrams > 0).sum(axis=-1))
    precision, recall = ((matches / np.maximum(totals, 1e-9)).sum(axis=-1) / orders for totals in (ngrams, wanted))
    return np.asarray((1 + _RECALL_WEIGHT) * precision * recall / np.maximum(_RECALL_WEIGHT * precision + recall, 1e-9))


def length_ratio(counts: Array) -> Array:
    """The translations' words over the references'."""
    return np.asarray(counts[..., _WORDS] / np.maximum(counts[..., _REFERENCE_WORDS], 1))


def objective(counts: Array) -> Array:
    """Return the score with a penalty for a wrong length, since a low BLEU hardly depends on the length.

    chrF even rewards padding, and with subwords a decoder can pad each word, so for chrF the letters count too.
    """
    share = _length_share(length_ratio(counts))
    if counts.shape[-1] == _BLEU_COLUMNS:
        return np.asarray(bleu(counts) * share)
    letter_ratio = counts[..., _LETTERS] / np.maximum(counts[..., _REFERENCE_LETTERS], 1)
    return np.asarray(chrf(counts) * share * _length_share(letter_ratio))


def _length_share(ratio: Array) -> Array:
    return np.asarray(np.exp(-LENGTH_COST * np.maximum(0, np.abs(ratio - 1) - FREE_LENGTH)))


def weight_for_length(weight: float, length_ratio: Callable[[float], float], step: float) -> float:
    """Find by bisection the weight that gives a length ratio near 1. Adding `step` to it must give more words."""
    errors: dict[float, float] = {}
    for _ in range(_MOST_TRIES):
        errors[weight] = error = length_ratio(weight) - 1
        if abs(error) <= _CLOSE_ENOUGH:
            break
        if min(errors.values()) < 0 < max(errors.values()):
            step /= 2
        weight += -step if error > 0 else step
    return min(errors, key=lambda tried: abs(errors[tried]))


class Candidates(NamedTuple):
    """One sentence's translations, a row each."""

    features: Array
    counts: Array  # as `counts_of` gives them

    def merged(self, other: "Candidates") -> "Candidates":
        rows = np.vstack([np.hstack(self), np.hstack(other)])
        distinct = list({row.tobytes(): number for number, row in enumerate(rows)}.values())
        return Candidates(*map(np.ascontiguousarray, np.hsplit(rows[distinct], [self.features.shape[1]])))


class _Lists:
    """All candidates in one matrix, so that trying a weight vector is one product."""

    def __init__(self, lists: Sequence[Candidates]) -> None:
        self._features = np.vstack([one.features for one in lists])
        self._counts = np.vstack([one.counts for one in lists])
        self._sizes = np.array([len(one.counts) for one in lists])
        self._starts = np.cumsum(self._sizes) - self._sizes

    def mira_from(self, weights: Array) -> Mira:
        starts = [*self._starts.tolist(), len(self._counts)]
        return Mira(self._features.tobytes(), self._counts.tobytes(), starts, weights.tolist())

    def objective_with(self, weights: Array) -> float:
        scores = self._features @ weights.astype(np.float32)
        tops = np.flatnonzero(scores == np.repeat(np.maximum.reduceat(scores, self._starts), self._sizes))
        return float(objective(self._counts[tops[np.searchsorted(tops, self._starts)]].sum(axis=0, dtype=np.float64)))


def simplex(lists: Sequence[Candidates], weights: Array, random: np.random.Generator) -> Array:
    """Nelder and Mead's search, restarted from its best point with a new random simplex."""
    from scipy.optimize import minimize

    merged = _Lists(lists)
    size = np.abs(weights).sum()
    for _ in range(_SIMPLEX_STARTS):
        corners = weights + np.vstack([0 * weights, np.diag(random.normal(0, 0.2, len(weights)))])
        options = {"initial_simplex": corners, "maxfev": 300, "xatol": 1e-3, "fatol": 1e-5}
        weights = minimize(
            lambda point: -merged.objective_with(point), weights, method="Nelder-Mead", options=options
        ).x
    return np.asarray(weights * size / (np.abs(weights).sum() or 1))


def mira(lists: Sequence[Candidates], weights: Array, random: np.random.Generator) -> Array:
    """The mean of the weights so far, after the pass of `_mira.pyx` at which that is best."""
    merged = _Lists(lists)
    # Scaling changes no translation. But MIRA's steps have a size of their own, and would swamp small weights.
    weights = weights / min(1, np.abs(weights).mean() or 1)
    best, best_objective = weights, -1.0
    learner = merged.mira_from(weights)
    for done in range(1, _MIRA_PASSES + 1):
        learner.learn_from(random.permutation(len(lists)).tolist())
        mean = np.array(learner.summed) / (done * len(lists))
        if (score := merged.objective_with(mean)) > best_objective:
            best, best_objective = mean, score
    return best


OPTIMISERS = {"mira": mira, "simplex": simplex}
