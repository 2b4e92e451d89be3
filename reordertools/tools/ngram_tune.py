"""`reorder-ngram tune`."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

from reordertools import options
from reordertools.declarations import checked
from reordertools.errors import InputError, OptionError
from reordertools.files.blocks import LineReader, read_together
from reordertools.files.streams import File, StrPath, name_of, require_one_stdin
from reordertools.formats.pasted import count_references, split_references
from reordertools.ngram.model.folder import changing, read_description, write_description
from reordertools.ngram.search.decoding import CHUNK_BYTES, SearchSettings, chosen_settings, write_remembered
from reordertools.ngram.tuning.metrics import bleu, chrf
from reordertools.ngram.tuning.tuning import DevSet, tune
from reordertools.runtime.workers import Workers
from reordertools.text.rawness import warn_if_raw


@dataclass(frozen=True)
class TuneStats:
    """BLEU on the dev set's own tokens, out of 100: as the model translated it before, and after each round.

    If nothing beats the old weights within the wider limits that tuning starts from, those count as one more round.
    `chrf` has the same for chrF, if that was the aim. The model now has the weights of the round `kept`, and the
    settings in `search`.
    """

    bleu: tuple[float, ...]
    search: SearchSettings = field(default_factory=SearchSettings, compare=False)
    chrf: tuple[float, ...] = field(default=(), compare=False)
    kept: int = field(default=0, compare=False)


class Tuning(NamedTuple):
    """The options of `tune_ngram`. Without `reports_start`, the score before tuning may be from a narrow beam.

    `remembered` is a file for the tuned model's translations of the dev set.
    """

    metric: str = options.METRIC.default
    optimiser: str = options.OPTIMISER.default
    rounds: int = options.ROUNDS.default
    n_best: int = options.TUNING_N_BEST.default
    seed: int = options.SEED.default
    search: SearchSettings | None = None
    encoding: str = options.ENCODING.default
    jobs: int | None = None
    scheduler: str | None = None
    reports_start: bool = True
    remembered: StrPath | None = None


@checked(options.NGRAM_TUNE)
def tune_ngram(
    model: StrPath,
    source: File,
    references: Sequence[File],
    *,
    metric: str = options.METRIC.default,
    optimiser: str = options.OPTIMISER.default,
    rounds: int = options.ROUNDS.default,
    n_best: int = options.TUNING_N_BEST.default,
    seed: int = options.SEED.default,
    search: SearchSettings | None = None,
    encoding: str = options.ENCODING.default,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> TuneStats:
    """Tune the model's weights for the `metric`, `bleu` or `chrf`, on a dev set, by `mira` or `simplex`.

    Translations that are over 5% longer or shorter than the references count for less.
    The distortion and jump limits are chosen on the dev set too, unless `search` or an earlier tuning set them.
    The folder gets the best round's weights and search settings, in one step at the end.
    Another tuning or training that would change the folder meanwhile waits for that.
    The workers of a dask `scheduler` open the model themselves, so they must see it at the same path.
    """
    tuning = Tuning(metric, optimiser, rounds, n_best, seed, search, encoding, jobs, scheduler)
    return tune_folder(model, source, references, tuning)


def tune_folder(model: StrPath, source: File, references: Sequence[File], tuning: Tuning) -> TuneStats:
    metric, optimiser, rounds, n_best, seed, search, encoding, jobs, scheduler, reports_start, remembered = tuning
    require_one_stdin(source, *references)
    if isinstance(references, str) or not references:
        raise OptionError("give a list of at least one reference")
    read_description(model)  # refuses a wrong model before any work
    readers = [LineReader(file, encoding) for file in (source, *references)]
    warn_if_raw(readers)
    chunks = list(read_together(readers, size=CHUNK_BYTES))
    if not chunks:
        raise InputError(name_of(source), 1, "the file is empty; tuning needs a dev set")
    counts = [1, *(count_references(list(blocks)) for blocks in list(zip(*chunks, strict=True))[1:])]
    chunks = [tuple(chain.from_iterable(map(split_references, chunk, counts))) for chunk in chunks]
    with changing(model), Workers(jobs, scheduler) as workers:
        described = read_description(model)
        described = described._replace(search=chosen_settings(search, described))
        workers.require_shared(os.path.abspath(model), "--model")
        dev = DevSet(chunks, model, described, metric, workers)
        history = tune(dev, described, optimiser, rounds, n_best, seed, reports_start)
        # Of equal rounds, the last has chosen limits.
        kept = max(reversed(range(len(history))), key=lambda done: history[done].merit)
        write_description(model, best := history[kept].described)
    if remembered:
        write_remembered(remembered, best, dev.translations_by(best))
    return TuneStats(
        bleu=tuple(100 * float(bleu(past.counts)) for past in history),
        search=SearchSettings(**best.search),  # type: ignore[arg-type]
        chrf=tuple(100 * float(chrf(past.counts)) for past in history if metric == "chrf"),
        kept=kept,
    )
