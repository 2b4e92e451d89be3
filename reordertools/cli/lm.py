from typing import Any

import click

from reordertools import defaults
from reordertools.cli import options


@options.tool("lm", "reorder-lm --order 3 examples/train.en | head")
@options.input_file
@click.option(
    "--order",
    type=click.IntRange(1, defaults.MAX_LM_ORDER),
    default=defaults.LM_ORDER,
    metavar="N",
    help="The longest n-gram.",
)
@options.factor
@options.spilling
@options.output
@options.encoding
def command(**settings: Any) -> None:
    """Estimate an ARPA language model from text.

    Interpolated modified Kneser-Ney, with the same n-grams and scores as KenLM's lmplz. It uses one core.
    """
    from reordertools.errors import warn
    from reordertools.tools.lm import estimate_lm

    if (name := settings["output"]).isdecimal():
        warn(f"-o names the output file, here {name!r}; for lmplz's -o, write --order {name}")
    estimate_lm(**settings)
