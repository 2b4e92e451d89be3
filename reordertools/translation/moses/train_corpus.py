"""The corpus of a training run, and the notes that carry facts about it from one step to the next.

EMS runs each step by itself, and names the corpus only to those of Moses's steps that read it. Ours all read it, so
`extract.corpus.json`, beside the extract files, names it.

Moses keeps any lexicon that it finds, even of another corpus. So `lex-made.json`, in the model's folder, has the hash
of each lexicon that step 4 wrote, and the sizes and dates of its corpus. A lexicon with another hash is the user's.
"""

import os
import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from reordertools.base.errors import InputError
from reordertools.base.io.blocks import Block, LineReader, read_blocks
from reordertools.base.io.output import open_output
from reordertools.base.io.streams import hash_of
from reordertools.base.storage.versions import versioned_file, write_versioned

FORMAT = "reordertools training note"
VERSION = 1
_XML_TAG = re.compile(rb"<\S[^>\n]*+(>?)")  # matching an unclosed one too keeps the search linear
_LEXICON_FORMAT = "reordertools lexicon note"
_LEXICON_VERSION = 1


class Inputs(NamedTuple):
    source: str
    target: str
    links: str = ""
    weights: str = ""
    length: str = ""  # of a phrase, at most

    @property
    def files(self) -> list[str]:
        return [path for path in (self.source, self.target, self.links, self.weights) if path]


class Note(NamedTuple):
    inputs: Inputs
    stamps: dict[str, Any] | None = None  # of what our own step 5 read and wrote

    def write(self, path: str) -> None:
        os.makedirs(os.path.dirname(path) or ".", exist_ok=True)
        write_versioned(path, FORMAT, VERSION, {**self.inputs._asdict(), "stamps": self.stamps})

    @classmethod
    def read(cls, path: str) -> "Note | None":
        if not os.path.exists(path):
            return None
        damaged = "this note of an earlier step is damaged; run that step again"
        with versioned_file(path, FORMAT, VERSION, damaged) as fields:
            inputs = Inputs(*(fields[name] for name in Inputs._fields))
            if not all(isinstance(value, str) and "\0" not in value for value in inputs):
                raise ValueError
            return cls(inputs, fields.get("stamps"))


def stamps_of(paths: Iterable[str]) -> dict[str, Any]:
    """The size and date of each file that is there."""
    statuses = {os.path.abspath(path): os.stat(path) for path in paths if os.path.exists(path)}
    return {path: [status.st_size, status.st_mtime_ns] for path, status in statuses.items()}


def texts_as_moses_reads(
    inputs: Inputs, factors: str | None, folder: str, delimiter: str, has_xml: bool = False
) -> tuple[str, str]:
    """The source's file and the target's, for a pair of factors such as `0-0,1`. Any copies go into `folder`."""
    source, target = (
        _as_moses_reads(path, chosen, os.path.join(folder, name), os.fsencode(delimiter), has_xml)
        for name, path, chosen in zip(
            ("source", "target"), inputs[:2], factors.split("-") if factors else ["", ""], strict=True
        )
    )
    return source, target


def _as_moses_reads(path: str, factors: str, copy: str, delimiter: bytes, has_xml: bool) -> str:
    """A file with only these factors of each word, and with tabs as spaces. That is `copy`, if `path` is not so."""
    chosen = sorted(map(int, factors.split(","))) if factors else []
    if chosen == list(range(_factors_counted(_first_word(path), delimiter))) and not has_xml:
        chosen = []  # then Moses takes the whole text, whatever its other words hold
    changed = [b"\t", *([b"\r", b"\f", b"\v", delimiter] if chosen else []), *([b"<"] if has_xml else [])]
    blocks = read_blocks(LineReader(path))
    if chosen in ([], [0]) and not any(sign in block.data for block in blocks for sign in changed):
        return path
    with open_output(copy) as out:
        for block in read_blocks(LineReader(path)):
            text = _XML_TAG.sub(lambda tag: b" " if tag[1] else tag[0], block.data) if has_xml else block.data
            text = _with_factors(block._replace(data=text), chosen, delimiter) if chosen else text
            out.write(text.replace(b"\t", b" "))
    return copy


def _first_word(path: str) -> bytes:
    if os.path.exists(path) and not os.path.isfile(path):
        raise InputError(path, None, "the steps read the corpus more than once, so it must be an ordinary file")
    word, *rest = re.split(rb"\s", LineReader(path).peek().partition(b"\n")[0].lstrip(), maxsplit=1)
    return word + b"\n" * len(rest)  # Moses cuts off the line's rest, but not its end


def _factors_counted(word: bytes, delimiter: bytes) -> int:
    """How many factors Moses finds in the first word. It takes the delimiter for a pattern, so `|` parts all bytes."""
    if delimiter == b"|":
        return len(word)
    try:
        parts = re.split(delimiter, word)
    except re.error:
        return 0
    return max((at for at, part in enumerate(parts, 1) if part), default=0)


def _with_factors(block: Block, factors: list[int], delimiter: bytes) -> bytes:
    lines = []
    for index, line in enumerate(block.data.split(b"\n")[:-1]):
        words = [word.split(delimiter) for word in line.split()]
        for parts in words:
            if len(parts) <= factors[-1] or not any(parts[factors[-1] :]) or not any(parts[at] for at in factors):
                word = delimiter.join(parts).decode(errors="replace")
                raise block.error(index, f"the token {word!r} has no factor {factors[-1]}")
        lines.append(b" ".join([delimiter.join([parts[at] for at in factors]) for parts in words]) + b"\n")
    return b"".join(lines)


class Lexicons:
    """The two files of one pair of factors, as they are before step 4."""

    def __init__(self, paths: Sequence[str], model_dir: str) -> None:
        self.paths = paths
        name, dot, factors = os.path.splitext(os.path.basename(paths[0]))[0].partition(".")
        self._note = os.path.join(model_dir, f"{name}-made{dot}{factors}.json")  # which `lex.*` does not match
        found, self._corpus = list(filter(os.path.exists, paths)), None
        self.ours: list[str] = []
        if os.path.exists(self._note):
            damaged = "this note of an earlier step is damaged; delete it and the lexicons"
            with versioned_file(self._note, _LEXICON_FORMAT, _LEXICON_VERSION, damaged) as fields:
                hashes, self._corpus = dict(fields["hashes"]), fields["corpus"]
            self.ours = [path for path in found if hashes.get(os.path.basename(path)) == hash_of(path)]
        elif found:
            from reordertools.translation.migrations import lexicons_before_notes

            self.ours = lexicons_before_notes(found, model_dir)
        self.users = [path for path in found if path not in self.ours]

    def are_stale(self, corpus: dict[str, Any]) -> bool:
        """Whether we made them from other files than those with these stamps."""
        return bool(self.ours) and corpus != self._corpus

    def record(self, corpus: dict[str, Any]) -> None:
        """Note that step 4 has made all but the user's files, from the corpus with these stamps."""
        made = (path for path in self.paths if path not in self.users and os.path.exists(path))
        hashes = {os.path.basename(path): hash_of(path) for path in made}
        write_versioned(self._note, _LEXICON_FORMAT, _LEXICON_VERSION, {"hashes": hashes, "corpus": corpus})
