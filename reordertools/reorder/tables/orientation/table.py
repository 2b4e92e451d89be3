"""Reordering tables: workers count chunks into sorted runs, then merge and score the runs by key range."""

import os
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from reordertools.base.io.output import Output, Packed, pack
from reordertools.base.runtime.progress import track
from reordertools.base.runtime.workers import Workers
from reordertools.base.sorting import runs
from reordertools.reorder.tables.phrases._occurrences import Occurrences
from reordertools.reorder.tables.phrases.counting import Chunk, first_phrase
from ._counting import OrientationCounter
from ._scoring import Table, score_records
from .models import DIRECTIONS, ORIENTATIONS, Model, Smoothing

_COUNTS = 8  # for each way of counting


class _Counted(NamedTuple):
    runs: list[str]
    totals: list[int]


class _Scoring(NamedTuple):
    model: Model
    smoothing: Smoothing
    offset: int  # of its counts in a record
    totals: tuple[int, ...]
    gzip: bool


class OrientationTally:
    """The counts for all of these models, in runs in `folder`."""

    def __init__(self, models: Sequence[Model], folder: str) -> None:
        self.models = models
        self.counters = list(dict.fromkeys(model.type for model in models))  # a record has eight counts for each
        self.counted = _Counted([], [0] * _COUNTS * len(self.counters))
        self.start = partial(_ChunkCounts, self.counters, folder)

    def add(self, more: _Counted) -> None:
        self.counted.runs.extend(more.runs)
        self.counted.totals[:] = map(sum, zip(self.counted.totals, more.totals, strict=True))


class _ChunkCounts:
    def __init__(self, counters: list[str], folder: str, chunk: Chunk, found: Occurrences) -> None:
        self._counter = OrientationCounter(found, chunk.weights, counters)
        self.observers = self._counter.counters
        self._new_run = partial(runs.new_run, folder, _COUNTS * len(counters))
        self._runs: list[str] = []

    def write(self) -> None:
        with self._new_run() as (path, run):
            self._counter.write(run)
        self._runs.append(path)

    def result(self) -> _Counted:
        return _Counted(self._runs, self._counter.totals())


def write_tables(
    tally: OrientationTally, smoothings: Sequence[Smoothing], outs: Sequence[Output], memory: int, workers: Workers
) -> list[int]:
    """Write each model's table, and return their numbers of lines. This uses up the tally's runs."""
    models, width = tally.models, len(tally.counted.totals)
    paths = runs.fewer_runs(tally.counted.runs, width, workers)
    scorings = []
    for model, smoothing, out in zip(models, smoothings, outs, strict=True):
        offset = _COUNTS * tally.counters.index(model.type)
        totals = tuple(tally.counted.totals[offset : offset + _COUNTS])
        scorings.append(_Scoring(model, smoothing, offset, totals, out.gzip))
    by_source = any(model.condition == "f" for model in models)
    blocks = runs.blocks_for_text(paths, memory // len(models), workers)
    ranges = runs.key_ranges(paths, blocks, first_phrase if by_source else bytes)
    lines = [0] * len(models)
    for parts in track(workers.map(partial(_score, scorings, paths, width), ranges), "key ranges"):
        for number, (count, packed) in enumerate(parts):
            outs[number].write_packed(packed)
            lines[number] += count
    for path in paths:
        os.unlink(path)
    return lines


def _score(scorings: list[_Scoring], paths: list[str], width: int, keys: runs.KeyRange) -> list[tuple[int, Packed]]:
    tables = [_table(scoring, is_first=not keys[0]) for scoring in scorings]
    with runs.merged(paths, width, keys) as records:
        texts = score_records(records, tables)
    return [(table.lines, pack(texts.pop(0), scoring.gzip)) for table, scoring in zip(tables, scorings, strict=True)]


def _table(scoring: _Scoring, is_first: bool) -> Table:
    model, smoothing = scoring.model, scoring.smoothing
    # With `0.5u`, Moses leaves the whole corpus's counts in the table's first line.
    carried = is_first and smoothing.by_shares and model.is_moses_own and model.condition == "fe"
    columns = ORIENTATIONS[model.orientations], DIRECTIONS[model.direction], smoothing.additions(model, scoring.totals)
    return Table(scoring.offset, *columns, by_source=model.condition == "f", opening=scoring.totals if carried else ())
