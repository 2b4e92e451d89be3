"""Moses's train-model.perl, with the reordering table built by reordertools.

Usage: reorder-train-model [--moses DIR] ARGUMENTS
       reorder-train-model --ems-settings

ARGUMENTS are train-model.perl's own, and -reordering also takes graph-msd-bidirectional-fe and our
other models. Moses's folder comes from --moses, or from $MOSES.
--ems-settings prints the lines to paste into an EMS configuration.
"""

import json
import os
import re
import sys
import sysconfig
from collections.abc import Sequence
from pathlib import Path

from reordertools.alignment.corpus import AlignedCorpus
from reordertools.errors import OptionError, ReorderError, warn
from reordertools.formats._text import parse_text
from reordertools.formats.blocks import LineReader, read_blocks
from reordertools.formats.output import open_output
from reordertools.moses.config import reordering_option, with_table_names
from reordertools.moses.perl_options import PerlOptions
from reordertools.moses.plain_paths import PlainPaths
from reordertools.orientation.models import Model, Smoothing
from reordertools.orientation.tables import table_path
from reordertools.runtime.files import scratch_folder
from reordertools.runtime.process import as_program
from reordertools.runtime.programs import run_program
from reordertools.tools.table import build_tables

_EXTRACT_STEP, _TABLE_STEP, _CONFIG_STEP = 5, 7, 9
_FOLDERS = {"root-dir", "external-bin-dir", "corpus-dir", "model-dir", "temp-dir", "giza-e2f", "giza-f2e"}
_PREFIXES = {
    "corpus", "lexical-file", "extract-file", "alignment-file", "alignment-stem", "generation-corpus",
    "generation-table", "instance-weights-file", "dictionary", "osm-model",
}  # fmt: skip
_OURS = {
    "first-step",
    "last-step",
    "do-steps",
    "reordering",
    "reordering-smooth",
    "reordering-table",
    "config",
}
# These change which phrases are extracted, or where from, in ways that our table would not follow.
_UNSUPPORTED = (
    "baseline-extract",
    "eppex",
    "mmsapt",
    "hierarchical",
    "source-syntax",
    "target-syntax",
    "xml",
)


