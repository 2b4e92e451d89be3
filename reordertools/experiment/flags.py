"""The flags that an experiment passes on to a tool, read as a shell and then that tool would read them."""

import glob
import os
import re
import shlex
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import combinations, pairwise
from typing import Any, NamedTuple

import click

from reordertools.base.command_line import Command, parameter_of
from reordertools.base.declarations import INPUT, OUTPUT, Option
from reordertools.base.errors import OptionError, warn
from reordertools.base.options import ALIGN, LEARN, NGRAM_TRAIN, NGRAM_TRANSLATE, NGRAM_TUNE, SOURCE, USUAL_HEURISTIC
from .runner.steps import Mentioned, Step, StepFile, UserInput, UserOutput, files_in


class _FlagTarget(NamedTuple):
    declared: Sequence[Option]
    reserved: tuple[str, ...]  # the options that the experiment sets itself
    idle: tuple[str, ...] = ()  # and those that change nothing in an experiment


FLAG_TARGETS = {
    "align": _FlagTarget(
        ALIGN, ("pairs", "fast_align", "output", "src", "tgt", "format", "subwords", "links"), ("line_buffered",)
    ),
    "source": _FlagTarget(
        SOURCE,
        ("input", "format", "output", "encoding", "raw"),
        ("stats", "lang", "stanza_dir", "max_length", "device", "line_buffered"),
    ),
    "learn": _FlagTarget(LEARN, ("like", "rules", "output")),
    # If Moses is the decoder, its programs get these three instead.
    "train": _FlagTarget(NGRAM_TRAIN, ("files", "giza", "heuristic", "encoding", "model")),
    "tune": _FlagTarget(NGRAM_TUNE, ("model",)),
    "decoder": _FlagTarget(NGRAM_TRANSLATE, ("input", "model", "n_best", "output", "scheduler", "encoding")),
}
MOSES_FLAGS = {
    "train": "",
    # On a small dev set the last round can be far worse than an earlier one, so the best is kept.
    "tune": "--batch-mira --nbest 50 --maximum-iterations 6 --return-best-dev",
    "decoder": "-search-algorithm 1 -cube-pruning-pop-limit 200 -stack 200",
}
# The flags of mert-moses.pl that ask for another optimiser than batch MIRA.
_OTHER_OPTIMISERS = {"pairwise-ranked", "pro-starting-point", "hg-mira", "promix-training", "mertargs"}
# The flags of Moses's decoder whose first value is a file to write.
_MOSES_WRITES = {
    "n-best-list", "lattice-samples", "alignment-output-file", "output-unknowns", "translation-details", "T",
    "tree-translation-details", "Ttree", "translation-all-details", "Tall", "output-word-graph", "owg",
    "output-search-graph", "osg", "output-search-graph-extended", "osgx",
}  # fmt: skip
_MOST_PARTS = 12  # of a word that may hold a file's name
_SHELL_PIECE = re.compile(r"""'[^']*'|\\.|"(?:\\.|[^"\\])*"|(?<!\S)~[\w.-]*|\$\w+|\$\{\w+\}|\$\(|`""")
_EXPANSION = re.compile(r"\\.|\$(\w+)|\$\{(\w+)\}|\$\(|`")


class Flags(NamedTuple):
    """What is passed on to a tool: its words, and for a tool of ours, its function's arguments."""

    setting: str
    words: tuple[str, ...]
    options: Mapping[str, Any]
    other_files: Sequence[StepFile]  # that are not among the options
    is_given: bool  # or else they are our defaults alone

    @property
    def files(self) -> list[StepFile]:
        return [*files_in(self.options), *self.other_files]

    @property
    def recorded(self) -> dict[str, str]:
        return {self.setting: shlex.join(self.words)}

    def only(self, *names: str) -> "Flags":
        return self._replace(options={name: value for name, value in self.options.items() if name in names})

    def without(self, name: str) -> "Flags":
        return self.only(*self.options.keys() - {name})

    def given_to(self, step: Step) -> Step:
        """The step with these options, in place of its own arguments of the same names."""
        return step.plus(self.recorded, self.other_files, **self.options)


