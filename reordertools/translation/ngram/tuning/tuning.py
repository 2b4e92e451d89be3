"""`reorder-ngram tune`: translate the dev set, add to its n-best lists, and find better weights for those.

The first rounds allow any number of jumps of up to 6 words. Halfway, the paper's limits of 5 words and 3 jumps are
tried, and then jumps of 6, 10 and 16 words, for as long as widening raises the score. The best round is kept.
"""

import os
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from reordertools.base import options
from reordertools.base.declarations import with_arguments_of
from reordertools.base.errors import InputError, OptionError
from reordertools.base.formats._text import parse_text
from reordertools.base.formats.pasted import count_references, split_references
from reordertools.base.io.blocks import Block, LineReader, read_together
from reordertools.base.io.streams import File, StrPath, name_of, require_one_stdin
from reordertools.base.runtime.progress import track
from reordertools.base.runtime.threads import one_thread
from reordertools.base.runtime.workers import LoadedByEachWorker, Workers
from reordertools.text.rawness import warn_if_raw
from reordertools.translation.interfaces import Decoded
from reordertools.translation.ngram.model._model import Model
from reordertools.translation.ngram.model.features import feature_names
from reordertools.translation.ngram.model.folder import (
    Description,
    changing,
    load_model,
    read_description,
    write_description,
)
from reordertools.translation.ngram.search._paths import best_translations
from reordertools.translation.ngram.search._search import Search
from reordertools.translation.ngram.search.decoding import (
    CHUNK_BYTES,
    Remembered,
    SearchSettings,
    chosen_settings,
    new_search,
    searchable_text,
    write_remembered,
)
from ._mira import FREE_LENGTH
from .optimisers import OPTIMISERS, Array, Candidates, bleu, chrf, counts_of, length_ratio, objective, weight_for_length

# Shares of the usual beam. A narrow one saves time, and is enough while the weights are still rough.
_EARLY_EFFORT, _MIDDLE_EFFORT, _TRIAL_EFFORT = 0.15, 0.3, 0.6
# The distortion and jump limits that are tried, quickest first. Tuning starts in between: within wider ones, long
# sentences have so many search errors that it learns to avoid all jumps.
_TRIED_LIMITS = ((5, 3), (6, -1), (10, -1), (16, -1))
STARTING_LIMITS = (6, -1)
_DEFAULT_LIMITS = options.SEARCH_DEFAULTS["distortion_limit"], options.SEARCH_DEFAULTS["jump_limit"]
_FULL_ROUNDS = 2  # the last ones
_LEAST_GAIN = 0.1  # in points, for a still wider limit to be worth a trial
_OVERSHOT = 0.5  # of the best objective so far
_FAR_BEHIND = 0.85  # of the best objective; other limits and a wider beam do not make up so much
_LENGTH_SAMPLING = 4  # one chunk in so many is enough to measure length

Chunk = tuple[Block, ...]  # the source, and then the references
_Translated = list[tuple[str, Decoded, Candidates]]  # each source line, with its best translation and its list


class Round(NamedTuple):
    objective: float  # out of 100
    counts: Array  # of the dev set's translation
    described: Description


class DevSet:
    """The dev set, which can be translated with any weights and search settings."""

    def __init__(
        self, chunks: Sequence[Chunk], folder: StrPath, described: Description, metric: str, workers: Workers
    ) -> None:
        self._chunks, self._metric, self._workers, self._folder = chunks, metric, workers, os.path.abspath(folder)
        self._model = load_model(folder, described)
        self._with_full_beam: list[tuple[Description, Remembered]] = []

    def translate(self, described: Description, count: int, effort: float, sampling: int = 1) -> list[Candidates]:
        function: Callable[[Chunk], _Translated]
        folder, settings = self._folder, (described, self._metric, count, effort)
        if self._workers.is_cluster:
            function = LoadedByEachWorker(lambda: _translator(load_model(folder, described), *settings))
        else:
            self._model.set_weights(described.weight_vector())
            function = _translator(self._model, *settings)
        found = [one for some in self._workers.map(function, self._chunks[::sampling]) for one in some]
        if effort == 1 or "beam" in described.search:
            self._with_full_beam.append((described, {line: best for line, best, _ in found}))
        return [candidates for _, _, candidates in found]

    def translations_by(self, described: Description) -> Remembered:
        """Those that a decoder would give, if any were made."""
        return next((made for one, made in reversed(self._with_full_beam) if one == described), {})


