"""Sentence pairs without links, in any form that a corpus comes in.

Two files, or one with a tab or ` ||| ` in each line, are read line for line. The other forms need to know the two
languages. They are read as records, and handed on as lines with a tab.
"""

import re
from collections import Counter, deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reordertools.corpora.records import Record, in_one_line
from reordertools.corpora.sides import OtherLanguagesError, Sides
from reordertools.errors import InputError, OptionError
from reordertools.files.blocks import NO_TEXT, Block, LineReader, Reader, read_together
from reordertools.files.kinds import JSON_LINES, MO, PO, SGML, TMX, WMT_XML, XLIFF, corpus_form, not_line_for_line
from reordertools.files.streams import File
from reordertools.formats._text import Sentences, parse_text
from reordertools.formats.giza import holds_giza
from reordertools.formats.pasted import TAB, pair_separator, split_pairs, unchecked_pair
from reordertools.runtime.progress import track

# Chunks are cut by their number of pairs, so that all forms of a corpus give the aligner the same batches.
_PAIRS_IN_CHUNK = 1000
_MOST_CHUNK_BYTES = 4 << 20
_PEEKED_BYTES = 1 << 14


class PairLayout(NamedTuple):
    """How to parse a chunk."""

    separator: str | None  # None for two files
    factor: int | None = None

    def split(self, chunk: tuple[Block, ...]) -> tuple[Block, Block]:
        return split_pairs(chunk[0], self.separator) if self.separator else (chunk[0], chunk[1])

    def parse(self, chunk: tuple[Block, ...]) -> tuple[Sentences, Sentences]:
        source, target = self.split(chunk)
        return parse_text(source).factor(self.factor), parse_text(target).factor(self.factor)


class PairReader:
    def __init__(self, files: Sequence[LineReader], sides: Sides | None = None, factor: int | None = None) -> None:
        """Read pairs from these files. A form such as TMX needs the languages in `sides`, or it is refused."""
        first = files[0]
        self.name = first.name
        self.readers: list[Reader] = list(files)
        self.left_out: Counter[str] = Counter()  # so far, the units that no chunk has, by their reason
        records = _records(files, sides) if sides else None
        self._records = records and _as_text(first.name, records)
        if self._records:
            self.readers, separator = [_RecordReader(first.name, self._records, self.left_out)], TAB
        elif len(files) > 1:
            separator = None
        elif holds_giza(first):
            raise InputError(first.name, 1, "this is one direction of GIZA++; give both with --giza FORWARD REVERSE")
        else:
            separator = pair_separator(first.peek())
        if not sides:
            for file in files:
                require_line_for_line(file, holds_pairs=len(files) == 1)
        self.layout = PairLayout(separator, factor)
        self._lacks_separator = bool(separator) and first.is_line_buffered and not first.peek().strip()

    @classmethod
    def open(
        cls,
        files: Sequence[File],
        encoding: str | None,
        sides: Sides | None = None,
        factor: int | None = None,
        line_buffered: bool = False,
    ) -> "PairReader":
        return cls([LineReader(file, encoding, bool(sides), line_buffered) for file in files], sides, factor)

    def chunks(self, others: Sequence[Reader] = ()) -> Iterator[tuple[Block, ...]]:
        """Take `layout` anew for each chunk: if only blank lines had come at first, a later one shows the separator.

        A block of each of the `others` follows the pairs' own.
        """
        for chunk in read_together([*self.readers, *others], _PAIRS_IN_CHUNK, _MOST_CHUNK_BYTES):
            if self._lacks_separator and chunk[0].data.strip():
                self.layout = self.layout._replace(separator=pair_separator(chunk[0].data))
                self._lacks_separator = False
            yield chunk

    def first_pairs(self) -> list[list[list[str]]]:
        """Each side's words in the first lines of a corpus that is read line for line. The lines stay unread."""
        texts = [file.peek(_PEEKED_BYTES).split(b"\n") for file in self.readers if isinstance(file, LineReader)]
        separator = self.layout.separator
        pairs = (unchecked_pair(line, separator) for line in texts[0]) if separator else zip(*texts, strict=False)
        return [[side.decode(errors="replace").split() for side in pair] for pair in pairs]

    def records(self) -> Iterator[list[Record]]:
        """Instead of chunks: all the units in batches, also those that are left out."""
        if self._records:
            yield from _batches(track(self._records, "pairs"))
            return
        for source, target in map(self.layout.split, self.chunks()):
            sides = [source.lines(), target.lines()]
            if self.layout.separator not in (None, TAB):  # the spaces round ||| are part of it
                sides = [[line.strip(" ") for line in side] for side in sides]
            yield list(map(Record, source.numbers, map(in_one_line, sides[0]), map(in_one_line, sides[1])))


