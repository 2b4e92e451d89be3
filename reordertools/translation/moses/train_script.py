"""`train-model.perl` with one command line: where it would keep its files, and running some of its steps."""

import os
import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import AbstractContextManager
from pathlib import Path

from reordertools.base.errors import OptionError, ReorderError, did_you_mean, warn
from reordertools.base.io.temporary import scratch_folder
from reordertools.base.runtime.calls import run_program
from .plain_paths import PlainPaths

_DECLARATION = re.compile(r"""['"]([\w-]+)(?:([=:])[si](?:\{(\d+)\})?)?['"]\s*=>\s*\\[$@]""")
_OPTION = re.compile(r"(?:--|-|\+)(.+)", re.DOTALL)
PREPARE, RUN_GIZA, ALIGN, LEXICON, EXTRACT, SCORE, REORDERING, GENERATION, CONFIG = range(1, 10)
LANGUAGE_MODEL = re.compile(r"([\d,]+:\d+:)(.+?)(:[^:/]*)?")  # its factors and order, its file, and its type

_FOLDERS = {"root-dir", "external-bin-dir", "corpus-dir", "model-dir", "temp-dir", "giza-e2f", "giza-f2e"}
_PREFIXES = {
    "corpus", "lexical-file", "extract-file", "alignment-file", "alignment-stem", "generation-corpus",
    "generation-table", "instance-weights-file", "dictionary", "osm-model",
}  # fmt: skip
# The script tests these for truth, and to Perl 0 and the empty string are false.
_DEFAULT_IF_FALSE = (
    "first-step", "last-step", "do-steps", "alignment", "max-phrase-length", "reordering-smooth", "factor-delimiter",
    "config", "f", "e", "giza-option", "final-alignment-model",
)  # fmt: skip
# The script makes these paths absolute before it tests them, so `0` is a name like any other.
_MADE_ABSOLUTE = (
    "root-dir", "corpus-dir", "model-dir", "temp-dir", "giza-e2f", "giza-f2e", "corpus", "lexical-file", "extract-file",
    "alignment-file", "alignment-stem", "phrase-translation-table", "reordering-table", "generation-table",
)  # fmt: skip
# Whoever runs a step gives these, if that step is to have them.
_HELD_BACK = {"first-step", "last-step", "do-steps", "reordering", "reordering-smooth", "reordering-table", "config"}


class PerlOptions:
    """A Perl script's command line as Getopt::Long reads it: full names with their values, in the order given."""

    def __init__(self, script: str, arguments: Sequence[str]) -> None:
        self._declared = {name: (kind, int(count or 1)) for name, kind, count in _DECLARATION.findall(script)}
        self.given = list(self._parse(list(arguments)))

    def all(self, name: str) -> list[str]:
        return [value for option, values in self.given if option == name for value in values]

    def get(self, name: str, default: str = "") -> str:
        return (self.all(name) or [default])[-1]

    def has(self, name: str) -> bool:
        return any(option == name for option, _ in self.given)

    def require_one_value(self, names: Collection[str]) -> None:
        for name in names:
            if len(values := dict.fromkeys(self.all(name))) > 1:
                raise OptionError(f"-{name} is given as {' and as '.join(values)}, but only one can be used")

    def forget(self, names: Collection[str], values: Collection[str]) -> list[str]:
        """Take back each of these options whose last value is one of `values`. Returns their names."""
        forgotten = [name for name in names if self.all(name) and self.get(name) in values]
        self.given = [option for option in self.given if option[0] not in forgotten]
        return forgotten

    def _parse(self, rest: list[str]) -> Iterator[tuple[str, list[str]]]:
        while rest:
            argument = rest.pop(0)
            if argument == "--" or not (option := _OPTION.fullmatch(argument)):
                for stray in rest if argument == "--" else [argument]:
                    warn(f"{stray!r} is not an option or an option's value, so it is ignored, as in train-model.perl")
                rest = [] if argument == "--" else rest
                continue
            written, equals, value = option[1].partition("=")
            written = written.lower()
            names = [written] if written in self._declared else [n for n in self._declared if n.startswith(written)]
            if len(names) != 1:
                guess = did_you_mean(f"-{written}", (f"-{name}" for name in self._declared))
                raise OptionError(f"{argument!r} is not an option of train-model.perl, or is too short to tell{guess}")
            kind, count = self._declared[names[0]]
            if equals and not kind:
                raise OptionError(f"-{names[0]} takes no value")
            values = [value] if equals else []
            if not kind or (kind == ":" and not equals and (not rest or rest[0].startswith("-"))):
                count = 0
            while len(values) < count:
                if not rest:
                    raise OptionError(f"{argument} needs a value")
                values.append(rest.pop(0))
            yield names[0], values


