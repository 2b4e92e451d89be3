from typing import Any

import click
from click.core import ParameterSource

from reordertools import defaults
from reordertools.cli import options
from reordertools.cli.suggestions import Choice


@options.tool("source", "reorder-source -R 0.5 --stats examples/test.nl.conllu")
@options.input_file
@options.source_model
@click.option("--format", type=Choice(defaults.SOURCE_FORMATS), default=defaults.SOURCE_FORMAT, help="What to write.")
@click.option("--order", type=options.OUTPUT, metavar="FILE", help="Also write the orders here.")
@click.option("--stats", is_flag=True, help="Report the sentences changed, and SHD² before and after.")
@options.parser(required=False)
@options.raw
@options.factor
@options.output
@options.line_buffered
@options.encoding
@options.jobs
@options.scheduler
def command(stats: bool, **settings: Any) -> None:
    """Reorder source sentences before translation.

    Reads CoNLL-U, or text when --lang is given or a learned model needs no trees. Raw text is tokenised first.
    The limited and full models minimise SHD², the sum of squared head distances (Zwarts and Dras).
    """
    from reordertools.errors import warn
    from reordertools.tools.source import reorder_source

    given = click.get_current_context().get_parameter_source("threshold") != ParameterSource.DEFAULT
    if given and settings["model"] != "limited":
        warn("-R has no effect here: only the limited model has a threshold")
    result = reorder_source(count_shd=stats, **settings)
    if stats:
        share = result.changed / max(1, result.sentences)
        rows = [("sentences", f"{result.sentences}"), ("changed", f"{result.changed} ({share:.1%})")]
        if result.shd_before is not None:
            rows += [("SHD² before", f"{result.shd_before}"), ("SHD² after", f"{result.shd_after}")]
        options.print_stats(*rows)
