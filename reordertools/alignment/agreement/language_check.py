"""The check that a saved model is given text in its own two languages, and in its own direction."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import chain, islice

from reordertools.base.errors import InputError
from reordertools.text.corpora.languages import distance_between, language_code
from .batches import MAX_WORDS
from .model import Counts
from .stems import Stems, fold

_WORDS_JUDGED = 1000  # of each side
_REMEMBERED_WORDS = 1 << 16
_UNSEEN = 0.5  # the count of a stem that a side never had
# Text is taken for swapped if its log odds of that pass both: in all, and for each word of each side.
_LEAST_EVIDENCE, _LEAST_MEAN_EVIDENCE = 15, 0.5
# A side is in another language if over this share of it is unknown, and it has under this share of the usual number
# of the model's commonest words. Text of another subject had over 0.6 of that number, in Turkish and in English.
_MOST_UNKNOWN, _LEAST_COMMONEST = 0.25, 0.1
_COMMONEST, _FEWEST_WORDS, _SHORTEST_SENTENCE = 30, 300, 4

Words = Sequence[str]


def language_codes(names: tuple[str, str] | None) -> tuple[str, str] | None:
    """The languages as a model records them, or None unless both are known."""
    source, target = map(language_code, names) if names else (None, None)
    return (source, target) if source and target else None


class LanguageCheck:
    def __init__(self, counts: Counts, model_name: str) -> None:
        self._counts, self._name = counts, model_name
        totals = [sum(stems.counts) + 1 for stems in counts.stems]
        self._odds = lru_cache(_REMEMBERED_WORDS)(partial(_log_odds_of_source, counts, totals[1] / totals[0]))

    def __reduce__(self) -> tuple[object, ...]:
        return LanguageCheck, (self._counts, self._name)

    def require_languages(self, names: tuple[str, str] | None) -> None:
        recorded, given = self._counts.languages, language_codes(names)
        if recorded and given and None in map(distance_between, recorded, given):
            advice = "swap the source and the target, or " if given == recorded[::-1] else ""
            cause = f"the model is for {' to '.join(recorded)}, but the text is {' to '.join(given)}"
            raise InputError(self._name, None, f"{cause}; {advice}train a model for this text")

    def require_vocabulary(self, pairs: Sequence[Sequence[Words]]) -> None:
        """Refuse pairs whose words show that they are swapped, or in another language."""
        sources, targets = ([pair[side] for pair in pairs] for side in (0, 1))
        if self._are_swapped(sources, targets):
            cause = "the model is for the other direction: the source has its target's words, and the other way round"
            raise InputError(self._name, None, f"{cause}; swap the two, or train a model for this direction")
        for name, stems, sentences in zip(("source", "target"), self._counts.stems, (sources, targets), strict=True):
            if self._is_foreign(stems, sentences):
                cause = f"the {name} text lacks the commonest words of the model's {name}, so it is in another language"
                raise InputError(self._name, None, f"{cause}; train a model for this text")

    def _are_swapped(self, *sides: Iterable[Words]) -> bool:
        sources, targets = (list(map(self._odds, _first_words(side))) for side in sides)
        against = -sum(sources), sum(targets)
        return sum(against) > _LEAST_EVIDENCE and all(
            evidence >= _LEAST_MEAN_EVIDENCE * (len(odds) - odds.count(0))
            for evidence, odds in zip(against, (sources, targets), strict=True)
        )

    def _is_foreign(self, stems: Stems, sentences: Iterable[Words]) -> bool:
        """Running text of any subject has its language's commonest words. A word list has not, so it is not judged."""
        running = _first_words(words for words in sentences if _SHORTEST_SENTENCE <= len(words) <= MAX_WORDS)
        tokens = list(filter(str.isalpha, running))
        if len(tokens) < _FEWEST_WORDS or not _has_natural_counts(Counter(tokens)):
            return False
        commonest = list(islice((number for stem, number in stems.numbers.items() if stem.isalpha()), _COMMONEST))
        expected = len(tokens) * sum(stems.counts[number] for number in commonest) / (sum(stems.counts) + 1)
        found = Counter(stems.number_of(_word_in(self._counts, token)) for token in tokens)
        is_unknown = found[stems.unknown] > _MOST_UNKNOWN * len(tokens)
        return is_unknown and sum(found[number] for number in commonest) < _LEAST_COMMONEST * expected


def _has_natural_counts(words: Counter[str]) -> bool:
    """A language has many words, and a few that are very common. Codes and filler have not."""
    return len(words) >= 100 and max(words.values()) >= 0.02 * words.total()


def _first_words(sentences: Iterable[Words]) -> Iterator[str]:
    return islice(chain.from_iterable(sentences), _WORDS_JUDGED)


def _word_in(counts: Counts, token: str) -> str:
    return fold(token if counts.factor is None else token.split("|")[: counts.factor + 1][-1])


def _log_odds_of_source(counts: Counts, size_ratio: float, token: str) -> float:
    """How much likelier the token is in the model's source text than in its target text; 0 if it is in neither."""
    source, target = (_count_of(stems, _word_in(counts, token)) for stems in counts.stems)
    return math.log(size_ratio * (source + _UNSEEN) / (target + _UNSEEN)) if source or target else 0


def _count_of(stems: Stems, word: str) -> int:
    return 0 if (number := stems.number_of(word)) == stems.unknown else stems.counts[number]
