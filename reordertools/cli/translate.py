from typing import Any

import click

from reordertools import defaults
from reordertools.cli import options
from reordertools.cli.suggestions import Choice


@options.tool(
    "translate",
    "reordertools experiment --reorder none --tables none --goal compare\n"
    "reordertools translate --model work/sample/system examples/test.nl",
)
@options.input_file
@click.option("--model", type=click.Path(), required=True, metavar="DIR", help="An experiment's WORK/system.")
@click.option(
    "--glossary", type=options.FILE, metavar="FILE",
    help="Terms and their translations, in two columns of TSV or CSV. A term that is its own translation is copied.",
)  # fmt: skip
@click.option(
    "--corrections", type=options.FILE, metavar="FILE",
    help="Sentences and their right translations, in one file of any form that reorder-clean reads.",
)  # fmt: skip
@click.option(
    "--exact-matches/--no-exact-matches", default=True,
    help="Whether a sentence of the corpus gets its own translation.",
)  # fmt: skip
@click.option(
    "--format", type=Choice(defaults.TRANSLATION_FORMATS), default=defaults.TRANSLATION_FORMAT,
    help="json adds each line's links, as spans of characters, its unknown words and its score.",
)  # fmt: skip
@click.option(
    "--moses", type=options.NAME, metavar="DIR", show_default="$MOSES, or the one that it was made with",
    help="Moses's top folder, for a system that Moses decodes.",
)  # fmt: skip
@options.output
@options.line_buffered
@options.corpus_encoding
@options.jobs
@options.scheduler
def command(input: str, output: str, format: str, encoding: str | None, line_buffered: bool, **system: Any) -> None:
    """Translate text of the kind that the corpus had, with the system that an experiment kept.

    Raw text keeps its tags, placeholders, options, columns and case. A PO file comes out with its untranslated
    messages filled, and marked as fuzzy.
    """
    from reordertools.system.translator import Translator

    with Translator(**system) as translator:
        translator.translate_file(input, output, format=format, encoding=encoding, line_buffered=line_buffered)
