"""A corpus as a table: TSV or CSV with a header, Tatoeba's exports, or any table with its columns named by number."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice
from typing import NamedTuple

from reordertools.base.errors import InputError, counted
from reordertools.base.io.blocks import MAX_LINE_BYTES, LineReader, read_blocks
from .languages import is_well_known, language_code
from .records import METADATA, PICK_COLUMNS, LanguageChooser, Record, Sides

_ROWS_JUDGED = 50
_HOW_TO_QUOTE = "put a sentence that holds the separator in double quotes"
_HEADING = re.compile(r"[^\d,;:!?\t]{0,40}(?<!\.)|\S{1,40}(?<![.!?])|(?i:no|nr|id)\.|Unnamed: \d+")

Row = list[str]
_Rows = Sequence[tuple[int, Row]]  # each with its line
_LINES_JUDGED_FOR_QUOTING = 50_000
_QUOTED_CELL_OR_STRAY_QUOTE = re.compile(r'(?<![^\t\n])"((?:[^"]++|"")*+)"(?![^\t\n])|"')


class Table(NamedTuple):
    delimiter: str
    width: int
    places: tuple[int, int] = (0, 1)  # of the source and the target, unless `names` choose them
    header: tuple[int, Row] = (0, [])  # with its line, which is 0 if it has none
    names: tuple[str, ...] = ()

    def records(self, file: LineReader, sides: Sides) -> Iterator[Record]:
        lines = (line for block in read_blocks(file) for line in block.lines())
        header_line, header = self.header
        chooser = LanguageChooser(file.name, sides, "columns", header_line)
        for line, row in rows_of(file.name, lines, self.delimiter):
            if line <= header_line:
                continue
            if not any(map(str.strip, row)):
                yield Record(line, "", "")
            elif len(row) <= max(self.places) or any(row[self.width :]):
                advice = _HOW_TO_QUOTE if self.delimiter != "\t" else "a sentence can hold no tab or line break"
                cause = f"the row has {counted(len(row), 'column')}, not {self.width}"
                raise InputError(file.name, line, f"{cause}; {advice}")
            elif self.names and row != header:
                yield chooser.of_fields(line, self.names, (row + [""] * self.width)[: self.width])
            else:  # `cat` repeats a header
                yield Record(line, row[self.places[0]], row[self.places[1]], METADATA if row == header else None)
        chooser.finish()


def _openings(file: LineReader) -> Iterator[tuple[Table, _Rows]]:
    """Read the file's first rows with each delimiter that it has.

    The rows before the first that has two cells are titles, and are left out.
    """
    lines = file.first_lines()
    for delimiter in "\t,;":
        if not any(delimiter in line for line in lines[:_ROWS_JUDGED]):
            continue
        rows: list[tuple[int, Row]] = []
        with suppress(InputError):
            for line, row in islice(rows_of(file.name, lines, delimiter), _ROWS_JUDGED):
                if sum(bool(cell.strip()) for cell in row) > 1:
                    rows.append((line, row))
        if rows:
            yield Table(delimiter, len(rows[0][1])), rows


def table_of(file: LineReader, sides: Sides) -> Table | None:
    """How to read the file as a table, or None if it is a plain file of pairs."""
    openings = list(_openings(file))
    numbers = [int(name) - 1 for name in sides.columns or () if name.isdecimal()]
    named = sides._replace(columns=None) if numbers else sides
    for table, rows in openings:
        names = _names(named, rows)
        if all(map(_HEADING.fullmatch, rows[0][1])) and (places := named.places(names)):
            table = table._replace(places=places, header=rows[0])
            return _with_numbers(file, table, numbers) if numbers else table._replace(names=names)
    for table, rows in openings:
        (line, first), is_regular = rows[0], _is_regular(table, rows, file)
        if numbers and is_regular:
            return _with_numbers(file, table._replace(header=rows[0]) if _names_languages(rows) else table, numbers)
        names = _names(sides, rows)
        found = sum(map(len, sides.matches(names)))
        has_header = sides.columns or _names_languages(rows) or (found == 1 and _is_header(rows))
        if not numbers and is_regular and has_header:
            if found < 2 and len(rows) > 1 and not sides.columns:  # it may be one of several, in other languages
                return table._replace(header=rows[0], names=names)
            raise InputError(file.name, line, f"{sides.not_among(first, 'columns')}; {PICK_COLUMNS}")
        if table.delimiter == "\t" and (places := _tatoeba_places(rows)):
            return table._replace(places=places, width=max(places) + 1 + (places == (0, 1)))
        if table.width == 2 and is_regular and (table.delimiter != "\t" or is_quoted_tsv(file.first_lines())):
            return table
        if table.width > 2 and is_regular:
            raise InputError(
                file.name, line, f"the table has {table.width} columns, and no header names ours; {PICK_COLUMNS}"
            )
    if sides.columns:
        raise InputError(file.name, 1, "this is not a table with tabs, commas or semicolons, so it takes no --columns")
    return None


def table_form(file: LineReader) -> str | None:
    """Name the kind of table that the file is, if that can be told without knowing its languages."""
    for table, rows in _openings(file):
        if table.delimiter == "\t" and _tatoeba_places(rows):
            return "an export of Tatoeba"
        if _is_regular(table, rows, file) and (table.delimiter != "\t" or _names_languages(rows)):
            return "a table with a header" if table.delimiter == "\t" else "CSV"
    return None


def _names(sides: Sides, rows: _Rows) -> tuple[str, ...]:
    return sides.without_row_names(rows[0][1], [row for _, row in rows[1:]])


def _with_numbers(file: LineReader, table: Table, numbers: Sequence[int]) -> Table:
    if not 0 <= min(numbers) <= max(numbers) < table.width:
        raise InputError(file.name, 1, f"the table has {table.width} columns; --columns counts them from 1")
    return table._replace(places=(numbers[0], numbers[1]))


def _is_regular(table: Table, rows: _Rows, file: LineReader) -> bool:
    """Whether the rows look like a table. Ordinary text has commas too, but not the same number in every line."""
    opening = file.peek()
    if table.delimiter == "\t":
        broken = sum(cell.count("\n") for _, row in rows for cell in row)
        has_bars = b" ||| " in opening.partition(b"\n")[0]
        return 2 * len(rows) > min(opening.count(b"\n") - broken, _ROWS_JUDGED) and not has_bars
    if b" ||| " in opening or 2 * opening.count(b"\t") > opening.count(b"\n"):
        return False
    is_named = bool(re.search(r"\.csv(\.\w+)?$", file.name, re.IGNORECASE))
    has_no_spaces = not any(f"{table.delimiter} ".encode() in line for line in opening.splitlines()[:1])
    is_even = {len(row) for _, row in rows} == {table.width} and rows[-1][0] - rows[0][0] < 2 * len(rows)
    return is_even and (is_named or (has_no_spaces and len(rows) > 1 and rows[0][0] == 1))


def _is_header(rows: _Rows) -> bool:
    """Many short words are also some language's code, so the rows below must be sentences."""
    (_, first), *rest = rows
    words = [cell for cell in first if len(cell) < 8 or not is_well_known(cell)]  # all but such as `German text`
    if any(" " in cell.strip() or len(cell) > 20 for cell in words) or any(x.endswith((".", "!", "?")) for x in first):
        return False
    return 2 * sum(any(" " in cell.strip() for cell in row) for _, row in rest) > len(rest)


