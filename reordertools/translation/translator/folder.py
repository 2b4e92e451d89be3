"""A saved system's folder. All that it needs is inside, under fixed names, so it can be moved.

`system.json` describes it, and `decoder` is an N-gram model or Moses's tables. The truecasers, the subwords, the
preorderer, its encoder and Stanza's models are there only if the system uses them.

People share this folder, so it holds no absolute path, and the corpus for exact matches lies beside it, not in it.
"""

import os
import shutil
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from reordertools.alignment.encoder import BESIDE_A_MODEL
from reordertools.base import options
from reordertools.base.storage.mapped import MappedFile
from reordertools.base.storage.versions import description_bytes, stored_factor, versioned_fields, write_versioned
from reordertools.reorder.source.parsing.stanza_models import copy_models
from reordertools.translation.migrations import upgraded_system

FORMAT = "reordertools translation system"
VERSION = 4
DESCRIPTION = "system.json"
DECODER, PREORDERER, STANZA, CORPUS = "decoder", "preorderer.model", "stanza", "exact-matches.bin"
NUMBERS = "numbers.json"
FROM_FILE = "learned"  # as the name of a source model, the preorderer in the folder, of whichever kind
# What the folder may hold beside the description.
CONTENTS = [f"{DECODER}/", PREORDERER, f"{BESIDE_A_MODEL}/", f"{STANZA}/", CORPUS, NUMBERS]
CONTENTS += [f"{kind}.{side}.json" for kind in ("truecaser", "pieces") for side in ("src", "tgt")]


class Preordering(NamedTuple):
    """`reorder-source`'s settings."""

    model: str
    threshold: float
    punctuation: str
    heads: str
    factor: int | None
    parse_lang: str | None  # None if it needs no trees


class Description(NamedTuple):
    variant: str
    dev_bleu: float
    languages: dict[str, str]  # of `src` and `tgt`
    is_raw: bool
    truecased: list[str]  # the sides that have a truecaser
    preordering: Preordering | None
    moses: str | None  # if Moses is the decoder, the key of its location
    moses_flags: list[str]
    escapes: list[str] | None = None  # that Moses's tokenised target text was written with, if that is known
    free_signs: list[str] | None = None  # the punctuation that reversible target tokens have without a joiner
    pieces: Sequence[str] = ()  # the sides whose words are cut into subwords
    is_xml: bool = False  # whether the raw target text had tags and entities, and no bare `&` or `<`
    has_corpus: bool = False
    corpus_digest: str = ""  # by which it knows its own corpus in a work folder
    # Only `migrations.py` sets these, and they are not stored.
    has_number_rules: bool = True
    moses_path: str | None = None
    is_by_sacremoses: bool = False  # whether its source text was tokenised by that library alone


_STORED = Description._fields[: Description._fields.index("has_number_rules")]


class Parts(NamedTuple):
    """Where the files of a system are, apart from its decoder's."""

    truecasers: Mapping[str, str] = {}  # by side
    subwords: Mapping[str, str] = {}
    preorderer: str | None = None
    stanza: str | None = None  # None is the folder that Stanza downloads to
    corpus: str | None = None  # for exact matches
    numbers: str | None = None  # the rules for them

    @classmethod
    def in_folder(cls, folder: str, described: Description) -> "Parts":
        has_file = described.preordering and described.preordering.model == FROM_FILE
        return cls(
            {side: os.path.join(folder, f"truecaser.{side}.json") for side in described.truecased},
            {side: os.path.join(folder, f"pieces.{side}.json") for side in described.pieces},
            os.path.join(folder, PREORDERER) if has_file else None,
            stanza if os.path.isdir(stanza := os.path.join(folder, STANZA)) else None,
            find_corpus(folder, described),
            os.path.join(folder, NUMBERS) if described.has_number_rules else None,
        )


def find_corpus(folder: str, described: Description) -> str | None:
    """The file of exact matches, in the system's folder or else in the work folder that holds it."""
    if not described.has_corpus:
        return None
    if os.path.exists(inside := os.path.join(folder, CORPUS)):
        return inside
    for path in (os.path.join(os.path.dirname(one(folder)), CORPUS) for one in (os.path.abspath, os.path.realpath)):
        if os.access(path, os.R_OK) and MappedFile.open(path).digest() == described.corpus_digest:
            return path
    return None


def write_system(folder: str, described: Description, parts: Parts) -> None:
    """Write the description and copies of the parts. The caller adds the decoder."""
    places, order = Parts.in_folder(folder, described), described.preordering
    for originals, copies in ((parts.truecasers, places.truecasers), (parts.subwords, places.subwords)):
        for side, copy in copies.items():
            shutil.copyfile(originals[side], copy)
    if parts.numbers and places.numbers:
        shutil.copyfile(parts.numbers, places.numbers)
    fields = {name: getattr(described, name) for name in _STORED} | {"preordering": order and order._asdict()}
    if parts.preorderer and places.preorderer:
        from reordertools.reorder.source.model_file import load_source_model

        shutil.copyfile(parts.preorderer, places.preorderer)
        if encoder := load_source_model(parts.preorderer).encoder:
            encoder.files.copy_to(os.path.join(folder, BESIDE_A_MODEL))
            fields["needs"] = {"extra": "encoder", "encoder": encoder.record._asdict()}  # for a person to read
    if order and order.parse_lang:
        copy_models(order.parse_lang, parts.stanza, os.path.join(folder, STANZA))
    write_versioned(os.path.join(folder, DESCRIPTION), FORMAT, VERSION, fields)


def read_description(folder: str) -> Description:
    path = os.path.join(folder, DESCRIPTION)
    text = description_bytes(path, "this is not a system; name the WORK/system of `reordertools experiment`")
    with versioned_fields(path, text, FORMAT, VERSION, "the system's description is damaged; copy it again") as stored:
        stored["preordering"] = None if stored["preordering"] is None else Preordering(**stored["preordering"])
        fields = upgraded_system({name: stored[name] for name in ("version", *_STORED) if name in stored})
        described = Description(**{name: value for name, value in fields.items() if name != "version"})
        if not _is_sound(described):
            raise ValueError
    return described


def _is_sound(described: Description) -> bool:
    texts = [described.languages["src"], described.languages["tgt"], described.moses or "", *described.moses_flags]
    texts += [*(described.escapes or []), *(described.free_signs or [])]
    if order := described.preordering:
        texts.append(order.parse_lang or "")
        if order.model not in (*options.SOURCE_MODELS, FROM_FILE) or not 0 <= order.threshold <= 1:
            return False
        if order.punctuation not in options.PUNCTUATION.choices or order.heads not in options.HEADS.choices:
            return False
        stored_factor(order._asdict())
    return {*described.truecased, *described.pieces} <= {"src", "tgt"} and all(isinstance(text, str) for text in texts)
