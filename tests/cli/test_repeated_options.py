"""An input that is named twice is used twice or refused, and never ignored."""

import click
import pytest
from support import EXAMPLES, run

from reordertools.cli import TOOLS, command_of

# Options that take a name, but not that of an input. All others that take text must have a path's type.
NO_INPUTS = {
    "align", "align_flags", "columns", "decoder_flags", "device", "encoding", "installer", "lang", "learn_flags",
    "memory", "min_score", "parse_lang", "phrases", "reorder", "scheduler", "smoothing", "source_flags",
    "src", "tables", "tgt", "threshold", "tokenize", "train_flags", "tune_flags",
}  # fmt: skip


def commands():
    for command in map(command_of, TOOLS):
        yield from command.commands.values() if isinstance(command, click.Group) else [command]


@pytest.mark.parametrize("command", list(commands()), ids=lambda command: command.name)
def test_every_option_for_one_input_is_refused_if_it_is_repeated(command):
    for option in command.params:
        if isinstance(option, click.Option) and not option.multiple:
            assert option.type is not click.STRING or option.name in NO_INPUTS
            if type(option.type) is click.Path:
                twice = [option.opts[-1], *["a"] * option.nargs, option.opts[-1], *["b"] * option.nargs]
                with pytest.raises(click.UsageError, match=f"{option.opts[-1]} is given 2 times"):
                    command.make_context("tool", twice)


def test_a_repeated_input_is_a_usage_error_but_a_repeated_setting_is_not():
    texts = ["--source", EXAMPLES / "dev.nl", "--target", EXAMPLES / "dev.en"]
    assert "--source is given 2 times" in run("align", "--source", EXAMPLES / "test.nl", *texts, status=2).err
    assert run("align", *texts, "-j", 2, "-j", 1).out
