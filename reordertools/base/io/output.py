"""Writing outputs: compressed as their names ask, whole or not at all, and never over an input of another kind.

A `.gz` file is a series of gzip members, cut at places that depend only on the text. So workers can compress their own
parts, and the file has the same bytes however the work was divided.
"""

import codecs
import os
import stat
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from itertools import pairwise
from typing import Any, BinaryIO, NamedTuple, TextIO

from reordertools.base.errors import OptionError, ReorderError
from ._lines import content_cuts
from .decoding import COMPRESSED, zstd
from .streams import (
    File,
    is_standard,
    is_standard_output,
    is_text_stream,
    name_of,
    require_one_stdin,
    standard_input,
    standard_output,
)
from .temporary import whole_file, writing

_MEMBER_BYTES = 1 << 20
_GZIP_WRAPPER = 31
_NOT_IN_UTF_8 = b"\xff"


class Packed(NamedTuple):
    """Lines of output, with the part between their first and last cut already compressed."""

    head: bytes | bytearray
    members: bytes | None = None  # None if there is no cut
    tail: bytes | bytearray = b""


def is_compressed(file: File) -> bool:
    return isinstance(file, str | os.PathLike) and os.fspath(file).endswith(COMPRESSED)


def pack(lines: bytes | bytearray, gzip: bool) -> Packed:
    if gzip and _NOT_IN_UTF_8 in lines:
        raise ReorderError("only UTF-8 text can be written to a .gz file; give the output another name")
    cuts = content_cuts(lines) if gzip else []
    if not cuts:
        return Packed(lines)
    view = memoryview(lines)
    members = b"".join(_members(view[start:end]) for start, end in pairwise(cuts))
    return Packed(lines[: cuts[0]], members, lines[cuts[-1] :])


def _member(text: bytes | bytearray | memoryview) -> bytes:
    from isal import isal_zlib

    # With no dictionary, ISA-L hashes an address as it starts, so its bytes can differ from one process to the next.
    # This dictionary never matches, so nobody needs it to decompress.
    compressor = isal_zlib.compressobj(1, wbits=_GZIP_WRAPPER, zdict=_NOT_IN_UTF_8)
    return compressor.compress(text) + compressor.flush()


def _members(text: bytearray | memoryview) -> bytes:
    return b"".join(_member(text[at : at + _MEMBER_BYTES]) for at in range(0, len(text), _MEMBER_BYTES))


def _stream_compressor(name: str) -> Any:
    if name.endswith(".bz2"):
        import bz2

        return bz2.BZ2Compressor()
    if name.endswith(".xz"):
        import lzma

        return lzma.LZMACompressor(preset=2)  # the default needs 94 MB
    if name.endswith(".zst"):
        return zstd().ZstdCompressor(options={zstd().CompressionParameter.checksum_flag: 1})
    return None


