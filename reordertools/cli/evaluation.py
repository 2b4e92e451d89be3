"""The commands that score and draw."""

import json
from dataclasses import asdict
from typing import Any

import click

import reordertools as rt
from reordertools.base import options
from reordertools.base.errors import counted, warn
from .common import corpus_in, tool, write_text


@tool(
    options.SCORE,
    "reorder-source --model collins --format order examples/test.nl.conllu |\n"
    "  reorder-score --links examples/test.links --order -\n"
    "reorder-align --source examples/train.nl --target examples/train.en |\n"
    "  reorder-score --gold examples/train.links",
)
def score(input: str | None, links: str | None, as_json: bool, output: str, **given: Any) -> None:
    """Score a word order, word alignments or projected labels, in seconds, without training anything.

    \b
    With --links: Kendall's τ and the fuzzy reordering score (FRS), out of 100.
    With --gold: the precision, recall and alignment error rate (AER) of the links, out of 100.
    If the gold file has labels or tags: the precision, recall and F1 of FILE's exact spans.
    With --reference: the inversion pairs of FILE or standard input, as He and Liang count them.
    """
    from reordertools.base.io.output import refuse_overwrites
    from reordertools.evaluation.gold import score_against_gold

    order, gold, from_one = map(given.pop, ("order", "gold", "gold_from_one"))
    reference, scrambled, utf16 = map(given.pop, ("reference", "scrambled", "utf16"))
    if from_one and not gold:
        raise click.UsageError("--gold-from-one needs --gold")
    if gold and (order or reference or scrambled or (links and input)):
        raise click.UsageError("--gold scores one file, so it takes --links or FILE, and no other input")
    scored = links or input or "-"
    if gold:
        refuse_overwrites({"links": scored, "gold links": gold}, {"scores": output})
        scores = asdict(score_against_gold(scored, gold, from_one, utf16, **given))
    elif reference and not links and not order:
        refuse_overwrites({"text": scored, "reference": reference, "scrambled text": scrambled}, {"scores": output})
        scores = asdict(rt.score_inversions(scored, reference, scrambled, **given))
    elif not reference and not scrambled and (bool(links) != bool(input) or (order and not links)):
        refuse_overwrites({"links": scored, "orders": order}, {"scores": output})
        scores = asdict(rt.score_order(scored, order, **given))
    else:
        raise click.UsageError("give --links, perhaps with --order or --gold; or --reference, perhaps with --scrambled")
    if skipped := scores.get("skipped"):
        warn(f"{counted(int(skipped), 'sentence')} skipped: their links interleave, so their order is not defined")
    scores = {name: value for name, value in scores.items() if value is not None}
    table = (f"{name:<11}{value:{'.1f' if isinstance(value, float) else 'd'}}" for name, value in scores.items())
    write_text(output, json.dumps(scores) if as_json else "\n".join(table))


@tool(
    options.COMPARE,
    "sed 's/ the / a /' examples/test.en > before.en\n"
    "reorder-compare --reference examples/test.en before.en examples/test.en",
)
def compare(systems: tuple[str, ...], as_json: bool, output: str, **given: Any) -> None:
    """Score translations, and compare each with the first.

    BLEU and chrF with paired bootstrap significance from sacrebleu; WER, PER, F-measure and RIBES.
    """
    from reordertools.base.io.output import refuse_overwrites
    from reordertools.evaluation.compare import compared_files
    from reordertools.evaluation.comparison import without_weak_claims
    from reordertools.evaluation.summary import as_text

    inputs = compared_files(systems := systems or ("-",), given["references"], given["source"], given["orders"])
    refuse_overwrites(inputs, {"report": given["html"], "scores": output})
    result = rt.compare_translations(systems, **given)
    write_text(output, json.dumps(asdict(result), indent=2) if as_json else as_text(without_weak_claims(result)))


@tool(
    options.SHOW,
    "reorder-show --model full examples/test.nl.conllu\n"
    "paste examples/test.nl examples/test.en examples/test.links | reorder-show --line 2 -o pair.html",
)
def show(**given: Any) -> None:
    """Draw one sentence: its tree or order, its links over gold links, its links and tuples, its reordering graph.

    FILE, or standard input, holds CoNLL-U or an aligned corpus; or plain text, for a --model that needs no tree.
    With no links, a --source with labels or tags and the --target that reorder-project wrote give their spans.
    """
    corpus = corpus_in(given)
    has_corpus = given["trees"] is None or corpus != rt.AlignedCorpus(encoding=corpus.encoding)
    rt.show(corpus if has_corpus else None, encoding=corpus.encoding, **given)
