"""`reorder-ngram tune`."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

from reordertools.errors import InputError, OptionError, require_choice, require_range
from reordertools.formats._text import parse_text
from reordertools.formats.blocks import Block, LineReader, read_together
from reordertools.formats.streams import File, name_of
from reordertools.ngram._bleu import bleu_counts
from reordertools.ngram._paths import best_translations
from reordertools.ngram._search import Search
from reordertools.ngram.features import feature_names
from reordertools.ngram.tuning import OPTIMISERS, Candidates, bleu
from reordertools.runtime.files import StrPath
from reordertools.runtime.progress import track
from reordertools.runtime.workers import Workers
from reordertools.tools.corpus import require_one_stdin
from reordertools.tools.ngram_folder import load_model, read_description, write_description
from reordertools.tools.ngram_translate import CHUNK_BYTES, SearchSettings, chosen_settings, new_search


@dataclass(frozen=True)
class TuneStats:
    """BLEU on the dev set's own tokens, out of 100: before tuning, and after each round."""

    bleu: tuple[float, ...]


def tune_ngram(
    model: StrPath,
    source: File,
    references: Sequence[File],
    *,
    optimiser: str = "mira",
    rounds: int = 8,
    n_best: int = 100,
    seed: int = 1,
    search: SearchSettings | None = None,
    encoding: str = "utf-8",
    jobs: int | None = None,
) -> TuneStats:
    """Tune the model's weights for BLEU on a dev set, by `mira` or `simplex`.

    The folder gets the best round's weights, and `search` as its defaults, in one step at the end.
    """
    require_choice("optimiser", optimiser, tuple(OPTIMISERS))
    require_range("--rounds", rounds, 1)
    require_range("--n-best", n_best, 2, 1e6)
    require_range("--seed", seed, 0)
    require_one_stdin(source, *references)
    if isinstance(references, str) or not references:
        raise OptionError("give a list of at least one reference")
    described = read_description(model)
    described = described._replace(search=chosen_settings(search, described))
    chunks = list(read_together([LineReader(file, encoding) for file in (source, *references)], size=CHUNK_BYTES))
    if not chunks:
        raise InputError(name_of(source), 1, "the file is empty; tuning needs a dev set")
    loaded = load_model(model, described)
    tuned = [feature_names(described.tables).index(name) for name in described.weights]
    random = np.random.default_rng(seed)
    history: list[tuple[float, dict[str, float]]] = []
    lists: list[Candidates] = []
    for done in track(range(rounds + 1), "rounds", total=rounds + 1):
        loaded.set_weights(described.weight_vector())
        count = n_best if done < rounds else 1
        with Workers(jobs) as workers:
            function = partial(_candidates, new_search(loaded, described.search, count), count, tuned)
            new = [candidates for chunk in workers.map(function, chunks) for candidates in chunk]
        history.append((100 * float(bleu(np.sum([one.counts[0] for one in new], axis=0))), described.weights))
        if done < rounds:
            lists = list(map(Candidates.merged, lists, new)) if lists else new
            with threadpool_limits(1):  # the same sums on any number of cores
                weights = OPTIMISERS[optimiser](lists, np.array(list(described.weights.values())), random)
            described = described._replace(weights=dict(zip(described.weights, weights.round(6).tolist(), strict=True)))
    write_description(model, described._replace(weights=max(history, key=lambda past: past[0])[1]))
    return TuneStats(tuple(score for score, _ in history))


def _candidates(search: Search, count: int, tuned: list[int], chunk: tuple[Block, ...]) -> list[Candidates]:
    source, *references = map(parse_text, chunk)
    lists = []
    for line in range(len(source)):
        texts, values, _ = zip(*best_translations(search, source, line, count), strict=True)
        counts = bleu_counts(texts, [" ".join(reference[line]).encode() for reference in references])
        lists.append(Candidates(np.array(values, np.float32).take(tuned, axis=1), np.array(counts, np.float32)))
    return lists
