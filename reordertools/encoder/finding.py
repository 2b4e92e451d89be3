"""An encoder's files: in a folder, on the Hugging Face hub, or as a saved model names them."""

import hashlib
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from reordertools import options
from reordertools.encoder import BESIDE_A_MODEL, PACKAGES
from reordertools.encoder.configuration import CONFIG, SHARD_INDEX, read_sizes
from reordertools.errors import InputError, OptionError, ReorderError, missing_extra
from reordertools.files.streams import StrPath
from reordertools.files.temporary import writing
from reordertools.runtime import progress
from reordertools.storage.locations import recall, remember

TOKENIZER = "tokenizer.json"
_WEIGHTS = "model*.safetensors"
_PATTERNS = (CONFIG, TOKENIZER, _WEIGHTS, SHARD_INDEX)


class EncoderRecord(NamedTuple):
    """What a saved model keeps of its encoder."""

    name: str  # on the hub, or a folder's relative path
    revision: str | None  # the hub's commit, or None for a folder
    layer: int  # whose vectors are used, counted from 1
    checksum: str  # of its files

    @classmethod
    def of(cls, stored: Any) -> "EncoderRecord":
        """Raises ValueError or TypeError if the stored fields are damaged."""
        record = cls(**stored)
        texts = record.name, record.checksum, "" if record.revision is None else record.revision
        if not all(isinstance(text, str) for text in texts) or type(record.layer) is not int or record.layer < 1:
            raise ValueError
        return record


class EncoderFiles(NamedTuple):
    record: EncoderRecord
    folder: str
    width: int  # of a vector
    vocabulary: int  # its number of subwords
    window: int  # the most subwords that it reads at once, the two that it adds included

    def copy_to(self, folder: str) -> None:
        os.makedirs(folder, exist_ok=True)
        for file in _files_in(self.folder):
            with writing(copy := os.path.join(folder, file.name)):
                shutil.copyfile(file, copy)


def find_encoder(name: StrPath) -> EncoderFiles:
    """The encoder in the folder of this name, or else the hub's newest."""
    _require_packages("--encoder")
    if os.path.isdir(name):
        return _inspected(os.path.abspath(name), os.fspath(name), None)
    if not isinstance(name, str) or not name or name.startswith(("/", ".")) or os.path.exists(name):
        raise OptionError(f"--encoder {os.fspath(name)}: there is no such folder")
    folder = _downloaded(
        name, None, f"check the name and the network, or name a folder; try {options.RECOMMENDED_ENCODER}"
    )
    return _inspected(folder, name, os.path.basename(folder))


def find_for_model(record: EncoderRecord, model: StrPath | BinaryIO) -> EncoderFiles:
    """The encoder that a model file names. A copy beside the file comes first, which needs no network."""
    if not isinstance(model, str | os.PathLike):
        return find_recorded(record, "the model", None)
    return find_recorded(
        record, os.fspath(model), os.path.join(os.path.dirname(os.path.abspath(model)), BESIDE_A_MODEL)
    )


def find_recorded(record: EncoderRecord, model: str, copy: str | None) -> EncoderFiles:
    """The very encoder that a model learned with. `copy` is a folder that may hold it."""
    _require_packages(f"{model}, which uses the encoder {record.name},")
    advice = f"put a copy of its files into {copy or record.name}"
    if copy and _checksum(copy) == record.checksum:
        folder = copy
    elif record.revision is not None:
        advice = advice if copy else "clear the hub's cache of it"
        folder = _downloaded(record.name, record.revision, f"{model} needs it, so check the network, or {advice}")
    elif folders := _likely_folders(record, copy):
        folder = next((one for one in folders if _checksum(one) == record.checksum), folders[0])
    else:
        raise InputError(model, None, f"its encoder is no longer in {recall(record.checksum) or record.name}; {advice}")
    if _checksum(folder) != record.checksum:
        raise InputError(model, None, f"the encoder in {folder} is not the one that it learned with; {advice}")
    return _inspected(folder, record.name, record.revision, record.layer)


