"""Any input as a stream of UTF-8 bytes: compression, byte-order marks and encodings end here."""

import codecs
import io
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack
from typing import IO, Any, BinaryIO

from reordertools.errors import InputError, OptionError, ReorderError

#: A path, `"-"` for standard input or output, or an open binary file.
File = str | os.PathLike[str] | BinaryIO

STANDARD_OUTPUT = ("-", "/dev/stdout")
COMPRESSED = (".gz", ".bz2", ".xz", ".zst")
_PIECE_BYTES = 1 << 18
_MARKS = [  # UTF-32's mark begins with UTF-16's, so it comes first
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
]
_MAGIC_BYTES = 10
_CUT_SHORT = "the compressed data is cut short; copy or write the file again"


class UnreadableError(Exception):
    """Says why a stream ended early. The reader of its lines adds the place."""


def name_of(file: File) -> str:
    if isinstance(file, str | os.PathLike):
        return "<stdin>" if file == "-" else os.fspath(file)
    name = getattr(file, "name", None)
    return name if isinstance(name, str) else "<stream>"


def standard_input() -> BinaryIO:
    if sys.stdin is None or sys.stdin.closed:
        raise InputError("<stdin>", None, "cannot read: standard input is closed; name an input file")
    return sys.stdin.buffer


def standard_output() -> BinaryIO:
    if sys.stdout is None or sys.stdout.closed:
        raise ReorderError("<stdout>: cannot write: standard output is closed; name an output file with -o")
    return sys.stdout.buffer


def require_one_stdin(*files: File | None) -> None:
    if sum(file == "-" for file in files) > 1:
        raise OptionError("only one input can come from standard input; name the other files")


def is_terminal(file: File) -> bool:
    return file == "-" and standard_input().isatty()


def check_encoding(encoding: str) -> str:
    try:
        b"a".decode(encoding, "ignore")
    except LookupError:
        raise OptionError(f"unknown encoding {encoding!r}; try latin-1, cp1252 or utf-16") from None
    return codecs.lookup(encoding).name


def utf8_pieces(file: File, encoding: str) -> Iterator[bytes]:
    """The file's text, in pieces of any size. Text that claims to be UTF-8 is passed on unchecked."""
    with ExitStack() as stack:
        try:
            if not isinstance(file, str | os.PathLike):
                stream = file
            else:
                stream = standard_input() if file == "-" else stack.enter_context(open(file, "rb"))
            if is_terminal(file):
                yield from _decoded(iter(stream.readline, b""), encoding, mark_bytes=0)
            else:
                yield from _decoded(_decompressed(stream, name_of(file)), encoding, mark_bytes=4)
        except OSError as error:
            raise InputError(name_of(file), None, f"cannot read: {error.strerror or error}; check the path") from None


class _Rewound(io.RawIOBase):
    """A stream with its first bytes put back, since a pipe cannot seek."""

    def __init__(self, opening: bytes, stream: BinaryIO) -> None:
        self._opening = opening
        self._read = getattr(stream, "read1", stream.read)

    def readable(self) -> bool:
        return True

    def read(self, size: int = -1) -> bytes:
        size = _PIECE_BYTES if size < 0 else size
        piece, self._opening = self._opening[:size], self._opening[size:]
        return piece or self._read(size)

    def readinto(self, buffer: Any) -> int:
        piece = self.read(len(buffer))
        buffer[: len(piece)] = piece
        return len(piece)


def _decompressed(stream: BinaryIO, name: str) -> Iterator[bytes]:
    magic = b""
    while len(magic) < _MAGIC_BYTES and (more := stream.read(_MAGIC_BYTES - len(magic))):
        if isinstance(more, str):
            raise TypeError("open the file in binary mode")
        magic += more
    rewound = _Rewound(magic, stream)
    decompressor = _decompressor(magic, io.BufferedReader(_Rewound(magic, stream)))
    if decompressor is None:
        if len(magic) < _MAGIC_BYTES and name.endswith(COMPRESSED):
            raise UnreadableError(_CUT_SHORT)
        yield from iter(rewound.read, b"")
        return
    reader, damage = decompressor
    try:
        with reader:
            while piece := reader.read1(_PIECE_BYTES):
                yield piece
    except EOFError:
        raise UnreadableError(_CUT_SHORT) from None
    except (OSError, damage) as error:
        raise UnreadableError(f"the compressed data is damaged ({error}); copy the file again") from None


def _decompressor(magic: bytes, stream: IO[bytes]) -> tuple[io.BufferedIOBase, type[Exception]] | None:
    """A reader for the compression that the first bytes show, and the error that it raises."""
    if magic.startswith(b"\x1f\x8b"):
        from isal import igzip, isal_zlib

        return igzip.IGzipFile(fileobj=stream, mode="rb"), isal_zlib.error  # type: ignore[no-untyped-call, return-value]
    if magic.startswith(b"BZh") and magic[4:] in (b"1AY&SY", b"\x17rE8P\x90"):
        import bz2

        return bz2.BZ2File(stream), OSError
    if magic.startswith(b"\xfd7zXZ\x00"):
        import lzma

        return lzma.LZMAFile(stream), lzma.LZMAError
    if magic.startswith(b"\x28\xb5\x2f\xfd"):
        from reordertools.runtime import zstd

        return zstd.ZstdFile(stream), zstd.ZstdError
    return None


def _decoded(pieces: Iterator[bytes], encoding: str, mark_bytes: int) -> Iterator[bytes]:
    piece = b""
    while len(piece) < mark_bytes and (more := next(pieces, b"")):
        piece += more
    for mark, marked in _MARKS:
        if piece.startswith(mark):
            piece, encoding = piece[len(mark) :], marked
            break
    if encoding == "utf-8":
        yield piece
        yield from pieces
        return
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        yield decoder.decode(piece).encode()
        for piece in pieces:
            yield decoder.decode(piece).encode()
        yield decoder.decode(b"", final=True).encode()
    except UnicodeError as error:
        if isinstance(error, UnicodeDecodeError):  # the good lines, so that the fault's line is known
            yield error.object[: error.start].decode(encoding, "replace").encode()
        raise UnreadableError(f"the text is not {encoding}; name its encoding with --encoding") from None
