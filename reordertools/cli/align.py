from typing import Any

import click

from reordertools import defaults
from reordertools.cli import options


@options.tool("align", "reorder-align --giza examples/en-nl.A3.final examples/nl-en.A3.final")
@options.giza(defaults.HEURISTIC)
@click.option(
    "--fast-align", type=options.FILE, nargs=2, metavar="FORWARD REVERSE",
    help="Two link files, both source first, as fast_align writes them without and with -r.",
)  # fmt: skip
@options.texts
@options.factor
@options.output
@options.encoding
@options.jobs
def command(heuristic: str | None, **settings: Any) -> None:
    """Write word links: join two directions, or align two texts.

    Directions are joined exactly as Moses's symal joins them. With only --source and --target,
    eflomal aligns the texts; it takes no seed, so two runs differ a little.
    """
    from reordertools.tools.align import align

    align(heuristic=heuristic or defaults.HEURISTIC, **settings)
