import click

from reordertools.cli import options


@options.tool(
    "score",
    "reorder-source --model collins --format order examples/test.nl.conllu |\n"
    "  reorder-score --links examples/test.links --order -",
)
@click.argument("input", type=options.FILE, required=False, metavar="[FILE]")
@click.option("--links", type=options.FILE, metavar="FILE", help="Score against these links.")
@click.option("--order", type=options.FILE, metavar="FILE", help="The orders; without it, the text as it stands.")
@click.option("--reference", type=options.FILE, metavar="FILE", help="Count FILE's inversions against this text.")
@click.option("--scrambled", type=options.FILE, metavar="FILE", help="The text before ordering, to count Better.")
@options.as_json
@options.output
@options.encoding
@options.jobs
def command(
    input: str | None,
    links: str | None,
    order: str | None,
    reference: str | None,
    scrambled: str | None,
    as_json: bool,
    output: str,
    encoding: str,
    jobs: int | None,
) -> None:
    """Judge a word order in seconds, without training anything.

    With --links: Kendall's τ and the fuzzy reordering score (FRS), out of 100.
    With --reference: the inversion pairs of FILE or standard input, as He and Liang count them.
    """
    import json
    from dataclasses import asdict

    from reordertools.formats.overwrites import refuse_overwrites
    from reordertools.tools.score import score_inversions, score_order

    if reference and not links and not order:
        texts = {"text": input or "-", "reference": reference, "scrambled text": scrambled}
        refuse_overwrites(texts, {"scores": output})
        scores = asdict(score_inversions(input or "-", reference, scrambled, encoding=encoding, jobs=jobs))
    elif not reference and not scrambled and (bool(links) != bool(input) or (order and not links)):
        refuse_overwrites({"links": links or input or "-", "orders": order}, {"scores": output})
        scores = asdict(score_order(links or input or "-", order, encoding=encoding, jobs=jobs))
    else:
        raise click.UsageError("give --links, perhaps with --order; or --reference, perhaps with --scrambled")
    scores = {name: value for name, value in scores.items() if value is not None}
    table = (f"{name:<11}{value:{'.1f' if isinstance(value, float) else 'd'}}" for name, value in scores.items())
    options.write_text(output, json.dumps(scores) if as_json else "\n".join(table))
