"""Training the aligner by rounds of expectation-maximisation over a corpus on disk, and using a trained one.

Batches are counted in any order, on any worker, but added up in the corpus's order. So the sums, and what is
pruned, are the same for any number of workers.
"""

from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from reordertools.alignment._symmetrise import symmetrise
from reordertools.base.errors import InputError
from reordertools.base.formats._links import Links
from reordertools.base.formats._text import Sentences
from reordertools.base.runtime.progress import track
from reordertools.base.runtime.workers import Workers, affordable_workers, job_count
from reordertools.base.sorting.spill import Spool
from . import _agreement
from ._agreement import count_batch, weigh_batch
from ._pair_counts import SLOT_BYTES, BatchCounts, PairCounts
from .batches import (
    NO_PAIRS,
    Batch,
    Batcher,
    Lexicon,
    NumberedCorpus,
    Side,
    TrainedPairs,
    Words,
    batch_of,
    hashes_of,
    lexicon_of,
    number_words,
)
from .language_check import LanguageCheck
from .model import Counts, Floats, Model, first_counts, model_of, no_counts, without_single_jumps
from .stems import Stems, fold, learn_stems, more_stems

if TYPE_CHECKING:
    from reordertools.alignment.encoder.encoding import Encoder

_NEGLIGIBLE = 0.002
_POSTERIORS = np.dtype([("pair", "i4"), ("source", "i4"), ("target", "i4"), ("forward", "f4"), ("reverse", "f4")])
UNALIGNED = -99  # the score of a pair that cannot be aligned, which is below any other
_LENGTH_WEIGHT = 12  # chosen on corpora of which a fifth of the pairs had been given a neighbour's target
MODEL_1_ROUNDS = 4
HMM_ROUNDS = 3

# Two tables of pairs are alive at once, and a third for a moment as one grows. The workers need the rest.
_TABLES_IN_MEMORY = 8
_LARGEST_BATCH_TABLE = 16 << 20
_FIRST_PAIRS_FOR_A_TOKEN = 4  # about what the first round finds in long sentences


class TrainedAligner:
    """A model that is ready to align. Without a `heuristic`, its two directions choose the links together."""

    def __init__(self, counts: Counts, name: str = "<model>") -> None:
        self.counts, self.check = counts, LanguageCheck(counts, name)
        self.batcher = Batcher(counts.stems, counts.similarity)
        self._model = model_of(counts, with_jumps=True)

    def links(self, batch: Batch, heuristic: str | None) -> Links:
        if heuristic:
            return symmetrise(*_agreement.link_both_ways(self._model, batch), heuristic)
        return _agreement.link_batch(self._model, batch)

    def links_with_probabilities(self, batch: Batch, heuristic: str | None) -> list[list[tuple[int, int, float]]]:
        symmetrising = partial(symmetrise, heuristic=heuristic) if heuristic else None
        return _agreement.links_with_probabilities(self._model, batch, symmetrising)

    def scorer(self) -> Callable[[Batch], bytes]:
        return _scorer(self._model, self.counts)

    def posteriors(
        self, sides: tuple[Side, Side], spellings: tuple[list[str], list[str]]
    ) -> tuple[NDArray[np.void], list[NDArray[np.float64]]]:
        """Return the posteriors of all but the least likely links, and each word's relative frequency.

        The words are numbered by their `spellings`. Projection needs so many links that objects would be too slow.
        """
        if (factor := self.counts.factor) is not None:  # a word of raw text has only one
            source, target = ([word.split("|")[: factor + 1][-1] or word for word in side] for side in spellings)
            spellings = source, target
        batch, model = self.batcher.of_numbers(sides, spellings), self._model
        both = (model.source, batch.source), (model.target, batch.target)
        shares = [1 / language.stems["rarity"][side.tokens] for language, side in both]
        return np.frombuffer(_agreement.posteriors_of(model, batch, _NEGLIGIBLE), _POSTERIORS), shares


