"""Input as blocks of whole lines: the unit that kernels parse and workers are sent."""

import json
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, NamedTuple, Protocol

from reordertools.base.errors import InputError, OptionError, counted
from reordertools.base.runtime.progress import track
from ._lines import scan_lines
from .decoding import UnreadableError, as_utf8, codec_by_mark, codec_named, first_bytes
from .kinds import MO, corpus_form, not_line_for_line, why_not_text
from .streams import File, bytes_of, holds_strings, is_terminal, name_of

MAX_LINE_BYTES = 16 << 20
BLOCK_BYTES = 1 << 18
ANY_NUMBER = 1 << 60
_NO_TEXT = re.compile("[\0\ud800-\udfff]")  # what no line can hold, though an escape in JSON can
_OPENING_BYTES = 1 << 18  # enough to tell a file's form
# `cat` leaves byte-order marks at the start of a line. One before a space is a token, and links count it.
_MARKS_OF_A_LINE = re.compile(b"(?m)^(?:\xef\xbb\xbf)++(?! )")
_MOST_LOST_AT_END = 10  # a file that lacks more is cut short, or of another corpus


class UnequalLengthError(InputError):
    """Parallel files do not have the same number of sentences."""


class Block(NamedTuple):
    """Valid UTF-8, every line ended by one line feed."""

    name: str
    numbers: Sequence[int]  # of its lines in the file
    data: bytes

    def error(self, index: int, cause: str) -> InputError:
        return InputError(self.name, self.numbers[index], cause)

    def lines(self) -> list[str]:
        return self.data.decode().split("\n")[:-1]

    def with_lines(self, lines: Iterable[str]) -> "Block":
        """Return the block with other text on each line."""
        return self._replace(data="".join(f"{line}\n" for line in lines).encode())

    @classmethod
    def of(cls, lines: Iterable[str], name: str = "<lines>", first: int = 1) -> "Block":
        data = "".join(f"{line}\n" for line in lines).encode()
        return cls(name, range(first, first + data.count(b"\n")), data)


class Reader(Protocol):
    """A file with one record for each sentence."""

    name: str
    unit: str  # what a record is called
    taken: int

    def available(self, most: int, size: int) -> int:
        """How many records, up to `most`, end within `size` bytes: at least 1 before the end of the file."""

    def take(self, count: int) -> Block:
        """The next records, which must be available."""

    @property
    def line(self) -> int:
        """The number of the next line."""


class SparseReader(ABC):
    """A reader of a format that leaves some records out, and so cannot tell where its corpus ends."""

    @abstractmethod
    def add_empty(self, count: int) -> None:
        """Go on after the end, with records that are empty."""


