"""A translation model's folder.

`model.json` has the version, the weights, and the name of each data file. A data file's name holds a hash
of its bytes, so new files never overwrite the old ones, and replacing `model.json` switches the model at once.
"""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from reordertools.base import options
from reordertools.base.errors import InputError, ReorderError, did_you_mean, warn
from reordertools.base.io.output import Several
from reordertools.base.io.streams import StrPath, hash_of
from reordertools.base.io.temporary import alone_in, link_or_copy, scratch_folder, writing
from reordertools.base.storage._mapped import DAMAGED
from reordertools.base.storage.mapped import MappedFile
from reordertools.base.storage.versions import description_bytes, versioned_fields, write_versioned
from reordertools.text.lm._automaton import ROW_BYTES, Automaton
from ._model import TABLE_ITEM, Model
from ._target import MonoModel, TargetModels
from ._trie import Trie
from .features import feature_names

FORMAT = "reordertools n-gram translation model"
VERSION = 2
TARGET_PARTS = ("words", "target-lm", "class-lm")  # these depend on the target text alone
CORPUS_PARTS = (*TARGET_PARTS, "tuples", "tuple-lm")
PARTS = {1: ("tuples", "tuple-lm", "target-lm", "classes", "class-lm"), 2: (*CORPUS_PARTS, "tables")}
MONO_PART = "mono-lm"  # only a model that was given more target text has it
MOST_TABLES = 8
_DESCRIPTION = "model.json"
_ANY_PART = "|".join([*PARTS[1], *PARTS[2], MONO_PART])
_PART_NAME = re.compile(rf"(?:{_ANY_PART})\.([0-9a-f]{{16}})\.(?:arpa\.gz|txt\.gz|bin)")
_LARGEST_WEIGHT = 1e6


class Description(NamedTuple):
    method: str
    tables: int
    weights: dict[str, float]
    search: dict[str, float]  # the settings that it was tuned with
    files: dict[str, str]
    version: int = VERSION

    def parts(self) -> list[str]:
        has_mono = self.version > 1 and MONO_PART in self.files
        return [*PARTS[self.version], MONO_PART] if has_mono else [*PARTS[self.version]]

    def weight_vector(self) -> list[float]:
        return [self.weights.get(name, 0.0) for name in feature_names(self.tables)]


def read_description(folder: StrPath) -> Description:
    path = os.path.join(folder, _DESCRIPTION)
    if not os.path.exists(path) and any(Path(folder, name, "system.json").exists() for name in ("", "system")):
        advice = "use `Translator`, or the command `reordertools translate`"
        raise InputError(os.fspath(folder), None, f"this is a saved system, and not a bare N-gram model; {advice}")
    text = description_bytes(path, "this is not a whole model folder; make one with `reorder-ngram train`")
    damaged = "the model's description is damaged; fix it, restore it, or train again"
    with versioned_fields(path, text, FORMAT, VERSION, damaged) as stored:
        described = Description(*(stored[field] for field in Description._fields))
        names = (described.files[part] for part in described.parts())
        if not 0 <= described.tables <= MOST_TABLES or not all(map(_PART_NAME.fullmatch, names)):
            raise ValueError
        weights = dict.fromkeys(feature_names(described.tables), (-_LARGEST_WEIGHT, _LARGEST_WEIGHT))
        if MONO_PART not in described.parts():
            del weights["MonoLM"]
        _require_numbers(path, text, described.weights, weights)
        _require_numbers(path, text, described.search, {option.name: option.limits for option in options.SEARCH})
    return described


def _require_numbers(
    path: str, text: bytes, values: Mapping[str, object], ranges: Mapping[str, Sequence[float]]
) -> None:
    """People edit these, so a fault is given with its line."""
    for name, value in values.items():
        if name not in ranges:
            cause = f"the name {name!r} is unknown{did_you_mean(name, ranges)}; choose from {', '.join(ranges)}"
        elif not isinstance(value, int | float) or not ranges[name][0] <= value <= ranges[name][1]:
            least, most = ranges[name]
            cause = f"{name} must be a number from {least:,.0f} to {most:,.0f}, not {repr(value)[:40]}"
        else:
            continue
        found = re.search(re.escape(f'"{name}"'.encode(errors="replace")) + rb"\s*:", text)
        raise InputError(path, found and text.count(b"\n", 0, found.start()) + 1, cause)


def write_description(folder: StrPath, described: Description) -> None:
    write_versioned(os.path.join(folder, _DESCRIPTION), FORMAT, described.version, described._asdict())


def model_files(folder: StrPath, described: Description) -> Several:
    return Several([os.path.join(folder, _DESCRIPTION), *part_paths(folder, described).values()])


