"""Moses's train-model.perl, many times as fast, and with no need for GIZA++.

Usage: reorder-train-model [--moses DIR] [--aligner builtin|giza] ARGUMENTS
       reorder-train-model --ems-settings

ARGUMENTS are train-model.perl's own. Steps 4 to 7 are done here and give the same tables; a step with
an option that we cannot follow is left to Moses. -reordering also takes graph-msd-bidirectional-fe
and our other models. Moses's folder comes from --moses, or from $MOSES.
--aligner builtin replaces steps 1 to 3 by reorder-align. It is the default if there is no GIZA++.
--ems-settings prints the lines to paste into an EMS configuration.
"""

import os
import sys
import sysconfig
from collections.abc import Sequence
from pathlib import Path

from reordertools.declarations import Option
from reordertools.errors import OptionError
from reordertools.files.output import open_output
from reordertools.files.temporary import scratch_folder
from reordertools.moses.config import reordering_option, with_table_names
from reordertools.moses.train_links import ALIGNERS, make_links
from reordertools.moses.train_script import CONFIG, GENERATION, LANGUAGE_MODEL, TrainScript
from reordertools.moses.train_tables import TableSteps
from reordertools.runtime.process import as_program

_LANGUAGE_MODEL_TYPES = (0, 1, 8, 9)  # those that have a number
# Of several values for one of these, Perl would take the last and ignore the others.
_SINGLE_INPUTS = (
    "corpus", "alignment-file", "alignment-stem", "instance-weights-file", "generation-corpus", "dictionary",
    "baseline-corpus", "baseline-alignment", "baseline-extract", "osm-model", "additional-ini-file",
)  # fmt: skip


def train(moses: str, arguments: Sequence[str], aligner: str | None = None, refuses_repeats: bool = False) -> None:
    """If it `refuses_repeats`, an input option with two values is an error. Otherwise the last value wins."""
    Option("--aligner", choices=ALIGNERS).check(aligner)
    script = TrainScript(moses, arguments)
    if refuses_repeats:
        script.options.require_one_value(_SINGLE_INPUTS)
    models = script.reordering_models
    tables = TableSteps(script, models)
    if CONFIG in script.steps:
        _require_language_models(script)
    os.makedirs(script.model_dir, exist_ok=True)  # Moses does so only in step 3
    make_links(script, aligner)
    tables.run()
    if CONFIG in script.steps:
        _write_config(script, models)
    elif GENERATION in script.steps:
        script.run([GENERATION])


def _require_language_models(script: TrainScript) -> None:
    """Check the -lm files now. Moses would do so before its first step, which here may be the last."""
    if not script.options.has("lm"):
        raise OptionError("step 9 needs a language model; give -lm FACTOR:ORDER:FILE")
    for given in script.options.all("lm"):
        if not (match := LANGUAGE_MODEL.fullmatch(given)) or not os.path.exists(match[2]):
            raise OptionError(f"-lm {given} names no file; write FACTOR:ORDER:FILE, with the file's whole path")
        if not os.path.isabs(match[2]):
            raise OptionError(
                f"-lm {given} has a relative path, which Moses refuses; write {os.path.abspath(match[2])}"
            )
        if (kind := (match[3] or "")[1:]).isdecimal() and int(kind) not in _LANGUAGE_MODEL_TYPES:
            raise OptionError(f"-lm {given} has a type that Moses does not know; KenLM's is 8")


def _write_config(script: TrainScript, models: list[str]) -> None:
    """Moses writes the file for models that it knows, and the tables' names are then made ours."""
    flags = ["-reordering", reordering_option(models)] if models else []
    if script.options.has("reordering-table"):  # here Moses takes one for each model, and not for each factor pair
        flags += [f"-reordering-table={script.paths.prefix(x)}" for x in script.reordering_prefixes() for _ in models]
    with scratch_folder(script.model_dir) as folder:
        draft = os.path.join(script.paths.folder(script.model_dir), os.path.basename(folder), "moses.ini")
        script.run([step for step in script.steps if step >= GENERATION], "-config", draft, *flags)
        with open(draft, encoding="utf-8", errors="surrogateescape") as file:
            config = with_table_names(file.read(), models)
    with open_output(script.options.get("config", os.path.join(script.model_dir, "moses.ini"))) as out:
        out.write(config.encode(errors="surrogateescape"))


def _take_option(arguments: list[str], name: str) -> str | None:
    """Remove one of our own options from Moses's, and return its value."""
    for at, argument in enumerate(arguments):
        flag, equals, value = argument.partition("=")
        if flag in (f"-{name}", f"--{name}"):
            if not equals and at + 1 == len(arguments):
                raise OptionError(f"{flag} needs a value")
            del arguments[at]
            return value if equals else arguments.pop(at)
    return None


def main() -> None:
    with as_program("reorder-train-model"):
        arguments = sys.argv[1:]
        if not arguments or {"-h", "-help", "--help"} & set(arguments):
            print(__doc__)
            return
        if arguments == ["--ems-settings"]:
            settings = Path(__file__).with_name("ems-reordering.config").read_text(encoding="utf-8")
            print(settings.replace("/path/to/reordertools", os.path.dirname(sysconfig.get_path("scripts"))), end="")
            return
        moses, aligner = _take_option(arguments, "moses") or os.environ.get("MOSES"), _take_option(arguments, "aligner")
        if not moses:
            raise OptionError("name Moses's top folder with --moses DIR, or set MOSES")
        train(moses, arguments, aligner, refuses_repeats=True)
