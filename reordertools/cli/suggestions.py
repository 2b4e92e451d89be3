"""Click's choices and groups, with a guess at what a mistyped word was meant to be."""

from typing import Any

import click

from reordertools.errors import did_you_mean


class Choice(click.Choice[str]):
    def get_invalid_choice_message(self, value: Any, ctx: click.Context | None) -> str:
        return super().get_invalid_choice_message(value, ctx).removesuffix(".") + did_you_mean(value, self.choices)


class Group(click.Group):
    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        names = self.list_commands(ctx)
        if args[0] not in names and not args[0].startswith("-") and not ctx.resilient_parsing:
            ctx.fail(f"No such command {args[0]!r}{did_you_mean(args[0].removeprefix('reorder-'), names)}")
        return super().resolve_command(ctx, args)
