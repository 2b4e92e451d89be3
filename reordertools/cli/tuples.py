from typing import Any

import click

from reordertools import defaults
from reordertools.cli import options
from reordertools.cli.suggestions import Choice


@options.tool("tuples", "paste examples/test.nl examples/test.en examples/test.links | reorder-tuples --stats")
@options.aligned_corpus(defaults.TUPLE_HEURISTIC)
@options.tuple_method
@click.option(
    "--format", type=Choice(defaults.TUPLE_FORMATS), default=defaults.TUPLE_FORMAT,
    help="One token a tuple; their positions; the source words in tuple order; or that order.",
)  # fmt: skip
@click.option("--stats", is_flag=True, help="Report the number of tuples, their vocabulary and mean size.")
@options.output
@options.jobs
def command(stats: bool, **settings: Any) -> None:
    """Cut an aligned corpus into tuples (Crego et al.).

    FILE, or standard input, holds source, target and links as `paste` writes them, or one A3.final file.
    """
    from reordertools.tools.tuples import extract_tuples

    result = extract_tuples(count_vocabulary=stats, **settings)
    if stats:
        options.print_stats(
            ("total", f"{result.total}"),
            ("vocabulary", f"{result.vocabulary}"),
            ("mean size", f"{result.mean_size:.2f}"),
        )