def _likely_folders(record: EncoderRecord, copy: str | None) -> list[str]:
    """Where the encoder was last used, and its name in the current folder and in those above the model."""
    named = (os.path.join(parent, record.name) for parent in [Path.cwd(), *Path(copy or "").parents])
    return [folder for folder in (recall(record.checksum), *named) if folder and os.path.isdir(folder)]


def _require_packages(job: str) -> None:
    for package in PACKAGES:
        if not find_spec(package):
            raise missing_extra(job, package, "encoder")


@cache
def _downloaded(name: str, revision: str | None, advice: str) -> str:
    """The hub is asked once, so that all the steps of an experiment get one revision."""
    from huggingface_hub import snapshot_download
    from huggingface_hub.errors import GatedRepoError

    wanted: dict[str, Any] = {"revision": revision, "allow_patterns": list(_PATTERNS)}
    with _bars_only_if_ours_show():
        with suppress(OSError, ValueError):
            folder = revision and snapshot_download(name, local_files_only=True, **wanted)
            if folder and not _lacking(folder):
                return str(folder)
        try:
            return str(snapshot_download(name, **wanted))
        except Exception as error:  # the errors are those of whichever HTTP library this release uses
            if isinstance(error, GatedRepoError) or isinstance(error.__cause__, GatedRepoError):
                raise ReorderError(
                    f"the encoder {name} is gated: accept its terms at https://huggingface.co/{name}, "
                    "then log in with `hf auth login` or set HF_TOKEN"
                ) from None
            cause = str(error).strip().partition("\n")[0].partition(". ")[0].rstrip(".") or type(error).__name__
            raise ReorderError(f"cannot download the encoder {name} ({cause}); {advice}") from None


@contextmanager
def _bars_only_if_ours_show() -> Iterator[None]:
    from huggingface_hub import utils

    if progress.shows_bars() or utils.are_progress_bars_disabled():
        yield
        return
    utils.disable_progress_bars()
    try:
        yield
    finally:
        utils.enable_progress_bars()


def _files_in(folder: str) -> list[Path]:
    return [file for pattern in _PATTERNS for file in sorted(Path(folder).glob(pattern)) if file.is_file()]


def _lacking(folder: str) -> list[str]:
    files = _files_in(folder)
    return [name.replace("*", "") for name in _PATTERNS[:3] if not any(file.match(name) for file in files)]


def _checksum(folder: str) -> str:
    try:
        sums = [_file_sum(file, (status := file.stat()).st_size, status.st_ctime_ns) for file in _files_in(folder)]
    except OSError as error:
        raise InputError(error.filename or folder, None, f"cannot read the encoder: {error.strerror}") from None
    return hashlib.sha256(b"".join(sums)).hexdigest()


@cache
def _file_sum(path: Path, _size: int, _changed: int) -> bytes:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").digest()


def _inspected(folder: str, name: str, revision: str | None, layer: int | None = None) -> EncoderFiles:
    if lacking := _lacking(folder):
        cause = f"this encoder has no {' and no '.join(lacking)}; transformers writes these with save_pretrained"
        raise InputError(name, None, cause)
    checksum = _checksum(folder)
    _require_whole_weights(folder)
    layer, *sizes = read_sizes(folder, [file.name for file in _files_in(folder) if file.match(_WEIGHTS)], layer)
    if revision is None:
        remember(checksum, folder)
        name = _shareable(name)
    return EncoderFiles(EncoderRecord(name, revision, layer, checksum), folder, *sizes)


def _shareable(folder: str) -> str:
    """A folder's name as a model stores it. A path that leaves the current folder is cut to its last part."""
    path = Path(os.path.normpath(folder))
    return str(path) if path.name and not path.is_absolute() and ".." not in path.parts else Path(folder).resolve().name


def _require_whole_weights(folder: str) -> None:
    from safetensors import SafetensorError, safe_open

    for file in Path(folder).glob(_WEIGHTS):
        try:
            with safe_open(file, "numpy"):
                pass
        except (SafetensorError, OSError):
            raise InputError(str(file), None, "the encoder's weights are damaged; copy them again") from None
