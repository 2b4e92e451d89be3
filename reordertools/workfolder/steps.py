"""What a step is, and which steps a goal needs."""

import glob
import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from reordertools.errors import OptionError


class Flags(NamedTuple):
    """What the user passes on to a tool: its words, and for a tool of ours, its function's arguments."""

    setting: str
    words: tuple[str, ...] = ()
    options: Mapping[str, Any] = {}
    is_given: bool = True  # or else they are our defaults

    def files(self) -> list[str]:
        """A file may be part of a word, as in `--lm=FILE` and `-lm 0:3:FILE:8`, or be in parts, as MGIZA's are."""
        names = [name for word in self.words for name in (word, *re.split("[=:,]", word)) if name]
        parts = [part for name in names for part in glob.glob(f"{glob.escape(name)}.part[0-9]*")]
        return list(filter(os.path.isfile, names + parts))


class Step(NamedTuple):
    """`action` gets a path for each argument in `needs` and `makes`, and then the options in `flags`.

    Files are named from the work folder, and a folder's name ends in `/`. The paths for `makes` lead into a draft
    of the work folder, where the action also writes `also_makes`. The step is named after the first file it makes.
    """

    action: Callable[..., object]
    needs: Mapping[str, str]
    makes: Mapping[str, str]
    settings: Mapping[str, object] = {}  # all else that the result depends on
    flags: Sequence[Flags] = ()
    also_needs: Sequence[str] = ()
    also_makes: Sequence[str] = ()
    outside: Sequence[str] = ()  # the user's files that it reads
    programs: Sequence[str] = ()
    is_quick: bool = False  # then it needs no process and no log of its own
    is_serial: bool = False  # it is long and can use only one core, so steps that start beside it give way
    stage: str = ""
    borrows: Mapping[str, str] = {}  # like `needs`, but these only save work, and the result does not depend on them

    @property
    def inputs(self) -> list[str]:
        return [*self.needs.values(), *self.also_needs]

    @property
    def awaited(self) -> list[str]:
        return [*self.inputs, *self.borrows.values()]

    @property
    def outputs(self) -> list[str]:
        return [*self.makes.values(), *self.also_makes]

    @property
    def name(self) -> str:
        return self.outputs[0]


def log_name(file: str) -> str:
    return f"logs/{file.replace('/', '.')}.log"


def needed_for(goals: Iterable[str], steps: Sequence[Step]) -> list[Step]:
    """The steps that the goals depend on, in the order that they have in `steps`."""
    makers = {file: step for step in steps for file in step.outputs}
    needed, waiting = set(), list(goals)
    while waiting:
        if not (step := makers.get(file := waiting.pop())):
            raise OptionError(f"no step of this experiment makes {file}")
        if step.name not in needed:
            needed.add(step.name)
            waiting += step.awaited
    return [step for step in steps if step.name in needed]
