"""A model folder of version 1, whose parts are text, converted in memory to the parts of today."""

import sys
from collections.abc import Iterator, Mapping
from contextlib import closing

from reordertools.files.blocks import LineReader, read_blocks
from reordertools.formats._text import parse_text
from reordertools.lm.arpa import load_arpa
from reordertools.ngram.model._listing import read_listing
from reordertools.ngram.model._target import TargetModels
from reordertools.ngram.model._trie import TrieWriter
from reordertools.ngram.model.words import words_part
from reordertools.sorting.spill import RowStores
from reordertools.storage.mapped import MappedFile

_BATCH_MEMORY = 1 << 20  # the models are in memory, so a larger batch would gain nothing


def converted(paths: Mapping[str, str], tables: int) -> dict[str, MappedFile]:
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
