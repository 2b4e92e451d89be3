"""The text that the decoder gets, if its words are cut into subwords.

Words are parsed and reordered whole. Only then is each variant's text cut, and its subwords get links of their own.
A `choice` is a value of `--pieces`.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product
from pathlib import Path

from reordertools.experiment.aligning import learning_step
from reordertools.experiment.mono import MONO
from reordertools.experiment.options import CUT_SIDES
from reordertools.experiment.recipe import aligned
from reordertools.experiment.settings import PARTS, Settings
from reordertools.experiment.stage import SIDES
from reordertools.files.blocks import LineReader, read_blocks
from reordertools.text.conversion import convert_blocks
from reordertools.text.subwords import FOR_SOURCE, FOR_TARGET, Fineness, Subwords, WordCounts
from reordertools.workfolder.steps import Input, Output, Step


def subwords_file(side: str) -> Input:
    return Input(f"pieces/{side}.json")


def for_decoder(choice: str, text: str) -> Input:
    """The file that the decoder reads for this text: the text itself, or its subwords if its side is cut."""
    return Input(f"pieces/{text}" if text.rpartition(".")[2] in CUT_SIDES.get(choice, ()) else text)


def training_files(choice: str, source: str) -> dict[str, Input]:
    files = {kind: for_decoder(choice, file) for kind, file in aligned(source).items()}
    return files | ({"links": Input(f"pieces/{source}/train.{choice}.links")} if CUT_SIDES.get(choice) else {})


def subword_steps(settings: Settings, sources: Sequence[str], keeps_aligner: bool) -> Iterator[Step]:
    """The steps for every choice. Aligning takes only the aligner and the heuristic from ALIGN_FLAGS."""
    texts = {"src": [f"{source}/{part}.src" for source in sources for part in PARTS], "tgt": ["given/train.tgt", MONO]}
    for side in SIDES:
        fineness = FOR_SOURCE if side == "src" else FOR_TARGET
        yield Step(partial(_learn, fineness, Input(f"given/train.{side}"), Output(subwords_file(side))))
        for text in texts[side]:
            yield Step(partial(_cut, subwords_file(side), Input(text), Output(f"pieces/{text}"), settings.jobs))
    for choice, source in product(filter(CUT_SIDES.get, CUT_SIDES), sources):
        cut = training_files(choice, source)
        keeps_model = keeps_aligner and settings.flags["align"].options.get("aligner") != "eflomal"
        step = learning_step(cut["links"], cut["source"], cut["target"], keeps_model, settings.jobs)
        yield settings.flags["align"].only("aligner", "heuristic").given_to(step)


def _learn(fineness: Fineness, text: str, output: str) -> None:
    Path(output).write_bytes(Subwords.learn(WordCounts(read_blocks(LineReader(text))), fineness).to_bytes())


def _cut(subwords: str, text: str, output: str, jobs: int | None) -> None:
    convert_blocks(Subwords.load(subwords).cut_block, LineReader(text), output, jobs)
