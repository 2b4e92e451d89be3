"""The recipe's first step: find a user's files, and copy them under fixed names where they have changed.

Usage: python -m reordertools.experiment.stage FOLDER, with CORPUS, SRC, TGT and perhaps DEV, TEST, LINKS and
ENCODING in the environment. Each of train, dev and test gets .src, .tgt, .links and .conllu; the last two
are empty if the user has none.
"""

import filecmp
import json
import os
import re
import sys
from collections.abc import Iterator
from contextlib import ExitStack
from typing import NamedTuple

from reordertools import defaults
from reordertools.errors import OptionError, ReorderError, counted, warn
from reordertools.formats._conllu import parse_trees
from reordertools.formats._links import parse_links
from reordertools.formats._text import parse_text
from reordertools.formats.blocks import (
    ANY_NUMBER,
    BLOCK_BYTES,
    Block,
    LineReader,
    Reader,
    read_blocks,
    take_together,
)
from reordertools.formats.conllu import TreeReader
from reordertools.formats.output import open_output
from reordertools.formats.overwrites import Several, refuse_overwrites
from reordertools.formats.streams import COMPRESSED
from reordertools.runtime.files import scratch_folder
from reordertools.runtime.process import as_program

_KINDS = ("src", "tgt", "links", "conllu")
_STEP_FOLDERS = ("given", "data", "original", *defaults.SOURCE_MODELS, "learned", "moses")
_MOST_HELD_OUT = 1000


class Part(NamedTuple):
    files: dict[str, str]  # by kind
    start: int = 0
    end: int = ANY_NUMBER


def _existing(*names: str) -> str | None:
    paths = (name + suffix for name in names for suffix in ("", *COMPRESSED))
    return next(filter(os.path.isfile, paths), None)


def _files_of(prefix: str, source: str, target: str) -> dict[str, str]:
    found = {
        "src": _existing(f"{prefix}.{source}"),
        "tgt": _existing(f"{prefix}.{target}"),
        "links": _existing(f"{prefix}.links"),
        "conllu": _existing(f"{prefix}.{source}.conllu"),
    }
    for kind, language in (("src", source), ("tgt", target)):
        if not found[kind]:
            raise ReorderError(f"{prefix}.{language}: no such file; a prefix is a file's name without .{language}")
    return {kind: path for kind, path in found.items() if path}


def _find_parts(settings: dict[str, str]) -> dict[str, Part]:
    corpus, source, target = (settings.get(name, "") for name in ("CORPUS", "SRC", "TGT"))
    if not all(re.fullmatch(r"[\w.-]+", language) for language in (source, target)):
        raise OptionError("give the two languages as the files' endings, such as SRC=de TGT=en")
    tried = (corpus, f"{corpus}.train", os.path.join(corpus, "train"))
    corpus = next((prefix for prefix in tried if _existing(f"{prefix}.{source}")), corpus)
    train = _files_of(corpus, source, target)
    if settings.get("LINKS"):
        train["links"] = settings["LINKS"]
    parts = {}
    for name in ("dev", "test"):
        beside = corpus.removesuffix("train") + name if corpus.endswith("train") else f"{corpus}.{name}"
        if settings.get(name.upper()) or _existing(f"{beside}.{source}"):
            parts[name] = Part(_files_of(settings.get(name.upper()) or beside, source, target))
    end = ANY_NUMBER
    missing = [name for name in ("test", "dev") if name not in parts]
    if missing:
        end = sum(len(block.numbers) for block in read_blocks(LineReader(train["src"], _encoding(settings))))
        size = max(1, min(_MOST_HELD_OUT, end // 10))
        if end <= size * len(missing):
            raise ReorderError(
                f"{train['src']} has {counted(end, 'line')}: too few to set some aside; give DEV and TEST"
            )
        for name in missing:
            parts[name] = Part(train, end - size, end if name != missing[0] else ANY_NUMBER)
            end -= size
    return {"train": Part(train, 0, end), **parts}


def _encoding(settings: dict[str, str]) -> str:
    return settings.get("ENCODING") or defaults.ENCODING


def _chunks(part: Part, encoding: str) -> Iterator[dict[str, Block]]:
    lines = {kind: LineReader(path, encoding) for kind, path in part.files.items()}
    readers: list[Reader] = [TreeReader(reader) if kind == "conllu" else reader for kind, reader in lines.items()]
    for end in (part.start, part.end):
        while (left := end - readers[0].taken) and (chunk := take_together(readers, left, BLOCK_BYTES)):
            if end == part.end:
                yield dict(zip(lines, chunk, strict=True))


def _checked(chunk: dict[str, Block]) -> dict[str, bytes]:
    source, target = parse_text(chunk["src"]), parse_text(chunk["tgt"])
    clean = {"src": source.to_bytes(), "tgt": target.to_bytes()}
    if "links" in chunk:
        links = parse_links(chunk["links"])
        links.require_within(source.lengths(), target.lengths())
        clean["links"] = links.to_bytes()
    if "conllu" in chunk:
        words = parse_trees(chunk["conllu"]).sentences
        if words.to_bytes() != clean["src"]:
            line = next(at for at in range(len(words)) if words[at] != source[at])
            place = f"{source.block.name}:{source.block.numbers[line]}"
            raise words.block.error(line, f"the tree's words are not those at {place}; parse that text again")
        clean["conllu"] = chunk["conllu"].data
    return clean


def _refuse_overwriting(parts: dict[str, Part], work: str) -> None:
    """With `CORPUS=data/train WORK=.`, the recipe's `data/train.links` would be the user's own."""
    written = [
        os.path.join(work, step, f"{name}.{kind}") for step in _STEP_FOLDERS for name in parts for kind in _KINDS
    ]
    read = [path for part in parts.values() for path in part.files.values()]
    refuse_overwrites({"corpus": Several(read)}, {"experiment (WORK)": Several(written)})


def stage(folder: str, settings: dict[str, str]) -> None:
    parts = _find_parts(settings)
    states = [
        (
            part,
            [(os.path.abspath(path), os.path.getsize(path), os.stat(path).st_mtime_ns) for path in part.files.values()],
        )
        for part in parts.values()
    ]
    manifest, manifest_path = json.dumps([states, _encoding(settings)]), os.path.join(folder, "manifest.json")
    names = [f"{name}.{kind}" for name in parts for kind in _KINDS]
    if not os.path.exists(manifest_path):  # or else what is there is our own, which a user may feed back
        _refuse_overwriting(parts, os.path.dirname(folder))
    os.makedirs(folder, exist_ok=True)
    if all(os.path.exists(os.path.join(folder, name)) for name in [*names, "manifest.json"]):
        with open(manifest_path, encoding="utf-8") as file:
            if file.read() == manifest:
                return
    with scratch_folder(folder) as drafts:
        for name, part in parts.items():
            with ExitStack() as stack:
                outs = {kind: stack.enter_context(open_output(f"{drafts}/{name}.{kind}")) for kind in _KINDS}
                for chunk in _chunks(part, _encoding(settings)):
                    for kind, data in _checked(chunk).items():
                        outs[kind].write(data)
            if part.start:
                warn(f"no {name} set was given, so it is cut from the corpus's end, from line {part.start + 1}")
        for name in names:
            draft, final = os.path.join(drafts, name), os.path.join(folder, name)
            if not os.path.exists(final) or not filecmp.cmp(draft, final, shallow=False):
                os.replace(draft, final)
    with open_output(manifest_path) as out:
        out.write(manifest.encode())


if __name__ == "__main__":
    with as_program("recipe"):
        stage(sys.argv[1], dict(os.environ))
