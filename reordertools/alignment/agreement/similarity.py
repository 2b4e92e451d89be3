"""Hints for the aligner from a pretrained encoder: the words whose vectors are alike, after SimAlign (Jalili Sabet
and others 2020).

Each side's vectors are centred, and mapped into a space that the two languages share. Two subwords then score the
geometric mean of two softmaxes of their cosine, one over the source's subwords and one over the target's:

    cosines     hond   ##je        score     hond   ##je        hint     hondje
    dog          0.8    0.2        dog       1.00   0.00        dog      1.00
    little       0.1    0.6        little    0.00   1.00        little   1.00

A pair of words has the score of its best pair of subwords. `similarity_fitting.py` finds the maps and the constants.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, BinaryIO, NamedTuple
from zipfile import ZipFile

import numpy as np
from numpy.typing import NDArray

from reordertools.alignment.encoder.encoding import Encoded, Encoder, Words
from reordertools.alignment.encoder.finding import EncoderRecord, find_for_model
from reordertools.base.io.streams import StrPath
from reordertools.base.runtime.threads import one_thread

Floats = NDArray[np.float32]

HINT = np.dtype([("pair", "u4"), ("source", "u2"), ("target", "u2"), ("likeness", "f4")])  # as a `Lookalike`
LEAST_TEMPERATURE, FULL_WEIGHT = 0.005, 1.5
_LEAST_HINT = 0.002
_MOST_SUBWORDS = 1500
_TINY, _LARGEST_VALUE = 1e-12, 1e6


class Space(NamedTuple):
    """Where the two sides' vectors are compared. Each array has the source, then the target."""

    means: Floats  # [side, unit]
    maps: Floats  # [side, unit, shared unit]

    def cosines(self, pair: Sequence[Encoded]) -> Floats:
        """[source subword, target subword]"""
        source, target = ((side.vectors - mean) @ map for side, mean, map in zip(pair, *self, strict=True))
        lengths = np.outer(np.linalg.norm(source, axis=1), np.linalg.norm(target, axis=1))
        cosines: Floats = source @ target.T / np.maximum(lengths, _TINY)
        return cosines


class Similarity(NamedTuple):
    encoder: Encoder
    space: Space
    temperature: float  # that the cosines are divided by
    weight: float  # of the hints; see `_agreement.pyx`

    @classmethod
    def read(cls, description: Any, archive: ZipFile, model: StrPath | BinaryIO) -> "Similarity":
        """From an aligner's file, whose reader turns a ValueError into its message for a damaged one."""
        temperature, weight = float(description["temperature"]), float(description["hint_weight"])
        means, maps = (np.frombuffer(archive.read(f"{name}.float32"), "<f4") for name in Space._fields)
        if not (LEAST_TEMPERATURE <= temperature <= 1 and 0 < weight <= FULL_WEIGHT):
            raise ValueError
        if not all((np.abs(values) < _LARGEST_VALUE).all() for values in (means, maps)):
            raise ValueError
        encoder = Encoder(find_for_model(EncoderRecord.of(description["encoder"]), model))
        space = Space(means.reshape(2, encoder.width), maps.reshape(2, encoder.width, encoder.width))
        return cls(encoder, space, temperature, weight)

    def description(self) -> dict[str, object]:
        return {"encoder": self.encoder.record._asdict(), "temperature": self.temperature, "hint_weight": self.weight}

    def arrays(self) -> dict[str, bytes]:
        return {f"{name}.float32": values.astype("<f4").tobytes() for name, values in self.space._asdict().items()}

    def hints(self, sources: Sequence[Words], targets: Sequence[Words]) -> bytes:
        """The bytes of an array of `HINT`, in order of pairs."""
        found = []
        with one_thread:
            for number, pair in enumerate(encoded_pairs(self.encoder, sources, targets)):
                if len(pair[0].sizes):
                    scores = word_scores(self.space.cosines(pair), self.temperature, pair)
                    source, target = np.nonzero(scores >= _LEAST_HINT)
                    hints = np.empty(len(source), HINT)
                    hints["pair"], hints["source"], hints["target"] = number, source, target
                    hints["likeness"] = scores[source, target]
                    found.append(hints.tobytes())
        return b"".join(found)


def encoded_pairs(
    encoder: Encoder, sources: Iterable[Words], targets: Iterable[Words]
) -> Iterator[tuple[Encoded, Encoded]]:
    return zip(map(_bounded, encoder.encode(sources)), map(_bounded, encoder.encode(targets)), strict=True)


def _bounded(sentence: Encoded) -> Encoded:
    """A pair takes memory as the product of its lengths, so each word of a very long sentence is one subword."""
    if len(sentence.vectors) <= _MOST_SUBWORDS:
        return sentence
    return Encoded(sentence.of_words().astype(np.float16), np.ones_like(sentence.sizes))


def word_scores(cosines: Floats, temperature: float, pair: Sequence[Encoded]) -> Floats:
    """[source word, target word], from 0 to 1."""
    logits = cosines / temperature
    scores = np.exp(logits - (_log_sums(logits, 0) + _log_sums(logits, 1)) / 2)
    best: Floats = np.maximum.reduceat(np.maximum.reduceat(scores, pair[0].starts), pair[1].starts, axis=1)
    return best


def _log_sums(logits: Floats, axis: int) -> Floats:
    top = logits.max(axis, keepdims=True)
    sums: Floats = top + np.log(np.exp(logits - top).sum(axis, keepdims=True))
    return sums
