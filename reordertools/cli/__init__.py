"""The command line. A command takes its options from `base.options`, and makes one library call.

The library is imported only when a command runs, so that `--help` answers at once. Start with `reorder.py`.
"""

import atexit
import gc
import sys
from functools import partial
from importlib import import_module
from types import SimpleNamespace

import click

from reordertools.base.runtime.process import as_program
from .common import SETTINGS, with_version

# These have no `reorder-` name of their own.
SUBCOMMANDS_ONLY = ("experiment", "translate", "check")
# Each command's module, in the order of the help.
TOOLS = {
    "experiment": "experiment", "translate": "translation", "clean": "text", "tokenize": "text", "parse": "reorder",
    "source": "reorder", "learn": "reorder", "permute": "reorder", "align": "alignment", "project": "alignment",
    "tuples": "reorder", "table": "reorder", "phrases": "reorder", "lm": "text", "ngram": "translation",
    "words": "reorder", "score": "evaluation", "compare": "evaluation", "show": "evaluation", "check": "alignment",
}  # fmt: skip


def command_of(tool: str) -> click.Command:
    command: click.Command = getattr(import_module(f"reordertools.cli.{TOOLS[tool]}"), tool)
    return command


def title_of(tool: str) -> str:
    return f"reordertools {tool}" if tool in SUBCOMMANDS_ONLY else f"reorder-{tool}"


class _Tools(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(TOOLS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in TOOLS or ctx.resilient_parsing:
            return command_of(cmd_name) if cmd_name in TOOLS else None
        raise click.NoSuchCommand(cmd_name, possibilities=TOOLS, ctx=ctx)


@click.group(
    cls=_Tools, context_settings=SETTINGS, epilog="\b\nExample:\n  reordertools source examples/train.nl.conllu"
)
@with_version
def umbrella() -> None:
    """Unix filters for the word-order problem in machine translation.

    Start with `experiment`, which does everything. A filter `reordertools X` is also the command `reorder-X`.
    """


def run(command: click.Command, name: str, title: str) -> None:
    """`name` is what was typed, and `title` is what messages start with."""
    atexit.register(gc.freeze)  # or Python ends by searching all that was imported for cycles, several times
    with as_program(title):
        command.main(prog_name=name)


def main() -> None:
    tool = sys.argv[1] if len(sys.argv) > 1 else None
    run(umbrella, "reordertools", title_of(tool) if tool else "reordertools")


def run_tool(tool: str) -> None:
    run(command_of(tool), title_of(tool), title_of(tool))


# The entry points of the `reorder-` commands.
programs = SimpleNamespace(**{tool: partial(run_tool, tool) for tool in TOOLS})
