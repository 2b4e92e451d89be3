"""Writes the command reference and the API reference from the code. With --check, only compares."""

import dataclasses
import inspect
import re
import sys
from pathlib import Path

import click

import reordertools
from reordertools.cli import TOOLS, command_of, title_of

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
}


def help_of(name: str, command: click.Command) -> str:
    context = click.Context(command, info_name=name, terminal_width=100, **command.context_settings)
    text = f"\n## {name}\n\n```text\n{command.get_help(context)}\n```\n"
    steps = command.commands.items() if isinstance(command, click.Group) else ()
    return text + "".join(help_of(f"{name} {step}", inner) for step, inner in steps)


def commands() -> str:
    return "".join(help_of(title_of(tool), command_of(tool)) for tool in TOOLS)


def entry(name: str) -> str:
    thing = getattr(reordertools, name)
    if inspect.isfunction(thing) or dataclasses.is_dataclass(thing):
        signature = inspect.signature(thing)
        parameters = list(signature.parameters.values())
        lines = [f"    {parameter}," for parameter in parameters]
        positional = sum(parameter.kind != parameter.KEYWORD_ONLY for parameter in parameters)
        if positional < len(parameters):
            lines.insert(positional, "    *,")
        returned = inspect.formatannotation(signature.return_annotation)
        code = "\n".join([f"{name}(", *lines, f") -> {returned}" if inspect.isfunction(thing) else ")"])
    elif not issubclass(thing, BaseException):
        methods = (item for item in vars(thing).items() if item[0] == "__init__" or not item[0].startswith("_"))
        code = "\n".join(
            f"{name}.{method}{inspect.signature(body)}".replace(".__init__", "") for method, body in methods
        )
        code = re.sub(r"\bself(, )?", "", code)
    else:
        code = f"class {name}({', '.join(base.__name__ for base in thing.__bases__)})"
    for long, short in _TYPE_NAMES.items():
        code = code.replace(long, short)
    code = re.sub(r"\b(?:reordertools|collections)(?:\.\w+)*\.(?=[A-Z])", "", code)
    return f"\n### {name}\n\n```text\n{code}\n```\n\n{inspect.getdoc(thing)}\n"


def api() -> str:
    names = sorted(reordertools.__all__, key=lambda name: (name[0].isupper(), name))
    return "\n## Reference\n" + "".join(map(entry, names))


for page, generated in (("commands.md", commands()), ("api.md", api())):
    path = Path(__file__).with_name(page)
    old = path.read_text(encoding="utf-8")
    new = old.partition(MARK)[0] + MARK + generated
    if "--check" not in sys.argv:
        path.write_text(new, encoding="utf-8")
    elif new.split() != old.split():
        sys.exit(f"docs/{page} is out of date; run `make docs`")
