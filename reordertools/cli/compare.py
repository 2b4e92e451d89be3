from typing import Any

import click

from reordertools import defaults
from reordertools.cli import options


@options.tool(
    "compare",
    "sed 's/ the / a /' examples/test.en > before.en\n"
    "reorder-compare --reference examples/test.en before.en examples/test.en",
)
@click.argument("systems", type=options.FILE, nargs=-1, metavar="BEFORE [AFTER]...")
@options.references
@click.option(
    "--tokenize",
    default=defaults.TOKENIZE,
    metavar="NAME",
    help="sacrebleu's tokeniser; none for text that is tokenised already.",
)
@click.option("--name", "names", multiple=True, metavar="NAME", help="A name for each system, in order.")
@click.option(
    "--runs", type=click.IntRange(1), default=defaults.RUNS, metavar="N", help="Every N files are runs of one system."
)
@click.option(
    "--resamples", type=click.IntRange(10), default=defaults.RESAMPLES, metavar="N", help="For the paired bootstrap."
)
@click.option("--html", type=options.OUTPUT, metavar="FILE", help="Also write a report, as one page.")
@click.option("--source", type=options.FILE, metavar="FILE", help="The source text, for the report.")
@click.option(
    "--order", "orders", type=options.FILE, multiple=True, metavar="FILE",
    help="Each system's orders of the source, for the report.",
)  # fmt: skip
@options.as_json
@options.output
@options.encoding
def command(systems: tuple[str, ...], as_json: bool, output: str, **settings: Any) -> None:
    """Score translations, and compare each with the first.

    BLEU and chrF with paired bootstrap significance from sacrebleu; WER, PER, F-measure and RIBES.
    """
    import json
    from dataclasses import asdict

    from reordertools.evaluation.comparison import without_weak_claims
    from reordertools.files.overwrites import refuse_overwrites
    from reordertools.pictures.scores import as_text
    from reordertools.tools.compare import compare_translations, compared_files

    systems = systems or ("-",)
    inputs = compared_files(systems, settings["references"], settings["source"], settings["orders"])
    refuse_overwrites(inputs, {"report": settings["html"], "scores": output})
    comparison = compare_translations(systems, **settings)
    options.write_text(
        output, json.dumps(asdict(comparison), indent=2) if as_json else as_text(without_weak_claims(comparison))
    )
