"""`reorder-show`."""

import os
from collections.abc import Iterator, Sequence
from typing import BinaryIO

from reordertools import options
from reordertools.alignment.corpus import AlignedCorpus, files_of, open_aligned
from reordertools.corpora.pairs import CorpusReader
from reordertools.errors import InputError, OptionError, counted
from reordertools.files.blocks import BLOCK_BYTES, Block, LineReader, Reader, take_together
from reordertools.files.decompression import COMPRESSED
from reordertools.files.output import open_output
from reordertools.files.overwrites import refuse_overwrites
from reordertools.files.streams import File, StrPath, name_of
from reordertools.formats.links import links_reader
from reordertools.formats.pasted import usual_columns
from reordertools.formats.spans.files import Form, form_of, holds_spans, open_spans
from reordertools.formats.trees.conllu import TreeReader, holds_heads, holds_trees, text_in
from reordertools.pictures.sentence import Picture, order_picture, pair_pictures, rendered, span_picture, tree_pictures
from reordertools.preorder.reordering import Reordering
from reordertools.runtime.arguments import checked

_OTHER_PICTURES = ("png", "jpg", "jpeg", "gif", "webp", "bmp", "tif", "tiff", "pdf", "ps", "eps", "svgz", "tex", "dot")


@checked(options.SHOW)
def show(
    corpus: AlignedCorpus | None = None,
    output: File = "-",
    *,
    trees: File | None = None,
    gold: File | None = None,
    gold_from_one: bool = False,
    line: int = options.LINE.default,
    views: Sequence[str] = (),
    format: str | None = None,
    model: StrPath | BinaryIO = options.SOURCE_MODEL.default,
    threshold: float = options.THRESHOLD.default,
    punctuation: str = options.PUNCTUATION.default,
    heads: str = options.HEADS.default,
    method: str = options.TUPLE_METHOD.default,
    max_phrase_length: int = options.PHRASE_LENGTH.default,
    encoding: str = options.ENCODING.default,
) -> None:
    """Draw sentence `line`, counted from 1, as `text`, `svg` or `html`; by default as the output's name ends.

    CoNLL-U (`trees`, or the corpus's one file) gives the `tree` before and after `model`; an aligned corpus
    gives the `links` with their tuples and the reordering `graph`, and with a file of `gold` links, its links over
    those. A learned `model` that needs no tree gives the `order` before and after it, of plain text too.
    A corpus without links, whose source and target are in a form of `project`, gives their `spans`.
    `views` picks among these.
    """
    format = format or _format_of(output)
    reordering = Reordering.of(model, threshold, punctuation, heads, None)
    inputs = {
        **(files_of(corpus) if corpus else {}),
        "trees": trees,
        "gold links": gold,
        "model": reordering.file,
    }
    refuse_overwrites(inputs, {"picture": output})
    has_links = corpus and any(file is not None for file in (corpus.links, corpus.giza, corpus.file, trees, gold))
    if corpus and corpus.source is not None and corpus.target is not None and ("spans" in views or not has_links):
        _write([_spans(corpus.source, corpus.target, corpus.encoding, views, line)], format, line, output)
        return
    reader, sentences = _open(corpus, trees, gold, encoding, takes_text=not reordering.needs_trees)
    if (gold is None and (gold_from_one or "gold" in views)) or (gold is not None and not reader):
        raise OptionError("to draw links over gold links, give an aligned corpus and --gold")
    has_tree = bool(sentences and (reordering.needs_trees or holds_heads(sentences)))
    possible = ["tree"] * has_tree + ["gold"] * (gold is not None) + ["links", "graph"] * bool(reader)
    if not reordering.needs_trees and (sentences or reader) and (not has_tree or "order" in views):
        possible.append("order")
    if not possible or not set(views) <= set(possible):
        raise OptionError(
            "a tree needs CoNLL-U, links or a graph need an aligned corpus, and an order needs a --model of plain text"
            + "; spans need a --source and a --target" * ("spans" in views)
        )
    views = views or possible
    pair = reader.layout.parse(_sentence(reader.readers, line)) if reader else None
    pictures: list[Picture] = []
    if sentences and {"tree", "order"} & set(views):
        pictures += _source_pictures(sentences, line, views, reordering)
    elif pair and "order" in views:
        pictures.append(order_picture(pair.source, reordering))
    if pair and {"gold", "links", "graph"} & set(views):
        gold_line = None
        if gold is not None and "gold" in views:
            (gold_line,) = _sentence([links_reader(LineReader(gold, encoding), gold_from_one)], line)
        pictures += pair_pictures(pair, views, method, max_phrase_length, gold_line, gold_from_one)
    _write(pictures, format, line, output)


def _write(pictures: Sequence[Picture], format: str, line: int, output: File) -> None:
    with open_output(output) as out:
        out.write(rendered(pictures, format, line).encode())


def _spans(source: File, target: File, encoding: str, views: Sequence[str], line: int) -> Picture:
    sides = [open_spans(source, encoding), open_spans(target, encoding)]
    if set(views) - {"spans"} or not any(map(holds_spans, sides)):
        raise OptionError("give --links too; without them, only the spans of text with labels or tags can be drawn")
    forms = list(map(form_of, sides))
    return span_picture(forms, _sentence(list(map(Form.reader, forms, sides)), line))


def _format_of(output: File) -> str:
    name = name_of(output).lower()
    ending = os.path.splitext(os.path.splitext(name)[0] if name.endswith(COMPRESSED) else name)[1].removeprefix(".")
    if ending in _OTHER_PICTURES:
        raise OptionError(f"{name_of(output)}: cannot write {ending}; name it .svg, .html or .txt, and convert that")
    return {"svg": "svg", "html": "html", "htm": "html"}.get(ending, "text")


def _open(
    corpus: AlignedCorpus | None, trees: File | None, gold: File | None, encoding: str, takes_text: bool
) -> tuple[CorpusReader | None, LineReader | None]:
    """An aligned corpus, and a file of trees or of text. The corpus's one file may be the second."""
    sentences = None if trees is None else LineReader(trees, encoding)
    if takes_text and corpus and corpus.source is not None and corpus.target is None and not sentences:
        return None, LineReader(corpus.source, corpus.encoding)
    reader = None if corpus is None else open_aligned(corpus, options.USUAL_HEURISTIC)
    only = reader.readers[0] if reader and reader.layout.separator else None
    if sentences or not isinstance(only, LineReader):
        return reader, sentences
    is_corpus = not holds_trees(only) and (not takes_text or usual_columns(only.peek()) == 3)
    return (reader, None) if is_corpus else (None, only)


def _source_pictures(
    sentences: LineReader, line: int, views: Sequence[str], reordering: Reordering
) -> Iterator[Picture]:
    reader: Reader = TreeReader(sentences) if reordering.needs_trees or holds_trees(sentences) else sentences
    (block,) = _sentence([reader], line)
    if "order" in views:
        yield order_picture(text_in(block, reader), reordering)
    if "tree" in views:
        yield from tree_pictures(block, reordering)


def _sentence(readers: Sequence[Reader], line: int) -> tuple[Block, ...]:
    first = readers[0]
    while chunk := take_together(readers, max(1, line - 1 - first.taken), BLOCK_BYTES):
        if first.taken == line:
            return chunk
    raise InputError(
        first.name, first.line, f"the file has only {counted(first.taken, first.unit)}; lower --line {line}"
    )
