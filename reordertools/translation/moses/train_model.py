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

from reordertools.alignment.align import align
from reordertools.base.declarations import Option
from reordertools.base.errors import InputError, OptionError, warn
from reordertools.base.io.output import write_file
from reordertools.base.io.temporary import scratch_folder
from reordertools.base.runtime.process import as_program
from .config import reordering_option, with_table_names
from .train_corpus import Inputs, Note, texts_as_moses_reads
from .train_options import GIZA_OPTIONS
from .train_script import ALIGN, CONFIG, GENERATION, LANGUAGE_MODEL, PREPARE, RUN_GIZA, TrainScript
from .train_tables import TableSteps

_LANGUAGE_MODEL_TYPES = (0, 1, 8, 9)  # those that have a number
# Of several values for one of these, Perl would take the last and ignore the others.
_SINGLE_INPUTS = (
    "corpus", "alignment-file", "alignment-stem", "instance-weights-file", "generation-corpus", "dictionary",
    "baseline-corpus", "baseline-alignment", "baseline-extract", "osm-model", "additional-ini-file",
)  # fmt: skip
ALIGNERS = ("builtin", "giza")
_NOTE = "corpus.json"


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
            raise OptionError(f"-lm {given} names no file; write FACTOR:ORDER:FILE, with the file's absolute path")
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
    path = script.options.get("config", os.path.join(script.model_dir, "moses.ini"))
    write_file(path, config.encode(errors="surrogateescape"))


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


def make_links(script: TrainScript, aligner: str | None) -> None:
    """Do steps 1 to 3. If no `aligner` is named, GIZA++ is used where its programs or its output are found."""
    steps = [step for step in script.steps if step <= ALIGN]
    if not steps or aligner == "giza" or (aligner is None and _is_for_giza(script, steps)):
        _refuse_stale_giza_output(script, steps)
        script.run(steps)
        return
    if aligner is None:
        place = script.options.get("external-bin-dir")
        lack = f"{place} has no GIZA++" if place else "no -external-bin-dir names GIZA++'s folder"
        warn(f"{lack}, so the built-in aligner is used; --aligner builtin says so without this notice")
    if unused := [f"-{name}" for name in GIZA_OPTIONS if script.options.has(name)]:
        warn(f"the built-in aligner has no use for {', '.join(unused)}")
    inputs = _corpus(script)
    if ALIGN in steps:
        _align(script, inputs)
        return
    # These steps only prepare for GIZA++. All that the next one needs from them is to know the corpus.
    for folder in _giza_folders(script).values() if RUN_GIZA in steps else [_corpus_folder(script)]:
        Note(inputs).write(os.path.join(folder, _NOTE))
    if aligner is None and steps == [PREPARE] and _has_program(script, "mkcls"):
        script.run(steps)  # GIZA++ may be on the machine that runs step 2


def _is_for_giza(script: TrainScript, steps: list[int]) -> bool:
    if steps != [ALIGN]:
        return any(_has_program(script, name) for name in ("GIZA++", "mgiza", "mgizapp"))
    folders = [folder for folder in _giza_folders(script).values() if os.path.isdir(folder)]
    return any(name.endswith((".gz", ".bz2")) for folder in folders for name in os.listdir(folder))


def _refuse_stale_giza_output(script: TrainScript, steps: list[int]) -> None:
    """Moses takes what GIZA++ left for finished, so a changed corpus would get the old one's links."""
    if RUN_GIZA not in steps or not script.options.has("corpus"):
        return
    texts = list(filter(os.path.exists, script.texts()))
    for folder in _giza_folders(script).values():
        for output in Path(folder).glob("*.A3.final.*"):
            if newer := [text for text in texts if os.path.getmtime(text) > os.path.getmtime(output)]:
                cause = f"it is older than {newer[0]}, but Moses would reuse it"
                advice = f"delete GIZA++'s two folders and {_corpus_folder(script)}, or start at step 3"
                raise InputError(str(output), None, f"{cause}; {advice}")


def _has_program(script: TrainScript, name: str) -> bool:
    folder = script.options.get("external-bin-dir")
    return script.options.has("external-bin-dir") and os.path.isfile(os.path.join(folder, name))


def _corpus_folder(script: TrainScript) -> str:
    return script.options.get("corpus-dir", os.path.join(script.root, "corpus"))


def _giza_folders(script: TrainScript) -> dict[str, str]:
    """GIZA++'s two folders, each under the value of -direction that writes it."""
    source, target = script.options.get("f"), script.options.get("e")
    folders = {
        "1": script.options.get("giza-f2e", os.path.join(script.root, f"giza.{source}-{target}")),
        "2": script.options.get("giza-e2f", os.path.join(script.root, f"giza.{target}-{source}")),
    }
    direction = script.options.get("direction")
    return {direction: folders[direction]} if direction in folders and ALIGN not in script.steps else folders


def _corpus(script: TrainScript) -> Inputs:
    if script.options.has("corpus") or PREPARE in script.steps:
        return Inputs(*script.texts())
    for folder in [_corpus_folder(script)] if RUN_GIZA in script.steps else _giza_folders(script).values():
        if note := Note.read(os.path.join(folder, _NOTE)):
            return note.inputs
    raise OptionError("the built-in aligner reads the corpus itself; give -corpus, or run the earlier steps first")


def heuristic_named(name: str) -> str | None:
    """The heuristic that `train-model.perl` finds in the value of -alignment, by the words that it holds."""
    kind = next((kind for kind in ("tgttosrc", "srctotgt", "grow", "intersect", "union") if kind in name), None)
    if kind != "grow":
        return kind
    words = {"diag": "diag", "final": "final", "final-and": "and"}
    return "-".join(["grow", *(word for found, word in words.items() if found in name)])


def _align(script: TrainScript, inputs: Inputs) -> None:
    print("(1-3) align words with reordertools", file=sys.stderr)
    heuristic = heuristic_named(script.options.get("alignment"))
    if not heuristic and script.options.has("alignment"):
        warn(f"-alignment {script.options.get('alignment')} names no heuristic, so the links are the aligner's own")
    has_xml = any(map(script.options.has, ("xml", "source-syntax", "target-syntax")))
    factors = script.options.get("alignment-factors", "0-0") if script.factored or has_xml else None
    os.makedirs(os.path.dirname(script.links) or ".", exist_ok=True)
    with script.scratch() as folder:
        source, target = texts_as_moses_reads(inputs, factors, folder, script.factor_delimiter, has_xml)
        align(script.links, source=source, target=target, heuristic=heuristic, temp_dir=folder, jobs=script.jobs)
