"""`reorder-ngram train`: from an aligned corpus to a model's data files.

After the pass over the corpus, the language models are estimated side by side. Then the tuples are scored,
which needs the two of the target, and last the reordering tables are matched with the tuples.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import KW_ONLY, dataclass
from functools import partial

from reordertools.alignment.corpus import AlignedCorpus, files_of, open_aligned
from reordertools.base import options
from reordertools.base.declarations import with_arguments_of
from reordertools.base.errors import OptionError
from reordertools.base.io.blocks import LineReader, read_blocks
from reordertools.base.io.output import Several, refuse_overwrites
from reordertools.base.io.streams import File, StrPath, name_of
from reordertools.base.io.temporary import link_or_copy
from reordertools.base.runtime.progress import track
from reordertools.base.runtime.workers import Workers, affordable_workers, job_count, parse_size, working_memory
from reordertools.base.sorting.runs import merged
from reordertools.base.sorting.spill import RowStores
from reordertools.base.storage.mapped import MemoryLimiter, save_arrays
from reordertools.reorder.tables.orientation.models import DIRECTIONS, ORIENTATIONS, Model
from reordertools.text.corpora.pairs import CorpusReader
from reordertools.text.lm._arpa import load_arpa
from reordertools.text.rawness import warn_if_raw
from reordertools.translation.ngram.model._target import TargetModels
from reordertools.translation.ngram.model._trie import Trie, TrieWriter
from reordertools.translation.ngram.model.features import default_weights
from reordertools.translation.ngram.model.folder import MONO_PART, MOST_TABLES, TARGET_PARTS, Draft, drafting
from ._counting import RECORD_WIDTH
from ._scoring import TupleScorer
from ._table_scores import TableScores
from .counting import Counted, count_tuples
from .language_models import mono_task, target_tasks, write_model

_MODEL_BY_SCORES = {3: "msd-backward-fe", 6: "msd-bidirectional-fe", 8: "mslr-bidirectional-fe"}
_LARGEST_BATCH = 1 << 28  # bytes of tuples that share one sweep through the target models


@dataclass(frozen=True)
class Training:
    corpus: AlignedCorpus
    model: StrPath
    _: KW_ONLY
    method: str = options.TUPLE_METHOD.default
    unlinked: str | None = None
    tuple_order: int = options.TUPLE_LM_ORDER.default
    lm_order: int = options.TARGET_LM_ORDER.default
    lm: File | None = None
    mono: Sequence[File] = ()
    reordering_tables: Sequence[File] = ()
    features: str = options.FEATURES.default
    jobs: int | None = None
    memory: int | str = options.MEMORY.default
    scheduler: str | None = None


@with_arguments_of(Training, options.NGRAM_TRAIN)
def train_ngram(training: Training) -> None:
    """Train a tuple N-gram translation model into the folder `model`, which changes whole or not at all.

    `lm` is an ARPA file to use as the target model, instead of one of the corpus's target text.
    The files in `mono` hold more target text, tokenised as the corpus is. It gets a language model and a weight of
    its own, so that tuning can decide how far to trust it.
    `features="paper"` uses only the four features of Crego et al., and any `mono` text and `reordering_tables`.
    An `unlinked` target word joins the `next` tuple, as with the paper's features, or the `previous` one.
    With `both`, the model is trained on both segmentations of each pair.
    The default, `auto`, is `both` if over a tenth of the target words are unlinked, and `next` if not.
    `memory` bounds all local processes together, or each task on a dask `scheduler`. Its workers must all see the
    model's folder, where the temporary files go too.
    """
    train_with_parts(training, {})


def train_with_parts(training: Training, parts: Mapping[str, str]) -> None:
    """`parts` are another model's data files that this training would only make again."""
    if (tables := len(training.reordering_tables)) > MOST_TABLES:
        raise OptionError(f"give at most {MOST_TABLES} reordering tables")
    refuse_overwrites({**files_of(training.corpus), "more target text": Several(training.mono)}, {})
    reader = open_aligned(training.corpus, options.TUPLE_HEURISTIC)
    mono = [LineReader(file, training.corpus.encoding) for file in training.mono]
    warn_if_raw([*reader.readers, *mono])
    with drafting(training.model) as draft:
        for part, path in parts.items():
            link_or_copy(path, draft.path(part))
        write_parts(draft, reader, mono, training)
        has_subwords = TargetModels(*map(draft.open, TARGET_PARTS)).has_subwords()
        weights = default_weights(tables, training.features == "paper", draft.has(MONO_PART), has_subwords)
        draft.publish(training.method, tables, weights)
    reader.warn()