def workers_for(memory: int, jobs: int | None, scheduler: str | None = None, line_buffered: bool = False) -> Workers:
    """Start as many workers as half of the memory allows. The other half is for the tables of word pairs."""
    return Workers(affordable_workers(memory // 2, job_count(jobs)), scheduler, line_buffered)


def train_aligner(
    pairs: Iterable[tuple[Sentences, Sentences]],
    start: Counts | None,
    encoder: "Encoder | None",
    memory: int,
    folder: str,
    workers: Workers,
) -> tuple[Counts, Spool[Batch]]:
    """Train on the pairs, continuing from the `start` if there is one. Their batches are kept in `folder`.

    An `encoder` is fitted anew. Without one, that of the `start` is used as it is.
    """
    stems, batches, corpus = prepare(pairs, start and start.stems, folder, workers)
    similarity, counts = start and start.similarity, None
    if encoder or similarity:
        from .similarity_fitting import fitted_similarity, hinted_batches

        if encoder:
            counts = train(stems, batches, start, memory, workers)
            similarity = fitted_similarity(encoder, corpus, counts, folder, workers)
        if similarity:
            batches, counts = hinted_batches(similarity, corpus, batches, folder, workers), None
    corpus.by_word.remove()
    trained = (start.trained if start else NO_PAIRS).plus(np.concatenate([NO_PAIRS.hashes, *corpus.hashes]))
    del corpus
    counts = counts or train(stems, batches, start, memory, workers)
    return counts._replace(similarity=similarity, trained=trained), batches


def require_learned(counts: Counts, corpus_name: str) -> None:
    """An empty model links nothing, and must not replace a good one."""
    if not counts.stems[0].counts:
        raise InputError(corpus_name, 1, "there is no pair that can be aligned, so there is nothing to learn from")


def _scorer(model: Model, counts: Counts) -> Callable[[Batch], bytes]:
    """Return the function that writes a score for each pair of a batch, which is higher for a likelier translation.

    It is the mean, over the tokens of both sides, of the log of a token's odds: its probability given the other
    sentence, over its probability in any text. Lengths that are far from the corpus's ratio cost a little more.
    """
    source, target = (sum(stems.counts) + 1 for stems in counts.stems)
    return partial(_score_lines, without_single_jumps(model, counts), source / target, counts.trained)


def _score_lines(model: Model, ratio: float, trained: TrainedPairs, batch: Batch) -> bytes:
    sides = batch.source, batch.target
    source_odds, target_odds = odds = [np.ones(len(side.tokens), np.float32) for side in sides]
    weigh_batch(model, batch, trained.times_counted(batch.hashes), source_odds, target_odds)
    running = (np.append(0, np.cumsum(np.log(each, dtype=np.float64))) for each in odds)
    evidence = sum(np.diff(sums[side.starts]) for sums, side in zip(running, sides, strict=True))
    source, target = (np.diff(side.starts).astype(np.float64) for side in sides)
    # As in Gale and Church (1993), the variance of the difference grows with the length; the log gives it long tails.
    surprise = np.log1p((source - ratio * target) ** 2 / np.maximum(source + ratio * target, 1))
    scores = np.where(source > 0, (evidence - _LENGTH_WEIGHT * surprise) / np.maximum(source + target, 1), UNALIGNED)
    return "".join(f"{score:.4f}\n" for score in scores).encode()


def prepare(
    pairs: Iterable[tuple[Sentences, Sentences]], known: tuple[Stems, Stems] | None, folder: str, workers: Workers
) -> tuple[tuple[Stems, Stems], Spool[Batch], NumberedCorpus]:
    """Read the corpus once to learn its stems, which follow any that are `known`, and store it by stem in `folder`."""
    words = Words(), Words()
    by_word: Spool[tuple[Side, Side]] = Spool(folder, "words")
    hashes = []
    for sentences in pairs:
        by_word.append(number_words(sentences, words))
        hashes.append(hashes_of(sentences))
    sides = zip(words, known or (None, None), strict=True)
    spread = workers.map if len(by_word) > 1 else map  # one batch has too few words to be worth forking
    (source_stems, source), (target_stems, target) = spread(_learn_lexicon, sides)
    batches: Spool[Batch] = Spool(folder, "stems")
    shown = track(by_word, "batches (spellings)", total=len(by_word))
    for batch, its_hashes in zip(workers.map(partial(batch_of, source, target), shown), hashes, strict=True):
        batches.append(batch._replace(hashes=its_hashes))
    corpus = NumberedCorpus(by_word, (words[0].tokens(), words[1].tokens()), hashes)
    return (source_stems, target_stems), batches, corpus


def _learn_lexicon(side: tuple[Words, Stems | None]) -> tuple[Stems, Lexicon]:
    words, known = side
    folded = list(map(fold, words.tokens()))
    stems = more_stems(known, folded, words.counts()) if known else learn_stems(folded, words.counts())
    return stems, lexicon_of(folded, stems)


def train(
    stems: tuple[Stems, Stems], batches: Spool[Batch], start: Counts | None, memory: int, workers: Workers
) -> Counts:
    """Run all rounds of EM. The counts of the `start` are those of an earlier corpus, and are added to each round's.

    The first rounds of model 1 and of the HMM still align without them, or new words would find no translations.
    """
    capacity = _pairs_in(memory // _TABLES_IN_MEMORY)
    batch_capacity = min(capacity // 2, _pairs_in(_LARGEST_BATCH_TABLE))
    rounds = MODEL_1_ROUNDS + HMM_ROUNDS
    counts = no_counts(stems, capacity)
    for number in range(1, rounds + 1):
        model = model_of(counts, with_jumps=number > MODEL_1_ROUNDS)
        counts = first_counts(stems, start, capacity, model.with_jumps)
        expected_pairs = len(model.pairs) or _FIRST_PAIRS_FOR_A_TOKEN * sum(stems[0].counts)
        shown = track(batches, f"batches (round {number} of {rounds})", total=len(batches))
        for pairs, jumps in workers.map(partial(_count, model, batch_capacity), shown):
            # Not before the workers are forked, or each page would be copied when it is first written to.
            counts.pairs.reserve(expected_pairs)
            counts.pairs.add_array(pairs)
            for total, more in zip(counts.jumps, jumps, strict=True):
                total += more
    return counts


def _count(model: Model, capacity: int, batch: Batch) -> tuple[NDArray[np.void], tuple[Floats, Floats]]:
    pairs = BatchCounts(PairCounts(capacity))
    forward, reverse = count_batch(model, batch, pairs)
    return pairs.to_array(), (reverse, forward)


def _pairs_in(size: int) -> int:
    """What a table of at most `size` bytes holds: its slots are a power of 2, and a third of them stay free."""
    slots = 1 << ((size // SLOT_BYTES).bit_length() - 1)
    return 2 * slots // 3
