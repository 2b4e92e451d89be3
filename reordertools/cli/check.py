from typing import Any

import click

from reordertools import defaults
from reordertools.cli import options


@options.tool(
    "check",
    "reordertools check --source examples/train.nl --target examples/train.en --links examples/train.links",
)
@options.aligned_corpus(defaults.HEURISTIC)
@click.option(
    "--max-length",
    type=click.IntRange(1),
    default=defaults.CHECK_MAX_LENGTH,
    metavar="WORDS",
    help="Report longer sentences.",
)
@options.as_json
@options.output
@options.jobs
def command(as_json: bool, output: str, **settings: Any) -> None:
    """Read a corpus before a long run, and report what would go wrong.

    Links are optional, and --source alone checks one text. The exit status is 1 if there is an error,
    which would stop our tools, and 0 if there are only warnings, about what Moses or GIZA++ would drop or misread.
    """
    import json
    from dataclasses import asdict

    from reordertools.alignment.corpus import files_of
    from reordertools.errors import counted
    from reordertools.files.overwrites import refuse_overwrites
    from reordertools.text.checking import check_corpus

    refuse_overwrites(files_of(settings["corpus"]), {"report": output})
    report = check_corpus(**settings)
    errors = sum(finding.is_error for finding in report.findings)
    lines = []
    for finding in report.findings:
        places = ", ".join(map(str, finding.lines)) + ", ..." * (finding.count > len(finding.lines))
        level = "error" if finding.is_error else "warning"
        lines += [
            f"{level}: {finding.kind}: {counted(finding.count, 'line')} ({places})",
            f"  {finding.meaning}",
        ]
        lines += [f"  first: {finding.detail}"] * bool(finding.detail)
    kinds = f"{counted(errors, 'kind')} of error, {counted(len(report.findings) - errors, 'kind')} of warning"
    lines.append(f"{counted(report.pairs, 'sentence pair')} read: {kinds if report.findings else 'no problems'}")
    options.write_text(output, json.dumps(asdict(report), indent=2) if as_json else "\n".join(lines))
    if errors:
        raise SystemExit(1)
