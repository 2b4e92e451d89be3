"""The JSON that every stored model starts with: its format and version, then its own fields."""

import json
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from typing import Any

from reordertools import __version__
from reordertools.base import options
from reordertools.base.errors import InputError
from reordertools.base.io.blocks import LineReader, read_blocks
from reordertools.base.io.output import write_file
from reordertools.base.io.streams import File, name_of


def require_version(name: str, description: Any, format: str, newest: int) -> None:
    """Raises ValueError, KeyError or TypeError if the description is not of this format at all."""
    if description["format"] != format or not isinstance(description["version"], int) or description["version"] < 1:
        raise ValueError(f"not a {format}")
    if description["version"] > newest:
        raise InputError(
            name,
            None,
            f"the model is of format version {description['version']}, newer than reordertools {__version__} "
            f"reads (up to {newest}); upgrade reordertools",
        )


@contextmanager
def versioned_fields(name: str, text: bytes, format: str, newest: int, damaged: str) -> Iterator[Any]:
    """What goes wrong in using the fields is an input error with the cause `damaged`."""
    try:
        fields = json.loads(text)
        require_version(name, fields, format, newest)
        yield fields
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        if isinstance(error, json.JSONDecodeError) and name.endswith(".json"):
            raise InputError(name, _line_at_fault(error), f"this is not JSON ({error.msg}); {damaged}") from None
        raise InputError(name, None, damaged) from None


def versioned_file(file: File, format: str, newest: int, damaged: str) -> AbstractContextManager[Any]:
    """The fields of a model that is one JSON file, which may come in any form that text may."""
    text = b"".join(block.data for block in read_blocks(LineReader(file)))
    return versioned_fields(name_of(file), text, format, newest, damaged)


def versioned_bytes(format: str, version: int, fields: Mapping[str, Any]) -> bytes:
    """A model as JSON with its format and version. Each entry gets a line, so that a person can read the file."""
    return json.dumps({"format": format, "version": version, **fields}, ensure_ascii=False, indent=0).encode() + b"\n"


def _line_at_fault(error: json.JSONDecodeError) -> int:
    """A comma too many or too few is noticed only on the line after it."""
    before = error.doc[: error.pos].rstrip()
    is_comma = "','" in error.msg or (before.endswith(",") and error.doc[error.pos : error.pos + 1] in "}]")
    return before.count("\n") + 1 if is_comma else error.lineno


def description_bytes(path: str, otherwise: str) -> bytes:
    """A folder's description. `otherwise` says what it means that there is none."""
    try:
        with open(path, "rb") as file:
            return file.read()
    except OSError as error:
        raise InputError(path, None, f"{error.strerror}, so {otherwise}") from None


def write_versioned(path: str, format: str, version: int, fields: Mapping[str, Any]) -> None:
    write_file(path, json.dumps({"format": format, "version": version, **fields}, indent=2).encode() + b"\n")


def stored_factor(description: Mapping[str, Any]) -> int | None:
    """The factor of `word|POS` tokens that a model learned from, if it did not see them whole."""
    factor = description.get("factor")
    if factor is not None and (type(factor) is not int or not 0 <= factor <= options.FACTOR.limits[1]):
        raise ValueError
    return factor