def tune(dev: DevSet, described: Description, tuning: "Tuning", reports_start: bool) -> list[Round]:
    """Return the model before tuning and after each round. Its old weights with wider limits come last if they win.

    Search limits that the model does not have yet are chosen halfway, so that the later rounds adapt to them.
    Unless the beam is set, it is narrow until the last two rounds. Weights that were tuned before get the full beam
    too, so that worse ones do not replace them. The model's own limits and beam take one more translation of the dev
    set. Unless it `reports_start`, that is made only if the model might be best as it was.
    """
    random = np.random.default_rng(tuning.seed)
    given, rounds = described.search, tuning.rounds
    untuned = described._replace(search=_with_limits(given, _DEFAULT_LIMITS))
    described = described._replace(search=_with_limits(given, STARTING_LIMITS))
    halfway = (rounds + 1) // 2
    history = []
    lists: list[Candidates] = []
    for done in track(range(rounds + 1), "rounds", total=rounds + 1):
        count = tuning.n_best if done < rounds else 1
        effort = _EARLY_EFFORT if done < halfway else _MIDDLE_EFFORT
        if (done == 0 and given) or done > rounds - _FULL_ROUNDS:
            effort = 1
        if done == halfway:
            described, new = _choose_limits(dev, described, given, count, max(effort, _TRIAL_EFFORT))
        else:
            new = dev.translate(described, count, effort)
        history.append(Round(_objective_of_best(new), _counts_of_best(new), described))
        if done == rounds:
            break
        lists = list(map(Candidates.merged, lists, new)) if lists else new
        described = described._replace(weights=_start(history).weights)
        if done == 0 and "Words" in described.weights and abs(length_ratio(_counts_of_best(new)) - 1) > FREE_LENGTH:
            described = _fit_length(dev, described)
            lists = list(map(Candidates.merged, lists, dev.translate(described, count, effort)))
        with one_thread:
            weights = OPTIMISERS[tuning.optimiser](lists, np.array(list(described.weights.values())), random)
        described = described._replace(weights=dict(zip(described.weights, weights.round(6).tolist(), strict=True)))
    is_surely_better = history[0].objective < _FAR_BEHIND * max(past.objective for past in history)
    if untuned == history[0].described or (is_surely_better and not reports_start):
        return history
    own, (start, *tuned) = dev.translate(untuned, 1, effort=1), history
    history = [Round(_objective_of_best(own), _counts_of_best(own), untuned), *tuned]
    return [*history, start] if all(start.objective > other.objective for other in history) else history


def _start(history: Sequence[Round]) -> Description:
    """The weights for the next round: the last round's, or the best round's if the last lost most of its score.

    When the length is far off, all scores are near 0, and so would show the optimiser no way back.
    """
    best = max(history, key=lambda past: past.objective)
    return (best if history[-1].objective < _OVERSHOT * best.objective else history[-1]).described


def _with_limits(given: dict[str, float], limits: tuple[int, int]) -> dict[str, float]:
    return {"distortion_limit": limits[0], "jump_limit": limits[1], **given}


def _choose_limits(
    dev: DevSet, described: Description, given: dict[str, float], count: int, effort: float
) -> tuple[Description, list[Candidates]]:
    """The limits with the best objective, and their lists; of equal ones, the quickest. It widens while that helps."""
    tried: list[tuple[Description, list[Candidates]]] = []
    scores: list[float] = []
    for limits in _TRIED_LIMITS:
        one = described._replace(search=_with_limits(given, limits))
        if all(one != earlier for earlier, _ in tried):
            tried.append((one, dev.translate(one, count, effort)))
            scores.append(_objective_of_best(tried[-1][1]))
        if len(scores) > 2 and scores[-1] < max(scores[:-1]) + _LEAST_GAIN:  # the first two are too alike to show it
            break
    return tried[scores.index(max(scores))]


def _fit_length(dev: DevSet, described: Description) -> Description:
    """Set the weight of `Words` so that the translations are as long as the references.

    If all the candidates are too short, an optimiser overshoots, and takes many rounds to come back.
    """

    def with_words(weight: float) -> Description:
        return described._replace(weights=described.weights | {"Words": round(weight, 6)})

    def ratio(weight: float) -> float:
        lists = dev.translate(with_words(weight), 1, _EARLY_EFFORT, _LENGTH_SAMPLING)
        return float(length_ratio(_counts_of_best(lists)))

    step = sum(abs(weight) for name, weight in described.weights.items() if name.endswith("LM"))
    return with_words(weight_for_length(described.weights["Words"], ratio, step))


def _translator(
    model: Model, described: Description, metric: str, count: int, effort: float
) -> Callable[[Chunk], _Translated]:
    tuned = [feature_names(described.tables).index(name) for name in described.weights]
    return partial(_candidates, new_search(model, described.search, count, effort), metric, count, tuned)


