"""An experiment from start to end: check everything, plan the steps, and run those that the goals need."""

import os
import shlex
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import NamedTuple

from reordertools.base.declarations import with_arguments_of
from reordertools.base.errors import ReorderError, counted, warn
from reordertools.base.io.blocks import read_lines
from reordertools.base.io.temporary import alone_in
from reordertools.base.runtime.progress import Stages
from reordertools.evaluation.comparison import SystemScores
from . import checks, ownership, recipe
from .aligning import LINKS
from .encoding import kept_warnings
from .options import CUT_SIDES, OPTIONS, Options
from .ownership import withheld_permissions
from .plan import PARSING, RETRAINING, SCORING, Plan, decoder_of
from .recipe import GRAPH_TABLE, TUPLES
from .runner.ledger import LEDGER, Ledger
from .runner.runner import Runner
from .runner.steps import UserInput, files_in, placed
from .settings import Settings
from .stage import Corpus, find_files, inspect_corpus
from .subwords import TRIAL_FILES, choose_subwords, may_choose_subwords
from .translating import Results, table_file
from .variants import Variant, variants_of

# Much of a step uses one core, so a second step fills the gaps.
_STEPS_AT_ONCE = 2
_SHOWN = 2
_TABLE_SAMPLING = 20


@dataclass(frozen=True)
class ExperimentResult:
    """What an experiment found. Without the goal `compare`, it is empty.

    `scores` has each variant's scores on the test set, and `dev_scores` its mean on the dev set by the experiment's
    metric. `kept` is the name of the variant that was saved, and `system` is its folder, for `Translator`.
    `summary` is the text with which the command ends.
    """

    scores: Mapping[str, SystemScores] = field(default_factory=dict)
    dev_scores: Mapping[str, float] = field(default_factory=dict)
    kept: str | None = None
    system: str | None = None
    summary: str = ""


@with_arguments_of(Options, OPTIONS)
def run_experiment(chosen: Options) -> ExperimentResult:
    """Train, tune and score a baseline and each variant, and save the one that is best on the dev set.

    The arguments are the options of `reordertools experiment`, with the same defaults, and either can resume the
    other's work. Flags are strings, as on the command line. `progress` is called with each line that the command would
    print on its way, such as that a variant is skipped. The steps run in forked processes, whatever `jobs` is.
    """
    with experiment(Settings.of(chosen), Stages(chosen.progress or (lambda _: None))) as outcome:
        if not outcome:
            return ExperimentResult()
        summary, results = outcome
        scores = {system.name: system for system in results.on_test().comparison.systems}
        system = os.path.abspath(os.path.dirname(results.system))
        return ExperimentResult(scores, results.on_dev(chosen.metric), results.kept(), system, summary)


class Outcome(NamedTuple):
    summary: str
    results: Results


@contextmanager
def experiment(settings: Settings, stages: Stages) -> Iterator[Outcome | None]:
    """Reach the goals, and hold the work folder while the caller reads the outcome. Only `compare` gives one."""
    settings.check()
    start, goals, variants, decoder = time.monotonic(), settings.goals, variants_of(settings), decoder_of(settings)
    files = find_files(settings)
    with alone_in(settings.work, stages.say):
        ledger, inputs = ownership.open_work_folder(settings, files)
        plan = _checked_plan(settings, inspect_corpus(settings, files), variants, stages)
        steps = plan.steps_for(goals)
        trial = replace(recipe.parsing_step(settings, "data/trial.conllu", None), stage="finding a parser")
        trials = [trial] if any(step.stage == PARSING and not step.is_quick for step in steps) else []
        will_decode = any(step.name.startswith(f"{decoder.name}/") for step in steps)
        may_cut = will_decode and may_choose_subwords(settings, plan.corpus)
        with_cuts = [plan.with_subwords(choice) for choice in CUT_SIDES if may_cut]
        possible = [step for other in with_cuts for step in other.steps_for([*goals, *TRIAL_FILES])]
        retrains = any(step.stage == RETRAINING for step in steps)
        for variant in plan.usable() if retrains else ():
            possible += replace(plan, retrained=variant).steps_for(goals)
        ownership.require_room_for_flags(settings, ledger, [*plan.all_steps, trial], inputs)
        checks.require_programs(steps)
        ownership.require_inputs_spared(ledger, [*steps, *trials, *possible], inputs)
        ledger.require_free(ownership.names_written([*steps, *trials]))

        read = [*inputs, *(file for file in settings.flag_files if isinstance(file, UserInput))]
        ledger.withhold(withheld_permissions(read, settings.work))
        runner = Runner(ledger, settings.root(), stages)
        if trials:
            plan = replace(plan, variants=checks.fitted_to_parser(settings, plan.variants, trial, runner, stages))

        def make(files: Sequence[str]) -> None:
            ledger.require_free(ownership.names_written(needed := plan.steps_for(files)))
            runner.run(needed, settings.parallel or min(_STEPS_AT_ONCE, settings.threads))

        if may_cut:
            plan = plan.with_subwords(choose_subwords(settings, make, stages.say))
        if retrains:
            compared = [step.name for step in plan.steps_for(goals) if step.stage not in (RETRAINING, SCORING)]
            make([*compared, *files_in(plan.results().dev)])
            plan = plan.with_best_retrained()
        make(goals)
        if any(step.name == LINKS for step in steps):
            for warning in kept_warnings(ledger.steps[LINKS].result):  # such as that it left the encoder out
                warn(warning)
        stages.took(time.monotonic() - start, "in all")
        if "filters" in goals:
            stages.say("\n".join(previews(ledger, next(iter(plan.reordered()), None))))
        if "compare" not in goals:
            yield None
            return
        summary = (
            f"{ledger.steps[table_file(decoder)].result}\n\n"
            f"More scores are in {settings.path(table_file(decoder))} and report.html. To translate:\n"
            f"reordertools translate --model {shlex.quote(settings.path('system'))}"
        )
        yield Outcome(summary, placed(plan.results(), settings.path))


