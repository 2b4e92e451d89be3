from typing import Any

import click

from reordertools import defaults
from reordertools.cli import options


@options.tool("learn", "reorder-learn --source examples/train.nl --links examples/train.links -o preorder.model")
@click.option("--source", type=options.FILE, default="-", metavar="FILE", help="Tokenised text, or CoNLL-U.")
@click.option("--links", type=options.FILE, required=True, metavar="FILE", help="The links, source first.")
@click.option("-o", "--output", type=options.FILE, required=True, metavar="FILE", help="The model file to write.")
@options.seed
@click.option("--epochs", type=click.IntRange(1), default=defaults.EPOCHS, metavar="N", help="Passes over the data.")
@click.option(
    "--max-sentences",
    type=click.IntRange(2),
    default=defaults.MAX_SENTENCES,
    metavar="N",
    help="Sample a larger corpus down to this.",
)
@options.factor
@options.encoding
@options.unused_jobs
def command(**settings: Any) -> None:
    """Learn a source reordering from word links.

    Apply the model with `reorder-source --model FILE`. Plain text needs no parser; a model learned
    from CoNLL-U uses tags and trees, and needs them when it is applied.
    """
    from reordertools.tools.learn import learn_preorderer

    result = learn_preorderer(**settings)
    taus = ["not defined" if tau is None else f"{tau:.1f}" for tau in (result.tau_unchanged, result.tau_reordered)]
    options.print_stats(
        ("the model needs", "CoNLL-U" if result.needs_trees else "plain text"),
        ("sentences learned from", f"{result.trained_on}"),
        ("sentences held back", f"{result.held_back}"),
        ("held-back τ, unchanged", taus[0]),
        ("held-back τ, reordered", taus[1]),
    )
