"""Translation metrics that sacrebleu does not have. A sentence is a list of tokens; scores are out of 100."""

from collections import Counter
from collections.abc import Callable, Sequence
from math import exp
from statistics import fmean

from rapidfuzz.distance import Levenshtein

from reordertools.evaluation.orders import count_inversions

Words = Sequence[str]

_RIBES_PRECISION_WEIGHT = 0.25
_RIBES_BREVITY_WEIGHT = 0.1


def _shared(one: Words, other: Words) -> int:
    return (Counter(one) & Counter(other)).total()


def _error_rate(
    errors: Callable[[Words, Words], int], translations: Sequence[Words], references: Sequence[Sequence[Words]]
) -> float:
    """Each sentence counts against the reference with the fewest errors, and of those the longest."""
    closest = [
        min((errors(words, reference), -len(reference)) for reference in choices)
        for words, choices in zip(translations, references, strict=True)
    ]
    return 100 * sum(count for count, _ in closest) / max(1, -sum(length for _, length in closest))


def word_error_rate(translations: Sequence[Words], references: Sequence[Sequence[Words]]) -> float:
    def distance(one: Words, other: Words) -> int:
        numbers: dict[str, int] = {}
        return Levenshtein.distance(*([numbers.setdefault(w, len(numbers)) for w in words] for words in (one, other)))

    return _error_rate(distance, translations, references)


def position_independent_error_rate(translations: Sequence[Words], references: Sequence[Sequence[Words]]) -> float:
    return _error_rate(lambda one, other: max(len(one), len(other)) - _shared(one, other), translations, references)


def f_measure(translations: Sequence[Words], references: Sequence[Sequence[Words]]) -> float:
    """Turian, Shen and Melamed's, with exponent 1. Matches in all references are capped at their mean length."""
    matches = lengths = 0.0
    for words, choices in zip(translations, references, strict=True):
        mean_length = fmean(map(len, choices))
        matches += min(mean_length, _shared(words, [word for choice in choices for word in choice]))
        lengths += len(words) + mean_length
    return 200 * matches / lengths if lengths else 0.0


def ribes(translations: Sequence[Words], references: Sequence[Sequence[Words]]) -> float:
    """Isozaki et al. (2010): the mean over sentences of the best score against any reference."""
    pairs = zip(translations, references, strict=True)
    return 100 * fmean(max(_sentence_ribes(words, choice) for choice in choices) for words, choices in pairs)


def _sentence_ribes(words: Words, reference: Words) -> float:
    ranks = _unambiguous_matches(words, reference)
    if len(ranks) < 2 and not len(ranks) == len(reference) == 1:
        return 0.0
    pairs = len(ranks) * (len(ranks) - 1) // 2
    ascending = count_inversions(ranks[::-1]) / pairs if pairs else 1.0
    brevity = min(1.0, exp(1 - len(reference) / len(words)))
    return float(ascending * (len(ranks) / len(words)) ** _RIBES_PRECISION_WEIGHT * brevity**_RIBES_BREVITY_WEIGHT)


def _unambiguous_matches(words: Words, reference: Words) -> list[int]:
    """Each word's place in the reference, where it or an n-gram that it ends or starts comes once in both."""
    places: dict[int, int] = {}
    # Each n-gram is known by a number, made from its first n - 1 words' number and its last word.
    grams: list[Sequence[object]] = [words, reference]
    waiting = set(range(len(words)))
    for extra in range(min(len(words), len(reference))):
        if extra:
            numbers: dict[object, int] = {}
            grams = [
                [numbers.setdefault(pair, len(numbers)) for pair in zip(shorter, text[extra:], strict=False)]
                for shorter, text in zip(grams, (words, reference), strict=True)
            ]
        ours, theirs = Counter(grams[0]), Counter(grams[1])
        starts = {gram: start for start, gram in enumerate(grams[1])}
        for position in list(waiting):
            shared = [at for at in (position - extra, position) if 0 <= at < len(grams[0]) and grams[0][at] in theirs]
            unique = [at for at in shared if ours[grams[0][at]] == theirs[grams[0][at]] == 1]
            if unique:
                places[position] = starts[grams[0][unique[0]]] + position - unique[0]
            if unique or not shared:
                waiting.remove(position)
        if not waiting:
            break
    return [places[position] for position in sorted(places)]
