"""The goal `filters`: run the three filters on the training text, and show a preview of what each did."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from typing import Any

from reordertools import options
from reordertools.alignment.corpus import AlignedCorpus
from reordertools.errors import counted
from reordertools.experiment.recipe import aligned
from reordertools.experiment.settings import Settings
from reordertools.experiment.sources import ORIGINAL
from reordertools.files.blocks import read_lines
from reordertools.ngram.tuples.tuples import extract_tuples
from reordertools.tools.training import build_table
from reordertools.workfolder.ledger import Ledger
from reordertools.workfolder.steps import Output, Step

TUPLES = "filters/train.tuples"
GRAPH_TABLE = f"filters/reordering-table.{options.USUAL_TABLE}.gz"
_SHOWN = 2
_TABLE_SAMPLING = 20


def filter_steps(settings: Settings) -> Iterator[Step]:
    def run(tool: Callable[..., object], output: str, **files: Any) -> object:
        return tool(AlignedCorpus(**files), output, jobs=settings.jobs)

    for tool, output in ((partial(extract_tuples, count_vocabulary=True), TUPLES), (build_table, GRAPH_TABLE)):
        yield Step(partial(run, tool, Output(output), **aligned(ORIGINAL)))


def previews(ledger: Ledger, source: str | None) -> Iterator[str]:
    def lines(file: str) -> Iterator[str]:
        return read_lines(ledger.work / file)

    if source:
        yield f"\n== reorder-source --model {source.replace('-R', ' -R ')}: {ledger.work / source / 'train.src'}"
        if (stats := ledger.steps[f"{source}/train.order"].result) and stats["shd_before"] is not None:
            changed, before, after = stats["changed"], stats["shd_before"], stats["shd_after"]
            yield f"{counted(changed, 'sentence')} changed; SHD² before {before:,}, SHD² after {after:,}"
        pairs = zip(lines("given/train.src"), lines(f"{source}/train.src"), strict=True)
        yield from islice((f"before: {old}\nafter:  {new}" for old, new in pairs if old != new), 1)
    yield f"== reorder-tuples: {ledger.work / TUPLES}"
    yield from islice(lines(TUPLES), _SHOWN)
    yield f"== reorder-table: {ledger.work / GRAPH_TABLE}"
    one_word_each = (line for line in lines(GRAPH_TABLE) if line.count(" ") == 9)
    yield from islice(one_word_each, _TABLE_SAMPLING - 1, _SHOWN * _TABLE_SAMPLING, _TABLE_SAMPLING)
