"""Moses's sorted extract files, and the phrase table, which is made from the inverse one.

A line needs sums over all pairs with its target, and over all pairs with its source. So the pairs are merged twice:
first in their targets' order, which gives runs in their sources' order, and then in that order, which gives the text.
"""

import os
import re
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from reordertools.base import options
from reordertools.base.errors import OptionError, counted, warn
from reordertools.base.io.output import Output, Packed, pack
from reordertools.base.runtime.progress import track
from reordertools.base.runtime.workers import Workers
from reordertools.base.sorting import _runs, runs
from reordertools.base.sorting.runs import KeyRange
from . import _by_target
from ._extracts import ExtractWriter, repeated_lines
from ._lexicon import Lexicon
from ._occurrences import Occurrences
from ._scoring import PhraseScorer
from .counting import Chunk, first_phrase

WIDTH = 1  # a line's only count is how many times it comes
_THRESHOLD = r"([02]):((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)"
_GROWTH_IN_MEMORY = 8  # of a block, when its records are spelt out and sorted
_LEAST_RANGES = 12  # so that a small corpus keeps several workers busy


class ExtractTally:
    def __init__(self, inverse: bool, folder: str) -> None:
        self.start = partial(_ChunkLines, inverse, folder)
        self._runs: list[str] = []

    def add(self, paths: list[str]) -> None:
        self._runs += paths

    def runs(self, workers: Workers) -> list[str]:
        """The sorted runs, reduced to so few that they can be merged at once."""
        self._runs = runs.fewer_runs(self._runs, WIDTH, workers)
        return self._runs


class _ChunkLines:
    observers = ()

    def __init__(self, inverse: bool, folder: str, chunk: Chunk, found: Occurrences) -> None:
        self._writer = ExtractWriter(found, inverse, _written_weights(chunk))
        self._folder = folder
        self._runs: list[str] = []

    def write(self) -> None:
        with runs.new_run(self._folder, WIDTH) as (path, run):
            self._writer.write(run)
        self._runs.append(path)

    def result(self) -> list[str]:
        return self._runs


def _written_weights(chunk: Chunk) -> list[bytes]:
    """Moses adds weights in the order of their text, so the text is kept wherever C can read it."""
    if chunk.weight_lines is None:
        return []
    return [
        (line.strip() if line.isascii() and "_" not in line else repr(weight)).encode()
        for line, weight in zip(chunk.weight_lines.lines(), chunk.weights, strict=True)
    ]


def write_extract(tally: ExtractTally, out: Output, memory: int, workers: Workers) -> None:
    paths = tally.runs(workers)
    ranges = runs.key_ranges(paths, runs.blocks_for_text(paths, memory, workers), bytes)
    for packed in track(workers.map(partial(_lines, paths, out.gzip), ranges), "key ranges"):
        out.write_packed(packed)


def _lines(paths: Sequence[str], gzip: bool, keys: KeyRange) -> Packed:
    with runs.merged(paths, WIDTH, keys) as records:
        return pack(repeated_lines(records), gzip)


class Scoring(NamedTuple):
    discounting: str | None = None
    least_inverse: float = 0  # p(source | target), which is Moses's score 0
    least_direct: float = 0  # p(target | source), which is its score 2

    @classmethod
    def parse(cls, discounting: str | None, min_score: str | None) -> "Scoring":
        options.DISCOUNTING.check(discounting)
        if min_score is None:
            return cls(discounting)
        if not isinstance(min_score, str) or not re.fullmatch(rf"{_THRESHOLD}(,{_THRESHOLD})*", min_score):
            raise OptionError(
                f"{min_score!r} is not a --MinScore; write 0:P for p(source | target), 2:P for p(target | source), "
                "or both with a comma, such as 2:0.0001"
            )
        least = dict(re.findall(_THRESHOLD, min_score))
        return cls(discounting, float(least.get("0", 0)), float(least.get("2", 0)))


class _Regrouped(NamedTuple):
    runs: list[str]
    counts_of_counts: list[int]


def write_phrase_table(
    inverse: ExtractTally, lexicon: Lexicon, scoring: Scoring, out: Output, memory: int, workers: Workers
) -> int:
    """Write the phrase table, and return its number of lines. This uses up the runs of `inverse`."""
    paths, counts_of_counts = _by_source(inverse.runs(workers), memory, workers)
    ranges = runs.key_ranges(paths, runs.blocks_for_text(paths, memory, workers), first_phrase)
    score = partial(_score, paths, lexicon, scoring, counts_of_counts, out.gzip)
    lines = undefined = 0
    for more_lines, more_undefined, packed in track(workers.map(score, ranges), "key ranges"):
        out.write_packed(packed)
        lines += more_lines
        undefined += more_undefined
    if undefined:
        cause = "the corpus is too small for --KneserNey" if scoring.discounting == "kneser-ney" else "weights are 0"
        warn(f"{out.name}: as in Moses's own table, {counted(undefined, 'line')} got nan as a probability: {cause}")
    return lines


def _by_source(by_target: list[str], memory: int, workers: Workers) -> _Regrouped:
    affordable = memory // (_runs.BLOCK_BYTES * _GROWTH_IN_MEMORY)
    blocks = max(4, min(affordable, max(32, runs.block_count(by_target) // max(_LEAST_RANGES, 2 * workers.jobs))))
    ranges = runs.key_ranges(by_target, blocks, first_phrase)
    # This much is reserved at once, so a large --memory must not ask for more than a range could fill.
    room = min(memory * 2 // 3, 2 * blocks * _runs.BLOCK_BYTES * _GROWTH_IN_MEMORY)
    parts = list(track(workers.map(partial(_regroup, by_target, room), ranges), "key ranges"))
    for path in by_target:
        os.unlink(path)
    paths = runs.fewer_runs([path for part in parts for path in part.runs], _by_target.WIDTH, workers)
    return _Regrouped(paths, [sum(column) for column in zip(*(part.counts_of_counts for part in parts), strict=True)])


def _regroup(by_target: Sequence[str], memory: int, keys: KeyRange) -> _Regrouped:
    paths = []
    with runs.merged(by_target, WIDTH, keys) as records:
        groups = _by_target.TargetGroups(records)
        while groups.collect(memory):
            with runs.new_run(os.path.dirname(by_target[0]), _by_target.WIDTH) as (path, run):
                groups.write(run)
            paths.append(path)
    return _Regrouped(paths, groups.counts_of_counts())


def _score(
    paths: Sequence[str], lexicon: Lexicon, scoring: Scoring, counts_of_counts: list[int], gzip: bool, keys: KeyRange
) -> tuple[int, int, Packed]:
    scorer = PhraseScorer(lexicon, scoring.discounting, counts_of_counts, scoring.least_inverse, scoring.least_direct)
    with runs.merged(paths, _by_target.WIDTH, keys) as records:
        text = scorer.score(records)
    return scorer.lines, scorer.undefined, pack(text, gzip)
