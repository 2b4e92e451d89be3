"""The flags that an experiment passes on to a tool, read as a shell and then that tool would read them."""

import copy
import os
import re
import shlex
from functools import partial
from typing import Any

import click

from reordertools.cli import command_of
from reordertools.errors import OptionError, warn

_SHELL_PIECE = re.compile(r"""'[^']*'|\\.|"(?:\\.|[^"\\])*"|(?<!\S)~[\w.-]*|\$\w+|\$\{\w+\}|\$\(|`""")
_EXPANSION = re.compile(r"\\.|\$(\w+)|\$\{(\w+)\}|\$\(|`")


def split_flags(name: str, text: str) -> tuple[str, ...]:
    """Split the text into words as a shell would, with quotes, `~` and variables. No command is run."""

    def value(special: str, found: re.Match[str]) -> str:
        if found[0] in ("$(", "`"):
            raise OptionError(f"{name}: no command is run here; let your own shell put its result in the flags")
        variable = found[1] or found[2]
        return re.sub(special, r"\\\g<0>", os.environ.get(variable, "")) if variable else found[0]

    def expanded(piece: re.Match[str]) -> str:
        if piece[0].startswith("~"):
            return shlex.quote(os.path.expanduser(piece[0]))
        special = r'["\\]' if piece[0].startswith('"') else r"""['"\\]"""  # what shlex would take from a value
        return piece[0] if piece[0].startswith("'") else _EXPANSION.sub(partial(value, special), piece[0])

    quoted = _SHELL_PIECE.sub(expanded, text)
    try:
        return tuple(shlex.split(quoted))
    except ValueError as error:
        raise OptionError(f"{name}: {str(error).lower()} in {text}") from None


def read_flags(name: str, words: tuple[str, ...], tool: str, reserved: tuple[str, ...]) -> dict[str, Any]:
    """The options that were given, by their names in Python. `reserved` are those that the experiment sets itself."""
    first, _, step = tool.partition(" ")
    command = command_of(first)
    command = copy.deepcopy(command.commands[step] if isinstance(command, click.Group) else command)
    command.add_help_option = False
    command.params = [parameter for parameter in command.params if not parameter.is_eager]  # without --version
    for parameter in command.params:
        parameter.required = False
    try:
        context = command.make_context(tool, list(words))
    except click.UsageError as error:
        raise OptionError(f"{name}: {error.format_message()}") from None
    typed = click.core.ParameterSource.COMMANDLINE
    given = {
        key: value
        for key, value in context.params.items()
        if value != () and context.get_parameter_source(key) == typed
    }
    for parameter in (one for one in command.params if one.name in reserved and one.name in given):
        value = given.pop(parameter.name or "")
        if isinstance(parameter, click.Argument):
            raise OptionError(f"{name}: {value!r} belongs to no flag")
        warn(f"{name}: {parameter.opts[-1]} is not used, since the experiment sets it itself")
    return given
