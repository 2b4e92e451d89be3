"""How likely each pair is to be a translation, as one number that can be compared across lengths.

It is the mean, over the tokens of both sides, of the log of a token's odds: its chance given the other sentence, over
its chance in any text. Lengths that are far from the corpus's ratio cost a little more.
"""

import numpy as np

from reordertools.alignment.agreement._agreement import weigh_batch
from reordertools.alignment.agreement.batches import Batch
from reordertools.alignment.agreement.model import Counts, Model

UNALIGNED = -99  # the score of a pair that cannot be aligned, which is below any other
_LENGTH_WEIGHT = 12  # chosen on corpora of which a fifth of the pairs had been given a neighbour's target


def length_ratio(counts: Counts) -> float:
    """The corpus's number of source tokens divided by its number of target tokens."""
    source, target = (sum(stems.counts) + 1 for stems in counts.stems)
    return source / target


def score_lines(model: Model, ratio: float, was_counted: bool, batch: Batch) -> bytes:
    sides = batch.source, batch.target
    source_odds, target_odds = odds = [np.ones(len(side.tokens), np.float32) for side in sides]
    weigh_batch(model, batch, was_counted, source_odds, target_odds)
    running = (np.append(0, np.cumsum(np.log(each, dtype=np.float64))) for each in odds)
    evidence = sum(np.diff(sums[side.starts]) for sums, side in zip(running, sides, strict=True))
    source, target = (np.diff(side.starts).astype(np.float64) for side in sides)
    # As in Gale and Church (1993), the variance of the difference grows with the length; the log gives it long tails.
    surprise = np.log1p((source - ratio * target) ** 2 / np.maximum(source + ratio * target, 1))
    scores = np.where(source > 0, (evidence - _LENGTH_WEIGHT * surprise) / np.maximum(source + target, 1), UNALIGNED)
    return "".join(f"{score:.4f}\n" for score in scores).encode()