def split_flags(name: str, text: str) -> tuple[str, ...]:
    """Split the text into words as a shell would, with quotes, `~` and variables. No command is run."""

    def value(special: str, found: re.Match[str]) -> str:
        if found[0] in ("$(", "`"):
            raise OptionError(f"{name}: no command is run here; let your own shell put its result in the flags")
        variable = found[1] or found[2]
        return re.sub(special, r"\\\g<0>", os.environ.get(variable, "")) if variable else found[0]

    def expanded(piece: re.Match[str]) -> str:
        if piece[0].startswith("~"):
            return shlex.quote(os.path.expanduser(piece[0]))
        special = r'["\\]' if piece[0].startswith('"') else r"""['"\\]"""  # what shlex would take from a value
        return piece[0] if piece[0].startswith("'") else _EXPANSION.sub(partial(value, special), piece[0])

    quoted = _SHELL_PIECE.sub(expanded, text)
    try:
        return tuple(shlex.split(quoted))
    except ValueError as error:
        raise OptionError(f"{name}: {str(error).lower()} in {text}") from None


def read_flags(name: str, text: str | None, with_moses: bool) -> Flags:
    """The user's flags for one of the `FLAG_TARGETS`, added to our defaults. An empty text turns those off."""
    setting = f"{name.upper()}_FLAGS"
    words = split_flags(setting, text or "")
    adds_defaults = text is None or bool(words)
    if with_moses and name in MOSES_FLAGS:
        words = (*_moses_defaults(name, words), *words) if adds_defaults else ()
        written = [file for flag, file in pairwise(words) if _name_of(flag) in _MOSES_WRITES and file != "-"]
        return Flags(setting, words, {}, [*mentioned_in(words), *map(UserOutput, written)], bool(text))
    options = _options(setting, words, FLAG_TARGETS[name])
    needs_heuristic = options.keys().isdisjoint({"heuristic", "giza"}) and options.get("aligner") != "eflomal"
    if name == "align" and adds_defaults and needs_heuristic and not with_moses:
        # Phrases come from every cut that the links allow, but tuples from one or two, so these need more links.
        words, options = ("--heuristic", USUAL_HEURISTIC, *words), options | {"heuristic": USUAL_HEURISTIC}
    return Flags(setting, words, options, list(map(UserInput, _mgiza_parts(options.get("giza", ())))), bool(text))


def mentioned_in(words: Sequence[str]) -> list[Mentioned]:
    """Each stretch of another program's words that could name a file, as in `--lm=FILE` and `-lm 0:3:FILE:8`."""
    names = list(words)
    for word in words:
        cuts = [-1, *[found.start() for found in re.finditer("[=:,]", word)][:_MOST_PARTS], len(word)]
        names += [word[start + 1 : end] for start, end in combinations(cuts, 2)]
    return [Mentioned(name) for name in dict.fromkeys([*names, *_mgiza_parts(names)]) if name]


def _mgiza_parts(names: Sequence[str]) -> list[str]:
    return [part for name in names for part in glob.glob(f"{glob.escape(name)}.part[0-9]*")]


def _name_of(word: str) -> str | None:
    return word.lstrip("-").partition("=")[0] if word.startswith("-") else None


def _moses_defaults(name: str, words: Sequence[str]) -> Iterator[str]:
    """Our default flags, but for those that the user's words replace."""
    given = set(map(_name_of, words))
    given |= {"batch-mira"} if given & _OTHER_OPTIMISERS else set()
    for flag in re.split(" (?=-)", MOSES_FLAGS[name]):
        if flag and _name_of(flag.split()[0]) not in given:
            yield from flag.split()


def _options(name: str, words: tuple[str, ...], target: _FlagTarget) -> dict[str, Any]:
    """Return the options that were given, by their Python names. A file's class says whether it is read or written."""
    parameters = [parameter_of(option._replace(is_required=False)) for option in target.declared]
    try:
        context = Command(name, params=parameters, add_help_option=False).make_context(name, list(words))
    except click.UsageError as error:
        raise OptionError(f"{name}: {error.format_message()}") from None
    given = {}
    for option in target.declared:
        is_typed = context.get_parameter_source(option.name) == click.core.ParameterSource.COMMANDLINE
        if not is_typed or (value := context.params[option.name]) == () or option.name in target.idle:
            continue
        if option.name not in target.reserved:
            given[option.name] = _as_files(value, option.path)
        elif not option.flag.startswith("-"):
            raise OptionError(f"{name}: {value!r} belongs to no flag")
        else:
            warn(f"{name}: {option.flag} is not used, since the experiment sets it itself")
    return given


def _as_files(value: Any, path: str | None) -> Any:
    if isinstance(value, tuple):
        return tuple(_as_files(item, path) for item in value)
    return value if value == "-" or path not in (INPUT, OUTPUT) else (UserInput if path == INPUT else UserOutput)(value)
