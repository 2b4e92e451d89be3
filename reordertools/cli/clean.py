from typing import Any

import click

from reordertools import defaults
from reordertools.cli import options


@options.tool("clean", "reorder-clean --src nl --tgt en --unique examples/train.nl examples/train.en | head")
@click.argument("files", type=options.FILE, nargs=-1, metavar="[FILE]...")
@click.option("--src", required=True, metavar="NAME", help="The source language, by any usual code or name.")
@click.option("--tgt", required=True, metavar="NAME", help="The target language.")
@click.option("--columns", metavar="A,B", help="The source's and the target's column: two headings, or numbers from 1.")
@click.option(
    "--max-length", type=click.IntRange(1), default=defaults.CLEAN_MAX_LENGTH, metavar="WORDS", help="On either side."
)
@click.option(
    "--max-ratio", type=click.FloatRange(1), default=defaults.CLEAN_MAX_RATIO, metavar="X",
    help="How many times as long as the other a side may be.",
)  # fmt: skip
@click.option("--unique", is_flag=True, help="Leave out a pair that has come before.")
@click.option(
    "--scores", type=options.FILE, metavar="FILE", help="A number for each pair, from reorder-align --scores."
)
@click.option("--min-score", type=float, metavar="X", help="Leave out the pairs that score less.")
@click.option(
    "--rejected", type=options.OUTPUT, metavar="FILE", help="Write the pairs that are left out here, and why."
)
@click.option(
    "-o", "--output", "outputs", type=options.OUTPUT, multiple=True, show_default="standard output",
    help="Write the pairs here, between tabs; or give it twice, for a file in each language.",
)  # fmt: skip
@options.corpus_encoding
def command(files: tuple[str, ...], outputs: tuple[str, ...], columns: str | None, **settings: Any) -> None:
    """Read a corpus as it was downloaded, and write the pairs that are fit to train on.

    FILEs are the two sides, as text or in WMT's forms, or their prefix. Or each holds both sides: between a tab or
    `|||`, as TSV or CSV with a header, a Tatoeba export, JSON Lines, TMX, XLIFF, PO or MO. Pairs that are empty,
    untranslated, fuzzy, in other languages, too long or far apart in length are left out and counted.
    """
    from reordertools.tools.clean import clean_corpus

    if len(outputs) > 2:
        raise click.UsageError("Give -o once, or twice: for the source and for the target.")
    settings |= dict(zip(("output", "target_output"), outputs, strict=False))
    settings["columns"] = None if columns is None else columns.split(",")
    stats = clean_corpus(files or ["-"], **settings)
    left_out = ((f"left out, {reason}", f"{count}") for reason, count in stats.left_out.items())
    options.print_stats(
        ("pairs read", f"{stats.kept + sum(stats.left_out.values())}"), ("kept", f"{stats.kept}"), *left_out
    )
