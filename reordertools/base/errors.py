"""What the tools raise and warn."""

import re
import warnings
from collections.abc import Iterable

# Controls could drive a terminal or break XML, and direction overrides would scramble what follows.
_UNSHOWABLE = re.compile("[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


class ReorderError(Exception):
    """A job cannot be done. The message is one line that gives the cause and what to do."""


class InputError(ReorderError):
    """A file is not what it should be. `line` counts from 1, and is None if no one line is at fault."""

    def __init__(self, file: str, line: int | None, cause: str) -> None:
        super().__init__(file, line, cause)
        self.file = file
        self.line = line
        self.cause = cause

    def __str__(self) -> str:
        place = self.file if self.line is None else f"{self.file}:{self.line}"
        return f"{place}: {self.cause}"


class OptionError(ReorderError, ValueError):
    """An option has a value that is not allowed, or two options do not go together."""


class ReorderWarning(UserWarning):
    """The job was done, but there is something that the user should know."""


def warn(message: str) -> None:
    warnings.warn(message, ReorderWarning, stacklevel=3)


def missing_extra(job: str, package: str, extra: str) -> ReorderError:
    return ReorderError(
        f"{job} needs {package}, which is not installed; run `pip install 'reordertools[{extra}]'`, "
        f"or in a checkout `make install EXTRAS={extra}`"
    )


def did_you_mean(word: object, choices: Iterable[str]) -> str:
    """Suggest the nearest choice, as text to add to a message. It is empty if no choice is near."""
    from difflib import get_close_matches

    by_lower = {choice.lower(): choice for choice in choices}
    return "".join(f" (did you mean {by_lower[near]!r}?)" for near in get_close_matches(str(word).lower(), by_lower, 1))


def counted(number: int, noun: str) -> str:
    """`1 line`, `2,000 lines`."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def visible(text: str) -> str:
    """Write the characters that are unsafe to show as escapes."""
    return _UNSHOWABLE.sub(lambda found: ascii(found[0])[1:-1], text)
