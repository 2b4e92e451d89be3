"""An encoder's files: in a folder, on the Hugging Face hub, or as a saved model names them.

Its `config.json` is checked, so that `transformers` loads only the files that our checksum covers.
"""

import hashlib
import json
import os
import shutil
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from reordertools.base import options
from reordertools.base.errors import InputError, OptionError, ReorderError, missing_extra
from reordertools.base.io.streams import StrPath, hash_of
from reordertools.base.io.temporary import writing
from reordertools.base.runtime import progress
from reordertools.base.storage.locations import recall, remember
from . import BESIDE_A_MODEL, PACKAGES

CONFIG, TOKENIZER, SHARD_INDEX = "config.json", "tokenizer.json", "model.safetensors.index.json"
_WEIGHTS = "model*.safetensors"
_PATTERNS = (CONFIG, TOKENIZER, _WEIGHTS, SHARD_INDEX)
# In these, the first layers alone give what they give inside the whole network.
_FAMILIES = ("bert", "distilbert", "roberta", "xlm-roberta")
_ONLY_SAFETENSORS = "we load only model*.safetensors, and never a pickle"
# The keys that must be unset, each with the reason.
_REFUSED = {
    "configuration_files": "it names other configuration files; put the settings into this one",
    "quantization_config": "the model is quantised; use the model that it was made from",
    "is_decoder": "the model is a decoder, which cannot see the words after a word; use an encoder",
}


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
    advice = f"check the name and the network, or name a folder; try {options.RECOMMENDED_ENCODER}"
    folder = _downloaded(name, None, advice)
    return _inspected(folder, name, os.path.basename(folder))


def find_for_model(record: EncoderRecord, model: StrPath | BinaryIO) -> EncoderFiles:
    """The encoder that a model file names. A copy beside the file comes first, which needs no network."""
    if not isinstance(model, str | os.PathLike):
        return find_recorded(record, "the model", None)
    return find_recorded(record, os.fspath(model), str(Path(os.path.abspath(model)).with_name(BESIDE_A_MODEL)))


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
    return bytes.fromhex(hash_of(path))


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


def read_sizes(folder: str, weights: Collection[str], layer: int | None) -> tuple[int, ...]:
    """Return the layer, width, vocabulary and window. `weights` names the files that the checksum covers."""
    _require_known_shards(Path(folder, SHARD_INDEX), weights)
    if (adapter := Path(folder, "adapter_config.json")).exists():
        raise InputError(str(adapter), None, "an adapter is not supported; merge it into the model's weights")
    path = Path(folder, CONFIG)
    try:
        config = json.loads(path.read_bytes())
        if cause := _why_refused(config, weights):
            raise InputError(str(path), None, cause)
        return _sizes_in(config, layer)
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError):
        raise InputError(str(path), None, "this does not describe an encoder; copy it again") from None


def _require_known_shards(index: Path, weights: Collection[str]) -> None:
    if not index.exists():
        return
    try:
        others = set(json.loads(index.read_bytes())["weight_map"].values()).difference(weights)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError(str(index), None, "this is no index of weights, or it is damaged; copy it again") from None
    if others:
        cause = f"it names {min(map(repr, others))}, which is not among the folder's weights; {_ONLY_SAFETENSORS}"
        raise InputError(str(index), None, cause)


def _why_refused(config: Any, weights: Collection[str]) -> str | None:
    if (family := config["model_type"]) not in _FAMILIES:
        return f"the model is of the type {family}, but an encoder must be one of {', '.join(_FAMILIES)}"
    if (named := config.get("transformers_weights")) not in (None, SHARD_INDEX, *weights):
        return f"transformers_weights names {named!r}; {_ONLY_SAFETENSORS}"
    if (positions := config.get("position_embedding_type")) not in (None, "absolute"):
        return f"position_embedding_type is {positions!r}, which transformers would ignore; only 'absolute' works"
    return next((f"{key} is set, so {cause}" for key, cause in _REFUSED.items() if config.get(key)), None)


def _sizes_in(config: Any, layer: int | None) -> tuple[int, ...]:
    family = config["model_type"]
    keys = ("dim", "n_layers") if family == "distilbert" else ("hidden_size", "num_hidden_layers")
    width, layers, vocabulary = (int(config[key]) for key in (*keys, "vocab_size"))
    # RoBERTa's first two positions are not for words.
    window = int(config["max_position_embeddings"]) - 2 * family.endswith("roberta")
    layer = layer or _best_layer(layers, config.get("architectures") or [])
    if min(width, layer) < 1 or layer > layers or window < 3:
        raise ValueError
    return layer, width, vocabulary, window


def _best_layer(layers: int, architectures: list[str]) -> int:
    """The last layers serve the task that the network was trained for, and more of them do if it compares sentences."""
    fills_gaps = any(name.endswith("ForMaskedLM") for name in architectures)
    return -(-2 * layers // 3) if fills_gaps else -(-layers // 2)
