"""The built-in aligner's steps.

The saved system needs each pair's score, to choose its exact matches, and perhaps links for the held-out pairs.
So the run that makes the links also saves its scores and its model. Without such a run, the aligner is trained anew.
"""

import os
import shutil
from collections.abc import Sequence
from functools import partial
from itertools import islice
from typing import Any

from reordertools.alignment.agreement.aligning import workers_for
from reordertools.alignment.align import align
from reordertools.alignment.builtin import BuiltIn
from reordertools.base import options
from reordertools.base.io.blocks import LineReader, count_lines, read_blocks, read_lines
from reordertools.base.io.output import open_output
from reordertools.base.io.streams import File
from reordertools.base.io.temporary import link_or_copy, scratch_folder
from reordertools.base.runtime.workers import parse_size
from reordertools.text.corpora.pairs import open_pairs
from .runner.steps import Input, Output, Reused, Step

LINKS, SCORES = "data/train.links", "aligner/train.scores"


def by_products(links: str) -> tuple[str, str]:
    """The files for the scores and the model of the run that wrote these links."""
    stem = f"aligner/{links.replace('/', '.')}"
    return f"{stem}.scores", f"{stem}.model"


def learning_step(links: str, source: Input, target: Input, keeps_model: bool, jobs: int | None) -> Step:
    scores, model = map(Output, by_products(links))
    kept = scores if keeps_model or links == LINKS else None, model if keeps_model else None
    return Step(partial(_learn, Output(links), *kept, source=source, target=target, jobs=jobs), also=[scores, model])


def scoring_step(links_step: Step, jobs: int | None) -> Step:
    scores, _ = by_products(LINKS)
    texts = Input("given/train.src"), Input("given/train.tgt")
    action = partial(_score, Output(SCORES), Reused(scores) if scores in links_step.outputs else None, *texts, jobs)
    return Step(action, also=[Input(LINKS)])


def _score(output: str, earlier: str | None, source: str, target: str, jobs: int | None) -> None:
    if earlier and os.path.exists(earlier):
        link_or_copy(earlier, output)
    else:
        align(os.devnull, source=source, target=target, scores=output, jobs=jobs)


def _learn(
    links: str,
    kept_scores: str | None,
    kept_model: str | None,
    scores: str | None = None,
    save_model: str | None = None,
    **options: Any,
) -> None:
    """`scores` and `save_model` are from the user's flags."""
    align(links, scores=kept_scores, save_model=save_model or kept_model, **options)
    if scores and kept_scores:
        concatenate([kept_scores], scores)
    if save_model and kept_model:
        shutil.copyfile(save_model, kept_model)


def continue_aligning(
    links: str | None,
    scores: str | None,
    earlier_links: str,
    earlier_run: Sequence[str],
    texts: Sequence[str],
    jobs: int | None,
    heuristic: str | None = None,
    memory: str = options.MEMORY.default,
) -> None:
    """Write the links and scores of texts whose first lines have `earlier_links`, which stay as they are.

    If that run left its `by_products`, its model continues training on the other lines. They may be of any kind, so
    their languages are not checked. Otherwise a new model learns from all lines.
    """
    linked, budget = count_lines(earlier_links), parse_size(memory)
    old_scores, model = earlier_run if earlier_run and all(map(os.path.exists, earlier_run)) else (None, None)
    done = linked if model else 0
    rest = open_pairs([islice(read_lines(text), done, None) for text in texts], options.ENCODING.default)
    with scratch_folder() as folder, workers_for(budget, jobs) as workers:
        new_links, new_scores = (os.path.join(folder, name) for name in ("links", "scores"))
        aligner = BuiltIn(budget, workers, heuristic, checks_languages=False)
        aligner.run(rest, model, [new_links, new_scores], save_model=os.devnull)
        if links:
            concatenate([earlier_links, islice(read_lines(new_links), linked - done, None)], links)
        if scores:
            concatenate([old_scores or [], new_scores], scores)


def concatenate(files: Sequence[File], output: str) -> None:
    with open_output(output) as out:
        for file in files:
            out.write_all(block.data for block in read_blocks(LineReader(file, takes_any_form=True, keeps_marks=True)))
