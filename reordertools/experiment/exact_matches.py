"""The pairs that may be exact matches: those that pass cleaning, unless the aligner clearly rejects them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, compress
from typing import NamedTuple

from reordertools.experiment.finding import Part
from reordertools.experiment.recipe import LIMITS
from reordertools.experiment.stage import SIDES, Corpus
from reordertools.files.blocks import read_lines, read_lines_of_each
from reordertools.formats.subwords import JOINER
from reordertools.system.exact_matches import save_matches
from reordertools.workfolder.steps import Input

# A pair is rejected if the log odds of all its tokens add up to less than this. The constants were chosen on corpora
# of which 3% had been given a random target.
_LEAST_LOG_ODDS = -8
_NEW_WORD_COST = 3  # added for each word that no other pair has, since it lowers the sum even in a right pair
_STEM_LETTERS = 5


class Candidates(NamedTuple):
    """The training set and then the held-out sets, in the corpus's order."""

    parts: Sequence[Part]
    tokens: Sequence[Sequence[str]]  # each side's files, with a line for each pair of the parts
    is_raw: bool  # then training had only the pairs that pass cleaning

    @classmethod
    def of(cls, corpus: Corpus) -> "Candidates":
        train = "given/raw/train.{}.tokens" if corpus.is_raw else "given/train.{}"
        files = [train, *(f"given/{part}.{{}}" for part in corpus.held_out)]
        tokens = [[Input(file.format(side)) for file in files] for side in SIDES]
        return cls([corpus.parts[part] for part in ("train", *corpus.held_out)], tokens, corpus.is_raw)

    def save(self, scores: str, output: str) -> None:
        """The pairs come from the user's own files, since the staged copies have their accents composed."""
        is_trusted = bytes(self._verdicts(scores))
        save_matches(lambda: compress(chain.from_iterable(map(Part.pairs, self.parts)), is_trusted), output)

    def _verdicts(self, scores: str) -> Iterator[bool]:
        counts = [Counter(chain.from_iterable(map(_stems, read_lines_of_each(side)))) for side in self.tokens]
        means = map(float, read_lines(scores))
        for pair in zip(*map(read_lines_of_each, self.tokens), strict=True):
            is_clean = not LIMITS.why_unfit(*pair)
            mean = next(means) if is_clean or not self.is_raw else 0
            yield is_clean and (mean >= 0 or _log_odds(mean, pair, counts) >= _LEAST_LOG_ODDS)


def _log_odds(mean: float, pair: Sequence[str], counts: Sequence[Counter[str]]) -> float:
    are_new = [side[stem] == 1 for line, side in zip(pair, counts, strict=True) for stem in _stems(line)]
    return mean * len(are_new) + _NEW_WORD_COST * sum(are_new)


def _stems(line: str) -> list[str]:
    return [word[:_STEM_LETTERS] for word in line.replace(JOINER, "").lower().split()]
