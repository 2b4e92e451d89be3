"""Writes the command and API references, and the experiment's settings, from the code. With --check, only compares."""

import dataclasses
import inspect
import re
import sys
from pathlib import Path
from typing import Any

import click

import reordertools
from reordertools.base.declarations import Option
from reordertools.cli import TOOLS, command_of, title_of
from reordertools.experiment.options import OPTIONS, VERBOSE

_MAKE_NAMES = {"threshold": "R", "jobs": "THREADS"}
MARK = "<!-- The rest of this page is written by `make docs`. -->\n"
_FILE = "str, os.PathLike[str], BinaryIO, TextIO, collections.abc.Iterable[str]"
_TYPE_NAMES = {
    "typing.": "",
    f"Union[{_FILE}, NoneType]": "File | None",
    f"Union[{_FILE}]": "File",
    _FILE.replace(",", " |"): "File",
    "Union[str, os.PathLike[str], BinaryIO, NoneType]": "StrPath | BinaryIO | None",
    "Union[str, os.PathLike[str], BinaryIO]": "StrPath | BinaryIO",
    "str | os.PathLike[str]": "StrPath",
    "'Iterable[str | Token] | str'": "Sentence",
}


def help_of(name: str, command: click.Command) -> str:
    context = click.Context(command, info_name=name, terminal_width=100, **command.context_settings)
    text = f"\n## {name}\n\n```text\n{command.get_help(context)}\n```\n"
    steps = command.commands.items() if isinstance(command, click.Group) else ()
    return text + "".join(help_of(f"{name} {step}", inner) for step, inner in steps)


def commands() -> str:
    return "".join(help_of(title_of(tool), command_of(tool)) for tool in TOOLS)


def call(name: str, function: Any, returns: bool = True) -> str:
    signature = inspect.signature(function)
    parameters = [parameter for parameter in signature.parameters.values() if parameter.name != "self"]
    items = list(map(str, parameters))
    positional = sum(parameter.kind != parameter.KEYWORD_ONLY for parameter in parameters)
    if positional < len(parameters):
        items.insert(positional, "*")
    returned = f" -> {inspect.formatannotation(signature.return_annotation)}" if returns else ""
    code = "\n".join([f"{name}(", *(f"    {item}," for item in items), f"){returned}"])
    if len(parameters) < 2:
        code = f"{name}({', '.join(items)}){returned}"
    for long, short in _TYPE_NAMES.items():
        code = code.replace(long, short)
    return re.sub(r"\b(?:reordertools|collections)(?:\.\w+)*\.(?=[A-Z])", "", code)


def described(code: str, thing: object) -> str:
    return (f"\n```text\n{code}\n```\n" if code else "") + f"\n{inspect.getdoc(thing)}\n"


def entry(name: str) -> str:
    thing = getattr(reordertools, name)
    if inspect.isfunction(thing) or dataclasses.is_dataclass(thing) or issubclass(thing, tuple):
        text = described(call(name, thing, inspect.isfunction(thing)), thing)
    elif issubclass(thing, BaseException):
        text = described(f"class {name}({', '.join(base.__name__ for base in thing.__bases__)})", thing)
    else:
        is_made_by_methods = next(iter(inspect.signature(thing).parameters)).startswith("_")
        text = described("" if is_made_by_methods else call(name, thing, returns=False), thing)
        methods = {method: getattr(thing, method) for method in vars(thing) if not method.startswith("_")}
        text += "".join(described(call(f"{name}.{method}", body), body) for method, body in methods.items())
    return f"\n### {name}\n{text}"


def api() -> str:
    names = sorted(reordertools.__all__, key=lambda name: (name[0].isupper(), name))
    return "\n## Reference\n" + "".join(map(entry, names))


def make_settings() -> dict[str, Option]:
    """make's goals and its -j stand for two of the experiment's options."""
    declared = (one for one in (*OPTIONS, VERBOSE) if one.name not in ("goals", "parallel"))
    return {_MAKE_NAMES.get(one.name, one.name.upper()): one for one in declared}


def described_setting(option: Option) -> tuple[str, str]:
    """The default and the meaning."""
    default = {True: "yes", False: "no"}[option.default] if isinstance(option.default, bool) else option.default
    choices = f" One of {', '.join(option.choices)}." if option.choices else ""
    return str(option.shown or default or ""), " ".join(option.help.replace("\b", "").split()) + choices


def settings_table() -> str:
    rows = ("| `{}` | {} | {} |\n".format(name, *described_setting(one)) for name, one in make_settings().items())
    return "\n| setting | default | meaning |\n|---|---|---|\n" + "".join(rows)


def settings_makefile() -> str:
    kinds: dict[str, list[str]] = {
        kind: [] for kind in ("VALUES", "MAY_BE_EMPTY", "LISTS", "SWITCHES_OFF", "SWITCHES_ON")
    }
    lines = []
    for name, option in make_settings().items():
        if isinstance(option.default, bool):
            kind = "SWITCHES_ON" if option.default else "SWITCHES_OFF"
        elif option.is_repeatable and name != "CORPUS":  # a corpus's path may have spaces
            kind = "LISTS"
        else:
            kind = "MAY_BE_EMPTY" if option.metavar in ("NAMES", "FLAGS") else "VALUES"
        kinds[kind].append(name)
        default, meaning = described_setting(option)
        lines += [f"FLAG_OF_{name} := {option.flag}", f"#  {name}: {meaning}" + (f" [{default}]" if default else "")]
    return "\n".join([*lines, *(f"{kind} := {' '.join(names)}" for kind, names in kinds.items()), ""])


PAGES = {
    "commands.md": (MARK, commands()),
    "api.md": (MARK, api()),
    "experiment.md": (MARK, settings_table()),
    "../moses_integration/settings.mk": (
        "# `make docs` writes this from the experiment's options.\n",
        settings_makefile(),
    ),
}
for page, (mark, generated) in PAGES.items():
    path = Path(__file__).parent / page
    old = path.read_text(encoding="utf-8")
    new = old.partition(mark)[0] + mark + generated
    if "--check" not in sys.argv:
        path.write_text(new, encoding="utf-8")
    elif new.split() != old.split():
        sys.exit(f"docs/{page} is out of date; run `make docs`")