def _names_languages(rows: _Rows) -> bool:
    first = rows[0][1] if _is_header(rows) else []
    names = [cell for cell in first if len(cell) > 3 or (cell.isascii() and (cell.islower() or cell.isupper()))]
    return len({language_code(name) for name in names if is_well_known(name)}) > 1


def _tatoeba_places(rows: _Rows) -> tuple[int, int] | None:
    """Each sentence follows its id, or credits follow the two."""
    with_ids = sum(len(row) > 3 and row[0].isdecimal() and row[2].isdecimal() for _, row in rows)
    with_credits = sum(len(row) > 2 and row[2].startswith("CC") for _, row in rows)
    return (1, 3) if 2 * with_ids > len(rows) else (0, 1) if 2 * with_credits > len(rows) else None


def rows_of(name: str, lines: Iterable[str], delimiter: str) -> Iterator[tuple[int, Row]]:
    """Each row's cells, with the number of the line on which the row starts.

    In TSV a quotation mark is usually part of a sentence. The lines from the first one decide that for all the rest.
    """
    lines, start = iter(lines), 1
    if delimiter == "\t":
        for line in lines:
            if '"' in line:
                judged = [line, *islice(lines, _LINES_JUDGED_FOR_QUOTING)]
                lines = chain(judged, lines)
                break
            yield start, line.split("\t")
            start += 1
        else:
            return
        if not is_quoted_tsv(judged):
            yield from ((number, line.split("\t")) for number, line in enumerate(lines, start))
            return
    yield from _quoted_rows(name, lines, delimiter, start)


def is_quoted_tsv(lines: Sequence[str]) -> bool:
    """Whether a CSV writer wrote these lines.

    It leaves no stray quotation mark, and it quotes either all text, or the cells with such a mark or a separator.
    """
    text = "\n".join(filter(None, lines))
    cells = [found[1] for found in _QUOTED_CELL_OR_STRAY_QUOTE.finditer(text)]
    quoted = [cell for cell in cells if cell is not None]
    # If each line has as many tabs, a quotation that runs over a tab or a line's end is only that.
    is_uneven = len({line.count("\t") for line in lines if line}) > 1
    needed = sum('""' in cell or (is_uneven and ("\n" in cell or "\t" in cell)) for cell in quoted)
    if needed or len(quoted) < len(cells):
        return needed > len(cells) - len(quoted)
    return len(quoted) > 2 and not re.search(r"[^\d\s.-]", _QUOTED_CELL_OR_STRAY_QUOTE.sub("", text))


def _quoted_rows(name: str, lines: Iterable[str], delimiter: str, first: int) -> Iterator[tuple[int, Row]]:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_BYTES))
    ended = (line.replace("\r", " ") + "\n" for line in lines)
    rows = csv.reader(ended, delimiter=delimiter, strict=True, skipinitialspace=delimiter != "\t")
    start = first
    try:
        for row in rows:
            yield start, row
            start = first + rows.line_num
    except csv.Error as error:
        cause = f"this is not CSV ({error}); look for a quotation mark too many or too few"
        raise InputError(name, start, cause) from None
