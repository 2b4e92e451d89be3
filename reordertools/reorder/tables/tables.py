"""`reorder-table` and `reorder-phrases`: any of the files that Moses's training makes, in one pass over a corpus."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from reordertools.alignment.corpus import AlignedCorpus, files_of, open_aligned
from reordertools.base import options
from reordertools.base.declarations import checked
from reordertools.base.errors import OptionError, warn
from reordertools.base.io.blocks import LineReader, Reader
from reordertools.base.io.output import Output, open_outputs, refuse_overwrites
from reordertools.base.io.streams import File, StrPath
from reordertools.base.io.temporary import scratch_folder
from reordertools.base.runtime.workers import Workers, affordable_workers, job_count, parse_size, working_memory
from reordertools.text.corpora.pairs import CorpusReader
from reordertools.text.rawness import warn_if_raw
from .orientation.models import Model, Smoothing
from .orientation.table import OrientationTally, write_tables
from .phrases._lexicon import Lexicon
from .phrases.counting import Tally, count_corpus
from .phrases.table import ExtractTally, Scoring, write_extract, write_phrase_table

_PHRASES = "table of phrases"  # "phrase table" would be the reordering model `phrase`'s
_LEXICONS = ("lexicon f2e", "lexicon e2f")
_EXTRACTS = ("extract file", "inverse extract file")


@checked(options.PHRASES)
def build_phrase_table(
    corpus: AlignedCorpus,
    output: File = "-",
    *,
    lexicons: tuple[File, File] | None = None,
    reordering_tables: Mapping[str, File] | None = None,
    discounting: str | None = None,
    min_score: str | None = None,
    max_phrase_length: int = options.PHRASE_LENGTH.default,
    instance_weights: File | None = None,
    memory: int | str = options.MEMORY.default,
    temp_dir: StrPath | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> int:
    """Write Moses's phrase table, and return its number of lines.

    The same pass over the corpus can write `lexicons`, the two files that Moses calls `lex.f2e` and `lex.e2f`, and a
    reordering table for each model named in `reordering_tables`. `discounting` is `"good-turing"` or `"kneser-ney"`.
    `min_score` is written as for Moses: `"2:0.0001"` leaves out pairs whose p(target | source) is under 0.0001, and
    `0:` does the same for p(source | target). The other arguments are those of `build_tables`.
    """
    products = Products(
        lexicons=lexicons or (),
        phrase_table=output,
        scoring=Scoring.parse(discounting, min_score),
        reordering=reordering_products(reordering_tables or {}, None),
    )
    resources = Resources(memory, temp_dir, jobs, scheduler)
    return make_products(corpus, products, max_phrase_length, instance_weights, resources).phrase_table


@checked(options.TABLE)
def build_table(
    corpus: AlignedCorpus,
    output: File = "-",
    *,
    model: str = options.USUAL_TABLE,
    max_phrase_length: int = options.PHRASE_LENGTH.default,
    smoothing: float | str | None = None,
    instance_weights: File | None = None,
    memory: int | str = options.MEMORY.default,
    temp_dir: StrPath | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> int:
    """Write one Moses reordering table, and return its number of lines. See `build_tables`."""
    products = Products(reordering=reordering_products({model: output}, smoothing))
    resources = Resources(memory, temp_dir, jobs, scheduler)
    return make_products(corpus, products, max_phrase_length, instance_weights, resources).reordering[0]


@checked(options.TABLE)
def build_tables(
    corpus: AlignedCorpus,
    outputs: Mapping[str, File],
    *,
    max_phrase_length: int = options.PHRASE_LENGTH.default,
    smoothing: float | str | None = None,
    instance_weights: File | None = None,
    memory: int | str = options.MEMORY.default,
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
    products = Products(reordering=reordering_products(outputs, smoothing))
    resources = Resources(memory, temp_dir, jobs, scheduler)
    lines = make_products(corpus, products, max_phrase_length, instance_weights, resources)
    return dict(zip(outputs, lines.reordering, strict=True))


class ReorderingTable(NamedTuple):
    name: str
    model: Model
    smoothing: Smoothing
    file: File


class Products(NamedTuple):
    lexicons: Sequence[File] = ()  # none, or the direct one and the inverse
    extracts: Sequence[File] = ()  # the same
    phrase_table: File | None = None
    scoring: Scoring = Scoring()
    reordering: Sequence[ReorderingTable] = ()

    def files(self) -> dict[str, File]:
        """The files to write, each under a name for what it holds."""
        return {
            **dict(zip(_LEXICONS, self.lexicons, strict=False)),
            **dict(zip(_EXTRACTS, self.extracts, strict=False)),
            **({} if self.phrase_table is None else {_PHRASES: self.phrase_table}),
            **{f"{table.name} table": table.file for table in self.reordering},
        }


class Resources(NamedTuple):
    memory: int | str = options.MEMORY.default
    temp_dir: StrPath | None = None
    jobs: int | None = None
    scheduler: str | None = None


class Lines(NamedTuple):
    phrase_table: int
    reordering: list[int]


def reordering_products(outputs: Mapping[str, File], smoothing: float | str | None) -> list[ReorderingTable]:
    models = zip(outputs, map(Model.parse, outputs), strict=True)
    return [ReorderingTable(name, model, Smoothing.parse(smoothing, model), outputs[name]) for name, model in models]


def make_products(
    corpus: AlignedCorpus, products: Products, max_phrase_length: int, weights: File | None, resources: Resources
) -> Lines:
    """No file appears until all of them are written."""
    memory = parse_size(resources.memory)
    jobs = affordable_workers(memory, job_count(resources.jobs))
    files = products.files()
    refuse_overwrites({**files_of(corpus), "weights": weights}, files)
    reader = open_aligned(corpus, options.USUAL_HEURISTIC)
    warn_if_raw(reader.readers)
    weights_reader = None if weights is None else LineReader(weights, corpus.encoding)
    with (
        open_outputs(*files.values()) as outs,
        scratch_folder(resources.temp_dir) as folder,
        Workers(jobs, resources.scheduler) as workers,
    ):
        workers.require_shared(folder)
        builder = TableBuilder(products, folder, memory, 1 if resources.scheduler or jobs == 1 else jobs + 1, workers)
        builder.count(reader, weights_reader, max_phrase_length)
        lines = builder.write(dict(zip(files, outs, strict=True)))
    reader.warn()
    if (_PHRASES in files and not lines.phrase_table) or not all(lines.reordering):
        warn(f"the table is empty: {_why_empty(reader.readers[0], products.scoring, max_phrase_length)}")
    return lines


class TableBuilder:
    def __init__(self, products: Products, folder: str, memory: int, processes: int, workers: Workers) -> None:
        self._products, self._memory, self._processes, self._workers = products, memory, processes, workers
        self._lexicon = Lexicon()
        self._direct, self._inverse = ExtractTally(False, folder), ExtractTally(True, folder)
        self._orientations = OrientationTally([table.model for table in products.reordering], folder)

    def count(self, corpus: CorpusReader, weights: Reader | None, max_length: int) -> None:
        products = self._products
        scores = products.phrase_table is not None
        tallies: list[Tally] = [self._orientations] if products.reordering else []
        if products.extracts:
            tallies.append(self._direct)
        if products.extracts or scores:
            tallies.append(self._inverse)
        lexicon = self._lexicon if products.lexicons or scores else None
        count_corpus(corpus, weights, tallies, lexicon, max_length, self._share(), self._workers)

    def write(self, outs: Mapping[str, Output]) -> Lines:
        products, share, workers = self._products, self._share(), self._workers
        for inverse, name in enumerate(_LEXICONS):
            for text in self._lexicon.lines(bool(inverse)) if name in outs else ():
                outs[name].write(text)
        for tally, name in zip((self._direct, self._inverse), _EXTRACTS, strict=True):
            if name in outs:
                write_extract(tally, outs[name], share, workers)
        lines = Lines(0, [])
        if products.reordering:
            smoothings = [table.smoothing for table in products.reordering]
            tables = [outs[f"{table.name} table"] for table in products.reordering]
            lines = lines._replace(reordering=write_tables(self._orientations, smoothings, tables, share, workers))
        if _PHRASES in outs:
            count = write_phrase_table(self._inverse, self._lexicon, products.scoring, outs[_PHRASES], share, workers)
            lines = lines._replace(phrase_table=count)
        return lines

    def _share(self) -> int:
        """The memory that each process may use, beside the one lexicon that they all read."""
        return working_memory(max(self._memory - self._lexicon.memory(), self._memory // 2), self._processes)


def _why_empty(corpus: Reader, scoring: Scoring, max_length: int) -> str:
    if not corpus.taken:
        return f"{corpus.name} has no sentence pairs"
    cause = f"no sentence pair has links that make a phrase pair within --max-phrase-length {max_length}"
    return f"no phrase pair reaches --MinScore, or {cause}" if scoring.least_direct or scoring.least_inverse else cause
