"""`reorder-table`."""

from collections.abc import Mapping

from reordertools import defaults
from reordertools.alignment.corpus import AlignedCorpus, CorpusReader, files_of
from reordertools.errors import OptionError, require_range, warn
from reordertools.formats.blocks import (
    LineReader,
    Reader,
)
from reordertools.formats.output import open_outputs
from reordertools.formats.overwrites import refuse_overwrites
from reordertools.formats.streams import File, require_one_stdin
from reordertools.orientation.models import Model, Smoothing
from reordertools.orientation.tables import count_corpus, write_tables
from reordertools.runtime.files import StrPath, scratch_folder
from reordertools.runtime.memory import affordable_workers, parse_size, working_memory
from reordertools.runtime.workers import Workers, job_count
from reordertools.text.rawness import warn_if_raw


def build_table(
    corpus: AlignedCorpus,
    output: File = "-",
    *,
    model: str = defaults.TABLE_MODEL,
    max_phrase_length: int = defaults.PHRASE_LENGTH,
    smoothing: float | str | None = None,
    instance_weights: File | None = None,
    memory: int | str = defaults.MEMORY,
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
    max_phrase_length: int = defaults.PHRASE_LENGTH,
    smoothing: float | str | None = None,
    instance_weights: File | None = None,
    memory: int | str = defaults.MEMORY,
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
    require_range("--max-phrase-length", max_phrase_length, 1, defaults.MAX_PHRASE_LENGTH)
    total_memory = parse_size(memory)
    jobs = affordable_workers(total_memory, job_count(jobs))
    share = working_memory(total_memory, 1 if scheduler or jobs == 1 else jobs + 1)
    tables = {f"{name} table": file for name, file in outputs.items()}
    refuse_overwrites({**files_of(corpus), "weights": instance_weights}, tables)
    reader = CorpusReader(corpus, defaults.HEURISTIC)
    require_one_stdin(instance_weights, *reader.files)
    warn_if_raw(reader.readers)
    weights = None if instance_weights is None else LineReader(instance_weights, corpus.encoding)
    with (
        open_outputs(*outputs.values()) as outs,
        scratch_folder(temp_dir) as folder,
        Workers(jobs, scheduler) as workers,
    ):
        workers.require_shared(folder)
        counts = count_corpus(reader, weights, models, max_phrase_length, share, folder, workers)
        lines = write_tables(counts, models, smoothings, outs, share, workers)
    reader.warn()
    if not any(lines):
        warn(f"the table is empty: {_why_no_phrases(reader.readers[0], max_phrase_length)}")
    return dict(zip(outputs, lines, strict=True))


def _why_no_phrases(corpus: Reader, max_length: int) -> str:
    if not corpus.taken:
        return f"{corpus.name} has no sentence pairs"
    return f"no sentence pair has links that make a phrase pair within --max-phrase-length {max_length}"
