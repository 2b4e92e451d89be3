"""`reorder-show`: find one sentence, choose its pictures, and write them."""

import os
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import BinaryIO
from xml.etree.ElementTree import tostring

from reordertools.alignment.corpus import AlignedCorpus, files_of, open_aligned
from reordertools.base import options
from reordertools.base.declarations import checked
from reordertools.base.errors import InputError, OptionError, counted
from reordertools.base.formats._text import Sentences
from reordertools.base.formats.links import links_reader, parse_gold
from reordertools.base.formats.pasted import usual_columns
from reordertools.base.formats.spans.files import Form, form_of, holds_spans, open_spans
from reordertools.base.formats.trees._conllu import parse_trees
from reordertools.base.formats.trees.conllu import TreeReader, holds_heads, holds_trees, text_in, tokens_of
from reordertools.base.io.blocks import BLOCK_BYTES, Block, LineReader, Reader, take_together
from reordertools.base.io.decoding import COMPRESSED
from reordertools.base.io.output import refuse_overwrites, write_file
from reordertools.base.io.streams import File, StrPath, name_of
from reordertools.reorder.source.reordering import Reordering
from reordertools.reorder.source.shd._trees import heads_used
from reordertools.reorder.tables.orientation.graph import ReorderingGraph, links_between, with_ends
from reordertools.reorder.tables.phrases._pairs import phrase_spans
from reordertools.reorder.tuples._tuples import cut_tuples
from reordertools.text.corpora.pairs import CorpusReader, Pairs
from .pictures.drawing import Page, add, add_figure, svg_of
from .pictures.graph import GraphPicture
from .pictures.matrix import GoldMatrix, Matrix
from .pictures.spans import SpanPicture
from .pictures.tree import Reordered, Tree

_OTHER_PICTURES = ("png", "jpg", "jpeg", "gif", "webp", "bmp", "tif", "tiff", "pdf", "ps", "eps", "svgz", "tex", "dot")
Picture = Reordered | Tree | GoldMatrix | Matrix | GraphPicture | SpanPicture

