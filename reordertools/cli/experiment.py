"""The command that runs a whole experiment."""

import os
import subprocess
from functools import partial
from typing import Any

import click

from reordertools.base.declarations import Option, switch
from reordertools.experiment.options import OPTIONS, VERBOSE, Options
from .common import tool, write_text

_CLEAN = switch("--clean", "Delete what the experiment made in its work folder, and stop.")
_FOR_MAKE = Option("--installer"), switch("--progress-to-stdout", "")  # the first is a command that installs an extra


@tool(
    [*OPTIONS, _CLEAN, VERBOSE, *_FOR_MAKE],
    "reordertools experiment --corpus examples/train --src nl --tgt en --reorder none",
)
def experiment(clean: bool, verbose: bool, progress_to_stdout: bool, installer: str | None, **given: Any) -> None:
    """Train and compare translation systems on parallel text, raw or tokenised.

    It trains, tunes and scores a baseline and each variant, and saves the one that is best on the dev set as
    WORK/system, for `reordertools translate`. Run it again to resume, or to redo the steps that depend on a changed
    file or setting. It never replaces or deletes a file that it did not make.
    """
    from reordertools.base.runtime.progress import Stages
    from reordertools.experiment import running
    from reordertools.experiment.settings import Settings

    settings = Settings.of(Options(**given), partial(_install, installer) if installer else None)
    stages = Stages(partial(click.echo, err=not progress_to_stdout), verbose)
    if clean:
        running.clean_experiment(settings, stages)
        return
    with running.experiment(settings, stages) as outcome:
        if outcome:
            stages.say("")
            write_text("-", outcome.summary)


def _install(installer: str, extra: str) -> None:
    subprocess.run(["bash", "-c", installer], env=os.environ | {"EXTRA": extra}, stdin=subprocess.DEVNULL)
