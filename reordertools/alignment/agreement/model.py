"""A round's counts, and the weights that the next round aligns with (the M-step).

The probability that stem e is translated as stem f is

    t(f | e) = (links(e, f) + SMOOTHING * UNSEEN * p(f)) / (tokens(e) + SMOOTHING)

where p(f) is f's share of all tokens. Dividing by e's tokens, and not by its links, keeps the probabilities of a word
that is seldom linked small. The kernels use t(f | e) / p(f), which gives the same posteriors.
"""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._jumps import BUCKETS, FAR, LEAVING, ROLES, TABLES
from ._pair_counts import PairCounts
from .batches import NO_PAIRS, TrainedPairs
from .stems import Stems

if TYPE_CHECKING:
    from .similarity import Similarity

SMOOTHING = 8
UNSEEN = 0.05
FIRST_UNSEEN = 3  # t(f | e) / p(f) of every pair, before any link is counted
UNKNOWN = 0.2  # the same for an e that training never saw
SPELLING = 0.03  # what the same spelling adds to t(f | e)
UNKNOWN_SPELLING = 0.5  # the same for an e that training never saw, and so has no other translation
EMPTY_WORD = 0.05  # its weight for a stem that is unlinked as often as most
EMPTY_SMOOTHING = 5
JUMP_SMOOTHING = 15
FIRST_JUMP_DECAY = 0.65  # before any jump is counted, each word further from +1 has this share of the weight

Floats = NDArray[np.float32]
STEM_WEIGHTS = np.dtype([("rarity", "f4"), ("per_link", "f4"), ("unseen", "f4"), ("spelling", "f4")])
JUMPS_SHAPE = (int(ROLES), int(TABLES), int(BUCKETS))


class Counts(NamedTuple):
    """All that training learns. Each tuple has the source, then the target."""

    stems: tuple[Stems, Stems]
    pairs: PairCounts
    jumps: tuple[Floats, Floats]  # of the direction that emits this language
    factor: int | None = None  # of the tokens, if it learned from one
    similarity: "Similarity | None" = None  # if it learned with an encoder's hints
    trained: TrainedPairs = NO_PAIRS
    languages: tuple[str, str] | None = None  # their codes, if they were named


class Language(NamedTuple):
    """What a model knows of one language. Arrays by stem end with an entry for unknown stems."""

    stems: NDArray[np.void]
    empty: Floats
    jumps: Floats


class Model(NamedTuple):
    source: Language
    target: Language
    pairs: PairCounts
    with_jumps: bool  # the HMM, or else IBM model 1


def no_counts(stems: tuple[Stems, Stems], capacity: int) -> Counts:
    jumps = np.zeros(JUMPS_SHAPE, np.float32), np.zeros(JUMPS_SHAPE, np.float32)
    return Counts(stems, PairCounts(capacity), jumps)


def first_counts(stems: tuple[Stems, Stems], start: Counts | None, capacity: int, with_jumps: bool) -> Counts:
    """A copy of the `start`, whose stems must be the first of these; or else no counts."""
    counts = no_counts(stems, max(capacity, 2 * len(start.pairs)) if start else capacity)
    if start:
        counts.pairs.add_array(start.pairs.to_array())
        for total, earlier in zip(counts.jumps, start.jumps, strict=True):
            total += earlier * with_jumps
    return counts


def model_of(counts: Counts, with_jumps: bool) -> Model:
    tokens = [_tokens(side) for side in counts.stems]
    links = [np.zeros(len(side)) for side in tokens]
    counts.pairs.add_to_totals(*links)
    source, target = (
        Language(_stem_weights(*side), _empty_weights(*side), _jump_weights(jumps))
        for *side, jumps in zip(tokens, links, counts.jumps, strict=True)
    )
    return Model(source, target, counts.pairs, with_jumps)


def without_single_jumps(model: Model, counts: Counts) -> Model:
    """The model with one count less of each jump. A jump that only one pair made would raise that pair's score."""
    source, target = (_jump_weights(np.maximum(jumps - 1, 0)) for jumps in counts.jumps)
    return model._replace(source=model.source._replace(jumps=source), target=model.target._replace(jumps=target))


def _tokens(stems: Stems) -> NDArray[np.float64]:
    """An unknown stem is taken as seen once."""
    return np.append(stems.counts, 1.0)


def _stem_weights(tokens: NDArray[np.float64], links: NDArray[np.float64]) -> NDArray[np.void]:
    weights = np.empty(len(tokens), STEM_WEIGHTS)
    weights["rarity"] = tokens.sum() / tokens
    weights["per_link"] = 1 / (tokens + SMOOTHING)
    weights["unseen"] = SMOOTHING * UNSEEN / (tokens + SMOOTHING) if links.any() else FIRST_UNSEEN
    weights["spelling"] = SPELLING
    weights["unseen"][-1], weights["spelling"][-1] = UNKNOWN, UNKNOWN_SPELLING
    return weights


def _empty_weights(tokens: NDArray[np.float64], links: NDArray[np.float64]) -> Floats:
    """Greater for a stem that is often unlinked. The square root keeps early errors from growing."""
    unlinked = np.maximum(tokens - links, 0)
    usual = (unlinked.sum() + 1) / (tokens.sum() + 1)
    rates = (unlinked + EMPTY_SMOOTHING * usual) / (tokens + EMPTY_SMOOTHING)
    weights: Floats = (EMPTY_WORD * np.sqrt(rates / usual)).astype(np.float32)
    return weights


def _jump_weights(counts: Floats) -> Floats:
    """A jump's probability depends on the word that it leaves. The two other words each multiply that by a factor."""
    pooled = counts[LEAVING].sum(axis=0, dtype=np.float64) + _first_jumps()
    pooled /= pooled.sum()
    totals = counts.sum(axis=2, keepdims=True, dtype=np.float64)
    factors = (counts / pooled + JUMP_SMOOTHING) / (totals + JUMP_SMOOTHING)
    factors[LEAVING] *= pooled
    weights: Floats = factors.astype(np.float32)
    return weights


def _first_jumps() -> NDArray[np.float64]:
    weights = np.array([FIRST_JUMP_DECAY ** abs(distance - 1) for distance in range(-FAR, FAR + 1)])
    weights[[0, -1]] /= 1 - FIRST_JUMP_DECAY  # a far bucket holds all the distances beyond it
    return weights
