"""Finding a corpus's train, dev and test sets among a user's files."""

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from reordertools.errors import ReorderError, counted, warn
from reordertools.experiment.settings import Settings
from reordertools.formats.blocks import ANY_NUMBER, BLOCK_BYTES, Block, LineReader, Reader, take_together
from reordertools.formats.conllu import TreeReader
from reordertools.formats.links import links_reader
from reordertools.formats.pasted import pair_separator, split_pairs
from reordertools.formats.streams import COMPRESSED
from reordertools.text.tokenizing import is_blank

_MOST_HELD_OUT = 1000
_READERS: dict[str, Callable[[LineReader], Reader]] = {"conllu": TreeReader, "links": links_reader}

Files = dict[str, str]  # by kind: src and tgt, or pairs; perhaps links and conllu


class Part(NamedTuple):
    files: Files
    spans: Sequence[range] = (range(ANY_NUMBER),)  # the pairs that belong to it, counted from 0

    @property
    def first_file(self) -> str:
        return next(iter(self.files.values()))

    def chunks(self, encoding: str) -> Iterator[dict[str, Block]]:
        """A file of pairs comes as src and tgt."""
        lines = {kind: LineReader(path, encoding) for kind, path in self.files.items()}
        readers: list[Reader] = [_READERS[kind](file) if kind in _READERS else file for kind, file in lines.items()]
        separator = pair_separator(lines["pairs"].peek()) if "pairs" in lines else None
        for span in self.spans:
            for end in (span.start, span.stop):
                while (left := end - readers[0].taken) and (chunk := take_together(readers, left, BLOCK_BYTES)):
                    if end == span.stop:
                        blocks = dict(zip(lines, chunk, strict=True))
                        if separator:
                            blocks["src"], blocks["tgt"] = split_pairs(blocks.pop("pairs"), separator)
                        yield blocks

    def usable_pairs(self, encoding: str) -> Iterator[tuple[int, str, str]]:
        """The pairs that have both sides, each with its line's number."""
        for chunk in self.chunks(encoding):
            pairs = zip(chunk["src"].numbers, chunk["src"].lines(), chunk["tgt"].lines(), strict=True)
            yield from (pair for pair in pairs if not is_blank(pair[1]) and not is_blank(pair[2]))


def find_files(settings: Settings) -> dict[str, Files]:
    """Of train, and of dev and test if the user has them."""
    corpus = settings.corpus
    tried = (corpus, f"{corpus}.train", os.path.join(corpus, "train"))
    corpus = next((prefix for prefix in tried if _existing(f"{prefix}.{settings.src}")), corpus)
    found = {"train": _files_of(corpus, settings) | ({"links": settings.links} if settings.links else {})}
    for name, given in (("dev", settings.dev), ("test", settings.test)):
        if prefix := given or _beside(corpus, name, settings.src):
            found[name] = _files_of(prefix, settings)
    return found


def cut_parts(files: dict[str, Files], encoding: str) -> dict[str, Part]:
    """A set that is missing is cut from the last usable pairs of the training files."""
    parts = {name: Part(found) for name, found in files.items()}
    if not (missing := [name for name in ("dev", "test") if name not in parts]):
        return parts
    train = parts["train"]
    numbered = deque(enumerate((line for line, _, _ in train.usable_pairs(encoding)), 1), 2 * _MOST_HELD_OUT)
    count = numbered[-1][0] if numbered else 0
    size = max(1, min(_MOST_HELD_OUT, count // 10))
    if count <= size * len(missing):
        usable = counted(count, "usable pair")
        raise ReorderError(f"{train.first_file} has {usable}: too few to set some aside; give DEV and TEST")
    held_out = [line - 1 for _, line in numbered][-size * len(missing) :]
    for name, start in zip(missing, range(0, len(held_out), size), strict=True):
        parts[name] = Part(train.files, [range(at, at + 1) for at in held_out[start : start + size]])
        warn(f"no {name} set was given, so it is cut from the corpus's end, from line {held_out[start] + 1}")
    gaps = (range(before + 1, after) for before, after in pairwise([-1, *held_out, ANY_NUMBER]))
    return parts | {"train": Part(train.files, list(filter(None, gaps)))}


def _existing(name: str) -> str | None:
    return next(filter(os.path.isfile, (name + suffix for suffix in ("", *COMPRESSED))), None)


def _beside(corpus: str, name: str, source: str) -> str | None:
    """`dev` for `train`, `corpus.dev` for `corpus`, and `dev.tsv` for `train.tsv.gz`."""
    if _existing(f"{corpus}.{source}"):
        prefix = corpus.removesuffix("train") + name if corpus.endswith("train") else f"{corpus}.{name}"
        return prefix if _existing(f"{prefix}.{source}") else None
    folder, file = os.path.split(os.path.splitext(corpus)[0] if corpus.endswith(COMPRESSED) else corpus)
    return _existing(os.path.join(folder, file.replace("train", name))) if "train" in file else None


def _files_of(prefix: str, settings: Settings) -> Files:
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
