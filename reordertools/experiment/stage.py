"""The first step: find the train, dev and test sets among a user's files, check them, and copy them under fixed names.

Each of train, dev and test gets .src, .tgt, .links and .conllu in `given`; the last two are empty if the user
has none. Raw text goes to `given/raw` instead, and later steps make the tokens in `given` from it.
"""

import os
import zlib
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice, pairwise
from typing import NamedTuple

from reordertools.base.errors import InputError, OptionError, ReorderError, counted, warn
from reordertools.base.formats._links import parse_links
from reordertools.base.formats._text import parse_text
from reordertools.base.formats.links import links_reader
from reordertools.base.formats.pasted import holds_several
from reordertools.base.formats.trees._conllu import parse_trees
from reordertools.base.formats.trees.conllu import TreeReader
from reordertools.base.io.blocks import ANY_NUMBER, BLOCK_BYTES, Block, LineReader, Reader, take_together
from reordertools.base.io.decoding import COMPRESSED
from reordertools.base.io.output import open_outputs
from reordertools.text.clean import why_no_pair
from reordertools.text.corpora.corpus_files import existing, side_of
from reordertools.text.corpora.pairs import open_pairs
from reordertools.text.corpora.records import Sides
from reordertools.text.rawness import rawness_of
from reordertools.text.scripts import WITHOUT_SPACES, language_by_script, language_of, normalize
from .runner.steps import Output, Step, UserInput
from .settings import PARTS, Settings

_MOST_HELD_OUT = 1000
_READERS: dict[str, Callable[[LineReader], Reader]] = {"links": links_reader, "conllu": TreeReader}

Files = dict[str, str]  # by kind: src and tgt, or pairs; perhaps links and conllu
SIDES = ("src", "tgt")
ANNOTATIONS = ("links", "conllu")
_KINDS = SIDES + ANNOTATIONS


class Part(NamedTuple):
    corpora: Sequence[Files]  # read one after the other
    sides: Sides
    encoding: str | None
    spans: Sequence[range] = (range(ANY_NUMBER),)  # the pairs that belong to it, counted from 0

    @property
    def paths(self) -> list[str]:
        return [path for files in self.corpora for path in files.values()]

    def has(self, kind: str) -> bool:
        return all(kind in files for files in self.corpora)

    def without(self, *kinds: str) -> "Part":
        corpora = [{kind: path for kind, path in files.items() if kind not in kinds} for files in self.corpora]
        return self._replace(corpora=corpora)

    def openings(self) -> Iterator[dict[str, Block]]:
        """The first chunk of each of its corpora, whichever set its pairs belong to."""
        for files in self.corpora:
            yield from islice(Part([files], self.sides, self.encoding).chunks(), 1)

    def chunks(self, warns: bool = False) -> Iterator[dict[str, Block]]:
        """The chunks of this set. Its two sides are under `src` and `tgt`, whatever form the files have.

        If it `warns`, a set that reaches its files' end counts the units that they mark as no pairs.
        """
        done = 0  # the pairs of earlier corpora
        for files in self.corpora:
            texts = [path for kind, path in files.items() if kind not in _READERS]
            pairs, kinds = open_pairs(texts, self.encoding, self.sides), [*filter(files.__contains__, _READERS)]
            readers = [*pairs.readers, *(_READERS[kind](LineReader(files[kind], self.encoding)) for kind in kinds)]
            for span in self.spans:
                for chunk in _chunks_in(readers, span.start - done, span.stop - done):
                    yield dict(zip(("src", "tgt", *kinds), pairs.layout.split(chunk), strict=True))
            done += readers[0].taken
            if warns and self.spans[-1].stop == ANY_NUMBER:
                pairs.warn()

    def pairs(self) -> Iterator[tuple[str, str]]:
        for chunk in self.chunks():
            yield from zip(chunk["src"].lines(), chunk["tgt"].lines(), strict=True)

    def usable_pairs(self) -> Iterator[tuple[int, str, str]]:
        """The pairs that have a sentence on both sides, each with its place among all the pairs."""
        return ((at, *pair) for at, pair in enumerate(self.pairs()) if not why_no_pair(*pair))