class _AsText:
    """Takes UTF-8 for a stream that takes strings."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._decoder = codecs.getincrementaldecoder("utf-8")()
        self.flush = stream.flush

    def write(self, data: memoryview) -> int:
        try:
            self._stream.write(self._decoder.decode(bytes(data)))
        except UnicodeEncodeError as error:
            cause = f"{error.encoding} has no {error.object[error.start]!r}"
            raise ReorderError(f"{name_of(self._stream)}: cannot write: {cause}; open it as UTF-8") from None
        return len(data)


class Output:
    def __init__(self, file: File, stream: BinaryIO | _AsText) -> None:
        self.name = "<stdout>" if is_standard(file) else name_of(file)
        self.gzip = is_compressed(file) and self.name.endswith(".gz")
        self._stream = stream
        self._compressor = _stream_compressor(self.name) if is_compressed(file) else None
        self._pending = bytearray()
        self._empty = True

    def write(self, lines: bytes) -> None:
        self.write_packed(pack(lines, self.gzip))

    def write_all(self, pieces: Iterable[bytes]) -> None:
        for piece in pieces:
            self.write(piece)

    def write_packed(self, packed: Packed) -> None:
        if not self.gzip:
            self._put(self._compressor.compress(packed.head) if self._compressor else packed.head)
            return
        self._pending += packed.head
        if packed.members is None:
            full = len(self._pending) - len(self._pending) % _MEMBER_BYTES
            self._put(_members(self._pending[:full]))
            del self._pending[:full]
        else:
            self._put(_members(self._pending))
            self._put(packed.members)
            self._pending = bytearray(packed.tail)

    def finish(self) -> None:
        if self.gzip:
            self._put(_members(self._pending))
            if self._empty:
                self._put(_member(b""))
        elif self._compressor:
            self._put(self._compressor.flush())

    def _put(self, data: bytes | bytearray) -> None:
        if data:
            self._empty = False
            with writing(self.name):
                rest = memoryview(data)
                while rest:  # an unbuffered stream may take only a part
                    rest = rest[self._stream.write(rest) :]
                self._stream.flush()


@contextmanager
def open_outputs(*files: File, mode: int = 0o666) -> Iterator[list[Output]]:
    """No file appears until all of them are written."""
    if sum(map(is_standard_output, files)) > 1:
        raise OptionError("only one output can go to standard output; give each a file of its own")
    outputs, drafts = [], []
    with ExitStack() as stack:
        for file in files:
            stream: Any = standard_output() if is_standard_output(file) else file
            drafts.append(draft := stack.enter_context(ExitStack()))
            if isinstance(stream, str | os.PathLike):
                with writing(name_of(file)):
                    stream = draft.enter_context(whole_file(stream, mode))
            elif not hasattr(stream, "write"):
                raise OptionError("an output is a path or an open file; to get strings, give an io.StringIO")
            outputs.append(Output(file, _AsText(stream) if is_text_stream(stream) else stream))
        yield outputs
        for output in outputs:
            output.finish()
        for output, draft in zip(outputs, drafts, strict=True):
            with writing(output.name):
                draft.close()


@contextmanager
def open_output(file: File) -> Iterator[Output]:
    with open_outputs(file) as (output,):
        yield output


def write_file(file: File, data: bytes | Iterable[bytes]) -> None:
    with open_output(file) as out:
        out.write_all([data] if isinstance(data, bytes) else data)


class Several(list[File]):
    """Files of one kind. A plain list would be one file's lines."""


#: Files by what they hold, such as `{"links": path}`. None stands for a file that was not given.
FilesByKind = Mapping[str, File | Several | None]


class _Use(NamedTuple):
    kind: str
    name: str
    identity: tuple[int, int] | str  # device and inode, or the real path of a file that is not there yet
    is_stream: bool  # open already, so written where it stands and not through a draft


def refuse_overwrites(inputs: FilesByKind, outputs: FilesByKind) -> None:
    """An output may replace an input of its own kind, which is filtering in place. Nothing else may be shared."""
    require_one_stdin(*(file for given in inputs.values() for file in _listed(given)))
    read, written = list(_uses(inputs, is_output=False)), list(_uses(outputs, is_output=True))
    for number, output in enumerate(written):
        for other in read:
            if other.identity != output.identity:
                continue
            if other.kind != output.kind:
                raise OptionError(
                    f"{output.name}: writing the {output.kind} here would destroy the {other.kind}"
                    f"{_alias(other, output)}; name another output file"
                )
            if output.is_stream:
                raise OptionError(
                    f"{other.name}: the output is redirected into the file that is being read; "
                    "to filter a file in place, name it with -o"
                )
        for other in written[:number]:
            if other.identity == output.identity and not (other.is_stream and output.is_stream):
                raise OptionError(
                    f"{output.name}: the {output.kind} and the {other.kind}{_alias(other, output)} "
                    "would be written to the same file; give each a file of its own"
                )


def _listed(given: File | Several | None) -> Sequence[File | None]:
    return given if isinstance(given, Several) else [given]


def _alias(other: _Use, output: _Use) -> str:
    return "" if other.name == output.name else f" ({other.name})"


def _uses(files: FilesByKind, is_output: bool) -> Iterator[_Use]:
    for kind, given in files.items():
        for file in _listed(given):
            if file is None:
                continue
            if is_output and is_standard_output(file):
                file = standard_output()
            elif is_standard(file):
                file = standard_input()
            if identity := _identity(file, is_output):
                yield _Use(kind, name_of(file), identity, not isinstance(file, str | os.PathLike))


def _identity(file: Any, is_output: bool) -> tuple[int, int] | str | None:
    """Identify a file on disk.

    Return None for what cannot be destroyed: a pipe, a device, a stream in memory, a missing input.
    """
    if isinstance(file, str | os.PathLike):
        path = os.path.realpath(file)
        if not os.path.exists(file) and not os.path.exists(path):
            return path if is_output else None
        # `missing/../name` cannot be opened, but a draft would still be renamed to `name`.
        status = os.stat(file if os.path.exists(file) else path)
    else:
        try:
            status = os.fstat(file.fileno())
        except (AttributeError, OSError, ValueError):
            return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None
