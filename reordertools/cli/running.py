"""Running a command as a program."""

import sys

import click

from reordertools.runtime.process import as_program


def run(command: click.Command, name: str) -> None:
    tool = sys.argv[1] if name == "reordertools" and len(sys.argv) > 1 else None
    with as_program(f"reorder-{tool}" if tool and tool != "check" else f"{name} {tool}" if tool else name):
        command.main(prog_name=name)
