"""The text that the decoder gets, if its words are cut into subwords.

Words are parsed and reordered whole. Only then is each variant's text cut, and its subwords get links of their own.
A `choice` is a value of `--pieces`.

With `auto`, if many of the dev set's words are unknown, short trials on it choose the sides to split.
No fixed rule would do: subwords gain much on Cherokee, and lose more between related languages, where a word is best
copied.

A trial trains the built-in system without reordering, and tunes it for a few rounds with a narrow beam.
"""

import json
import os
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

from reordertools.alignment.corpus import AlignedCorpus
from reordertools.base import options
from reordertools.base.formats.subwords import has_subwords
from reordertools.base.io.blocks import LineReader, read_blocks, read_lines
from reordertools.base.io.temporary import scratch_folder
from reordertools.text.subwords import FOR_SOURCE, FOR_TARGET, Fineness, Subwords, WordCounts, may_cut
from reordertools.text.tokenize import convert_blocks
from reordertools.translation.ngram.search.decoding import SearchSettings
from reordertools.translation.ngram.training.training import train_ngram
from reordertools.translation.ngram.tuning.tuning import STARTING_LIMITS, tune_ngram
from .aligning import learning_step
from .options import CUT_SIDES, SIDE_NAMES
from .recipe import MONO, ORIGINAL, aligned
from .runner.steps import Input, Output, Step, UserOutput
from .settings import PARTS, Settings
from .stage import SIDES, Corpus

_UNKNOWN = "pieces/unknown.json"
_TRIALS = {choice: f"pieces/trial.{choice}.json" for choice in CUT_SIDES}
TRIAL_FILES = (_UNKNOWN, *_TRIALS.values())
_MANY_UNKNOWN = 0.05
_LEAST_GAIN = 0.2
_ROUNDS = 4
_SEARCH = SearchSettings(distortion_limit=STARTING_LIMITS[0], jump_limit=STARTING_LIMITS[1], beam=30)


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


def may_choose_subwords(settings: Settings, corpus: Corpus) -> bool:
    """The user's own links, aligner, language model or table would be of whole words, and so be of no use."""
    has_own_links = corpus.has("links", "train") or settings.giza
    named = [*settings.flags["align"].files, *settings.flags["train"].files]
    has_own_files = any(os.path.isfile(file) for file in named if not isinstance(file, UserOutput))
    return settings.pieces == "auto" and not has_own_links and not has_own_files


def trial_steps(settings: Settings) -> Iterator[Step]:
    """The trials use the built-in system even if Moses is the decoder, since it is much quicker."""
    texts = {side: [Input(f"given/{part}.{side}") for part in ("train", "dev")] for side in SIDES}
    yield Step(partial(_write_unknown_shares, texts, Output(_UNKNOWN)), is_quick=True)
    for choice, file in _TRIALS.items():
        dev = for_decoder(choice, f"{ORIGINAL}/dev.src"), Input("given/dev.tgt")
        trial = partial(_try, training_files(choice, ORIGINAL), *dev, Output(file), settings.metric, settings.jobs)
        yield Step(trial, {"METRIC": settings.metric})


def _write_unknown_shares(texts: dict[str, list[Input]], output: str) -> None:
    """`texts` has each side's training and dev text. Text that holds subwords already is left as it is."""
    blocks = (block for side in texts.values() for text in side for block in read_blocks(LineReader(text)))
    is_cut = any(has_subwords(block.data.decode()) for block in blocks)
    Path(output).write_text(json.dumps({side: 0 if is_cut else _unknown_share(*texts[side]) for side in SIDES}))


def _unknown_share(train: str, dev: str) -> float:
    """The share of the dev set's tokens that could be cut into subwords and are not in the training text."""
    keeps_names = WordCounts(read_blocks(LineReader(dev))).keeps_names
    tokens = [token for line in read_lines(dev) for token in line.split()]
    unknown = {token for token in tokens if may_cut(token, keeps_names)}
    for block in read_blocks(LineReader(train)):
        unknown.difference_update(block.data.decode().split())
    return sum(token in unknown for token in tokens) / len(tokens)


def _try(corpus: dict[str, Any], dev: str, reference: str, output: str, metric: str, jobs: int | None) -> None:
    with scratch_folder(os.path.dirname(output)) as scratch:
        train_ngram(AlignedCorpus(**corpus), model := os.path.join(scratch, "model"), jobs=jobs)
        tuned = tune_ngram(model, dev, [reference], metric=metric, rounds=_ROUNDS, search=_SEARCH, jobs=jobs)
    Path(output).write_text(json.dumps((tuned.chrf or tuned.bleu)[tuned.kept]))


def choose_subwords(settings: Settings, make: Callable[[Sequence[str]], None], say: Callable[[str], None]) -> str:
    """`make` brings files of the work folder up to date."""
    make([_UNKNOWN, "given/test.src", "given/test.tgt"])  # so that all tokenising is one stage
    shares = json.loads(Path(settings.path(_UNKNOWN)).read_bytes())
    sides = [side for side in SIDES if shares[side] >= _MANY_UNKNOWN]
    if not sides:
        return "no"
    unknown = " and ".join(f"{shares[side]:.0%} of the {SIDE_NAMES[side]} words" for side in sides)
    say(f"In the dev set, {unknown} are not in the training text, so subwords get a short trial.")
    files = {choice: _TRIALS[choice] for choice, cut in CUT_SIDES.items() if set(cut) <= set(sides)}
    make(list(files.values()))
    scores = {choice: json.loads(Path(settings.path(file)).read_bytes()) for choice, file in files.items()}
    best = max(scores, key=lambda choice: scores[choice] - _LEAST_GAIN * len(CUT_SIDES[choice]))
    listed = ", ".join(f"{choice} {score:.1f}" for choice, score in scores.items())
    metric = options.METRIC_NAMES[settings.metric]
    say(f"{metric} for each value of --pieces: {listed}. So --pieces is set to {best}.")
    return best