class LineReader:
    unit = "line"

    def __init__(
        self,
        file: File,
        encoding: str | None = "utf-8",
        takes_any_form: bool = False,
        line_buffered: bool = False,
        keeps_marks: bool = False,
    ) -> None:
        """Open a file of lines. A corpus in XML, JSON or gettext's forms is refused, unless `takes_any_form` is set.

        A byte-order mark overrides `encoding`. If that is None, the file is UTF-8 unless its reader calls `declare`.
        If it is `line_buffered`, as a terminal always is, only `wait_for_more` reads beyond the next line.
        Set `keeps_marks` for a model's file, where a byte-order mark at the start of a later line is part of a word.
        """
        self.name = name_of(file)
        self.taken = 0
        self.is_line_buffered = line_buffered or is_terminal(file)
        codec = None if encoding is None else codec_named(encoding)
        self.encoding = "utf-8" if holds_strings(file) else codec
        self._takes_any_form, self._keeps_marks = takes_any_form, keeps_marks
        self._bytes = bytes_of(file)
        self._text: Iterator[bytes] | None = None
        self._opening: bytes | None = None
        self._buffer = b""
        self._offset = 0
        self._ended = False

    @property
    def line(self) -> int:
        return self.taken + 1

    def available(self, most: int, size: int) -> int:
        self._fill_up_to(size)
        return scan_lines(self._buffer, self._offset, most, size)[0]

    def peek(self, size: int = BLOCK_BYTES) -> bytes:
        """The whole lines in the next `size` bytes, unchecked."""
        self._fill_up_to(size)
        return self._buffer[self._offset : scan_lines(self._buffer, self._offset, ANY_NUMBER, size)[1]]

    def first_lines(self, size: int = BLOCK_BYTES) -> list[str]:
        """The same lines as text, for telling what kind of file it is."""
        return self.peek(size).decode(errors="replace").replace("\r\n", "\n").split("\n")[:-1]

    @property  # in Python 3.11, a cached_property would make all readers wait while one waits for its input
    def _pieces(self) -> Iterator[bytes]:
        """The text in UTF-8. The file is opened when this is first used."""
        if self._text is None:
            start = first_bytes(self._bytes, 4)
            self.encoding, self._text = codec_by_mark(start) or self.encoding, chain([start], self._bytes)
            if self.encoding and corpus_form(start) != MO:
                self._text = as_utf8(self._text, self.encoding)
        return self._text

    def declare(self, encoding: str) -> None:
        """Use the encoding that the `opening` declares, unless the caller or a byte-order mark named one."""
        try:
            if not self.encoding:
                self.encoding = codec_named(encoding)
                self._text = as_utf8(self._pieces, self.encoding)
        except OptionError:
            cause = f"the file declares the unknown encoding {encoding}; name its own with --encoding"
            raise InputError(self.name, 1, cause) from None

    @property
    def opening(self) -> bytes:
        """The first bytes, which may be part of a line of any length. Ask for them before any line is read."""
        if self._opening is None:
            self._opening = b"" if self.is_line_buffered else first_bytes(self.pieces(), _OPENING_BYTES, can_wait=True)
            self._text = chain([self._opening], self._pieces)
        return self._opening

    def pieces(self) -> Iterator[bytes]:
        """The whole file, for a reader that has no use for lines."""
        line = 1
        try:
            while (piece := next(self._pieces, None)) is not None:
                line += piece.count(b"\n")
                yield piece
        except UnreadableError as error:
            raise InputError(self.name, line, str(error)) from None

    def ends_within(self, size: int) -> bool:
        """Whether `peek(size)` shows all that is left."""
        self._fill_up_to(size + 1)
        return self._ended and len(self._buffer) - self._offset <= size

    def wait_for_more(self, size: int) -> bool:
        """Wait until more has come, or the end. False if `peek(size)` shows all that it ever will."""
        if self._ended or (held := len(self._buffer) - self._offset) > size:
            return False
        self._fill(held + 1)
        return True

    def take(self, count: int) -> Block:
        end = scan_lines(self._buffer, self._offset, count, ANY_NUMBER)[1]
        data = self._buffer[self._offset : end]
        block = Block(self.name, range(self.line, self.line + count), data)
        self._offset = end
        self.taken += count
        return self._checked(block._replace(data=data.replace(b"\r\n", b"\n")) if b"\r" in data else block)

    def _checked(self, block: Block) -> Block:
        require_text(block)
        return block

    def _fill_up_to(self, size: int) -> None:
        self._fill(1 if self.is_line_buffered else size)

    def _fill(self, size: int) -> None:
        """Buffer `size` bytes and at least one whole line, or all that is left."""
        held = len(self._buffer) - self._offset
        has_line = self._buffer.find(b"\n", self._offset) >= 0
        if self._ended or (held >= size and has_line):
            return
        pieces = [self._buffer[self._offset :]]
        unfinished = held - pieces[0].rfind(b"\n") - 1
        try:
            while held < size or not has_line:
                piece = next(self._pieces, None)
                if piece is None:
                    self._ended = True
                    break
                first, last = piece.find(b"\n"), piece.rfind(b"\n")
                if unfinished + (len(piece) if first < 0 else first) > MAX_LINE_BYTES:
                    raise UnreadableError(
                        f"the line is longer than the limit of {MAX_LINE_BYTES >> 20} MiB; "
                        "put one sentence on each line"
                    )
                unfinished = unfinished + len(piece) if last < 0 else len(piece) - last - 1
                has_line = has_line or last >= 0
                held += len(piece)
                pieces.append(piece)
        except UnreadableError as error:
            line = self.line + sum(piece.count(b"\n") for piece in pieces)
            raise InputError(self.name, line, str(error)) from None
        self._buffer, self._offset = b"".join(pieces), 0
        if not self._keeps_marks:
            self._buffer = without_marks(self._buffer, len(self._buffer) - (0 if self._ended else unfinished))
        if not self.taken and (cause := why_not_text(self._buffer)):
            raise InputError(self.name, 1, cause)
        if not self.taken and not self._takes_any_form and (form := corpus_form(self._buffer, is_corpus=False)):
            raise InputError(self.name, 1, not_line_for_line(form))
        if self._ended and self._buffer[-1:] not in b"\n":
            if self.line == 1 and not has_line and b"\r" in self._buffer[:-1]:
                cause = "lines end in carriage returns alone; convert them with tr '\\r' '\\n'"
                raise InputError(self.name, 1, cause)
            self._buffer += b"\n"


