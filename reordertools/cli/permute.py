from typing import Any

import click

from reordertools import defaults
from reordertools.cli import options
from reordertools.cli.suggestions import Choice


@options.tool(
    "permute",
    "reorder-source --model collins --format order examples/test.nl.conllu |\n"
    "  reorder-permute --order - --format links examples/test.links",
)
@options.input_file
@click.option("--order", type=options.FILE, required=True, metavar="FILE", help="One order for each line.")
@click.option(
    "--format",
    type=Choice(defaults.PERMUTE_FORMATS),
    default=defaults.PERMUTE_FORMAT,
    help="What the input holds.",
)
@click.option("--inverse", is_flag=True, help="Undo the orders.")
@options.output
@options.encoding
@options.jobs
def command(**settings: Any) -> None:
    """Apply orders to text or links, or undo them.

    An order lists a sentence's old positions in their new order: 0 1 4 2 3. In links the source
    positions move, so a reordered corpus keeps its alignment.
    """
    from reordertools.tools.permute import permute

    permute(**settings)
