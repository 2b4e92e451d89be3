"""Where two systems differ: by sentence length, and sentence by sentence."""

from collections.abc import Sequence
from typing import NamedTuple

from reordertools.evaluation.comparison import Text, new_bleu

_BANDS = 5


class Band(NamedTuple):
    shortest: int
    longest: int
    lines: list[int]


def length_bands(lengths: Sequence[int]) -> list[Band]:
    """Up to five ranges of length, with about as many sentences in each."""
    ordered = sorted(lengths)
    bands, shortest = [], ordered[0]
    for longest in sorted({ordered[(len(ordered) * band - 1) // _BANDS] for band in range(1, _BANDS + 1)}):
        bands.append(Band(shortest, longest, [at for at, size in enumerate(lengths) if shortest <= size <= longest]))
        shortest = longest + 1
    return bands


def bleu_by_band(runs: Sequence[Text], references: Sequence[Text], bands: Sequence[Band], tokenize: str) -> list[float]:
    """The mean over the runs."""
    bleu = new_bleu(tokenize)
    means = []
    for band in bands:
        chosen = [[text[line] for line in band.lines] for text in references]
        means.append(
            sum(bleu.corpus_score([run[line] for line in band.lines], chosen).score for run in runs) / len(runs)
        )
    return means


def sentence_bleu(text: Text, references: Sequence[Text], tokenize: str) -> list[float]:
    bleu = new_bleu(tokenize, effective_order=True)
    return [bleu.sentence_score(line, choices).score for line, *choices in zip(text, *references, strict=True)]
