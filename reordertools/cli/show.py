from typing import TYPE_CHECKING, Any

import click

from reordertools import defaults
from reordertools.cli import options
from reordertools.cli.suggestions import Choice

if TYPE_CHECKING:
    from reordertools.alignment.corpus import AlignedCorpus


@options.tool(
    "show",
    "reorder-show --model full examples/test.nl.conllu\n"
    "paste examples/test.nl examples/test.en examples/test.links | reorder-show --line 2 -o pair.html",
)
@options.aligned_corpus(defaults.HEURISTIC)
@click.option("--trees", type=options.FILE, metavar="FILE", help="CoNLL-U, to draw beside an aligned corpus.")
@options.gold
@click.option("--line", type=click.IntRange(1), default=1, metavar="N", help="Which sentence, counted from 1.")
@click.option(
    "--view", "views", type=Choice(defaults.VIEWS), multiple=True,
    show_default="all that the input allows", help="What to draw; repeatable.",
)  # fmt: skip
@click.option(
    "--format",
    type=Choice(defaults.PICTURE_FORMATS),
    show_default="as -o ends, or text",
    help="What to write.",
)
@options.source_model
@options.tuple_method
@options.max_phrase_length
@options.output
def command(corpus: "AlignedCorpus", trees: str | None, output: str, **settings: Any) -> None:
    """Draw one sentence: its tree or order, its links over gold links, its links and tuples, its reordering graph.

    FILE, or standard input, holds CoNLL-U or an aligned corpus; or plain text, for a --model that needs no tree.
    With no links, a --source with labels or tags and the --target that reorder-project wrote give their spans.
    """
    from reordertools.tools.show import show

    has_corpus = trees is None or corpus != type(corpus)(encoding=corpus.encoding)
    show(corpus if has_corpus else None, output, trees=trees, encoding=corpus.encoding, **settings)
