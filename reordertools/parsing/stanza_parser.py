"""Stanza as a parser of text that is already tokenised."""

import html
import importlib.util
import json
import os
import re
import shutil
import warnings
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from reordertools.errors import ReorderError, missing_extra, warn
from reordertools.formats.conllu import Token
from reordertools.parsing.stanza_shortcuts import shortcuts

_PROCESSORS = "tokenize,pos,lemma,depparse"
# Stanza pads each batch to its longest sentence. Sorted, small batches waste little and stay in the cache.
_BATCH_WORDS = 800
_ESCAPE = re.compile(r"&(?:amp|lt|gt|apos|quot|bar|bra|ket|#\d{1,6});")
_MOSES_ESCAPES = {"&bar;": "|", "&bra;": "[", "&ket;": "]"}


class StanzaModel(NamedTuple):
    language: str
    folder: str | None  # None: Stanza's own, filled by its download
    device: str


def require_stanza() -> None:
    if importlib.util.find_spec("stanza") is None:
        raise missing_extra("parsing", "Stanza", "parse")


def unescape(token: str) -> str:
    """The characters that Moses's `&apos;` and the like stand for."""
    return _ESCAPE.sub(lambda match: _MOSES_ESCAPES.get(match[0]) or html.unescape(match[0]) or match[0], token)


def parse_sentences(model: StanzaModel, sentences: Sequence[Sequence[str]]) -> list[list[Token]]:
    """A tree for each sentence, none of which may be empty."""
    trees: list[list[Token]] = [[] for _ in sentences]
    if not sentences:
        return trees
    pipeline = _pipeline(model)
    for batch in _batches([len(words) for words in sentences]):
        with warnings.catch_warnings(action="ignore"), shortcuts():
            document = pipeline([[_shown(word) for word in sentences[number]] for number in batch])
        for number, parsed in zip(batch, document.sentences, strict=True):
            trees[number] = [
                Token(
                    form,
                    word.head - 1,
                    word.upos or "_",
                    word.deprel or "_",
                    word.feats or "_",
                    word.xpos or "_",
                )
                for form, word in zip(sentences[number], parsed.words, strict=True)
            ]
    return trees


def _shown(word: str) -> str:
    word = unescape(word)
    return word[:200] if word.strip() else "_"  # Stanza has no use for blank or endless words


def _batches(lengths: list[int]) -> list[list[int]]:
    batches: list[list[int]] = [[]]
    for number in sorted(range(len(lengths)), key=lengths.__getitem__):
        if batches[-1] and (len(batches[-1]) + 1) * lengths[number] > _BATCH_WORDS:
            batches.append([])
        batches[-1].append(number)
    return batches


@cache
def _pipeline(model: StanzaModel) -> Any:
    require_stanza()
    import stanza
    import torch
    from filelock import FileLock

    # Each worker has one core; and sums that are split over threads could change a tree with --jobs.
    torch.set_num_threads(1)
    options = {
        "processors": _PROCESSORS,
        "tokenize_pretokenized": True,
        "logging_level": "FATAL",
        "device": model.device,
    }
    try:
        if model.folder is not None:
            _require_language(model.language, model.folder)
            with warnings.catch_warnings(action="ignore"):
                return stanza.Pipeline(model.language, dir=model.folder, download_method=None, **options)
        home = stanza.resources.common.DEFAULT_MODEL_DIR
        os.makedirs(home, exist_ok=True)
        with FileLock(os.path.join(home, ".reordertools.lock")):  # one worker downloads, the others wait
            if not any(name.startswith(model.language) for name in os.listdir(home)):
                warn(f"downloading Stanza's {model.language!r} models into {home}; this happens once")
            with warnings.catch_warnings(action="ignore"):
                return stanza.Pipeline(model.language, download_method="reuse_resources", **options)
    except ReorderError:
        raise
    except Exception as error:  # Stanza, PyTorch and the download each have their own
        reason = (str(error).strip().splitlines() or [type(error).__name__])[0][:160]
        where = f" from {model.folder}" if model.folder else ""
        raise ReorderError(
            f"cannot load Stanza's {model.language!r} models{where} on {model.device} ({reason}); "
            f"{_how_to_download(model.language)}"
        ) from None


def _require_language(language: str, folder: str) -> str:
    """Returns the name of the language's own folder."""
    try:
        with open(os.path.join(folder, "resources.json"), encoding="utf-8") as file:
            resources = json.load(file)
    except OSError:
        raise ReorderError(
            f"{folder}: no resources.json, so this is not a Stanza folder; {_how_to_download(language)}"
        ) from None
    name: str = resources.get(language, {}).get("alias", language)
    if not os.path.isdir(os.path.join(folder, name)):
        raise ReorderError(f"{folder}: no models for the language {language!r}; {_how_to_download(language)}")
    return name


def _how_to_download(language: str) -> str:
    return (
        f"with a network, run `python -c \"import stanza; stanza.download({language!r}, model_dir='DIR')\"`, "
        "then pass --stanza-dir DIR"
    )


def has_models(language: str, folder: str) -> bool:
    try:
        return bool(_require_language(language, folder))
    except ReorderError:
        return False


def copy_models(language: str, folder: str, copy: str) -> None:
    """Make a Stanza folder with one language of another."""
    os.mkdir(copy)
    shutil.copyfile(os.path.join(folder, "resources.json"), os.path.join(copy, "resources.json"))
    name = _require_language(language, folder)
    for path in filter(Path.is_file, Path(folder, name).rglob("*")):
        place = Path(copy, path.relative_to(folder))
        place.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, place)  # without its mode, which may be read-only
