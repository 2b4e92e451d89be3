"""Steps 1 to 3, which end in the word links: Moses's with GIZA++, or our own aligner."""

import os
import sys
from pathlib import Path

from reordertools.errors import InputError, OptionError, warn
from reordertools.moses.train_corpus import Inputs, Note, texts_as_moses_reads
from reordertools.moses.train_options import GIZA_OPTIONS
from reordertools.moses.train_script import ALIGN, PREPARE, RUN_GIZA, TrainScript
from reordertools.tools.align import align

ALIGNERS = ("builtin", "giza")
_NOTE = "corpus.json"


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
    return "grow" + "-diag" * ("diag" in name) + "-final" * ("final" in name) + "-and" * ("final-and" in name)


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
