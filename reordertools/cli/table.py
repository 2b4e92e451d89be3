import os
from typing import Any

import click

from reordertools import defaults
from reordertools.cli import options


@options.tool("table", "paste examples/train.nl examples/train.en examples/train.links | reorder-table | head")
@options.aligned_corpus(defaults.HEURISTIC)
@click.option(
    "--model", "models", multiple=True, default=[defaults.TABLE_MODEL], metavar="NAME",
    help="[TYPE-]msd|mslr|monotonicity|leftright[-backward|forward|bidirectional]-fe|f, where TYPE is "
    "wbe, phrase, hier, graph or graphhier. "
    "TYPE alone is TYPE-msd-bidirectional-fe. For several, repeat it or use commas; "
    "-o is then a folder or a prefix, and each table is PREFIX.NAME.gz.",
)  # fmt: skip
@options.max_phrase_length
@click.option(
    "--smoothing", metavar="S",
    show_default=f"{defaults.GRAPH_SMOOTHING} for graph, {defaults.MOSES_SMOOTHING} for Moses's models",
    help="Added to each count; with a u, as in 0.5u, spread by the corpus's overall shares.",
)  # fmt: skip
@options.instance_weights
@options.spilling
@options.scheduler
@options.output
@options.jobs
def command(models: tuple[str, ...], output: str, **settings: Any) -> None:
    """Estimate a Moses reordering table from an aligned corpus.

    graph models count over every segmentation (Su et al.); wbe, phrase and hier are byte for byte Moses's.
    FILE, or standard input, holds source, target and links as `paste` writes them, or one A3.final file.
    """
    from reordertools.files.output import is_compressed
    from reordertools.orientation.models import Model
    from reordertools.orientation.tables import table_path
    from reordertools.tools.table import build_tables

    names = list(dict.fromkeys(Model.parse(name).name for listed in models for name in listed.split(",")))
    if len(names) > 1 and (output == "-" or is_compressed(output)):
        raise click.UsageError("several models need -o FOLDER or -o PREFIX, such as -o model/reordering-table")
    named = len(names) > 1 or os.path.isdir(output)
    build_tables(outputs={name: table_path(output, name) if named else output for name in names}, **settings)
