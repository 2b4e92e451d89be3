"""What a caller may give as a file, and any input as a stream of bytes."""

import io
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from typing import Any, BinaryIO, TextIO, cast

from reordertools.base.errors import InputError, OptionError, ReorderError
from reordertools.base.runtime import progress
from .decoding import UnreadableError, decompressed

StrPath = str | os.PathLike[str]
#: A path, `"-"` for standard input or output, or an open file. An input may also be its lines, as strings.
File = str | os.PathLike[str] | BinaryIO | TextIO | Iterable[str]


class NamedLines:
    """Strings, with a name for error messages."""

    def __init__(self, lines: Iterable[str], name: str) -> None:
        self._lines = lines
        self.name = name

    def __iter__(self) -> Iterator[str]:
        return iter(self._lines)


def as_sentences(sentences: File, name: str) -> File:
    """For functions that return a list, where one string is more likely a sentence than a path."""
    if isinstance(sentences, str) and not os.path.exists(sentences):
        raise OptionError("give a list of sentences, not one string; or the path of a file that exists")
    return NamedLines(cast(Iterable[str], sentences), name) if is_lines(sentences) else sentences


def name_of(file: File) -> str:
    if isinstance(file, str | os.PathLike):
        return "<stdin>" if is_standard(file) else os.fspath(file)
    name = getattr(file, "name", None)
    return name if isinstance(name, str) else "<lines>" if is_lines(file) else "<stream>"


def is_standard(file: object) -> bool:
    return isinstance(file, str) and file == "-"  # an array of strings would compare each of them


def is_standard_output(file: File) -> bool:
    return isinstance(file, str) and file in ("-", "/dev/stdout")


def is_lines(file: File) -> bool:
    return not isinstance(file, str | os.PathLike) and not hasattr(file, "read") and not hasattr(file, "write")


def is_text_stream(file: File) -> bool:
    return isinstance(file, io.TextIOBase) or hasattr(file, "encoding")


def holds_strings(file: File) -> bool:
    return is_lines(file) or is_text_stream(standard_input() if is_standard(file) else file)


def standard_input() -> BinaryIO | TextIO:
    if sys.stdin is None or sys.stdin.closed:
        raise InputError("<stdin>", None, "cannot read: standard input is closed; name an input file")
    return getattr(sys.stdin, "buffer", sys.stdin)


def standard_output() -> BinaryIO | TextIO:
    """In a notebook it takes text only."""
    if sys.stdout is None or sys.stdout.closed:
        raise ReorderError("<stdout>: cannot write: standard output is closed; name an output file with -o")
    return getattr(sys.stdout, "buffer", sys.stdout)


def require_one_stdin(*files: object) -> None:
    if sum(map(is_standard, files)) > 1:
        raise OptionError("only one input can come from standard input; name the other files")


def is_terminal(file: File) -> bool:
    return is_standard(file) and standard_input().isatty()


def bytes_of(file: File) -> Iterator[bytes]:
    """Read a file in pieces of any size, decompressed. Strings come as UTF-8."""
    with ExitStack() as stack:
        try:
            stream: Any = standard_input() if is_standard(file) else file
            if isinstance(stream, str | os.PathLike):
                stream = stack.enter_context(open(stream, "rb"))
            if holds_strings(stream):
                yield from _encoded(stream)
            elif is_terminal(file):
                progress.expect_typing()
                yield from iter(stream.readline, b"")
            else:
                yield from decompressed(stream, name_of(file))
        except OSError as error:
            raise InputError(name_of(file), None, f"cannot read: {error.strerror or error}; check the path") from None


def _encoded(lines: Iterable[object]) -> Iterator[bytes]:
    """A lone surrogate is passed on, so that the reader can name its line."""
    try:
        for number, line in enumerate(lines):
            if not isinstance(line, str):
                raise UnreadableError("a sentence must be one string, with spaces between its tokens")
            line = (line if number else line.removeprefix("\ufeff")).removesuffix("\n")
            if "\n" in line:
                raise UnreadableError("the sentence has a line break inside it")
            yield line.encode(errors="surrogatepass") + b"\n"
    except UnicodeDecodeError as error:
        raise UnreadableError(f"from about here the text is not {error.encoding}; open it with its encoding") from None


def hash_of(path: StrPath) -> str:
    """Return the SHA-256 of a file, in hexadecimal."""
    import hashlib

    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
