"""How an option is declared. The command line, the library's checks and the manual all derive from that."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from reordertools.errors import OptionError, did_you_mean

# What a path stands for. An experiment tells by this which of the flags that it passes on could destroy a file.
INPUT, OUTPUT, INPUT_FOLDER, OUTPUT_FOLDER = "input", "output", "input folder", "output folder"


class Option(NamedTuple):
    flags: str  # such as "-R --threshold"; a name without dashes is a positional argument
    help: str = ""
    metavar: str | None = None
    default: Any = None  # an option with the default True or False takes no value
    shown: str | None = None  # the default in words, if it has no single value
    choices: Sequence[str] = ()
    limits: Sequence[float] = ()  # the least and the most; the option takes whole numbers if the least is an int
    path: str | None = None
    values: int = 1  # that follow the flag
    is_repeatable: bool = False
    is_required: bool = False
    argument: str = ""  # its name in Python, if that is not the flag's

    @property
    def flag(self) -> str:
        return self.flags.split()[-1].partition("/")[0]

    @property
    def name(self) -> str:
        return self.argument or self.flag.lstrip("-").replace("-", "_")

    def check(self, value: Any) -> None:
        """Refuse a value that is not among the choices, or outside the limits. None stands for the default."""
        for item in () if value is None else value if self.is_repeatable and self.choices else [value]:
            if self.choices and item not in self.choices:
                cause = f"unknown value {item!r} for {self.flag}{did_you_mean(item, self.choices)}"
                raise OptionError(f"{cause}; choose from {', '.join(self.choices)}")
            if self.limits and not (self.limits[0] <= item <= self.limits[1] and item < math.inf):
                least, most = self.limits
                allowed = f"at least {least:g}" if most == math.inf else f"from {least:g} to {most:g}"
                raise OptionError(f"{self.flag} must be {allowed}, not {item:g}")


def choice(flags: str, choices: Sequence[str], help: str, **more: Any) -> Option:
    """Declare an option with these values. The first is the default, unless another is given."""
    return Option(flags, help, choices=choices, **{"default": choices[0], **more})


def number(flags: str, default: float | None, limits: Sequence[float], help: str, **more: Any) -> Option:
    """Declare a number. `limits` has the least value, and the most if there is one."""
    return Option(flags, help, default=default, limits=(*limits, math.inf)[:2], **{"metavar": "N", **more})


def switch(flags: str, help: str, **more: Any) -> Option:
    return Option(flags, help, **{"default": False, **more})


def reads(flags: str, help: str = "", metavar: str = "FILE", **more: Any) -> Option:
    return Option(flags, help, metavar, path=INPUT, **more)


def writes(flags: str, help: str, **more: Any) -> Option:
    return Option(flags, help, "FILE", path=OUTPUT, **more)
