"""A file's bytes as UTF-8: decompressed if its first bytes show gzip, bzip2, xz or Zstandard, and then transcoded."""

import codecs
import json
import re
import sys
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from itertools import chain
from types import ModuleType
from typing import Any, BinaryIO

from reordertools.base.errors import OptionError

# Windows writes its own, larger character sets under these names.
_AS_ON_WINDOWS = {"shift_jis": "cp932", "gb2312": "gb18030", "euc_kr": "cp949", "big5": "cp950", "tis-620": "cp874"}
_NOT_KNOWN_TO_PYTHON = {"windows-31j": "cp932", "x-sjis": "cp932", "windows-874": "cp874"}
COMPRESSED = (".gz", ".bz2", ".xz", ".zst")
_PIECE_BYTES = 1 << 18
_MAGIC_BYTES = 10
_CUT_SHORT = "the compressed data is cut short; copy or write the file again"
_ZSTD_FRAME = re.compile(rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18")  # the second kind is skipped; pzstd writes it


class UnreadableError(Exception):
    """Says why a stream ended early. The reader of its lines adds the file and the line."""


def codec_named(encoding: str) -> str:
    """Return Python's name for the codec that reads this encoding."""
    try:
        b"a".decode(name := _NOT_KNOWN_TO_PYTHON.get(encoding.lower(), encoding), "ignore")
    except (LookupError, ValueError):
        raise OptionError(f"unknown encoding {encoding!r}; try latin-1, cp1252 or utf-16") from None
    name = codecs.lookup(name).name
    return _AS_ON_WINDOWS.get(name, name)


def codec_by_mark(opening: bytes) -> str | None:
    """Return the codec that a byte-order mark names. The standard library reads these marks for JSON."""
    return codec if (codec := json.detect_encoding(opening)) in ("utf-8-sig", "utf-16", "utf-32") else None


def as_utf8(pieces: Iterator[bytes], codec: str) -> Iterator[bytes]:
    """Transcode a stream. UTF-8 passes through, and is checked when it is cut into lines."""
    try:
        if codec == "utf-8-sig":
            pieces, codec = chain([next(pieces).removeprefix(codecs.BOM_UTF8)], pieces), "utf-8"
        yield from pieces if codec == "utf-8" else map(str.encode, codecs.iterdecode(pieces, codec))
    except UnicodeError as error:
        if isinstance(error, UnicodeDecodeError):  # pass on the good lines, so that the faulty one's number is known
            yield error.object[: error.start].decode(error.encoding.replace("charmap", codec), "replace").encode()
        raise UnreadableError(f"the text is not {codec}; name its encoding with --encoding") from None


def first_bytes(pieces: Iterator[bytes], size: int, can_wait: bool = False) -> bytes:
    """Read at least `size` bytes. Unless we `can_wait`, stop after a line, whose writer may wait for our answer."""
    opening = bytearray()
    while len(opening) < size and (can_wait or b"\n" not in opening) and (more := next(pieces, None)) is not None:
        opening += more
    return bytes(opening)


def zstd() -> ModuleType:
    """Import Zstandard, which is in the standard library from Python 3.14."""
    return import_module("compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd")


def decompressed(stream: BinaryIO, name: str) -> Iterator[bytes]:
    pieces: Iterator[bytes] = iter(partial(getattr(stream, "read1", stream.read), _PIECE_BYTES), b"")
    magic = first_bytes(pieces, _MAGIC_BYTES)
    if len(magic) < _MAGIC_BYTES and name.endswith(COMPRESSED):
        raise UnreadableError(_CUT_SHORT)
    pieces, new_decompressor = chain([magic], pieces), _decompressor_for(magic)
    yield from _streams(pieces, new_decompressor) if new_decompressor else pieces


def _decompressor_for(magic: bytes) -> Callable[[], Any] | None:
    if magic.startswith(b"\x1f\x8b"):
        from isal import igzip_lib

        return partial(igzip_lib.IgzipDecompressor, igzip_lib.DECOMP_GZIP)
    if magic.startswith(b"BZh") and magic.startswith((b"1AY&SY", b"\x17rE8P\x90"), 4):
        from bz2 import BZ2Decompressor

        return BZ2Decompressor
    if magic.startswith(b"\xfd7zXZ\x00"):
        from lzma import FORMAT_XZ, LZMADecompressor

        return partial(LZMADecompressor, FORMAT_XZ)
    if _ZSTD_FRAME.match(magic):
        window = zstd().DecompressionParameter.window_log_max  # by default it is too small for `zstd --long=30`
        return partial(zstd().ZstdDecompressor, options={window: window.bounds()[1]})
    return None


def _streams(pieces: Iterator[bytes], new_decompressor: Callable[[], Any]) -> Iterator[bytes]:
    """Read compressed streams one after another, with any zeros that pad them.

    `bz2.open` and `lzma.open` would lose data: they take padding, or a damaged later stream, for the end of the file.
    """
    for data in pieces:
        while data := data.lstrip(b"\0"):
            stream = new_decompressor()
            while not stream.eof:
                if stream.needs_input and not (data := data or next(pieces, b"")):
                    raise UnreadableError(_CUT_SHORT)
                try:
                    text, data = stream.decompress(data, _PIECE_BYTES), b""
                except Exception as error:  # each library has a class of its own
                    raise UnreadableError(f"the compressed data is damaged ({error}); copy the file again") from None
                yield text
            data = stream.unused_data
