"""Text in any encoding as UTF-8. Python's codecs do the work."""

import codecs
import json
from collections.abc import Iterator
from itertools import chain

from reordertools.errors import OptionError

# Windows writes its own, larger character sets under these names.
_AS_ON_WINDOWS = {"shift_jis": "cp932", "gb2312": "gb18030", "euc_kr": "cp949", "big5": "cp950", "tis-620": "cp874"}
_NOT_KNOWN_TO_PYTHON = {"windows-31j": "cp932", "x-sjis": "cp932", "windows-874": "cp874"}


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
