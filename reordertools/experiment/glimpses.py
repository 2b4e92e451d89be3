"""A glimpse of what each of the three filters did to the training text."""

from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from reordertools.experiment.recipe import GRAPH_TABLE, TUPLES
from reordertools.experiment.settings import Settings
from reordertools.experiment.steps import log_name, printed_lines
from reordertools.formats.blocks import count_lines, read_lines

_SHOWN = 2
_TABLE_SAMPLING = 20


def glimpses(settings: Settings, source: str | None) -> Iterator[str]:
    def lines(file: str) -> Iterator[str]:
        return read_lines(settings.path(file))

    def printed_by(file: str) -> list[str]:
        return printed_lines(Path(settings.path(log_name(file))))

    if source:
        yield f"\n== reorder-source --model {source}: {settings.path(f'{source}/train.src')}"
        yield from printed_by(f"{source}/train.order")
        pairs = zip(lines("given/train.src"), lines(f"{source}/train.src"), strict=True)
        yield from islice((f"before: {old}\nafter:  {new}" for old, new in pairs if old != new), _SHOWN)
    yield f"\n== reorder-tuples: {settings.path(TUPLES)}"
    yield from printed_by(TUPLES)
    yield from islice(lines(TUPLES), _SHOWN)
    yield f"\n== reorder-table: {settings.path(GRAPH_TABLE)}"
    one_word_each = (line for line in lines(GRAPH_TABLE) if line.count(" ") == 9)
    yield from islice(one_word_each, _TABLE_SAMPLING - 1, 3 * _TABLE_SAMPLING, _TABLE_SAMPLING)
    yield f"{count_lines(settings.path(GRAPH_TABLE))} lines\n"
