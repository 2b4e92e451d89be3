"""The first step: check a user's files, and copy them under fixed names.

Each of train, dev and test gets .src, .tgt, .links and .conllu in `given`; the last two are empty if the user
has none. Raw text goes to `given/raw` instead, and later steps make the tokens in `given` from it.
"""

import zlib
from functools import partial
from itertools import islice
from typing import NamedTuple

from reordertools.errors import InputError, OptionError, warn
from reordertools.experiment.finding import Files, Part, cut_parts
from reordertools.experiment.settings import PARTS, Settings
from reordertools.files.blocks import Block
from reordertools.files.output import open_outputs
from reordertools.formats._links import parse_links
from reordertools.formats._text import parse_text
from reordertools.formats.pasted import holds_several
from reordertools.formats.trees._conllu import parse_trees
from reordertools.text.rawness import rawness_of
from reordertools.text.scripts import WITHOUT_SPACES, language_by_script, language_of, normalize
from reordertools.workfolder.steps import Output, Step, UserInput

SIDES = ("src", "tgt")
ANNOTATIONS = ("links", "conllu")
_KINDS = SIDES + ANNOTATIONS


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
            raise OptionError("links count the tokens of prepared text, so they cannot go with raw text")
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
