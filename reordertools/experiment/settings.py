"""An experiment's settings. An empty one, or None where empty has a meaning, is left to us."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from reordertools import defaults
from reordertools.errors import OptionError
from reordertools.moses.plain_paths import PlainPaths
from reordertools.orientation.models import Model, guess_at_model
from reordertools.runtime.workers import job_count
from reordertools.workfolder.steps import Flags

SAMPLE = os.path.join(os.path.dirname(__file__), "sample", "train")
SOURCE_MODELS = (*defaults.SOURCE_MODELS, "learned", "like")
SOURCES = ("original", *SOURCE_MODELS)  # each has a folder with its text
PARTS = ("train", "dev", "test")
_FOR_ALIGNERS = ("aligner", "model", "save_model", "scores", "factor")


class Variant(NamedTuple):
    """A source model, reordering tables, or both, with + between them: `learned+graph+hier`."""

    name: str
    source: str  # `original` is the text as given
    tables: tuple[str, ...]

    @classmethod
    def parse(cls, name: str) -> "Variant":
        words = [word for word in name.split("+") if word != "baseline"]
        sources = [word for word in words if word in SOURCE_MODELS]
        types = [word for word in words if word not in SOURCE_MODELS] or ["wbe"]
        if len(sources) > 1:
            raise OptionError(f"the variant {name} has two source models; put a space between them, not a +")
        for word in types:
            if not _is_table(word):
                raise OptionError(
                    f"unknown variant {word!r}{guess_at_model(word, SOURCE_MODELS)}; choose from the source models "
                    f"{', '.join(SOURCE_MODELS)}, or tables such as graph, hier or graphhier-mslr"
                )
        tables = tuple(word if {"fe", "f"} & set(word.split("-")) else Model.parse(word).name for word in types)
        return cls(name, sources[0] if sources else "original", tables)


def _is_table(name: str) -> bool:
    try:
        Model.parse(name)
    except OptionError:
        return False
    return bool(re.fullmatch(r"[\w-]+", name))


@dataclass(frozen=True, kw_only=True)
class Settings:
    """docs/experiment.md says what each means."""

    corpus: str = SAMPLE
    src: str = ""
    tgt: str = ""
    work: str = ""
    dev: str = ""
    test: str = ""
    links: str = ""
    like: str = ""
    mono: tuple[str, ...] = ()
    encoding: str = defaults.ENCODING
    raw: str = "auto"
    pieces: str = "auto"
    reorder: str | None = None
    tables: str = " ".join(defaults.TABLES)
    threshold: float | None = None
    tunings: int = defaults.TUNINGS
    metric: str = defaults.METRIC
    moses: str = ""
    giza: str = ""
    stanza_dir: str | None = None
    parse_lang: str = ""
    lm_order: int = defaults.TARGET_LM_ORDER
    tokenize: str = ""
    align: str = ""  # a shell command that replaces the aligner
    align_flags: Flags
    source_flags: Flags
    learn_flags: Flags
    train_flags: Flags
    tune_flags: Flags
    decoder_flags: Flags
    jobs: int | None = None
    parallel: int | None = None
    install: Callable[[str], object] | None = None  # installs an extra
    skipped: tuple[str, ...] = ()  # default variants that cannot take this corpus

    @property
    def threads(self) -> int:
        return job_count(self.jobs)

    @property
    def runs(self) -> range:
        return range(1, self.tunings + 1)

    @property
    def is_sample(self) -> bool:
        return os.path.realpath(self.corpus) == os.path.realpath(SAMPLE)

    @property
    def decoder(self) -> str:
        return "moses" if self.moses else "ngram"

    @property
    def chosen_metric(self) -> dict[str, str]:
        """The metric as a step's setting. The default is left out, so that results stored without one stay valid."""
        return {} if self.metric == defaults.METRIC else {"METRIC": self.metric}

    @property
    def cut_sides(self) -> tuple[str, ...]:
        """The sides whose words the decoder gets in pieces; none until `auto` has chosen."""
        return defaults.CUT_SIDES.get(self.pieces, ())

    def variants(self) -> list[Variant]:
        usual: tuple[str, ...] = defaults.SAMPLE_REORDER if self.is_sample else defaults.REORDER
        usual += ("like",) if self.like else ()
        listed = f"baseline {' '.join(usual) if self.reorder is None else self.reorder} {self.tables}"
        names = dict.fromkeys(listed.replace(",", " ").split())
        return [Variant.parse(name) for name in names if name not in ("none", *self.skipped)]

    def is_asked_for(self, variant: Variant) -> bool:
        named = f"{self.reorder or ''} {self.tables}".replace(",", " ").split()
        return variant.name in named or variant.source == "like"

    def path(self, name: str) -> str:
        return os.path.join(self.work, name)

    def root(self) -> str:
        """The work folder, under a name that the decoder can take."""
        return PlainPaths().folder(os.path.realpath(self.work)) if self.moses else self.work

    def completed(self) -> "Settings":
        """A copy in which the defaults that depend on the corpus are filled in."""
        done = self
        if self.is_sample:
            done = replace(done, src=self.src or "nl", tgt=self.tgt or "en", work=self.work or "work/sample")
        if self.threshold is None:
            done = replace(done, threshold=defaults.SAMPLE_THRESHOLD if self.is_sample else defaults.THRESHOLD)
        return replace(done, work=done.work or f"work/{done.src}-{done.tgt}", parse_lang=self.parse_lang or done.src)

    def check(self) -> None:
        if not all(re.fullmatch(r"[\w.-]+", language) for language in (self.src, self.tgt)):
            raise OptionError("give the two languages as the files' endings: --src de --tgt en, or SRC=de TGT=en")
        if any(variant.source == "like" for variant in self.variants()) and not self.like:
            raise OptionError("the variant like needs a treebank of the target language: --like FILE, or LIKE=FILE")
        if self.like and not os.path.isfile(self.like):
            raise OptionError(f"{self.like}: no such treebank")
        if self.links and not os.path.isfile(self.links):
            raise OptionError(f"{self.links}: no such file of links")
        for path in self.mono:
            if not os.path.isfile(path):
                raise OptionError(f"{path}: no such file of target text")
        if self.moses:
            if not os.path.isfile(decoder := os.path.join(self.moses, "bin", "moses")):
                raise OptionError(f"{decoder} does not exist; name the top folder of a compiled Moses")
            if " " in os.path.realpath(self.moses):
                raise OptionError(f"Moses's own scripts cannot run from a path with spaces; move {self.moses}")
        if self.giza and not self.moses:
            raise OptionError("GIZA++ is run by Moses's scripts; name Moses too, or leave the built-in aligner to it")
        if self.giza and self.cut_sides:
            raise OptionError("pieces of words are aligned by reorder-align, so they do not go with GIZA++")
        if self.giza and not self.align_flags.options.keys().isdisjoint(_FOR_ALIGNERS):
            raise OptionError(
                "ALIGN_FLAGS: --aligner, --model, --save-model, --scores and --factor do not go with GIZA++"
            )
