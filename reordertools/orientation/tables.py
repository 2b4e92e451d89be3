"""From a corpus to its tables: workers count chunks into sorted runs, then merge and score the runs by key range."""

import os
from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from reordertools.alignment.corpus import CorpusReader, Layout
from reordertools.formats.blocks import (
    ANY_NUMBER,
    BLOCK_BYTES,
    Block,
    Reader,
    take_together,
    with_progress,
)
from reordertools.formats.output import Output, Packed, pack
from reordertools.formats.weights import parse_weights
from reordertools.orientation._backoff import EdgeWords
from reordertools.orientation._counting import OrientationCounter
from reordertools.orientation._scoring import Table, score_records
from reordertools.orientation.models import DIRECTIONS, ORIENTATIONS, Model, Smoothing
from reordertools.runtime.files import StrPath
from reordertools.runtime.progress import track
from reordertools.runtime.workers import Workers
from reordertools.sorting import _runs, runs

_COUNTS = 8  # for each way of counting
_BARS = b" ||| "


class _Counting(NamedTuple):
    layout: Layout
    weighted: bool
    counters: list[str]
    with_edge_words: bool
    max_length: int
    memory: int
    folder: str


class _Counted(NamedTuple):
    runs: list[str]
    edge_runs: list[str]
    totals: list[int]
    cut_short: tuple[int, ...]


class _Scoring(NamedTuple):
    model: Model
    smoothing: Smoothing
    offset: int  # of its counts in a record
    totals: tuple[int, ...]
    edge_runs: tuple[str, ...]
    width: int
    gzip: bool


class CorpusCounts(NamedTuple):
    counters: list[str]  # a record has eight counts for each, in this order
    runs: list[str]
    edge_runs: tuple[str, ...]
    totals: list[int]


def count_corpus(
    corpus: CorpusReader,
    weights: Reader | None,
    models: Sequence[Model],
    max_length: int,
    memory: int,
    folder: str,
    workers: Workers,
) -> CorpusCounts:
    """Count for all the models in one pass, into runs in `folder`. `memory` is for each process."""
    counters = list(dict.fromkeys(model.counter for model in models))
    width = _COUNTS * len(counters)
    backs_off = any(model.backs_off for model in models)
    counting = _Counting(corpus.layout, weights is not None, counters, backs_off, max_length, memory, folder)
    readers = [*corpus.readers, *([] if weights is None else [weights])]
    paths: list[str] = []
    edge_paths: list[str] = []
    totals = [0] * width
    for counted in workers.map(partial(_count, counting), with_progress(_growing_chunks(readers, memory), readers[0])):
        paths += counted.runs
        edge_paths += counted.edge_runs
        totals = [sum(pair) for pair in zip(totals, counted.totals, strict=True)]
        corpus.note_cut_short(counted.cut_short)
    paths = runs.fewer_runs(paths, width, workers)
    return CorpusCounts(counters, paths, tuple(runs.fewer_runs(edge_paths, width, workers)), totals)


def write_tables(
    counts: CorpusCounts,
    models: Sequence[Model],
    smoothings: Sequence[Smoothing],
    outs: Sequence[Output],
    memory: int,
    workers: Workers,
) -> list[int]:
    """Returns each table's number of lines."""
    width = len(counts.totals)
    scorings = []
    for model, smoothing, out in zip(models, smoothings, outs, strict=True):
        offset = _COUNTS * counts.counters.index(model.counter)
        totals = tuple(counts.totals[offset : offset + _COUNTS])
        scorings.append(_Scoring(model, smoothing, offset, totals, counts.edge_runs, width, out.gzip))
    # A block grows about fivefold as text, and a few ranges' text is held at once.
    affordable = memory // (_runs.BLOCK_BYTES * 5 * 4 * len(models) * workers.jobs)
    blocks = max(4, min(affordable, max(32, 5 * len(counts.runs))))
    by_source = any(model.condition == "f" for model in models)
    ranges = runs.key_ranges(counts.runs, blocks, _source_of if by_source else bytes)
    lines = [0] * len(models)
    for parts in track(workers.map(partial(_score, scorings, counts.runs, width), ranges), "key ranges"):
        for number, (count, packed) in enumerate(parts):
            outs[number].write_packed(packed)
            lines[number] += count
    _edge_words.cache_clear()
    return lines


def table_path(prefix: StrPath, model: str) -> str:
    """Moses's name for a model's table: `PREFIX.<full name>.gz`, or in a folder `reordering-table.<...>.gz`."""
    if os.path.isdir(prefix):
        prefix = os.path.join(prefix, "reordering-table")
    return f"{os.fspath(prefix).removesuffix('.')}.{Model.parse(model).name}.gz"


def _growing_chunks(readers: Sequence[Reader], memory: int) -> Iterator[tuple[Block, ...]]:
    """Small chunks keep every worker busy on a small corpus; large ones make fewer runs of a large one."""
    largest = max(1 << 14, min(memory // 150, 1 << 23))
    size, read = min(BLOCK_BYTES, largest), 0
    while chunk := take_together(readers, ANY_NUMBER, size):
        yield chunk
        read += size
        size = min(largest, max(size, read // 8))


def _count(job: _Counting, chunk: tuple[Block, ...]) -> _Counted:
    weights = parse_weights(chunk[-1]) if job.weighted else None
    pairs = job.layout.parse_sorted(chunk[:-1] if job.weighted else chunk)
    for side in (pairs.source, pairs.target):
        side.refuse(b"|||", "the token ||| would break the table; escape it with Moses's escape-special-chars.perl")
    counter = OrientationCounter(pairs.source, pairs.target, pairs.links, weights, job.counters, job.max_length)
    paths, edge_paths = [], []
    width = _COUNTS * len(job.counters)
    while counter.collect(job.memory * 2 // 3):
        with runs.new_run(job.folder, width) as (path, run):
            counter.write(run)
        paths.append(path)
        if job.with_edge_words:
            with runs.new_run(job.folder, width) as (path, run):
                counter.write_edge_words(run)
            edge_paths.append(path)
    return _Counted(paths, edge_paths, counter.totals(), pairs.cut_short)


def _source_of(key: bytes) -> bytes:
    return key[: key.index(_BARS) + len(_BARS)]


def _score(scorings: list[_Scoring], paths: list[str], width: int, keys: runs.KeyRange) -> list[tuple[int, Packed]]:
    tables = [_table(scoring, is_first=not keys[0]) for scoring in scorings]
    with runs.merged(paths, width, keys) as records:
        texts = score_records(records, tables)
    return [(table.lines, pack(texts.pop(0), scoring.gzip)) for table, scoring in zip(tables, scorings, strict=True)]


def _table(scoring: _Scoring, is_first: bool) -> Table:
    model, smoothing = scoring.model, scoring.smoothing
    # With `0.5u`, Moses leaves the whole corpus's counts in the table's first line.
    carried = is_first and smoothing.by_shares and model.is_moses_own and model.condition == "fe"
    return Table(
        scoring.offset,
        ORIENTATIONS[model.orientations],
        DIRECTIONS[model.direction],
        smoothing.additions(model, scoring.totals),
        by_source=model.condition == "f",
        opening=scoring.totals if carried else (),
        edge_words=_edge_words(scoring) if model.backs_off else None,
    )


@lru_cache(maxsize=8)  # a worker reads them once for all its key ranges
def _edge_words(scoring: _Scoring) -> EdgeWords:
    with runs.merged(scoring.edge_runs, scoring.width) as records:
        return EdgeWords(records, scoring.offset, ORIENTATIONS[scoring.model.orientations], scoring.totals)
