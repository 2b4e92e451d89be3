"""Models that earlier releases saved, converted to today's as they are loaded."""

import os
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from functools import partial
from typing import Any

from reordertools.base.formats._text import parse_text
from reordertools.base.io.blocks import LineReader, read_blocks
from reordertools.base.sorting.spill import RowStores
from reordertools.base.storage.mapped import MappedFile
from reordertools.text.lm._arpa import load_arpa
from reordertools.text.splitting import SEGMENTERS, pieces_of, segmenter_for
from reordertools.text.tokenize import Conversion
from reordertools.text.tokens import WordSplitter
from reordertools.text.truecasing import Truecaser
from reordertools.text.verbatim import around_verbatim
from .moses.train_corpus import Note
from .ngram.model._listing import read_listing
from .ngram.model._target import TargetModels
from .ngram.model._trie import TrieWriter
from .ngram.training.language_models import words_part

_BATCH_MEMORY = 1 << 20  # the models are in memory, so a larger batch would gain nothing


def upgraded_system(stored: dict[str, Any]) -> dict[str, Any]:
    """Add the fields that a system's description lacked.

    Version 2 changed the tokeniser, and 3 added the corpus. Version 4 added the rules for numbers, and stores a key in
    place of Moses's path.
    """
    if stored["version"] >= 4:
        return stored
    missing = {"has_number_rules": False, "moses_path": stored["moses"], "is_by_sacremoses": stored["version"] == 1}
    return stored | missing


def version_1_tokeniser(language: str, truecaser: Truecaser | None) -> tuple[WordSplitter, Conversion]:
    """Return the splitter and the truecasing of a system of version 1, which used one library whatever the script."""
    from sacremoses import MosesTokenizer, MosesTruecaser

    moses, casing = MosesTokenizer(language), MosesTruecaser()
    split = segmenter_for(language) if language in SEGMENTERS else partial(moses.tokenize, escape=False)
    splitter = WordSplitter(language, keeps_verbatim=True)
    splitter.cut_text = lambda text: [token for piece in pieces_of(text) for token in split(piece)]
    splitter.around_wholes, splitter.has_contractions = around_verbatim, language not in SEGMENTERS
    if not truecaser:
        return splitter, str
    casing.model = {"best": {form.lower(): form for form in truecaser.usual.values()}, "known": truecaser.others}
    truecase = partial(casing.truecase, return_str=True, use_known=True)
    return splitter, lambda line: " ".join(map(truecase, pieces_of(line)))


def version_1_ngram_parts(paths: Mapping[str, str], tables: int) -> dict[str, MappedFile]:
    """Convert the parts of an N-gram model of version 1, which are text, in memory."""
    files, words = {}, {}
    for part in ("tuple-lm", "target-lm", "class-lm"):
        words[part], rows = load_arpa(paths[part])
        files[part] = MappedFile.holding(paths[part], [rows])
    numbers = {name: number for number, name in enumerate(words["class-lm"].words())}
    classes = {word: numbers.get(name, 0) for word, name in _word_classes(paths["classes"])}
    files["words"] = MappedFile.holding(paths["classes"], words_part(classes.items(), words["target-lm"]))
    with closing(RowStores(None)) as stores:
        target = TargetModels(files["words"], files["target-lm"], files["class-lm"])
        trie = TrieWriter(target, lambda width: stores.new(width, 0, sys.maxsize), _BATCH_MEMORY, lambda: None)
        lines = list(map(parse_text, read_blocks(LineReader(name := paths["tuples"], keeps_marks=True))))
        files["tables"] = MappedFile.holding(name, read_listing(name, lines, words["tuple-lm"], tables, trie))
        del lines
        files["tuples"] = MappedFile.holding(name, trie.arrays())
    return files


def _word_classes(path: str) -> Iterator[tuple[str, str]]:
    for block in read_blocks(LineReader(path, keeps_marks=True)):
        for line, row in enumerate(parse_text(block)):
            if len(row) != 2:
                raise block.error(line, "expected a word and its class; train the model again")
            yield row[0], row[1]


def lexicons_before_notes(paths: Sequence[str], model_dir: str) -> list[str]:
    """Return the lexicons that release 0.1.0 made. It wrote no note of them, so its note of step 5 is used."""
    path = os.path.join(model_dir, "extract.corpus.json")
    note = Note.read(path)
    if not note or not note.stamps or note.stamps.keys() != set(note.inputs.files):
        return []
    own = (one for one in paths if os.path.samefile(os.path.dirname(one) or ".", model_dir))
    return [one for one in own if os.path.getmtime(one) <= os.path.getmtime(path)]
