"""From an aligned corpus to a model's data files."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from reordertools.alignment.corpus import CorpusReader, Layout
from reordertools.errors import InputError
from reordertools.formats._text import Sentences, parse_text
from reordertools.formats.arpa import write_plain_arpa
from reordertools.formats.blocks import Block, LineReader, read_blocks
from reordertools.formats.output import open_output, open_outputs
from reordertools.formats.streams import File, name_of
from reordertools.formats.tables import table_lines
from reordertools.lm._classes import induce_classes
from reordertools.lm.arpa import require_arpa
from reordertools.lm.kneser_ney import estimate, require_plain_words
from reordertools.ngram._tuples import cut_tuples
from reordertools.ngram.estimation import Counts, Entry, Words, add_table_scores, entries_of, format_entry
from reordertools.ngram.folder import Draft
from reordertools.orientation.models import DIRECTIONS, ORIENTATIONS, Model
from reordertools.runtime.workers import Workers

# With fewer unlinked target words than this, a second cut mostly repeats the first, and so skews the smoothing.
_MANY_UNLINKED = 0.1
_CLASSES = 150
_CLASS_ORDER = 6
_LM_MEMORY = 1 << 29
_MODEL_BY_SCORES = {3: "msd-backward-fe", 6: "msd-bidirectional-fe", 8: "mslr-bidirectional-fe"}


class _Counted(NamedTuple):
    counts: Counts
    tuples: bytes
    target: bytes
    cut_short: tuple[int, ...]


def write_parts(
    draft: Draft,
    reader: CorpusReader,
    method: str,
    unlinked: str,
    tuple_order: int,
    lm_order: int,
    lm: File | None,
    reordering_tables: Sequence[File],
    jobs: int | None,
) -> None:
    if lm is not None:
        write_plain_arpa(lm, draft.path("target-lm"))
        require_arpa(draft.path("target-lm"), name_of(lm))
    tuples, target = (os.path.join(draft.scratch, name) for name in ("tuples.gz", "target.gz"))
    counts = Counts()
    chunks = reader.chunks()
    opening = list(islice(chunks, 1))
    if unlinked == "auto":
        unlinked = "both" if any(_has_many_unlinked(reader.layout, chunk) for chunk in opening) else "next"
    sides = ("next", "previous") if unlinked == "both" else (unlinked,)
    with open_outputs(tuples, target) as (tuples_out, target_out), Workers(jobs) as workers:
        for counted in workers.map(partial(_count, reader.layout, method == "unfold", sides), chain(opening, chunks)):
            counts.add(counted.counts)
            tuples_out.write(counted.tuples)
            target_out.write(counted.target)
            reader.note_cut_short(counted.cut_short)
    if not counts.words:
        raise InputError(reader.readers[0].name, 1, "the corpus has no source words; give an aligned corpus")
    entries = list(entries_of(counts, len(sides)))
    for table in reordering_tables:
        add_table_scores(entries, _read_table(table, entries))
    with open_output(draft.path("tuples")) as out:
        out.write("".join(f"{format_entry(entry)}\n" for entry in entries).encode())
    _estimate(draft, "tuple-lm", _text(tuples), tuple_order)
    if lm is None:
        _estimate(draft, "target-lm", _text(target), lm_order)
    _estimate_class_model(draft, target)


def _has_many_unlinked(layout: Layout, chunk: tuple[Block, ...]) -> bool:
    pairs = layout.parse(chunk)
    linked = sum(len({target for _, target in links}) for links in pairs.links)
    return linked < (1 - _MANY_UNLINKED) * sum(pairs.target.lengths())


def _count(layout: Layout, unfold: bool, sides: Sequence[str], chunk: tuple[Block, ...]) -> _Counted:
    """Each pair is cut once for each of the `sides` that its unlinked target words may join."""
    source, target, links, cut_short = layout.parse_sorted(chunk)
    require_plain_words(target)
    counts, written = Counts(), []
    for side in sides:
        tuples = cut_tuples(source, target, links, unfold, side == "previous")
        written.append(tuples.to_tokens())
        counts.add_tuples(source, target, tuples, parse_text(source.block._replace(data=written[-1])))
    counts.add_links(source, target, links)
    return _Counted(counts, b"".join(written), target.to_bytes(), cut_short)


def _text(path: str) -> Iterator[Sentences]:
    return map(parse_text, read_blocks(LineReader(path)))


def _estimate(draft: Draft, part: str, text: Iterator[Sentences], order: int) -> None:
    with open_output(draft.path(part)) as out:
        estimate(text, order, out.write, _LM_MEMORY, draft.scratch)


def _estimate_class_model(draft: Draft, target: str) -> None:
    """Long n-grams of word classes see the shape of a sentence where its words are too rare."""
    seen = Counter(word for text in _text(target) for words in text for word in words)
    numbers = {word: number for number, word in enumerate(seen)}
    numbered = ([numbers[word] for word in words] for text in _text(target) for words in text)
    classes = dict(zip(numbers, map(str, induce_classes(numbered, len(numbers), _CLASSES)), strict=True))
    with open_output(draft.path("classes")) as out:
        out.write("".join(f"{word} {name}\n" for word, name in classes.items()).encode())
    blocks = (Block.of(" ".join(classes[word] for word in words) for words in text) for text in _text(target))
    _estimate(draft, "class-lm", map(parse_text, blocks), _CLASS_ORDER)


def _read_table(file: File, entries: Sequence[Entry]) -> dict[tuple[Words, Words], list[float]]:
    """The table's lines for the tuples, each as eight probabilities: four orientations in both directions."""
    wanted = {(entry.source, target) for entry in entries for target in (entry.target, ())}
    sources = {" ".join(entry.source) for entry in entries}
    model = Model.named_by(name_of(file))
    table = {}
    for block in read_blocks(LineReader(file)):
        for index, source, target, scores in table_lines(block, sources):
            if model is None and len(scores) in _MODEL_BY_SCORES:
                model = Model.parse(_MODEL_BY_SCORES[len(scores)])
            if model is None or len(scores) != model.scores:
                cause = f"{len(scores)} scores do not say which model this is; name the file reordering-table.MODEL.gz"
                raise block.error(index, cause)
            key = tuple(source.split(" ")), tuple(target.split(" ")) if target else ()
            if key in wanted:
                table[key] = shares = [1.0] * 8
                columns = (
                    (way, group) for way in DIRECTIONS[model.direction] for group in ORIENTATIONS[model.orientations]
                )
                for score, (direction, group) in zip(scores, columns, strict=True):
                    for part in group:
                        shares[4 * direction + part] = score
    return table
