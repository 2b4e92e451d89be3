"""Running a command as a program."""

import atexit
import gc

import click

from reordertools.runtime.process import as_program


def run(command: click.Command, name: str, title: str) -> None:
    """`name` is what was typed, and `title` is what messages start with."""
    atexit.register(gc.freeze)  # or Python ends by searching all that was imported for cycles, several times
    with as_program(title):
        command.main(prog_name=name)
