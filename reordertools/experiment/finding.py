"""Finding a corpus's train, dev and test sets among a user's files."""

import os
from collections.abc import Callable, Iterator
from typing import NamedTuple

from reordertools.errors import ReorderError, counted
from reordertools.experiment.settings import Settings
from reordertools.formats.blocks import ANY_NUMBER, BLOCK_BYTES, Block, LineReader, Reader, take_together
from reordertools.formats.conllu import TreeReader
from reordertools.formats.links import links_reader
from reordertools.formats.pasted import pair_separator, split_pairs
from reordertools.formats.streams import COMPRESSED

_MOST_HELD_OUT = 1000
_READERS: dict[str, Callable[[LineReader], Reader]] = {"conllu": TreeReader, "links": links_reader}


class Part(NamedTuple):
    files: dict[str, str]  # by kind: src and tgt, or pairs; perhaps links and conllu
    start: int = 0
    end: int = ANY_NUMBER

    @property
    def first_file(self) -> str:
        return next(iter(self.files.values()))

    def chunks(self, encoding: str) -> Iterator[dict[str, Block]]:
        """A file of pairs comes as src and tgt."""
        lines = {kind: LineReader(path, encoding) for kind, path in self.files.items()}
        readers: list[Reader] = [_READERS[kind](file) if kind in _READERS else file for kind, file in lines.items()]
        separator = pair_separator(lines["pairs"].peek()) if "pairs" in lines else None
        for end in (self.start, self.end):
            while (left := end - readers[0].taken) and (chunk := take_together(readers, left, BLOCK_BYTES)):
                if end == self.end:
                    blocks = dict(zip(lines, chunk, strict=True))
                    if separator:
                        blocks["src"], blocks["tgt"] = split_pairs(blocks.pop("pairs"), separator)
                    yield blocks


def find_parts(settings: Settings) -> dict[str, Part]:
    corpus = settings.corpus
    tried = (corpus, f"{corpus}.train", os.path.join(corpus, "train"))
    corpus = next((prefix for prefix in tried if _existing(f"{prefix}.{settings.src}")), corpus)
    train = _files_of(corpus, settings)
    if settings.links:
        if not os.path.isfile(settings.links):
            raise ReorderError(f"{settings.links}: no such file of links")
        train["links"] = settings.links
    parts = {}
    for name, given in (("dev", settings.dev), ("test", settings.test)):
        if prefix := given or _beside(corpus, name, settings.src):
            parts[name] = Part(_files_of(prefix, settings))
    end = ANY_NUMBER
    if missing := [name for name in ("test", "dev") if name not in parts]:
        first = Part(train).first_file
        end = sum(len(chunk["src"].numbers) for chunk in Part(train).chunks(settings.encoding))
        size = max(1, min(_MOST_HELD_OUT, end // 10))
        if end <= size * len(missing):
            raise ReorderError(f"{first} has {counted(end, 'line')}: too few to set some aside; give DEV and TEST")
        for name in missing:
            parts[name] = Part(train, end - size, end if name != missing[0] else ANY_NUMBER)
            end -= size
    return {"train": Part(train, 0, end), **parts}


def _existing(name: str) -> str | None:
    return next(filter(os.path.isfile, (name + suffix for suffix in ("", *COMPRESSED))), None)


def _beside(corpus: str, name: str, source: str) -> str | None:
    """`dev` for `train`, `corpus.dev` for `corpus`, and `dev.tsv` for `train.tsv.gz`."""
    if _existing(f"{corpus}.{source}"):
        prefix = corpus.removesuffix("train") + name if corpus.endswith("train") else f"{corpus}.{name}"
        return prefix if _existing(f"{prefix}.{source}") else None
    folder, file = os.path.split(os.path.splitext(corpus)[0] if corpus.endswith(COMPRESSED) else corpus)
    return _existing(os.path.join(folder, file.replace("train", name))) if "train" in file else None


def _files_of(prefix: str, settings: Settings) -> dict[str, str]:
    source, target = settings.src, settings.tgt
    if not _existing(f"{prefix}.{source}") and (pairs := _existing(prefix)):
        return {"pairs": pairs}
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