def part_paths(folder: StrPath, described: Description) -> dict[str, str]:
    return {part: os.path.join(folder, described.files[part]) for part in described.parts()}


def copy_model(folder: StrPath, search: Mapping[str, float], copy: StrPath) -> None:
    """Copy a model, with these settings of its search changed. Data files never change, so the copy may share them."""
    os.mkdir(copy)
    described = read_description(folder)
    for part, path in part_paths(folder, described).items():
        link_or_copy(path, os.path.join(copy, described.files[part]))
    write_description(copy, described._replace(search={**described.search, **search}))


def load_model(folder: StrPath, described: Description) -> Model:
    paths = part_paths(folder, described)
    for path in paths.values():
        if not os.path.isfile(path):
            raise InputError(path, None, "the file is missing, so the model is incomplete; copy it, or train again")
    if described.version == 1:
        from reordertools.translation.migrations import version_1_ngram_parts

        for path in paths.values():
            _require_digest(path, hash_of(path))
        files = version_1_ngram_parts(paths, described.tables)
    else:
        files = {part: MappedFile.open(path) for part, path in paths.items()}
        for part, path in paths.items():
            _require_digest(path, files[part].digest())
    trie = Trie(files["tuples"], TargetModels(*(files[part] for part in TARGET_PARTS)))
    tables = files["tables"].arrays(*[TABLE_ITEM] * described.tables)
    mono = MonoModel(files[MONO_PART]) if MONO_PART in files else None
    model = Model(trie, Automaton(*files["tuple-lm"].arrays(ROW_BYTES)), mono, tables, described.weight_vector())
    model.counts_subwords = "Pieces" in described.weights
    return model


def _require_digest(path: str, digest: str) -> None:
    if not digest.startswith(os.path.basename(path).split(".")[1]):
        raise InputError(path, None, DAMAGED)


class Draft:
    """A model being trained: write each part to `path(part)`, then `publish`."""

    def __init__(self, folder: str, scratch: str) -> None:
        self.scratch = scratch
        self._folder = folder

    def path(self, part: str) -> str:
        return os.path.join(self.scratch, f"{part}.bin")

    def has(self, part: str) -> bool:
        return os.path.exists(self.path(part))

    def open(self, part: str) -> MappedFile:
        return MappedFile.open(self.path(part))

    def publish(self, method: str, tables: int, weights: Mapping[str, float]) -> None:
        parts = [*PARTS[VERSION], *filter(self.has, [MONO_PART])]
        files = {part: f"{part}.{self.open(part).digest()[:16]}.bin" for part in parts}
        with writing(self._folder):
            os.mkdir(whole := os.path.join(self.scratch, "model"))
            for part, name in files.items():
                os.replace(self.path(part), os.path.join(whole, name))
            write_description(whole, Description(method, tables, dict(weights), {}, files))
            if not os.path.exists(self._folder):
                with suppress(OSError):  # another run may have made it just now
                    return os.rename(whole, self._folder)
            with changing(self._folder):
                for name in (*files.values(), _DESCRIPTION):
                    os.replace(os.path.join(whole, name), os.path.join(self._folder, name))
                for name in os.listdir(self._folder):
                    if _PART_NAME.fullmatch(name) and name not in files.values():
                        os.unlink(os.path.join(self._folder, name))


def changing(folder: StrPath) -> AbstractContextManager[None]:
    """Wait for any other run that is changing this model. Two at once would mix their files."""
    return alone_in(os.fspath(folder), warn)


@contextmanager
def drafting(folder: StrPath) -> Iterator[Draft]:
    folder = os.path.realpath(folder)
    if os.path.exists(folder) and not os.path.isdir(folder):
        raise ReorderError(f"{folder}: this is a file; a model is a folder, so give another name")
    if _holds_another_programs_model(folder):
        path = os.path.join(folder, _DESCRIPTION)
        raise ReorderError(f"{path}: training would replace this file, which is not ours; name another folder")
    parent = folder if os.path.isdir(folder) else os.path.dirname(folder)
    with writing(folder):
        os.makedirs(parent, exist_ok=True)
    with scratch_folder(parent) as scratch:
        yield Draft(folder, scratch)


def _holds_another_programs_model(folder: str) -> bool:
    """A damaged description is known as ours by the data files beside it."""
    path = os.path.join(folder, _DESCRIPTION)
    if not os.path.isfile(path) or any(map(_PART_NAME.fullmatch, os.listdir(folder))):
        return False
    with open(path, "rb") as file:
        return FORMAT.encode() not in file.read(1 << 16)