class Training:
    def __init__(self, moses: str, arguments: Sequence[str]) -> None:
        self._paths = PlainPaths()
        scripts = os.path.join(moses, "scripts")
        try:
            with open(os.path.join(scripts, "training", "train-model.perl"), encoding="latin-1") as script:
                self._options = options = PerlOptions(script.read(), arguments)
        except OSError:
            raise ReorderError(f"{moses} has no scripts/training/train-model.perl; name Moses's top folder") from None
        self._script = os.path.join(self._paths.moses_scripts(scripts), "training", "train-model.perl")
        self._names = [name for name in options.get("reordering", "distance").split(",") if name != "distance"]
        self._models = [Model.parse(name) for name in self._names]
        self._smoothing = options.get("reordering-smooth") or None
        for model in self._models:
            Smoothing.parse(self._smoothing, model)
            for name in filter(options.has, _UNSUPPORTED):
                raise OptionError(f"-{name} cannot be combined with our reordering tables; run train-model.perl itself")
        self._model_dir = options.get("model-dir", os.path.join(options.get("root-dir", "."), "model"))
        # With -decoding-steps Moses assumes no factors, and any but 0-0 make it put them into file names.
        assumed = "" if options.has("decoding-steps") else "0-0"
        reordering_factors = options.get("reordering-factors", assumed)
        self._factors = reordering_factors.split("+") if reordering_factors else []
        self._factored = (
            any(map(options.has, ("force-factored-filenames", "generation-factors")))
            or options.get("input-factor-max", "0") != "0"
            or options.get("alignment-factors", "0-0") != "0-0"
            or options.get("translation-factors", assumed) != "0-0"
            or (options.has("reordering") and reordering_factors != "0-0")
        )
        # EMS names the corpus in step 5 and not in step 7, so step 5 leaves a note beside its own output.
        self._note = options.get("extract-file", os.path.join(self._model_dir, "extract")) + ".corpus.json"

    def run(self) -> None:
        steps = self._steps()
        os.makedirs(self._model_dir, exist_ok=True)  # Moses does so only in step 3
        self._run_moses([step for step in steps if step < _TABLE_STEP])
        if self._models and _EXTRACT_STEP in steps:
            with open_output(self._note) as out:
                out.write(json.dumps(self._inputs()).encode() + b"\n")
        if self._models and _TABLE_STEP in steps:
            self._build_tables()
        self._run_moses([step for step in steps if _TABLE_STEP < step < _CONFIG_STEP])
        if _CONFIG_STEP in steps:
            self._write_config()

    def _steps(self) -> list[int]:
        whole = f"{self._options.get('first-step', '1')}-{self._options.get('last-step', '9')}"
        steps: set[int] = set()
        for part in self._options.get("do-steps", whole).split(","):
            if not re.fullmatch(r"[1-9](-[1-9])?", part) or part[0] > part[-1]:
                raise OptionError(f"the steps {part!r} are not a range within 1-9")
            steps.update(range(int(part[0]), int(part[-1]) + 1))
        return sorted(steps)

    def _run_moses(self, steps: list[int], *more: str) -> None:
        if not steps:
            return
        command = ["perl", self._script, "-root-dir", self._paths.folder(self._options.get("root-dir", "."))]
        for name, values in self._options.given:
            if name not in _OURS:
                command += [f"-{name}", *(self._plain(name, value) for value in values)]
        command += ["-force-factored-filenames"] * self._factored
        command += ["-do-steps", ",".join(map(str, steps)), *more]
        # GIZA++ crashes without a user, and without a seed the lexicons' lines come in another order each time.
        environment = {"USER": os.environ.get("USER", "user"), "PERL_HASH_SEED": "0"}
        try:
            status = run_program(command, environment)
        finally:
            self._paths.settle()
        if status:
            raise ReorderError(f"train-model.perl failed with status {status}; its messages are above")

    def _plain(self, name: str, value: str) -> str:
        if name in _FOLDERS:
            return self._paths.folder(value)
        if name in _PREFIXES:
            return self._paths.prefix(value)
        if name == "additional-ini-file":
            return ":".join(map(self._paths.prefix, value.split(":")))
        if name == "lm" and (match := re.fullmatch(r"([\d,]+:\d+:)(.+?)(:\d+)?", value)):
            return match[1] + self._paths.prefix(match[2]) + (match[3] or "")
        if name == "phrase-translation-table" and (match := re.fullmatch(r"(.+?)((?::\d+)*)", value)):
            return self._paths.prefix(match[1]) + match[2]
        return value

    def _inputs(self) -> dict[str, str]:
        """What the table is built from: as the options say, or else as step 5 noted."""
        options = self._options
        links = options.get("alignment-file", os.path.join(self._model_dir, "aligned"))
        inputs = {
            "source": f"{options.get('corpus')}.{options.get('f')}",
            "target": f"{options.get('corpus')}.{options.get('e')}",
            "links": f"{links}.{options.get('alignment', 'grow-diag-final')}",
            "weights": options.get("instance-weights-file"),
        }
        inputs = {
            role: path and os.path.abspath(path + ".gz" * (not os.path.exists(path) and os.path.exists(path + ".gz")))
            for role, path in inputs.items()
        }
        inputs["length"] = options.get("max-phrase-length", "7")
        if not options.has("corpus"):
            if not os.path.exists(self._note):
                raise OptionError("step 7 builds the table from the aligned corpus; give -corpus and -alignment")
            with open(self._note, encoding="utf-8") as note:
                inputs = json.load(note)
        return inputs

    def _prefixes(self) -> list[str]:
        """Where each factor pair's tables go."""
        named = self._options.all("reordering-table")
        usual = [os.path.join(self._model_dir, "reordering-table" + f".{f}" * self._factored) for f in self._factors]
        return named[: len(usual)] + usual[len(named) :]

    def _build_tables(self) -> None:
        print(f"(7) learn reordering model with reordertools: {', '.join(self._names)}", file=sys.stderr)
        inputs = self._inputs()
        lengths = self._options.get("max-phrase-length", inputs["length"]).split(",")
        cores = self._options.get("cores", "0")
        if not all(map(str.isdecimal, (*lengths, cores))):
            raise OptionError("-max-phrase-length and -cores take whole numbers")
        temp_dir = self._options.get("temp-dir", self._model_dir)
        for factors, prefix in zip(self._factors, self._prefixes(), strict=True):
            for folder in (temp_dir, os.path.dirname(prefix) or "."):
                os.makedirs(folder, exist_ok=True)
            with scratch_folder(temp_dir) as folder:
                source, target = (
                    self._with_factors(inputs[side], chosen, os.path.join(folder, side))
                    for side, chosen in zip(("source", "target"), factors.split("-"), strict=True)
                )
                build_tables(
                    AlignedCorpus(source=source, target=target, links=inputs["links"]),
                    {model.name: table_path(prefix + ".", model.name) for model in self._models},
                    max_phrase_length=max(map(int, lengths)),
                    smoothing=self._smoothing,
                    instance_weights=inputs["weights"] or None,
                    temp_dir=folder,
                    jobs=int(cores) or None,
                )

    def _with_factors(self, path: str, factors: str, reduced: str) -> str:
        if not self._factored:
            return path
        if self._options.get("factor-delimiter", "|") != "|":
            raise OptionError("our tables need | as the -factor-delimiter")
        with open_output(reduced) as out:
            for block in read_blocks(LineReader(path)):
                versions = [parse_text(block).factor(int(factor)) for factor in factors.split(",")]
                for line in zip(*versions, strict=True):
                    out.write(" ".join(map("|".join, zip(*line, strict=True))).encode() + b"\n")
        return reduced

    def _write_config(self) -> None:
        """Moses writes the file for models that it knows, and the tables' names are then made ours."""
        flags = ["-reordering", reordering_option(self._names)] if self._models else []
        if self._options.has("reordering-table"):  # here Moses takes one for each model, and not for each factor pair
            flags += [f"-reordering-table={self._paths.prefix(x)}" for x in self._prefixes() for _ in self._models]
        with scratch_folder(self._model_dir) as folder:
            name = os.path.join(os.path.basename(folder), "moses.ini")
            draft = os.path.join(self._paths.folder(self._model_dir), name)
            self._run_moses([_CONFIG_STEP], "-config", draft, *flags)
            with open(draft, encoding="utf-8", errors="surrogateescape") as file:
                config = with_table_names(file.read(), self._names)
        with open_output(self._options.get("config", os.path.join(self._model_dir, "moses.ini"))) as out:
            out.write(config.encode(errors="surrogateescape"))
        if self._paths.used_links:
            warn("Moses cannot read paths with spaces or quotes, so moses.ini names links to them; keep those links")


def main() -> None:
    with as_program("train-model"):
        arguments, moses = sys.argv[1:], os.environ.get("MOSES")
        if not arguments or {"-h", "-help", "--help"} & set(arguments):
            print(__doc__)
            return
        if arguments == ["--ems-settings"]:
            settings = Path(__file__).with_name("ems-reordering.config").read_text(encoding="utf-8")
            print(settings.replace("/path/to/reordertools", os.path.dirname(sysconfig.get_path("scripts"))), end="")
            return
        for flag in {"--moses", "-moses"} & set(arguments[:-1]):
            at = arguments.index(flag)
            moses = arguments[at + 1]
            del arguments[at : at + 2]
        if not moses:
            raise OptionError("name Moses's top folder with --moses DIR, or set MOSES")
        Training(moses, arguments).run()


if __name__ == "__main__":
    main()
