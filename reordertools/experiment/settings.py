"""An experiment's settings, with the user's options and our defaults merged once, before any step is planned."""

import os
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from reordertools import defaults
from reordertools.errors import OptionError, require_choice, require_range
from reordertools.experiment.flags import TAKERS, Flags, read_flags
from reordertools.moses.plain_paths import PlainPaths
from reordertools.runtime.workers import job_count

SAMPLE = os.path.join(os.path.dirname(__file__), "sample", "train")
PARTS = ("train", "dev", "test")
_FOR_ALIGNERS = ("aligner", "model", "save_model", "scores", "factor", "encoder")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """docs/experiment.md says what each means. An empty one, or None where empty has a meaning, is left to us."""

    corpora: tuple[str, ...]
    is_sample: bool
    src: str
    tgt: str
    work: str
    dev: str = ""
    test: str = ""
    links: str = ""
    like: str = ""
    encoder: str = ""
    mono: tuple[str, ...]
    encoding: str | None = None
    raw: str
    pieces: str
    reorder: Sequence[str] | None = None
    tables: Sequence[str] = defaults.TABLES
    thresholds: Sequence[float]
    tunings: int
    metric: str
    exact_matches: bool = True
    moses: str = ""
    giza: str = ""
    stanza_dir: str | None = None
    parse_lang: str
    lm_order: int
    tokenize: str = ""
    align_flags: Flags
    source_flags: Flags
    learn_flags: Flags
    train_flags: Flags
    tune_flags: Flags
    decoder_flags: Flags
    goals: Sequence[str]
    jobs: int | None = None
    parallel: int | None = None
    install: Callable[[str], object] | None = None  # installs an extra

    @classmethod
    def of(cls, **options: Any) -> "Settings":
        """Settings from the options of the command, or the arguments of the function, which have the same names."""
        given = {name: _plain(value) for name, value in options.items() if value is not None}
        for name in TAKERS:
            given[f"{name}_flags"] = read_flags(name, given.get(f"{name}_flags"), bool(given.get("moses")))
        for name in given.keys() & {"reorder", "tables"}:
            given[name] = _listed(given[name])
        given["corpora"] = given.pop("corpus", ()) or SAMPLE
        for name in ("corpora", "mono", "goals"):
            given[name] = (given[name],) if isinstance(given[name], str) else tuple(map(_plain, given[name]))
        is_sample = [*map(os.path.realpath, given["corpora"])] == [os.path.realpath(SAMPLE)]
        src, tgt = given.get("src") or "nl" * is_sample, given.get("tgt") or "en" * is_sample
        given |= {
            "src": src,
            "tgt": tgt,
            "work": given.get("work") or ("work/sample" if is_sample else f"work/{src}-{tgt}"),
            "parse_lang": given.get("parse_lang") or src,
        }
        threshold = given.pop("threshold", defaults.SAMPLE_THRESHOLD if is_sample else defaults.THRESHOLD)
        return cls(**given, is_sample=is_sample, thresholds=_thresholds(threshold))

    @property
    def threads(self) -> int:
        return job_count(self.jobs)

    @property
    def runs(self) -> range:
        return range(1, self.tunings + 1)

    @property
    def all_flags(self) -> list[Flags]:
        return [getattr(self, f"{name}_flags") for name in TAKERS]

    @property
    def trains_aligner(self) -> bool:
        """Whether ALIGN_FLAGS leave it to the built-in aligner to learn, so that it can take an encoder."""
        options = self.align_flags.options
        learns = "giza" not in options and ("model" not in options or "save_model" in options)
        return learns and options.get("aligner", defaults.ALIGNER) == defaults.ALIGNER

    @property
    def asked_for(self) -> list[str]:
        """The variants that the user named. A treebank asks for `like`, unless the source variants are listed."""
        reorder = ["like"] * bool(self.like) if self.reorder is None else self.reorder
        return [name for name in (*reorder, *self.tables) if name != "none"]

    @property
    def cut_sides(self) -> tuple[str, ...]:
        """The sides whose words the decoder gets as subwords; none until `auto` has chosen."""
        return defaults.CUT_SIDES.get(self.pieces, ())

    def encoder_in(self, flags: Flags) -> str:
        """The encoder of the tool that gets these flags. One that they name comes first."""
        return str(flags.options.get("encoder", self.encoder))

    def path(self, name: str) -> str:
        return os.path.join(self.work, name)

    def root(self) -> str:
        """The work folder, under a name that the decoder can take."""
        return PlainPaths().folder(os.path.realpath(self.work)) if self.moses else self.work

    def check(self) -> None:
        require_choice("--raw", self.raw, defaults.RAW_CHOICES)
        require_choice("--pieces", self.pieces, defaults.PIECES_CHOICES)
        require_choice("--metric", self.metric, tuple(defaults.METRICS))
        require_range("--tunings", self.tunings, 1)
        require_range("--lm-order", self.lm_order, 1, defaults.MAX_LM_ORDER)
        require_range("--parallel", self.threads if self.parallel is None else self.parallel, 1)
        if not all(re.fullmatch(r"[\w.-]+", language) for language in (self.src, self.tgt)):
            raise OptionError("give the two languages as the files' endings: --src de --tgt en, or SRC=de TGT=en")
        if self.like and not os.path.isfile(self.like):
            raise OptionError(f"{self.like}: no such treebank")
        if self.links and len(self.corpora) > 1:
            raise OptionError("--links is for one corpus; with several, put each one's links beside it as PREFIX.links")
        if self.links and not os.path.isfile(self.links):
            raise OptionError(f"{self.links}: no such file of links")
        for path in self.mono:
            if not os.path.isfile(path):
                raise OptionError(f"{path}: no such file of target text")
        if self.giza and not self.moses:
            raise OptionError("GIZA++ is run by Moses's scripts; name Moses too, or leave the built-in aligner to it")
        if self.giza and self.cut_sides:
            raise OptionError("pieces of words are aligned by reorder-align, so they do not go with GIZA++")
        if self.giza and not self.align_flags.options.keys().isdisjoint(_FOR_ALIGNERS):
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
        require_range("-R", threshold, 0, 1)
    return thresholds