MOST_WORDS = 1000
MOST_LINKS = 50_000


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
    utf16: bool = False,
) -> None:
    """Draw sentence `line`, counted from 1, as `text`, `svg` or `html`. By default the output's file ending decides.

    `views` picks among the pictures that the input allows:

    - `tree`, before and after `model`, needs CoNLL-U as `trees` or as the corpus's one file.
    - `links` with their tuples, and the reordering `graph`, need an aligned corpus. `gold` also needs `gold` links.
    - `order`, before and after, needs a `model` that was learned from plain text.
    - `spans` needs a source and a target in one of the formats of `project`, and no links. `utf16` is as there.
    """
    format = format or _format_of(output)
    reordering = Reordering.of(model, threshold, punctuation, heads, None)
    inputs = {**(files_of(corpus) if corpus else {}), "trees": trees, "gold links": gold, "model": reordering.file}
    refuse_overwrites(inputs, {"picture": output})
    has_links = corpus and any(file is not None for file in (corpus.links, corpus.giza, corpus.file, trees, gold))
    if corpus and corpus.source is not None and corpus.target is not None and ("spans" in views or not has_links):
        picture = _spans(corpus.source, corpus.target, corpus.encoding, utf16, views, line)
        write_file(output, rendered([picture], format, line).encode())
        return
    reader, sentences = _open(corpus, trees, gold, encoding, takes_text=not reordering.needs_trees)
    if (gold is None and (gold_from_one or "gold" in views)) or (gold is not None and not reader):
        raise OptionError("to draw links over gold links, give an aligned corpus and --gold")
    has_tree = bool(sentences and (reordering.needs_trees or holds_heads(sentences)))
    inputs_by_view = {"tree": has_tree, "gold": gold is not None, "links": reader, "graph": reader}
    possible = [view for view, has_input in inputs_by_view.items() if has_input]
    if not reordering.needs_trees and (sentences or reader) and (not has_tree or "order" in views):
        possible.append("order")
    if not possible or not set(views) <= set(possible):
        raise OptionError(
            "a tree needs CoNLL-U, links or a graph need an aligned corpus, and an order needs a --model of plain text"
            + ("; spans need a --source and a --target" if "spans" in views else "")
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
    write_file(output, rendered(pictures, format, line).encode())


def _spans(source: File, target: File, encoding: str, utf16: bool, views: Sequence[str], line: int) -> Picture:
    sides = [open_spans(source, encoding), open_spans(target, encoding)]
    if set(views) - {"spans"} or not any(map(holds_spans, sides)):
        raise OptionError("give --links too; without them, only the spans of text with labels or tags can be drawn")
    forms = [form_of(side, is_utf16=utf16) for side in sides]
    blocks = _sentence(list(map(Form.reader, forms, sides)), line)
    picture = SpanPicture(*(form.labelled(block)[0] for form, block in zip(forms, blocks, strict=True)))
    for block, side in zip(blocks, picture, strict=True):
        _require_drawable(block, len(side.text.split()), len(side.spans))
    return picture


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


def _gold_picture(pair: Pairs, block: Block, from_one: bool) -> GoldMatrix:
    source, target, links, _ = pair
    (gold,) = parse_gold(block, from_one)
    for i, j in sorted(gold.possible):
        if i >= len(source[0]) or j >= len(target[0]):
            fix = "check that they belong to this text" if from_one else "if they count from 1, pass --gold-from-one"
            sizes = f"{len(source[0])} source and {len(target[0])} target words"
            raise block.error(0, f"the gold link {i + from_one}-{j + from_one} is out of range for {sizes}; {fix}")
    return GoldMatrix("Links over gold links", source[0], target[0], links[0], gold)


def pair_pictures(
    pair: Pairs, views: Sequence[str], method: str, max_phrase_length: int, gold: Block | None, gold_from_one: bool
) -> Iterator[Picture]:
    source, target, links, _ = pair
    _require_drawable(source.block, *source.lengths(), *target.lengths())
    links.require_within(source.lengths(), target.lengths())
    if gold is not None:
        yield _gold_picture(pair, gold, gold_from_one)
    if "links" in views:
        tuples = cut_tuples(source, target, links, method == "unfold")
        yield Matrix(f"Links and {method} tuples", source[0], target[0], links[0], tuples[0])
    if "graph" in views:
        lengths = len(source[0]), len(target[0])
        nodes = with_ends(phrase_spans(links, 0, *lengths, max_phrase_length), *lengths)
        joined = list(islice(links_between(nodes), MOST_LINKS + 1))
        if len(joined) > MOST_LINKS:
            cause = f"the graph has over {MOST_LINKS:,} links; lower --max-phrase-length, or pass --view links"
            raise source.block.error(0, cause)
        yield GraphPicture(source[0], target[0], ReorderingGraph(nodes, joined))


def _require_drawable(block: Block, *lengths: int) -> None:
    if max(lengths) > MOST_WORDS:
        raise block.error(0, f"{max(lengths):,} words are over the limit of {MOST_WORDS:,} for a picture; pick another")


def tree_pictures(block: Block, reordering: Reordering) -> list[Tree]:
    trees = parse_trees(block)
    _require_drawable(trees.sentences.block, *trees.sentences.lengths())
    tokens = tokens_of(trees, 0)
    words = [token.form for token in tokens]
    walls = [reordering.distances.walls and token.tag == "PUNCT" for token in tokens]
    heads = heads_used(trees, 0, reordering.distances.function_heads)
    after = reordering.order_trees(trees)[0][0]
    orders = {"Before": range(len(words)), f"After the {reordering.model.name} model": after}
    return [Tree.in_order(title, words, heads, walls, order) for title, order in orders.items()]


def order_picture(text: Sentences, reordering: Reordering) -> Reordered:
    _require_drawable(text.block, *text.lengths())
    return Reordered(text[0], reordering.order_text(text)[0])


def rendered(pictures: Sequence[Picture], format: str, line: int) -> str:
    if format == "text":
        return "\n\n".join("\n".join(picture.text()) for picture in pictures) + "\n"
    if format == "svg":
        return tostring(svg_of([picture.drawing() for picture in pictures]), encoding="unicode") + "\n"
    page = Page(f"Sentence {line}", is_wide=True)
    for picture in pictures:
        add(page.body, "h2", picture.title)
        add_figure(page.body, picture.drawing())
    return page.html()
