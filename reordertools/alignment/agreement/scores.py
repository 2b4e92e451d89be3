"""How likely each pair is to be a translation, as one number that can be compared across lengths.

It is the mean, over the tokens of both sides, of the log of a token's odds: its chance given the other sentence, over
its chance in any text. Lengths that are far from the corpus's ratio cost a little more.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from reordertools.alignment.agreement._agreement import weigh_batch
from reordertools.alignment.agreement.batches import Batch
from reordertools.alignment.agreement.model import Counts, Model, without_single_jumps
from reordertools.alignment.agreement.trained_pairs import TrainedPairs

UNALIGNED = -99  # the score of a pair that cannot be aligned, which is below any other
_LENGTH_WEIGHT = 12  # chosen on corpora of which a fifth of the pairs had been given a neighbour's target


def scorer(model: Model, counts: Counts) -> Callable[[Batch], bytes]:
    """The function that writes a line with a score for each pair of a batch."""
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
