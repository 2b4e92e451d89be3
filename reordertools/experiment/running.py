"""An experiment from start to end: check everything, plan the steps, and run those that the goals need."""

import fcntl
import os
import shlex
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from reordertools import defaults
from reordertools.experiment import checks, moses_steps, ngram_steps, recipe, scoring
from reordertools.experiment.glimpses import glimpses
from reordertools.experiment.keeping import SYSTEM, keeping_step, takes_new_text
from reordertools.experiment.settings import Settings, Variant
from reordertools.experiment.stage import Corpus, inspect_corpus, refuse_overwriting, stage
from reordertools.experiment.steps import Runner, Say, Step, duration, needed_for
from reordertools.moses.plain_paths import PlainPaths
from reordertools.runtime.files import writing
from reordertools.runtime.workers import job_count
from reordertools.system import folder

# Much of a step uses one core, so a second step fills the gaps.
_STEPS_AT_ONCE = 2


def run_experiment(settings: Settings, goals: Sequence[str], say: Say) -> str | None:
    """A goal is `filters`, `compare` or a file under the work folder. Returns the table, if it is a goal."""
    start = time.monotonic()
    decoder = moses_steps if settings.moses else ngram_steps
    settings = decoder.with_default_flags(settings.completed())
    source_flags = checks.checked_flags(settings)
    corpus = inspect_corpus(settings)
    settings = _check_corpus(settings, corpus, "compare" in goals, say)
    with _alone_in(settings.work, say):
        stage(corpus, settings)
        if not corpus.is_raw:  # staging replaced any tokens of raw text, so a later raw run must make them again
            Path(settings.path("settings/RAW")).unlink(missing_ok=True)
        runner = Runner(settings.work, _environment(settings), say)
        variants = settings.variants()
        if {*defaults.GOALS, scoring.scores_name(settings), scoring.report_name(settings), SYSTEM} & set(goals):
            variants = checks.available_variants(settings, corpus, runner, say)
        align = moses_steps.giza_step(settings) if settings.giza else recipe.aligning_step(settings)
        steps = [
            *(recipe.preparing_steps(settings, corpus, say) if corpus.is_raw else ()),
            *recipe.source_steps(settings, corpus, align),
            *decoder.system_steps(settings, variants),
            *recipe.filter_steps(),
            *scoring.scoring_steps(settings, corpus, variants),
            keeping_step(settings, corpus, variants, source_flags),
        ]
        shown = next((variant.source for variant in variants if variant.source != "original"), None)
        parallel = settings.parallel or min(_STEPS_AT_ONCE, job_count(settings.jobs))
        runner.run(_steps_for(goals, steps, settings, shown), _setting_values(settings, corpus, variants), parallel)
        if "filters" in goals:
            say("\n".join(glimpses(settings, shown)))
        if "compare" not in goals:
            return None
        _say_what_is_kept(settings, corpus, variants, say)
        say(f"== The report is {settings.path(scoring.report_name(settings))}")
        say(f"== This run took {duration(time.monotonic() - start)}\n")
        return Path(settings.path(scoring.scores_name(settings))).read_text(encoding="utf-8")


def _check_corpus(settings: Settings, corpus: Corpus, will_train: bool, say: Say) -> Settings:
    """Returns the settings, with sacrebleu's tokeniser and without a default variant that cannot take this text."""
    if corpus.is_raw:
        languages = " and ".join(corpus.languages.values())
        say(f"The text is raw ({corpus.why}), so it is tokenised as {languages}. To use it as it is, set raw to no.")
    else:
        say(f"The text is prepared ({corpus.why}), so it is used as it is. To have it tokenised, set raw to yes.")
    refuse_overwriting(corpus, settings)
    checks.require_segmenters(settings, corpus)
    if will_train:
        folder.require_ours(settings.path("system"))
        if not corpus.is_raw:
            settings = checks.fitted_to_tokens(settings, corpus, say)
    return replace(settings, tokenize=checks.scoring_tokenizer(settings, corpus))


@contextmanager
def _alone_in(work: str, say: Say) -> Iterator[None]:
    with writing(work):
        os.makedirs(work, exist_ok=True)
    lock = os.open(work, os.O_RDONLY)
    try:
        with suppress(OSError):  # some file systems have no locks
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                say(f"Waiting for another experiment in {work} to end.")
                fcntl.flock(lock, fcntl.LOCK_EX)
        yield
    finally:
        os.close(lock)


def _setting_values(settings: Settings, corpus: Corpus, variants: list[Variant]) -> dict[str, str]:
    named = (
        "giza", "stanza_dir", "parse_lang", "lm_order", "tunings", "tokenize", "decoder",
        "align_flags", "source_flags", "learn_flags", "train_flags", "tune_flags", "decoder_flags",
    )  # fmt: skip
    return {name.upper(): str(getattr(settings, name) or "") for name in named} | {
        "VARIANTS": " ".join(variant.name for variant in variants),
        "LIKE": f"{os.path.abspath(settings.like)} {os.stat(settings.like).st_mtime_ns}" if settings.like else "",
        "R": str(settings.threshold),
        "RAW": " ".join(corpus.languages.values()),
        "LEARN_FROM": "trees" if recipe.learns_from_trees(settings, corpus) else "text",
    }


def _environment(settings: Settings) -> dict[str, str]:
    """Paths reach the scripts through the environment, so they may hold any character."""
    environment = {
        "THREADS": str(job_count(settings.jobs)),
        "PARSE_LANG": settings.parse_lang or "",
        "STANZA_DIR": settings.stanza_dir or "",
        "GIZA": settings.giza or "",
        "LIKE": settings.like or "",
    }
    if settings.moses:
        plain = PlainPaths().folder(os.path.realpath(settings.work))
        environment |= {"MOSES": os.path.realpath(settings.moses), "PLAIN": plain}
    return environment


def _steps_for(goals: Sequence[str], steps: list[Step], settings: Settings, shown: str | None) -> list[Step]:
    files = [goal for goal in goals if goal not in defaults.GOALS]
    if "filters" in goals:
        files += [recipe.TUPLES, recipe.GRAPH_TABLE, *([f"{shown}/train.src"] if shown else [])]
    if "compare" in goals:
        files += [scoring.scores_name(settings), SYSTEM]
    return needed_for(files, steps)


def _say_what_is_kept(settings: Settings, corpus: Corpus, variants: list[Variant], say: Say) -> None:
    place = settings.path("system")
    kept = folder.read_description(place)
    say(f"== {kept.variant} is best on the dev set ({kept.dev_bleu:.1f} BLEU), and is kept in {place}")
    if unusable := [variant.name for variant in variants if not takes_new_text(variant, settings, corpus)]:
        say(f"   Not considered, since new text would need a parser (see --stanza-dir): {', '.join(unusable)}")
    say(f"   To use it: reordertools translate --model {shlex.quote(place)}")
