"""Declared options as click's parameters."""

import math
from collections import Counter
from typing import Any

import click

from .declarations import INPUT_FOLDER, OUTPUT, OUTPUT_FOLDER, Option
from .errors import did_you_mean


class WrittenPath(click.Path):
    pass


class _Choice(click.Choice[str]):
    def get_invalid_choice_message(self, value: Any, ctx: click.Context | None) -> str:
        return super().get_invalid_choice_message(value, ctx).removesuffix(".") + did_you_mean(value, self.choices)


class Command(click.Command):
    """Refuses a repeated option that names an input. Click would keep its last value and ignore the others."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        given = Counter(self.make_parser(ctx).parse_args(list(args))[2])
        for option, count in given.items():
            if count > 1 and type(option.type) is click.Path and not option.multiple and not ctx.resilient_parsing:
                ctx.fail(f"{option.opts[-1]} is given {count} times, but only one can be used; give it once.")
        return super().parse_args(ctx, args)


def parameter_of(option: Option) -> click.Parameter:
    """An option without help is hidden."""
    shared: dict[str, Any] = {"type": _type_of(option), "metavar": option.metavar, "required": option.is_required}
    shared |= {} if option.default is None else {"default": option.default}
    if not option.flags.startswith("-"):
        return click.Argument([option.flags], nargs=-1 if option.is_repeatable else 1, **shared)
    shared |= {"is_flag": True} if isinstance(option.default, bool) else {"nargs": option.values}
    shown: dict[str, Any] = {"help": option.help, "hidden": not option.help, "show_default": option.shown}
    return click.Option([*option.flags.split(), option.name], multiple=option.is_repeatable, **shown, **shared)


def _type_of(option: Option) -> Any:
    if option.choices:
        return _Choice(option.choices)
    if option.limits:
        least, most = (None if math.isinf(limit) else limit for limit in option.limits)
        kind: Any = click.IntRange if isinstance(least, int) else click.FloatRange
        return float if least is None else kind(least, most)
    if option.path:  # the readers say what is wrong with a file
        kind = WrittenPath if option.path in (OUTPUT, OUTPUT_FOLDER) else click.Path
        return kind(allow_dash=True, readable=False, file_okay=option.path not in (INPUT_FOLDER, OUTPUT_FOLDER))
    return None if isinstance(option.default, bool) else str
