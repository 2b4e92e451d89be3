"""Sentence pairs as arrays of numbers, a batch at a time: first numbered by word, then by stem."""

import hashlib
from collections.abc import Iterable, Sequence
from functools import lru_cache, partial
from itertools import accumulate, chain, pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from reordertools.base.formats._text import Sentences
from reordertools.base.formats._vocabulary import Vocabulary
from reordertools.base.formats.subwords import JOINER
from reordertools.base.runtime.workers import Workers
from reordertools.base.sorting.spill import Spool
from ._agreement import PERHAPS_COUNTED
from ._spelling import Spellings, find_lookalikes
from .stems import Stems, fold, spelling_of

if TYPE_CHECKING:
    from .similarity import Similarity

HASH = np.dtype("<u8")

Hashes = NDArray[np.uint64]
MAX_WORDS = 1000  # a pair takes time and memory as the product of its lengths
_REMEMBERED_WORDS = 1 << 16

Numbers = NDArray[np.uint32]


class TrainedPairs(NamedTuple):
    """The pairs that a model was trained on, whose scores are leave-one-out."""

    hashes: Hashes  # sorted; a pair is listed once for each training run that had it
    is_complete: bool  # models before version 4 listed no pairs

    def plus(self, hashes: Hashes) -> "TrainedPairs":
        """With the pairs of one more training run."""
        return self._replace(hashes=np.sort(np.concatenate([self.hashes, np.unique(hashes)])))

    def times_counted(self, hashes: Hashes) -> NDArray[np.intc]:
        times = np.searchsorted(self.hashes, hashes, "right") - np.searchsorted(self.hashes, hashes, "left")
        return np.where(times, times, 0 if self.is_complete else PERHAPS_COUNTED).astype(np.intc)


NO_PAIRS: TrainedPairs = TrainedPairs(np.empty(0, HASH), is_complete=True)


def hashes_of(pairs: tuple[Sentences, Sentences]) -> Hashes:
    """Case and spacing do not count, since they hardly change what the aligner learns from a pair."""
    texts = (side.to_bytes().replace(b" ", b"").decode().replace(JOINER, "").casefold() for side in pairs)
    lines = map(b"\n".join, zip(*(text.encode().split(b"\n")[:-1] for text in texts), strict=True))
    return np.frombuffer(b"".join([hashlib.blake2s(line, digest_size=HASH.itemsize).digest() for line in lines]), HASH)


class Side(NamedTuple):
    """Sentence `k` is `tokens[starts[k] : starts[k + 1]]`."""

    tokens: Numbers
    starts: Numbers


class Batch(NamedTuple):
    """Tokens are numbers of stems. `lookalikes` is as `find_lookalikes` gives it, and `hints` as `Similarity` does."""

    source: Side
    target: Side
    lookalikes: bytes
    hints: bytes = b""
    hint_weight: float = 0
    hashes: Hashes = NO_PAIRS.hashes  # of the pairs' text; only training and scores need them


class NumberedCorpus(NamedTuple):
    """A corpus's batches by word, and each side's tokens by their numbers."""

    by_word: Spool[tuple[Side, Side]]
    tokens: tuple[list[str], list[str]]
    hashes: list[Hashes]  # of each batch's pairs


class Words:
    """The different tokens of one language, numbered as they come, and counted in the pairs that are used."""

    def __init__(self) -> None:
        self._vocabulary = Vocabulary()
        self._counts = np.zeros(0, np.int64)

    def number(self, sentences: Sentences, used: NDArray[np.bool_]) -> Side:
        lengths = np.array(sentences.lengths())
        tokens = np.frombuffer(self._vocabulary.numbers_of(sentences), np.uint32)[np.repeat(used, lengths)]
        if len(self._vocabulary) > len(self._counts):
            self._counts = np.pad(self._counts, (0, len(self._vocabulary)))
        np.add.at(self._counts, tokens, 1)
        return Side(tokens, np.append(0, np.cumsum(lengths * used)).astype(np.uint32))

    def tokens(self) -> list[str]:
        return self._vocabulary.words()

    def counts(self) -> list[int]:
        counts: list[int] = self._counts[: len(self._vocabulary)].tolist()
        return counts


class Lexicon(NamedTuple):
    """What the aligner knows of each word of one language, by the word's number."""

    stem_numbers: Numbers
    spellings: Spellings


