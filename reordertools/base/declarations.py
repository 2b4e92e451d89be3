"""How an option is declared, and the check of a public function's arguments against their annotations and options."""

import inspect
import math
import os
import types
import typing
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, wraps
from typing import Any, BinaryIO, NamedTuple, ParamSpec, TextIO, TypeVar

from .errors import OptionError, did_you_mean

# The roles of a path. By them, an experiment finds the flags that it passes on which would overwrite a file.
INPUT, OUTPUT, INPUT_FOLDER, OUTPUT_FOLDER = "input", "output", "input folder", "output folder"
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Given = TypeVar("Given")

KEYED_ADVICE = ", which would be read as its keys or column names; pass the values that you mean"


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


class _Kind(NamedTuple):
    """The values that an annotation allows. It uses duck typing, so NumPy's numbers and arrays are accepted."""

    names: tuple[str, ...]
    allows: Callable[[Any], bool]


def _is_number(value: Any) -> bool:
    return hasattr(value, "__float__") and not isinstance(value, Iterable)


def is_keyed(value: object) -> bool:
    """Whether it is a mapping or a table such as a DataFrame. Iterating over one gives its keys or its columns."""
    return hasattr(type(value), "columns") or isinstance(value, Mapping)


def _is_collection(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | bytearray) and not is_keyed(value)


_FILE = "a file (a path, an open file or a list of lines)"
_OPEN_FILE = _Kind(("an open file",), lambda value: hasattr(value, "read") or hasattr(value, "write"))
_SIMPLE = {
    types.NoneType: _Kind(("None",), lambda value: value is None),
    bool: _Kind(("True", "False"), lambda value: value is None or _is_number(value)),
    int: _Kind(("a whole number",), lambda value: isinstance(value, int)),
    float: _Kind(("a number",), _is_number),
    str: _Kind(("a string",), lambda value: isinstance(value, str)),
    os.PathLike: _Kind(("a path",), lambda value: isinstance(value, os.PathLike)),
    BinaryIO: _OPEN_FILE,
    TextIO: _OPEN_FILE,
    Callable: _Kind(("a function",), callable),
    # Its items may be read only once, so their reader checks them.
    Iterable: _Kind(("a list",), lambda value: isinstance(value, str) or _is_collection(value)),
}


@cache
def _kind_of(annotation: Any) -> _Kind:
    origin = typing.get_origin(annotation) or annotation
    if origin in _SIMPLE:
        return _SIMPLE[origin]
    parts = list(map(_kind_of, typing.get_args(annotation)))
    if origin in (typing.Union, types.UnionType):
        names = tuple(dict.fromkeys(name for part in parts for name in part.names))
        if _OPEN_FILE in parts and _SIMPLE[Iterable] in parts:
            names = (_FILE, "None") if names[-1] == "None" else (_FILE,)
        return _Kind(names, lambda value: any(part.allows(value) for part in parts))
    if origin is Mapping:
        name = f"a dict of {_plural(parts[1])}"
        return _Kind((name,), lambda value: isinstance(value, Mapping) and all(map(parts[1].allows, value.values())))
    if origin in (Sequence, tuple):
        size = len(parts) if origin is tuple else None
        name = f"{'two' if size else 'given as a list of'} {_plural(parts[0])}"
        return _Kind((name,), lambda value: _is_collection(value) and _holds(value, parts[0], size))
    if isinstance(origin, type):
        return _Kind((f"a reordertools.{origin.__name__}",), lambda value: isinstance(value, origin))
    return _Kind((), lambda _: True)  # an annotation in quotes, which its function checks


def _holds(values: Iterable[Any], kind: _Kind, size: int | None) -> bool:
    return not isinstance(values, list | tuple) or (size in (None, len(values)) and all(map(kind.allows, values)))


def _plural(kind: _Kind) -> str:
    return _listed([f"{name.removeprefix('a ').partition(' (')[0]}s" for name in kind.names])


def _listed(names: Sequence[str]) -> str:
    return " or ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def checked(declared: Sequence[Option] = ()) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    """Make a function raise an `OptionError` for an argument of a wrong type, or a value that its option forbids."""
    options = {option.name: option for option in declared}

    def decorate(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        @cache
        def parameters() -> dict[str, tuple[inspect.Parameter, _Kind]]:
            found = inspect.signature(function).parameters.values()
            return {one.name: (one, _kind_of("" if one.annotation is one.empty else one.annotation)) for one in found}

        def check(name: str, value: Any) -> Any:
            value = _with_type_of(*parameters()[name], value)
            if name in options:
                options[name].check(value)
            return value

        @wraps(function)
        def checking(*positional: Any, **named: Any) -> Result:
            known = parameters()
            positional = (*map(check, known, positional), *positional[len(known) :])
            named = {name: check(name, value) if name in known else value for name, value in named.items()}
            return function(*positional, **named)

        return checking

    return decorate


def checked_fields(declared: Sequence[Option] = ()) -> Callable[[type[Result]], type[Result]]:
    """Check the fields of a dataclass in the same way."""

    def decorate(cls: type[Result]) -> type[Result]:
        cls.__init__ = checked(declared)(cls.__init__)  # type: ignore[method-assign]
        return cls

    return decorate


def with_arguments_of(
    make: Callable[Arguments, Given], declared: Sequence[Option]
) -> Callable[[Callable[[Given], Result]], Callable[Arguments, Result]]:
    """Make a function of one dataclass take its fields as checked arguments, so that they are listed only once."""

    def decorate(function: Callable[[Given], Result]) -> Callable[Arguments, Result]:
        def with_fields(*positional: Arguments.args, **named: Arguments.kwargs) -> Result:
            return function(make(*positional, **named))

        result = inspect.signature(function).return_annotation
        vars(with_fields)["__signature__"] = inspect.signature(make).replace(return_annotation=result)
        return checked(declared)(wraps(function)(with_fields))

    return decorate


def _with_type_of(parameter: inspect.Parameter, kind: _Kind, value: Any) -> Any:
    if kind.allows(value):
        return value
    if _is_number(value) and float(value).is_integer() and kind.allows(int(value)):  # NumPy's, or 1e6
        return int(value)
    if value is None and isinstance(parameter.default, tuple):
        return parameter.default
    shown = KEYED_ADVICE if is_keyed(value) else f" {value!r:.40}"
    raise OptionError(f"{parameter.name} must be {_listed(kind.names)}; it is {type(value).__name__}{shown}")
