"""A model in one file: a zip archive of `model.json` and raw arrays."""

import io
import json
import os
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from typing import Any, BinaryIO

from reordertools.base.errors import InputError, OptionError
from reordertools.base.io.output import is_compressed
from reordertools.base.io.streams import File, StrPath, is_text_stream, name_of
from .versions import require_version

_DESCRIPTION = "model.json"
_MOST_PIPED_BYTES = 1 << 28
_DAMAGE = (
    zipfile.BadZipFile, zlib.error, OSError, EOFError, LookupError, TypeError, ValueError, OverflowError, RuntimeError,
)  # fmt: skip


def require_archive_name(file: File, example: str) -> None:
    if is_compressed(file):
        raise OptionError(f"a model file is compressed already; give it a name such as {example}")
    _require_binary(file)


def _require_binary(file: File) -> None:
    if is_text_stream(file):
        raise OptionError("a model file is not text; give a path, or a file that is open in binary mode")


def archive_bytes(description: object, arrays: Mapping[str, bytes]) -> bytes:
    members = {_DESCRIPTION: json.dumps(description, ensure_ascii=False).encode(), **arrays}
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in members.items():
            # A bare ZipInfo has a fixed date, so equal models are equal files.
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


@contextmanager
def open_archive(
    path: StrPath | BinaryIO, versions: Mapping[str, int], damaged: str, largest_member: int
) -> Iterator[tuple[Any, zipfile.ZipFile]]:
    """The description and the archive. What goes wrong in reading them is an input error with the cause `damaged`.

    `versions` has the newest of each format that it may be in.
    """
    _require_binary(path)
    name = os.fspath(path) if isinstance(path, str | os.PathLike) else name_of(path)
    with ExitStack() as stack:
        try:
            file = stack.enter_context(open(path, "rb")) if isinstance(path, str | os.PathLike) else path
            seekable = file if file.seekable() else io.BytesIO(file.read(_MOST_PIPED_BYTES))
        except OSError as error:
            raise InputError(name, None, f"cannot read the model: {error.strerror}; check the path") from None
        try:
            archive = stack.enter_context(zipfile.ZipFile(seekable))
            if any(member.file_size > largest_member for member in archive.infolist()):
                raise ValueError
            description = json.loads(archive.read(_DESCRIPTION))
            require_version(name, description, description["format"], versions[description["format"]])
            yield description, archive
        except _DAMAGE:
            raise InputError(name, None, damaged) from None
