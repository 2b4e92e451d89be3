"""Training with an encoder: fit it to the links that the aligner is sure of without it, then train with its hints.

The maps come from canonical correlation analysis (Hotelling 1936) of the linked words' vectors. It is regularised
towards the identity, so that a few pairs hardly change the vectors. The weight grows with the share of the sure links
that the encoder would make too, in pairs that its maps were not fitted to. Unweighted, an encoder that does not know
one of the languages can add half as many errors again.
"""

import os
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from statistics import fmean
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reordertools.alignment.encoder.encoding import Encoded, Encoder, Words
from reordertools.base.errors import warn
from reordertools.base.runtime.progress import track
from reordertools.base.runtime.threads import one_thread
from reordertools.base.runtime.workers import Workers
from reordertools.base.sorting.spill import Spool
from ._agreement import links_with_probabilities
from .batches import Batch, Batcher, NumberedCorpus, hinted, sentences_in
from .model import Counts, model_of
from .similarity import FULL_WEIGHT, LEAST_TEMPERATURE, Similarity, Space, encoded_pairs, word_scores
from .stems import fold

_SAMPLE_WORDS = 50_000  # of the source
_SURE = 0.99
_UNUSED = "so the aligner does not use it"
# Chosen on human links, and on the same with one side's letters exchanged for others.
_PRIOR_LINKS = 500  # between equal vectors
_RIDGE = 1  # times a unit's usual variance
_TEMPERATURE = 0.15  # times the usual spread of a pair's cosines, and more for an encoder that is often wrong
_CHANCE_AGREEMENT = 0.45  # which an encoder reaches by the words' places alone
_USEFUL_AGREEMENT, _MANY_TRIES = 0.6, 500  # at 0.52, on Yoruba, the encoder cost BLEU on the dev set
_PRIOR_AGREEMENT, _PRIOR_TRIES = 0.7, 20  # the prior

_Doubles = NDArray[np.float64]


