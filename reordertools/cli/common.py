"""What the commands share. Each takes its options out of the dictionary `given`, and passes the rest on."""

from collections.abc import Callable, Sequence
from typing import Any

import click

import reordertools as rt
from reordertools.base.command_line import Command, parameter_of
from reordertools.base.declarations import Option
from reordertools.base.io.output import write_file

SETTINGS = {"help_option_names": ["-h", "--help"], "show_default": True, "max_content_width": 100}
with_version = click.version_option(rt.__version__, message="reordertools %(version)s")


def tool(declared: Sequence[Option], example: str, cls: type[click.Command] = Command) -> Callable[..., Any]:
    """Make a command of a function, with its options, `--version`, and an example that runs in a checkout."""

    def decorate(function: Callable[..., None]) -> click.Command:
        epilog = "\b\nExample:\n" + "\n".join(f"  {line}" for line in example.splitlines())
        parameters = list(map(parameter_of, declared))
        as_command = click.command(cls=cls, params=parameters, epilog=epilog, context_settings=SETTINGS)
        return as_command(with_version(function))

    return decorate


def is_given(name: str) -> bool:
    return click.get_current_context().get_parameter_source(name) != click.core.ParameterSource.DEFAULT


def corpus_in(given: dict[str, Any]) -> "rt.AlignedCorpus":
    from reordertools.base.formats.giza import Parts

    files = given.pop("files")
    fields = {name: given.pop(name) for name in ("source", "target", "links", "giza", "heuristic", "encoding")}
    return rt.AlignedCorpus(file=Parts(files) if len(files) > 1 else next(iter(files), None), **fields)


def parser_in(given: dict[str, Any]) -> "rt.Parser | None":
    lang, stanza_dir, max_length, device = map(given.pop, ("lang", "stanza_dir", "max_length", "device"))
    if stanza_dir and not lang:
        raise click.UsageError("--stanza-dir needs --lang")
    return rt.Parser(lang, stanza_dir, max_length, device) if lang else None


def print_stats(*rows: tuple[str, object]) -> None:
    """Print a table on standard error, without the rows whose value is None."""
    rows = tuple(row for row in rows if row[1] is not None)
    width = max(len(label) for label, _ in rows)
    for label, value in rows:
        click.echo(f"{label:<{width}}  {value}", err=True)


def write_text(output: str, text: str) -> None:
    write_file(output, text.encode(errors="replace") + b"\n")
