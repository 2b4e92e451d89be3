"""The tuning loop: translate the dev set, add to its n-best lists, and find better weights for those."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from reordertools import defaults
from reordertools.formats._text import parse_text
from reordertools.formats.blocks import Block
from reordertools.ngram._bleu import bleu_counts
from reordertools.ngram._model import Model
from reordertools.ngram._paths import best_translations
from reordertools.ngram._search import Search
from reordertools.ngram.decoding import new_search
from reordertools.ngram.features import feature_names
from reordertools.ngram.folder import Description
from reordertools.ngram.optimisers import OPTIMISERS, Array, Candidates, bleu, length_ratio
from reordertools.runtime.blas import one_thread
from reordertools.runtime.progress import track
from reordertools.runtime.workers import Workers

_EARLY_BEAM = 60  # half the time, and enough while the weights are still rough
_FAR_OFF = 0.2  # of the references' length
_LENGTH_STEPS = 6
_LENGTH_SAMPLING = 4  # one chunk in so many is enough to measure length


class Round(NamedTuple):
    bleu: float  # on the dev set, out of 100
    described: Description


def tune(
    model: Model,
    described: Description,
    dev: Sequence[tuple[Block, ...]],
    optimiser: str,
    rounds: int,
    n_best: int,
    seed: int,
    jobs: int | None,
) -> list[Round]:
    """The model as it was, and after each round. A chunk of `dev` is the source, then the references.

    Search limits that the model does not have yet are chosen halfway, so that the later rounds adapt to them.
    Until then the beam is narrow, unless it is set. No round keeps that narrow beam.
    """
    random = np.random.default_rng(seed)
    given = described.search
    described = described._replace(search=_with_limits(given, defaults.STARTING_LIMITS))
    halfway = (rounds + 1) // 2
    history = []
    lists: list[Candidates] = []
    for done in track(range(rounds + 1), "rounds", total=rounds + 1):
        if done == halfway:
            described = _choose_limits(model, described, given, dev, jobs)
        new = _translate(model, described, dev, n_best if done < rounds else 1, jobs)
        kept = {name: value for name, value in described.search.items() if name != "beam" or name in given}
        history.append(Round(_bleu_of_best(new), described._replace(search=kept)))
        if done == rounds:
            break
        if done < halfway:
            described = described._replace(search={"beam": _EARLY_BEAM} | described.search)
        if done == 0 and "Words" in described.weights and abs(length_ratio(_counts_of_best(new)) - 1) > _FAR_OFF:
            described = _fit_length(model, described, dev, jobs)
            continue
        lists = list(map(Candidates.merged, lists, new)) if lists else new
        with one_thread():
            weights = OPTIMISERS[optimiser](lists, np.array(list(described.weights.values())), random)
        described = described._replace(weights=dict(zip(described.weights, weights.round(6).tolist(), strict=True)))
    return history


def _with_limits(given: dict[str, float], limits: tuple[int, int]) -> dict[str, float]:
    return {"distortion_limit": limits[0], "jump_limit": limits[1], **given}


def _choose_limits(
    model: Model, described: Description, given: dict[str, float], dev: Sequence[tuple[Block, ...]], jobs: int | None
) -> Description:
    """The limits with the best BLEU; of equal ones, the quickest. Widening stops once it has done harm."""
    tried: list[Description] = []
    for limits in defaults.TRIED_LIMITS:
        if (one := described._replace(search=_with_limits(given, limits))) not in tried:
            tried.append(one)
    if len(tried) == 1:
        return tried[0]
    scores: list[float] = []
    for one in tried:
        scores.append(_bleu_of_best(_translate(model, one, dev, 1, jobs)))
        if len(scores) > 2 and scores[-1] < max(scores):  # the first two are too alike to show it
            break
    return tried[scores.index(max(scores))]


def _fit_length(
    model: Model, described: Description, dev: Sequence[tuple[Block, ...]], jobs: int | None
) -> Description:
    """Bisect the weight of `Words` until translations are as long as their references.

    From lists that are all much too short, an optimiser overshoots, and takes many rounds to come back.
    """
    sample = dev[::_LENGTH_SAMPLING]
    step = sum(abs(weight) for name, weight in described.weights.items() if name.endswith("LM"))
    for _ in range(_LENGTH_STEPS):
        is_short = length_ratio(_counts_of_best(_translate(model, described, sample, 1, jobs))) < 1
        words = described.weights["Words"] + (step if is_short else -step)
        described = described._replace(weights=described.weights | {"Words": round(words, 6)})
        step /= 2
    return described


def _translate(
    model: Model, described: Description, dev: Sequence[tuple[Block, ...]], count: int, jobs: int | None
) -> list[Candidates]:
    tuned = [feature_names(described.tables).index(name) for name in described.weights]
    model.set_weights(described.weight_vector())
    with Workers(jobs) as workers:
        function = partial(_candidates, new_search(model, described.search, count), count, tuned)
        return [candidates for chunk in workers.map(function, dev) for candidates in chunk]


def _counts_of_best(lists: Sequence[Candidates]) -> Array:
    return np.asarray(np.sum([one.counts[0] for one in lists], axis=0))


def _bleu_of_best(lists: Sequence[Candidates]) -> float:
    return 100 * float(bleu(_counts_of_best(lists)))


def _candidates(search: Search, count: int, tuned: list[int], chunk: tuple[Block, ...]) -> list[Candidates]:
    source, *references = map(parse_text, chunk)
    lists = []
    for line in range(len(source)):
        texts, values, _ = zip(*best_translations(search, source, line, count), strict=True)
        counts = bleu_counts(texts, [" ".join(reference[line]).encode() for reference in references])
        lists.append(Candidates(np.array(values, np.float32).take(tuned, axis=1), np.array(counts, np.float32)))
    return lists