def fitted_similarity(
    encoder: Encoder, corpus: NumberedCorpus, counts: Counts, folder: str, workers: Workers
) -> Similarity | None:
    """`counts` were learned without hints. The result is None, with a warning, if the encoder would not help."""
    if not (words := sum(len(source.tokens) for source, _ in corpus.by_word)):
        return None
    pairs = list(islice(_pairs_in(corpus), 0, None, -(-words // _SAMPLE_WORDS)))
    for side, sentences in zip(("source", "target"), zip(*pairs, strict=True), strict=True):
        if unfit := encoder.why_unfit(chain(*sentences), side):
            warn(f"{unfit}, {_UNUSED}")
            return None
    links = links_with_probabilities(model_of(counts, with_jumps=True), Batcher(counts.stems).of_words(pairs), None)
    sure = ([(i, j) for i, j, probability in found if probability >= _SURE] for found in links)
    sample = [LinkedPair(*pair, its_links) for pair, its_links in zip(pairs, sure, strict=True)]
    encoder = encoder.storing(chain(*pairs), os.path.join(folder, "vectors"), workers, 2 * len(pairs))
    similarity, agreement = fit_similarity(encoder, sample)
    if not similarity.weight:
        warn(
            f"the encoder {encoder.record.name} agrees with only {agreement:.0%} of the sure links; "
            f"most of one language's words seem unknown to it, {_UNUSED}"
        )
        return None
    return similarity


def _pairs_in(corpus: NumberedCorpus) -> Iterator[tuple[list[str], list[str]]]:
    for by_word in corpus.by_word:
        yield from (pair for pair in zip(*map(sentences_in, by_word, corpus.tokens), strict=True) if pair[0])


def hinted_batches(
    similarity: Similarity, corpus: NumberedCorpus, batches: Spool[Batch], folder: str, workers: Workers
) -> Spool[Batch]:
    chunks = track(zip(batches, corpus.by_word, strict=True), "batches (encoding)", total=len(batches))
    tokens, workers = corpus.tokens, similarity.encoder.fit_for(workers)
    return Spool.of(workers.map(lambda chunk: hinted(chunk[0], similarity, chunk[1], tokens), chunks), folder, "hints")


class LinkedPair(NamedTuple):
    source: Words
    target: Words
    sure_links: Sequence[tuple[int, int]]


def fit_similarity(encoder: Encoder, sample: Sequence[LinkedPair]) -> tuple[Similarity, float]:
    """Also returns the share of the sure links that the encoder agrees with. The sample is read several times."""
    with one_thread:
        means = _means(encoder, sample)
        first, second = (_Moments.of(encoder, half, means) for half in (sample[::2], sample[1::2]))
        agreement, tried = _agreement(encoder, sample[1::2], Space(means, first.maps()))
        space = Space(means, _Moments(first.products + second.products, first.links + second.links).maps())
        spread = fmean(space.cosines(pair).std() for pair in _encoded(encoder, sample[::4]))
    temperature = _TEMPERATURE * spread / max(agreement, _CHANCE_AGREEMENT) ** 2
    return Similarity(encoder, space, max(temperature, LEAST_TEMPERATURE), weight_for(agreement, tried)), agreement


def weight_for(agreement: float, tried: int) -> float:
    """On a tiny corpus even the sure links are often wrong, so there an encoder that agrees less still helps."""
    if agreement <= (_USEFUL_AGREEMENT if tried >= _MANY_TRIES else _CHANCE_AGREEMENT):
        return 0
    return FULL_WEIGHT * ((agreement - _CHANCE_AGREEMENT) / (1 - _CHANCE_AGREEMENT)) ** 2


def _encoded(encoder: Encoder, sample: Sequence[LinkedPair]) -> Iterator[tuple[Encoded, Encoded]]:
    return encoded_pairs(encoder, (pair.source for pair in sample), (pair.target for pair in sample))


def _means(encoder: Encoder, sample: Sequence[LinkedPair]) -> NDArray[np.float32]:
    """Each language's mean vector says which language it is, and nothing about a word."""
    sums, counts = np.zeros((2, encoder.width)), np.zeros((2, 1))
    for pair in _encoded(encoder, sample):
        sums += [side.vectors.sum(axis=0, dtype=np.float64) for side in pair]
        counts[:, 0] += [len(side.vectors) for side in pair]
    return (sums / counts).astype(np.float32)


class _Moments(NamedTuple):
    products: _Doubles  # summed over the links, of the two centred vectors side by side
    links: int

    @classmethod
    def of(cls, encoder: Encoder, sample: Sequence[LinkedPair], means: NDArray[np.float32]) -> "_Moments":
        rows = [np.zeros((0, 2 * encoder.width), np.float32)]
        for pair, (source, target) in zip(sample, _encoded(encoder, sample), strict=True):
            sources, targets = np.array(pair.sure_links, np.intp).reshape(-1, 2).T
            rows.append(np.hstack([source.of_words()[sources], target.of_words()[targets]]) - means.ravel())
        linked = np.concatenate(rows)
        return cls((linked.T @ linked).astype(np.float64), len(linked))

    def maps(self) -> NDArray[np.float32]:
        """Each direction of the shared space counts as much as the two sides correlate in it."""
        width = len(self.products) // 2
        usual = np.eye(width) * (np.trace(self.products) / (2 * width * max(self.links, 1)) or 1)
        covariance = (self.products + _PRIOR_LINKS * np.tile(usual, (2, 2))) / (self.links + _PRIOR_LINKS)
        source = _whitening(covariance[:width, :width] + _RIDGE * usual)
        target = _whitening(covariance[width:, width:] + _RIDGE * usual)
        left, correlations, right = np.linalg.svd(source.T @ covariance[:width, width:] @ target)
        return np.array([source @ left * correlations, target @ right.T * correlations], np.float32)


def _whitening(covariance: _Doubles) -> _Doubles:
    variances, directions = np.linalg.eigh(covariance)
    whitening: _Doubles = directions / np.sqrt(variances)
    return whitening


def _agreement(encoder: Encoder, sample: Sequence[LinkedPair], space: Space) -> tuple[float, int]:
    """How often two linked words are each other's nearest, and of how many.

    Equal words are left out, since any encoder links those.
    """
    agreed, tried = _PRIOR_AGREEMENT * _PRIOR_TRIES, _PRIOR_TRIES
    for pair, encoded in zip(sample, _encoded(encoder, sample), strict=True):
        cosines = space.cosines(encoded)
        scores = word_scores(cosines, max(_TEMPERATURE * float(cosines.std()), LEAST_TEMPERATURE), encoded)
        best_sources, best_targets = scores.argmax(axis=0).tolist(), scores.argmax(axis=1).tolist()
        unequal = [(i, j) for i, j in pair.sure_links if fold(pair.source[i]) != fold(pair.target[j])]
        agreed += sum(best_sources[j] == i and best_targets[i] == j for i, j in unequal)
        tried += len(unequal)
    return agreed / tried, tried