class TrainScript:
    def __init__(self, moses: str, arguments: Sequence[str]) -> None:
        self.paths = PlainPaths()
        scripts = os.path.join(moses, "scripts")
        try:
            with open(os.path.join(scripts, "training", "train-model.perl"), encoding="latin-1") as script:
                self.options = options = PerlOptions(script.read(), arguments)
        except OSError:
            raise ReorderError(f"{moses} has no scripts/training/train-model.perl; name Moses's top folder") from None
        _settle_values(options)
        self._script = os.path.join(self.paths.moses_scripts(scripts), "training", "train-model.perl")
        self.steps = _steps(options)
        self.root = options.get("root-dir", ".")
        self.model_dir = options.get("model-dir", os.path.join(self.root, "model"))
        self.temp_dir = options.get("temp-dir", self.model_dir)
        self.extract = options.get("extract-file", os.path.join(self.model_dir, "extract"))
        aligned = options.get("alignment-file", os.path.join(self.model_dir, "aligned"))
        self.links = f"{aligned}.{options.get('alignment', 'grow-diag-final')}"
        listed = options.get("reordering").rstrip(",").split(",")
        self.reordering_models = [name for name in listed if name != "distance"] if listed not in ([""], ["0"]) else []
        self.factor_delimiter = options.get("factor-delimiter", "|")
        # With -decoding-steps Moses assumes no factors, and any but 0-0 make it put them into file names.
        assumed = "" if options.has("decoding-steps") else "0-0"
        translation, reordering = (options.get(f"{kind}-factors", assumed) for kind in ("translation", "reordering"))
        self.translation_factors = translation.split("+") if translation else []
        self.reordering_factors = reordering.split("+") if reordering else []
        self.factored = (
            any(map(options.has, ("force-factored-filenames", "generation-factors")))
            or options.get("input-factor-max", "0") != "0"
            or options.get("alignment-factors", "0-0") != "0-0"
            or translation != "0-0"
            or (options.has("reordering") and reordering != "0-0")
        )
        for factors in (*self.translation_factors, *self.reordering_factors, options.get("alignment-factors", "0-0")):
            if not re.fullmatch(r"\d+(,\d+)*-\d+(,\d+)*", factors):
                raise OptionError(f"{factors!r} are not factors; write the source's and the target's, as in 0-0,1")

    @property
    def jobs(self) -> int | None:
        cores = self.options.get("cores", "0")
        if not cores.isdecimal():
            raise OptionError("-cores takes a whole number")
        return int(cores) or None

    def scratch(self) -> AbstractContextManager[str]:
        os.makedirs(self.temp_dir, exist_ok=True)
        return scratch_folder(self.temp_dir)

    def texts(self) -> list[str]:
        """The source's file and the target's."""
        for name in ("corpus", "f", "e"):
            if not self.options.get(name):
                raise OptionError(f"these steps read the corpus; give -{name}")
        return [found(f"{self.options.get('corpus')}.{self.options.get(side)}") for side in ("f", "e")]

    def lexicons(self, factors: str) -> list[str]:
        prefix = self.options.get("lexical-file", os.path.join(self.model_dir, "lex"))
        return [f"{self._for(prefix, factors)}.{direction}" for direction in ("f2e", "e2f")]

    def extracts(self, factors: str, kinds: Sequence[str] = ("", ".inv")) -> list[str]:
        return [f"{self._for(self.extract, factors)}{kind}.sorted.gz" for kind in kinds]

    def phrase_tables(self) -> list[str]:
        """The phrase tables' paths, one for each of the translation factors."""
        prefixes = self._prefixes("phrase-translation-table", "phrase-table", self.translation_factors)
        return [f"{prefix}.gz" for prefix in prefixes]

    def reordering_prefixes(self) -> list[str]:
        """The starts of the reordering tables' paths, one for each of the reordering factors."""
        return self._prefixes("reordering-table", "reordering-table", self.reordering_factors)

    def _prefixes(self, option: str, name: str, all_factors: list[str]) -> list[str]:
        named = self.options.all(option)
        usual = [self._for(os.path.join(self.model_dir, name), factors) for factors in all_factors]
        return named[: len(usual)] + usual[len(named) :]

    def _for(self, prefix: str, factors: str) -> str:
        return f"{prefix}.{factors}" if self.factored else prefix

    def run(self, steps: Sequence[int], *more: str) -> None:
        if not steps:
            return
        command = ["perl", self._script, "-root-dir", self.paths.folder(self.root)]
        for name, values in self.options.given:
            if name not in _HELD_BACK:
                command += [f"-{name}", *(self._plain(name, value) for value in values)]
        if self.factored:
            command.append("-force-factored-filenames")
        command += ["-do-steps", ",".join(map(str, steps)), *more]
        # GIZA++ crashes without a user, and without a seed the lexicons' lines come in another order each time.
        environment = {"USER": os.environ.get("USER", "user"), "PERL_HASH_SEED": "0"}
        try:
            status = run_program(command, environment)
        finally:
            self.paths.settle()
        if status:
            raise ReorderError(f"train-model.perl failed with status {status}; its messages are above")

    def _plain(self, name: str, value: str) -> str:
        if name in _FOLDERS:
            return self.paths.folder(value)
        if name in _PREFIXES:
            return self.paths.prefix(value)
        if name == "additional-ini-file":
            return ":".join(map(self.paths.prefix, value.split(":")))
        if name == "lm" and (match := LANGUAGE_MODEL.fullmatch(value)):
            return match[1] + self.paths.prefix(match[2]) + (match[3] or "")
        if name == "phrase-translation-table" and (match := re.fullmatch(r"(.+?)((?::\d+)*)", value)):
            return self.paths.prefix(match[1]) + match[2]
        return value


