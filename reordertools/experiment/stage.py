"""The first step: check a user's files, and copy them under fixed names where they have changed.

Each of train, dev and test gets .src, .tgt, .links and .conllu in `given`; the last two are empty if the user
has none. Raw text goes to `given/raw` instead, and later steps make the tokens in `given` from it.
"""

import filecmp
import json
import os
from contextlib import ExitStack
from typing import NamedTuple

from reordertools.errors import InputError, OptionError, warn
from reordertools.experiment.finding import Part, find_parts
from reordertools.experiment.settings import SOURCE_MODELS, Settings
from reordertools.formats._conllu import parse_trees
from reordertools.formats._links import parse_links
from reordertools.formats._text import parse_text
from reordertools.formats.blocks import Block
from reordertools.formats.output import open_output
from reordertools.formats.overwrites import Several, refuse_overwrites
from reordertools.formats.references import holds_several
from reordertools.runtime.files import scratch_folder
from reordertools.text.rawness import language_by_script, rawness_of
from reordertools.text.tokenizing import SEGMENTERS, language_code

SIDES = ("src", "tgt")
_ANNOTATIONS = ("links", "conllu")
_KINDS = SIDES + _ANNOTATIONS
_STEP_FOLDERS = ("given", "data", "original", *SOURCE_MODELS, "moses")
_MANIFEST = "given/manifest.json"


class Corpus(NamedTuple):
    """What a look at the user's files shows."""

    parts: dict[str, Part]
    is_raw: bool
    why: str
    languages: dict[str, str]  # by side

    def has(self, kind: str, *parts: str) -> bool:
        return all(kind in self.parts[part].files for part in parts or self.parts)

    def staged_name(self, part: str, kind: str) -> str:
        return f"given/raw/{part}.{kind}" if self.is_raw and kind in SIDES else f"given/{part}.{kind}"


def inspect_corpus(settings: Settings) -> Corpus:
    parts = find_parts(settings)
    openings = {name: next(part.chunks(settings.encoding), None) for name, part in parts.items()}
    for name, opening in openings.items():
        if not opening:
            raise InputError(parts[name].first_file, 1, f"the file is empty; the {name} set needs sentences")
    train = openings["train"] or {}
    looks = [f"{train[side].name} looks {found.kind}" for side in SIDES if (found := rawness_of(train[side].lines()))]
    is_annotated = any(kind in part.files for part in parts.values() for kind in _ANNOTATIONS)
    if settings.raw != "auto":
        is_raw, why = settings.raw == "yes", "you said so"
    elif is_annotated:
        is_raw, why = False, "it comes with links or trees" + "".join(f", though {look}" for look in looks[:1])
    else:
        is_raw, why = bool(looks), looks[0] if looks else "it looks tokenised"
    for name in ("dev", "test") if is_raw or settings.moses else ():
        if holds_several([reference := (openings[name] or {})["tgt"]]):
            cause = "the lines have tabs, but raw text and Moses take one reference; pick one with `cut -f`"
            raise reference.error(0, cause)
    if is_raw and is_annotated:
        if settings.links:
            raise OptionError("links count the tokens of prepared text, so they cannot go with raw text")
        warn("the corpus's links and trees are not used, since its text is tokenised anew")
        parts = {name: _without_annotations(part) for name, part in parts.items()}
    names = zip(SIDES, (settings.src, settings.tgt), strict=True)
    return Corpus(parts, is_raw, why, {side: _language(name, train[side]) for side, name in names})


def _without_annotations(part: Part) -> Part:
    return part._replace(files={kind: path for kind, path in part.files.items() if kind not in _ANNOTATIONS})


def _language(ending: str, opening: Block) -> str:
    """An ending may be no language's code, as `tgt` is."""
    code = language_code(ending)
    return code if code in SEGMENTERS else language_by_script(opening.lines()) or code


def refuse_overwriting(corpus: Corpus, settings: Settings) -> None:
    """With `CORPUS=data/train WORK=.`, the recipe's `data/train.links` would be the user's own."""
    if os.path.exists(settings.path(_MANIFEST)):  # then what is there is our own, which a user may feed back
        return
    names = (f"{step}/{part}.{kind}" for step in _STEP_FOLDERS for part in corpus.parts for kind in _KINDS)
    read = Several(path for part in corpus.parts.values() for path in part.files.values())
    refuse_overwrites({"corpus": read}, {"experiment (WORK)": Several(map(settings.path, names))})


def stage(corpus: Corpus, settings: Settings) -> None:
    manifest = json.dumps([list(map(_state, corpus.parts.values())), settings.encoding, corpus.is_raw])
    places = {(part, kind): settings.path(corpus.staged_name(part, kind)) for part in corpus.parts for kind in _KINDS}
    if all(map(os.path.exists, [*places.values(), settings.path(_MANIFEST)])):
        with open(settings.path(_MANIFEST), encoding="utf-8") as file:
            if file.read() == manifest:
                return
    os.makedirs(os.path.dirname(places["train", "src"]), exist_ok=True)
    with scratch_folder(settings.path("given")) as drafts:
        for name, part in corpus.parts.items():
            with ExitStack() as stack:
                outs = {kind: stack.enter_context(open_output(f"{drafts}/{name}.{kind}")) for kind in _KINDS}
                for chunk in part.chunks(settings.encoding):
                    checked = {side: chunk[side].data for side in SIDES} if corpus.is_raw else _checked(chunk)
                    for kind, data in checked.items():
                        outs[kind].write(data)
            if part.start:
                warn(f"no {name} set was given, so it is cut from the corpus's end, from line {part.start + 1}")
        for (name, kind), final in places.items():
            draft = f"{drafts}/{name}.{kind}"
            if not os.path.exists(final) or not filecmp.cmp(draft, final, shallow=False):
                os.replace(draft, final)
    with open_output(settings.path(_MANIFEST)) as out:
        out.write(manifest.encode())


def _state(part: Part) -> object:
    paths = part.files.values()
    return part, [(os.path.abspath(path), os.path.getsize(path), os.stat(path).st_mtime_ns) for path in paths]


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