def clean_experiment(settings: Settings, stages: Stages) -> None:
    files = {}
    with suppress(ReorderError):  # the corpus may be gone
        files = find_files(settings)
    with alone_in(settings.work, stages.say):
        ledger, _ = ownership.open_work_folder(settings, files)
        if not ledger.files and not (ledger.work / LEDGER).exists():
            raise ReorderError(f"There is no experiment in {settings.work}; give its WORK, or its CORPUS, SRC and TGT")
        ownership.disown_links_of_another_corpus(ledger)
        ledger.clean(stages.say)


def _checked_plan(settings: Settings, corpus: Corpus, variants: Sequence[Variant], stages: Stages) -> Plan:
    """Check the corpus, and fit the settings and the variants to it."""
    kind, use = "tokenised", "used as it is. To tokenise it anyway, set raw to yes"
    if corpus.is_raw:
        kind, use = "raw", f"tokenised as {' and '.join(corpus.languages.values())}. To use it as it is, set raw to no"
    stages.say(f"The text is {kind} ({corpus.why}), so it is {use}.")
    checks.require_segmenters(settings, corpus)
    settings = checks.fitted_to_encoder(settings, corpus, variants)
    checks.warn_of_unused_settings(settings, corpus, variants)
    if "compare" in settings.goals and not corpus.is_raw:
        variants = checks.fitted_to_tokens(settings, corpus, variants, stages)
    cautions = [*checks.unlike_sets(corpus), *checks.overlaps(corpus), *checks.mono_cautions(settings, corpus)]
    for caution in cautions:
        warn(caution)
    settings = replace(settings, tokenize=checks.scoring_tokenizer(settings, corpus))
    return Plan(settings, corpus, variants, cautions, stages.say)


def previews(ledger: Ledger, source: str | None) -> Iterator[str]:
    """Show a few lines of what each of the three filters did."""

    def lines(file: str) -> Iterator[str]:
        return read_lines(ledger.work / file)

    if source:
        yield f"\n== reorder-source --model {source.replace('-R', ' -R ')}: {ledger.work / source / 'train.src'}"
        if (stats := ledger.steps[f"{source}/train.order"].result) and stats["shd_before"] is not None:
            changed, before, after = stats["changed"], stats["shd_before"], stats["shd_after"]
            yield f"{counted(changed, 'sentence')} changed; SHD² before {before:,}, SHD² after {after:,}"
        pairs = zip(lines("given/train.src"), lines(f"{source}/train.src"), strict=True)
        yield from islice((f"before: {old}\nafter:  {new}" for old, new in pairs if old != new), 1)
    yield f"== reorder-tuples: {ledger.work / TUPLES}"
    yield from islice(lines(TUPLES), _SHOWN)
    yield f"== reorder-table: {ledger.work / GRAPH_TABLE}"
    one_word_each = (line for line in lines(GRAPH_TABLE) if line.count(" ") == 9)
    yield from islice(one_word_each, _TABLE_SAMPLING - 1, _SHOWN * _TABLE_SAMPLING, _TABLE_SAMPLING)
