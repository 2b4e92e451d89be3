"""`reorder-table`: workers count chunks into sorted runs, then merge and score the runs by key range."""

import os
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from reordertools.errors import OptionError, require_range, warn
from reordertools.formats.blocks import (
    ANY_NUMBER,
    BLOCK_BYTES,
    Block,
    LineReader,
    Reader,
    take_together,
    with_progress,
)
from reordertools.formats.output import Packed, open_outputs, pack
from reordertools.formats.overwrites import refuse_overwrites
from reordertools.formats.streams import File
from reordertools.formats.weights import parse_weights
from reordertools.orientation._backoff import EdgeWords
from reordertools.orientation._counting import OrientationCounter
from reordertools.orientation._scoring import Table, score_records
from reordertools.orientation.models import DIRECTIONS, ORIENTATIONS, Model, Smoothing
from reordertools.runtime import _runs, runs
from reordertools.runtime.files import StrPath, scratch_folder
from reordertools.runtime.memory import affordable_workers, parse_size, working_memory
from reordertools.runtime.progress import track
from reordertools.runtime.workers import Workers, job_count
from reordertools.tools.corpus import AlignedCorpus, CorpusReader, Layout, files_of, require_one_stdin

DEFAULT_MODEL = "graph-msd-bidirectional-fe"
MAX_PHRASE_LENGTH = 100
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


def build_table(
    corpus: AlignedCorpus,
    output: File = "-",
    *,
    model: str = DEFAULT_MODEL,
    max_phrase_length: int = 7,
    smoothing: float | str | None = None,
    instance_weights: File | None = None,
    memory: int | str = "1G",
    temp_dir: StrPath | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> int:
    """Write one Moses reordering table, and return its number of lines. See `build_tables`."""
    return build_tables(
        corpus,
        {model: output},
        max_phrase_length=max_phrase_length,
        smoothing=smoothing,
        instance_weights=instance_weights,
        memory=memory,
        temp_dir=temp_dir,
        jobs=jobs,
        scheduler=scheduler,
    )[model]


def build_tables(
    corpus: AlignedCorpus,
    outputs: Mapping[str, File],
    *,
    max_phrase_length: int = 7,
    smoothing: float | str | None = None,
    instance_weights: File | None = None,
    memory: int | str = "1G",
    temp_dir: StrPath | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> dict[str, int]:
    """Write a table for each model named in `outputs`, in one pass, and return their numbers of lines.

    `smoothing` is a number or Moses's `"0.5u"`; by default each model takes its own. `memory` bounds all
    local processes together, or each task on a dask `scheduler`, whose workers must all see `temp_dir`.
    """
    if not outputs:
        raise OptionError("name at least one model")
    models = [Model.parse(name) for name in outputs]
    smoothings = [Smoothing.parse(smoothing, model) for model in models]
    require_range("--max-phrase-length", max_phrase_length, 1, MAX_PHRASE_LENGTH)
    total_memory = parse_size(memory)
    jobs = affordable_workers(total_memory, job_count(jobs))
    share = working_memory(total_memory, 1 if scheduler or jobs == 1 else jobs + 1)
    counters = list(dict.fromkeys(model.counter for model in models))
    width = _COUNTS * len(counters)
    tables = {f"{name} table": file for name, file in outputs.items()}
    refuse_overwrites({**files_of(corpus), "weights": instance_weights}, tables)
    reader = CorpusReader(corpus, "grow-diag-final-and")
    readers = list(reader.readers)
    if instance_weights is not None:
        require_one_stdin(instance_weights, *reader.files)
        readers.append(LineReader(instance_weights, corpus.encoding))

    with (
        open_outputs(*outputs.values()) as outs,
        scratch_folder(temp_dir) as folder,
        Workers(jobs, scheduler) as workers,
    ):
        workers.require_shared(folder)
        weighted, backs_off = instance_weights is not None, any(model.backs_off for model in models)
        counting = _Counting(reader.layout, weighted, counters, backs_off, max_phrase_length, share, folder)
        chunks = with_progress(_growing_chunks(readers, share), readers[0])
        paths: list[str] = []
        edge_paths: list[str] = []
        totals = [0] * width
        for counted in workers.map(partial(_count, counting), chunks):
            paths += counted.runs
            edge_paths += counted.edge_runs
            totals = [sum(pair) for pair in zip(totals, counted.totals, strict=True)]
            reader.note_cut_short(counted.cut_short)
        paths = runs.fewer_runs(paths, width, workers)
        edge_runs = tuple(runs.fewer_runs(edge_paths, width, workers))

        scorings = []
        for model, model_smoothing, out in zip(models, smoothings, outs, strict=True):
            offset = _COUNTS * counters.index(model.counter)
            own_totals = tuple(totals[offset : offset + _COUNTS])
            scorings.append(_Scoring(model, model_smoothing, offset, own_totals, edge_runs, width, out.gzip))
        # A block grows about fivefold as text, and a few ranges' text is held at once.
        affordable = share // (_runs.BLOCK_BYTES * 5 * 4 * len(models) * (jobs if jobs > 1 else 1))
        blocks = max(4, min(affordable, max(32, 5 * len(paths))))
        by_source = any(model.condition == "f" for model in models)
        ranges = runs.key_ranges(paths, blocks, _source_of if by_source else bytes)
        lines = [0] * len(models)
        for parts in track(workers.map(partial(_score, scorings, paths, width), ranges), "key ranges"):
            for number, (count, packed) in enumerate(parts):
                outs[number].write_packed(packed)
                lines[number] += count
    _edge_words.cache_clear()
    reader.warn()
    if not any(lines):
        warn(f"the table is empty: {_why_no_phrases(readers[0], max_phrase_length)}")
    return dict(zip(outputs, lines, strict=True))


def _why_no_phrases(corpus: Reader, max_length: int) -> str:
    if not corpus.taken:
        return f"{corpus.name} has no sentence pairs"
    return f"no sentence pair has links that make a phrase pair within --max-phrase-length {max_length}"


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
