"""The one pass over a corpus. Workers count each chunk's tuples into a sorted run, and then the runs are joined."""

import os
from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from reordertools.base.errors import InputError
from reordertools.base.formats._vocabulary import Vocabulary
from reordertools.base.io.blocks import Block
from reordertools.base.io.output import Output, open_output, write_file
from reordertools.base.runtime.workers import Workers
from reordertools.base.sorting import runs
from reordertools.base.sorting._rows import Rows
from reordertools.base.sorting.spill import RowStores, Spill
from reordertools.reorder.tables.phrases._lexicon import Lexicon
from reordertools.reorder.tuples._tuples import cut_tuples
from reordertools.text.corpora.pairs import CorpusReader, Layout
from reordertools.text.lm._arpa import MARKERS
from reordertools.text.lm.kneser_ney import END, require_plain_words
from ._counting import RECORD_WIDTH, ChunkTuples, join_chunks, renumbered, sum_by_target

# With fewer unlinked target words than this, a second cut mostly repeats the first, and so skews the smoothing.
_MANY_UNLINKED = 0.1

Chunk = tuple[Block, ...]


class Counted(NamedTuple):
    """The texts are files of word numbers."""

    cuts: int  # of each pair
    run: str  # of the tuples
    orientations: list[int]  # of all tuples
    target_totals: Rows
    tuple_text: str
    target_text: str
    target_words: Vocabulary
    lexicon: Lexicon


def count_tuples(
    reader: CorpusReader, method: str, unlinked: str, folder: str, stores: RowStores, memory: int, workers: Workers
) -> Counted:
    """`target_totals` is one of the `stores`, and holds on to at most an eighth of the memory."""
    tuple_text, target_text = (os.path.join(folder, name) for name in ("tuple-text", "target-text"))
    lexicon, words = Lexicon(null_word=""), Vocabulary(MARKERS)
    sides, chunks = _sides(reader, unlinked)
    count = partial(_count, reader.layout, method == "unfold", sides, folder)
    with closing(Spill(folder)) as texts:
        with open_output(target_text) as out:
            paths = []
            for path, text in workers.map(count, enumerate(_counting_words(reader, chunks, lexicon, words, out))):
                paths.append(path)
                texts.write(text)
        free = max(memory - lexicon.memory() - words.memory(), memory // 4)
        renumbering, by_target = stores.new(3, 2, free // 4), stores.new(4, 2, free // 4)
        paths = runs.fewer_runs(paths, RECORD_WIDTH, workers)
        with runs.merged(paths, RECORD_WIDTH) as records, runs.new_run(folder, RECORD_WIDTH) as (run, encoder):
            orientations = join_chunks(records, encoder, renumbering, by_target)
        if not any(orientations):
            raise InputError(reader.readers[0].name, 1, "the corpus has no source words; give an aligned corpus")
        for path in paths:
            os.unlink(path)
        write_file(tuple_text, renumbered(texts.end_run(), renumbering))
    sum_by_target(by_target, totals := stores.new(2, 1, free // 8))
    return Counted(len(sides), run, orientations, totals, tuple_text, target_text, words, lexicon)


def _sides(reader: CorpusReader, unlinked: str) -> tuple[Sequence[str], Iterator[Chunk]]:
    """The sides that an unlinked target word may join, and the chunks, since `auto` looks at the first."""
    chunks = reader.chunks()
    opening = list(islice(chunks, 1))
    if unlinked == "auto":
        unlinked = "both" if any(_has_many_unlinked(reader.layout, chunk) for chunk in opening) else "next"
    return ("next", "previous") if unlinked == "both" else (unlinked,), chain(opening, chunks)


def _has_many_unlinked(layout: Layout, chunk: Chunk) -> bool:
    pairs = layout.parse(chunk)
    linked = sum(len({target for _, target in links}) for links in pairs.links)
    return linked < (1 - _MANY_UNLINKED) * sum(pairs.target.lengths())


def _counting_words(
    reader: CorpusReader, chunks: Iterator[Chunk], lexicon: Lexicon, words: Vocabulary, target_text: Output
) -> Iterator[Chunk]:
    """Pass the chunks on, and count their words on the way.

    That is little work, and doing it in this process gives the words the same numbers at any number of jobs.
    """
    for chunk in chunks:
        source, target, links, cut_short = reader.layout.parse(chunk)
        require_plain_words(target)
        links.require_within(source.lengths(), target.lengths())
        reader.note_cut_short(cut_short)
        lexicon.add(source, target, links, [1.0] * len(links))
        target_text.write(words.numbers_of(target, END))
        yield chunk


def _count(
    layout: Layout, unfold: bool, sides: Sequence[str], folder: str, numbered: tuple[int, Chunk]
) -> tuple[str, bytes]:
    """Each pair is cut once for each of the `sides`. Returns the run, and the chunk as its own tuple numbers."""
    number, chunk = numbered
    source, target, links, _ = layout.parse(chunk)
    tuples = ChunkTuples()
    for side in sides:
        tuples.add(cut_tuples(source, target, links, unfold, side == "previous"))
    with runs.new_run(folder, RECORD_WIDTH) as (path, run):
        return path, tuples.write(run, number)
