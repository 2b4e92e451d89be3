"""An experiment from start to end: check everything, plan the steps, and run those that the goals need."""

import shlex
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import NamedTuple

from reordertools.errors import ReorderError, warn
from reordertools.experiment import checks, mono, ownership, previews, recipe, subword_trials
from reordertools.experiment.aligning import LINKS
from reordertools.experiment.encoding import kept_warnings
from reordertools.experiment.finding import find_files
from reordertools.experiment.options import CUT_SIDES
from reordertools.experiment.plan import PARSING, RETRAINING, SCORING, Plan, decoder_of
from reordertools.experiment.scoring import Results, table_file
from reordertools.experiment.settings import Settings
from reordertools.experiment.stage import Corpus, inspect_corpus
from reordertools.experiment.variants import Variant, variants_of
from reordertools.files.temporary import alone_in
from reordertools.runtime.stages import Stages
from reordertools.workfolder.ledger import LEDGER
from reordertools.workfolder.permissions import withheld_permissions
from reordertools.workfolder.runner import Runner
from reordertools.workfolder.steps import UserInput, files_in, placed

# Much of a step uses one core, so a second step fills the gaps.
_STEPS_AT_ONCE = 2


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
        may_cut = will_decode and subword_trials.is_left_to_us(settings, plan.corpus)
        with_cuts = [plan.with_subwords(choice) for choice in CUT_SIDES if may_cut]
        possible = [step for other in with_cuts for step in other.steps_for([*goals, *subword_trials.FILES])]
        retrains = any(step.stage == RETRAINING for step in steps)
        for variant in plan.usable() if retrains else ():
            possible += replace(plan, retrained=variant).steps_for(goals)
        ownership.require_room_for_flags(settings, ledger, [*plan.all_steps, trial], inputs)
        checks.require_programs(steps)
        ownership.require_inputs_spared(ledger, [*steps, *trials, *possible], inputs)
        ledger.require_free(ownership.names_written([*steps, *trials]))

        read = [
            *inputs,
            *(file for flags in settings.flags.values() for file in flags.files if isinstance(file, UserInput)),
        ]
        ledger.withhold(withheld_permissions(read, settings.work))
        runner = Runner(ledger, settings.root(), stages)
        if trials:
            plan = replace(plan, variants=checks.fitted_to_parser(settings, plan.variants, trial, runner, stages))

        def make(files: Sequence[str]) -> None:
            ledger.require_free(ownership.names_written(needed := plan.steps_for(files)))
            runner.run(needed, settings.parallel or min(_STEPS_AT_ONCE, settings.threads))

        if may_cut:
            plan = plan.with_subwords(subword_trials.choose(settings, make, stages.say))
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
            stages.say("\n".join(previews.previews(ledger, next(iter(plan.reordered()), None))))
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
    kind, use = "prepared", "used as it is. To have it tokenised, set raw to yes"
    if corpus.is_raw:
        kind, use = "raw", f"tokenised as {' and '.join(corpus.languages.values())}. To use it as it is, set raw to no"
    stages.say(f"The text is {kind} ({corpus.why}), so it is {use}.")
    checks.require_segmenters(settings, corpus)
    settings = checks.fitted_to_encoder(settings, corpus, variants)
    checks.warn_of_unused_settings(settings, corpus, variants)
    if "compare" in settings.goals and not corpus.is_raw:
        variants = checks.fitted_to_tokens(settings, corpus, variants, stages)
    cautions = [*checks.unlike_sets(corpus), *checks.overlaps(corpus), *mono.mono_cautions(settings, corpus)]
    for caution in cautions:
        warn(caution)
    settings = replace(settings, tokenize=checks.scoring_tokenizer(settings, corpus))
    return Plan(settings, corpus, variants, cautions, stages.say)
