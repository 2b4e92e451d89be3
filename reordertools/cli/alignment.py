"""The commands that make, check and use word alignments."""

import json
from dataclasses import asdict
from typing import Any

import click

import reordertools as rt
from reordertools.base import options
from reordertools.base.errors import counted
from .common import corpus_in, print_stats, tool, write_text


@tool(
    options.ALIGN,
    "reorder-align --source examples/train.nl --target examples/train.en --save-model nl-en.model\n"
    "paste examples/test.nl examples/test.en | reorder-align --model nl-en.model\n"
    "reorder-align --giza examples/en-nl.A3.final examples/nl-en.A3.final",
)
def align(**given: Any) -> None:
    """Write word alignments: align sentence pairs, or symmetrise another aligner's two directions.

    The pairs are --source and --target, or the lines of FILE or standard input: `source ||| target`, or two
    columns with a tab between. The built-in aligner needs no settings, and always gives the same links.
    With --heuristic, --giza or --fast-align, directions are symmetrised exactly as by Moses's symal.
    """
    if given["pairs"] is None and not any(given[name] for name in ("source", "target", "giza", "fast_align")):
        given["pairs"] = "-"
    rt.align(**given)


@tool(
    options.PROJECT,
    "echo 'wij moeten <b>dit probleem</b> aanpakken.' > tagged.nl; echo 'We must tackle this problem.' |\n"
    "  reorder-project --src nl --tgt en --source tagged.nl --target - --corpus examples/train",
)
def project(columns: str | None, **given: Any) -> None:
    """Carry labels or tags from a text onto its translation.

    The source is columns of tokens with labels such as B-PER, JSON Lines with spans of characters or labelled tokens,
    or lines with XML, HTML or XLIFF tags. The target has a sentence on each line, or the source's form. The output has
    the source's form. By default, the aligner is trained on these pairs alone.
    """
    numbers = [] if columns is None else [part.strip() for part in columns.split(",")]
    if columns is not None and (len(numbers) != 2 or not all(map(str.isdecimal, numbers))):
        raise click.UsageError("--columns takes two numbers from 1, with a comma between them.")
    stats = rt.project(columns=(int(numbers[0]), int(numbers[1])) if numbers else None, **given)
    rows = [("sentences", stats.sentences), ("spans", stats.spans), ("spans without a place", stats.unplaced)]
    left_out = "sentences left out", stats.left_out if given["min_confidence"] else None
    print_stats(*rows, ("relations dropped with them", stats.dropped_relations or None), left_out)


@tool(
    options.CHECK,
    "reordertools check --source examples/train.nl --target examples/train.en --links examples/train.links",
)
def check(as_json: bool, output: str, **given: Any) -> None:
    """Read a corpus before a long run, and report what would go wrong.

    Links are optional, and --source alone checks one text. The exit status is 1 if there is an error,
    which would stop our tools, and 0 if there are only warnings, about what Moses or GIZA++ would drop or misread.
    """
    from reordertools.alignment.corpus import files_of
    from reordertools.base.io.output import refuse_overwrites

    refuse_overwrites(files_of(corpus := corpus_in(given)), {"report": output})
    report = rt.check_corpus(corpus, **given)
    lines = []
    for finding in report.findings:
        places = ", ".join(map(str, finding.lines)) + (", ..." if finding.count > len(finding.lines) else "")
        level = "error" if finding.is_error else "warning"
        lines += [f"{level}: {finding.kind}: {counted(finding.count, 'line')} ({places})", f"  {finding.meaning}"]
        if finding.detail:
            lines.append(f"  first: {finding.detail}")
    errors = sum(finding.is_error for finding in report.findings)
    kinds = f"{counted(errors, 'kind')} of error, {counted(len(report.findings) - errors, 'kind')} of warning"
    lines.append(f"{counted(report.pairs, 'sentence pair')} read: {kinds if report.findings else 'no problems'}")
    write_text(output, json.dumps(asdict(report), indent=2) if as_json else "\n".join(lines))
    if errors:
        raise SystemExit(1)
