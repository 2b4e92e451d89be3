"""`moses.ini`: our tables in the one that `train-model.perl` writes, and a tuned one that can be moved."""

import os
import re
import shutil
from collections.abc import Sequence
from pathlib import Path

from reordertools.reorder.tables.orientation.models import Model

_FIRST_TABLE = "\nLexicalReordering name=LexicalReordering0 "
_WEIGHTS = "\n[weight]\n"


def reordering_option(names: Sequence[str]) -> str:
    """The value of `-reordering` that has Moses write a line for each of these models, as a type that it knows."""
    known = (Model.parse(name).for_decoder.name + ("-collapseff" if "collapseff" in name else "") for name in names)
    return ",".join(known)


def with_table_names(config: str, names: Sequence[str]) -> str:
    """Each of Moses's lines for these models gets the file name of our table. The user's own lines come before them."""
    head, first, rest = config.rpartition(_FIRST_TABLE)
    if not first or not names:
        return config

    def rename(line: re.Match[str]) -> str:
        model = Model.parse(names[int(line[2]) % len(names)])
        return f"{line[1].removesuffix(f'{model.for_decoder.name}.gz')}{model.name}.gz"

    return head + re.sub(r"(?m)^(LexicalReordering name=LexicalReordering(\d+) .*\bpath=\S+)", rename, first + rest)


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

    Path(folder, "moses.ini").write_bytes(os.fsencode(re.sub(r" path=(\S+)", copy, with_weights(trained, tuned))))


def with_weights(config: str, tuned: str) -> str:
    """The text of the `moses.ini` at `config`, with the weights of the one at `tuned`."""
    features, _, _ = os.fsdecode(Path(config).read_bytes()).partition(_WEIGHTS)
    return features + _WEIGHTS + os.fsdecode(Path(tuned).read_bytes()).partition(_WEIGHTS)[2]