def why_unfit(source_length: int, target_length: int) -> str | None:
    """What keeps a pair from being aligned, if anything does."""
    if not source_length or not target_length:
        return "with an empty side"
    return f"of over {MAX_WORDS:,} words" if max(source_length, target_length) > MAX_WORDS else None


def number_words(pairs: tuple[Sentences, Sentences], words: tuple[Words, Words]) -> tuple[Side, Side]:
    """A pair that cannot be aligned becomes two empty sentences."""
    used = np.array([not reason for reason in map(why_unfit, pairs[0].lengths(), pairs[1].lengths())])
    return words[0].number(pairs[0], used), words[1].number(pairs[1], used)


def lexicon_of(words: list[str], stems: Stems) -> Lexicon:
    return Lexicon(np.array([stems.number_of(word) for word in words], np.uint32), Spellings(map(spelling_of, words)))


def batch_of(source: Lexicon, target: Lexicon, by_word: tuple[Side, Side]) -> Batch:
    sources, targets = by_word
    return Batch(
        Side(source.stem_numbers[sources.tokens], sources.starts),
        Side(target.stem_numbers[targets.tokens], targets.starts),
        find_lookalikes(sources, source.spellings, targets, target.spellings),
    )


def sentences_in(side: Side, tokens: Sequence[str]) -> list[list[str]]:
    words = [tokens[number] for number in side.tokens.tolist()]
    return [words[start:end] for start, end in pairwise(side.starts.tolist())]


def hinted(
    batch: Batch, similarity: "Similarity", by_word: tuple[Side, Side], tokens: Sequence[Sequence[str]]
) -> Batch:
    sources, targets = map(sentences_in, by_word, tokens)
    return batch._replace(hints=similarity.hints(sources, targets), hint_weight=similarity.weight)


class Batcher:
    """Makes batches of new text for a trained model. It remembers recent words, so even a batch of one is cheap."""

    def __init__(self, stems: tuple[Stems, Stems], similarity: "Similarity | None" = None) -> None:
        self._stems, self._similarity = stems, similarity
        self._look_ups = [lru_cache(_REMEMBERED_WORDS)(partial(_look_up, side)) for side in stems]

    def __reduce__(self) -> tuple[object, ...]:
        return Batcher, (self._stems, self._similarity)

    def fit_for(self, workers: Workers) -> Workers:
        """These workers if they can make batches, or else this process alone."""
        return self._similarity.encoder.fit_for(workers) if self._similarity else workers

    def of_text(self, pairs: tuple[Sentences, Sentences], with_hashes: bool) -> Batch:
        words = Words(), Words()
        by_word = number_words(pairs, words)
        batch = self.of_numbers(by_word, (words[0].tokens(), words[1].tokens()))
        return batch._replace(hashes=hashes_of(pairs)) if with_hashes else batch

    def of_words(self, pairs: Iterable[tuple[Sequence[str], Sequence[str]]]) -> Batch:
        """Each token counts as a word of its own here, which spares a small batch the cost of numbering."""
        used = [((), ()) if why_unfit(len(source), len(target)) else (source, target) for source, target in pairs]
        tokens, sides = [], []
        for sentences in zip(*used, strict=True):
            starts = [0, *accumulate(map(len, sentences))]
            tokens.append(list(chain.from_iterable(sentences)))
            sides.append(Side(np.arange(starts[-1], dtype=np.uint32), np.array(starts, np.uint32)))
        return self.of_numbers((sides[0], sides[1]), tokens)

    def of_numbers(self, by_word: tuple[Side, Side], tokens: Sequence[Sequence[str]]) -> Batch:
        """`tokens` has each side's words by their numbers."""
        batch = batch_of(self._lexicon(0, tokens[0]), self._lexicon(1, tokens[1]), by_word)
        return hinted(batch, self._similarity, by_word, tokens) if self._similarity else batch

    def _lexicon(self, side: int, tokens: Iterable[str]) -> Lexicon:
        entries = list(map(self._look_ups[side], tokens))
        return Lexicon(np.array([stem for stem, _ in entries], np.uint32), Spellings([word for _, word in entries]))


def _look_up(stems: Stems, token: str) -> tuple[int, bytes]:
    word = fold(token)
    return stems.number_of(word), spelling_of(word)
