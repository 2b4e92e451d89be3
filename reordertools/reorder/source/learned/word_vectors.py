"""What a pretrained encoder tells the network about each word: its vector, standardised over the training text."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from typing import Any, BinaryIO, NamedTuple
from zipfile import ZipFile

import numpy as np

from reordertools.alignment.encoder.encoding import Encoder, Words, in_groups
from reordertools.alignment.encoder.finding import EncoderRecord, find_for_model
from reordertools.base.io.streams import StrPath
from reordertools.base.io.temporary import SCRATCH_ADVICE, scratch_folder, write_through, writing
from reordertools.base.runtime.progress import track
from reordertools.base.runtime.workers import Workers
from .network import Array

_LEAST_SPREAD = 1e-3


class WordVectors(NamedTuple):
    encoder: Encoder
    scaling: Array  # [mean or spread, unit]

    @classmethod
    def read(cls, description: Any, archive: ZipFile, model: StrPath | BinaryIO, width: int) -> "WordVectors":
        """From a preorderer's file, whose reader turns a ValueError into its message for a damaged one."""
        scaling = np.frombuffer(archive.read("scaling.float32"), "<f4").reshape(2, width)
        if not np.isfinite(scaling).all() or (scaling[1] < _LEAST_SPREAD / 2).any():
            raise ValueError
        files = find_for_model(EncoderRecord.of(description["encoder"]), model)
        if files.width != width:
            raise ValueError
        return cls(Encoder(files), scaling)

    def in_groups(self, sentences: Iterable[Words]) -> Iterator[tuple[slice, Array]]:
        """For some sentences at a time: which they are, and their words' vectors in a row, as [word, unit]."""
        end = 0
        for group in in_groups(sentences):
            start, end = end, end + len(group)
            yield slice(start, end), self.standardised(np.concatenate(_of_words(self.encoder, group)))

    def standardised(self, vectors: Array) -> Array:
        standard: Array = (vectors - self.scaling[0]) / self.scaling[1]
        return standard


class TrainingVectors(NamedTuple):
    """The training text's vectors, which are read from disk for each batch."""

    words: WordVectors
    file: int

    def of_batch(self, words: Array) -> Array:
        """`words` has the numbers of some spans' words, as [position, sentence]."""
        size = 2 * self.words.encoder.width
        spans = b"".join(os.pread(self.file, len(words) * size, start * size) for start in words[0].tolist())
        vectors = np.frombuffer(spans, np.float16).reshape(*words.T.shape, -1)
        return self.words.standardised(np.ascontiguousarray(vectors.swapaxes(0, 1), np.float32))


@contextmanager
def training_vectors(encoder: Encoder, sentences: Sequence[Words], workers: Workers) -> Iterator[TrainingVectors]:
    sums = np.zeros((2, encoder.width))  # of the values, and of their squares
    with scratch_folder() as folder, open(path := os.path.join(folder, "vectors"), "w+b") as file:
        groups = encoder.fit_for(workers).map(lambda group: _of_words(encoder, group), in_groups(sentences))
        with writing(path, SCRATCH_ADVICE):
            for vectors in track(chain.from_iterable(groups), "sentences (encoding)", total=len(sentences)):
                write_through(file, vectors.tobytes())
                values = vectors.astype(np.float64)
                sums += values.sum(axis=0), (values**2).sum(axis=0)
        mean, square = sums / sum(map(len, sentences))
        spread = np.sqrt(np.maximum(square - mean**2, _LEAST_SPREAD**2))
        yield TrainingVectors(WordVectors(encoder, np.array([mean, spread], np.float32)), file.fileno())


def _of_words(encoder: Encoder, sentences: Iterable[Words]) -> list[Array]:
    return [encoded.of_words().astype(np.float16) for encoded in encoder.encode(sentences)]