def require_line_for_line(file: LineReader, holds_pairs: bool) -> None:
    from reordertools.corpora.columns import table_form

    if not file.is_line_buffered and (form := corpus_form(file.peek()) or (holds_pairs and table_form(file))):
        raise InputError(file.name, 1, not_line_for_line(form))


def holds_both_sides(file: LineReader, sides: Sides) -> bool:
    """Whether the file is a whole corpus, and not just one side of one."""
    from reordertools.corpora.columns import table_of

    if form := corpus_form(file.opening):
        return form != SGML and (form != WMT_XML or (b"<src" in file.opening and b"<ref" in file.opening))
    lines = [line for line in file.peek().splitlines() if line.strip()]
    return 2 * sum(b"\t" in line or b" ||| " in line for line in lines) > len(lines) or bool(table_of(file, sides))


def _records(files: Sequence[LineReader], sides: Sides) -> Iterator[Record] | None:
    from reordertools.corpora import columns, json_lines, tmx, wmt_xml, xliff

    if len(files) > 1:
        return _records_of_two(files[0], files[1], sides)
    file, form = files[0], corpus_form(files[0].opening)
    if form == SGML:
        raise InputError(file.name, 1, "an SGML file holds one side; give the other side's file too")
    if form == WMT_XML:
        return wmt_xml.records(files, sides)
    if form in (PO, MO):
        from reordertools.corpora import catalogues

        return (catalogues.po_records if form == PO else catalogues.mo_records)(file, sides)
    if form:
        return {TMX: tmx.records, XLIFF: xliff.records, JSON_LINES: json_lines.records}[form](file, sides)
    if re.match(rb'\s*+\[\s*+\{\s*+"', file.opening):
        raise InputError(file.name, 1, "this is one JSON list; make JSON Lines of it with `jq -c '.[]'`")
    table = None if file.is_line_buffered else columns.table_of(file, sides)
    return table and table.records(file, sides)


def _records_of_two(source: LineReader, target: LineReader, sides: Sides) -> Iterator[Record] | None:
    from reordertools.corpora import iwslt, sgml, wmt_xml

    if sides.columns:
        raise OptionError("--columns picks two columns of one file, but these are two files")
    if iwslt.has_tags(source) or iwslt.has_tags(target):
        return iwslt.records(source, target)
    forms = [corpus_form(file.opening) for file in (source, target)]
    shared = next((form for form in forms if form in (SGML, WMT_XML)), None)
    for file, form in zip((source, target), forms, strict=True):
        if form != shared:
            is_whole = form not in (None, SGML, WMT_XML)
            cause = (
                f"this is {form}, which holds both sides; give it alone" if is_whole else f"the other side is {shared}"
            )
            raise InputError(file.name, 1, cause)
    if shared == WMT_XML:
        return wmt_xml.records([source, target], sides)
    return sgml.records(source, target) if shared else None


def _as_text(name: str, records: Iterator[Record]) -> Iterator[Record]:
    """The records, with each side as it can stand in a line."""
    for line, source, target, left_out in records:
        if NO_TEXT.search(source + target):
            raise InputError(name, line, "the text has a zero byte or half a character; mend or remove it")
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
    """Hands on the records that are pairs, and counts the others in `left_out`."""

    unit = "pair"

    def __init__(self, name: str, records: Iterator[Record], left_out: Counter[str]) -> None:
        self.name, self.taken, self.line = name, 0, 1
        self._records, self._left_out = records, left_out
        self._ahead: deque[Record] = deque()

    def available(self, most: int, size: int) -> int:
        count = min(most, _PAIRS_IN_CHUNK)
        while len(self._ahead) < count and (record := next(self._records, None)):
            if record.left_out:
                self._left_out[record.left_out] += 1
            else:
                self._ahead.append(record)
        return min(count, len(self._ahead))

    def take(self, count: int) -> Block:
        records = [self._ahead.popleft() for _ in range(count)]
        self.taken, self.line = self.taken + count, records[-1].line + 1
        lines = "".join(f"{record.source}\t{record.target}\n" for record in records)
        return Block(self.name, [record.line for record in records], lines.encode())
