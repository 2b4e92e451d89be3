"""Several systems' translations, scored side by side.

BLEU, chrF and significance are sacrebleu's. The other metrics are here; they take lists of tokens, and are out of 100.
"""

import logging
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from math import exp
from statistics import fmean
from typing import Any

from rapidfuzz.distance import Levenshtein
from sacrebleu.metrics import BLEU, CHRF
from sacrebleu.significance import PairedTest

from reordertools.base.errors import OptionError, ReorderError
from reordertools.reorder.metrics import count_inversions

Text = Sequence[str]
LEAST_SENTENCES, LEAST_CHANGED = 100, 20
Words = Sequence[str]

_RIBES_PRECISION_WEIGHT = 0.25
_RIBES_BREVITY_WEIGHT = 0.1


@dataclass(frozen=True)
class SystemScores:
    """Out of 100, except the brevity penalty; each is the mean over the system's runs.

    The intervals (half of the 95% interval) and the p-values against the first system are from the paired
    bootstrap on the run with the median BLEU, `median_run`. The first system has no p-values.
    `weak` is set if there are under 100 sentences, or if under 20 of them differ from the first system's. The bootstrap
    is then unreliable, so our tables leave the p-values out.
    """

    name: str
    bleu: float
    bleu_runs: tuple[float, ...]
    median_run: int
    bleu_interval: float
    bleu_p: float | None
    precisions: tuple[float, ...]
    brevity_penalty: float
    chrf: float
    chrf_p: float | None
    wer: float
    per: float
    f_measure: float
    ribes: float
    chrf_runs: tuple[float, ...] = ()
    chrf_interval: float = 0
    weak: bool = False


@dataclass(frozen=True)
class Comparison:
    """With several references, `wer` and `per` are mWER and mPER."""

    systems: tuple[SystemScores, ...]
    sentences: int
    references: int
    bleu_signature: str
    chrf_signature: str


def without_weak_claims(comparison: Comparison) -> Comparison:
    systems = (replace(one, bleu_p=None, chrf_p=None) if one.weak else one for one in comparison.systems)
    return replace(comparison, systems=tuple(systems))


def new_bleu(tokenize: str, effective_order: bool = False) -> BLEU:
    if tokenize not in BLEU.TOKENIZERS:
        raise OptionError(f"unknown tokeniser {tokenize!r}; choose from {', '.join(BLEU.TOKENIZERS)}")
    try:
        return BLEU(tokenize=tokenize, force=True, effective_order=effective_order)
    except (RuntimeError, ImportError, OSError) as error:
        raise ReorderError(f"sacrebleu cannot load the tokeniser {tokenize}: {' '.join(str(error).split())}") from None


def _p_value(tests: Sequence[Any], number: int) -> float | None:
    if number == 0:
        return None
    # sacrebleu's test would call two equal scores significantly different.
    return 1.0 if tests[number].score == tests[0].score else float(tests[number].p_value)


def compare(
    systems: Sequence[tuple[str, Sequence[Text]]], references: Sequence[Text], tokenize: str, resamples: int
) -> Comparison:
    """Each system is a name and its runs."""
    bleu, chrf = new_bleu(tokenize), CHRF()
    scores = [[bleu.corpus_score(run, references) for run in runs] for _, runs in systems]
    medians = [sorted(range(len(runs)), key=lambda run: runs[run].score)[(len(runs) - 1) // 2] for runs in scores]
    typical = [(str(number), runs[medians[number]]) for number, (_, runs) in enumerate(systems)]
    logging.getLogger("sacrebleu").setLevel(logging.ERROR)
    test = PairedTest(typical, {"BLEU": bleu, "chrF": chrf}, references, test_type="bs", n_samples=resamples)
    signatures, results = test()
    _, bleu_tests, chrf_tests = results.values()

    def tokens(text: Text) -> list[list[str]]:
        return [[word for word in bleu.tokenizer(line).split(" ") if word] for line in text]

    choices = list(zip(*map(tokens, references), strict=True))
    compared = []
    for number, (name, runs) in enumerate(systems):
        tokenised = [tokens(run) for run in runs]
        # chrF is slow, and the test has scored the median run already.
        chrfs = [
            chrf_tests[number] if place == medians[number] else chrf.corpus_score(run, references)
            for place, run in enumerate(runs)
        ]
        changed = sum(before != after for before, after in zip(typical[0][1], typical[number][1], strict=True))
        compared.append(
            SystemScores(
                name=name,
                bleu=fmean(score.score for score in scores[number]),
                bleu_runs=tuple(score.score for score in scores[number]),
                median_run=medians[number],
                bleu_interval=float(bleu_tests[number].ci),
                bleu_p=_p_value(bleu_tests, number),
                precisions=tuple(map(fmean, zip(*(score.precisions for score in scores[number]), strict=True))),
                brevity_penalty=fmean(score.bp for score in scores[number]),
                chrf=fmean(one.score for one in chrfs),
                chrf_p=_p_value(chrf_tests, number),
                wer=fmean(word_error_rate(run, choices) for run in tokenised),
                per=fmean(position_independent_error_rate(run, choices) for run in tokenised),
                f_measure=fmean(f_measure(run, choices) for run in tokenised),
                ribes=fmean(ribes(run, choices) for run in tokenised),
                chrf_runs=tuple(one.score for one in chrfs),
                chrf_interval=float(chrf_tests[number].ci),
                weak=number > 0 and (len(choices) < LEAST_SENTENCES or changed < LEAST_CHANGED),
            )
        )
    bleu_signature, chrf_signature = (f"{name}|{signature.format()}" for name, signature in signatures.items())
    return Comparison(tuple(compared), len(choices), len(references), bleu_signature, chrf_signature)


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
