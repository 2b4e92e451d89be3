"""`reorder-show`."""

from collections.abc import Sequence
from itertools import islice
from xml.etree.ElementTree import tostring

from reordertools.alignment._tuples import cut_tuples
from reordertools.errors import InputError, OptionError, counted, require_choice, require_range
from reordertools.formats._conllu import parse_trees
from reordertools.formats.blocks import BLOCK_BYTES, Block, LineReader, Reader, take_together
from reordertools.formats.conllu import TreeReader, holds_trees, tokens_of
from reordertools.formats.output import open_output
from reordertools.formats.overwrites import refuse_overwrites
from reordertools.formats.streams import File
from reordertools.orientation._phrases import phrase_spans
from reordertools.orientation.graph import ReorderingGraph, links_between, with_ends
from reordertools.pictures.graph import GraphPicture
from reordertools.pictures.markup import Page, add, add_figure, svg_of
from reordertools.pictures.matrix import Matrix
from reordertools.pictures.tree import Tree
from reordertools.preorder._shd import heads_used
from reordertools.runtime.files import StrPath
from reordertools.tools.corpus import AlignedCorpus, CorpusReader, files_of, require_one_stdin
from reordertools.tools.source import MODELS, Reordering
from reordertools.tools.table import MAX_PHRASE_LENGTH
from reordertools.tools.tuples import METHODS

Picture = Tree | Matrix | GraphPicture

FORMATS = ("text", "svg", "html")
VIEWS = ("tree", "links", "graph")
MOST_WORDS = 1000
MOST_LINKS = 50_000


def show(
    corpus: AlignedCorpus | None = None,
    output: File = "-",
    *,
    trees: File | None = None,
    line: int = 1,
    views: Sequence[str] = (),
    format: str = "text",
    model: StrPath = "limited",
    threshold: float = 0.9,
    punctuation: str = "wall",
    heads: str = "content",
    method: str = "unfold",
    max_phrase_length: int = 7,
    encoding: str = "utf-8",
) -> None:
    """Draw sentence `line`, counted from 1, as `text`, `svg` or `html`.

    CoNLL-U (`trees`, or the corpus's one file) gives the `tree` before and after `model`; an aligned corpus
    gives the `links` with their tuples and the reordering `graph`. `views` picks among these.
    """
    require_choice("format", format, FORMATS)
    require_choice("method", method, METHODS)
    require_range("--line", line, 1)
    require_range("--max-phrase-length", max_phrase_length, 1, MAX_PHRASE_LENGTH)
    for view in views:
        require_choice("view", view, VIEWS)
    inputs = {**(files_of(corpus) if corpus else {}), "trees": trees, "model": None if model in MODELS else model}
    refuse_overwrites(inputs, {"picture": output})
    tree_lines = None if trees is None else LineReader(trees, encoding)
    reader = None if corpus is None else CorpusReader(corpus, "grow-diag-final-and")
    require_one_stdin(trees, *(reader.files if reader else ()))
    only = reader.readers[0] if reader and reader.layout.form == "pasted" else None
    if tree_lines is None and isinstance(only, LineReader) and holds_trees(only):
        tree_lines, reader = only, None
    possible = ["tree"] * bool(tree_lines) + ["links", "graph"] * bool(reader)
    if not possible or not set(views) <= set(possible):
        raise OptionError("a tree needs CoNLL-U, and links or a graph need an aligned corpus")
    views = views or possible
    pictures: list[Picture] = []
    if tree_lines and "tree" in views:
        (block,) = _sentence([TreeReader(tree_lines)], line)
        pictures += _trees(block, Reordering.of(model, threshold, punctuation, heads, None))
    if reader and {"links", "graph"} & set(views):
        source, target, links, _ = reader.layout.parse_sorted(_sentence(reader.readers, line))
        _require_drawable(source.block, *source.lengths(), *target.lengths())
        tuples = cut_tuples(source, target, links, method == "unfold")
        if "links" in views:
            pictures.append(Matrix(f"Links and {method} tuples", source[0], target[0], links[0], tuples[0]))
        if "graph" in views:
            lengths = len(source[0]), len(target[0])
            nodes = with_ends(phrase_spans(links, 0, *lengths, max_phrase_length), *lengths)
            joined = list(islice(links_between(nodes), MOST_LINKS + 1))
            if len(joined) > MOST_LINKS:
                cause = f"the graph has over {MOST_LINKS:,} links; lower --max-phrase-length, or pass --view links"
                raise source.block.error(0, cause)
            pictures.append(GraphPicture(source[0], target[0], ReorderingGraph(nodes, joined)))
    with open_output(output) as out:
        out.write(_rendered(pictures, format, line).encode())


def _sentence(readers: Sequence[Reader], line: int) -> tuple[Block, ...]:
    first = readers[0]
    while chunk := take_together(readers, max(1, line - 1 - first.taken), BLOCK_BYTES):
        if first.taken == line:
            return chunk
    raise InputError(
        first.name, first.line, f"the file has only {counted(first.taken, first.unit)}; lower --line {line}"
    )


def _require_drawable(block: Block, *lengths: int) -> None:
    if max(lengths) > MOST_WORDS:
        raise block.error(0, f"{max(lengths):,} words are over the limit of {MOST_WORDS:,} for a picture; pick another")


def _trees(block: Block, reordering: Reordering) -> list[Tree]:
    trees = parse_trees(block)
    _require_drawable(trees.sentences.block, *trees.sentences.lengths())
    tokens = tokens_of(trees, 0)
    words, walls = (
        [token.form for token in tokens],
        [reordering.walls and token.tag == "PUNCT" for token in tokens],
    )
    heads = heads_used(trees, 0, reordering.function_heads)
    name = reordering.model if isinstance(reordering.model, str) else "learned"
    orders = {"Before": range(len(words)), f"After the {name} model": reordering.of_trees(trees)[0][0]}
    return [Tree.in_order(title, words, heads, walls, order) for title, order in orders.items()]


def _rendered(pictures: Sequence[Picture], format: str, line: int) -> str:
    if format == "text":
        return "\n\n".join("\n".join(picture.text()) for picture in pictures) + "\n"
    if format == "svg":
        return tostring(svg_of([picture.drawing() for picture in pictures]), encoding="unicode") + "\n"
    page = Page(f"Sentence {line}")
    for picture in pictures:
        add(page.body, "h2", picture.title)
        add_figure(page.body, picture.drawing())
    return page.html()
