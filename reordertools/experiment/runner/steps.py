"""What a step is, and which steps a goal needs.

A step is a call whose arguments say, by their types, which files it reads and writes:

    Step(partial(permute, Input("given/dev.src"), Output("full/dev.src"), order=Input("full/dev.order")))

The runner puts real paths in their places. So what a step declares and what it is given cannot differ.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any, TypeVar

from reordertools.base.errors import OptionError

Value = TypeVar("Value")


class StepFile(str):
    """A file's name, whose class says what a step does with it."""


class Input(StepFile):
    """A file that another step makes. It is named from the work folder, and a folder's name ends in `/`."""


class Reused(StepFile):
    """Like an `Input`, but it only saves work, and the result does not depend on it."""


class Output(StepFile):
    """A file or folder that the step makes. It is written in a draft of the work folder, and moved in at the end."""


class UserFile(StepFile):
    """A file that is not the work folder's, by the path that the user gave."""


class UserInput(UserFile):
    pass


class UserOutput(UserFile):
    pass


class Program(UserInput):
    pass


class Mentioned(UserFile):
    """Part of another program's command line. If it names a file, that may be read or written."""


def placed(value: Value, place: Callable[[StepFile], str]) -> Value:
    """The value with each of its files replaced, however deep they lie in lists, tuples, dicts and partial calls."""
    inner: Any = value
    if isinstance(value, StepFile):
        inner = place(value)
    elif isinstance(value, partial):
        inner = partial(value.func, *placed(value.args, place), **placed(value.keywords, place))
    elif isinstance(value, dict):
        inner = {key: placed(item, place) for key, item in value.items()}
    elif isinstance(value, list | tuple):
        inner = getattr(value, "_make", type(value))(placed(item, place) for item in value)
    return inner  # type: ignore[no-any-return]


def files_in(value: object) -> list[StepFile]:
    found: list[StepFile] = []
    placed(value, lambda file: found.append(file) or file)  # type: ignore[func-returns-value]
    return found


@dataclass(frozen=True, eq=False)
class Step:
    """It is named after its first output. Raise its `revision` when a change of the code changes its result."""

    action: partial[Any]
    settings: Mapping[str, object] = field(default_factory=dict)  # all else that the result depends on
    also: Sequence[StepFile] = ()  # the files that the action finds or makes without being given them
    revision: int = 1
    is_quick: bool = False  # then it needs no process and no log of its own
    is_serial: bool = False  # it is long and can use only one core, so steps that start beside it give way
    stage: str = ""

    def plus(self, settings: Mapping[str, object], also: Iterable[StepFile] = (), /, **arguments: object) -> "Step":
        """The step with more settings and files, and with arguments that are added or replaced."""
        action = partial(self.action, **arguments)
        return replace(self, action=action, settings={**self.settings, **settings}, also=[*self.also, *also])

    def files(self, *kinds: type[StepFile]) -> list[str]:
        return [str(file) for file in self._files if isinstance(file, kinds)]

    @cached_property
    def _files(self) -> list[StepFile]:
        return [*files_in(self.action), *self.also]

    @cached_property
    def outputs(self) -> list[str]:
        return self.files(Output)

    @cached_property
    def awaited(self) -> list[str]:
        return self.files(Input, Reused)

    @property
    def name(self) -> str:
        return self.outputs[0]

    def recorded_settings(self) -> dict[str, str]:
        """The settings as the ledger stores them, with the revision if it was ever raised."""
        revision = {"REVISION": str(self.revision)} if self.revision > 1 else {}
        return {name: "" if value is None else str(value) for name, value in self.settings.items()} | revision


def log_name(file: str) -> str:
    return f"logs/{file.replace('/', '.')}.log"


def needed_for(goals: Iterable[str], steps: Sequence[Step]) -> list[Step]:
    """The steps that the goals depend on, in the order that they have in `steps`."""
    makers = {file: step for step in steps for file in step.outputs}
    needed, waiting = set(), list(goals)
    while waiting:
        if not (step := makers.get(file := waiting.pop())):
            raise OptionError(f"no step of this experiment makes {file}")
        if step not in needed:
            needed.add(step)
            waiting += step.awaited
    return [step for step in steps if step in needed]