def found(path: str) -> str:
    """The absolute path of a file that may have been compressed."""
    return os.path.abspath(next(filter(os.path.exists, (path, f"{path}.gz", f"{path}.bz2")), path))


def _settle_values(options: PerlOptions) -> None:
    """Give the options the values that the script would go on with."""
    options.forget(_DEFAULT_IF_FALSE, ("", "0"))
    for name in options.forget(_MADE_ABSOLUTE, [""]):
        if name != "root-dir":
            warn(f"-{name} is empty, so it has its default; train-model.perl would take the current folder for it")
    for name, values in options.given:
        if name in _MADE_ABSOLUTE and name not in _FOLDERS:  # `tab/` is `tab`, and its files are beside that folder
            values[0] = str(path if (path := Path(values[0])).name else Path.cwd() / path)


def _steps(options: PerlOptions) -> list[int]:
    whole = f"{options.get('first-step', '1')}-{options.get('last-step', '9')}"
    steps: set[int] = set()
    for part in options.get("do-steps", whole).rstrip(",").split(","):
        if not re.fullmatch(r"[1-9](-[1-9])?", part) or part[0] > part[-1]:
            raise OptionError(f"the steps {part!r} are not a range within 1-9")
        steps.update(range(int(part[0]), int(part[-1]) + 1))
    return sorted(steps)
