"""`reorder-show`."""

from collections.abc import Sequence
from typing import BinaryIO

from reordertools import defaults
from reordertools.alignment.corpus import AlignedCorpus, CorpusReader, files_of
from reordertools.errors import InputError, OptionError, counted, require_choice, require_range
from reordertools.formats.blocks import BLOCK_BYTES, Block, LineReader, Reader, take_together
from reordertools.formats.conllu import TreeReader, holds_trees
from reordertools.formats.output import open_output
from reordertools.formats.overwrites import refuse_overwrites
from reordertools.formats.streams import File, require_one_stdin
from reordertools.pictures.sentence import Picture, pair_pictures, rendered, tree_pictures
from reordertools.preorder.reordering import Reordering
from reordertools.runtime.files import StrPath


def show(
    corpus: AlignedCorpus | None = None,
    output: File = "-",
    *,
    trees: File | None = None,
    gold: File | None = None,
    gold_from_one: bool = False,
    line: int = 1,
    views: Sequence[str] = (),
    format: str = defaults.PICTURE_FORMAT,
    model: StrPath | BinaryIO = defaults.SOURCE_MODEL,
    threshold: float = defaults.THRESHOLD,
    punctuation: str = defaults.PUNCTUATION,
    heads: str = defaults.HEADS,
    method: str = defaults.TUPLE_METHOD,
    max_phrase_length: int = defaults.PHRASE_LENGTH,
    encoding: str = defaults.ENCODING,
) -> None:
    """Draw sentence `line`, counted from 1, as `text`, `svg` or `html`.

    CoNLL-U (`trees`, or the corpus's one file) gives the `tree` before and after `model`; an aligned corpus
    gives the `links` with their tuples and the reordering `graph`, and with a file of `gold` links, its links over
    those. `views` picks among these.
    """
    require_choice("format", format, defaults.PICTURE_FORMATS)
    require_choice("method", method, defaults.TUPLE_METHODS)
    require_range("--line", line, 1)
    require_range("--max-phrase-length", max_phrase_length, 1, defaults.MAX_PHRASE_LENGTH)
    for view in views:
        require_choice("view", view, defaults.VIEWS)
    inputs = {
        **(files_of(corpus) if corpus else {}),
        "trees": trees,
        "gold links": gold,
        "model": None if model in defaults.SOURCE_MODELS else model,
    }
    refuse_overwrites(inputs, {"picture": output})
    tree_lines = None if trees is None else LineReader(trees, encoding)
    reader = None if corpus is None else CorpusReader(corpus, defaults.HEURISTIC)
    require_one_stdin(trees, gold, *(reader.files if reader else ()))
    only = reader.readers[0] if reader and reader.layout.form == "pasted" else None
    if tree_lines is None and isinstance(only, LineReader) and holds_trees(only):
        tree_lines, reader = only, None
    if (gold is None and (gold_from_one or "gold" in views)) or (gold is not None and not reader):
        raise OptionError("to draw links over gold links, give an aligned corpus and --gold")
    possible = ["tree"] * bool(tree_lines) + ["gold"] * (gold is not None) + ["links", "graph"] * bool(reader)
    if not possible or not set(views) <= set(possible):
        raise OptionError("a tree needs CoNLL-U, and links or a graph need an aligned corpus")
    views = views or possible
    pictures: list[Picture] = []
    if tree_lines and "tree" in views:
        (block,) = _sentence([TreeReader(tree_lines)], line)
        pictures += tree_pictures(block, Reordering.of(model, threshold, punctuation, heads, None))
    if reader and {"gold", "links", "graph"} & set(views):
        pair = reader.layout.parse_sorted(_sentence(reader.readers, line))
        gold_line = None
        if gold is not None and "gold" in views:
            (gold_line,) = _sentence([LineReader(gold, encoding)], line)
        pictures += pair_pictures(pair, views, method, max_phrase_length, gold_line, gold_from_one)
    with open_output(output) as out:
        out.write(rendered(pictures, format, line).encode())


def _sentence(readers: Sequence[Reader], line: int) -> tuple[Block, ...]:
    first = readers[0]
    while chunk := take_together(readers, max(1, line - 1 - first.taken), BLOCK_BYTES):
        if first.taken == line:
            return chunk
    raise InputError(
        first.name, first.line, f"the file has only {counted(first.taken, first.unit)}; lower --line {line}"
    )
