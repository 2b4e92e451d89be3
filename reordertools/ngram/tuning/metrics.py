"""What tuning aims at, computed from counts that can be summed over sentences.

A row has BLEU's nine counts, and if the aim is chrF, its eighteen after them. `_mira.pyx` has the same formulas.
"""

import html
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reordertools.formats.subwords import JOINER, join_encoded_subwords
from reordertools.ngram.tuning._bleu import bleu_counts
from reordertools.ngram.tuning._chrf import chrf_counts
from reordertools.ngram.tuning._mira import FREE_LENGTH, LENGTH_COST

Array = NDArray[Any]

_WORDS, _REFERENCE_WORDS, _BLEU_COLUMNS = 4, 8, 9
_LETTERS, _REFERENCE_LETTERS = 15, 21
_RECALL_WEIGHT = 4  # β², for β = 2


def counts_of(translations: Sequence[bytes], references: Sequence[bytes], metric: str) -> Array:
    """A row of the metric's counts for each translation, after its pieces are joined into words.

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


def merit(counts: Array) -> Array:
    """The score, less a share for a wrong length, which a low BLEU hardly minds.

    chrF even rewards padding, and with pieces a decoder can pad each word, so for chrF the letters count too.
    """
    share = _length_share(length_ratio(counts))
    if counts.shape[-1] == _BLEU_COLUMNS:
        return np.asarray(bleu(counts) * share)
    letter_ratio = counts[..., _LETTERS] / np.maximum(counts[..., _REFERENCE_LETTERS], 1)
    return np.asarray(chrf(counts) * share * _length_share(letter_ratio))


def _length_share(ratio: Array) -> Array:
    return np.asarray(np.exp(-LENGTH_COST * np.maximum(0, np.abs(ratio - 1) - FREE_LENGTH)))
