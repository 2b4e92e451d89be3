"""The reader of parallel text, in any form that a corpus comes in.

Two files, or one with a tab or ` ||| ` in each line, are read line by line. The other forms need to know the two
languages. They are read as records, and passed on as lines with a tab. `alignment/corpus.py` opens corpora with links.
"""

import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from reordertools.base.errors import InputError, OptionError, counted, warn
from reordertools.base.formats._links import Links, parse_links
from reordertools.base.formats._text import Sentences, parse_text
from reordertools.base.formats.giza import holds_giza
from reordertools.base.formats.pasted import TAB, pair_separator, split_pairs, split_pasted, unchecked_pair
from reordertools.base.io.blocks import Block, LineReader, Reader, read_together, require_characters
from reordertools.base.io.kinds import JSON_LINES, MO, PO, SGML, TMX, WMT_XML, XLIFF, corpus_form, not_line_for_line
from reordertools.base.io.streams import File
from reordertools.base.runtime.progress import track
from .records import OtherLanguagesError, Record, Sides, in_one_line

# Batches are cut by their number of pairs, so that all forms of a corpus give the aligner the same batches.
_PAIRS_IN_CHUNK = 1000
_MOST_CHUNK_BYTES = 4 << 20
_PEEKED_BYTES = 1 << 14
WITH_LINKS = "with links"  # in place of a separator: three columns, as `paste` joins them

Chunk = tuple[Block, ...]


class Pairs(NamedTuple):
    source: Sentences
    target: Sentences
    links: Links
    cut_short: tuple[int, ...] = ()  # the lines of pairs that GIZA++ shortened


@dataclass(frozen=True)
class Layout:
    """How a worker splits a chunk into its columns. Without a `separator`, each column has a file of its own."""

    separator: str | None = None

    def split(self, chunk: Chunk) -> Chunk:
        """Return the source, the target, and then any further columns or files."""
        if not self.separator:
            return chunk
        if self.separator == WITH_LINKS:
            return *split_pasted(chunk[0]), *chunk[1:]
        return *split_pairs(chunk[0], self.separator), *chunk[1:]

    def parse(self, chunk: Chunk) -> Pairs:
        """Parse a chunk that has links. Each method checks that they are in range."""
        source, target, links = self.split(chunk)
        return Pairs(parse_text(source), parse_text(target), parse_links(links))


class CorpusReader:
    """Parallel files, read together in chunks."""

    def __init__(self, readers: Sequence[Reader], layout: Layout, is_undecided: bool = False) -> None:
        """The layout `is_undecided` if only blank lines have come so far, so that a later one shows the separator."""
        self.name, self.readers, self.layout = readers[0].name, list(readers), layout
        self._is_undecided = is_undecided
        self._cut_short: list[int] = []

    def chunks(self) -> Iterator[Chunk]:
        return read_together(self.readers)

    def batches(self, others: Sequence[Reader] = ()) -> Iterator[Chunk]:
        """Yield the columns of a fixed number of pairs at a time, with a block of each of the `others` after them."""
        for chunk in read_together([*self.readers, *others], _PAIRS_IN_CHUNK, _MOST_CHUNK_BYTES):
            if self._is_undecided and chunk[0].data.strip():
                self.layout, self._is_undecided = Layout(pair_separator(chunk[0].data)), False
            yield self.layout.split(chunk)

    def first_pairs(self) -> list[list[list[str]]]:
        """Return each side's words in the first lines, which stay unread."""
        texts = [file.peek(_PEEKED_BYTES).split(b"\n") for file in self.readers if isinstance(file, LineReader)]
        separator = self.layout.separator
        pairs = (unchecked_pair(line, separator) for line in texts[0]) if separator else zip(*texts, strict=False)
        return [[side.decode(errors="replace").split() for side in pair] for pair in pairs]

    def records(self) -> Iterator[list[Record]]:
        """Yield all the units in batches, also those that the file marks as no pairs."""
        if isinstance(reader := self.readers[0], _RecordReader):
            yield from _batches(track(reader.records, "pairs"))
            return
        for source, target in self.batches():
            yield list(map(Record, source.numbers, map(in_one_line, source.lines()), map(in_one_line, target.lines())))

    def note_cut_short(self, lines: Iterable[int]) -> None:
        self._cut_short += lines

    def warn(self) -> None:
        """Report the pairs that GIZA++ shortened, and the units that no chunk had."""
        if lines := self._cut_short:
            warn(
                f"{self.name}:{lines[0]}: GIZA++ cut {counted(len(lines), 'sentence pair')} short; "
                "the longest version of each is used, and clean-corpus-n.perl would remove them"
            )
        if isinstance(reader := self.readers[0], _RecordReader):
            warn_of_left_out(self.name, reader.left_out)


def warn_of_left_out(name: str, reasons: Counter[str]) -> None:
    if reasons:
        warn(f"{name}: left out: {'; '.join(f'{count:,} {reason}' for reason, count in reasons.most_common())}")


def open_pairs(
    files: Sequence[File], encoding: str | None, sides: Sides | None = None, line_buffered: bool = False
) -> CorpusReader:
    """Open one file of pairs, or a file for each side. A form such as TMX is refused without the languages' `sides`."""
    return pairs_in([LineReader(file, encoding, bool(sides), line_buffered) for file in files], sides)