def _counts_of_best(lists: Sequence[Candidates]) -> Array:
    return np.asarray(np.sum([one.counts[0] for one in lists], axis=0))


def _objective_of_best(lists: Sequence[Candidates]) -> float:
    return 100 * float(objective(_counts_of_best(lists)))


def _candidates(search: Search, metric: str, count: int, tuned: list[int], chunk: Chunk) -> _Translated:
    source, references = searchable_text(chunk[0]), list(map(parse_text, chunk[1:]))
    best: list[Decoded] = []
    lists = []
    for line in range(len(source)):
        texts, values, _ = zip(*best_translations(search, source, line, count, best), strict=True)
        counts = counts_of(texts, [" ".join(reference[line]).encode() for reference in references], metric)
        features = np.frombuffer(b"".join(values)).reshape(len(texts), -1).take(tuned, axis=1).astype(np.float32)
        lists.append(Candidates(features, counts))
    return list(zip(map(" ".join, source), best, lists, strict=True))


@dataclass(frozen=True)
class TuneStats:
    """BLEU on the dev set's own tokens, out of 100, before tuning and after each round.

    Tuning starts from wider search limits. If the old weights with those limits are best, they count as one more round.
    `chrf` has the same for chrF, if that was the metric. The model now has the weights of the round `kept`, and the
    settings in `search`.
    """

    bleu: tuple[float, ...]
    search: SearchSettings = field(default_factory=SearchSettings, compare=False)
    chrf: tuple[float, ...] = field(default=(), compare=False)
    kept: int = field(default=0, compare=False)


@dataclass(frozen=True)
class Tuning:
    model: StrPath
    source: File
    references: Sequence[File]
    _: KW_ONLY
    metric: str = options.METRIC.default
    optimiser: str = options.OPTIMISER.default
    rounds: int = options.ROUNDS.default
    n_best: int = options.TUNING_N_BEST.default
    seed: int = options.SEED.default
    search: SearchSettings | None = None
    encoding: str = options.ENCODING.default
    jobs: int | None = None
    scheduler: str | None = None


@with_arguments_of(Tuning, options.NGRAM_TUNE)
def tune_ngram(tuning: Tuning) -> TuneStats:
    """Tune the model's weights for the `metric`, `bleu` or `chrf`, on a dev set, by `mira` or `simplex`.

    Translations that are over 5% longer or shorter than the references count for less.
    The distortion and jump limits are chosen on the dev set too, unless `search` or an earlier tuning set them.
    The folder gets the best round's weights and search settings, in one step at the end.
    Another tuning or training that would change the folder meanwhile waits for that.
    The workers of a dask `scheduler` open the model themselves, so they must see it at the same path.
    """
    return tune_folder(tuning)


def tune_folder(tuning: Tuning, reports_start: bool = True, remembered: StrPath | None = None) -> TuneStats:
    """`remembered` is a file in which to save the tuned model's translations of the dev set."""
    model, source, references, metric = tuning.model, tuning.source, tuning.references, tuning.metric
    require_one_stdin(source, *references)
    if not references:
        raise OptionError("give a list of at least one reference")
    read_description(model)  # refuses a wrong model before any work
    readers = [LineReader(file, tuning.encoding) for file in (source, *references)]
    warn_if_raw(readers)
    chunks = list(read_together(readers, size=CHUNK_BYTES))
    if not chunks:
        raise InputError(name_of(source), 1, "the file is empty; tuning needs a dev set")
    counts = [1, *(count_references(list(blocks)) for blocks in list(zip(*chunks, strict=True))[1:])]
    chunks = [tuple(chain.from_iterable(map(split_references, chunk, counts))) for chunk in chunks]
    with changing(model), Workers(tuning.jobs, tuning.scheduler) as workers:
        described = read_description(model)
        described = described._replace(search=chosen_settings(tuning.search, described))
        workers.require_shared(os.path.abspath(model), "--model")
        dev = DevSet(chunks, model, described, metric, workers)
        history = tune(dev, described, tuning, reports_start)
        # Of equal rounds, the last has chosen limits.
        kept = max(reversed(range(len(history))), key=lambda done: history[done].objective)
        write_description(model, best := history[kept].described)
    if remembered:
        write_remembered(remembered, best, dev.translations_by(best))
    return TuneStats(
        bleu=tuple(100 * float(bleu(past.counts)) for past in history),
        search=SearchSettings(**best.search),  # type: ignore[arg-type]
        chrf=tuple(100 * float(chrf(past.counts)) for past in history if metric == "chrf"),
        kept=kept,
    )