def write_parts(draft: Draft, reader: CorpusReader, mono: Sequence[LineReader], training: Training) -> None:
    """The draft may have its `TARGET_PARTS` already, or all its `CORPUS_PARTS`; and with either, its `MONO_PART`."""
    memory = parse_size(training.memory)
    jobs = affordable_workers(memory, job_count(training.jobs))
    with closing(RowStores(draft.scratch)) as stores, Workers(jobs, training.scheduler) as workers:
        workers.require_shared(draft.scratch, "--model")
        if not draft.has("tuples"):
            _write_corpus_parts(draft, reader, mono, training, stores, memory, workers)
        tables = (_table_scores(draft, table, stores, working_memory(memory)) for table in training.reordering_tables)
        save_arrays(tables, draft.path("tables"))


def _write_corpus_parts(
    draft: Draft,
    reader: CorpusReader,
    mono: Sequence[LineReader],
    training: Training,
    stores: RowStores,
    memory: int,
    workers: Workers,
) -> None:
    is_target_known, outside_words = draft.has("words"), None
    if training.lm is not None and not is_target_known:
        outside_words, rows = load_arpa(training.lm)
        save_arrays([rows], draft.path("target-lm"))
    rule, own = training.unlinked or ("next" if training.features == "paper" else "auto"), working_memory(memory)
    counted = count_tuples(reader, training.method, rule, draft.scratch, stores, own, workers)
    tasks: list[Callable[[int], None]] = []
    held = counted.lexicon.memory() + counted.target_words.memory()
    if not is_target_known:
        if mono:
            task, words = mono_task(mono, counted, training.lm_order, draft.path(MONO_PART))
            tasks.append(task)
            held += words.memory()
        paths = {part: draft.path(part) for part in TARGET_PARTS}
        tasks += target_tasks(counted.target_text, counted.target_words, outside_words, training.lm_order, paths)
    tasks.append(partial(write_model, counted.tuple_text, training.tuple_order, draft.path("tuple-lm")))
    free = max(own * 7 // 8 - held, own // 4)
    share = working_memory(free, 1 if training.scheduler else min(workers.jobs, len(tasks)))
    for _ in track(workers.map(lambda at: tasks[at](share), range(len(tasks))), "models", total=len(tasks)):
        pass
    _write_tuples(draft, counted, stores, free)


def _write_tuples(draft: Draft, counted: Counted, stores: RowStores, memory: int) -> None:
    files = [draft.open(part) for part in TARGET_PARTS]
    new_rows, pause = partial(stores.new, key_width=0, memory=memory // 32), MemoryLimiter(files, memory // 5).limit
    trie = TrieWriter(TargetModels(*files), new_rows, min(memory // 3, _LARGEST_BATCH), pause)
    with merged([counted.run], RECORD_WIDTH) as records:
        scorer = TupleScorer(counted.lexicon, counted.orientations, counted.cuts, trie)
        scorer.write(records, counted.target_totals)
    save_arrays(trie.arrays(), draft.path("tuples"))


def _table_scores(draft: Draft, table: File, stores: RowStores, memory: int) -> Iterator[bytes]:
    tuples, *target = files = [draft.open(part) for part in ("tuples", *TARGET_PARTS)]
    columns = partial(_columns, Model.named_by(name_of(table)))
    scores = TableScores(Trie(tuples, TargetModels(*target)), columns, partial(stores.new, memory=memory // 3))
    limiter = MemoryLimiter(files, memory // 3)
    for block in read_blocks(LineReader(table)):
        scores.read(block)
        limiter.limit()
    return scores.pieces()


def _columns(model: Model | None, scores: int) -> list[int] | None:
    """For each of four orientations in both directions, the column of the table that scores it, or -1."""
    model = model or (Model.parse(_MODEL_BY_SCORES[scores]) if scores in _MODEL_BY_SCORES else None)
    if model is None or scores != model.scores:
        return None
    groups = [(way, group) for way in DIRECTIONS[model.direction] for group in ORIENTATIONS[model.orientations]]
    columns = {(way, part): column for column, (way, group) in enumerate(groups) for part in group}
    return [columns.get((way, part), -1) for way in range(2) for part in range(4)]
