"""`moses.ini`: our tables in the one that `train-model.perl` writes, and a tuned one that can be moved."""

import os
import re
import shutil
from collections.abc import Iterable, Sequence
from pathlib import Path

from reordertools.orientation.models import Model

_WEIGHTS = "\n[weight]\n"


def reordering_option(names: Sequence[str]) -> str:
    """The value of `-reordering` that has Moses write a line for each of these models, as a type that it knows."""
    known = (Model.parse(name).for_decoder.name + "-collapseff" * ("collapseff" in name) for name in names)
    return ",".join(known) or "distance"


def with_table_paths(config: str, paths: Iterable[str]) -> str:
    """Give each reordering model, in turn, its table."""
    remaining = iter(paths)
    return re.sub(r"(?m)^(LexicalReordering .*\bpath=)\S+", lambda line: line[1] + next(remaining), config)


def copy_tuned_model(trained: str, tuned: str, folder: str) -> None:
    """Make a folder with the whole tables of `trained`, and a `moses.ini` that has the weights of `tuned`.

    The tuned file itself names tables that were filtered for the dev and test sets.
    """
    os.mkdir(folder)

    def copy(found: re.Match[str]) -> str:
        # Moses adds .gz to a name if it must.
        path = found[1] if os.path.exists(found[1]) else f"{found[1]}.gz"
        name = f"{len(os.listdir(folder)) + 1}.{os.path.basename(path)}"
        (shutil.copytree if os.path.isdir(path) else shutil.copyfile)(path, os.path.join(folder, name))
        return f" path={name}"

    features, _, _ = os.fsdecode(Path(trained).read_bytes()).partition(_WEIGHTS)
    _, _, weights = os.fsdecode(Path(tuned).read_bytes()).partition(_WEIGHTS)
    Path(folder, "moses.ini").write_bytes(os.fsencode(re.sub(r" path=(\S+)", copy, features) + _WEIGHTS + weights))
