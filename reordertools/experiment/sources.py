"""The orders that an experiment can give its source text, with a class for each kind.

Each has a folder of its name, with `PART.src`, `train.links` and `test.order`.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from functools import partial

from reordertools import options
from reordertools.experiment.aligning import LINKS
from reordertools.experiment.encoding import learning_with_encoder, reusing_vectors
from reordertools.experiment.recipe import copying_step
from reordertools.experiment.settings import PARTS, Settings
from reordertools.files.blocks import LineReader, read_blocks
from reordertools.files.output import open_output
from reordertools.formats._text import parse_text
from reordertools.parsing.stanza_models import has_models
from reordertools.system.folder import FROM_FILE, Preordering
from reordertools.tools.borrow import borrow_order
from reordertools.tools.learn import learn_preorderer
from reordertools.tools.permute import permute
from reordertools.tools.source import reorder_source
from reordertools.workfolder.steps import Input, Output, Step, UserInput


class Source(ABC):
    needs_trees = False
    preordering: Preordering | None = None  # how a system gives new text this order
    model_file: str | None = None

    def __init__(self, name: str, settings: Settings) -> None:
        self.name, self._settings = name, settings

    @classmethod
    def named(cls, name: str, settings: Settings) -> list["Source"]:
        """The sources that this word stands for in a variant's name."""
        return [cls(name, settings)]

    def learning_steps(self) -> Iterable[Step]:
        return ()

    @abstractmethod
    def reordering_steps(self, is_last: bool) -> Iterable[Step]:
        """The steps that fill its folder. It `is_last` if no later variant reorders."""

    def applied_in(self, step: Step, part: str) -> Step:
        """A step that gives this order to a part of the corpus, with what can save it work."""
        return step


class Original(Source):
    """The text as it was given."""

    def reordering_steps(self, is_last: bool) -> Iterator[Step]:
        yield from (copying_step(f"given/{part}.src", f"{self.name}/{part}.src") for part in PARTS)
        yield copying_step(LINKS, f"{self.name}/train.links")
        write = partial(_write_unchanged_orders, Input("given/test.src"), Output(f"{self.name}/test.order"))
        yield Step(write, is_quick=True)


def _write_unchanged_orders(text: str, output: str) -> None:
    with open_output(output) as out:
        for block in read_blocks(LineReader(text)):
            out.write("".join(f"{' '.join(map(str, range(size)))}\n" for size in parse_text(block).lengths()).encode())


class Reordered(Source):
    """The order of one of `reorder-source`'s models, with the options in SOURCE_FLAGS."""

    needs_trees = True

    def __init__(self, name: str, settings: Settings, model: str = "", threshold: float | None = None) -> None:
        super().__init__(name, settings)
        given = settings.flags["source"].options
        model = given.get("model", model or name)
        self.model_file = None if model in options.SOURCE_MODELS else model
        self.preordering: Preordering = Preordering(
            model=FROM_FILE if self.model_file else str(model),
            threshold=given.get("threshold", settings.thresholds[0] if threshold is None else threshold),
            punctuation=given.get("punctuation", options.PUNCTUATION.default),
            heads=given.get("heads", options.HEADS.default),
            factor=given.get("factor"),
            parse_lang=settings.parse_lang if self.needs_trees else None,
        )
        self._chosen = {} if threshold is None else {"R": threshold}

    def reordering_steps(self, is_last: bool) -> Iterator[Step]:
        flags, jobs, how = self._settings.flags["source"], self._settings.jobs, self.preordering
        permuting = partial(permute, jobs=jobs)
        for part in PARTS:
            order = f"{self.name}/{part}.order"
            reorder = partial(
                reorder_source, Input(self._input(part)), Output(order), model=self.model_file or how.model,
                threshold=how.threshold, format="order", raw="no", jobs=jobs,
            )  # fmt: skip
            # One step alone may write the file that --order names.
            its_flags = flags if is_last and part == "test" else flags.without("order")
            yield self.applied_in(its_flags.given_to(Step(reorder, self._chosen)), part)
            text = Output(f"{self.name}/{part}.src")
            yield Step(partial(permuting, Input(f"given/{part}.src"), text, order=Input(order)))
        links, order = Output(f"{self.name}/train.links"), Input(f"{self.name}/train.order")
        yield Step(partial(permuting, Input(LINKS), links, order=order, format="links"))

    def _input(self, part: str) -> str:
        return f"data/{part}.conllu"


class Limited(Reordered):
    @classmethod
    def named(cls, name: str, settings: Settings) -> list[Source]:
        """One for each threshold, which is shown in its name if there are several."""
        are_several = len(settings.thresholds) > 1
        return [cls(f"{name}-R{one}" if are_several else name, settings, name, one) for one in settings.thresholds]


class Learned(Reordered):
    def __init__(self, name: str, settings: Settings) -> None:
        # Trees add little to it, so it has them only if it and a parser for new text were both named.
        is_asked_for = any(name in variant.split("+") for variant in settings.asked_for)
        folder = settings.stanza_dir
        self.needs_trees = bool(is_asked_for and folder and has_models(settings.parse_lang, folder))
        super().__init__(name, settings, Input(f"{name}/model"))

    def learning_steps(self) -> Iterator[Step]:
        for part in PARTS:
            yield copying_step(f"data/{part}.conllu" if self.needs_trees else f"given/{part}.src", self._input(part))
        examples, model = Input(self._input("train")), Output(f"{self.name}/model")
        learn = partial(learn_preorderer, source=examples, links=Input(LINKS), output=model, jobs=self._settings.jobs)
        flags = self._settings.flags["learn"]
        yield learning_with_encoder(flags.given_to(Step(learn, is_serial=True)), self._settings, flags)

    def applied_in(self, step: Step, part: str) -> Step:
        return reusing_vectors(step, self._settings, part)

    def _input(self, part: str) -> str:
        return f"{self.name}/{part}.input"


class Borrowed(Reordered):
    def __init__(self, name: str, settings: Settings) -> None:
        super().__init__(name, settings, Input(f"{name}/model"))

    @classmethod
    def named(cls, name: str, settings: Settings) -> list[Source]:
        return [cls(name, settings)] if settings.like else []

    def learning_steps(self) -> Iterator[Step]:
        yield Step(partial(borrow_order, UserInput(self._settings.like), Output(f"{self.name}/model")))


ORIGINAL = "original"
REORDERINGS: dict[str, type[Source]] = {
    "limited": Limited, "full": Reordered, "readoff": Reordered, "collins": Reordered, "learned": Learned,
    "like": Borrowed,
}  # fmt: skip


def sources_by_word(settings: Settings) -> dict[str, list[Source]]:
    reordered = {word: kind.named(word, settings) for word, kind in REORDERINGS.items()}
    return {ORIGINAL: Original.named(ORIGINAL, settings), **reordered}
