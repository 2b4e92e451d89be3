import click

from reordertools.cli import options


@options.tool(
    "score",
    "reorder-source --model collins --format order examples/test.nl.conllu |\n"
    "  reorder-score --links examples/test.links --order -\n"
    "reorder-align --source examples/train.nl --target examples/train.en |\n"
    "  reorder-score --gold examples/train.links",
)
@click.argument("input", type=options.FILE, required=False, metavar="[FILE]")
@click.option(
    "--links", type=options.FILE, metavar="FILE", help="Score an order against these, or these against --gold."
)
@click.option("--order", type=options.FILE, metavar="FILE", help="The orders; without it, the text as it stands.")
@options.gold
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
    gold: str | None,
    gold_from_one: bool,
    reference: str | None,
    scrambled: str | None,
    as_json: bool,
    output: str,
    encoding: str,
    jobs: int | None,
) -> None:
    """Judge a word order, word alignments or projected labels, in seconds, without training anything.

    \b
    With --links: Kendall's τ and the fuzzy reordering score (FRS), out of 100.
    With --gold: the precision, recall and alignment error rate (AER) of the links, out of 100.
    If the gold file has labels or tags: the precision, recall and F1 of FILE's exact spans.
    With --reference: the inversion pairs of FILE or standard input, as He and Liang count them.
    """
    import json
    from dataclasses import asdict

    from reordertools.errors import counted, warn
    from reordertools.files.overwrites import refuse_overwrites
    from reordertools.tools.score import score_against_gold, score_inversions, score_order

    if gold_from_one and not gold:
        raise click.UsageError("--gold-from-one needs --gold")
    if gold:
        if order or reference or scrambled or (links and input):
            raise click.UsageError("--gold scores one file, so it takes --links or FILE, and no other input")
        links = links or input or "-"
        refuse_overwrites({"links": links, "gold links": gold}, {"scores": output})
        scores = asdict(score_against_gold(links, gold, gold_from_one, encoding, jobs))
    elif reference and not links and not order:
        texts = {"text": input or "-", "reference": reference, "scrambled text": scrambled}
        refuse_overwrites(texts, {"scores": output})
        scores = asdict(score_inversions(input or "-", reference, scrambled, encoding=encoding, jobs=jobs))
    elif not reference and not scrambled and (bool(links) != bool(input) or (order and not links)):
        refuse_overwrites({"links": links or input or "-", "orders": order}, {"scores": output})
        scores = asdict(score_order(links or input or "-", order, encoding=encoding, jobs=jobs))
    else:
        raise click.UsageError("give --links, perhaps with --order or --gold; or --reference, perhaps with --scrambled")
    if skipped := scores.get("skipped"):
        warn(f"{counted(int(skipped), 'sentence')} skipped: their links interleave, so their order is not defined")
    scores = {name: value for name, value in scores.items() if value is not None}
    table = (f"{name:<11}{value:{'.1f' if isinstance(value, float) else 'd'}}" for name, value in scores.items())
    options.write_text(output, json.dumps(scores) if as_json else "\n".join(table))
