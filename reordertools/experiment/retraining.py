"""Training the saved system again on the whole corpus, if its dev or test set was cut from it.

The held-out pairs are appended to the training text, its links and its orders, under `all/`. For that the aligner
continues its training, and the preorderer has ordered them already. Then the steps that train on those files run again,
with their own files under `all/` too. Truecasers, subwords and tuned weights stay as they are.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import compress

from reordertools.base.io.blocks import read_lines_of_each
from reordertools.text.tokens import bare
from reordertools.text.verbatim import without_addresses
from reordertools.translation.translator.casing import respelt
from .aligning import LINKS, SCORES, by_products, concatenate, continue_aligning
from .recipe import LIMITS
from .runner.steps import Input, Output, Reused, Step, StepFile, Value, placed
from .settings import Settings
from .stage import SIDES, Corpus
from .subwords import subwords_file, training_files
from .variants import Source

_FOLDER = "all/"


class Retraining:
    def __init__(self, settings: Settings, corpus: Corpus, source: Source, steps: Sequence[Step]) -> None:
        """`steps` train one variant, which has this source, without the held-out pairs."""
        self._makers = {file: step for step in steps for file in step.outputs}
        self.steps = list(_appending_steps(settings, corpus, source, self._makers.keys()))
        self._is_affected = {file.removeprefix(_FOLDER): True for step in self.steps for file in step.outputs}
        self._is_affected |= dict.fromkeys(map(subwords_file, SIDES), False)
        for step in list(self.steps):
            self.retrained([Input(file.removeprefix(_FOLDER)) for file in step.awaited if file.startswith(_FOLDER)])

    def retrained(self, value: Value) -> Value:
        """The value with its files as the whole corpus gives them. The steps that make those are added to `steps`."""
        return placed(value, self._renamed)

    def _renamed(self, file: StepFile) -> StepFile:
        is_ours = isinstance(file, Input | Reused | Output)
        return type(file)(_FOLDER + file) if is_ours and self._depends_on_corpus(file) else file

    def _depends_on_corpus(self, file: str) -> bool:
        if file not in self._is_affected:
            step = self._makers[file]
            is_affected = any(map(self._depends_on_corpus, step.awaited))
            self._is_affected |= dict.fromkeys(step.outputs, is_affected)
            if is_affected:
                self.steps.append(replace(step, action=self.retrained(step.action), also=self.retrained([*step.also])))
        return self._is_affected[file]


def _appending_steps(settings: Settings, corpus: Corpus, source: Source, made: Collection[str]) -> Iterator[Step]:
    texts = [[Input(f"given/{part}.{side}") for part in corpus.held_out] for side in SIDES] if corpus.is_raw else []

    def appending(train: str, held_out: str, is_text: bool = False) -> Step:
        more = [Input(held_out.format(part)) for part in corpus.held_out]
        return Step(partial(_append, Output(_FOLDER + train), Input(train), more, texts, is_text), is_quick=True)

    def continuing(files: Mapping[str, str], writes_links: bool, writes_scores: bool) -> Step:
        links, scores = Output(_FOLDER + files["links"]), Output(_FOLDER + SCORES)
        outputs = links if writes_links else None, scores if writes_scores else None
        earlier = Input(files["links"]), [Reused(file) for file in by_products(files["links"]) if file in made]
        sides = [Input(_FOLDER + files[side]) for side in ("source", "target")]
        action = partial(continue_aligning, *outputs, *earlier, sides, settings.jobs)
        return settings.flags["align"].only("heuristic", "memory").given_to(Step(action))

    yield from (appending(f"given/train.{side}", f"given/{{}}.{side}", is_text=True) for side in SIDES)
    if source.preordering:
        yield appending(f"{source.name}/train.order", f"{source.name}/{{}}.order")
    if has_own_links := corpus.has("links", "train"):
        yield appending(LINKS, "given/{}.links")
    words = {"source": "given/train.src", "target": "given/train.tgt", "links": LINKS}
    yield continuing(words, writes_links=not has_own_links, writes_scores=True)
    if settings.cut_sides:
        yield continuing(training_files(settings.pieces, source.name), writes_links=True, writes_scores=False)


def _append(
    output: str, train: str, held_out: Sequence[str], raw_texts: Sequence[Sequence[str]], is_text: bool
) -> None:
    """Held-out pairs of a raw corpus are first cleaned as training pairs are. `raw_texts` has their two sides."""
    lines = read_lines_of_each(held_out)
    if raw_texts:
        reasons = map(LIMITS.why_unfit, *map(read_lines_of_each, raw_texts))
        lines = compress(lines, (not reason for reason in reasons))
        lines = map(_tokens_without_addresses, lines) if is_text else lines
    concatenate([train, lines], output)


def _tokens_without_addresses(line: str) -> str:
    masked = ((token, without_addresses(bare(token))) for token in line.split(" "))
    return " ".join(token if text == bare(token) else respelt(token, text) for token, text in masked)
