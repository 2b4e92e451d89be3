"""A token to a line, with a blank line after each sentence, as in CoNLL-2003, Universal NER and xSID."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reordertools.base.errors import InputError, counted
from reordertools.base.formats._text import Sentences, parse_text
from reordertools.base.formats._vocabulary import Vocabulary
from reordertools.base.io._lines import scan_lines
from reordertools.base.io.blocks import ANY_NUMBER, BLOCK_BYTES, MAX_LINE_BYTES, Block, LineReader
from ._columns import BLANK, OTHER, TOKEN, column_of, roles_of
from .labels import IO, IOB2, LABEL, OUTSIDE, Labels, Numbers, are_labels, are_types

DOCUMENT_START = "-DOCSTART-"
_CHUNK_LABELS = {"B-NP", "I-NP"}  # CoNLL-2003 has these before its named entities
_BYTES_JUDGED = 1 << 14


class Layout(NamedTuple):
    separator: str  # a tab, or a space, which stands for any run of spaces and tabs
    width: int
    token: int  # columns count from 0
    label: int | None
    scheme: str = IOB2
    other_labels: Sequence[int] = ()  # the earlier columns that hold labels too

    def is_label(self, cell: str) -> bool:
        """In IO a type has no mark, and in the other schemes it must have one."""
        return cell == OUTSIDE or bool(LABEL.fullmatch(cell)) != (self.scheme == IO)

    def cells(self, line: str) -> list[str]:
        return line.split("\t") if self.separator == "\t" else list(filter(None, line.replace("\t", " ").split(" ")))

    def roles(self, data: bytes) -> bytes:
        """For each line: `BLANK`, `TOKEN` or `OTHER`."""
        return roles_of(data, self.token > 0, self._is_token)

    def _is_token(self, line: str) -> bool:
        """`#` starts a comment, unless the line has all that a token's line has."""
        if not line.startswith("#"):
            return not line.startswith(DOCUMENT_START)
        if len(cells := self.cells(line)) != self.width:
            return False
        return self.is_label(cells[self.label]) if self.label else self.separator == "\t" or "=" not in cells


def sentence_lines(roles: bytes) -> tuple[Numbers, Numbers]:
    """For each sentence, the line of its first token, and the line after its last."""
    kinds = np.frombuffer(roles, np.uint8)
    lines = np.flatnonzero(kinds != OTHER)
    edges = np.flatnonzero(np.diff(kinds[lines] == TOKEN, prepend=False, append=False))
    return lines[edges[::2]], lines[edges[1::2] - 1] + 1


class Columns:
    """The sentences of a block that a `SentenceReader` gave."""

    def __init__(self, block: Block, layout: Layout) -> None:
        self._block, self._layout = block, layout
        self._roles = layout.roles(block.data)
        self.tokens = self._column(layout.token)
        self.bounds: Numbers = np.append(0, np.cumsum(self.tokens.lengths(), dtype=np.intp))

    @cached_property
    def labels(self) -> Labels:
        assert self._layout.label is not None
        vocabulary = Vocabulary()
        numbers = np.frombuffer(vocabulary.numbers_of(self._column(self._layout.label)), np.uint32)
        for number, name in enumerate(names := vocabulary.words()):
            if not self._layout.is_label(name):
                line = self._token_lines[np.argmax(numbers == number)]
                example = "PER, as in the first lines" if self._layout.scheme == IO else "B-PER"
                raise self._error(int(line), f"{name[:40]!r} is not a label; expected O, or one such as {example}")
        return Labels.of(names, numbers, self.bounds)

    @property
    def _token_lines(self) -> Numbers:
        return np.flatnonzero(np.frombuffer(self._roles, np.uint8) == TOKEN)

    def _column(self, number: int) -> Sentences:
        separator, width = self._layout[:2]
        text = column_of(self._block.data, self._roles, separator == "\t", number, width)
        if isinstance(text, int):
            cells = self._layout.cells(self._block.data.split(b"\n")[text].decode(errors="replace"))
            raise self._error(text, f"the line has {counted(len(cells), 'column')}, not {width}")
        return parse_text(self._block._replace(data=text))

    def _error(self, index: int, cause: str) -> InputError:
        return InputError(self._block.name, self._block.numbers[0] + index - self._roles.index(TOKEN), cause)

    def with_labels(self, labels: Labels, separator: str, kept: NDArray[np.bool_]) -> bytes:
        """The lines with a label at the end of each token's. A sentence that is not `kept` takes its comments along."""
        lines = np.array(self._block.data.split(b"\n")[:-1], object)
        searched = enumerate(lines) if b"-DOCSTART-" in self._block.data else ()
        starts_document = [at for at, line in searched if line.startswith(b"-DOCSTART-")]
        ends = np.full(len(lines), b"\n", object)
        ends[starts_document] = f"{separator}{OUTSIDE}\n".encode()
        ends[self._token_lines] = labels.written(separator, "\n")
        owners = np.searchsorted(sentence_lines(self._roles)[1], np.arange(len(lines)))
        is_kept = np.append(kept, True)[owners]
        for line in starts_document:
            is_kept[line : line + 2] = True
        return b"".join(np.column_stack([lines, ends])[is_kept].ravel().tolist())


