"""`reorder-ngram translate`: the search's settings, and its results as lines."""

import json
import math
import os
from array import array
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path
from typing import Any

from reordertools.base import options
from reordertools.base.declarations import checked, checked_fields
from reordertools.base.formats._text import Sentences, parse_text
from reordertools.base.io.blocks import Block, LineReader, read_blocks
from reordertools.base.io.output import open_output, refuse_overwrites
from reordertools.base.io.streams import File, StrPath
from reordertools.base.runtime.workers import LoadedByEachWorker, Workers
from reordertools.translation.interfaces import Constraints, Decoded
from reordertools.translation.ngram.model._model import Model
from reordertools.translation.ngram.model.features import feature_names
from reordertools.translation.ngram.model.folder import Description, load_model, model_files, read_description
from ._paths import best_translations, linked_translation
from ._search import Search

MAX_TRANSLATED_WORDS = 5000  # of one sentence, whose search takes 10 kB for each
_HYPOTHESES = 4000  # for a sentence; unless the beam is set, a short one gets this many
CHUNK_BYTES = 1 << 11  # a few dozen sentences
_NO_LIMIT = 1 << 40
Remembered = Mapping[str, Decoded]  # by the source line


@checked_fields(options.SEARCH)
@dataclass(frozen=True, kw_only=True)
class SearchSettings:
    """None takes the value that the model was tuned with, or else the default.

    `distortion_limit` (5) is the longest jump, and 0 gives monotone search; `jump_limit` (3) is the most jumps
    in a sentence, and -1 is no limit. `beam` (200, and more in a sentence of under 20 words) hypotheses are kept
    for each number of words covered, `list_size` (40) for each coverage, and none more than
    `beam_threshold` (6, in log10) below the best.
    Each source phrase has `options` (30) tuples. In these four, 0 switches that pruning off.
    """

    distortion_limit: int | None = None
    jump_limit: int | None = None
    beam: int | None = None
    list_size: int | None = None
    beam_threshold: float | None = None
    options: int | None = None


def chosen_settings(search: SearchSettings | None, described: Description) -> dict[str, float]:
    """What the user set, now or when tuning."""
    given = {name: value for name, value in asdict(search or SearchSettings()).items() if value is not None}
    return described.search | given


def searchable_text(block: Block) -> Sentences:
    text = parse_text(block)
    for line, length in enumerate(text.lengths()):
        if length > MAX_TRANSLATED_WORDS:
            limit = f"the limit of {MAX_TRANSLATED_WORDS:,}"
            raise block.error(line, f"a sentence has {length:,} words, over {limit}; put one sentence on each line")
    return text


def new_search(model: Model, chosen: dict[str, float], n_best: int, effort: float = 1) -> Search:
    """`effort` narrows a beam that was not chosen."""
    settings = options.SEARCH_DEFAULTS | {"beam": round(effort * options.SEARCH_DEFAULTS["beam"])} | chosen
    return Search(
        model,
        int(settings["distortion_limit"]),
        int(settings["jump_limit"]),
        int(settings["beam"]) or _NO_LIMIT,
        int(settings["list_size"]) or _NO_LIMIT,
        settings["beam_threshold"] or math.inf,
        int(settings["options"]) or _NO_LIMIT,
        keep_rivals=n_best > 1,
        budget=0 if "beam" in chosen else round(effort * _HYPOTHESES),
    )


class NgramDecoder:
    """A model folder, loaded for the search. With `n_best`, it writes such lists in Moses's format.

    `remembered` is a file from tuning, whose sentences need no search.
    """

    can_fork = True
    chunk_bytes = CHUNK_BYTES

    def __init__(
        self,
        folder: StrPath,
        search: SearchSettings | None = None,
        n_best: int | None = None,
        remembered: StrPath | None = None,
    ) -> None:
        self._described, self._n_best = read_description(folder), n_best
        chosen = chosen_settings(search, self._described)
        self._search = new_search(load_model(folder, self._described), chosen, n_best or 1)
        self._remembered = read_remembered(remembered, self._described._replace(search=chosen)) if remembered else {}

    def translate(self, block: Block) -> bytes:
        text = searchable_text(block)
        if self._n_best:
            return "".join(self._n_best_lines(text, self._n_best)).encode()
        return b"".join(best_translations(self._search, text, line, 1)[0][0] + b"\n" for line in range(len(text)))

    def decode(self, block: Block, forced: Sequence[Constraints]) -> list[Decoded]:
        text = searchable_text(block)
        return [self._decoded(text, line, given) for line, given in enumerate(forced)]

    def _decoded(self, text: Sentences, line: int, forced: Constraints) -> Decoded:
        known = self._remembered.get(" ".join(text[line])) if self._remembered and not forced else None
        return known or linked_translation(self._search, text, line, forced)

    def _n_best_lines(self, text: Sentences, count: int) -> Iterator[str]:
        cause = "the token ||| would break the n-best list; escape it with Moses's escape-special-chars.perl"
        text.refuse(b"|||", cause)
        names, weights = feature_names(self._described.tables), self._described.weights
        for line, number in enumerate(text.block.numbers):
            for words, values, score in best_translations(self._search, text, line, count):
                named = zip(names, array("d", values), strict=True)
                features = " ".join(f"{name}= {value:g}" for name, value in named if name in weights)
                yield f"{number - 1} ||| {words.decode()} ||| {features} ||| {score:g}\n"

    def close(self) -> None:
        pass


@checked(options.NGRAM_TRANSLATE)
def translate(
    model: StrPath,
    input: File = "-",
    output: File = "-",
    *,
    n_best: int | None = None,
    search: SearchSettings | None = None,
    encoding: str = options.ENCODING.default,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> None:
    """Write one translation for each line; or with `n_best`, up to that many distinct ones in Moses's format.

    The workers of a dask `scheduler` load the model themselves, so they must see it at the same path.
    """
    described = read_description(model)
    inputs = {"source text": input, "model": model_files(model, described)}
    refuse_overwrites(inputs, {"n-best list" if n_best else "translation": output})
    lines = LineReader(input, encoding)
    with open_output(output) as out, Workers(jobs, scheduler, lines.is_line_buffered) as workers:
        workers.require_shared(os.path.abspath(model), "--model")
        load = partial(NgramDecoder, os.path.abspath(model) if scheduler else model, search, n_best)
        function = LoadedByEachWorker(lambda: load().translate) if scheduler else load().translate
        out.write_all(workers.map(function, read_blocks(lines, size=CHUNK_BYTES)))


def write_remembered(path: StrPath, described: Description, remembered: Remembered) -> None:
    """Save the translations that tuning made, so that an experiment need not search its dev set again."""
    Path(path).write_text(json.dumps([described.weights, described.search, remembered]))


def read_remembered(path: StrPath, described: Description) -> Remembered:
    """Nothing, unless they were made with these weights and settings. A work folder of version 1 has an empty file."""
    weights, search, remembered = json.loads(Path(path).read_bytes() or b"[{}, {}, {}]")
    if (weights, search) != (described.weights, described.search):
        return {}
    return {
        line: Decoded(tokens, list(map(tuple, links)), unknown, score)
        for line, (tokens, links, unknown, score) in remembered.items()
    }


def with_search(given: Mapping[str, Any]) -> dict[str, Any]:
    """Turn a command's options into its function's arguments, where those of the search are one."""
    search = SearchSettings(**{name: value for name, value in given.items() if name in options.SEARCH_DEFAULTS})
    return {name: value for name, value in given.items() if name not in options.SEARCH_DEFAULTS} | {"search": search}
