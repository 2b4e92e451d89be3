from typing import Any

import click

from reordertools import defaults
from reordertools.cli import options
from reordertools.cli.suggestions import Choice


@options.tool(
    "words",
    "reorder-lm examples/train.en -o en.arpa\necho 'problem we . this tackle must' | reorder-words --lm en.arpa",
)
@options.input_file
@click.option("--lm", type=click.Path(), required=True, metavar="FILE", help="A KenLM model, ARPA or binary.")
@click.option(
    "--method", type=Choice(defaults.ORDERING_METHODS), default=defaults.ORDERING_METHOD,
    help=f"Beam search; Held-Karp, for up to {defaults.MOST_EXACT_UNITS} words; or Local-(k,l)-Step.",
)  # fmt: skip
@click.option(
    "-k", type=click.IntRange(1), default=defaults.LOOK_AHEAD, metavar="K",
    help=f"Words that the local method looks ahead: up to {defaults.MOST_LOOK_AHEAD}, "
    f"or more on lines of up to {defaults.MOST_UNITS_AT_ANY_LOOK_AHEAD} words.",
)  # fmt: skip
@click.option(
    "-l",
    type=click.IntRange(1),
    metavar="L",
    show_default=f"{defaults.UNITS_KEPT}, or K if less",
    help="Words that it keeps.",
)
@click.option(
    "--beam",
    type=click.IntRange(1),
    show_default="by line length",
    metavar="N",
    help="Partial orders that beam search keeps.",
)
@click.option("--end-symbol", is_flag=True, help="Also score </s> after the last word.")
@click.option("--phrases", metavar="TOKEN", help="This token separates phrases that move whole; it is not written.")
@click.option(
    "--format", type=Choice(defaults.ORDERING_FORMATS), default=defaults.ORDERING_FORMAT, help="What to write."
)
@click.option("--n-best", type=click.IntRange(1), metavar="N", help="Write N orders a line, in Moses's format.")
@options.factor
@options.output
@options.encoding
@options.jobs
def command(**settings: Any) -> None:
    """Put scrambled words in the order a language model likes best (He and Liang)."""
    from reordertools.tools.words import order_words

    order_words(**settings)
