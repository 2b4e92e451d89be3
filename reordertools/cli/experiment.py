import os
import subprocess
from functools import partial
from typing import Any

import click

from reordertools import defaults
from reordertools.cli import options
from reordertools.cli.suggestions import Choice

_TAKERS = {
    "align": "reorder-align", "source": "reorder-source", "learn": "reorder-learn", "train": "the decoder's training",
    "tune": "its tuning", "decoder": "its tuning and decoding",
}  # fmt: skip
_passed_on = options.together(
    *(click.option(f"--{name}-flags", metavar="FLAGS", help=f"Passed to {to}.") for name, to in _TAKERS.items())
)


@options.tool("experiment", "reordertools experiment --corpus examples/train --src nl --tgt en --reorder none")
@click.option(
    "--corpus", multiple=True, metavar="PREFIX", show_default="the sample",
    help="The training files' name without .SRC and .TGT, or one file in a form that reorder-clean reads; repeatable.",
)  # fmt: skip
@click.option("--src", metavar="CODE", help="The source language, as the files' ending or by any usual name.")
@click.option("--tgt", metavar="CODE", help="The target language.")
@click.option("--work", type=options.OUTPUT_FOLDER, show_default="work/SRC-TGT", help="Where everything goes.")
@click.option(
    "--dev", type=options.NAME, metavar="PREFIX", show_default="beside the corpus, or cut from it",
    help="The set to tune on.",
)  # fmt: skip
@click.option("--test", type=options.NAME, metavar="PREFIX", show_default="the same", help="The set to score.")
@options.raw
@click.option(
    "--links", type=options.NAME, metavar="FILE", show_default="PREFIX.links, or made", help="The training links."
)
@click.option(
    "--mono", multiple=True, metavar="FILE", help="More text in the target language, raw or tokenised; repeatable."
)
@click.option(
    "--pieces", type=Choice(defaults.PIECES_CHOICES), default="auto",
    help="The sides whose rare words are cut into subwords; auto tries them on the dev set if many words are unknown.",
)  # fmt: skip
@options.encoder
@click.option(
    "--like", type=options.NAME, metavar="TREEBANK", help="Add a variant in the order of this treebank's language."
)
@click.option(
    "--reorder", metavar="NAMES", show_default=",".join(defaults.REORDER),
    help=f"Source variants, from {', '.join(defaults.SOURCE_MODELS)}, learned and like; or none.",
)  # fmt: skip
@click.option(
    "--tables", metavar="NAMES", default=",".join(defaults.TABLES), help="Table variants, such as hier; or none."
)
@click.option(
    "-R", "--threshold", metavar="R", show_default=str(defaults.THRESHOLD),
    help="The limited model's threshold. Several, as in 0.5,0.9, give a variant each.",
)  # fmt: skip
@click.option("--tunings", type=click.IntRange(1), default=defaults.TUNINGS, metavar="N", help="Of each variant.")
@options.metric
@click.option(
    "--exact-matches/--no-exact-matches", default=True,
    help="Whether to keep the corpus, so that the system gives its sentences their own translations.",
)  # fmt: skip
@click.option("--moses", type=options.NAME, metavar="DIR", help="Decode with the Moses in this folder.")
@click.option("--giza", type=options.NAME, metavar="DIR", help="Align with the GIZA++ in this folder; needs --moses.")
@click.option(
    "--stanza-dir", type=options.NAME, metavar="DIR", help="Take Stanza's models from here, and use no network."
)
@click.option("--parse-lang", metavar="CODE", show_default="--src", help="The parser's language.")
@click.option(
    "--lm-order", type=click.IntRange(1, defaults.MAX_LM_ORDER), default=defaults.TARGET_LM_ORDER, metavar="N",
    help="The target model's order.",
)  # fmt: skip
@click.option(
    "--tokenize", metavar="NAME", show_default="the language's for raw text, or none", help="sacrebleu's tokeniser."
)
@_passed_on
@click.option(
    "--goal", "goals", multiple=True, default=defaults.GOALS, metavar="NAME",
    help="Make only this: filters, compare, or a file named from the work folder; repeatable.",
)  # fmt: skip
@click.option("--parallel", type=click.IntRange(1), metavar="N", show_default="2; 1 with -j 1", help="Steps at a time.")
@click.option("--clean", is_flag=True, help="Delete what the experiment made in its work folder, and stop.")
@click.option("--verbose", is_flag=True, help="Name each step, with its time and memory.")
@click.option("--installer", hidden=True)  # how make installs an extra
@click.option("--progress-to-stdout", is_flag=True, hidden=True)  # as make has it
@options.corpus_encoding
@options.jobs
def command(clean: bool, verbose: bool, progress_to_stdout: bool, installer: str | None, **given: Any) -> None:
    """From parallel text, raw or tokenised, to a table of variants and a system that translates.

    It trains, tunes and scores a baseline and each variant, and keeps the one that is best on the dev set as
    WORK/system, for `reordertools translate`. Run it again to resume, or to redo what a changed file or setting
    touches. It never replaces or deletes a file that it did not make.
    """
    from reordertools.experiment.running import clean_experiment, experiment
    from reordertools.experiment.settings import Settings
    from reordertools.runtime.stages import Stages

    settings = Settings.of(**given, install=partial(_install, installer) if installer else None)
    stages = Stages(partial(click.echo, err=not progress_to_stdout), verbose)
    if clean:
        clean_experiment(settings, stages)
        return
    with experiment(settings, stages) as outcome:
        if outcome:
            stages.say("")
            options.write_text("-", outcome.summary)


def _install(installer: str, extra: str) -> None:
    subprocess.run(["bash", "-c", installer], env=os.environ | {"EXTRA": extra}, stdin=subprocess.DEVNULL)