def _chunks_in(readers: Sequence[Reader], start: int, stop: int) -> Iterator[tuple[Block, ...]]:
    """The records from `start` up to `stop`, as far as the readers have them."""
    for end in (start, stop):
        while (left := end - readers[0].taken) > 0 and (chunk := take_together(readers, left, BLOCK_BYTES)):
            if end == stop:
                yield chunk


def find_files(settings: Settings) -> dict[str, list[Files]]:
    """The files of each training corpus, and those of the dev and test sets if the user has them."""
    corpora = [_training_prefix(corpus, settings.src) for corpus in settings.corpus]
    links = {"links": settings.links} if settings.links else {}
    found = {"train": [_files_of(prefix, settings) | links for prefix in corpora]}
    for name, given in (("dev", settings.dev), ("test", settings.test)):
        prefixes = [given] if given else dict.fromkeys(_beside(one, name, settings.src) for one in corpora)
        if files := [_files_of(prefix, settings) for prefix in prefixes if prefix]:
            found[name] = files
    return found


def _training_prefix(corpus: str, source: str) -> str:
    tried = (corpus, f"{corpus}.train", os.path.join(corpus, "train"))
    return next((prefix for prefix in tried if side_of(prefix, source, "src")), corpus)


def _whole_part(corpora: list[Files], settings: Settings) -> Part:
    """Links and trees are used only if every corpus has them."""
    part = Part(corpora, Sides(settings.src, settings.tgt), settings.encoding)
    for kind in _READERS:
        if not part.has(kind) and (some := [files[kind] for files in corpora if kind in files]):
            warn(f"{some[0]} is not used, since another corpus has no such file")
            part = part.without(kind)
    return part