def pairs_in(files: Sequence[LineReader], sides: Sides | None = None) -> CorpusReader:
    first = files[0]
    if sides and (records := _records(files, sides)):
        return CorpusReader([_RecordReader(first.name, _as_text(first.name, records))], Layout(TAB))
    if len(files) == 1 and holds_giza(first):
        raise InputError(first.name, 1, "this is one direction of GIZA++; give both with --giza FORWARD REVERSE")
    for file in () if sides else files:
        require_line_for_line(file, holds_pairs=len(files) == 1)
    if len(files) > 1:
        return CorpusReader(files, Layout())
    is_undecided = first.is_line_buffered and not first.peek().strip()
    return CorpusReader(files, Layout(pair_separator(first.peek())), is_undecided)


def require_line_for_line(file: LineReader, holds_pairs: bool) -> None:
    from .columns import table_form

    if not file.is_line_buffered and (form := corpus_form(file.peek()) or (holds_pairs and table_form(file))):
        raise InputError(file.name, 1, not_line_for_line(form))


def holds_both_sides(file: LineReader, sides: Sides) -> bool:
    """Whether the file is a whole corpus, and not just one side of one."""
    from .columns import table_of

    if form := corpus_form(file.opening):
        return form != SGML and (form != WMT_XML or (b"<src" in file.opening and b"<ref" in file.opening))
    lines = [line for line in file.peek().splitlines() if line.strip()]
    return 2 * sum(b"\t" in line or b" ||| " in line for line in lines) > len(lines) or bool(table_of(file, sides))


def _records(files: Sequence[LineReader], sides: Sides) -> Iterator[Record] | None:
    from . import columns, json_lines, shared_tasks, tmx_xliff

    if len(files) > 1:
        return _records_of_two(files[0], files[1], sides)
    file, form = files[0], corpus_form(files[0].opening)
    if form == SGML:
        raise InputError(file.name, 1, "an SGML file holds one side; give the other side's file too")
    if form == WMT_XML:
        return shared_tasks.wmt_xml_records(files, sides)
    if form in (PO, MO):
        from . import catalogues

        return (catalogues.po_records if form == PO else catalogues.mo_records)(file, sides)
    if form:
        readers = {TMX: tmx_xliff.tmx_records, XLIFF: tmx_xliff.xliff_records, JSON_LINES: json_lines.records}
        return readers[form](file, sides)
    if re.match(rb'\s*+\[\s*+\{\s*+"', file.opening):
        raise InputError(file.name, 1, "this is one JSON list; make JSON Lines of it with `jq -c '.[]'`")
    table = None if file.is_line_buffered else columns.table_of(file, sides)
    return table and table.records(file, sides)


def _records_of_two(source: LineReader, target: LineReader, sides: Sides) -> Iterator[Record] | None:
    from . import shared_tasks

    if sides.columns:
        raise OptionError("--columns picks two columns of one file, but these are two files")
    if shared_tasks.has_iwslt_tags(source) or shared_tasks.has_iwslt_tags(target):
        return shared_tasks.iwslt_records(source, target)
    forms = [corpus_form(file.opening) for file in (source, target)]
    shared = next((form for form in forms if form in (SGML, WMT_XML)), None)
    for file, form in zip((source, target), forms, strict=True):
        if form != shared:
            is_whole = form not in (None, SGML, WMT_XML)
            whole = f"this is {form}, which holds both sides; give it alone"
            cause = whole if is_whole else f"the other side is {shared}"
            raise InputError(file.name, 1, cause)
    if shared == WMT_XML:
        return shared_tasks.wmt_xml_records([source, target], sides)
    return shared_tasks.sgml_records(source, target) if shared else None


def _as_text(name: str, records: Iterator[Record]) -> Iterator[Record]:
    """The records, with each side as it can stand in a line."""
    for line, source, target, left_out in records:
        require_characters(name, line, source + target)
        yield Record(line, in_one_line(source.strip()), in_one_line(target.strip()), left_out)


def _batches(records: Iterator[Record]) -> Iterator[list[Record]]:
    """The last batch comes before the error that ends the records, so that it is still counted."""
    batch: list[Record] = []
    try:
        for record in records:
            batch.append(record)
            if len(batch) == _PAIRS_IN_CHUNK:
                yield batch
                batch = []
    except OtherLanguagesError:
        yield batch
        raise
    yield batch


class _RecordReader:
    """Passes on the records that are pairs, and counts the others in `left_out`."""

    unit = "pair"

    def __init__(self, name: str, records: Iterator[Record]) -> None:
        self.name, self.taken, self.line = name, 0, 1
        self.records, self.left_out = records, Counter[str]()
        self._ahead: deque[Record] = deque()

    def available(self, most: int, size: int) -> int:
        count = min(most, _PAIRS_IN_CHUNK)
        while len(self._ahead) < count and (record := next(self.records, None)):
            if record.left_out:
                self.left_out[record.left_out] += 1
            else:
                self._ahead.append(record)
        return min(count, len(self._ahead))

    def take(self, count: int) -> Block:
        records = [self._ahead.popleft() for _ in range(count)]
        self.taken, self.line = self.taken + count, records[-1].line + 1
        lines = "".join(f"{record.source}\t{record.target}\n" for record in records)
        return Block(self.name, [record.line for record in records], lines.encode())
