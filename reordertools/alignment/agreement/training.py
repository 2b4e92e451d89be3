"""Training: rounds of expectation-maximisation over a corpus that is kept on disk.

Batches are counted in any order, on any worker, but added up in the corpus's order. So the sums, and what is
pruned, are the same for any number of workers.
"""

from collections.abc import Iterable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from reordertools.alignment.agreement._agreement import count_batch
from reordertools.alignment.agreement._pair_counts import SLOT_BYTES, BatchCounts, PairCounts
from reordertools.alignment.agreement.batches import (
    Batch,
    Lexicon,
    NumberedCorpus,
    Side,
    Words,
    batch_of,
    lexicon_of,
    number_words,
)
from reordertools.alignment.agreement.model import Counts, Floats, Model, first_counts, model_of, no_counts
from reordertools.alignment.agreement.stems import Stems, fold, learn_stems, more_stems
from reordertools.alignment.agreement.trained_pairs import hashes_of
from reordertools.files.spool import Spool
from reordertools.formats._text import Sentences
from reordertools.runtime.progress import track
from reordertools.runtime.workers import Workers

MODEL_1_ROUNDS = 4
HMM_ROUNDS = 3

# Two tables of pairs are alive at once, and a third for a moment as one grows. The workers need the rest.
_TABLES_IN_MEMORY = 8
_LARGEST_BATCH_TABLE = 16 << 20
_FIRST_PAIRS_FOR_A_TOKEN = 4  # about what the first round finds in long sentences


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
    """The counts of the `start` stand for an earlier corpus, and each round's are added to them.

    Model 1 and the HMM each begin without them even so. New words find their partners only from an open start.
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
