"""Our tables in the `moses.ini` that `train-model.perl` writes."""

import re
from collections.abc import Iterable, Sequence

from reordertools.orientation.models import Model


def reordering_option(names: Sequence[str]) -> str:
    """The value of `-reordering` that has Moses write a line for each of these models, as a type that it knows."""
    known = (Model.parse(name).for_decoder.name + "-collapseff" * ("collapseff" in name) for name in names)
    return ",".join(known) or "distance"


def with_table_paths(config: str, paths: Iterable[str]) -> str:
    """Give each reordering model, in turn, its table."""
    remaining = iter(paths)
    return re.sub(r"(?m)^(LexicalReordering .*\bpath=)\S+", lambda line: line[1] + next(remaining), config)