def cut_parts(files: dict[str, list[Files]], settings: Settings) -> dict[str, Part]:
    """A set that is missing is cut from the last usable pairs of the training files."""
    parts = {name: _whole_part(found, settings) for name, found in files.items()}
    if not (missing := [name for name in ("dev", "test") if name not in parts]):
        return parts
    train = parts["train"]
    numbered = deque(enumerate((at for at, _, _ in train.usable_pairs()), 1), 2 * _MOST_HELD_OUT)
    count = numbered[-1][0] if numbered else 0
    size = max(1, min(_MOST_HELD_OUT, count // 10))
    if count <= size * len(missing):
        usable = counted(count, "usable pair")
        raise ReorderError(f"{train.paths[0]} has {usable}: too few to set some aside; give DEV and TEST")
    held_out = [at for _, at in numbered][-size * len(missing) :]
    for name, start in zip(missing, range(0, len(held_out), size), strict=True):
        parts[name] = train._replace(spans=[range(at, at + 1) for at in held_out[start : start + size]])
        warn(f"no {name} set was given, so it is cut from the corpus's end, from pair {held_out[start] + 1}")
    gaps = (range(before + 1, after) for before, after in pairwise([-1, *held_out, ANY_NUMBER]))
    return parts | {"train": train._replace(spans=list(filter(None, gaps)))}


def _beside(corpus: str, name: str, source: str) -> str | None:
    """`dev` for `train`, `corpus.dev` for `corpus`, and `dev.tsv` for `train.tsv.gz`."""
    if side_of(corpus, source, "src"):
        prefix = corpus.removesuffix("train") + name if corpus.endswith("train") else f"{corpus}.{name}"
        return prefix if side_of(prefix, source, "src") else None
    folder, file = os.path.split(os.path.splitext(corpus)[0] if corpus.endswith(COMPRESSED) else corpus)
    return existing(os.path.join(folder, file.replace("train", name))) if "train" in file else None


def _files_of(prefix: str, settings: Settings) -> Files:
    source, target = settings.src, settings.tgt
    if not side_of(prefix, source, "src") and (pairs := existing(prefix)):
        return {"pairs": pairs}
    found = {
        "src": side_of(prefix, source, "src"),
        "tgt": side_of(prefix, target, "ref"),
        "links": existing(f"{prefix}.links"),
        "conllu": existing(f"{prefix}.{source}.conllu"),
    }
    for kind, language in (("src", source), ("tgt", target)):
        if not found[kind]:
            raise ReorderError(f"{prefix}.{language}: no such file; a prefix is a file's name without .{language}")
    return {kind: path for kind, path in found.items() if path}


class Corpus(NamedTuple):
    """What a look at the user's files shows."""

    parts: dict[str, Part]
    is_raw: bool
    why: str
    languages: dict[str, str]  # by side
    held_out: tuple[str, ...]  # the sets that were cut from the training files

    def has(self, kind: str, *parts: str) -> bool:
        return all(self.parts[part].has(kind) for part in parts or self.parts)

    def truecaser(self, side: str) -> str | None:
        return f"given/raw/truecaser.{side}" if self.is_raw and self.languages[side] not in WITHOUT_SPACES else None


def inspect_corpus(settings: Settings, files: dict[str, list[Files]]) -> Corpus:
    parts = cut_parts(files, settings)
    for name, part in parts.items():
        if not any(part.usable_pairs()):
            raise InputError(part.paths[0], 1, f"no pair has words on both sides; the {name} set needs sentences")
    openings = {name: next(part.chunks()) for name, part in parts.items()}
    train = openings["train"]
    judged = [chunk[side] for chunk in (train, *islice(parts["train"].openings(), 1, None)) for side in SIDES]
    looks = [f"{block.name} looks {found.kind}" for block in judged if (found := rawness_of(block.lines()))]
    is_annotated = any(part.has(kind) for part in parts.values() for kind in ANNOTATIONS)
    if settings.raw != "auto":
        is_raw, why = settings.raw == "yes", "you said so"
    elif is_annotated:
        is_raw, why = False, "it comes with links or trees" + "".join(f", though {look}" for look in looks[:1])
    else:
        is_raw, why = bool(looks), looks[0] if looks else "it looks tokenised"
    for name in ("dev", "test") if is_raw or settings.moses else ():
        if name in files and holds_several([reference := openings[name]["tgt"]]):
            cause = "the lines have tabs, but raw text and Moses take one reference; pick one with `cut -f`"
            raise reference.error(0, cause)
    if is_raw and is_annotated:
        if settings.links:
            raise OptionError("links count the tokens of tokenised text, so they cannot go with raw text")
        warn("the corpus's links and trees are not used, since its text is tokenised anew")
        parts = {name: part.without(*ANNOTATIONS) for name, part in parts.items()}
    names = dict(zip(SIDES, (settings.src, settings.tgt), strict=True))
    languages = {side: _language(name, train[side].lines()) for side, name in names.items()} if is_raw else names
    return Corpus(parts, is_raw, why, languages, tuple(name for name in PARTS if name not in files))


def _language(ending: str, lines: list[str]) -> str:
    """An ending may be another language's code by mistake, as `kr` and `ch` are, and then the script shows it."""
    code = language_of(ending, lines)
    return code if code in WITHOUT_SPACES else language_by_script(lines) or code


def staging_step(settings: Settings, corpus: Corpus) -> Step:
    folders = {kind: "given/raw" if corpus.is_raw and kind in SIDES else "given" for kind in _KINDS}
    copies = {part: [Output(f"{folders[kind]}/{part}.{kind}") for kind in _KINDS] for part in PARTS}
    cut = {name.upper(): (*part.corpora, zlib.crc32(repr(part.spans).encode())) for name, part in corpus.parts.items()}
    files = [UserInput(path) for part in corpus.parts.values() for path in part.paths]
    chosen = cut | {"SRC": settings.src, "TGT": settings.tgt, "ENCODING": settings.encoding}
    return Step(partial(_stage, corpus, copies), chosen, files, revision=2, is_quick=True)


def _stage(corpus: Corpus, copies: dict[str, list[Output]]) -> None:
    for name, part in corpus.parts.items():
        with open_outputs(*copies[name]) as outs:
            for chunk in part.chunks(warns=True):
                checked = {side: _composed(chunk[side]) for side in SIDES} if corpus.is_raw else _checked(chunk)
                for kind, out in zip(_KINDS, outs, strict=True):
                    out.write(checked.get(kind, b""))


def _composed(block: Block) -> bytes:
    """Compose a block's accents (NFC). Tokens are composed, so a reference that is not would never match them."""
    return normalize("NFC", block.data.decode()).encode()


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
