"""The experiment's options. To add one, declare it here and use it in a step.

The command, `run_experiment` and `Settings` then have it, and `make docs` adds it to make's settings and the manual.
"""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

from reordertools.base import options
from reordertools.base.declarations import OUTPUT_FOLDER, Option, choice, number, reads, switch

StrPath = str | os.PathLike[str]
USUAL_SOURCES, SAMPLE_SOURCES, SAMPLE_THRESHOLD = ("limited", "learned"), ("limited", "collins", "learned"), 0.5
SIDE_NAMES = {"src": "source", "tgt": "target"}
CUT_SIDES = {"no": (), "source": ("src",), "target": ("tgt",), "both": ("src", "tgt")}  # by the value of --pieces


def _declared(option: Option) -> Any:
    default = () if option.is_repeatable and option.default is None else option.default
    return field(default=default, metadata={"option": option})


# fmt: off
@dataclass(frozen=True, kw_only=True)
class Options:
    corpus: StrPath | Sequence[StrPath] = _declared(reads(
        "--corpus", "The training files' name without .SRC and .TGT, or one file in a form that reorder-clean reads.",
        "PREFIX", shown="the sample", is_repeatable=True,
    ))
    src: str | None = _declared(Option("--src", "The source language, as the files' ending or by its name.", "CODE"))
    tgt: str | None = _declared(Option("--tgt", "The target language.", "CODE"))
    work: StrPath | None = _declared(Option("--work", "The work folder.", shown="work/SRC-TGT", path=OUTPUT_FOLDER))
    dev: StrPath | None = _declared(reads("--dev", "The set to tune on.", "PREFIX", shown="found, or held out"))
    test: StrPath | None = _declared(reads("--test", "The set to score.", "PREFIX", shown="as for the dev set"))
    raw: str = _declared(options.RAW)
    links: StrPath | None = _declared(reads("--links", "The training word alignment.", shown="PREFIX.links, or made"))
    mono: StrPath | Sequence[StrPath] = _declared(reads(
        "--mono", "More text in the target language, raw or tokenised, for a second language model.", is_repeatable=True
    ))
    pieces: str = _declared(choice(
        "--pieces", ("auto", *CUT_SIDES),
        "The sides whose rare words are split into subwords; auto tries them on the dev set if many words are unknown.",
    ))
    encoder: StrPath | None = _declared(options.ENCODER)
    like: StrPath | None = _declared(reads(
        "--like", "A Universal Dependencies treebank of the target language, which adds the variant like.", "TREEBANK"
    ))
    reorder: str | Sequence[str] | None = _declared(Option(
        "--reorder", f"Source variants, from {', '.join(options.SOURCE_MODELS)}, learned and like; or none.", "NAMES",
        shown=f"{' '.join(USUAL_SOURCES)}; on the sample {' '.join(SAMPLE_SOURCES)}",
    ))
    tables: str | Sequence[str] = _declared(Option(
        "--tables", "Table variants, such as hier or graphhier-mslr; or none. The baseline has wbe.", "NAMES", "graph"
    ))
    threshold: float | Sequence[float] | None = _declared(Option(
        options.THRESHOLD.flags, "The limited model's threshold. Several, as in 0.5,0.9, give a variant each.", "R",
        shown=f"{options.THRESHOLD.default}; on the sample {SAMPLE_THRESHOLD}",
    ))
    tunings: int = _declared(number("--tunings", 1, [1], "How often each variant is tuned, with a new seed each."))
    metric: str = _declared(options.METRIC)
    exact_matches: bool = _declared(switch(
        "--exact-matches/--no-exact-matches",
        "Whether to save the corpus, so that the system gives its sentences their own translations.", default=True,
    ))
    moses: StrPath | None = _declared(reads("--moses", "Decode with the Moses in this folder.", "DIR"))
    giza: StrPath | None = _declared(reads("--giza", "Align with the GIZA++ in this folder; needs Moses.", "DIR"))
    stanza_dir: StrPath | None = _declared(options.STANZA_DIR)
    parse_lang: str | None = _declared(Option("--parse-lang", "The parser's language.", "CODE", shown="the source's"))
    lm_order: int = _declared(options.TARGET_LM_ORDER)
    tokenize: str | None = _declared(Option(
        "--tokenize", "sacrebleu's tokeniser.", "NAME", shown="none; for raw text, the language's own"
    ))
    align_flags: str | None = _declared(Option(
        "--align-flags", "Passed to reorder-align.", "FLAGS",
        shown=f"--heuristic {options.USUAL_HEURISTIC}; none with Moses",
    ))
    source_flags: str | None = _declared(Option("--source-flags", "Passed to reorder-source.", "FLAGS"))
    learn_flags: str | None = _declared(Option("--learn-flags", "Passed to reorder-learn.", "FLAGS"))
    train_flags: str | None = _declared(Option("--train-flags", "Passed to the decoder's training.", "FLAGS"))
    tune_flags: str | None = _declared(Option("--tune-flags", "Passed to its tuning.", "FLAGS"))
    decoder_flags: str | None = _declared(Option("--decoder-flags", "Passed to its tuning and decoding.", "FLAGS"))
    goals: StrPath | Sequence[StrPath] = _declared(Option(
        "--goal", "Make only this: filters, compare, or a file named from the work folder; repeatable.", "NAME",
        ("filters", "compare"), is_repeatable=True, argument="goals",
    ))
    parallel: int | None = _declared(number("--parallel", None, [1], "Steps at a time.", shown="2; 1 with -j 1"))
    encoding: str | None = _declared(options.CORPUS_ENCODING)
    jobs: int | None = _declared(options.JOBS._replace(help="Cores for each step."))
    progress: Callable[[str], None] | None = None
# fmt: on


OPTIONS = [one.metadata["option"] for one in fields(Options) if one.metadata]
VERBOSE = switch("--verbose", "Name each step, with its time and memory.")
