"""The variants that an experiment compares, and the orders that it can give their source text.

Each order has a folder of its name, with `PART.src`, `train.links` and `test.order`.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from reordertools.base import options
from reordertools.base.errors import OptionError
from reordertools.base.formats._text import parse_text
from reordertools.base.io.blocks import LineReader, read_blocks
from reordertools.base.io.output import open_output
from reordertools.reorder.permute import permute
from reordertools.reorder.source.borrowed.borrow import borrow_order
from reordertools.reorder.source.learned.learn import learn_preorderer
from reordertools.reorder.source.parsing.stanza_models import has_models
from reordertools.reorder.source.source import reorder_source
from reordertools.reorder.tables.orientation.models import Model, suggested_model
from reordertools.translation.translator.folder import FROM_FILE, Description, Preordering
from .aligning import LINKS
from .encoding import learning_with_encoder, reusing_vectors
from .options import SAMPLE_SOURCES, USUAL_SOURCES
from .recipe import ORIGINAL, copying_step
from .runner.steps import Input, Output, Step, UserInput
from .settings import PARTS, Settings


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


REORDERINGS: dict[str, type[Source]] = {
    "limited": Limited, "full": Reordered, "readoff": Reordered, "collins": Reordered, "learned": Learned,
    "like": Borrowed,
}  # fmt: skip


def sources_by_word(settings: Settings) -> dict[str, list[Source]]:
    reordered = {word: kind.named(word, settings) for word, kind in REORDERINGS.items()}
    return {ORIGINAL: Original.named(ORIGINAL, settings), **reordered}


class Variant(NamedTuple):
    """A source model, reordering tables, or both, with + between them: `learned+graph+hier`."""

    name: str
    source: Source
    tables: tuple[str, ...]
    is_asked_for: bool  # or else it is a default, which may be skipped


def variants_of(settings: Settings) -> list[Variant]:
    usual = SAMPLE_SOURCES if settings.is_sample else USUAL_SOURCES
    sources, variants = sources_by_word(settings), []
    for name in dict.fromkeys(["baseline", *(usual if settings.reorder is None else ()), *settings.asked_for]):
        word, tables = _parse(name)
        if not sources[word]:
            raise OptionError(f"the variant {word} needs a treebank of the target language: --like FILE, or LIKE=FILE")
        for source in sources[word]:
            shown = "+".join(source.name if part == word else part for part in name.split("+"))
            variants.append(Variant(shown, source, tables, name in settings.asked_for))
    _require_distinct_orders({variant.source.name: variant.source for variant in variants})
    return variants


def _parse(name: str) -> tuple[str, tuple[str, ...]]:
    """The word for a variant's source, and its tables."""
    words = [word for word in name.split("+") if word != "baseline"]
    sources = [word for word in words if word in REORDERINGS]
    types = [word for word in words if word not in REORDERINGS] or ["wbe"]
    if len(sources) > 1:
        raise OptionError(f"the variant {name} has two source models; put a space between them, not a +")
    for word in types:
        if not _is_table(word):
            raise OptionError(
                f"unknown variant {word!r}{suggested_model(word, tuple(REORDERINGS))}; choose from the source models "
                f"{', '.join(REORDERINGS)}, or tables such as graph, hier or graphhier-mslr"
            )
    tables = tuple(word if {"fe", "f"} & set(word.split("-")) else Model.parse(word).name for word in types)
    return sources[0] if sources else ORIGINAL, tables


def _is_table(name: str) -> bool:
    try:
        Model.parse(name)
    except OptionError:
        return False
    return bool(re.fullmatch(r"[\w-]+", name))


def _require_distinct_orders(sources: dict[str, Source]) -> None:
    """SOURCE_FLAGS go to every source, and may take away all that tells two of them apart."""
    names: dict[object, str] = {}
    for name, source in sources.items():
        if how := source.preordering:
            order = source.model_file or how.model, how.threshold if how.model == "limited" else None
            if (earlier := names.setdefault(order, name)) != name:
                raise OptionError(
                    f"SOURCE_FLAGS would make {earlier} and {name} one system under two names; "
                    "leave out its --model or -R, or name only one source model in REORDER"
                )


class DecoderSteps(ABC):
    """What an experiment needs of a decoder. `ngram_steps.py` and `moses_steps.py` implement it."""

    name: str  # of its folder

    def __init__(self, settings: Settings) -> None:
        self._settings = settings

    def shared_steps(self, sources: Sequence[Source]) -> Iterable[Step]:
        """The steps whose results several variants use."""
        return ()

    @abstractmethod
    def training_steps(self, variant: Variant, earlier: Sequence[Variant]) -> Iterable[Step]:
        """The steps that train a variant, and tune it once for each run. They may reuse the work of `earlier` ones."""

    @abstractmethod
    def source_tokens(self, source: Source, part: str) -> Input:
        """The file that the decoder can translate as it is."""

    @abstractmethod
    def target_tokens(self, part: str) -> Input:
        """The reference, spelt as the decoder writes its tokens."""

    @abstractmethod
    def with_decoder(self, step: Step, variant: Variant, run: int, is_new_text: bool) -> Step:
        """The step with the argument `open_decoder`, for a tuned model. Text is new unless it is `source_tokens`."""

    @abstractmethod
    def trained(self, variant: Variant) -> list[Input]:
        """The files of a variant's model before tuning."""

    @abstractmethod
    def copier(self, variant: Variant, run: int) -> Callable[[Sequence[str], str], None]:
        """A partial call that copies a `trained` model, with this tuning's weights, into the saved system's folder."""

    def described(self, system: Description, target_text: str) -> Description:
        """A saved system's description, with what it must say of this decoder."""
        return system