def as_columns(tokens: Sentences, labels: Labels, separator: str, kept: NDArray[np.bool_]) -> bytes:
    """The kept sentences, with each token and its label on a line."""
    cells = np.empty((labels.bounds[-1], 2), object)
    cells[:, 0] = list(filter(None, tokens.to_bytes().replace(b"\n", b" ").split(b" ")))
    cells[:, 1] = labels.written(separator, "\n")
    lengths = np.diff(labels.bounds)
    cells[labels.bounds[1:][lengths > 0] - 1, 1] += b"\n"
    return b"".join(cells[np.repeat(kept, lengths)].ravel().tolist())


def layout_of(file: LineReader, columns: tuple[int, int] | None = None) -> Layout | None:
    """The columns that the file's first lines show, or None if they have different numbers of them.

    The label is in the last column that has labels. The token is in the first column that does not hold token numbers.
    `columns` overrides that, and counts from 1.
    """
    lines = file.peek(_BYTES_JUDGED).decode(errors="replace").replace("\r\n", "\n").split("\n")
    plain = [line for line in lines if line.strip() and not line.startswith(("#", DOCUMENT_START))]
    layout = Layout("\t" if 2 * sum("\t" in line for line in plain) > len(plain) else " ", 0, 0, None)
    rows = list(map(layout.cells, plain))
    width, count = next(iter(Counter(map(len, rows)).most_common()), (0, 0))
    values = list(zip(*(row for row in rows if len(row) == width), strict=True))
    schemes = {at: IO if are_types(values[at]) else IOB2 for at in range(width)}
    labelled = [at for at in range(1, width) if schemes[at] == IO or are_labels(values[at])]
    if columns:
        if max(columns) > width > 0:
            raise InputError(file.name, 1, f"the file has {counted(width, 'column')}; --columns counts them from 1")
        return Layout(
            layout.separator, width or max(columns), columns[0] - 1, columns[1] - 1, schemes.get(columns[1] - 1, IOB2)
        )
    if not rows or count < len(rows) * (0.5 if labelled else 1):
        return None
    may_be_numbered = width > 1 + bool(labelled) and values[0][0] in ("0", "1")
    is_numbered = may_be_numbered and all(cell[:1].isdecimal() for cell in values[0])
    layout = layout._replace(width=width, token=int(is_numbered))
    if not labelled:
        return layout
    others = [at for at in labelled[:-1] if not _CHUNK_LABELS.intersection(values[at])]
    return layout._replace(label=labelled[-1], scheme=schemes[labelled[-1]], other_labels=others)


def with_scheme(file: LineReader, layout: Layout) -> Layout:
    """The layout, with the scheme that would have written most of the first sentences' labels."""
    data = file.peek().replace(b"\r\n", b"\n").decode(errors="replace").encode()
    if layout.scheme != IO and len(firsts := sentence_lines(layout.roles(data))[0]):
        return layout._replace(scheme=Columns(Block(file.name, (firsts + 1).tolist(), data), layout).labels.scheme())
    return layout


class SentenceReader:
    """Reads a file of columns by sentences. A sentence's line number is that of its first token.

    Comments and `-DOCSTART-` lines go with the sentence after them, or at the file's end with the last.
    """

    unit = "sentence"

    def __init__(self, lines: LineReader, layout: Layout) -> None:
        self.name, self.taken = lines.name, 0
        self._lines, self._layout = lines, layout
        self._data, self._roles, self.line = b"", b"", 1
        self._firsts = self._ends = np.zeros(0, np.intp)

    def available(self, most: int, size: int) -> int:
        """The last sentence that was read may go on, so it counts only at the end of the file."""
        while len(self._firsts) < 2 or (len(self._firsts) <= most and len(self._data) < size):
            if not (count := self._lines.available(ANY_NUMBER, BLOCK_BYTES)):
                return min(most, len(self._firsts))
            if len(self._data) > MAX_LINE_BYTES and len(self._firsts) < 2:
                raise InputError(self.name, self.line, "the sentence has no end; put a blank line after each")
            data = self._lines.take(count).data
            self._data, self._roles = self._data + data, self._roles + self._layout.roles(data)
            self._firsts, self._ends = sentence_lines(self._roles)
        return min(most, len(self._firsts) - 1)

    def take(self, count: int) -> Block:
        lines = self._roles.index(BLANK, self._ends[count - 1]) + 1 if count < len(self._firsts) else len(self._roles)
        size = scan_lines(self._data, 0, lines, ANY_NUMBER)[1]
        block = Block(self.name, (self._firsts[:count] + self.line).tolist(), self._data[:size])
        self._data, self._roles = self._data[size:], self._roles[lines:]
        self._firsts, self._ends = self._firsts[count:] - lines, self._ends[count:] - lines
        self.taken, self.line = self.taken + count, self.line + lines
        return block
