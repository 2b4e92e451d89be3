"""Reads a tool's flags without running it, and prints those that were given as JSON.

Usage: python -m reordertools.cli.flags TOOL[.STEP] FLAG...
"""

import json
import sys

import click

from reordertools.cli import command_of


def main(name: str, *flags: str) -> None:
    tool, _, step = name.partition(".")
    command = command_of(tool)
    if isinstance(command, click.Group):
        command = command.commands[step]
    for parameter in command.params:
        parameter.required = False
    try:
        context = command.make_context(name, list(flags))
    except click.UsageError as error:
        sys.exit(error.format_message())
    typed = click.core.ParameterSource.COMMANDLINE
    print(
        json.dumps({key: value for key, value in context.params.items() if context.get_parameter_source(key) == typed})
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
