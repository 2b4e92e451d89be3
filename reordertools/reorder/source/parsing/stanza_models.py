"""Finding, downloading and loading Stanza's models."""

import hashlib
import importlib.metadata
import importlib.util
import json
import os
import shutil
import warnings
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from reordertools.base.errors import ReorderError, missing_extra, warn
from reordertools.base.io.streams import hash_of
from reordertools.text.corpora.languages import is_traditional_chinese, language_code


class StanzaModel(NamedTuple):
    language: str
    folder: str | None  # None: Stanza's own, filled by its download
    device: str


def require_stanza() -> None:
    if importlib.util.find_spec("stanza") is None:
        raise missing_extra("parsing", "Stanza", "parse")


@cache
def pipeline_of(model: StanzaModel, processors: str, is_tokenised: bool = True) -> Any:
    """Text that is not tokenised is still taken as one sentence a paragraph."""
    require_stanza()
    # Before the slow import.
    language = model.language if model.folder is None else _require_language(model.language, model.folder)
    import torch

    # Each worker has one core; and sums that are split over threads could change a tree with --jobs.
    torch.set_num_threads(1)
    options = {
        "processors": processors,
        "tokenize_pretokenized" if is_tokenised else "tokenize_no_ssplit": True,
        "logging_level": "FATAL",
        "device": model.device,
    }
    try:
        if model.folder is None:
            return _load_or_download(language, options)
        return _load(language, model.folder, None, options)
    except Exception as error:  # Stanza, PyTorch and the download each have their own
        reason = (str(error).strip().splitlines() or [type(error).__name__])[0][:160]
        where = f" from {model.folder}" if model.folder else ""
        raise ReorderError(
            f"cannot load Stanza's {model.language!r} models{where} on {model.device} ({reason}); "
            f"{_how_to_download(model.language)}"
        ) from None


def _load(language: str, folder: str, download: str | None, options: dict[str, Any]) -> Any:
    import stanza

    with warnings.catch_warnings(action="ignore"):
        return stanza.Pipeline(language, dir=folder, download_method=download, **options)


def _load_or_download(language: str, options: dict[str, Any]) -> Any:
    from filelock import FileLock
    from stanza.models.common.constant import lcode2lang

    home = _home()
    with suppress(Exception):  # a file may be missing, or another worker may be halfway through writing it
        return _load(_code_of(language, _resources(home)), home, None, options)
    os.makedirs(home, exist_ok=True)
    with FileLock(os.path.join(home, ".reordertools.lock")):  # one worker downloads, the others wait
        if not has_models(language, home):
            warn(f"downloading Stanza's {language!r} models into {home}; this happens once")
        known = {code: {"lang_name": name} for code, name in lcode2lang.items()}  # there may be no list of models yet
        return _load(_code_of(language, known), home, "reuse_resources", options)


def _home() -> str:
    from stanza.resources.common import DEFAULT_MODEL_DIR

    return str(DEFAULT_MODEL_DIR)


def _resources(folder: str) -> dict[str, Any]:
    with open(os.path.join(folder, "resources.json"), encoding="utf-8") as file:
        return {code: entry for code, entry in json.load(file).items() if isinstance(entry, dict)}


def _code_of(language: str, resources: dict[str, Any]) -> str:
    """Stanza's own code or name comes first, and then any other usual name."""
    name = language.strip().lower()
    by_name = {entry.get("lang_name", "").lower(): code for code, entry in resources.items()}
    if name not in resources and name not in by_name:
        name = "zh-hant" if is_traditional_chinese(name) else language_code(name) or name
    return str(resources[name].get("alias", name)) if name in resources else by_name.get(name, name)


def _require_language(language: str, folder: str) -> str:
    """Returns its code, which names its own folder."""
    try:
        code = _code_of(language, _resources(folder))
    except (OSError, ValueError):
        raise ReorderError(
            f"{folder}: no resources.json, so this is not a Stanza folder; {_how_to_download(language)}"
        ) from None
    if not os.path.isdir(os.path.join(folder, code)):
        raise ReorderError(f"{folder}: no models for the language {language!r}; {_how_to_download(language)}")
    return code


def _how_to_download(language: str) -> str:
    command = f'''python -c "import stanza; stanza.download({language!r}, model_dir='DIR')"'''
    return f"with a network, run `{command}`, then pass --stanza-dir DIR"


@cache
def has_processor(model: StanzaModel, processor: str) -> bool:
    """Whether a loaded model's language has one: in the user's folder, or else to download."""
    folder = model.folder or _home()
    code = _require_language(model.language, folder)
    is_listed = processor in _resources(folder)[code]
    return is_listed and (model.folder is None or any(Path(model.folder, code, processor).glob("*.pt")))


def has_models(language: str, folder: str) -> bool:
    try:
        return bool(_require_language(language, folder))
    except ReorderError:
        return False


def model_files(language: str, folder: str | None) -> list[str]:
    """The model files of one language in a Stanza folder; the list is empty if it has none."""
    if not folder or not has_models(language, folder):
        return []
    models = Path(folder, _require_language(language, folder)).rglob("*")
    return [os.path.join(folder, "resources.json"), *map(str, filter(Path.is_file, models))]


def models_checksum(model: StanzaModel) -> str:
    """A hash of Stanza's version and of the language's model files, which together decide the trees."""
    require_stanza()
    total = hashlib.sha256(importlib.metadata.version("stanza").encode())
    for path in sorted(model_files(model.language, model.folder or _home())):
        with suppress(OSError):  # loading says what is wrong, if the file is needed
            total.update(os.fsencode(os.path.basename(path)) + bytes.fromhex(hash_of(path)))
    return total.hexdigest()


def copy_models(language: str, folder: str | None, copy: str) -> None:
    """Make a Stanza folder with one language of another, or of the one that Stanza downloads to."""
    folder = folder or _home()
    _require_language(language, folder)
    for path in model_files(language, folder):
        place = Path(copy, os.path.relpath(path, folder))
        place.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, place)  # without its mode, which may be read-only
