"""The pictures of one sentence, and their page."""

from collections.abc import Iterator, Sequence
from itertools import islice
from xml.etree.ElementTree import tostring

from reordertools.corpora.pairs import Pairs
from reordertools.files.blocks import Block
from reordertools.formats._text import Sentences
from reordertools.formats.gold import parse_gold
from reordertools.formats.spans.files import Form
from reordertools.formats.trees._conllu import parse_trees
from reordertools.formats.trees.conllu import tokens_of
from reordertools.ngram.tuples._tuples import cut_tuples
from reordertools.orientation.graph import ReorderingGraph, links_between, with_ends
from reordertools.phrases._pairs import phrase_spans
from reordertools.pictures.crossing import Reordered
from reordertools.pictures.gold import GoldMatrix
from reordertools.pictures.graph import GraphPicture
from reordertools.pictures.markup import Page, add, add_figure, svg_of
from reordertools.pictures.matrix import Matrix
from reordertools.pictures.spans import SpanPicture
from reordertools.pictures.tree import Tree
from reordertools.preorder.reordering import Reordering
from reordertools.preorder.shd._trees import heads_used

Picture = Reordered | Tree | GoldMatrix | Matrix | GraphPicture | SpanPicture

MOST_WORDS = 1000
MOST_LINKS = 50_000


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
    words, walls = (
        [token.form for token in tokens],
        [reordering.distances.walls and token.tag == "PUNCT" for token in tokens],
    )
    heads = heads_used(trees, 0, reordering.distances.function_heads)
    orders = {
        "Before": range(len(words)),
        f"After the {reordering.model.name} model": reordering.order_trees(trees)[0][0],
    }
    return [Tree.in_order(title, words, heads, walls, order) for title, order in orders.items()]


def order_picture(text: Sentences, reordering: Reordering) -> Reordered:
    _require_drawable(text.block, *text.lengths())
    return Reordered(text[0], reordering.order_text(text)[0])


def span_picture(forms: Sequence[Form], pair: Sequence[Block]) -> SpanPicture:
    (source,), (target,) = map(Form.labelled, forms, pair)
    for block, side in zip(pair, (source, target), strict=True):
        _require_drawable(block, len(side.text.split()), len(side.spans))
    return SpanPicture(source, target)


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
