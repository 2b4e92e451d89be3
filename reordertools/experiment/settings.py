"""An experiment's settings, with the user's options and our defaults merged once, before any step is planned."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import filterfalse
from typing import Any

from reordertools.base import options
from reordertools.base.errors import OptionError
from reordertools.base.runtime.workers import job_count
from reordertools.translation.moses.plain_paths import PlainPaths
from .flags import FLAG_TARGETS, Flags, read_flags
from .options import CUT_SIDES, SAMPLE_THRESHOLD, Options
from .runner.steps import StepFile

SAMPLE = os.path.join(os.path.dirname(__file__), "sample", "train")
PARTS = ("train", "dev", "test")
_FOR_ALIGNERS = ("aligner", "model", "save_model", "scores", "factor", "encoder")


@dataclass(frozen=True, kw_only=True)
class Settings(Options):
    """The options with their defaults filled in. Paths are strings, which are empty if they were not given."""

    corpus: tuple[str, ...]
    src: str
    tgt: str
    work: str
    dev: str = ""
    test: str = ""
    links: str = ""
    like: str = ""
    encoder: str = ""
    mono: tuple[str, ...]
    moses: str = ""
    giza: str = ""
    stanza_dir: str | None = None
    parse_lang: str
    tokenize: str = ""
    goals: Sequence[str]
    thresholds: Sequence[float]
    is_sample: bool
    flags: Mapping[str, Flags]  # by the names in `FLAG_TARGETS`
    install: Callable[[str], object] | None  # installs an extra

    @classmethod
    def of(cls, chosen: Options, install: Callable[[str], object] | None = None) -> "Settings":
        given = {name: _plain(value) for name, value in vars(chosen).items() if value is not None}
        for name in given.keys() & {"reorder", "tables"}:
            given[name] = _listed(given[name])
        given["corpus"] = given.get("corpus") or SAMPLE
        for name in ("corpus", "mono", "goals"):
            given[name] = (given[name],) if isinstance(given[name], str) else tuple(map(_plain, given[name]))
        is_sample = [*map(os.path.realpath, given["corpus"])] == [os.path.realpath(SAMPLE)]
        src, tgt = chosen.src or ("nl" if is_sample else ""), chosen.tgt or ("en" if is_sample else "")
        work = given.get("work") or ("work/sample" if is_sample else f"work/{src}-{tgt}")
        given |= {"src": src, "tgt": tgt, "work": work, "parse_lang": chosen.parse_lang or src}
        flags = {name: read_flags(name, given.get(f"{name}_flags"), bool(chosen.moses)) for name in FLAG_TARGETS}
        thresholds = _thresholds(given.get("threshold", SAMPLE_THRESHOLD if is_sample else options.THRESHOLD.default))
        return cls(**given, thresholds=thresholds, is_sample=is_sample, flags=flags, install=install)

    @property
    def threads(self) -> int:
        return job_count(self.jobs)

    @property
    def runs(self) -> range:
        return range(1, self.tunings + 1)

    @property
    def trains_aligner(self) -> bool:
        """Whether ALIGN_FLAGS leave it to the built-in aligner to learn, so that it can take an encoder."""
        given = self.flags["align"].options
        learns = "giza" not in given and ("model" not in given or "save_model" in given)
        return learns and given.get("aligner") != "eflomal"

    @property
    def asked_for(self) -> list[str]:
        """The variants that the user named. A treebank asks for `like`, unless the source variants are listed."""
        reorder = ["like"] if self.like and self.reorder is None else self.reorder or []
        return [name for name in (*reorder, *self.tables) if name != "none"]

    @property
    def cut_sides(self) -> tuple[str, ...]:
        """The sides whose words the decoder gets as subwords; none until `auto` has chosen."""
        return CUT_SIDES.get(self.pieces, ())

    @property
    def flag_files(self) -> list[StepFile]:
        return [file for flags in self.flags.values() for file in flags.files]

    def encoder_in(self, flags: Flags) -> str:
        """The encoder of the tool that gets these flags. One that they name comes first."""
        return str(flags.options.get("encoder", self.encoder))

    def path(self, name: str) -> str:
        return os.path.join(self.work, name)

    def root(self) -> str:
        """The work folder, under a name that the decoder can take."""
        return PlainPaths().folder(os.path.realpath(self.work)) if self.moses else self.work

    def check(self) -> None:
        if not all(re.fullmatch(r"[\w.-]+", language) for language in (self.src, self.tgt)):
            raise OptionError("give the two languages as the files' endings: --src de --tgt en, or SRC=de TGT=en")
        if self.links and len(self.corpus) > 1:
            raise OptionError("--links is for one corpus; with several, put each one's links beside it as PREFIX.links")
        kinds = {self.like: "treebank", self.links: "file of links", **dict.fromkeys(self.mono, "file of target text")}
        for path in filterfalse(os.path.isfile, filter(None, kinds)):
            raise OptionError(f"{path}: no such {kinds[path]}")
        if self.giza and not self.moses:
            raise OptionError("GIZA++ is run by Moses's scripts; name Moses too, or leave the built-in aligner to it")
        if self.giza and self.cut_sides:
            raise OptionError("subwords are aligned by reorder-align, so they do not go with GIZA++")
        if self.giza and not self.flags["align"].options.keys().isdisjoint(_FOR_ALIGNERS):
            raise OptionError(
                "ALIGN_FLAGS: --aligner, --model, --save-model, --scores, --factor and --encoder do not go with GIZA++"
            )


def _plain(value: Any) -> Any:
    return os.fspath(value) if isinstance(value, os.PathLike) else value


def _listed(value: Any) -> list[str]:
    """The items of a list, or of a text with commas or spaces between them."""
    items = [value] if isinstance(value, str | int | float) else value
    return " ".join(map(str, items)).replace(",", " ").split()


def _thresholds(value: Any) -> list[float]:
    try:
        thresholds = list(dict.fromkeys(map(float, _listed(value) or [""])))
    except ValueError:
        raise OptionError(f"-R must be a number, or several such as 0.5,0.9, not {value!r}") from None
    for threshold in thresholds:
        options.THRESHOLD.check(threshold)
    return thresholds
