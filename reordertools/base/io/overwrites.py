"""The check of a tool's files, before any work: no output may destroy an input or another output."""

import os
import stat
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from reordertools.base.errors import OptionError
from reordertools.base.io.streams import (
    File,
    is_standard,
    is_standard_output,
    name_of,
    require_one_stdin,
    standard_input,
    standard_output,
)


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
    """None for what cannot be destroyed: a pipe, a device, a stream in memory, a missing input."""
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