def without_marks(data: bytes, end: int) -> bytes:
    """Remove the byte-order marks at the start of each line before `end`."""
    has_marks = b"\xef" in data and b"\xef\xbb\xbf" in data  # one byte is found much faster
    return _MARKS_OF_A_LINE.sub(b"", data[:end]) + data[end:] if has_marks else data


def require_text(block: Block) -> None:
    data = block.data
    fault = data.find(b"\0")
    cause = "a zero byte: this is not text, or it is UTF-16; if so, pass --encoding utf-16-le or utf-16-be"
    if not data.isascii():
        try:
            data.decode()
        except UnicodeDecodeError as error:
            if not 0 <= fault < error.start:
                fault = error.start
                advice = "name the file's encoding with --encoding, such as --encoding latin-1"
                cause = f"byte 0x{data[fault]:02x} is not UTF-8; {advice}"
    if fault >= 0:
        raise block.error(data.count(b"\n", 0, fault), cause)


def require_characters(name: str, line: int, text: str) -> None:
    if _NO_TEXT.search(text):
        raise InputError(name, line, "the text has a zero byte or half a character; fix or remove it")


def parse_json_line(name: str, number: int, line: str) -> Any:
    try:
        return json.loads(line)
    except (ValueError, RecursionError) as error:
        reason = getattr(error, "msg", "it is too large")
        raise InputError(name, number, f"this is not JSON ({reason}); put one object on each line") from None


def take_together(
    readers: Sequence[Reader], most: int, size: int, on_surplus: Callable[[Reader, Block], None] | None = None
) -> tuple[Block, ...] | None:
    """The same number of records from each reader, or None at the end. Only blank lines may follow that in any file.

    `on_surplus` is shown what does follow.
    """
    counts = [reader.available(most, size) for reader in readers]
    if min(counts):
        return tuple(reader.take(min(counts)) for reader in readers)
    if not max(counts):
        return None
    ended = [reader for reader, count in zip(readers, counts, strict=True) if not count]
    going = [reader for reader in readers if reader not in ended]
    if _fill_ends(ended, going):
        return take_together(readers, most, size, on_surplus)
    short, line = ended[0], ended[0].line
    if longer := [reader for reader in going if not _ends_blank(reader, on_surplus)]:
        raise UnequalLengthError(
            short.name,
            line,
            f"the file has {counted(short.taken, short.unit)}, but {longer[0].name} has "
            f"{counted(longer[0].taken, longer[0].unit)}; they must have one for each sentence",
        )
    return None


def _fill_ends(ended: Sequence[Reader], going: Sequence[Reader]) -> bool:
    sparse = [reader for reader in ended if isinstance(reader, SparseReader) and reader.taken]
    if len(sparse) < len(ended):
        return False
    left = [reader.available(_MOST_LOST_AT_END + 1, MAX_LINE_BYTES) for reader in going]
    if min(left) > _MOST_LOST_AT_END:
        return False
    for reader in sparse:
        reader.add_empty(min(left))
    return True


def _ends_blank(reader: Reader, on_surplus: Callable[[Reader, Block], None] | None) -> bool:
    """Reads all that is left."""
    is_blank = True
    while count := reader.available(ANY_NUMBER, BLOCK_BYTES):
        block = reader.take(count)
        is_blank = is_blank and not block.data.strip()
        if on_surplus:
            on_surplus(reader, block)
    return is_blank


def read_together(
    readers: Sequence[Reader], most: int = ANY_NUMBER, size: int = BLOCK_BYTES
) -> Iterator[tuple[Block, ...]]:
    """Blocks of parallel files. Where they are cut depends on the files' content alone."""
    return with_progress(iter(lambda: take_together(readers, most, size), None), readers[0])


def with_progress(chunks: Iterator[tuple[Block, ...]], reader: Reader) -> Iterator[tuple[Block, ...]]:
    return track(chunks, f"{reader.unit}s", done=lambda: reader.taken)


def read_blocks(reader: Reader, most: int = ANY_NUMBER, size: int = BLOCK_BYTES) -> Iterator[Block]:
    return (block for (block,) in read_together([reader], most, size))


def numbered_lines(reader: Reader) -> Iterator[tuple[int, str]]:
    return (pair for block in read_blocks(reader) for pair in zip(block.numbers, block.lines(), strict=True))


def read_lines(file: File) -> Iterator[str]:
    return (line for block in read_blocks(LineReader(file)) for line in block.lines())


def read_lines_of_each(files: Iterable[File]) -> Iterator[str]:
    return chain.from_iterable(map(read_lines, files))


def count_lines(file: File, encoding: str = "utf-8") -> int:
    return sum(len(block.numbers) for block in read_blocks(LineReader(file, encoding)))
